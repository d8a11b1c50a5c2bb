'use client'
import type { ChangeEvent, ComponentProps, ReactElement } from 'react'
import type { Masking } from './use-mask.js'
import { type AnyTextControlProps, useTextControl } from './use-text-control.js'

const LINE_BREAK = /\r\n?|\n/
const BREAK_SIGN = '↵'

export interface UnmaskedProps extends Omit<AnyTextControlProps, 'ref'> {
  multiline?: boolean
  rows?: number
}

/** All of a text box but its mask, so that a grid, whose cells have none, does not carry the code for one. */
export function useTextBox(props: UnmaskedProps, masking?: Masking): ReactElement {
  const { multiline, rows = 3, ...rest } = props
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
