import { INTEGER_RANGES, isIntegerType } from '../../values/contract.js'
import { givenTuples, identifier, MAX_PARAMETERS, parameter, run, type TextRow } from '../sql/statement.js'
import {
  type Cells,
  cellsOf,
  equalsGiven,
  selectList,
  type StoredColumn,
  type StoredTable,
  toStored,
  tupleOf,
} from '../sql/stored-table.js'
import { encode } from '../sql/values.js'
import { readbackList, readbackOf } from './fetch-rows.js'
import type { SaveScope, Step } from './step.js'

const MAX_INSERTED_ROWS = 2_000
const MAX_OTHER_ROWS = 10_000

/** A step with the values that one statement writes for it, which have real keys in them. */
export interface Write {
  readonly step: Step
  readonly values: Cells
  /** Marks an extra write of a row: one that sets it aside for a swap, or fills in a reference to a later row. */
  readonly isPatch?: boolean
}

/** How many writes of one kind share a statement. */
export function batchSize({ step, isPatch }: Write): number {
  if (step.op !== 'insert' || isPatch) return MAX_OTHER_ROWS
  return Math.min(
    MAX_INSERTED_ROWS,
    Math.floor((MAX_PARAMETERS * 0.75) / Math.max(1, step.table.columns.length)),
  )
}

const isCounted = (table: StoredTable, column: StoredColumn): boolean =>
  column === table.version && isIntegerType(column.type) && !column.generated

function insertedValue(table: StoredTable, column: StoredColumn, values: Cells): string {
  let value = values.get(column)
  if (value === undefined) {
    if (column.hasDefault) return 'default'
    value = column.declared.defaultValue ?? (isCounted(table, column) ? 1 : null)
    if (value === null) return 'default'
  }
  return value === null ? 'null' : toStored(parameter(encode(column.type, value)!), column)
}

/** A trigger or a row security policy that skips a row without a word would lose an edit. */
function checkCount(rows: readonly TextRow[], writes: readonly Write[]): void {
  if (rows.length === writes.length) return
  throw new Error(
    `The database wrote ${rows.length} rows of ${writes[0]!.step.table.sql} for ${writes.length} changes. Does a trigger or a policy skip rows?`,
  )
}

/** Gives the rows' places, with any column that other rows may refer to. */
export async function insertRows(scope: SaveScope, writes: readonly Write[]): Promise<Cells[]> {
  const { table } = writes[0]!.step
  const cells = writes.map(({ values }) =>
    table.columns.map((column) => insertedValue(table, column, values)),
  )
  // A column that no row gives is not named, so that it needs no privilege.
  const named = table.columns.map((_, i) => i).filter((i) => cells.some((row) => row[i] !== 'default'))
  if (named.length === 0) named.push(0)
  const returned = table.columns.filter(
    (column) => table.key.includes(column) || column.declared.autoIncrement,
  )
  const whole = readbackList(scope, table, ['insert'])
  const rows = await run(
    scope.db,
    `insert into ${table.sql} as ${whole.alias} (${named.map((i) => identifier(table.columns[i]!.name)).join(', ')})
     overriding system value values ${cells.map((row) => `(${named.map((i) => row[i]).join(', ')})`).join(', ')}
     returning ${table.key.length === 0 ? whole.list : selectList(whole.alias, returned).join(', ')}`,
  )
  checkCount(rows, writes)
  if (table.key.length > 0) return rows.map((row) => cellsOf(row, returned))
  // A row with no key cannot be found again.
  return writes.map(({ step }, i) => (step.after = readbackOf(rows[i]!, step)).cells)
}

/** Each row writes only its own columns: the last item of its tuple holds them by number. */
export async function updateRows(scope: SaveScope, writes: readonly Write[]): Promise<Cells[]> {
  const { table } = writes[0]!.step
  const columns = table.columns.filter((column) => writes.some(({ values }) => values.has(column)))
  const given = `(given.tuple->${table.key.length})`
  const assignments = columns.map((column, i) => {
    const name = identifier(column.name)
    const value = toStored(`(${given}->>'${i}')`, column)
    if (writes.every(({ values }) => values.has(column))) return `${name} = ${value}`
    return `${name} = case when ${given}->'${i}' is null then t.${name} else ${value} end`
  })
  const { version } = table
  if (version && isCounted(table, version) && !columns.includes(version) && !writes[0]!.isPatch) {
    const name = identifier(version.name)
    const greatest = INTEGER_RANGES[version.type as keyof typeof INTEGER_RANGES][1]
    assignments.push(`${name} = case when t.${name} < ${greatest} then t.${name} + 1 else 1 end`)
  }
  const tuples = writes.map(({ step, values }) => [
    ...tupleOf(step.place!, table.key),
    Object.fromEntries(
      columns.flatMap((column, i) =>
        values.has(column) ? [[i, encode(column.type, values.get(column))]] : [],
      ),
    ),
  ])
  const rows = await run(
    scope.db,
    `update ${table.sql} t set ${assignments.join(', ')} from ${givenTuples(tuples)} where ${equalsGiven('t', table.key)}
     returning given.place::text as place, ${selectList('t', table.key).join(', ')}`,
  )
  checkCount(rows, writes)
  return rows.sort((a, b) => Number(a.place) - Number(b.place)).map((row) => cellsOf(row, table.key))
}

/**
 * Leaves the planner only the join that takes the given rows one by one. Unique numbers that each move up by one
 * need that order. A failure ends in a rollback, which restores the settings too.
 */
export async function inGivenOrder<T>({ db }: SaveScope, write: () => Promise<T>): Promise<T> {
  const settings = ['enable_hashjoin', 'enable_mergejoin']
  for (const setting of settings) await run(db, `set local ${setting} to off`)
  const result = await write()
  for (const setting of settings) await run(db, `set local ${setting} to default`)
  return result
}

/** A row that a trigger keeps, as in a soft delete, is the application's own business. */
export async function deleteRows(scope: SaveScope, writes: readonly Write[]): Promise<void> {
  const { table } = writes[0]!.step
  const tuples = writes.map(({ step }) => tupleOf(step.place!, table.key))
  await run(
    scope.db,
    `delete from ${table.sql} t using ${givenTuples(tuples)} where ${equalsGiven('t', table.key)}`,
  )
}

/** Finds which value a column's own type refuses, since such an error names no column. */
export async function findUnfitColumn({ db }: SaveScope, { values }: Write): Promise<string | undefined> {
  for (const [column, value] of values) {
    if (value === null) continue
    const name = identifier(column.name)
    const record = `json_build_object(${parameter(column.name)}, ${toStored(parameter(encode(column.type, value)!), column)})`
    await run(db, 'savepoint rowbind_probe')
    const fits = await run(
      db,
      `select ${name} from json_to_record(${record}) as probe(${name} ${column.fullType})`,
    ).then(
      () => true,
      () => false,
    )
    await run(db, 'rollback to savepoint rowbind_probe')
    if (!fits) return column.name
  }
  return undefined
}
