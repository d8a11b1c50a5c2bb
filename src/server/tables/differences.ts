import type { Kysely } from 'kysely'
import { type DataColumn, DataSet, type Schema, type TableCore } from '../../data/contract.js'
import { factsOf, ruleOf } from '../sql/catalog.js'
import { placementOf, type PlacementOptions, tableSql } from '../sql/placement.js'
import type { TableFacts } from '../sql/table-facts.js'
import { columnDifferences } from './column-differences.js'

/** One way in which a database is not what a schema says. */
export interface SchemaDifference {
  /** An `error` makes a fill or a save fail, or leaves a rule unenforced. A `warning` is something that the schema leaves out. */
  readonly severity: 'error' | 'warning'
  /** What differs. */
  readonly kind:
    'table' | 'column' | 'type' | 'null' | 'default' | 'choices' | 'primaryKey' | 'unique' | 'foreignKey'
  /** The table's name in the schema. */
  readonly table: string
  /** The column's name, if it is about one. */
  readonly column?: string
  /** A sentence that says what each side has. */
  readonly message: string
}

type Finding = Omit<SchemaDifference, 'table'>
type AllFacts = ReadonlyMap<string, TableFacts | undefined>

const namesOf = (columns: readonly DataColumn[]): string[] => columns.map(({ name }) => name)
const sameSet = (a: readonly string[], b: readonly string[]): boolean =>
  a.every((name) => b.includes(name)) && b.every((name) => a.includes(name))

/** Only these have constraints. */
const isTable = ({ kind }: TableFacts): boolean => kind === 'r' || kind === 'p'

function* columnsOf(table: TableCore, facts: TableFacts): Generator<Finding> {
  for (const column of table.columns.items.filter(({ isComputed }) => !isComputed)) {
    const { name } = column
    const found = facts.columns?.find((other) => other.name === name)
    if (!found) {
      yield {
        severity: 'error',
        kind: 'column',
        column: name,
        message: `The database has no column ${table.name}.${name}.`,
      }
      continue
    }
    for (const [kind, how] of columnDifferences(column, found, facts))
      yield { severity: 'error', kind, column: name, message: `${table.name}.${name} ${how}.` }
  }
  for (const { name, refusesNull, hasDefault } of facts.columns ?? []) {
    if (table.columns.exactly(name)) continue
    const blocks = isTable(facts) && refusesNull && !hasDefault && !facts.hasInsertTrigger
    yield {
      severity: blocks ? 'error' : 'warning',
      kind: 'column',
      column: name,
      message: `The schema has no column ${table.name}.${name}${blocks ? ', and no row can be added without it' : ''}.`,
    }
  }
}

function* keysOf(table: TableCore, facts: TableFacts): Generator<Finding> {
  const stored = (facts.indexes ?? [])
    .filter(({ isUnique, isPlain }) => isUnique && isPlain)
    .map(({ columns }) => columns!)
  for (const { columns, isPrimaryKey } of table.uniques) {
    const names = namesOf(columns)
    // An index on an expression of the same columns, such as `lower(email)`, is at least as strict.
    const candidates = (facts.indexes ?? []).filter(({ isUnique, isPartial }) => isUnique && !isPartial)
    const isKept = candidates.some(({ name, columns, isPlain }) =>
      (isPlain ? columns : facts.constraints?.find((other) => other.name === name)?.columns)?.every((each) =>
        names.includes(each),
      ),
    )
    if (isKept) continue
    yield {
      severity: 'error',
      kind: isPrimaryKey ? 'primaryKey' : 'unique',
      message: `The database does not keep (${names.join(', ')}) unique in ${table.name}.`,
    }
  }
  for (const names of stored) {
    if (table.uniques.some(({ columns }) => sameSet(namesOf(columns), names))) continue
    if (!names.every((name) => table.columns.exactly(name))) continue
    yield {
      severity: 'warning',
      kind: 'unique',
      message: `The schema does not keep (${names.join(', ')}) unique in ${table.name}.`,
    }
  }
}

function* foreignKeysOf(table: TableCore, facts: TableFacts, all: AllFacts): Generator<Finding> {
  const stored = (facts.foreignKeys ?? []).filter(({ childIds }) => childIds[0] === facts.id)
  const pairs = (child: readonly string[], parent: readonly string[]): string[] =>
    child.map((name, i) => JSON.stringify([name, parent[i]]))
  const matched = new Set<unknown>()
  for (const link of [...table.foreignKeys, ...table.parentRelations]) {
    const parent = all.get(link.parentTable.name)
    const [childNames, parentNames] = [namesOf(link.childColumns), namesOf(link.parentColumns)]
    const found = stored.filter(
      (key) =>
        key.parentId === parent?.id &&
        sameSet(pairs(key.childColumns, key.parentColumns), pairs(childNames, parentNames)),
    )
    found.forEach((key) => matched.add(key))
    if (!('onDelete' in link) || !parent || !isTable(parent)) continue
    const label = `foreign key from ${table.name} (${childNames.join(', ')}) to ${link.parentTable.name}`
    if (found.length === 0)
      yield { severity: 'error', kind: 'foreignKey', message: `The database has no ${label}.` }
    for (const rule of found.length > 0 ? (['onDelete', 'onUpdate'] as const) : []) {
      if (found.some((key) => ruleOf(key[rule]) === link[rule])) continue
      const message = `The ${label} has ${rule} ${link[rule]} in the schema, and ${ruleOf(found[0]![rule])} in the database.`
      yield { severity: 'error', kind: 'foreignKey', message }
    }
  }
  for (const key of stored) {
    const parent = [...all].find(([, other]) => other?.id === key.parentId)
    if (!parent || matched.has(key)) continue
    const message = `The schema has no relation from ${table.name} (${key.childColumns.join(', ')}) to ${parent[0]}.`
    yield { severity: 'warning', kind: 'foreignKey', message }
  }
}

/** How a table that the database has differs from the schema's. */
export function differencesOf(table: TableCore, all: AllFacts): SchemaDifference[] {
  const facts = all.get(table.name)!
  const rules = isTable(facts) ? [...keysOf(table, facts), ...foreignKeysOf(table, facts, all)] : []
  return [...columnsOf(table, facts), ...rules].map((finding) => ({ ...finding, table: table.name }))
}

/** Compares a schema with a database, and lists each difference. It writes nothing. */
export async function checkDatabase<Tables>(
  db: Kysely<Tables>,
  schema: Schema,
  options: PlacementOptions = {},
): Promise<SchemaDifference[]> {
  return compare(db as Kysely<unknown>, new DataSet(schema), options)
}

export async function compare(
  db: Kysely<unknown>,
  { core: set }: DataSet,
  options: PlacementOptions,
): Promise<SchemaDifference[]> {
  const placement = placementOf(db, set, options)
  const all = await db
    .withoutPlugins()
    .transaction()
    .setAccessMode('read only')
    .execute((transaction) => factsOf(transaction, set, placement))
  return set.tables.items.flatMap((table): SchemaDifference[] => {
    if (all.get(table.name)) return differencesOf(table, all)
    const message = `The database has no table ${tableSql(table.name, placement)}.`
    return [{ severity: 'error', kind: 'table', table: table.name, message }]
  })
}
