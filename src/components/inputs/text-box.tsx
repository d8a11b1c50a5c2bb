'use client'
import type { ChangeEvent, ComponentProps, ReactElement, Ref } from 'react'
import type { ColumnName, Shape } from '../../data/contract.js'
import { withRef } from '../../react/contract.js'
import { useMask } from './use-mask.js'
import { type AnyTextControlProps, type TextControlProps, useTextControl } from './use-text-control.js'

const LINE_BREAK = /\r\n?|\n/
const BREAK_SIGN = '↵'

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
  const { multiline, rows = 3, mask, ...rest } = props
  const masking = useMask(multiline ? undefined : mask, rest as AnyTextControlProps)
  const { field, frame, input } = useTextControl({ ...(rest as AnyTextControlProps), ...masking?.props })
  // An <input> drops line breaks, so a sign stands in for each one that the value has.
  const [lineBreak] = LINE_BREAK.exec(field.text) ?? []
  const withSigns = lineBreak && {
    value: field.text.split(LINE_BREAK).join(BREAK_SIGN),
    onChange(event: ChangeEvent<HTMLInputElement>) {
      props.onChange?.(event)
      field.setText(event.target.value.replaceAll(BREAK_SIGN, lineBreak))
    },
  }
  return frame.around(
    <div {...frame.box('rb-box')}>
      {multiline ? (
        <textarea rows={rows} {...(input as ComponentProps<'textarea'>)} />
      ) : (
        <input type="text" {...input} {...withSigns} {...masking?.input(field)} />
      )}
    </div>,
  )
}

/** Edits a column of any type as text, which is formatted and parsed in the locale. */
export const TextBox = /* @__PURE__ */ withRef(PlainTextBox)
