import {
  type CurrencyManager,
  type RemoteGroup,
  type RemoteRows,
  shownValue,
} from '../../../binding/contract.js'
import type { DataColumn } from '../../../data/contract.js'
import { cellIsComplete, NONE, SLOT } from '../../../data/bulk.js'
import { isNumericType, sameValue } from '../../../values/contract.js'
import type { Total } from './row-model.js'
import { createTotal, type GridTotal } from './total.js'

function readsOtherRows(column: DataColumn): boolean {
  const references = column.isComputed ? column.core.set.computed.referencesOf(column) : []
  return references.some(({ from, column: input }) => from !== 'row' || readsOtherRows(input))
}

/** A remote list's total: the server's, with the unsaved changes put in wherever that can be done exactly. */
export function serverTotal(
  source: CurrencyManager,
  remote: RemoteRows,
  kind: GridTotal,
  column: DataColumn,
  group?: RemoteGroup,
): Total {
  const isSum = (kind === 'sum' || kind === 'avg') && isNumericType(column.type)
  // The server's average of integers is an integer, and no average can be adjusted without its count.
  const figure = remote.figure(isSum ? 'sum' : kind, column, group)
  const counted = isSum ? remote.figure('count', column, group) : figure
  if (typeof figure === 'string') return figure
  if (typeof counted === 'string') return counted
  const { store, core } = column
  const total = createTotal(kind, column, { value: figure.value, count: counted.value })
  const saved = total.result()
  if (readsOtherRows(column))
    return { value: saved, savedOnly: core.set.tables.items.some(({ changed }) => changed.size > 0) }

  const valueIn = (record: number): unknown => (record === NONE ? null : store.get(record))
  const isExtreme = kind === 'min' || kind === 'max'
  // A row stays in the group that the server has it in.
  const isIn = (saved: number): boolean => !group || (saved !== NONE && group.holds(saved))
  for (const [there, here] of remote.differences) {
    if (!isIn(there) || sameValue(valueIn(there), valueIn(here))) continue
    const isKnown = there === NONE || cellIsComplete(there, column)
    // Only the server knows what the next least or greatest value is.
    const losesExtreme =
      isExtreme && valueIn(there) !== null && column.compareValues(valueIn(there), figure.value) === 0
    if (!isKnown || losesExtreme || !(isSum || isExtreme || kind === 'count'))
      return { value: saved, savedOnly: true }
    if (there !== NONE && !isExtreme) total.change(there, -1)
    if (here !== NONE) total.change(here, 1)
  }
  const { view } = source
  const current =
    source.current && isIn(core.rows.original[source.current.row[SLOT]] ?? NONE) ? source.current : undefined
  const committed = !current || current.isNew ? null : store.get(view.recordAt(view.indexOf(current)))
  return { value: total.result(current && [committed, shownValue(current, column)]), savedOnly: false }
}
