import { RecordFilter } from '../../../data/contract.js'
import { where } from '../../../expression/contract.js'
import { entryOf } from '../../../values/contract.js'
import { DataView } from '../../../views/contract.js'
import { remembering } from '../clipboard/remembering.js'
import type { GridColumn } from '../columns/grid-column.js'
import type { Parts } from '../grid-parts.js'
import { Refusal } from '../interaction/refusals.js'

/** How many values a server is asked for. */
const MOST_REMOTE_VALUES = 1000

/** One entry of a column's list of values. */
export interface ValueEntry {
  readonly key: unknown
  readonly text: string
  /** The stored values that are shown so. */
  readonly values: unknown[]
  count: number
}

/** Values that the column shows alike have one key. A lookup's namesakes stay apart. */
function keyIn(column: GridColumn): (value: unknown) => unknown {
  const isByText = !column.lookup && column.mayHideDigits
  return remembering((value: unknown) =>
    value === null || value === '' ? null : isByText ? column.textOf(value) : column.data!.keyOf(value),
  )
}

function entriesOf(
  column: GridColumn,
  counts: Iterable<readonly [value: unknown, count: number]>,
): ValueEntry[] {
  const { lookup, wording } = column
  const data = column.data!
  const keyOf = keyIn(column)
  const entries = new Map<unknown, ValueEntry>()
  const textOf = (value: unknown): string => {
    const index = lookup?.indexOf(value) ?? -1
    return (index >= 0 ? lookup!.labelAt(index) : column.textOf(value)).trim() || wording.strings.gridBlank
  }
  for (const [value, count] of counts) {
    const key = keyOf(value)
    const entry = entryOf(entries, key, () => ({ key, text: textOf(value), values: [], count: 0 }))
    entry.values.push(value)
    entry.count += count
  }
  return [...entries.values()].sort(
    (a, b) =>
      Number(a.key === null) - Number(b.key === null) ||
      (lookup ? data.core.collation.compare(a.text, b.text) : data.compareValues(a.values[0], b.values[0])),
  )
}

/** A column's values among the rows that every other filter lets through. `isCut` means that a server has more. */
export async function countValues(
  { table, query }: Parts<'table' | 'query'>,
  column: GridColumn,
  signal: AbortSignal,
): Promise<{ entries: ValueEntry[]; isCut: boolean }> {
  const data = column.data!
  const { source } = table
  const extraFilters = query.filtersWithout(column.name)
  // A value that is in the choice stays in the list, so that it can be taken out again.
  const chosen = [...(query.choices.get(column.name)?.values.values() ?? [])].flat()
  const counts = new Map(chosen.map((value) => [value, 0]))
  const { remote } = source.bound
  if (remote) {
    const groups = await remote.groups({
      by: [data.name],
      extraFilters,
      limit: MOST_REMOTE_VALUES + 1,
      signal,
    })
    for (const { key, count } of groups.slice(0, MOST_REMOTE_VALUES)) counts.set(key[0], count)
    return { entries: entriesOf(column, counts), isCut: groups.length > MOST_REMOTE_VALUES }
  }
  if (!table.summary.isComplete(data)) throw new Refusal(table.strings.gridLacksValues(column.caption))
  const { rowFilter, rowStateFilter, link } = source.view.settings
  const view = new DataView(source.table, { rowFilter: 'false' })
  view.configure({ rowFilter, rowStateFilter, link, extraFilters })
  for (const record of view.records()) {
    const value = data.store.get(record)
    counts.set(value, (counts.get(value) ?? 0) + 1)
  }
  view.dispose()
  return { entries: entriesOf(column, counts), isCut: false }
}

/** Lets through the rows that have one of some values, or with `isExcept` all the others. */
export function valueFilter(
  column: GridColumn,
  chosen: ReadonlyMap<unknown, readonly unknown[]>,
  isExcept: boolean,
): RecordFilter {
  const { store, name: field } = column.data!
  const keyOf = keyIn(column)
  const name = where.column(field)
  const values = [...chosen.values()].flat().filter((value) => value !== null) as string[]
  const among = values.length > 0 ? where`${name} IN ${values}` : 'false'
  const others = isExcept ? `NOT (${among})` : among
  const takesNull = chosen.has(null) !== isExcept
  return new RecordFilter(
    (record) => chosen.has(keyOf(store.get(record))) !== isExcept,
    takesNull ? `${where`${name} IS NULL`} OR ${others}` : `${where`${name} IS NOT NULL`} AND ${others}`,
  )
}
