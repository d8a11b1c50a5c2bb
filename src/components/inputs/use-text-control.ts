'use client'
import { type ComponentProps, type Ref, type RefObject, useRef } from 'react'
import type { CurrencyManager } from '../../binding/contract.js'
import type { ColumnName, Shape, Values } from '../../data/contract.js'
import {
  type Field,
  type FieldOptions,
  useField,
  useLayoutEffect,
  useStableCallback,
} from '../../react/contract.js'
import { classNames } from '../parts/class-names.js'
import type { BoundProps, DomProps } from '../parts/field-types.js'
import { captionFrom, type Frame, type FramedProps, useFrame } from '../parts/use-frame.js'
import { useMergedRef } from '../parts/use-merged-ref.js'
import { withHandlers } from '../parts/with-handlers.js'

export interface EditorProps {
  /** @internal The key that opened a cell's editor. It is taken as typing once, on mounting. */
  initialText?: string
}

/** What the controls that are typed into share. */
export interface TextControlProps<T extends Shape, Name extends ColumnName<T>>
  extends
    BoundProps<T, Name>,
    EditorProps,
    Omit<FieldOptions<Values<T>[Name]>, 'caption'>,
    DomProps<'input', 'maxLength'> {}

export type AnyTextControlProps = TextControlProps<Shape, string>

interface TextControl {
  readonly field: Field
  readonly frame: Frame<FramedProps>
  readonly input: ComponentProps<'input'>
  readonly inputRef: RefObject<HTMLInputElement | null>
}

export function useInitialText(text: string | undefined, type: (text: string) => void): void {
  const start = useStableCallback(() => text !== undefined && type(text))
  useLayoutEffect(() => void start(), [start])
}

/** The props of the `<input>` that edits a field, over the caller's own. */
export function useInputProps(
  field: Pick<Field, 'inputProps'>,
  frame: Frame<FramedProps>,
): Pick<TextControl, 'input' | 'inputRef'> {
  const inputRef = useRef<HTMLInputElement>(null)
  const { ref: register, value, placeholder, onChange, onFocus, onBlur, onKeyDown } = field.inputProps
  const ref = useMergedRef((frame.control as { ref?: Ref<HTMLInputElement> }).ref, register, inputRef)
  const own = {
    value,
    onChange,
    onFocus,
    onBlur,
    onKeyDown,
    readOnly: frame.locked,
    disabled: frame.disabled,
  }
  const input = withHandlers(
    { autoComplete: 'off', ...frame.control, ...(placeholder && { placeholder }) },
    { ...own, className: classNames('rb-input', frame.classes.input) },
  )
  return { input: { ...input, ref }, inputRef }
}

export function useTextControl(props: AnyTextControlProps): TextControl {
  const {
    source,
    field: name,
    format,
    parse,
    nullText,
    updateMode,
    locale,
    currency,
    initialText,
    ...rest
  } = props
  const options = { format, parse, nullText, updateMode, locale, currency, caption: captionFrom(rest) }
  const field = useField(source as CurrencyManager, name, options)
  const frame = useFrame<FramedProps>(rest, field)
  useInitialText(frame.locked ? undefined : initialText, field.setText)
  return { field, frame, ...useInputProps(field, frame) }
}
