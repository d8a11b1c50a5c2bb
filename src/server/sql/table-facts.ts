import { type Executor, parameter, run } from './statement.js'
import type { ColumnFacts } from './stored-table.js'

/** Where a table is. Without a schema, the search path decides. */
export interface Address {
  readonly schema: string | undefined
  readonly name: string
}

export interface ForeignKeyFacts {
  readonly id: string
  /** The key of a partitioned table of which this one is a partition's copy, or `0`. */
  readonly copyOf: string
  readonly name: string
  /** The table that has the key, and then those that it is a partition or an heir of. */
  readonly childIds: readonly string[]
  readonly childName: string
  readonly childColumns: readonly string[]
  readonly parentId: string
  readonly parentColumns: readonly string[]
  readonly onDelete: string
  readonly onUpdate: string
}

export interface IndexFacts {
  readonly name: string
  /** Without the expressions that it may have. */
  readonly columns: readonly string[] | null
  readonly isUnique: boolean
  readonly isPartial: boolean
  /** Whether it covers every row, and is on columns alone. */
  readonly isPlain: boolean
}

/** What PostgreSQL's catalogue says of one table or view. */
export interface TableFacts {
  readonly id: string
  /** `r` for an ordinary table and `v` for a view, among others. */
  readonly kind: string
  readonly hasRules: boolean
  readonly hasPolicies: boolean
  /** Whether a trigger of the application's may fill in a new row. */
  readonly hasInsertTrigger: boolean
  /** Whether its triggers tell live updates what is written to it. */
  readonly isAnnounced: boolean
  readonly columns: readonly (ColumnFacts & { readonly name: string })[] | null
  readonly constraints: readonly { name: string; columns: string[] | null }[] | null
  readonly indexes: readonly IndexFacts[] | null
  /** The foreign keys from and to it or any of its partitions. */
  readonly foreignKeys: readonly ForeignKeyFacts[] | null
  readonly references: readonly ForeignKeyFacts[] | null
}

export const ANNOUNCING_TRIGGER = 'rowbind_announce'

/** The names of some columns of a table, given their numbers, as JSON. */
export const columnNames = (table: string, numbers: string): string => `(
  select json_agg(attname order by place) from unnest(${numbers}) with ordinality as listed(number, place)
  join pg_attribute on attrelid = ${table} and attnum = number)`

/** A query for a table and those above it, nearest first, or below it. Its one column is `member`. */
export function family(table: string, direction: 'up' | 'down'): string {
  const [near, far] = direction === 'up' ? ['inhrelid', 'inhparent'] : ['inhparent', 'inhrelid']
  return `with recursive line(member) as (
    select ${table} union select ${far} from pg_inherits join line on ${near} = member) select member from line`
}

/** The FROM and WHERE of a table's BEFORE INSERT row triggers, but for the server's own. */
export const insertTriggers = (table: string): string =>
  `from pg_trigger where tgrelid = ${table} and tgtype & 7 = 7 and tgenabled <> 'D' and not starts_with(tgname, 'rowbind_')`

/** The type under a domain. A plain join would read all of pg_type for each column, and that has two rows for each table. */
export const BASE_TYPE =
  'lateral (select * from pg_type where oid = chain.typbasetype and chain.typbasetype <> 0 offset 0)'

const COLUMNS = `
  select json_agg(json_build_object(
    'name', a.attname, 'typeName', base.typname, 'cast', format_type(base.oid, -1),
    'notNull', a.attnotnull, 'refusesNull', a.attnotnull or base.required,
    'fullType', format_type(a.atttypid, a.atttypmod), 'baseType', format_type(base.oid, base.modifier),
    'hasDefault', a.atthasdef or a.attidentity <> '' or own.typdefault is not null,
    'defaultSql', (select pg_get_expr(adbin, adrelid) from pg_attrdef
                   where adrelid = t.oid and adnum = a.attnum and a.attgenerated = ''),
    'generated', a.attgenerated <> '' or a.attidentity = 'a',
    'looselyCollated', exists (select from pg_collation where oid = a.attcollation and not collisdeterministic),
    'labels', (select json_agg(enumlabel order by enumsortorder) from pg_enum where enumtypid = base.oid),
    'sequence', (select min(objid)::text from pg_depend join pg_sequence on seqrelid = objid
                 where classid = 'pg_class'::regclass and refclassid = classid
                   and refobjid = t.oid and refobjsubid = a.attnum)) order by a.attnum)
  from pg_attribute a
  join pg_type own on own.oid = a.atttypid
  cross join lateral (
    with recursive chain as (
      select own.oid, own.typname, own.typbasetype, own.typtypmod, a.atttypmod as modifier, own.typnotnull as required
      union all
      select y.oid, y.typname, y.typbasetype, y.typtypmod, greatest(modifier, chain.typtypmod), required or y.typnotnull
      from chain cross join ${BASE_TYPE} y)
    select * from chain where typbasetype = 0) base
  where a.attrelid = t.oid and a.attnum > 0 and not a.attisdropped`

/** The names and columns of a table's constraints and unique indexes. */
export const constraintsOf = (table: string): string =>
  // An index on expressions names its columns only through its dependencies.
  `select name, ${columnNames(table, 'numbers')} as columns from (
    select conname as name, conkey as numbers from pg_constraint where conrelid = ${table}
    union all
    select relname, array(select refobjsubid::int2 from pg_depend
                          where classid = 'pg_class'::regclass and objid = indexrelid and refobjid = ${table} order by 1)
    from pg_index join pg_class on pg_class.oid = indexrelid
    where indrelid = ${table} and indisunique and not exists (
      select from pg_constraint where conindid = indexrelid and contype <> 'f')) named`

const INDEXES = `
  select json_agg(json_build_object(
    'columns', ${columnNames('t.oid', '(indkey::int2[])[0:indnkeyatts - 1]')},
    'name', relname, 'isUnique', indisunique, 'isPartial', indpred is not null, 'isPlain', indpred is null and indexprs is null))
  from pg_index join pg_class on pg_class.oid = indexrelid join pg_am on pg_am.oid = relam
  where indrelid = t.oid and indisvalid and amname = 'btree'`

const foreignKeys = (end: 'conrelid' | 'confrelid'): string => `
  select json_agg(json_build_object(
    'id', k.oid::text, 'copyOf', conparentid::text, 'name', conname, 'onDelete', confdeltype, 'onUpdate', confupdtype,
    'childIds', array(${family('conrelid', 'up')})::text[], 'parentId', confrelid::text,
    'childName', (select relname from pg_class where pg_class.oid = conrelid),
    'childColumns', ${columnNames('conrelid', 'conkey')}, 'parentColumns', ${columnNames('confrelid', 'confkey')}))
  from pg_constraint k
  where contype = 'f' and ${end} = any(array(${family('t.oid', 'down')}))`

/** A qualified name is not given to `to_regclass`, which needs rights that a role may only have once it is switched. */
function tablesAt(addresses: readonly Address[]): string {
  return `json_array_elements(${parameter(JSON.stringify(addresses))}::json) with ordinality as wanted(address, place)
    left join pg_class t on t.oid = case
      when address->>'schema' is null then to_regclass(quote_ident(address->>'name'))::oid
      else (select c.oid from pg_class c join pg_namespace n on n.oid = relnamespace
            where relname = (address->>'name')::name and nspname = (address->>'schema')::name) end`
}

/** Undefined for a table that the database lacks. Call it in a transaction. */
export async function readFacts(
  db: Executor,
  addresses: readonly Address[],
): Promise<(TableFacts | undefined)[]> {
  // The planner prices the recursive parts so high that it would compile them.
  await run(db, 'set local jit to off')
  const rows = await run(
    db,
    `select case when t.oid is not null then json_build_object(
       'id', t.oid::text, 'kind', t.relkind, 'hasPolicies', t.relrowsecurity,
       'hasRules', exists (select from pg_rewrite where ev_class = t.oid and ev_type <> '1' and is_instead),
       'hasInsertTrigger', exists (select ${insertTriggers('t.oid')}),
       'isAnnounced', exists (select from pg_trigger where tgrelid = t.oid and tgname = '${ANNOUNCING_TRIGGER}'),
       'columns', (${COLUMNS}), 'constraints', (select json_agg(c) from (${constraintsOf('t.oid')}) c),
       'indexes', (${INDEXES}), 'foreignKeys', (${foreignKeys('conrelid')}),
       'references', (${foreignKeys('confrelid')}))::text end as facts
     from ${tablesAt(addresses)} order by place`,
  )
  return rows.map(({ facts }) => (facts ? (JSON.parse(facts) as TableFacts) : undefined))
}

/** Text that changes whenever a migration does to these tables' facts. It is far quicker to read than they are. */
export async function readStamp(db: Executor, addresses: readonly Address[]): Promise<string> {
  const versions = (catalogue: string, test: string): string =>
    `(select count(*) || ':' || coalesce(sum(xmin::text::int8), 0) from ${catalogue} where ${test})`
  const owners = { pg_class: 'oid', pg_attribute: 'attrelid', pg_index: 'indrelid', pg_rewrite: 'ev_class' }
  // Both ends of a foreign key have triggers.
  const parts = Object.entries({ ...owners, pg_trigger: 'tgrelid' }).map(([catalogue, owner]) =>
    versions(catalogue, `${owner} = any(ids)`),
  )
  const [row] = await run(
    db,
    `select concat_ws(' ', ${parts.join(', ')}, ${versions('pg_enum', 'true')}) as stamp
     from (select array_agg(t.oid) as ids from ${tablesAt(addresses)}) found`,
  )
  return row!.stamp!
}
