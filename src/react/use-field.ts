'use client'
import { type RefCallback, useCallback, useEffect, useMemo, useSyncExternalStore } from 'react'
import { Binding, type BindingOptions, type CurrencyManager, type FieldState } from '../binding/contract.js'
import type { ColumnName, Inputs, Shape, Values } from '../data/contract.js'
import { isNumericType, sameValue } from '../values/contract.js'
import { fieldErrorText } from './error-text.js'
import { FieldAim } from './field-aim.js'
import { focusFault, type MountedField, mountField } from './field-registry.js'
import { typeDecimalMark } from './number-pad.js'
import { useSettings } from './settings.js'
import { strayMessages } from './stray-text.js'
import { type TextActions, type TextHandlers, textHandlers } from './text-input.js'
import { useAttempt } from './use-attempt.js'
import { useFromSource, watchSource } from './use-selected.js'
import { refWithCleanUp } from './versions.js'

/** How a field shows and reads its value. The locale and currency default to the provider's. */
export interface FieldOptions<Value = unknown> extends Omit<BindingOptions<Value>, 'strings'> {
  /** What messages call the field. The default is the column's caption. */
  readonly caption?: string
}

/** A bound field: what to show, and what to call. None of its functions throws. */
export interface Field<Value = unknown, Input = unknown> extends Omit<FieldState<Value>, 'error' | 'lock'> {
  /** Why the field is locked, if it is, in words for the person at it. */
  readonly lock?: string
  /** What is wrong, in words for the person at the field. */
  readonly error: string | undefined
  /** Takes text as it is typed. */
  readonly setText: (text: string) => void
  /** Writes a value that needs no parsing, and tells whether it was taken. */
  readonly setValue: (value: Input | null) => boolean
  /** Writes the typed text now, and tells whether it was taken. */
  readonly writeValue: () => boolean
  /** Drops the typed text, or else a value that has an error, and tells whether there was any. */
  readonly revert: () => boolean
  /** A ref for the control's element, so that it gets the focus when a commit is refused because of it. */
  readonly register: RefCallback<HTMLElement>
  /** Everything that an `<input>` or `<textarea>` needs, `register` included. */
  readonly inputProps: TextHandlers & {
    readonly ref: RefCallback<HTMLElement>
    readonly value: string
    readonly placeholder?: string
    readonly 'aria-description'?: string
    readonly readOnly: boolean
    readonly 'aria-invalid': true | undefined
    readonly 'aria-required': true | undefined
  }
}

/** Text that breaks a rule has been written by the time its message shows, and Esc must still take it back. */
function revertRefusedValue(binding: Binding): boolean {
  const { source, column, error, value } = binding
  const row = source.current?.row
  if (!error || !column || !row?.hasVersion('current')) return false
  const committed = row.get(column, 'current')
  return !sameValue(committed, value) && binding.setValue(committed)
}

function useActions(binding: Binding, aim: FieldAim): TextActions & Pick<Field, 'setValue'> {
  const attempt = useAttempt()
  return useMemo(
    () => ({
      setText: (text) => attempt(() => aim.type(text)),
      setValue: (value) => attempt(() => binding.setValue(value)) ?? false,
      writeValue: () => attempt(() => binding.writeValue()) ?? false,
      revert: () =>
        attempt(() => binding.revert() || revertRefusedValue(binding) || aim.stray.dismiss()) ?? false,
      focus: () =>
        attempt(() => {
          const shown = binding.text
          binding.focus()
          return binding.text === shown ? undefined : binding.text
        }),
      blur: () => attempt(() => binding.blur()),
    }),
    [binding, aim, attempt],
  )
}

function useRegister(binding: Binding, aim: FieldAim, caption: string): RefCallback<HTMLElement> {
  const { source, field } = binding
  const table = useFromSource(source, () => source.table)
  return useMemo(
    () =>
      refWithCleanUp((element: HTMLElement) => {
        const mounted: MountedField = {
          ...{ source, field, element, caption },
          isEntry: () => !binding.column?.autoIncrement && !element.matches('[readonly], [aria-readonly]'),
          textOf: (value) => binding.textOf(value, false),
          hasError: () => binding.error !== undefined,
          isBusy: () => aim.isBusy,
        }
        const unmount = mountField(table.core, mounted)
        const stop = source.on('dataError', () => mounted.hasError() && focusFault(source))
        const stopAim = aim.watch(element)
        return () => {
          stopAim()
          unmount()
          stop()
        }
      }),
    [binding, aim, source, field, table, caption],
  )
}

/** Binds any control to one column of a source's current row. It renders only when that field changes. */
export function useField<T extends Shape, Name extends ColumnName<T>>(
  source: CurrencyManager<T>,
  field: Name,
  options?: NoInfer<FieldOptions<Values<T>[Name]>>,
): Field<Values<T>[Name], Name extends keyof Inputs<T> ? Inputs<T>[Name] : never>
export function useField(source: CurrencyManager, field: string, options: FieldOptions = {}): Field {
  const { strings, ...settings } = useSettings()
  const { locale = settings.locale, currency = settings.currency, updateMode = settings.updateMode } = options
  const binding = useMemo(() => new Binding(source, field), [source, field])
  // Options decide only how the state reads, so the render that brings them can already show their effect.
  binding.configure({ ...options, locale, currency, updateMode, strings })
  const subscribe = useCallback((listener: () => void) => watchSource(source, listener), [source])
  const state = useSyncExternalStore(subscribe, binding.getState, binding.getState)
  useEffect(() => () => binding.dispose(), [binding])

  const caption = options.caption ?? state.caption
  const aim = useMemo(() => new FieldAim(binding), [binding])
  const stray = useSyncExternalStore(aim.subscribe, aim.getState, aim.getState)
  const actions = useActions(binding, aim)
  const register = useRegister(binding, aim, caption)
  const { setText, setValue, writeValue, revert } = actions
  const { maxLength = Infinity, text, isTyping, isComplete, readOnly, required } = state
  const missing = isComplete || isTyping ? undefined : strings.notLoaded
  // Text is never cut to fit, so the person hears at once that it is too long.
  const length = source.table.core.columns.find(field)?.lengthOf(text) ?? text.length
  const tooLong = isTyping && !options.parse && length > maxLength
  const fault = state.error
    ? fieldErrorText(state.error, { ...state, caption }, strings)
    : tooLong
      ? strings.tooLong(caption, maxLength, length)
      : undefined
  const handlers = textHandlers(actions, updateMode !== 'never')
  const error = strayMessages(stray, strings).join(' ') || fault
  return {
    ...state,
    lock: state.lock && fieldErrorText(state.lock, { ...state, caption }, strings),
    ...{ caption, error, setText, setValue, writeValue, revert, register },
    inputProps: {
      ...handlers,
      onKeyDown(event) {
        if (!options.parse && binding.column && isNumericType(binding.column.type))
          typeDecimalMark(event, locale)
        handlers.onKeyDown(event)
      },
      ref: register,
      value: text,
      placeholder: missing,
      'aria-description': missing,
      readOnly,
      'aria-invalid': error !== undefined || undefined,
      'aria-required': required || undefined,
    },
  }
}
