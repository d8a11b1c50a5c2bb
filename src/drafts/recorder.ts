import { own } from '../adapters/contract.js'
import { countUnsavedRows } from '../binding/contract.js'
import {
  cellsOf,
  changedRows,
  childrenPassedOn,
  type DataRow,
  isChanged,
  isPassedOn,
  loadedRelationsOf,
  placeOf,
  type SentRow,
  type SentSave,
  type SetCore,
  type TableCore,
  type TransportBatch,
  watchRows,
} from '../data/contract.js'
import { entryOf } from '../values/contract.js'
import {
  DRAFT_VERSION,
  type Head,
  type Parts,
  storeCells,
  type StoredChange,
  type StoredDoubts,
  type StoredRow,
  type StoredSave,
} from './format.js'
import { type RecordedPlace, recordPlaces, stillOpen } from './record-places.js'
import type { WaitingEntry } from './waiting.js'

/** An edit rewrites this many rows at most, and an import needs only one record for this many. */
const ROWS_PER_PART = 64

/**
 * `ask` the binding sources where they stand, or `keep` what they last said: a screen that is closing has let go of
 * them already. `revise` keeps it only while something typed there is still not committed.
 */
export type PlaceRule = 'ask' | 'keep' | 'revise'

/** Follows a data set, and tells which parts of its draft differ since it was last asked. */
export class Recorder {
  private readonly stops = new Map<TableCore, () => void>()
  private readonly ids = new WeakMap<DataRow, number>()
  private readonly members = new Map<number, Set<DataRow>>()
  private readonly stale = new Set<number>()
  /** Unchanged rows that are stored only for as long as their parents' changes need them. */
  private readonly passedOn = new Set<DataRow>()
  private lastId = 0
  private batch: TransportBatch | undefined
  private carried: SentSave['carried'] | undefined
  private places: RecordedPlace[] = []
  private headText = ''
  private doubtsText = ''

  constructor(
    private readonly set: SetCore,
    readonly waiting: WaitingEntry[],
  ) {}

  get isEmpty(): boolean {
    return this.headText === ''
  }

  stop(): void {
    for (const stop of this.stops.values()) stop()
  }

  changes(placeRule: PlaceRule): Parts {
    const { set } = this
    const { sent } = set.journal
    const parts: Parts = new Map()
    this.followNewTables()
    const doubts = set.journal.openDoubts()
    const storedDoubts = this.storeDoubts(doubts)
    const doubtsText = storedDoubts ? JSON.stringify(storedDoubts) : ''
    if (sent?.batch !== this.batch || doubtsText !== this.doubtsText) {
      for (const row of set.journal.rows) this.note(row)
      if (this.batch || this.doubtsText) for (const part of this.members.keys()) this.stale.add(part)
      if (doubtsText !== this.doubtsText) parts.set('doubts', storedDoubts)
    }
    if (sent?.batch !== this.batch || sent?.carried !== this.carried)
      parts.set('save', sent && this.storeSave(sent))
    this.followPassedOn()
    for (const part of this.stale) parts.set(`rows ${part}`, this.storePart(part))

    if (placeRule === 'ask') this.places = recordPlaces(set)
    else if (placeRule === 'revise') this.places = stillOpen(this.places)
    const places = [...this.waiting.flatMap(({ stops }) => stops), ...this.places].flatMap(
      ({ place, row }) => (row?.rowState === 'detached' ? [] : { ...place, row: row && this.storeRow(row) }),
    )
    const unconfirmed = doubts.flatMap(({ row, change }) => (change.op === 'insert' ? this.idOf(row) : []))
    const cleared = Array.from(sent?.cleared ?? [], ({ name }) => name)
    const commands = [...set.journal.commands].flatMap(({ key, print, outcome }) =>
      outcome === 'ran' ? [] : { key, print },
    )
    const isEmpty = !sent && this.members.size + places.length + commands.length === 0
    const head = {
      rows: countUnsavedRows(set) + this.waiting.length || (sent?.rows.length ?? 1),
      places,
      unconfirmed,
      cleared,
      ...(commands.length > 0 && { commands }),
    }
    const headText = isEmpty ? '' : JSON.stringify(head)
    if (parts.size > 0 || headText !== this.headText) {
      const stamped: Head = { version: DRAFT_VERSION, savedAt: Date.now(), ...head }
      parts.set('head', isEmpty ? undefined : stamped)
    }
    // Only now, so that a value which cannot be written leaves everything to be tried again.
    this.stale.clear()
    Object.assign(this, { batch: sent?.batch, carried: sent?.carried, headText, doubtsText })
    return parts
  }

  private followNewTables(): void {
    for (const table of this.set.tables.items) {
      if (this.stops.has(table)) continue
      const stop = watchRows(table, ({ was, is, row }) => {
        const isFill = was === 'unchanged' && (is === 'unchanged' || is === 'detached')
        if (row && (!isFill || this.set.journal.awaits(row))) this.note(row)
      })
      this.stops.set(table, stop)
      for (const row of changedRows(table)) this.note(row)
    }
  }

  private followPassedOn(): void {
    for (const row of this.passedOn) if (!isPassedOn(row) && this.passedOn.delete(row)) this.note(row)
    const noted = [...this.stale].flatMap((part) => [...(this.members.get(part) ?? [])])
    for (const row of [...noted.filter(isPassedOn), ...noted.flatMap(childrenPassedOn)]) {
      if (!this.passedOn.has(row)) this.note(row)
      this.passedOn.add(row)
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
      const isAwaited = row.rowState === 'unchanged' && this.set.journal.awaits(row)
      // No other unchanged row is kept. An unseen child must be found again, and asked about, after a restore.
      if (!isChanged(row) && !isAwaited && !this.passedOn.has(row)) rows.delete(row)
    }
    if (rows.size > 0) return Array.from(rows, (row) => this.storeRow(row))
    this.members.delete(part)
    return undefined
  }

  private storeRow(row: DataRow): StoredRow {
    const table = row.table.core
    const [original, current] = [cellsOf(row, 'original'), cellsOf(row, 'current')]
    const temporary = table.columns.items.filter(
      ({ temporaryKeys, ordinal }) => !original && temporaryKeys?.isTemporary(current?.[ordinal] ?? null),
    )
    return {
      ...{ id: this.idOf(row), table: table.name, place: placeOf(row) },
      original: original && storeCells(table, original),
      current: current && storeCells(table, current),
      unchanged: row.rowState === 'unchanged',
      ...(this.passedOn.has(row) && !this.set.journal.awaits(row) && { passedOn: true }),
      ...(temporary.length > 0 && { temporary: temporary.map(({ name }) => name) }),
      ...(!current && { allChildren: loadedRelationsOf(row) }),
    }
  }

  private storeSave({ batch, rows, carried }: SentSave): StoredSave {
    const changes = rows.map((sent) => ({
      ...this.storeChange(sent),
      ...(carried.has(sent.row) && { carried: storeCells(sent.table, carried.get(sent.row)!) }),
    }))
    return { key: batch.key, exclusive: !batch.isShared, changes }
  }

  private storeDoubts(doubts: readonly SentRow[]): StoredDoubts | undefined {
    const store = (rows: readonly SentRow[]): StoredChange[] => rows.map((row) => this.storeChange(row))
    const unknown = store(doubts.filter(({ change }) => change.op !== 'insert'))
    const unnamed = store([...this.set.journal.unnamed.values()].filter(({ row }) => isChanged(row)))
    return unknown.length + unnamed.length > 0 ? { unknown, unnamed } : undefined
  }

  /** A change is stored as it was sent, because the server knows a repeat by its exact text. */
  private storeChange({ table, row, change, original, current }: SentRow): StoredChange {
    const asSent = table.columns.items.map(({ name }) => own(change.current, name))
    const isRenumbered = asSent.some((value, i) => !Object.is(value, current[i]))
    return {
      ...change,
      row: this.idOf(row),
      original: storeCells(table, original),
      current: storeCells(table, asSent),
      renumbered: isRenumbered ? storeCells(table, current) : undefined,
    }
  }
}
