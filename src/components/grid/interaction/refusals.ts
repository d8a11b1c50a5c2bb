import { type FieldError, markedErrors } from '../../../binding/contract.js'
import type { DataRow } from '../../../data/contract.js'
import { errorText, fieldErrorText, rowErrorText } from '../../../react/contract.js'
import { RowbindError } from '../../../values/contract.js'
import type { DataRowView } from '../../../views/contract.js'
import { rowIdentity } from '../../parts/row-name.js'
import { announce, type Notice } from '../../status/notices.js'
import type { GridFocus } from '../grid-focus.js'
import type { Query } from '../rows/query.js'
import type { ShownTable } from '../shown-table.js'
import type { ActiveCell } from './active-cell.js'
import type { Editing } from './editing.js'

/** A refusal that is already in words for the person at the screen. */
export class Refusal extends Error {}

/** Why the grid did not do as it was asked, what is wrong with its rows, and any notice that no navigator shows. */
export class Refusals {
  /** It stands until the user does something else, here or anywhere in the data set. */
  private last: { text: string; revision: number } | undefined
  private said: { notice: Notice; revision?: number } | undefined

  constructor(
    private readonly table: ShownTable,
    private readonly focus: Pick<GridFocus, 'isWithin' | 'request'>,
    private readonly active: Pick<ActiveCell, 'settleOn' | 'setColumn' | 'reveal'>,
    private readonly editing: Pick<Editing, 'open' | 'lastEdited' | 'noteEdit'>,
    private readonly query: Pick<Query, 'filterErrors'>,
  ) {}

  /** What to show under the grid. A row's faults are shown here if it was edited here, and otherwise by its form. */
  get messages(): string[] {
    const { editing, query, focus } = this
    const { source, strings } = this.table
    const { current } = source
    if (this.last?.revision === this.revision) return [this.last.text]
    const errors = current && (focus.isWithin || editing.lastEdited === current) ? this.errorsOf(current) : []
    const filters = [...query.filterErrors].map(([name, text]) =>
      strings.fieldError(strings.gridFilter(this.table.column(name)!.caption), text),
    )
    return [...new Set([...errors.map((error) => this.namingText(error, current!.row)), ...filters])]
  }

  /** It stands until the data changes again. */
  get notice(): Notice | undefined {
    const { said, revision } = this
    return said && (said.revision ??= revision) === revision ? said.notice : undefined
  }

  /** Replaces the last notice, wherever that is shown. */
  say(notice: Notice | undefined): void {
    this.said = announce(this.table.source, notice) ? undefined : notice && { notice }
  }

  /** A row as the grid shows it, and one of its columns, to put before a reason. */
  placeOf(row: DataRow | undefined, column?: string, text?: string): string {
    const { wording } = this.table.options
    const cell = column && (text ? `${this.captionOf(column)} “${text}”` : this.captionOf(column))
    return [row ? rowIdentity(row, wording) : wording.strings.gridNewRow, cell].filter(Boolean).join(', ')
  }

  /** Pages that a remote list loads in the background are not the user's doing. */
  private get revision(): number {
    const { rows, source } = this.table
    return rows.revision ?? source.table.core.log.revision
  }

  errorsOf(item: DataRowView): FieldError[] {
    const { edit } = this.table.source
    return [...(edit?.item === item ? edit.errors : []), ...markedErrors(item.row)]
  }

  /** An error in words, with the column as this grid's header calls it. */
  textOf(error: FieldError, row: DataRow | undefined): string {
    const { source, strings } = this.table
    const data = error.column === undefined ? undefined : source.table.core.columns.find(error.column)
    if (!data) return row && error.reason ? rowErrorText(error, row, strings) : error.message
    const value = row?.hasVersion('default') ? row.get(data) : null
    return fieldErrorText(
      error,
      { caption: this.captionOf(data.name), value, maxLength: data.maxLength },
      strings,
    )
  }

  captionOf(name: string): string {
    const { table } = this
    return table.column(name)?.caption ?? table.source.table.core.columns.find(name)?.caption ?? name
  }

  /** Takes the user to the fault in the current row, or else says what went wrong. */
  show(error: unknown): void {
    const { active, editing } = this
    const { source, placed, strings, options } = this.table
    const { edit } = source
    this.say(undefined)
    const isRefusal = error instanceof Refusal || error instanceof RowbindError
    const isElsewhere =
      error instanceof Refusal || (error instanceof RowbindError && error.row && error.row !== edit?.item.row)
    if (!isElsewhere && edit && edit.errors.length > 0) {
      const faulty = placed.find(({ column }) => edit.errors.some((fault) => fault.column === column.field))
      editing.noteEdit()
      active.settleOn('current')
      if (faulty && !editing.open) active.setColumn(faulty.index)
      active.reveal()
      this.focus.request()
      return
    }
    this.last = { text: errorText(error, strings), revision: this.revision }
    if (!isRefusal) options.reportError(error)
  }

  /** Gives a function that brings back the refusal that is on show now. */
  keep(): () => void {
    const { last } = this
    return () => void (this.last = last)
  }

  dismiss(): void {
    this.last = undefined
  }

  private namingText(error: FieldError, row: DataRow): string {
    const text = this.textOf(error, row)
    const caption = error.column === undefined ? '' : this.captionOf(error.column)
    return text.includes(caption) ? text : this.table.strings.fieldError(caption, text)
  }
}
