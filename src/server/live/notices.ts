import type { Notice, WireRow } from '../../protocol/contract.js'
import { Translator } from '../filter/translator.js'
import { reading } from '../reading.js'
import type { RequestContext, Visit } from '../request-context.js'
import type { StoredColumn, StoredTable } from '../sql/stored-table.js'
import { type Entry, type EntryRow, isRekeyed } from './entry.js'
import { mayRead, sightOf } from './sight.js'

export const holds = (row: WireRow | undefined, columns: readonly StoredColumn[]): boolean =>
  !row || columns.every(({ name }) => Object.hasOwn(row, name))

export function readableTables({ catalog, access }: RequestContext): string[] {
  return catalog.set.tables.items
    .map(({ name }) => name)
    .filter((name) => access.rows(name, 'read') !== false)
}

/** What one caller may learn from some saves: the keys of rows that they may read now, or could read before. */
export async function noticesFor(
  visit: Visit,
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
      const isPersonal = visit.enter !== undefined
      if (isPersonal || (seen && (table.facts.hasPolicies || access.rows(name, 'read') !== true))) {
        const sight = await reading(visit, limits, async (db) => {
          if (isPersonal && !(await mayRead(db, table))) return { rows: [], isUnsure: false }
          return seen && sightOf(db, context, table, seen, isPersonal)
        })
        seen = sight?.isUnsure ? undefined : sight?.rows
      }
      if (!seen) notices.push({ table: name, save })
      else if (seen.some(({ before, after }) => before ?? after))
        notices.push({ ...keysOf(table, seen), ...(seen.some(isRekeyed) && { rekeyed: true }), save })
      const hasCrossed = ({ before, after }: EntryRow, i: number): boolean =>
        rows![i]!.isBeforeUnknown || (rows![i]!.before !== undefined && !before !== !after)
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

/** Whether a table's read filter looks at other rows in `other`, and so may gain or lose rows that no save wrote. */
function leansOn({ catalog, access }: RequestContext, name: string, other: string): boolean {
  const used: string[] = []
  const table = (each: string): StoredTable => (used.push(each), catalog.table(each))
  if (access.rows(name, 'read') === true) return false
  const translator = new Translator({ ...catalog, table }, access)
  translator.granted('read', translator.source(name))
  return used.includes(other, 1)
}
