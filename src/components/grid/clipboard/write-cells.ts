import { enteredValue, commitItem, startRow, toFieldErrors } from '../../../binding/contract.js'
import type { DataColumn } from '../../../data/contract.js'
import { errorText } from '../../../react/contract.js'
import { RowbindError, sameValue } from '../../../values/contract.js'
import type { DataRowView } from '../../../views/contract.js'
import type { GridColumn } from '../columns/grid-column.js'
import type { Parts } from '../grid-parts.js'
import { Refusal } from '../interaction/refusals.js'
import type { ShownTable } from '../shown-table.js'
import { judgeTogether } from './judge-together.js'

const MAX_CELLS = 20_000_000
const LONGEST_QUOTE = 60

export interface CellWrite {
  /** The rows to write into, by view index. An index past the end stands for a new row. */
  readonly indexes: readonly number[]
  readonly columns: readonly GridColumn[]
  /** The value for a cell, by its place in `indexes` and `columns`. It may throw. */
  readonly valueAt: (row: number, column: number, item: DataRowView) => unknown
  /** The text that a value comes from, for a refusal to quote. */
  readonly textAt?: (row: number, column: number) => string | undefined
  /** Words the refusal of the whole. */
  readonly refusal: (reason: string) => string
}

class CellRefusal extends Refusal {
  constructor(
    readonly word: () => string,
    cause: unknown,
  ) {
    super(word(), { cause })
  }
}

const isParentKey = (column: DataColumn): boolean =>
  column.core.referencedBy.some(({ parentColumns }) => parentColumns.includes(column))

const isKeyFault = (error: unknown): boolean =>
  error instanceof RowbindError && (error.code === 'Constraint' || error.code === 'InvalidConstraint')

/**
 * A lookup goes before the plain columns, so that what its listener fills in, such as a price, gives way to what was
 * pasted. One whose list depends on the row also goes after them, which are then written twice.
 */
function orderOf(columns: readonly GridColumn[]): number[] {
  const placesOf = (wanted: (column: GridColumn) => unknown): number[] =>
    [...columns.keys()].filter((place) => wanted(columns[place]!))
  const plain = placesOf(({ lookup }) => !lookup)
  const dependent = placesOf(({ style }) => style.lookup?.filter)
  const first = [...placesOf(({ lookup, style }) => lookup && !style.lookup!.filter), ...plain]
  return dependent.length > 0 ? [...first, ...dependent, ...plain] : first
}

export function checkSize({ strings, options }: ShownTable, cells: number): void {
  if (cells > MAX_CELLS)
    throw new Refusal(strings.gridTooManyCells(MAX_CELLS.toLocaleString(options.wording.locale)))
}

/** Writes a block of cells and commits their rows: all of them, or none. Read-only columns are passed over. */
export function writeCells(grid: Parts<'table' | 'editing' | 'refusals'>, write: CellWrite): void {
  try {
    writeAll(grid, write)
  } catch (error) {
    throw error instanceof CellRefusal ? new Refusal(error.word(), { cause: error.cause }) : error
  }
}

function writeAll(grid: Parts<'table' | 'editing' | 'refusals'>, write: CellWrite): void {
  const { editing, refusals } = grid
  const { source, strings } = grid.table
  const { indexes, columns, valueAt } = write
  checkSize(grid.table, indexes.length * columns.length)
  const items = indexes.map((index) => source.at(index))
  const order = orderOf(columns)
  const added = new Map<number, DataRowView>()
  const refuse = (row: number, name: string | undefined, reason: string, cause?: unknown): never => {
    const text = write.textAt?.(
      row,
      columns.findIndex((column) => column.field === name),
    )
    const quoted = text && !reason.includes(`“${text}”`) && text.length <= LONGEST_QUOTE ? text : undefined
    // A row is named as the screen shows it, which is once the write has been taken back. A new one is gone by then.
    const placeOf = (item: DataRowView | undefined): string => refusals.placeOf(item?.row, name, quoted)
    const asNew = items[row] ? undefined : placeOf(added.get(row))
    const word = (): string => write.refusal(strings.fieldError(asNew ?? placeOf(items[row]), reason))
    throw new CellRefusal(word, cause)
  }
  items.forEach((item, row) => {
    const first = columns[0]!
    if (!editing.allows(item))
      refuse(row, first.field, item ? strings.gridRowReadOnly : strings.gridNoNewRows)
    if (!columns.some((column) => (item ? column.isWritableIn(item) : column.isWritable(true))))
      refuse(row, first.field, strings.readOnlyField(first.caption))
  })

  /** The refusal of a key that a later row might have made way for. */
  let clash: unknown
  const fill = (item: DataRowView, row: number): void => {
    for (const place of order.filter((place) => columns[place]!.isWritableIn(item))) {
      const column = columns[place]!
      const { data, field: name } = column
      try {
        const value = enteredValue(data!, valueAt(row, place, item))
        if (value === undefined || sameValue(value, item.get(data!))) continue
        const offered = column.lookupFor(item)
        if (value !== null && offered !== column.lookup && offered!.indexOf(value) < 0)
          throw new RowbindError('Format', strings.notInList(column.textOf(value)))
        // With two parents on one key for a moment, their children could not be told apart again.
        if (clash && !item.isNew && isParentKey(data!)) throw clash
        if (item === source.edit?.item) source.edit.write(data!, value)
        else {
          item.row.beginEdit()
          item.set(data!, value)
          item.row.setColumnError(data!, '')
        }
      } catch (error) {
        if (error === clash) throw error
        refuse(row, name, refusals.textOf({ ...toFieldErrors(error, item.row)[0]!, column: name }, item.row))
      }
    }
  }
  const refuseRow = (error: unknown, item: DataRowView, row: number): never => {
    const [fault] = toFieldErrors(error, item.row)
    const reason = fault?.column === undefined ? errorText(error, strings) : refusals.textOf(fault, item.row)
    return refuse(row, fault?.column, reason, error)
  }
  const writeRows = (commits: boolean): DataRowView[] => {
    const written: DataRowView[] = []
    source.table.core.set.computed.withTotalsLast(items.length, () =>
      items.forEach((existing, row) => {
        const item = existing ?? startRow(source)
        if (!existing) added.set(row, item)
        fill(item, row)
        try {
          if (commits) commitItem(source, item)
        } catch (error) {
          refuseRow(error, item, row)
        }
        written.push(item)
      }),
    )
    return written
  }
  const writeTogether = (): void => {
    let written: DataRowView[] = []
    const fault = judgeTogether(source.table, () => (written = writeRows(true)).map(({ row }) => row))
    const row = written.findIndex((item) => item.row === fault?.row)
    if (fault) refuseRow(fault, written[row]!, row)
  }

  source.act(() => {
    const { edit } = source
    const [only] = items
    // One cell of a row that is being entered is one more step of that edit, and the row may not be complete yet.
    const staysOpen =
      items.length === 1 &&
      columns.length === 1 &&
      only &&
      only === edit?.item &&
      (edit.isDirty || edit.begun)
    if (!items.includes(edit?.item)) source.endEdit()
    if (items.includes(undefined)) source.tracker.commitMasters()
    const { log } = source.table.core
    const attempt = (action: () => unknown): void =>
      log.operation(() => {
        if (edit && items.includes(edit.item)) {
          // The data is put back by the operation, and what the user had typed into the row must come back with it.
          const { errors } = edit
          const restore = edit.mark()
          log.record(() => {
            restore()
            edit.errors = errors
          })
          for (const { data } of columns) if (data) edit.revert(data)
        }
        action()
      })
    try {
      attempt(() => writeRows(!staysOpen))
    } catch (error) {
      if (items.length === 1 || !(error instanceof Refusal && isKeyFault(error.cause))) throw error
      clash = error
      attempt(writeTogether)
    }
    if (staysOpen) editing.noteEdit()
  })
}
