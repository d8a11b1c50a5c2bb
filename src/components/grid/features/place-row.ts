import type { BindingSource } from '../../../binding/contract.js'
import {
  type DataColumn,
  type DataRelation,
  type DataRow,
  MANY_ROWS,
  RecordFilter,
} from '../../../data/contract.js'
import { parseSort, quoteName } from '../../../expression/contract.js'
import { RowbindError } from '../../../values/contract.js'
import { currentRecordOf, DataView } from '../../../views/contract.js'
import { judgeTogether } from '../clipboard/judge-together.js'

/** Where a row is to go: next to another in rising order, or last among its children. */
export interface Destination {
  readonly side: 'before' | 'after' | 'under'
  readonly target: DataRow
}

/** Whether a source is sorted by a column before any other, and which way. */
export function directionOf({ view }: BindingSource, column: DataColumn): 1 | -1 | undefined {
  const [first] = parseSort(view.sort)
  return first && view.table.getColumn(first.column) === column ? (first.descending ? -1 : 1) : undefined
}

/** The records that share one order, in that order. Rows that the grid's own filters hide keep their places in it. */
function recordsInOrder(source: BindingSource, column: DataColumn, siblings?: RecordFilter): number[] {
  const { rowFilter, link, sort } = source.view.settings
  const view = new DataView(source.table, { rowFilter: 'false' })
  view.configure({
    ...(siblings ? { rowFilter: '', extraFilters: [siblings] } : { rowFilter }),
    link,
    sort: directionOf(source, column) === 1 ? sort : quoteName(column.name),
  })
  const records = [...view.records()]
  view.dispose()
  return records
}

/** The number after those of the list's rows, or where it must be unique, after those of the table's. */
export function nextNumber(source: BindingSource, column: DataColumn): number {
  const { view, table } = source
  const count = view.count - Number(Boolean(view.pendingRow))
  const isWhole = directionOf(source, column) === 1 && view.settings.extraFilters.length === 0 && count > 0
  const last = isWhole ? view.recordAt(count - 1) : recordsInOrder(source, column).at(-1)
  const greatest = column.unique
    ? table.compute(`Max(${quoteName(column.name)})`)
    : last === undefined
      ? 0
      : column.store.get(last)
  return Math.floor(Number(greatest)) + 1
}

/** The rows trade the numbers that they have, so only those between the two places change. Nulls and ties are numbered afresh. */
function renumber(
  source: BindingSource,
  column: DataColumn,
  records: readonly number[],
  own: number,
  to: Destination,
): [DataRow, unknown][] {
  const { store, core } = column
  const order = records.filter((record) => record !== own)
  const beside = order.indexOf(currentRecordOf(to.target))
  order.splice(to.side === 'under' ? order.length : beside + Number(to.side === 'after'), 0, own)
  const had = records.map((record) => store.get(record))
  const isSound = had.every(
    (value, i) => value !== null && (i === 0 || column.compareValues(had[i - 1], value) < 0),
  )
  const next = (): number =>
    column.unique ? nextNumber(source, column) : Math.floor(Number(had.at(-1) ?? 0)) + 1
  const first = isSound || !column.unique ? 1 : next()
  return order.flatMap((record, i): [DataRow, unknown][] => {
    const value = column.convert(isSound ? (had[i] ?? next()) : first + i)
    return column.compareValues(value, store.get(record)) === 0
      ? []
      : [[core.objects.rowAt(core.rows.owner[record]!), value]]
  })
}

/** Gives a committed row its new parent and its new number, as one change. */
export function placeRow(
  source: BindingSource,
  row: DataRow,
  to: Destination,
  relation: DataRelation | undefined,
  column: DataColumn | undefined,
): void {
  const { core } = source.table
  const target = currentRecordOf(to.target)
  const key = relation?.[to.side === 'under' ? 'parentKey' : 'childKey']
  const link = key?.of(target)
  const siblings = relation && new RecordFilter((record) => relation.childKey.of(record) === link, 'true')
  const isMoving = siblings && !siblings.test(currentRecordOf(row))
  const parentValues = key?.values(target)
  const numbers = column
    ? renumber(source, column, recordsInOrder(source, column, siblings), currentRecordOf(row), to)
    : []
  const write = (): DataRow[] => {
    if (isMoving) {
      row.beginEdit()
      relation.childColumns.forEach((each, i) => row.set(each, parentValues![i]))
      row.endEdit()
    }
    const writeNumbers = (): void => numbers.forEach(([each, value]) => each.set(column!, value))
    if (numbers.length < MANY_ROWS) writeNumbers()
    else core.bulk(writeNumbers)
    return [row, ...numbers.map(([each]) => each)]
  }
  source.act(() => {
    try {
      core.log.operation(write)
    } catch (error) {
      if (!(error instanceof RowbindError && error.code === 'Constraint')) throw error
      // Unique numbers clash on the way.
      core.log.operation(() => {
        const fault = judgeTogether(source.table, write)
        if (fault) throw fault
      })
    }
  })
}
