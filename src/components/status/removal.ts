import type { CurrencyManager } from '../../binding/contract.js'
import {
  childFate,
  type DataRow,
  type DataTable,
  deleteRulesOf,
  undelete,
  watchRows,
} from '../../data/contract.js'
import type { Wording } from '../grid/columns/grid-column.js'
import { rowName } from '../parts/row-name.js'
import type { Notice } from './notices.js'

/** The tables in which deleting these rows would take children that are not loaded. */
function unloadedTables(rows: readonly DataRow[]): DataTable[] {
  if (rows[0]!.table.core.coverage.extent === 'local') return []
  const rules = rows.flatMap((row) => (row.hasVersion('original') ? deleteRulesOf(row) : []))
  const taking = rules.filter(({ link, isLoaded }) => !isLoaded && childFate(link) === 'delete')
  return [...new Set(taking.map(({ link }) => link.childKey.table.face))]
}

/** Runs `remove`, and says which of `rows` went and what went with them. Undefined if none did. */
export function tellRemoval(
  source: CurrencyManager,
  rows: readonly DataRow[],
  wording: Wording,
  remove: () => unknown,
): Notice | undefined {
  if (rows.length === 0) return undefined
  const { strings, locale } = wording
  const { set } = source.table.core
  const name = rowName(rows[0]!, wording)
  const unloaded = unloadedTables(rows)
  const counts = new Map<DataTable, number>()
  let wasAllSaved = true
  const stops = set.tables.items.map((table) =>
    watchRows(table, ({ was, is }) => {
      wasAllSaved &&= was === 'unchanged'
      if (is === 'deleted' || is === 'detached') counts.set(table.face, (counts.get(table.face) ?? 0) + 1)
    }),
  )
  try {
    remove()
  } finally {
    for (const stop of stops) stop()
  }
  const gone = rows.filter((row) => !row.hasVersion('current'))
  if (gone.length === 0 || !counts.has(source.table)) return undefined
  counts.set(source.table, counts.get(source.table)! - gone.length)
  const isNamed = gone.length === 1 && gone[0] === rows[0]
  const what = isNamed ? name : strings.rowsOf(gone.length, source.table.caption)
  const others = [
    ...[...counts].flatMap(([{ caption }, count]) => (count > 0 ? strings.rowsOf(count, caption) : [])),
    ...unloaded.map(({ caption }) => strings.rowsNotLoadedOf(caption)),
  ]
  const run = (): void => {
    source.act(() => undelete(gone))
    if (source.indexOf(gone[0]!) >= 0) source.moveTo(source.indexOf(gone[0]!))
  }
  return {
    text:
      others.length > 0
        ? strings.deletedWith(what, new Intl.ListFormat(locale).format(others))
        : strings.deleted(what),
    tone: 'news',
    isDelete: true,
    // Without a history only saved values can come back.
    action: wasAllSaved && !source.bound.mirror ? { label: strings.undoDelete, run } : undefined,
  }
}
