'use client'
import type { ComponentProps, ReactElement, Ref } from 'react'
import type { ColumnName, Shape } from '../../data/shape.js'
import { type AnyTextControlProps, type TextControlProps, useTextControl } from './use-text-control.js'

/** The props of `TextBox`. Any others go to its `<input>` or `<textarea>`. */
export interface TextBoxProps<
  T extends Shape = Shape,
  Name extends ColumnName<T> = ColumnName<T>,
> extends Omit<TextControlProps<T, Name>, 'ref'> {
  /** Makes it a `<textarea>`, in which Enter starts a new line. */
  multiline?: boolean
  /** The height of a multi-line box, in lines. The default is 3. */
  rows?: number
  ref?: Ref<HTMLInputElement> | Ref<HTMLTextAreaElement>
}

/** Edits a column of any type as text, which is formatted and parsed in the locale. */
export function TextBox<T extends Shape, Name extends ColumnName<T>>(
  props: TextBoxProps<T, Name>,
): ReactElement {
  const { multiline, rows = 3, ...rest } = props
  const { frame, input } = useTextControl(rest as unknown as AnyTextControlProps)
  return frame.around(
    <div {...frame.box('rb-box')}>
      {multiline ? (
        <textarea rows={rows} {...(input as ComponentProps<'textarea'>)} />
      ) : (
        <input type="text" {...input} />
      )}
    </div>,
  )
}
