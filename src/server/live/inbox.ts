import { groupBy } from '../../values/contract.js'
import type { Catalog } from '../sql/catalog.js'
import { isDatabaseError, isOutage } from '../sql/database-error.js'
import { attempt } from '../sql/attempt.js'
import { type Executor, identifier, parameter, run } from '../sql/statement.js'
import { type Cells, cellsOf, selectList, type StoredColumn, type StoredTable } from '../sql/stored-table.js'
import { type Entry, type EntryRow, MAX_LENGTH, MAX_ROWS, pick } from './entry.js'

/** Where triggers leave word of what has been written, until a handler moves it to the journal. */
export const inboxIn = (databaseSchema: string | undefined): string =>
  identifier(databaseSchema, 'rowbind_inbox')

/** One row of the inbox. With neither version, any row of the table may have changed. */
interface Word {
  readonly name: string
  readonly before: string | null
  readonly after: string | null
}

export function hasTriggers(catalog: Catalog): boolean {
  return catalog.tables.some(({ facts }) => facts.isAnnounced)
}

/** Reads rows as `to_jsonb` wrote them. It is undefined if they are from before a migration, and no longer fit. */
async function versionsOf(
  db: Executor,
  texts: readonly (string | null)[],
  columns: readonly StoredColumn[],
): Promise<(Cells | undefined)[] | undefined> {
  const names = parameter(JSON.stringify(columns.map(({ name }) => name)))
  const query = `select (given.version <> 'null')::text as found,
      (given.version ?& array(select jsonb_array_elements_text(${names}::jsonb)))::text as whole, ${selectList('t', columns).join(', ')}
    from jsonb_array_elements(${parameter(`[${texts.map((text) => text ?? 'null').join()}]`)}::jsonb)
      with ordinality as given(version, place),
      jsonb_to_record(nullif(given.version, 'null')) t(${columns.map(({ name, cast }) => `${identifier(name)} ${cast}`).join(', ')})
    order by given.place`
  const rows = await attempt(
    db,
    () => run(db, query),
    (error) => isDatabaseError(error) && !isOutage(error),
  )
  if (!rows || rows.some(({ found, whole }) => found === 'true' && whole !== 'true')) return undefined
  return rows.map((row) => (row.found === 'true' ? cellsOf(row, columns) : undefined))
}

async function rowsOf(
  db: Executor,
  table: StoredTable,
  words: readonly Word[],
): Promise<EntryRow[] | undefined> {
  if (words.length > MAX_ROWS || words.some(({ before, after }) => !before && !after)) return undefined
  const before = await versionsOf(
    db,
    words.map((word) => word.before),
    table.columns,
  )
  const after = await versionsOf(
    db,
    words.map((word) => word.after),
    table.key,
  )
  return (
    before &&
    after &&
    words.map((_, i) => ({ before: pick(before[i], table.columns), after: pick(after[i], table.key) }))
  )
}

/** Takes what the inbox holds of some transactions, and gives it as the tables of an entry. */
export async function takeFrom(
  db: Executor,
  inbox: string,
  catalog: Catalog,
  writers: 'all' | 'own',
): Promise<Entry['tables']> {
  const words = await run<Word>(
    db,
    `with taken as (
       delete from ${inbox} where id in (
         select id from ${inbox} ${writers === 'own' ? 'where writer = pg_current_xact_id()' : ''} for update skip locked)
       returning id, name, before::text, after::text),
     sized as (select *, count(*) over (partition by name) <= ${MAX_ROWS}
       and coalesce(sum(length(before)) over (partition by name), 0) <= ${MAX_LENGTH} as is_listed from taken)
     select id, name, before, after from sized where is_listed
     union all select distinct 0, name, null, null from sized where not is_listed order by id`,
  )
  const tables: Entry['tables'][number][] = []
  for (const [name, group] of groupBy(words, (word) => word.name)) {
    // The table may be in the schema of another handler alone.
    const table = catalog.tables.find((other) => other.name === name && other.key.length > 0)
    tables.push({ table: name, rows: table && (await rowsOf(db, table, group)) })
  }
  return tables
}

/** Leaves out the rows that a save's own entry names. */
export function beyond(entry: Entry | undefined, catalog: Catalog, tables: Entry['tables']): Entry['tables'] {
  return tables.flatMap((written) => {
    const own = entry?.tables.find(({ table }) => table === written.table)
    if (!own || !written.rows) return [written]
    const { key } = catalog.table(written.table)
    const keysOf = ({ before, after }: EntryRow): string[] =>
      [before, after].flatMap((row) => (row ? JSON.stringify(key.map(({ name }) => row[name])) : []))
    const named = new Set(own.rows?.flatMap(keysOf))
    const rows = written.rows.filter((row) => !keysOf(row).every((each) => named.has(each)))
    return rows.length > 0 ? [{ ...written, rows }] : []
  })
}
