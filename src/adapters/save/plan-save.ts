import {
  type DataColumn,
  type DataRow,
  explainWithGrounds,
  judgeRow,
  linksToParents,
} from '../../data/contract.js'
import type { Connection } from '../connection.js'
import { originalCells } from '../merge/loaded-columns.js'
import { type Cells, cellsOf, rowFrom, sameCell, storedColumns } from '../merge/records.js'
import { orderChanges, type Step } from './order-changes.js'
import type { SaveIssue } from './save-error.js'
import type { SentRow } from './sent-save.js'

/** The changed rows in order, without those that are `held` or that wait for one which is. */
export function stepsToSave(connection: Connection, held: ReadonlySet<DataRow>): Step[] {
  const steps = orderChanges(connection.set)
  const waiting = new Set(steps.filter(({ table, slot }) => held.has(table.objects.existing(slot)!)))
  for (let size = 0; size < waiting.size;) {
    size = waiting.size
    for (const step of steps) if ([...step.needs].some((need) => waiting.has(need))) waiting.add(step)
  }
  return steps.filter((step) => !waiting.has(step))
}

/** Rows can be changed with constraints off, or merged in unchecked, so each is checked before it is sent. */
export function validate({ table, slot, op }: Step): SaveIssue[] {
  const row = table.objects.rowAt(slot)
  if (op !== 'insert' && !table.primaryKey) {
    const message = `${table.name} has no primary key, so the server cannot tell which row to ${op}.`
    return [{ row, code: 'MissingPrimaryKey', message }]
  }
  return judgeRow(row).map((refusal) => ({ row, ...explainWithGrounds(refusal) }))
}

/** Takes down each row as it is now. */
export function describeSteps(connection: Connection, steps: readonly Step[]): SentRow[] {
  const indexes = new Map(steps.map((step, index) => [step, index]))
  return steps.map((step) => {
    const { table, slot, op } = step
    const record = table.rows.current[slot]!
    const original = op === 'insert' ? [] : originalCells(table, slot)
    const current = op === 'delete' ? [] : cellsOf(table, record)
    const columns = storedColumns(table)
    if (op !== 'delete')
      for (const column of columns) if (table.isUnloaded(record, column)) current[column.ordinal] = undefined
    const version = connection.versionColumnOf(table)
    const compared = version ? [version] : connection.concurrencyOf(table) === 'lastWriterWins' ? [] : columns
    const check = compared.filter(
      (column) => original[column.ordinal] !== undefined && !table.primaryKey?.columns.includes(column),
    )
    const write = columns.filter((column) => column !== version && isWritten(step, column, original, current))
    const change = {
      op,
      table: table.name,
      original: rowFrom(table, original),
      current: rowFrom(table, current),
      write: write.map(({ name }) => name),
      check: check.map(({ name }) => name),
      versionColumn: version?.name,
      needs: [...step.needs].map((need) => indexes.get(need)!),
    }
    return { table, row: table.objects.rowAt(slot), original, current, change }
  })
}

function isWritten(step: Step, column: DataColumn, original: Cells, current: Cells): boolean {
  const value = current[column.ordinal]
  if (value === undefined) return false
  // A null that nobody chose leaves room for the database's default.
  if (step.op === 'insert') return !column.counter && (value !== null || column.defaultValue !== null)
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
