import { shallow } from 'zustand/vanilla/shallow'
import {
  choiceNamed,
  type ColumnName,
  type DataColumn,
  type Inputs,
  isComplete,
  type Shape,
  type Values,
} from '../data/contract.js'
import {
  createFormatter,
  type Format,
  type FormatOptions,
  type Formatter,
  sameValue,
} from '../values/contract.js'
import { takesEmptyText } from './blank-text.js'
import type { CurrencyManager } from './currency-manager.js'
import { editableText } from './editable-text.js'
import { acceptorOf, type FieldError, lockOn, markedError } from './field-errors.js'
import type { RowEdit, TypedText } from './row-edit.js'
import { shownValue } from '../views/contract.js'

/** When typed text reaches the row: at each key, on leaving the field or Enter, or only through `writeValue`. */
export type UpdateMode = 'onChange' | 'onBlur' | 'never'

/** How a field turns its value into text and back. */
export interface BindingOptions<Value = unknown> extends Pick<
  FormatOptions,
  'locale' | 'currency' | 'strings'
> {
  /** A .NET format string, Intl options, or a function. It is not asked about null. */
  readonly format?: Format | { format(value: NonNullable<Value>): string }['format']
  /** Replaces the built-in parsing. The message of whatever it throws is shown beside the field. */
  readonly parse?: (text: string) => unknown
  /** The text that stands for null. */
  readonly nullText?: string
  /** Defaults to `onBlur`. */
  readonly updateMode?: UpdateMode
}

/** What a bound control shows. It is immutable, and replaced only when a part of it differs. */
export interface FieldState<Value = unknown> {
  /** Null also when there is no current row, and while `isComplete` is false. */
  readonly value: Value | null
  /** The text being typed, or else the formatted value. */
  readonly text: string
  /** Whether `text` is typing that has not been written and formatted yet. */
  readonly isTyping: boolean
  /** Why the text or the value is refused, if it is. */
  readonly error: FieldError | undefined
  /** False while the list has no current row. */
  readonly hasRow: boolean
  /** False where the value is not loaded, or is a total over rows that are not all loaded. `text` is then empty. */
  readonly isComplete: boolean
  /** Whether the field refuses typing now. */
  readonly readOnly: boolean
  /** Why it does, where that is a lock. */
  readonly lock?: FieldError
  /** Whether the column needs a value. */
  readonly required: boolean
  /** The most characters that a text may have. */
  readonly maxLength: number | undefined
  /** The column's label. */
  readonly caption: string
}

type InputFor<T extends Shape, Field> = Field extends keyof Inputs<T> ? Inputs<T>[Field] | null : never

/**
 * Ties one control to one column of a source's current row. Typed text is kept by the source, apart from the
 * value, so it outlives the control and `endEdit` can collect it. Bad input never throws: it becomes `error`.
 */
export class Binding<T extends Shape = Shape, Field extends ColumnName<T> = ColumnName<T>> {
  /** The source whose current row it shows. */
  readonly source: CurrencyManager<T>
  /** The column's name. */
  readonly field: Field
  /** @internal */
  private options: BindingOptions
  /** @internal */
  private prepared: { column: DataColumn | undefined; formatter: Formatter } | undefined
  /** @internal */
  private last: FieldState | undefined
  /** @internal */
  private focused = false
  /** @internal The edit that the focused control is typing into, until the person ends that entry. */
  entering: RowEdit | undefined
  /** @internal */
  private isPaused = false

  constructor(
    source: CurrencyManager<T>,
    field: Field,
    options: NoInfer<BindingOptions<Values<T>[Field]>> = {},
  ) {
    this.source = source
    this.field = field
    this.options = options as BindingOptions
    const { columns } = source.table.core
    if (!source.bound.mirror && columns.items.length > 0) columns.require(field)
    void this.formatter
  }

  /** Undefined for a property that none of an array's items has yet, or once the source shows another table. */
  get column(): DataColumn | undefined {
    const { columns } = this.source.table.core
    return this.source.bound.mirror ? columns.exactly(this.field) : columns.find(this.field)
  }

  /** What is being typed, or else the formatted value. */
  get text(): string {
    return this.getState().text
  }

  /** The row's value, which typed text is not part of until it is written. */
  get value(): Values<T>[Field] | null {
    return this.getState().value
  }

  /** Why the text or the value is refused, if it is. */
  get error(): FieldError | undefined {
    return this.getState().error
  }

  /** A snapshot that stays the same object until something in it changes. */
  readonly getState = (): FieldState<Values<T>[Field]> => {
    if (!this.last || !this.source.isBindingSuspended) {
      const state = this.readState()
      const kept = (part: 'error' | 'lock'): FieldError | undefined =>
        (shallow(state[part], this.last?.[part]) ? this.last : state)?.[part]
      const next = { ...state, error: kept('error'), lock: kept('lock') }
      if (!shallow(next, this.last)) this.last = next
    }
    return this.last as FieldState<Values<T>[Field]>
  }

  /** Calls `listener` whenever the state differs. Call the result to stop. */
  readonly subscribe = (listener: () => void): (() => void) => {
    let seen = this.getState()
    return this.source.subscribe(() => {
      if (seen !== (seen = this.getState())) listener()
    })
  }

  /** Takes the control's text after each keystroke. */
  setText(given: string): void {
    this.change((edit, column) => {
      const text = this.resumed(given)
      const previous = this.typed
      const start = previous?.start ?? { text: this.readState().text, value: edit.item.get(column) }
      const { updateMode } = this.options
      const parse = this.parser()
      // Unchanged text is not parsed, since that would lose any digits that the format hides.
      const read = (): unknown =>
        text === start.text ? (typed.written ? start.value : edit.item.get(column)) : parse(text)
      const written = updateMode === 'onChange' || Boolean(previous?.written)
      const typed: TypedText = { text, start, read, written, held: updateMode === 'never', owner: this }
      edit.type(column, typed)
      if (this.focused) this.entering = edit
      this.isPaused = false
      if (updateMode !== 'onChange') return
      try {
        edit.write(column, read())
      } catch {
        // Half-typed text is often not a value yet. It gets its message on leaving the field.
      }
    })
  }

  /** Writes a value that needs no parsing, such as a pick from a list. It tells whether the value was taken. */
  setValue(value: InputFor<T, Field>): boolean {
    return (
      this.change((edit, column) => {
        this.entering = undefined
        edit.texts.delete(column)
        return !edit.finish(column, () => value)
      }) ?? false
    )
  }

  /** Writes the typed text now, in any update mode. It tells whether the field is free of unwritten text. */
  writeValue(): boolean {
    if (this.entering) this.source.act(() => (this.entering = undefined))
    return !this.typed || (this.change((edit, column) => !edit.finish(column)) ?? false)
  }

  /** Drops the typed text and shows the value from before it, as Esc does. It tells whether there was any. */
  revert(): boolean {
    const { column } = this
    if (!column || !this.typed) return false
    this.entering = undefined
    this.source.act(() => this.source.edit?.revert(column))
    return true
  }

  /** The control has the focus, so it shows every digit that its format would hide. */
  focus(): void {
    this.source.act(() => (this.focused = true))
  }

  /** The control has lost the focus, so its text is written. */
  blur(): void {
    this.source.act(() => {
      this.focused = false
      this.entering = undefined
      if (!this.typed?.held) this.writeValue()
    })
  }

  /** Replaces the options. Text that was typed before is still read by the old ones. */
  configure(options: BindingOptions<Values<T>[Field]>): void {
    const formatting = ({ format, locale, currency, strings }: BindingOptions): unknown[] => [
      format,
      locale,
      currency,
      strings,
    ]
    const before = formatting(this.options)
    this.options = options as BindingOptions
    if (formatting(this.options).some((option, i) => !shallow(option, before[i]))) this.prepared = undefined
  }

  /** The control has gone. Its text stays with the source, for `endEdit` or the next control of this field. */
  dispose(): void {
    const { typed } = this
    if (typed) this.source.act(() => (typed.owner = undefined))
  }

  /** @internal */
  private get typed(): TypedText | undefined {
    const { column } = this
    const typed = column && this.source.edit?.texts.get(column)
    return typed && (typed.owner ?? this) === this ? typed : undefined
  }

  /** @internal The person has themselves asked for a commit, such as a save, and is shown what it made of the text. */
  pause(): void {
    if (this.entering && !this.typed && !this.isPaused) this.source.act(() => (this.isPaused = true))
  }

  /** @internal Keys that follow a pause still go on from what was typed, and not from its formatted text. */
  private resumed(text: string): string {
    if (!this.isPaused) return text
    const { text: shown, value } = this.readState()
    const typed = this.interruptedText(value)
    return typed !== undefined && text.length > shown.length && text.startsWith(shown)
      ? typed + text.slice(shown.length)
      : text
  }

  /** @internal Text that a commit has taken in the middle of an entry. It stays as typed, so that `12` can become `123`. */
  private interruptedText(value: unknown): string | undefined {
    const { edit } = this.source
    const last = edit && this.entering?.latest === edit ? edit.lastWritten : undefined
    return last && last.column === this.column && sameValue(last.value, value) ? last.text : undefined
  }

  /** @internal */
  private get formatter(): Formatter {
    const { column, options } = this
    if (!this.prepared || this.prepared.column !== column) {
      const { locale, currency, strings } = options
      const { type = 'string', scale, precision } = column ?? {}
      const format = column && typeof options.format !== 'function' ? options.format : undefined
      this.prepared = {
        column,
        formatter: createFormatter({
          type,
          scale,
          precision,
          format,
          locale,
          currency,
          strings,
          accepts: acceptorOf(column),
        }),
      }
    }
    return this.prepared.formatter
  }

  /** @internal */
  private parser(): (text: string) => unknown {
    const { nullText, parse = this.formatter.parse } = this.options
    const listed = !this.options.parse && this.column?.choices && this.column
    return (text) =>
      text === nullText ? null : ((listed ? choiceNamed(listed, text) : undefined) ?? parse(text))
  }

  /** @internal */
  textOf(value: unknown, editable: boolean): string {
    const { format, nullText = '' } = this.options
    if (value === null) return editable ? '' : nullText
    const named = format === undefined && this.column?.choiceOf(value)?.text
    if (named && named !== String(value)) return named
    const shown = typeof format === 'function' ? format(value!) : this.formatter.format(value)
    if (!editable || (this.options.parse && typeof format === 'function')) return shown
    return editableText(value, shown, (text) => this.column!.convert(this.parser()(text)), this.formatter)
  }

  /** @internal */
  private readState(): FieldState {
    const { source, column, typed } = this
    const item = source.edit?.item
    const complete = !item || !column || isComplete(item.row, column)
    const value = item && column && complete ? shownValue(item, column) : null
    const lock = item && column && !column.isComputed ? lockOn(item.row, column) : undefined
    const readOnly =
      source.isReadOnly ||
      lock !== undefined ||
      (column ? column.isComputed || (column.readOnly && !item?.isNew) : !source.bound.mirror)
    const error = column && source.edit?.errors.find((fault) => fault.column === column.name)
    return {
      value,
      text:
        typed?.text ??
        (this.isPaused ? undefined : this.interruptedText(value)) ??
        (item && complete ? this.textOf(value, this.focused && !readOnly) : ''),
      isTyping: typed !== undefined,
      error: error ?? (column && item && markedError(item.row, column)),
      hasRow: item !== undefined,
      isComplete: complete,
      readOnly,
      lock,
      required: column
        ? !column.allowNull && !column.isComputed && !column.generated && !takesEmptyText(column)
        : false,
      maxLength: column?.maxLength,
      caption: column?.caption ?? this.field,
    }
  }

  /** @internal Does nothing, and gives undefined, while the field is read-only. */
  private change<Result>(action: (edit: RowEdit, column: DataColumn) => Result): Result | undefined {
    const { source } = this
    return source.act(() => {
      if (this.readState().readOnly) return undefined
      return action(source.edit!, this.column ?? source.table.addColumn(this.field, { type: 'string' }))
    })
  }
}
