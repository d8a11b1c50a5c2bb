import { cellIsComplete, compileRowFilter } from '../../data/bulk.js'
import type { DataView } from '../../views/contract.js'
import { createTotal, type RunningTotal } from '../grid/rows/total.js'
import { type Group, MAX_GROUPS, type PivotLayout } from './cross-tab.js'

interface Tally {
  readonly key: unknown[]
  readonly totals: RunningTotal[]
  count: number
}

interface Node {
  /** By value, and by what several values of one group have in common. */
  readonly byValue: Map<unknown, Node>
  readonly byKey: Map<unknown, Node>
  tally?: Tally
}

const newNode = (): Node => ({ byValue: new Map(), byKey: new Map() })

/** The groups of a view's rows that pass a filter, in one pass that makes no row object. */
export function groupsOf(
  view: DataView,
  filter: string,
  layout: PivotLayout,
): Group[] | 'missing' | 'tooLarge' {
  const { table } = view
  const { test, scope } = compileRowFilter(table.core, filter)
  scope.dispose()
  const records = test ? view.records().filter(test) : view.records()
  const axes = [...layout.rows, ...layout.columns]
  const parts = layout.measures.flatMap((measure) => measure.parts)
  const used = new Set([...axes, ...layout.measures].flatMap(({ data }) => data ?? []))
  if (table.core.coverage.extent !== 'local')
    for (const column of used)
      if (!records.every((record) => cellIsComplete(record, column))) return 'missing'

  const root = newNode()
  const tallies: Tally[] = []
  for (const record of records) {
    let node = root
    for (const axis of axes) {
      const value = axis.headOf(axis.data.store.get(record))
      let next = node.byValue.get(value)
      if (!next) {
        const key = axis.keyOf(value)
        next = node.byKey.get(key) ?? newNode()
        node.byKey.set(key, next)
        node.byValue.set(value, next)
      }
      node = next
    }
    if (!node.tally) {
      const key = axes.map(({ data }) => data.store.get(record))
      const totals = parts.map(({ aggregate, column }) => createTotal(aggregate, table.getColumn(column)))
      if (tallies.push((node.tally = { key, totals, count: 0 })) > MAX_GROUPS) return 'tooLarge'
    }
    node.tally.count++
    for (const total of node.tally.totals) total.change(record, 1)
  }
  return tallies.map(({ key, count, totals }) => ({
    key,
    count,
    totals: totals.map((total) => total.result()),
  }))
}
