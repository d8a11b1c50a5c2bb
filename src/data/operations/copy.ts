import { withConstraintsDeferred } from '../core/enforcement.js'
import type { SetCore } from '../core/set-core.js'
import type { TableCore } from '../core/table-core.js'
import { CHANGE_STATES, type ChangeState, checkedChoices } from '../row-state.js'
import { RecordImporter } from './add-rows.js'

/** One kind of change, or several. */
export type ChangeFilter = ChangeState | readonly ChangeState[]

export function hasChanges(table: TableCore, filter: ChangeFilter = CHANGE_STATES): boolean {
  return checkedChoices(filter, CHANGE_STATES, 'kind of change').some(
    (state) => table.changeCounts[state] > 0,
  )
}

/** The slots of the rows with such changes, in table order. */
export function changedSlots(table: TableCore, filter: ChangeFilter = CHANGE_STATES): number[] {
  const states: readonly string[] = checkedChoices(filter, CHANGE_STATES, 'kind of change')
  return table.inTableOrder(table.changed).filter((slot) => states.includes(table.stateOf(slot)))
}

/** The changed rows of each table, with the ancestors that their foreign keys need. */
export function changesWithAncestors(set: SetCore, filter?: ChangeFilter): Map<TableCore, Set<number>> {
  const chosen = new Map(set.tables.items.map((table) => [table, new Set(changedSlots(table, filter))]))
  const queue = [...chosen].flatMap(([table, slots]) => Array.from(slots, (slot) => ({ table, slot })))
  for (const { table, slot } of queue) {
    if (table.stateOf(slot) === 'deleted') continue
    for (const { parentKey, childKey } of new Set([...table.parentRelations, ...table.foreignKeys])) {
      const key = childKey.of(table.rows.current[slot]!)
      const parents = chosen.get(parentKey.table)!
      for (const parent of key === null ? [] : parentKey.slots(key)) {
        if (!parents.has(parent)) queue.push({ table: parentKey.table, slot: parent })
        parents.add(parent)
      }
    }
  }
  return chosen
}

/** Lets a clone's autoIncrement columns carry on from where the original's are. */
export function copyCounters(from: TableCore, to: TableCore): void {
  from.columns.items.forEach(({ numbers }, i) => {
    if (numbers) to.columns.items[i]!.numbers!.resume(numbers.next)
  })
}

/** Copies rows into a clone, table by table. */
export function copyRows(
  clone: SetCore,
  sources: readonly TableCore[],
  slotsOf: (table: TableCore) => readonly number[] | Int32Array,
): void {
  const copyTable = (source: TableCore, i: number): void => {
    const table = clone.tables.items[i]!
    const importer = new RecordImporter(table, source)
    const slots = slotsOf(source)
    // A modified row has two records.
    table.rows.reserve(slots.length + Math.min(slots.length, source.changeCounts.modified))
    for (const slot of slots) importer.row(slot)
    for (const foreignKey of table.foreignKeys) {
      const { unloadedParents } = source.foreignKeys.find(({ name }) => name === foreignKey.name)!
      for (const key of unloadedParents) foreignKey.unloadedParents.add(key)
    }
  }
  const copyAll = (): void => clone.computed.deferred(() => sources.forEach(copyTable))
  // A table by itself has no parents to wait for, so each of its rows is checked as it comes.
  if (clone.face) withConstraintsDeferred(clone, copyAll)
  else clone.log.operation(copyAll)
}
