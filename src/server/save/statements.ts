import { INTEGER_RANGES, isIntegerType } from '../../values/contract.js'
import {
  givenText,
  givenTuples,
  identifier,
  MAX_PARAMETERS,
  parameter,
  run,
  runCounting,
} from '../sql/statement.js'
import {
  type Cells,
  cellsOf,
  equalsGiven,
  selectList,
  type StoredColumn,
  type StoredTable,
  toStored,
  tupleOf,
  valueOf,
} from '../sql/stored-table.js'
import { asText, decode, encode } from '../sql/values.js'
import { readbackList, readbackOf } from './fetch-rows.js'
import type { SaveScope, Write } from './step.js'
import { witness } from './witness.js'

const MAX_INSERTED_ROWS = 2_000
const MAX_OTHER_ROWS = 10_000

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
    if (column.namesParent && column.declared.defaultValue === null) return 'null'
    if (column.hasDefault && !column.namesParent) return 'default'
    value = column.declared.defaultValue ?? (isCounted(table, column) ? 1 : null)
    if (value === null) return 'default'
  }
  return value === null ? 'null' : toStored(parameter(encode(column.type, value)!), column)
}

/** Takes back the statement that `Writer.attempt` is running. */
const undo = ({ db }: SaveScope): Promise<unknown> => run(db, 'rollback to savepoint rowbind_batch')

function insertion(writes: readonly Write[], alias: string): string {
  const { table } = writes[0]!.step
  const cells = writes.map(({ values }) =>
    table.columns.map((column) => insertedValue(table, column, values)),
  )
  // A column that no row gives is not named, so that it needs no privilege.
  const named = table.columns.map((_, i) => i).filter((i) => cells.some((row) => row[i] !== 'default'))
  if (named.length === 0) named.push(0)
  return `insert into ${table.sql} as ${alias} (${named.map((i) => identifier(table.columns[i]!.name)).join(', ')})
    overriding system value values ${cells.map((row) => `(${named.map((i) => row[i]).join(', ')})`).join(', ')}`
}

/** Works out a column's default ahead, for each of the writes that leave it out. */
async function drawDefaults(
  { db }: SaveScope,
  writes: readonly Write[],
  column: StoredColumn,
): Promise<void> {
  const lacking = writes.filter(({ values }) => !values.has(column))
  if (lacking.length === 0) return
  const { name, type, defaultSql, sequence, cast } = column
  const source = defaultSql ?? (sequence && `nextval(${sequence}::regclass)`)
  if (!source)
    throw new Error(
      `A trigger or a rule takes the inserts of ${writes[0]!.step.table.sql}, so a new row's ${name} cannot be learnt.`,
    )
  const rows = await run(
    db,
    `select ${asText(type, valueOf('drawn', column))} as value
     from (select (${source})::${cast} as ${identifier(name)} from generate_series(1, ${lacking.length})) drawn`,
  )
  lacking.forEach(({ values }, i) => values.set(column, decode(type, rows[i]!.value)))
}

/** Gives the rows' places, with any column that other rows may refer to. */
export async function insertRows(scope: SaveScope, writes: readonly Write[]): Promise<Cells[]> {
  const { table } = writes[0]!.step
  const whole = readbackList(scope, table, ['insert'])
  const { alias } = whole
  if (table.key.length === 0) {
    // A row with no key cannot be found again.
    const rows = await run(scope.db, `${insertion(writes, alias)} returning ${whole.list}`)
    if (rows.length < writes.length)
      throw new Error(
        `A trigger skips or redirects inserts into ${table.sql}, which has no key to find them by.`,
      )
    return writes.map(({ step }, i) => (step.after = readbackOf(rows[i]!, step)).cells)
  }
  const returned = table.columns.filter(
    (column) => table.key.includes(column) || writes.some(({ step }) => step.temporary.has(column)),
  )
  if (!table.facts.hasRules) {
    const rows = await run(
      scope.db,
      `${insertion(writes, alias)} returning ${selectList(alias, returned).join(', ')}`,
    )
    if (rows.length === writes.length) return rows.map((row) => cellsOf(row, returned))
    await undo(scope)
  }
  // A row that is sent on to another table is not returned, so its key must be known beforehand.
  const keyed = writes.map((write) => ({ ...write, values: new Map(write.values) }))
  for (const column of returned) await drawDefaults(scope, keyed, column)
  const places = keyed.map(({ values }) => values)
  await witness(scope, writes, places, () => run(scope.db, insertion(keyed, alias)))
  return places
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
  const update = `update ${table.sql} t set ${assignments.join(', ')}
    from ${givenTuples(tuples)} where ${equalsGiven('t', table.key)}`
  if (!table.facts.hasRules) {
    const key = selectList('t', table.key).join(', ')
    const rows = await run(scope.db, `${update} returning given.place::text as place, ${key}`)
    if (rows.length === writes.length)
      return rows.sort((a, b) => Number(a.place) - Number(b.place)).map((row) => cellsOf(row, table.key))
    await undo(scope)
  }
  await witness(
    scope,
    writes,
    writes.map(({ step }) => step.place!),
    () => run(scope.db, update),
  )
  return writes.map(({ step, values }) => new Map([...step.place!, ...values]))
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

export async function deleteRows(scope: SaveScope, writes: readonly Write[]): Promise<void> {
  const { table } = writes[0]!.step
  const places = writes.map(({ step }) => step.place!)
  const tuples = places.map((place) => tupleOf(place, table.key))
  const deletion = `delete from ${table.sql} t using ${givenTuples(tuples)} where ${equalsGiven('t', table.key)}`
  // What a view's trigger or a rule counts need not be what it did.
  if (table.facts.kind !== 'v' && !table.facts.hasRules) {
    if ((await runCounting(scope.db, deletion)) === writes.length) return
    await undo(scope)
  }
  await witness(scope, writes, places, () => run(scope.db, deletion))
}

/** Finds a column that the role may not write, though it may write others. */
export async function findDeniedColumn(
  { db }: SaveScope,
  { step, values }: Write,
): Promise<string | undefined> {
  if (step.op === 'delete') return undefined
  const [table, names] = [`${step.table.facts.id}::oid`, [...values.keys()].map(({ name }) => [name])]
  const [found] = await run(
    db,
    `select ${givenText(0)} as name from ${givenTuples(names)}
     where has_any_column_privilege(${table}, '${step.op}') and not has_column_privilege(${table}, ${givenText(0)}, '${step.op}')`,
  )
  return found?.name ?? undefined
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
