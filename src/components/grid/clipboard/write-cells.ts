import { commitItem, startRow, toFieldErrors } from '../../../binding/contract.js'
import { errorText } from '../../../react/contract.js'
import { sameValue } from '../../../values/contract.js'
import type { DataRowView } from '../../../views/contract.js'
import type { GridColumn } from '../columns/grid-column.js'
import type { GridModel } from '../grid-model.js'
import { Refusal } from '../interaction/refusals.js'

const MAX_CELLS = 20_000_000

export interface CellWrite {
  /** The rows to write into, by view index. An index past the end stands for a new row. */
  readonly indexes: readonly number[]
  readonly columns: readonly GridColumn[]
  /** The value for a cell, by its place in `indexes` and `columns`. It may throw. */
  readonly valueAt: (row: number, column: number, item: DataRowView) => unknown
  /** Words the refusal of the whole. */
  readonly refusal: (reason: string) => string
}

export function checkSize({ strings, options }: GridModel, cells: number): void {
  if (cells > MAX_CELLS)
    throw new Refusal(strings.gridTooManyCells(MAX_CELLS.toLocaleString(options.wording.locale)))
}

/** Writes a block of cells and commits their rows: all of them, or none. Read-only columns are passed over. */
export function writeCells(grid: GridModel, write: CellWrite): void {
  const { source, editing, strings, refusals } = grid
  const { indexes, columns, valueAt } = write
  checkSize(grid, indexes.length * columns.length)
  const items = indexes.map((index) => source.at(index))
  // A lookup goes first, so that what its listener fills in, such as a price, gives way to what was pasted.
  const order = [...columns.keys()].sort((a, b) => Number(!columns[a]!.lookup) - Number(!columns[b]!.lookup))
  const refuse = (row: number, name: string | undefined, reason: string): never => {
    const number = (indexes[row]! + 1).toLocaleString(grid.options.wording.locale)
    const where =
      name === undefined
        ? strings.gridAtRow(number, reason)
        : strings.gridAtCell(number, refusals.captionOf(name), reason)
    throw new Refusal(write.refusal(where))
  }
  items.forEach((item, row) => {
    const first = columns[0]!
    if (!editing.allows(item)) refuse(row, first.name, item ? strings.gridRowReadOnly : strings.gridNoNewRows)
    if (!columns.some((column) => column.isWritable(item?.isNew ?? true)))
      refuse(row, first.name, strings.readOnlyField(first.caption))
  })

  const fill = (item: DataRowView, row: number): void => {
    for (const place of order.filter((place) => columns[place]!.isWritable(item.isNew))) {
      const { data, name } = columns[place]!
      try {
        const value = valueAt(row, place, item)
        if (value === undefined || sameValue(value, item.get(data!))) continue
        if (item === source.edit?.item) source.edit.write(data!, value)
        else {
          item.row.beginEdit()
          item.set(data!, value)
          item.row.setColumnError(data!, '')
        }
      } catch (error) {
        refuse(row, name, refusals.textOf({ ...toFieldErrors(error, item.row)[0]!, column: name }, item.row))
      }
    }
  }
  const commit = (item: DataRowView, row: number): void => {
    try {
      commitItem(source, item)
    } catch (error) {
      const [fault] = toFieldErrors(error, item.row)
      refuse(
        row,
        fault?.column,
        fault?.column === undefined ? errorText(error, strings) : refusals.textOf(fault, item.row),
      )
    }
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
    log.operation(() => {
      if (edit && items.includes(edit.item)) {
        // The data is put back by the operation, and what the user had typed into the row must come back with it.
        const {
          errors,
          begun,
          texts: [...texts],
        } = edit
        log.record(() => {
          Object.assign(edit, { errors, begun })
          for (const [column, typed] of texts) edit.texts.set(column, typed)
        })
        for (const { data } of columns) if (data) edit.revert(data)
      }
      source.table.core.set.computed.withTotalsLast(items.length, () =>
        items.forEach((existing, row) => {
          const item = existing ?? startRow(source)
          fill(item, row)
          if (!staysOpen) commit(item, row)
        }),
      )
    })
    if (staysOpen) editing.noteEdit()
  })
}
