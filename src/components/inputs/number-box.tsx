'use client'
import type { ReactElement } from 'react'
import type { Shape } from '../../data/contract.js'
import { withRef } from '../../react/contract.js'
import type { NumberColumn } from '../parts/field-types.js'
import { type AnyTextControlProps, type TextControlProps, useTextControl } from './use-text-control.js'

/** The props of `NumberBox`. Any others go to its `<input>`. */
export type NumberBoxProps<
  T extends Shape = Shape,
  Name extends NumberColumn<T> = NumberColumn<T>,
> = TextControlProps<T, Name>

function PlainNumberBox<T extends Shape, Name extends NumberColumn<T>>(
  props: NumberBoxProps<T, Name>,
): ReactElement
function PlainNumberBox(props: AnyTextControlProps): ReactElement {
  const { frame, input } = useTextControl(props)
  const type = props.source.table.core.columns.find(props.field)?.type
  // A phone's number pad has no minus, so it is only for numbers that need none.
  const takesMinus = !/^(byte|uint)/.test(type ?? '') && !(Number(props.min ?? NaN) >= 0)
  // type="number" would go through a float, and would hide text that it cannot read.
  return frame.around(
    <div {...frame.box('rb-box')}>
      <input type="text" inputMode={takesMinus ? 'text' : 'decimal'} data-kind="number" {...input} />
    </div>,
  )
}

/** Edits a number exactly, as people write it in their locale. */
export const NumberBox = /* @__PURE__ */ withRef(PlainNumberBox)
