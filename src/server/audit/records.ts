import { valueFromJson } from '../../values/contract.js'
import { type Entry, pick } from '../live/entry.js'
import { looksSame, type WrittenRow } from '../save/step.js'
import type { Catalog } from '../sql/catalog.js'
import { type Executor, givenTuples, run } from '../sql/statement.js'
import {
  type Cells,
  cellsOf,
  equalsGiven,
  selectList,
  type StoredColumn,
  storedColumns,
  type StoredTable,
} from '../sql/stored-table.js'
import { encode } from '../sql/values.js'
import { type AuditRecord, markOf } from './audit-log.js'

export function keptColumns({ columns, key }: StoredTable): StoredColumn[] {
  return columns.filter((column) => !column.declared.lazy || key.includes(column))
}

function marksOf(table: StoredTable, cells: Cells): string[] {
  const parents = table.core.parentRelations.flatMap(({ name, childColumns }) => {
    const columns = storedColumns(table, childColumns)
    const isLinked = columns.every((column) => column && (cells.get(column) ?? null) !== null)
    return isLinked ? markOf(['relation', name], columns, cells) : []
  })
  return table.key.length > 0 ? [markOf(['table', table.name], table.key, cells), ...parents] : parents
}

function recordOf(
  table: StoredTable,
  before: Cells | undefined,
  after: Cells | undefined,
): Omit<AuditRecord, 'op' | 'columns'> {
  const [was, is] = [before, after].map((cells) => cells && pick(cells, keptColumns(table)))
  const marks = new Set([before, after].flatMap((cells) => (cells ? marksOf(table, cells) : [])))
  return { table: table.name, before: was, after: is, marks: [...marks] }
}

/** What a save has done to each row, those that its cascades reached included. */
export function recordsOfSave(written: readonly WrittenRow[]): AuditRecord[] {
  return written.flatMap(({ table, before, after: readback, cause, place }): AuditRecord | [] => {
    // A row with no key cannot be read back.
    const after = readback?.cells ?? (cause && table.key.length === 0 ? place : undefined)
    const columns = table.columns
      .filter((column) => !looksSame(column, before?.get(column) ?? null, after?.get(column) ?? null))
      .map(({ name }) => name)
    if (columns.length === 0) return []
    return {
      ...recordOf(table, before, after),
      op: !before ? 'insert' : after ? 'update' : 'delete',
      columns,
    }
  })
}

/** The rows that a command says it has changed. What they were before is not known. */
export async function recordsOfCommand(
  db: Executor,
  catalog: Catalog,
  command: string,
  entry: Entry | undefined,
): Promise<AuditRecord[]> {
  const records: AuditRecord[] = []
  for (const { table: name, rows } of entry?.tables ?? []) {
    if (!rows?.length) continue
    const table = catalog.table(name)
    const columns = keptColumns(table)
    const keys = rows.map(({ after }) =>
      table.key.map(({ name, type }) => encode(type, valueFromJson(type, after![name]))),
    )
    const found = await run(
      db,
      `select ${selectList('t', columns).join(', ')} from ${table.sql} t
       where exists (select from ${givenTuples(keys)} where ${equalsGiven('t', table.key)})`,
    )
    for (const row of found)
      records.push({
        ...recordOf(table, undefined, cellsOf(row, columns)),
        op: 'command',
        command,
        columns: [],
      })
  }
  return records
}
