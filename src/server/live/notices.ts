import type { Kysely } from 'kysely'
import type { Notice, WireRow } from '../../protocol/contract.js'
import { valueFromJson } from '../../values/contract.js'
import { Translator } from '../filter/translator.js'
import type { RequestContext } from '../request-context.js'
import { applySettings } from '../sql/session.js'
import { type Executor, givenText, givenTuples, identifier, run } from '../sql/statement.js'
import { equalsGiven, type StoredColumn, type StoredTable, toStored } from '../sql/stored-table.js'
import { encode } from '../sql/values.js'
import type { Entry, EntryRow } from './entry.js'

const holds = (row: WireRow | undefined, columns: readonly StoredColumn[]): boolean =>
  !row || columns.every(({ name }) => Object.hasOwn(row, name))

export function readableTables({ catalog, access }: RequestContext): string[] {
  return catalog.set.tables.items
    .map(({ name }) => name)
    .filter((name) => access.rows(name, 'read') !== false)
}

/** What one caller may learn from some saves: the keys of rows that they may read now, or could read before. */
export async function noticesFor(
  db: Kysely<unknown>,
  context: RequestContext,
  entries: readonly Entry[],
): Promise<Notice[]> {
  const { catalog, access, limits } = context
  const readable = readableTables(context)
  const notices: Notice[] = []
  for (const { save, tables } of entries) {
    for (const { table: name, rows } of tables) {
      if (!readable.includes(name)) continue
      const table = catalog.table(name)
      // An entry may be from before a migration.
      const fits = rows?.every(({ before, after }) => holds(before, table.columns) && holds(after, table.key))
      let seen = fits ? rows : undefined
      if (seen && access.rows(name, 'read') !== true) {
        seen = await db.transaction().execute(async (transaction) => {
          await applySettings(transaction, limits)
          return partsSeen(transaction, context, table, rows!)
        })
      }
      if (!seen) notices.push({ table: name, save })
      else if (seen.some(({ before, after }) => before ?? after))
        notices.push({ ...keysOf(table, seen), save })
      const hasCrossed = ({ before, after }: EntryRow, i: number): boolean =>
        rows![i]!.before !== undefined && !before !== !after
      if (!seen || seen.some(hasCrossed))
        for (const other of readable) if (leansOn(context, other, name)) notices.push({ table: other })
    }
  }
  return notices
}

function keysOf({ name: table, key }: StoredTable, rows: readonly EntryRow[]): Notice {
  const columns = key.map(({ name }) => name)
  const keys = rows
    .flatMap(({ before, after }) => [before ?? [], after ?? []].flat())
    .map((row) => columns.map((name) => row[name]!))
  return { table, columns, keys: [...new Map(keys.map((each) => [JSON.stringify(each), each])).values()] }
}

/** Each row without the versions that the caller's filter keeps from them. */
async function partsSeen(
  db: Executor,
  { catalog, access }: RequestContext,
  table: StoredTable,
  rows: readonly EntryRow[],
): Promise<EntryRow[]> {
  const translator = new Translator(catalog, access)
  const source = translator.source(table.name)
  const { alias } = source
  const granted = translator.granted('read', source).sql
  const passing = async (
    version: keyof EntryRow,
    columns: readonly StoredColumn[],
    join: string,
  ): Promise<Set<EntryRow>> => {
    const given = rows.filter((row) => row[version])
    if (given.length === 0) return new Set()
    const tuples = given.map((row) =>
      columns.map(({ name, type }) => encode(type, valueFromJson(type, row[version]![name]))),
    )
    const found = await run(
      db,
      `select given.place::text from ${givenTuples(tuples)} ${join} where ${granted}`,
    )
    return new Set(found.map(({ place }) => given[Number(place) - 1]!))
  }
  const image = table.columns.map(
    (column, i) => `${toStored(givenText(i), column)} as ${identifier(column.name)}`,
  )
  const was = await passing(
    'before',
    table.columns,
    `cross join lateral (select ${image.join(', ')}) ${alias}`,
  )
  const is = await passing(
    'after',
    table.key,
    `join ${table.sql} ${alias} on ${equalsGiven(alias, table.key)}`,
  )
  return rows.map((row) => ({
    before: was.has(row) ? row.before : undefined,
    after: is.has(row) ? row.after : undefined,
  }))
}

/** Whether a table's read filter looks at other rows in `other`, and so may gain or lose rows that no save wrote. */
function leansOn({ catalog, access }: RequestContext, name: string, other: string): boolean {
  const used: string[] = []
  const table = (each: string): StoredTable => (used.push(each), catalog.table(each))
  if (access.rows(name, 'read') === true) return false
  const translator = new Translator({ set: catalog.set, text: catalog.text, table }, access)
  translator.granted('read', translator.source(name))
  return used.includes(other, 1)
}
