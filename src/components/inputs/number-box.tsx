'use client'
import type { ReactElement } from 'react'
import type { Shape } from '../../data/contract.js'
import type { NumberColumn } from '../parts/field-types.js'
import { type AnyTextControlProps, type TextControlProps, useTextControl } from './use-text-control.js'

/** The props of `NumberBox`. Any others go to its `<input>`. */
export type NumberBoxProps<
  T extends Shape = Shape,
  Name extends NumberColumn<T> = NumberColumn<T>,
> = TextControlProps<T, Name>

/** Edits a number exactly, as people write it in their locale. */
export function NumberBox<T extends Shape, Name extends NumberColumn<T>>(
  props: NumberBoxProps<T, Name>,
): ReactElement {
  const { frame, input } = useTextControl(props as unknown as AnyTextControlProps)
  // type="number" would go through a float, and would hide text that it cannot read.
  return frame.around(
    <div {...frame.box('rb-box')}>
      <input type="text" inputMode="decimal" data-kind="number" {...input} />
    </div>,
  )
}
