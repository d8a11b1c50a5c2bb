import type { DataColumn } from '../data/contract.js'
import type { DataRowView } from '../views/contract.js'
import { RowbindError, sameValue } from '../values/contract.js'
import { enteredValue } from './blank-text.js'
import { checkValue, explainRefusal, type FieldError, toFieldErrors } from './field-errors.js'

/** Text that has been typed into a field, held apart from the value until it is written. */
export interface TypedText {
  readonly text: string
  /** Gives the value that the text stands for, or throws. */
  readonly read: () => unknown
  /** A commit leaves this text out, because its update mode is `never`. */
  readonly held: boolean
  /** The text and value from before the typing began. */
  readonly start: { readonly text: string; readonly value: unknown }
  /** Whether some of this typing has reached the row already, as it does in the mode `onChange`. */
  readonly written: boolean
  /** The binding that it was typed into. Once that is gone, any binding to the field shows the text. */
  owner: object | undefined
}

/** The edit of one row as a user makes it: typed text, proposed values, and why the last commit was refused. */
export class RowEdit {
  readonly texts = new Map<DataColumn, TypedText>()
  errors: readonly FieldError[] = []
  /** Set by `beginEdit`, which is what opens the fields in explicit mode. */
  begun = false
  /** The proposed values that controls wrote. An assignment from code counts as a change whatever it is. */
  readonly written = new Set<DataColumn>()
  /** The text that was written last, and the value that it became. It outlasts a commit. */
  lastWritten: { readonly column: DataColumn; readonly text: string; readonly value: unknown } | undefined
  /** The edit that took this one's place when the list was replaced by one that has the same row. */
  private successor: RowEdit | undefined
  /** The texts behind the proposed values, which go when their row does. */
  private entered = new Map<DataColumn, string>()
  /** The column that `write` is assigning at this moment. */
  private writing: DataColumn | undefined

  constructor(
    readonly item: DataRowView,
    private readonly onWritten: (column: DataColumn, error?: unknown) => void,
  ) {}

  /** Whether there is anything that `cancel` would lose. */
  get isDirty(): boolean {
    if (this.item.row.hasVersion('proposed')) return true
    if (this.texts.size === 0) return false
    return [...this.texts.values()].some(({ text, start, held }) => !held && text !== start.text)
  }

  /** This edit, or the one that it has been handed over to. */
  get latest(): RowEdit {
    return this.successor?.latest ?? this
  }

  /** What was typed and has not been committed, by column. It can still be read once the row has gone. */
  get uncommittedTexts(): Map<DataColumn, string> {
    const texts = new Map(this.entered)
    for (const [column, { text }] of this.texts) texts.set(column, text)
    return texts
  }

  /** Puts a value into the row's proposed version, unless it is there already. */
  write(column: DataColumn, value: unknown): void {
    const { item } = this
    const converted = enteredValue(column, column.convert(value))
    if (sameValue(converted, item.get(column))) return
    item.dataView.table.core.log.operation(() => {
      item.row.beginEdit()
      const outer = this.writing
      this.writing = column
      try {
        item.set(column, converted)
      } finally {
        this.writing = outer
      }
    })
    this.noteWritten(column)
    this.entered.delete(column)
    // What was set on this field described its old value.
    item.row.setColumnError(column, '')
    this.errors = this.errors.filter((error) => error.column !== undefined && error.column !== column.name)
    this.recheck()
  }

  /** Writes a field and shows what is wrong with it. On failure its text stays, and the error is given back. */
  finish(column: DataColumn, read = this.texts.get(column)?.read): RowbindError | undefined {
    if (!read) return undefined
    try {
      this.write(column, read())
    } catch (cause) {
      const { row } = this.item
      const { code, message, reason } = toFieldErrors(cause, row)[0]!
      const error = new RowbindError(code, message, {
        table: row.table.name,
        row,
        column: column.name,
        cause,
      })
      this.setErrors(column, [{ code, message, column: column.name, ...(reason && { reason }) }])
      this.onWritten(column, error)
      return error
    }
    const text = this.texts.get(column)?.text
    const value = this.item.get(column)
    this.lastWritten = text === undefined ? undefined : { column, text, value }
    if (text !== undefined && this.written.has(column)) this.entered.set(column, text)
    this.texts.delete(column)
    this.setErrors(column, checkValue(column, value))
    this.onWritten(column)
    return undefined
  }

  /** Notes a field's text. Its error goes, since it was about other text. */
  type(column: DataColumn, typed: TypedText): void {
    this.texts.set(column, typed)
    this.setErrors(column, [])
  }

  /** Drops a field's text and error, and takes back whatever that text has written. */
  revert(column: DataColumn): void {
    const typed = this.texts.get(column)
    this.texts.delete(column)
    if (typed?.written) this.write(column, typed.start.value)
    this.setErrors(column, [])
  }

  /** Code has given a field a value, which replaces text that was refused. Text that is still being typed stays. */
  dropRefused(column: DataColumn): void {
    const { errors, texts } = this
    if (column === this.writing || !errors.some((error) => error.column === column.name)) return
    const typed = texts.get(column)
    texts.delete(column)
    this.setErrors(column, [])
    column.core.log.record(() => {
      if (typed) texts.set(column, typed)
      this.errors = errors
    })
  }

  /** Writes all typed text and commits the row. If either is refused, everything stays as it was typed. */
  commit(then?: () => void): void {
    const [failure] = [...this.texts].flatMap(([column, { held }]) =>
      held ? [] : (this.finish(column) ?? []),
    )
    if (failure) throw failure
    const { item } = this
    const { log } = item.dataView.table.core
    const wasProposed = item.row.hasVersion('proposed')
    try {
      log.operation(() => {
        // Typing a value and then typing the old one back is no change.
        if (wasProposed && !item.isNew && this.isAsBefore()) item.cancelEdit()
        else item.endEdit()
        then?.()
      })
    } catch (error) {
      this.errors = explainRefusal(error, item.row)
      throw error
    }
    const held = [...this.texts]
    this.clear()
    this.catchUp()
    for (const [column, typed] of held) this.texts.set(column, typed)
  }

  /** A row has one proposed version. While another source has typed into it too, only this one's fields go back. */
  cancel(isShared = false): void {
    const { item } = this
    const written = [...this.written]
    if (isShared && !item.isNew)
      for (const column of written) this.write(column, item.row.get(column, 'current'))
    this.clear()
    if (!isShared || item.isNew) item.cancelEdit()
    this.catchUp()
  }

  /** Forgets what was about the proposed values, once something else has committed or discarded them. */
  catchUp(): void {
    const { row } = this.item
    if (row.hasVersion('proposed')) return
    row.table.core.typedInto.delete(row)
    if (this.written.size === 0) return
    if (row.hasVersion('default')) this.entered.clear()
    this.written.clear()
    const typed = Array.from(this.texts.keys(), ({ name }) => name)
    this.errors = this.errors.filter(({ column }) => column !== undefined && typed.includes(column))
  }

  /** Notes the typing as it is now. The result brings it back, and keeps the reasons for any refusal since. */
  mark(): () => void {
    const { errors, begun } = this
    const [texts, written, entered] = [[...this.texts], [...this.written], [...this.entered]]
    return () => {
      const refusals = this.errors
      this.clear()
      Object.assign(this, { begun, errors: refusals.length > 0 ? refusals : errors })
      for (const [column, typed] of texts) this.texts.set(column, typed)
      for (const column of written) this.noteWritten(column)
      this.entered = new Map(entered)
    }
  }

  /** Notes the typing as it is now. The result makes it that of the same row in another list. */
  handOver(): (next: RowEdit) => void {
    const { item, lastWritten, begun } = this
    const values = Array.from(this.written, (column) => [column, item.get(column)] as const)
    const [texts, entered] = [[...this.texts], [...this.entered]]
    return (next) => {
      const own = ({ name }: DataColumn): DataColumn => next.item.row.table.getColumn(name)
      for (const [column, value] of values) next.write(own(column), value)
      for (const [column, typed] of texts) next.texts.set(own(column), typed)
      for (const [column, text] of entered)
        if (next.written.has(own(column))) next.entered.set(own(column), text)
      next.lastWritten = lastWritten && { ...lastWritten, column: own(lastWritten.column) }
      next.begun = begun
      this.successor = next
    }
  }

  /** Ends the edit of a row that has gone. Whoever holds it can still show what was typed. */
  abandon(texts = this.uncommittedTexts): void {
    if (this.item.isNew) this.cancel()
    else this.clear()
    this.entered = texts
  }

  clear(): void {
    this.entered.clear()
    this.texts.clear()
    this.errors = []
    this.written.clear()
    this.begun = false
  }

  private noteWritten(column: DataColumn): void {
    this.written.add(column)
    column.core.typedInto.add(this.item.row)
  }

  private isAsBefore(): boolean {
    const { row } = this.item
    return (
      this.written.size > 0 &&
      row.table.columns.every(
        (column) => column.isComputed || sameValue(row.get(column), row.get(column, 'current')),
      )
    )
  }

  private setErrors(column: DataColumn, errors: readonly FieldError[]): void {
    this.errors = [...this.errors.filter((error) => error.column !== column.name), ...errors]
  }

  /** A listener may have filled in other fields, such as a price from its product. */
  private recheck(): void {
    const { row } = this.item
    this.errors = this.errors.filter(
      ({ code, column }) => code !== 'NoNullAllowed' || !column || row.isNull(column),
    )
  }
}
