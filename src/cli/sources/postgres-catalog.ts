import type { Kysely } from 'kysely'
import { BASE_TYPE, columnNames, insertTriggers, parameter, run } from '../../server/contract.js'
import { RowbindError } from '../../values/contract.js'
import { type CatalogFunction, readFunctions } from './postgres-functions.js'

export interface CatalogColumn {
  readonly name: string
  /** The name in `pg_type` of its type, or of the type under its domain. */
  readonly typeName: string
  /** The same type as SQL writes it, with any length or precision. */
  readonly declared: string
  /** `A` for an array and `E` for an enum, among others. */
  readonly category: string
  readonly notNull: boolean
  readonly defaultSql: string | null
  readonly isIdentity: boolean
  readonly isGenerated: boolean
  /** The values of an enum. */
  readonly labels: readonly string[] | null
  /** The SQL of its domains' checks. */
  readonly domainChecks: readonly string[] | null
  readonly isLooselyCollated: boolean
}

export interface CatalogIndex {
  readonly name: string
  readonly columns: readonly string[] | null
  readonly isPrimary: boolean
  /** False for one that is partial or on expressions. */
  readonly isPlain: boolean
  readonly nullsAreDistinct: boolean
}

export interface CatalogForeignKey {
  readonly name: string
  readonly columns: readonly string[]
  readonly parentSchema: string
  readonly parent: string
  readonly parentColumns: readonly string[]
  readonly onDelete: string
  readonly onUpdate: string
  readonly isFull: boolean
}

export interface CatalogTable {
  readonly schema: string
  readonly name: string
  readonly isView: boolean
  /** The code and the arguments of the triggers that run before an insert. */
  readonly triggers: readonly { readonly source: string; readonly arguments: string }[] | null
  readonly columns: readonly CatalogColumn[] | null
  readonly uniques: readonly CatalogIndex[] | null
  readonly foreignKeys: readonly CatalogForeignKey[] | null
  /** Its check and exclusion constraints. */
  readonly checks: readonly { readonly name: string; readonly sql: string }[] | null
}

export interface Catalog {
  readonly schemas: readonly string[]
  readonly tables: readonly CatalogTable[]
  readonly functions: readonly CatalogFunction[]
}

const COLUMNS = `
  select json_agg(json_build_object(
    'name', a.attname, 'typeName', base.typname, 'declared', format_type(base.oid, base.modifier),
    'category', base.typcategory, 'notNull', a.attnotnull or base.required,
    'defaultSql', coalesce(pg_get_expr(d.adbin, d.adrelid), base.fallback),
    'isIdentity', a.attidentity <> '', 'isGenerated', a.attgenerated <> '',
    'labels', (select json_agg(enumlabel order by enumsortorder) from pg_enum where enumtypid = base.oid),
    'domainChecks', (select json_agg(pg_get_constraintdef(oid)) from pg_constraint
      where cardinality(base.types) > 1 and contypid = any(base.types) and contype = 'c'),
    'isLooselyCollated', exists (select from pg_collation where oid = a.attcollation and not collisdeterministic)
  ) order by a.attnum)
  from pg_attribute a
  left join pg_attrdef d on d.adrelid = a.attrelid and d.adnum = a.attnum
  cross join lateral (
    with recursive chain as (
      select y.oid, y.typname, y.typcategory, y.typbasetype, y.typtypmod, a.atttypmod as modifier,
        y.typnotnull as required, pg_get_expr(y.typdefaultbin, 0) as fallback, array[y.oid] as types
      from pg_type y where y.oid = a.atttypid
      union all
      select y.oid, y.typname, y.typcategory, y.typbasetype, y.typtypmod, greatest(modifier, chain.typtypmod),
        required or y.typnotnull, fallback, types || y.oid
      from chain cross join ${BASE_TYPE} y)
    select * from chain where typbasetype = 0) base
  where a.attrelid = t.oid and a.attnum > 0 and not a.attisdropped`

/** `indnullsnotdistinct` came with PostgreSQL 15, so it is looked up by name. */
const UNIQUES = `
  select json_agg(json_build_object(
    'name', relname, 'columns', ${columnNames('t.oid', '(i.indkey::int2[])[0:i.indnkeyatts - 1]')},
    'isPrimary', indisprimary, 'isPlain', indpred is null and indexprs is null and not indisexclusion,
    'nullsAreDistinct', to_jsonb(i) ->> 'indnullsnotdistinct' is distinct from 'true'
  ) order by not indisprimary, relname)
  from pg_index i join pg_class on pg_class.oid = indexrelid
  where indrelid = t.oid and indisunique and indisvalid`

const FOREIGN_KEYS = `
  select json_agg(json_build_object(
    'name', conname, 'columns', ${columnNames('conrelid', 'conkey')}, 'parentSchema', nspname, 'parent', relname,
    'parentColumns', ${columnNames('confrelid', 'confkey')}, 'onDelete', confdeltype, 'onUpdate', confupdtype,
    'isFull', confmatchtype = 'f'
  ) order by conname)
  from pg_constraint join pg_class on pg_class.oid = confrelid join pg_namespace on pg_namespace.oid = relnamespace
  where conrelid = t.oid and contype = 'f' and conparentid = 0`

const CHECKS = `
  select json_agg(json_build_object('name', conname, 'sql', pg_get_constraintdef(oid)) order by conname)
  from pg_constraint where conrelid = t.oid and contype in ('c', 'x')`

const TRIGGERS = `
  select json_agg(json_build_object(
    'source', (select prosrc from pg_proc where oid = tgfoid), 'arguments', substring(pg_get_triggerdef(oid) from 'EXECUTE FUNCTION .*')))
  ${insertTriggers('t.oid')}`

const OWN_TABLES = ['state', 'saves', 'audit', 'live', 'changes', 'inbox']
  .map((name) => `'rowbind_${name}'`)
  .join(', ')

/** These make defaults read the same on every server. */
const SETTINGS = {
  jit: 'off',
  datestyle: 'ISO',
  intervalstyle: 'iso_8601',
  timezone: 'UTC',
  standard_conforming_strings: 'on',
}

/** The tables and views of some schemas, but for partitions, those of extensions and the data handler's own. */
export function readCatalog(db: Kysely<unknown>, wanted: readonly string[]): Promise<Catalog> {
  return db.transaction().execute(async (transaction) => {
    await run(transaction, 'set transaction isolation level repeatable read, read only')
    for (const [name, value] of Object.entries(SETTINGS))
      await run(transaction, `set local ${name} = '${value}'`)
    const [{ current } = {}] = await run(transaction, 'select current_schema()::text as current')
    const schemas = wanted.length > 0 ? [...new Set(wanted)] : [current ?? 'public']
    const tables: CatalogTable[] = []
    for (const schema of schemas) {
      const rows = await run(
        transaction,
        `select json_build_object('schema', n.nspname, 'name', t.relname, 'isView', t.relkind in ('v', 'm'),
           'columns', (${COLUMNS}), 'uniques', (${UNIQUES}), 'foreignKeys', (${FOREIGN_KEYS}), 'checks', (${CHECKS}),
           'triggers', (${TRIGGERS}))::text as facts
         from pg_class t join pg_namespace n on n.oid = t.relnamespace
         where n.nspname = ${parameter(schema)} and t.relkind in ('r', 'p', 'f', 'v', 'm') and not t.relispartition
           and t.relname not in (${OWN_TABLES})
           and not exists (select from pg_depend where classid = 'pg_class'::regclass and objid = t.oid and deptype = 'e')
         order by t.relname`,
      )
      if (rows.length === 0)
        throw new RowbindError(
          'Argument',
          `The database has no tables in the schema '${schema}'. Name another with --db-schema.`,
        )
      tables.push(...rows.map(({ facts }) => JSON.parse(facts!) as CatalogTable))
    }
    return { schemas, tables, functions: await readFunctions(transaction, schemas) }
  })
}
