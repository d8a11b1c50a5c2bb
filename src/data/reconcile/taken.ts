import type { DataRow } from '../core/faces.js'
import type { TableCore } from '../core/table-core.js'
import type { DataRelation } from '../data-relation.js'
import { NONE } from '../storage/row-store.js'

/** The rows of one table that a page has brought. It is good until the data next changes, and makes few row objects. */
export class Taken {
  /** `slots` has NONE for a row that was left out, and `since` is the table's sequence number from before the page. */
  constructor(
    readonly table: TableCore,
    readonly slots: readonly number[],
    private readonly since: number,
  ) {}

  /** In the server's order, with undefined for a row that was left out. */
  rows(): (DataRow | undefined)[] {
    return this.slots.map((slot) => (slot === NONE ? undefined : this.table.objects.rowAt(slot)))
  }

  /** The application has asked for these, so they are no longer a remote list's to remove. */
  keep(): void {
    const { coverage, objects } = this.table
    if (coverage.borrowed.size > 0)
      for (const slot of this.slots) coverage.borrowed.delete(objects.existing(slot)!)
  }

  /** Only a remote list has asked for those that were not here before. */
  borrow(): void {
    const { coverage, objects, rows } = this.table
    for (const slot of this.slots)
      if (slot !== NONE && !rows.heldSince(slot, this.since)) coverage.borrowed.add(objects.rowAt(slot))
  }
}

/** The rows that a table held when a refresh began, and that the server has not sent since. */
export class RollCall {
  private readonly slots: Set<number>
  private readonly start: number

  constructor(readonly table: TableCore) {
    const { rows } = table
    this.slots = new Set(rows.order.toArray().filter((slot) => rows.original[slot] !== NONE))
    this.start = rows.nextSequence()
  }

  /** Rows of another table count for nothing. */
  answer({ table, slots }: Taken): void {
    if (table !== this.table) return
    for (const slot of slots) this.slots.delete(slot)
  }

  missing(): DataRow[] {
    const { rows, objects } = this.table
    return [...this.slots]
      .filter((slot) => rows.heldSince(slot, this.start) && rows.original[slot] !== NONE)
      .map((slot) => objects.rowAt(slot))
  }
}

/** The saved keys of the parents whose children have been asked for as such. */
export function keysWithChildrenAsked(relation: DataRelation): unknown[][] {
  const { parentKey, childKey } = relation
  const { rows, objects } = parentKey.table
  return Array.from(rows.order.toArray())
    .filter(
      (slot) =>
        rows.original[slot] !== NONE &&
        childKey.table.coverage.hasChildrenOf(objects.existing(slot), relation),
    )
    .map((slot) => parentKey.values(rows.original[slot]!))
}
