'use client'
import type { ReactElement, Ref } from 'react'
import type { ColumnName, Shape } from '../../data/contract.js'
import { withRef } from '../../react/contract.js'
import { useMask } from './use-mask.js'
import { useTextBox } from './use-text-box.js'
import type { AnyTextControlProps, TextControlProps } from './use-text-control.js'

/** The props of `TextBox`. Any others go to its `<input>` or `<textarea>`. */
export interface TextBoxProps<
  T extends Shape = Shape,
  Name extends ColumnName<T> = ColumnName<T>,
> extends Omit<TextControlProps<T, Name>, 'ref'> {
  /** Makes it a `<textarea>`, in which Enter starts a new line. */
  multiline?: boolean
  /** The height of a multi-line box, in lines. The default is 3. */
  rows?: number
  /** Holds a one-line box to a pattern in the characters of Windows Forms' MaskedTextBox, such as `LLL-0000`. */
  mask?: string
  /** Gets the `<input>`, or with `multiline` the `<textarea>`. */
  ref?: Ref<HTMLInputElement> | Ref<HTMLTextAreaElement>
}

function PlainTextBox<T extends Shape, Name extends ColumnName<T>>(props: TextBoxProps<T, Name>): ReactElement
function PlainTextBox(props: TextBoxProps): ReactElement {
  const { mask, ...rest } = props
  return useTextBox(rest, useMask(rest.multiline ? undefined : mask, rest as AnyTextControlProps))
}

/** Edits a column of any type as text, which is formatted and parsed in the locale. */
export const TextBox = /* @__PURE__ */ withRef(PlainTextBox)
