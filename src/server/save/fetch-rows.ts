import type { Change } from '../../protocol/contract.js'
import { Translator } from '../filter/translator.js'
import { givenTuples, identifier, run, type TextRow } from '../sql/statement.js'
import { cellsOf, equalsGiven, selectList, type StoredTable, tupleOf } from '../sql/stored-table.js'
import type { Readback, SaveScope, WrittenRow } from './step.js'

/** Selects a whole row with the caller's rights to it, for `readbackOf`. */
export function readbackList(
  scope: SaveScope,
  table: StoredTable,
  ops: Iterable<Change['op']>,
): { alias: string; list: string } {
  const translator = new Translator(scope.catalog, scope.access)
  const source = translator.source(table.name)
  const rights = (['read', ...ops] as const).map(
    (action) => `(${translator.granted(action, source).sql})::text as may${action}`,
  )
  return { alias: source.alias, list: [...selectList(source.alias, table.columns), ...rights].join(', ') }
}

export function readbackOf(found: TextRow, { table, op }: WrittenRow): Readback {
  return {
    cells: cellsOf(found, table.columns),
    readable: found.mayread === 'true',
    allowed: found[`may${op}`] === 'true',
  }
}

/** Reads rows of one table by their places. Those that the database lacks are missing from the result. */
export async function fetchRows(
  scope: SaveScope,
  rows: readonly WrittenRow[],
  lock?: 'update' | 'no key update',
): Promise<Map<WrittenRow, Readback>> {
  const { table } = rows[0]!
  const { alias, list } = readbackList(scope, table, new Set(rows.map(({ op }) => op)))
  // Saves that lock in the same order do not deadlock.
  const locking =
    lock &&
    `order by ${table.key.map(({ name }) => `${alias}.${identifier(name)}`).join(', ')} for ${lock} of ${alias}`
  const found = await run(
    scope.db,
    `select given.place::text as place, ${list}
     from ${givenTuples(rows.map(({ place }) => tupleOf(place!, table.key)))}
     join ${table.sql} ${alias} on ${equalsGiven(alias, table.key)} ${locking ?? ''}`,
  )
  const fetched = new Map<WrittenRow, Readback>()
  for (const text of found) {
    const row = rows[Number(text.place) - 1]!
    if (fetched.has(row))
      throw new Error(`${table.sql} has several rows with one value of the schema's primary key.`)
    fetched.set(row, readbackOf(text, row))
  }
  return fetched
}
