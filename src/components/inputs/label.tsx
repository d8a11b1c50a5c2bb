'use client'
import type { ReactElement } from 'react'
import type { CurrencyManager } from '../../binding/contract.js'
import type { ColumnName, Shape, Values } from '../../data/contract.js'
import { type FieldOptions, useField, withRef } from '../../react/contract.js'
import type { BoundProps, DomProps } from '../parts/field-types.js'
import { NotLoaded } from '../parts/not-loaded.js'
import { useFrame } from '../parts/use-frame.js'

/** The props of `Label`. Any others go to its `<output>`. */
export interface LabelProps<T extends Shape = Shape, Name extends ColumnName<T> = ColumnName<T>>
  extends
    Omit<BoundProps<T, Name>, 'required' | 'readOnly' | 'disabled' | 'error'>,
    Pick<FieldOptions<Values<T>[Name]>, 'format' | 'nullText' | 'locale' | 'currency'>,
    DomProps<'output'> {}

function PlainLabel<T extends Shape, Name extends ColumnName<T>>(props: LabelProps<T, Name>): ReactElement
function PlainLabel(props: LabelProps): ReactElement {
  const { source, field: name, format, nullText, locale, currency, ...rest } = props
  const field = useField(source as CurrencyManager, name, { format, nullText, locale, currency })
  const frame = useFrame(rest, { ...field, required: false, isComplete: true })
  // An <output> is a status by default, and a form of them would all be read out at each move.
  return frame.around(
    <output
      role="group"
      aria-live="off"
      {...frame.control}
      aria-invalid={undefined}
      {...frame.box(rest.bare ? 'rb-text' : 'rb-value')}
    >
      {field.isComplete ? <bdi translate="no">{field.text}</bdi> : <NotLoaded />}
    </output>,
  )
}

/** Shows a value as text, with any error that its column has. A computed one follows what is being typed. */
export const Label = /* @__PURE__ */ withRef(PlainLabel)
