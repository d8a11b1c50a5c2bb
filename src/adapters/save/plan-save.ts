import {
  type Cells,
  cellsOf,
  type DataColumn,
  type DataRow,
  explainWithGrounds,
  followedColumns,
  judgeRow,
  linksToParents,
  loadedRelationsOf,
  rowFrom,
  sameCell,
  type SentRow,
  storedColumns,
} from '../../data/contract.js'
import type { Connection } from '../connection.js'
import { orderChanges, type Step } from './order-changes.js'
import type { SaveIssue } from './save-error.js'

/** The changed rows in order, without those that are in doubt or that wait for one which is. */
export function stepsToSave({ set, journal }: Connection): Step[] {
  const steps = orderChanges(set)
  const waiting = new Set(steps.filter(({ row }) => journal.doubts.has(row)))
  for (let size = 0; size < waiting.size;) {
    size = waiting.size
    for (const step of steps) if ([...step.needs].some((need) => waiting.has(need))) waiting.add(step)
  }
  return steps.filter((step) => !waiting.has(step))
}

/** Rows can be changed with constraints off, or merged in unchecked, so each is checked before it is sent. */
export function validate({ table, row, op }: Step): SaveIssue[] {
  if (op !== 'insert' && !table.primaryKey) {
    const message = `${table.name} has no primary key, so the server cannot tell which row to ${op}.`
    return [{ row, code: 'MissingPrimaryKey', message }]
  }
  return judgeRow(row).map((refusal) => ({ row, ...explainWithGrounds(refusal) }))
}

/** Records each row's present values for sending. A delete that is `waived` takes whatever children the server has. */
export function describeSteps(
  connection: Connection,
  steps: readonly Step[],
  waived: WeakSet<DataRow>,
): SentRow[] {
  const indexes = new Map(steps.map((step, index) => [step, index]))
  return steps.map((step) => {
    const { table, row, op } = step
    const original = cellsOf(row, 'original') ?? []
    const current = cellsOf(row, 'current') ?? []
    const columns = storedColumns(table)
    const version = connection.versionColumnOf(table)
    const compared = version ? [version] : connection.concurrencyOf(table) === 'lastWriterWins' ? [] : columns
    const write = columns.filter((column) => column !== version && isWritten(step, column, original, current))
    // A lazy value is compared only when this save replaces it. Even a matching version column does not prove that it
    // is current, since refreshing a row does not bring it.
    const replaced = compared.length > 0 ? write.filter(({ lazy }) => lazy) : []
    // The user has not written what a cascade gave the row, so even as the last writer it must not undo someone's move.
    const followed = compared.length === 0 && op === 'update' ? followedColumns(row) : []
    const check = [...compared.filter(({ lazy }) => !lazy), ...replaced, ...followed].filter(
      (column) => original[column.ordinal] !== undefined && !table.primaryKey?.columns.includes(column),
    )
    const allChildren =
      op === 'delete' && compared.length > 0 && !waived.has(row) ? loadedRelationsOf(row) : []
    const temporary =
      op === 'insert'
        ? columns.filter((column) => column.generated && column.isTemporary(current[column.ordinal]))
        : []
    const change = {
      op,
      table: table.name,
      original: rowFrom(table, original),
      current: rowFrom(table, current),
      write: write.map(({ name }) => name),
      check: check.map(({ name }) => name),
      ...(temporary.length > 0 && { temporary: temporary.map(({ name }) => name) }),
      versionColumn: version?.name,
      ...(allChildren.length > 0 && { allChildren }),
      needs: [...step.needs].map((need) => indexes.get(need)!),
    }
    return { table, row, original, current, change }
  })
}

function isWritten(step: Step, column: DataColumn, original: Cells, current: Cells): boolean {
  const value = current[column.ordinal]
  if (value === undefined) return false
  // An insert leaves out a null that the user did not set, so that the database's default applies.
  if (step.op === 'insert')
    return (
      !column.isTemporary(value) &&
      (value !== null || column.defaultValue !== null || column.makeDefault !== undefined)
    )
  if (!sameCell(column, value, original[column.ordinal])) return true
  if (step.relinks.has(column) && !column.readOnly) return true
  // The same key may now mean a new parent, which has replaced one that is not loaded.
  return (
    !column.readOnly &&
    step.needs.size > 0 &&
    linksToParents(step.table).some(
      ({ parentKey, childKey }) =>
        childKey.columns.includes(column) &&
        [...step.needs].some(({ table, op }) => table === parentKey.table && op === 'insert'),
    )
  )
}
