import type { TransportResult, TransportRow } from '../../adapters/contract.js'
import {
  type DataColumn,
  type DataRow,
  type DataSet,
  type DataTable,
  sameCell,
  type TransportChange,
} from '../../data/contract.js'
import { rowReader } from './reply.js'

/** Whether a row's key may be temporary: its own number, or that of a new parent in the same save. */
export function mayGetNewKey(
  { op, needs, write }: TransportChange,
  { primaryKey, core }: DataTable,
): boolean {
  const isInherited = (column: DataColumn): boolean =>
    core.foreignKeys.some(({ childColumns }) => childColumns.includes(column))
  return primaryKey.some((column) =>
    column.autoIncrement
      ? op === 'insert'
      : needs.length > 0 && write.includes(column.name) && isInherited(column),
  )
}

const keyOf = ({ core }: DataTable, row: TransportRow): unknown =>
  core.primaryKey?.key.fromValues(core.primaryKey.columns.map(({ name }) => row[name] ?? null))

const agree = (table: DataTable, columns: readonly string[], a: TransportRow, b: TransportRow): boolean =>
  columns.every((name) => !Object.hasOwn(b, name) || sameCell(table.getColumn(name), a[name], b[name]))

/**
 * What a returned data set says of each change: the row's new values, or its errors. Beside errors, a row that comes
 * back as it was sent is `skipped`, since a service that checks before it saves has then saved nothing.
 */
export function resultsFrom(
  changes: readonly TransportChange[],
  ours: DataSet,
  theirs: DataSet,
): TransportResult[] {
  const results = new Map<TransportChange, TransportResult>()
  const { hasErrors } = theirs
  for (const name of new Set(changes.map(({ table }) => table))) {
    if (!theirs.hasTable(name)) continue
    const table = ours.getTable(name)
    const read = rowReader(table, theirs.getTable(name))
    const own = changes.filter((change) => change.table === name)
    for (const [change, row] of pairs(table, own, [...theirs.getTable(name).rows], read)) {
      const isAsSent =
        row.rowState !== 'unchanged' &&
        (change.op !== 'insert' || keyOf(table, read(row)) === keyOf(table, change.current))
      if (row.hasErrors) results.set(change, refusal(table, row))
      else
        results.set(
          change,
          hasErrors && isAsSent ? { status: 'skipped' } : { status: 'saved', row: read(row) },
        )
    }
    // An error that belongs to no row of ours must not pass for success.
    const refused = own.filter((change) => results.get(change)?.status === 'refused').length
    if (theirs.getTable(name).getErrors().length <= refused) continue
    for (const change of own) if (!results.has(change)) results.set(change, { status: 'unknown' })
  }
  return changes.map((change) => results.get(change) ?? { status: 'saved' })
}

/** Rows pair by place when the service returns what it was sent, whose keys may be new, and otherwise by key. */
function pairs(
  table: DataTable,
  changes: TransportChange[],
  rows: DataRow[],
  read: (row: DataRow) => TransportRow,
): [TransportChange, DataRow][] {
  return [true, false].flatMap((deleted) => {
    const sent = changes.filter(({ op }) => (op === 'delete') === deleted)
    const returned = rows.filter(({ rowState }) => (rowState === 'deleted') === deleted)
    const keys = sent.map((change) => keyOf(table, deleted ? change.original : change.current))
    const mayChange = (change: TransportChange): boolean => mayGetNewKey(change, table)
    const inPlace =
      sent.length === returned.length &&
      sent.every((change, i) => mayChange(change) || keys[i] === keyOf(table, read(returned[i]!)))
    const byKey = new Map(
      inPlace || table.primaryKey.length === 0 ? [] : returned.map((row) => [keyOf(table, read(row)), row]),
    )
    return sent.flatMap((change, i): [TransportChange, DataRow][] => {
      const row = inPlace ? returned[i] : byKey.get(keys[i])
      // A temporary key that is found again is the same row only if the service refused it.
      return row && (inPlace || row.hasErrors || !mayChange(change)) ? [[change, row]] : []
    })
  })
}

function refusal(table: DataTable, row: DataRow): TransportResult {
  const errors = row.table.columns.flatMap(({ name }) => {
    const message = row.getColumnError(name)
    return message ? [{ code: 'Data' as const, message, column: table.core.columns.find(name)?.name }] : []
  })
  return {
    status: 'refused',
    errors: row.rowError ? [{ code: 'Data', message: row.rowError }, ...errors] : errors,
  }
}

/** What became of a change, judged by the row that the service has now. Undefined when it is as it was. */
export function resultByLooking(
  change: TransportChange,
  table: DataTable,
  theirs: TransportRow | null,
): TransportResult | undefined {
  const { op, original, current, write, check } = change
  if (!theirs) return op === 'insert' ? undefined : { status: 'conflict', theirs }
  if (op !== 'delete' && agree(table, write, current, theirs)) return { status: 'saved', row: theirs }
  return op === 'insert' || agree(table, check, original, theirs) ? undefined : { status: 'conflict', theirs }
}
