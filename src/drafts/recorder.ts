import { countUnsavedRows } from '../binding/contract.js'
import { NONE, type RowChange, SLOT, type TableObserver } from '../data/bulk.js'
import type { DataRow, TableCore } from '../data/contract.js'
import {
  cellsOf,
  type Connection,
  entryOf,
  originalCells,
  type SentSave,
  type TransportBatch,
} from '../adapters/contract.js'
import {
  DRAFT_VERSION,
  type Head,
  type Parts,
  storeCells,
  type StoredPlace,
  type StoredRow,
  type StoredSave,
} from './format.js'
import { recordPlaces } from './record-places.js'

/** An edit rewrites this many rows at most, and an import needs only one record for this many. */
const ROWS_PER_PART = 64

/** Follows a data set, and tells which parts of its draft differ since it was last asked. */
export class Recorder implements TableObserver {
  private readonly tables = new Set<TableCore>()
  private readonly ids = new WeakMap<DataRow, number>()
  private readonly members = new Map<number, Set<DataRow>>()
  private readonly stale = new Set<number>()
  private lastId = 0
  private batch: TransportBatch | undefined
  private places: StoredPlace[] = []
  private headText = ''

  constructor(private readonly connection: Connection) {}

  rowChanged({ table, slot, original, current, oldOriginal, oldCurrent }: RowChange): void {
    const isFill = original === current && oldOriginal === oldCurrent
    if (!isFill || this.connection.traffic.sent?.has(table.objects.existing(slot)))
      this.note(table.objects.rowAt(slot))
  }

  stop(): void {
    for (const table of this.tables) table.observers.remove(this)
  }

  /** With `keepPlaces`, binding sources are not asked: a screen that is closing has let go of them already. */
  changes(keepPlaces = false): Parts {
    const { set, traffic } = this.connection
    const { sent } = traffic
    const parts: Parts = new Map()
    this.followNewTables()
    if (sent?.batch !== this.batch) {
      for (const { row } of sent?.rows ?? []) this.note(row)
      if (this.batch) for (const part of this.members.keys()) this.stale.add(part)
      parts.set('save', sent && this.storeSave(sent))
    }
    for (const part of this.stale) parts.set(`rows ${part}`, this.storePart(part))
    if (!keepPlaces) this.places = recordPlaces(set, (row) => this.storeRow(row))
    const unconfirmed = Array.from(traffic.unconfirmed, (row) => this.idOf(row))
    const cleared = Array.from(sent?.cleared ?? [], ({ name }) => name)
    const isEmpty = !sent && this.members.size + this.places.length === 0
    const head = {
      rows: countUnsavedRows(set) || (sent?.rows.length ?? 1),
      places: this.places,
      unconfirmed,
      cleared,
    }
    const headText = isEmpty ? '' : JSON.stringify(head)
    if (parts.size > 0 || headText !== this.headText) {
      const stamped: Head = { version: DRAFT_VERSION, savedAt: Date.now(), ...head }
      parts.set('head', isEmpty ? undefined : stamped)
    }
    // Only now, so that a value which cannot be written leaves everything to be tried again.
    this.stale.clear()
    this.batch = sent?.batch
    this.headText = headText
    return parts
  }

  private followNewTables(): void {
    for (const table of this.connection.set.tables.items) {
      if (this.tables.has(table)) continue
      this.tables.add(table)
      table.observers.add(this)
      for (const slot of table.changed) this.note(table.objects.rowAt(slot))
    }
  }

  private idOf(row: DataRow): number {
    if (!this.ids.has(row)) this.ids.set(row, ++this.lastId)
    return this.ids.get(row)!
  }

  private note(row: DataRow): void {
    const part = Math.floor(this.idOf(row) / ROWS_PER_PART)
    entryOf(this.members, part, () => new Set()).add(row)
    this.stale.add(part)
  }

  private storePart(part: number): StoredRow[] | undefined {
    const rows = this.members.get(part) ?? new Set()
    for (const row of rows) {
      const { rowState } = row
      if (rowState === 'detached' || (rowState === 'unchanged' && !this.connection.traffic.sent?.has(row)))
        rows.delete(row)
    }
    if (rows.size > 0) return Array.from(rows, (row) => this.storeRow(row))
    this.members.delete(part)
    return undefined
  }

  private storeRow(row: DataRow): StoredRow {
    const table = row.table.core
    const slot = row[SLOT]
    const [original, current] = [table.rows.original[slot]!, table.rows.current[slot]!]
    const cells = current === NONE ? undefined : cellsOf(table, current)
    for (const column of table.unloaded.get(row) ?? [])
      if (cells?.[column.ordinal] === null) cells[column.ordinal] = undefined
    return {
      ...{ id: this.idOf(row), table: table.name, place: table.rows.placeOf(slot) },
      original: original === NONE ? undefined : storeCells(table, originalCells(table, slot)),
      current: cells && storeCells(table, cells),
      unchanged: original === current,
    }
  }

  /** The changes are stored as they were sent, because the server knows a repeat by its exact text. */
  private storeSave({ batch, rows }: SentSave): StoredSave {
    const changes = rows.map(({ table, row, change, original, current }) => {
      const asSent = (values: typeof change.current): unknown[] =>
        table.columns.items.map(({ name }) => (Object.hasOwn(values, name) ? values[name] : undefined))
      const isRenumbered = asSent(change.current).some((value, i) => !Object.is(value, current[i]))
      return {
        ...change,
        row: this.idOf(row),
        original: storeCells(table, original),
        current: storeCells(table, asSent(change.current)),
        renumbered: isRenumbered ? storeCells(table, current) : undefined,
      }
    })
    return { key: batch.key, changes }
  }
}
