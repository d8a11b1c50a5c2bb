'use client'
import {
  type ChangeEvent,
  type ComponentProps,
  type CompositionEvent,
  useMemo,
  useRef,
  useState,
} from 'react'
import { type Field, useFromSource, useSettings } from '../../react/contract.js'
import { createFormatter, formatValue, RowbindError } from '../../values/contract.js'
import { Mask, type MaskedText } from './mask.js'
import type { AnyTextControlProps } from './use-text-control.js'

export interface Masking {
  /** What replaces the control's own props. */
  readonly props: Partial<AnyTextControlProps>
  /** What is laid over the props of its `<input>`. */
  input(field: Field): ComponentProps<'input'>
}

function symbolFor(sign: string, locale: string, currency: string | undefined): string {
  if (sign === '/' || sign === ':')
    return formatValue('2000-01-01T00:00:00', { type: 'dateTime', format: `d${sign}d`, locale }).replace(
      /\p{Nd}/gu,
      '',
    )
  if (sign === '$')
    return formatValue(0, { type: 'int32', format: 'C0', locale, currency }).replace(/[\p{Nd}\p{Cf}\s]/gu, '')
  const parts = new Intl.NumberFormat(locale).formatToParts(1234567.5)
  return parts.find(({ type }) => type === (sign === '.' ? 'decimal' : 'group'))?.value ?? sign
}

/** Tells from the caret what the browser has made of `before`, and has the mask do that instead. */
function redo(
  mask: Mask,
  before: string,
  input: HTMLInputElement,
  isForward: boolean,
): MaskedText | { refused: string } {
  const { value } = input
  const caret = input.selectionEnd ?? value.length
  // A stored value that does not fit is edited freely until it does.
  if (!mask.holds(before)) {
    const whole = mask.conform(value)
    return whole
      ? { ...whole, caret: mask.conform(value.slice(0, caret))?.caret ?? whole.caret }
      : { text: value, caret }
  }
  const kept = before.endsWith(value.slice(caret)) ? value.length - caret : 0
  const [to, end] = [before.length - kept, value.length - kept]
  let from = 0
  while (from < Math.min(to, end) && before[from] === value[from]) from++
  const entered = value.slice(from, end)
  return mask.edit(before, from, to, entered, isForward) ?? { refused: entered }
}

/** Holds a text box to its mask, if it has one. */
export function useMask(given: string | undefined, props: AnyTextControlProps): Masking | undefined {
  const { strings, ...settings } = useSettings()
  const { source, field: name, locale = settings.locale, currency = settings.currency, initialText } = props
  const mask = useMemo(
    () => (given ? new Mask(given, (sign) => symbolFor(sign, locale, currency)) : undefined),
    [given, locale, currency],
  )
  const [refused, setRefused] = useState<{ entered: string; row: unknown }>()
  // The message about a key lasts until the next key, or the next row.
  const row = useFromSource(source, () => mask && source.current?.row)
  /** The text from before an input method began. Changing the input meanwhile would cut the composition short. */
  const beforeComposing = useRef<string>(undefined)
  if (!mask) return undefined

  const parse = (text: string): unknown => {
    const result = mask.finish(text)
    if (result === 'mismatch') throw new RowbindError('Format', strings.maskMismatch(text, mask.pattern))
    if (result === 'incomplete') throw new RowbindError('Format', strings.maskIncomplete(mask.pattern))
    if (props.parse) return props.parse(result.text)
    const { type = 'string', scale, precision } = source.table.core.columns.find(name) ?? {}
    const format = typeof props.format === 'function' ? undefined : props.format
    return createFormatter({ type, scale, precision, format, locale, currency, strings }).parse(result.text)
  }
  const take = (field: Field, input: HTMLInputElement, before: string, isForward = false): void => {
    const result = redo(mask, before, input, isForward)
    const { text, caret } =
      'refused' in result
        ? { text: before, caret: before.length - (input.value.length - input.selectionEnd!) }
        : result
    // Left to React, the new text would send the caret to the end.
    if (input.value !== text) input.value = text
    input.setSelectionRange(caret, caret)
    setRefused('refused' in result ? { entered: result.refused, row } : undefined)
    if (text !== field.text) field.setText(text)
  }
  return {
    props: {
      parse,
      initialText: initialText && mask.conform(initialText)?.text,
      error:
        refused && refused.row === row ? strings.maskMismatch(refused.entered, mask.pattern) : props.error,
      onKeyDown(event) {
        props.onKeyDown?.(event)
        if (event.key === 'Escape') setRefused(undefined)
      },
      placeholder: props.placeholder ?? mask.blank,
      inputMode: props.inputMode ?? (mask.isNumeric ? 'numeric' : undefined),
    },
    input: (field) => ({
      onChange(event: ChangeEvent<HTMLInputElement>) {
        props.onChange?.(event)
        const { inputType } = event.nativeEvent as InputEvent
        if (beforeComposing.current !== undefined) field.setText(event.target.value)
        else take(field, event.target, field.text, inputType?.endsWith('Forward'))
      },
      onCompositionStart(event: CompositionEvent<HTMLInputElement>) {
        props.onCompositionStart?.(event)
        beforeComposing.current = field.text
      },
      onCompositionEnd(event: CompositionEvent<HTMLInputElement>) {
        props.onCompositionEnd?.(event)
        const before = beforeComposing.current ?? field.text
        beforeComposing.current = undefined
        take(field, event.currentTarget, before)
      },
    }),
  }
}
