import type { Rule, SetCore, TableCore } from '../../data/contract.js'
import { type Executor, identifier, parameter, run } from './statement.js'
import type { ColumnFacts, StoredColumn, StoredTable } from './stored-table.js'
import { loadTextRules, type TextRules } from './text.js'

/** How one table is kept. */
export interface TableOptions {
  /** The PostgreSQL schema that holds it, where that differs from the other tables'. */
  readonly databaseSchema?: string
  /** A column that changes with every update. The server counts an integer up; a trigger must keep any other. */
  readonly versionColumn?: string
}

export interface Placement {
  readonly databaseSchema: string | undefined
  readonly tables: ReadonlyMap<string, TableOptions | undefined>
}

/** The schema's tables as the database really has them. */
export interface Catalog {
  readonly set: SetCore
  readonly text: TextRules
  /** Throws a plain error, which is the server's own fault, if the database lacks the table or a column of it. */
  table(name: string): StoredTable
}

interface TableFacts {
  id: string | null
  columns: (ColumnFacts & { name: string })[] | null
  constraints: { name: string; columns: string[] | null }[] | null
  references:
    | {
        name: string
        childId: string
        childTable: string
        childColumns: string[]
        parentColumns: string[]
        onDelete: string
        onUpdate: string
      }[]
    | null
}

const RULES: Readonly<Record<string, Rule>> = { c: 'cascade', n: 'setNull', d: 'setDefault' }

const namesOf = (table: string, numbers: string): string => `(
  select json_agg(attname order by place) from unnest(${numbers}) with ordinality as listed(number, place)
  join pg_attribute on attrelid = ${table} and attnum = number)`

const COLUMNS = `
  select json_agg(json_build_object(
    'name', a.attname, 'typeName', base.typname, 'cast', format_type(base.oid, -1), 'notNull', a.attnotnull,
    'fullType', format_type(a.atttypid, a.atttypmod),
    'hasDefault', a.atthasdef or a.attidentity <> '' or own.typdefault is not null,
    'generated', a.attgenerated <> '' or a.attidentity = 'a',
    'looselyCollated', exists (select from pg_collation where oid = a.attcollation and not collisdeterministic),
    'sequence', (select name from pg_get_serial_sequence(t.id::text, a.attname) name
                 where has_sequence_privilege(name, 'usage'))))
  from pg_attribute a
  join pg_type own on own.oid = a.atttypid
  cross join lateral (
    with recursive chain as (
      select own.oid, own.typname, own.typbasetype
      union all select y.oid, y.typname, y.typbasetype from pg_type y join chain on y.oid = chain.typbasetype)
    select * from chain where typbasetype = 0) base
  where a.attrelid = t.id and a.attnum > 0 and not a.attisdropped`

/** An index on expressions names its columns only through its dependencies. */
const CONSTRAINTS = `
  select json_agg(json_build_object('name', name, 'columns', ${namesOf('t.id', 'numbers')})) from (
    select conname as name, conkey as numbers from pg_constraint where conrelid = t.id
    union all
    select relname, array(select refobjsubid::int2 from pg_depend
                          where classid = 'pg_class'::regclass and objid = indexrelid and refobjid = t.id order by 1)
    from pg_index join pg_class on pg_class.oid = indexrelid
    where indrelid = t.id and indisunique and not exists (
      select from pg_constraint where conindid = indexrelid and contype <> 'f')) named`

const REFERENCES = `
  select json_agg(json_build_object(
    'name', conname, 'childId', conrelid::text, 'childTable', relname, 'onDelete', confdeltype, 'onUpdate', confupdtype,
    'childColumns', ${namesOf('conrelid', 'conkey')}, 'parentColumns', ${namesOf('confrelid', 'confkey')}))
  from pg_constraint join pg_class on pg_class.oid = conrelid where confrelid = t.id and contype = 'f'`

export function tableSql(name: string, placement: Placement): string {
  return identifier(placement.tables.get(name)?.databaseSchema ?? placement.databaseSchema, name)
}

function describeTable(
  core: TableCore,
  facts: TableFacts,
  declaredIds: ReadonlySet<string | null>,
  placement: Placement,
): StoredTable | string {
  const { name } = core
  const sql = tableSql(name, placement)
  if (facts.id === null)
    return `The database has no table ${sql}. Make it with createTables, or set databaseSchema.`
  const columns: StoredColumn[] = []
  for (const declared of core.columns.items.filter((column) => !column.isComputed)) {
    const found = facts.columns?.find((column) => column.name === declared.name)
    if (!found)
      return `The table ${sql} has no column ${identifier(declared.name)}, which the schema declares.`
    columns.push({ ...found, type: declared.type, declared })
  }
  const byName = new Map(columns.map((column) => [column.name, column]))
  return {
    name,
    sql,
    core,
    columns,
    byName,
    key: (core.primaryKey?.columns ?? []).map((column) => byName.get(column.name)!),
    version: byName.get(placement.tables.get(name)?.versionColumn ?? ''),
    constraints: new Map((facts.constraints ?? []).map((found) => [found.name, found.columns ?? []])),
    referencedBy: (facts.references ?? []).map((found) => ({
      ...found,
      childIsDeclared: declaredIds.has(found.childId),
      onDelete: RULES[found.onDelete] ?? 'none',
      onUpdate: RULES[found.onUpdate] ?? 'none',
    })),
  }
}

export async function loadCatalog(db: Executor, set: SetCore, placement: Placement): Promise<Catalog> {
  const cores = set.tables.items
  const names = JSON.stringify(cores.map(({ name }) => tableSql(name, placement)))
  const rows = await run(
    db,
    `select json_build_object('id', t.id::oid::text, 'columns', (${COLUMNS}), 'constraints', (${CONSTRAINTS}),
       'references', (${REFERENCES}))::text as facts
     from (select to_regclass(name) as id, place
           from json_array_elements_text(${parameter(names)}::json) with ordinality as wanted(name, place)) t
     order by t.place`,
  )
  const facts = rows.map((row) => JSON.parse(row.facts!) as TableFacts)
  const ids = new Set(facts.map(({ id }) => id))
  const tables = new Map(cores.map((core, i) => [core.name, describeTable(core, facts[i]!, ids, placement)]))
  return {
    set,
    text: await loadTextRules(db, set.locale),
    table(name) {
      const table = tables.get(name)!
      if (typeof table === 'string') throw new Error(table)
      return table
    },
  }
}
