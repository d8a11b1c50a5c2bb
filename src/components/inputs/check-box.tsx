'use client'
import { type ChangeEvent, type ReactElement, useRef } from 'react'
import type { Shape } from '../../data/contract.js'
import { useField, useLayoutEffect, withRef } from '../../react/contract.js'
import { classNames } from '../parts/class-names.js'
import type { BooleanColumn, BoundProps, DomProps } from '../parts/field-types.js'
import { captionFrom, useFrame } from '../parts/use-frame.js'
import { useMergedRef } from '../parts/use-merged-ref.js'
import { withHandlers } from '../parts/with-handlers.js'

/** The props of `CheckBox`. Any others go to its `<input>`. */
export interface CheckBoxProps<T extends Shape = Shape>
  extends BoundProps<T, NoInfer<BooleanColumn<T>>>, DomProps<'input', 'type'> {
  /** Whether clicking goes through false, true and null. The default is true for a table's column that allows null. */
  threeState?: boolean
}

/** The value after a click, in the order that Windows Forms has. */
export function nextCheckState(value: unknown, threeState: boolean): boolean | null {
  if (!threeState) return value !== true
  return value === null ? false : value === true ? null : true
}

function PlainCheckBox<T extends Shape>(props: CheckBoxProps<T>): ReactElement
function PlainCheckBox(props: CheckBoxProps): ReactElement {
  const { source, field: name, threeState, ref, ...rest } = props
  const field = useField(source, name, { caption: captionFrom(rest) })
  // On a check box, "required" would mean that it has to be ticked.
  const frame = useFrame(rest, { ...field, required: false })
  const inputRef = useRef<HTMLInputElement>(null)
  const mergedRef = useMergedRef(ref, field.register, inputRef)
  const isMixed = field.hasRow && field.value === null
  useLayoutEffect(() => {
    inputRef.current!.indeterminate = isMixed
    // A form is reset after its action, and that must leave the box as the value has it.
    inputRef.current!.defaultChecked = field.value === true
  })
  const onChange = ({ target }: ChangeEvent<HTMLInputElement>): void => {
    // A click clears the mixed state, and nothing renders if the value then stays as it is.
    target.indeterminate = isMixed
    if (!frame.locked)
      field.setValue(nextCheckState(field.value, threeState ?? (!field.required && !source.bound.mirror)))
  }
  return frame.around(
    <label {...frame.box('rb-choice')}>
      <input
        {...withHandlers(frame.control, { onChange })}
        ref={mergedRef}
        type="checkbox"
        className={classNames('rb-check', frame.classes.input)}
        checked={field.value === true}
        disabled={frame.disabled}
        aria-readonly={frame.locked || undefined}
      />
      {frame.label && <span>{frame.label}</span>}
    </label>,
    'none',
  )
}

/** Edits a boolean. Null shows as the mixed state. */
export const CheckBox = /* @__PURE__ */ withRef(PlainCheckBox)
