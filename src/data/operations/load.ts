import { RowbindError } from '../../values/contract.js'
import { announceRowChanged, announceRowChanging } from '../core/announce.js'
import { withConstraintsDeferred } from '../core/enforcement.js'
import type { TableCore } from '../core/table-core.js'
import { checkedChoices } from '../row-state.js'
import { NONE } from '../storage/row-store.js'
import type { RowAction } from '../row-state.js'
import { recordFrom, type RowValues, ValuesReader } from './add-rows.js'
import { canLoadRun, loadRun } from './load-run.js'
import { matchRows, primaryKeyIn } from './match-rows.js'
import { hasRowListeners, withNumbersReserved } from './reserve-numbers.js'

/**
 * What `load` does to a row that is already there. `preserveChanges` replaces its original version and leaves
 * its edits; `overwriteChanges` replaces both versions; `upsert` replaces the current one, as an edit would.
 */
export type LoadOption = 'preserveChanges' | 'overwriteChanges' | 'upsert'

const SHORTEST_RUN = 16
const LONGEST_RUN = 16_000

export function load(table: TableCore, given: Iterable<RowValues>, option: LoadOption): void {
  checkedChoices(option, ['preserveChanges', 'overwriteChanges', 'upsert'], 'load option')
  if (typeof given?.[Symbol.iterator] !== 'function') {
    throw table.error('Argument', `${table.name}.load takes an array, or any other iterable, of rows.`)
  }
  const isReadTwice = hasRowListeners(table) && table.columns.items.some(({ counter }) => counter)
  const rows = isReadTwice ? [...given] : given
  if (Array.isArray(rows)) table.rows.reserve(rows.length)
  const reader = new ValuesReader(table)
  let index = 0
  const loadAll = (): void => {
    try {
      if (!Array.isArray(rows) || option === 'upsert') {
        for (const row of rows) {
          loadRow(table, reader.read(row), option)
          index++
        }
        return
      }
      // A run is no longer than the streak of new rows before it, which bounds the work lost when one stops short.
      for (let streak = 0; index < rows.length;) {
        if (streak >= SHORTEST_RUN && canLoadRun(table)) {
          const run = rows.slice(index, index + Math.min(streak, LONGEST_RUN))
          const added = loadRun(table, reader, run)
          index += added
          streak = added === run.length ? streak + added : 0
        } else {
          const count = table.rows.order.length
          loadRow(table, reader.read(rows[index]), option)
          index++
          streak = table.rows.order.length > count ? streak + 1 : 0
        }
      }
    } catch (error) {
      if (error instanceof RowbindError)
        error.message = `The row at index ${index} cannot be loaded. ${error.message}`
      throw error
    }
  }
  withNumbersReserved([[table, () => readable(reader, rows)]], () =>
    withConstraintsDeferred(table.set, () => table.bulk(loadAll)),
  )
}

/** The rows up to the first faulty one, which the load itself reports. */
function* readable(reader: ValuesReader, rows: Iterable<RowValues>): Generator<readonly unknown[]> {
  try {
    for (const row of rows) yield reader.read(row)
  } catch (error) {
    if (!(error instanceof RowbindError)) throw error
  }
}

/** Gives the slot of the row that it added, or else of the first that it matched. */
export function loadRow(table: TableCore, values: readonly unknown[], option: LoadOption): number {
  const key = primaryKeyIn(table, values)
  const matches =
    key === undefined
      ? []
      : matchRows(table.primaryKey!.key, key, option === 'upsert' ? 'current' : 'original')
  // An upsert leaves a deleted row deleted, and adds its own beside it.
  let isNew = matches.length === 0
  for (const slot of matches) {
    if (option === 'upsert' && table.stateOf(slot) === 'deleted') isNew = true
    else reloadRow(table, slot, values, option)
  }
  if (!isNew) return matches[0]!
  const slot = table.rows.allocateSlot()
  const record = recordFrom(table, slot, values)
  if (option === 'upsert') apply(table, slot, NONE, record, record, 'add')
  else apply(table, slot, record, record, record, 'changeCurrentAndOriginal')
  return slot
}

function reloadRow(table: TableCore, slot: number, values: readonly unknown[], option: LoadOption): void {
  const original = table.rows.original[slot]!
  const current = table.rows.current[slot]!
  const record = recordFrom(
    table,
    slot,
    values,
    option === 'upsert' || original === NONE ? current : original,
  )
  const unchanged = original === current
  // ADO.NET discards an open edit. One that a person is typing is a change to preserve like any other.
  if (option === 'overwriteChanges' || !table.isTypedInto(slot)) table.setProposed(slot, NONE)
  else if (unchanged || option === 'upsert') table.rebaseEdit(slot, current, record)
  if (option === 'upsert') {
    const same = ({ store, compareValues }: (typeof table.columns.items)[number]): boolean =>
      compareValues(store.get(current), store.get(record)) === 0
    if (unchanged && table.columns.items.every(same)) apply(table, slot, record, record, record, 'nothing')
    else apply(table, slot, original, record, record, 'change')
  } else if (unchanged || option === 'overwriteChanges') {
    apply(table, slot, record, record, record, 'changeCurrentAndOriginal')
  } else {
    apply(table, slot, record, current, record, 'changeOriginal')
  }
}

function apply(
  table: TableCore,
  slot: number,
  original: number,
  current: number,
  incoming: number,
  action: RowAction,
): void {
  announceRowChanging(table, slot, action, incoming)
  table.setRecords(slot, original, current)
  announceRowChanged(table, slot, action)
}
