import {
  type DataColumn,
  type KeyValue,
  type Link,
  linksToChildren,
  type RowAction,
  type SetCore,
  type TableCore,
  type TableKey,
} from '../../data/contract.js'
import { announceRowChanged, NONE } from '../../data/bulk.js'
import { sameValue } from '../../values/contract.js'
import { type Cells, entryOf, sameCell, storedColumns } from './records.js'

/** The records that a row is going to point at. */
export interface Versions {
  readonly table: TableCore
  readonly slot: number
  original: number
  current: number
  proposed: number
  /** The original is the server's word, which no cascade may alter. */
  confirmed?: boolean
  /** The row is removed once its children have followed its key. */
  leaving?: boolean
}

/** From this many rows on, one `reset` costs a view less than a notice for each. */
const BULK = 200

/**
 * Changes rows on a server's authority: no rule, constraint or veto applies, and open edits go on.
 *
 * All changes are staged first and written together. Children are thus found by the keys that they had before,
 * so a real key may equal another row's temporary one. It must be used inside `reconcile`.
 */
export class Rewrite {
  private readonly staged = new Map<TableCore, Map<number, Versions>>()
  private readonly proposedByKey = new Map<TableKey, Map<KeyValue, number[]>>()

  /** Children of removed rows. They are the server's, so it is for the server to say what became of them. */
  private readonly orphans: [TableCore, number][] = []

  constructor(private readonly action: RowAction) {}

  stage(table: TableCore, slot: number): Versions {
    const { rows } = table
    return entryOf(
      entryOf(this.staged, table, () => new Map()),
      slot,
      () => ({
        table,
        slot,
        original: rows.original[slot]!,
        current: rows.current[slot]!,
        proposed: rows.proposedOf(slot),
      }),
    )
  }

  /** A record like `source` but for the known `cells`. It is `source` itself if they are there already. */
  recordWith({ table, slot }: Pick<Versions, 'table' | 'slot'>, source: number, cells: Cells): number {
    let record = source === NONE ? table.newRecord(slot) : source
    for (const column of table.columns.items) {
      const value = cells[column.ordinal]
      if (value === undefined || sameCell(column, value, column.store.get(record))) continue
      if (record === source) record = table.newRecord(slot, source)
      column.store.set(record, value)
      column.counter?.passOver(value)
    }
    return record
  }

  /** Makes `theirs` a row's original version. Its current one takes them too, wherever it still equals `base`. */
  rebase(table: TableCore, slot: number, base: Cells, theirs: Cells): Versions {
    const row = this.stage(table, slot)
    const { current } = row
    row.original = this.recordWith(row, row.original === NONE ? current : row.original, theirs)
    row.confirmed = true
    if (current === NONE) return row
    const untouched = (column: DataColumn): boolean =>
      sameCell(column, column.store.get(current), base[column.ordinal] ?? null)
    this.setCurrent(
      row,
      table.columns.items.map((column) => (untouched(column) ? theirs[column.ordinal] : undefined)),
    )
    return row
  }

  /** Changes a row's current version, and each field of its open edit that the user has not touched. */
  setCurrent(row: Versions, cells: Cells): void {
    const { table, current, proposed } = row
    row.current = this.recordWith(row, current, cells)
    if (proposed === NONE) return
    const followed = table.columns.items.map(({ store, ordinal }) =>
      sameValue(store.get(proposed), store.get(current)) ? cells[ordinal] : undefined,
    )
    row.proposed = this.recordWith(row, proposed, followed)
  }

  remove(table: TableCore, slot: number): void {
    Object.assign(this.stage(table, slot), { original: NONE, current: NONE, proposed: NONE })
    const record = table.rows.original[slot]!
    for (const { parentKey, childKey, unloadedParents } of record === NONE ? [] : table.referencedBy) {
      const key = parentKey.of(record)
      if (key === null) continue
      unloadedParents.delete(key)
      for (const child of childKey.slots(key)) this.orphans.push([childKey.table, child])
    }
  }

  /** Gives another temporary key to any unsaved row that holds a number which the server has used. */
  vacate(column: DataColumn, value: unknown): void {
    const { core: table, counter, store, ordinal } = column
    counter!.passOver(value)
    if (table.changeCounts.added === 0 && table.rows.proposed.size === 0) return
    const key = table.key([column])
    const wanted = column.keyOf(value)
    const added = table.changeCounts.added === 0 ? [] : key.slots(wanted)
    for (const slot of [...added, ...this.proposedWith(key, wanted)]) {
      if (table.rows.original[slot] !== NONE) continue
      const row = this.stage(table, slot)
      const version = row.current === NONE ? 'proposed' : 'current'
      if (row.original !== NONE || row[version] === NONE || !sameValue(store.get(row[version]), value))
        continue
      const cells: unknown[] = []
      cells[ordinal] = column.convert(counter!.take())
      if (version === 'current') this.setCurrent(row, cells)
      else row.proposed = this.recordWith(row, row.proposed, cells)
    }
  }

  /** Carries each changed key to the children, and writes everything. */
  apply(): void {
    const waiting = new Set([...this.staged.values()].flatMap((rows) => [...rows.values()]))
    for (const row of waiting) {
      waiting.delete(row)
      for (const link of linksToChildren(row.table)) this.follow(link, row, waiting)
    }
    const written: Versions[] = []
    for (const [table, rows] of this.staged) {
      const columns = storedColumns(table)
      inBulk(table, rows.size, () => {
        for (const row of rows.values()) if (write(row, columns)) written.push(row)
      })
    }
    for (const { table, slot } of written) trustParents(table, slot)
    for (const [table, slot] of this.orphans) trustParents(table, slot)
    for (const { table, slot } of written) announceRowChanged(table, slot, this.action)
  }

  private follow({ parentKey, childKey }: Link, parent: Versions, waiting: Set<Versions>): void {
    const { rows } = parent.table
    const move = (
      from: number,
      to: number,
      versions: readonly ('original' | 'current' | 'proposed')[],
    ): void => {
      if (from === NONE || to === NONE || !parentKey.differs(from, to)) return
      const key = parentKey.of(from)
      if (key === null) return
      const cells: unknown[] = []
      parentKey.values(to).forEach((value, i) => (cells[childKey.columns[i]!.ordinal] = value))
      for (const version of versions) {
        const slots = version === 'proposed' ? this.proposedWith(childKey, key) : childKey.slots(key, version)
        for (const slot of slots) {
          const child = this.stage(childKey.table, slot)
          const before = child[version]
          if (before === NONE || (version === 'original' && child.confirmed)) continue
          child[version] = this.recordWith(child, before, cells)
          if (child[version] !== before) waiting.add(child)
        }
      }
    }
    move(rows.original[parent.slot]!, parent.original, ['original'])
    move(rows.current[parent.slot]!, parent.current, ['current', 'proposed'])
    if (!rows.inTable(parent.slot)) move(rows.proposedOf(parent.slot), parent.proposed, ['proposed'])
  }

  /** No index holds proposed records, which include those of rows that are not in their table yet. */
  proposedWith(key: TableKey, value: KeyValue): readonly number[] {
    const index = entryOf(this.proposedByKey, key, () => {
      const slots = new Map<KeyValue, number[]>()
      for (const [slot, record] of key.table.rows.proposed)
        entryOf(slots, key.of(record), () => []).push(slot)
      return slots
    })
    return index.get(value) ?? []
  }
}

function write(row: Versions, columns: readonly DataColumn[]): boolean {
  if (row.leaving) row.original = row.current = row.proposed = NONE
  const { table, slot, original } = row
  const { rows } = table
  const { current } = row
  table.setProposed(slot, row.proposed)
  const mayMatch = row.confirmed || rows.original[slot] === rows.current[slot]
  if (mayMatch && original !== NONE && current !== NONE && original !== current) {
    const same = columns.every((column) =>
      sameCell(column, column.store.get(original), column.store.get(current)),
    )
    if (same) return write({ ...row, original: current }, columns)
  }
  if (original === rows.original[slot] && current === rows.current[slot]) return false
  table.setRecords(slot, original, current)
  return true
}

/** Whatever a server's row points at exists there, loaded or not. */
export function trustParents(table: TableCore, slot: number): void {
  const original = table.rows.original[slot]!
  if (original !== NONE) for (const foreignKey of table.foreignKeys) foreignKey.trustParentOf(original)
}

export function inBulk(table: TableCore, count: number, action: () => void): void {
  if (count >= BULK) table.bulk(action)
  else action()
}

/** Runs changes that come from a server: all or nothing, and with computed columns worked out once. */
export function reconcile(set: SetCore, action: () => void, onDone?: () => void): void {
  set.log.operation(() => {
    const { reconciling } = set
    set.reconciling = true
    try {
      set.computed.deferred(action)
      set.log.flush()
    } finally {
      set.reconciling = reconciling
    }
    onDone?.()
  })
}
