import { valueFromJson } from '../../values/contract.js'
import { Translator } from '../filter/translator.js'
import type { RequestContext } from '../request-context.js'
import { attempt } from '../sql/attempt.js'
import { isDatabaseError, isDenial, isOutage } from '../sql/database-error.js'
import { type Executor, givenText, givenTuples, identifier, run } from '../sql/statement.js'
import { equalsGiven, type StoredColumn, type StoredTable, toStored } from '../sql/stored-table.js'
import { encode } from '../sql/values.js'
import type { EntryRow } from './entry.js'

/** What a caller may know of some rows. */
export interface Sight {
  /** Each row without the versions that are kept from them. */
  readonly rows: readonly EntryRow[]
  /** Whether they may have seen the old version of some other row, which cannot be told. */
  readonly isUnsure: boolean
}

/** The policies that bind this role's reading of a table, as a condition on a row under the table's own name. */
async function policiesOn(
  db: Executor,
  table: StoredTable,
): Promise<{ name: string; test: string } | undefined> {
  const combined = (kind: string, operator: string, otherwise: string): string => `coalesce((
    select string_agg('(' || pg_get_expr(polqual, polrelid) || ')', ' ${operator} ') from pg_policy
    where polrelid = c.oid and polcmd in ('r', '*') and ${kind} and exists (
      select from unnest(polroles) role where case role when 0 then true else pg_has_role(role, 'usage') end)
    ), '${otherwise}')`
  const [found] = await run<{ name: string; test: string }>(
    db,
    `select relname::text as name,
       '(' || ${combined('polpermissive', 'or', 'false')} || ') and ' || ${combined('not polpermissive', 'and', 'true')} as test
     from pg_class c where oid = ${table.facts.id} and row_security_active(oid)`,
  )
  return found
}

/** Whether the role may read a table at all. */
export async function mayRead(db: Executor, table: StoredTable): Promise<boolean> {
  return (await attempt(db, () => run(db, `select from ${table.sql} limit 0`), isDenial)) !== undefined
}

/**
 * Asks the database, as the caller, which of some rows they may read now, and could read before. `dependsOnCaller`
 * says that a view may show each caller other rows.
 */
export async function sightOf(
  db: Executor,
  { catalog, access }: RequestContext,
  table: StoredTable,
  rows: readonly EntryRow[],
  dependsOnCaller: boolean,
): Promise<Sight> {
  const translator = new Translator(catalog, access)
  const source = translator.source(table.name)
  const { alias } = source
  const granted = translator.granted('read', source).sql
  const passing = async (
    version: 'before' | 'after',
    columns: readonly StoredColumn[],
    join: string,
    test: string,
  ): Promise<Set<EntryRow>> => {
    const given = rows.filter((row) => row[version])
    if (given.length === 0) return new Set()
    const tuples = given.map((row) =>
      columns.map(({ name, type }) => encode(type, valueFromJson(type, row[version]![name]))),
    )
    const found = await run(db, `select given.place::text from ${givenTuples(tuples)} ${join} where ${test}`)
    return new Set(found.map(({ place }) => given[Number(place) - 1]!))
  }
  const is = await passing(
    'after',
    table.key,
    `join ${table.sql} ${alias} on ${equalsGiven(alias, table.key)}`,
    granted,
  )

  // The old version is no longer in the table, so the policies are applied to a copy of it.
  const image = table.columns.map(
    (column, i) => `${toStored(givenText(i), column)} as ${identifier(column.name)}`,
  )
  const couldRead = (test: string): Promise<Set<EntryRow>> =>
    passing('before', table.columns, `cross join lateral (select ${image.join(', ')}) ${alias}`, test)
  const policies = table.facts.hasPolicies ? await policiesOn(db, table) : undefined
  let was: Set<EntryRow> | undefined
  if (policies) {
    const test = `${granted} and exists (select from (select ${alias}.*) ${identifier(policies.name)} where ${policies.test})`
    // A policy may read a column that the schema, and so the copy, lacks.
    was = await attempt(
      db,
      () => couldRead(test),
      (error) => isDatabaseError(error) && !isOutage(error),
    )
  } else if (!dependsOnCaller || table.facts.kind !== 'v') was = await couldRead(granted)

  const keptKey = ({ before, after }: EntryRow): boolean =>
    table.key.every(({ name }) => before?.[name] === after?.[name])
  const isKnown = (row: EntryRow): boolean => is.has(row) && keptKey(row)
  return {
    rows: rows.map((row) => ({
      ...row,
      before: (was ? was.has(row) : isKnown(row)) ? row.before : undefined,
      after: is.has(row) ? row.after : undefined,
    })),
    isUnsure: rows.some((row) => (row.isBeforeUnknown ? !is.has(row) : !was && row.before && !isKnown(row))),
  }
}
