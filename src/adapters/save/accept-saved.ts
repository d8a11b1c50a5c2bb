import { type DataRow, linksToChildren, type TableCore } from '../../data/contract.js'
import { coverageOf } from '../../binding/contract.js'
import { NONE, SLOT } from '../../data/bulk.js'
import type { Read } from '../fill/open-reads.js'
import { GeneratedKeys } from '../merge/generated-keys.js'
import { noteLoaded, originalCells } from '../merge/loaded-columns.js'
import {
  type Cells,
  cellsFrom,
  cellsOf,
  entryOf,
  keyIn,
  openEdits,
  sameCell,
  slotByOriginalKey,
  storedColumns,
} from '../merge/records.js'
import { Rewrite, type Versions } from '../merge/rewrite.js'
import type { TransportRow } from '../transport.js'
import { savedRowEvents, type SentRow, type SentSave } from './sent-save.js'

/** A row that the server has saved, with what it sent back. */
export interface Saved {
  readonly sent: SentRow
  readonly reply: TransportRow | null | undefined
}

/**
 * Makes what the server now has each row's original version. Whatever has been done to a row since it was sent,
 * be it an edit, a deletion or a rejection, stays as an unsaved change from there.
 */
export function acceptSaved(save: SentSave, saved: readonly Saved[], reads: readonly Read[]): void {
  const acceptance = new Acceptance(save)
  const replies = saved.map(({ sent, reply }) => (reply ? cellsFrom(sent.table, reply) : []))
  const keys = new GeneratedKeys()
  const generated = saved.flatMap(({ sent: { table, current, change } }, i) =>
    (change.op === 'insert' ? table.columns.items : []).flatMap((column) => {
      const real = replies[i]![column.ordinal] ?? null
      if (!column.counter || real === null) return []
      keys.learn(column, current[column.ordinal], real)
      column.counter.passOver(real)
      return { column, real }
    }),
  )
  saved.forEach(({ sent, reply }, i) => {
    const theirs = sent.table.columns.items.map((column) => {
      const [told, value] = [replies[i]![column.ordinal], sent.current[column.ordinal]]
      return told !== undefined ? told : (keys.realFor(column, value) ?? value)
    })
    const gone = sent.change.op === 'delete' || reply === null
    if (gone) acceptance.gone(sent)
    else acceptance.written(sent, theirs)
    for (const read of reads) overtake(read, sent, gone ? undefined : theirs)
  })
  for (const { column, real } of generated) acceptance.rewrite.vacate(column, real)
  acceptance.rewrite.apply()
}

function overtake(read: Read, { table, original, change }: SentRow, theirs: Cells | undefined): void {
  const primary = table.primaryKey?.key
  if (primary && theirs) read.overtake(primary, keyIn(primary, theirs))
  if (!primary || change.op === 'insert') return
  read.overtake(primary, keyIn(primary, original))
  for (const { parentKey, childKey } of linksToChildren(table)) {
    const key = keyIn(parentKey, original)
    if (!theirs || key !== keyIn(parentKey, theirs)) read.overtake(childKey, key)
  }
}

class Acceptance {
  readonly rewrite = new Rewrite('commit')
  private readonly edits = new Map<TableCore, ReturnType<typeof openEdits>>()

  constructor(private readonly save: SentSave) {}

  gone(sent: SentRow): void {
    const { table, row, change } = sent
    const slot = row.rowState === 'detached' ? this.twinOf(table, sent.original) : row[SLOT]
    if (slot === NONE) return
    const current = table.rows.current[slot]!
    const base = row.rowState === 'detached' ? originalCells(table, slot) : sent.current
    const restored = change.op === 'delete' && row.rowState !== 'detached'
    const wanted =
      current !== NONE && (restored || this.isEdited(table, slot) || differs(table, current, base))
    if (wanted) this.rewrite.stage(table, slot).original = NONE
    else this.rewrite.remove(table, slot)
  }

  written(sent: SentRow, theirs: Cells): void {
    const { table, row, change } = sent
    savedRowEvents(table).emit('written', { sent, theirs })
    const isInsert = change.op === 'insert'
    const twin = this.twinOf(table, theirs)
    if (row.rowState === 'detached') {
      // The row was removed and filled again, and that fill may be from before this save or from after it.
      const refilled = isInsert ? NONE : twin === NONE ? this.twinOf(table, sent.original) : twin
      if (refilled !== NONE) this.rewrite.rebase(table, refilled, originalCells(table, refilled), theirs)
      const isTakenBack = isInsert && this.save.isRestored && !this.save.cleared.has(table)
      if (isTakenBack && twin !== NONE && !table.changed.has(twin) && !this.isEdited(table, twin))
        this.rewrite.stage(table, twin).current = NONE
      if (twin !== NONE || !isInsert || this.save.cleared.has(table)) return
    }
    const slot = table.objects.occupy(row)
    const versions = this.rewrite.rebase(table, slot, sent.current, theirs)
    noteLoaded(table, slot, theirs)
    if (isInsert) noteChildrenLoaded(row)
    else this.respellChildren(table, sent.original, theirs)
    if (versions.current === NONE) {
      if (twin !== NONE) this.rewrite.remove(table, slot)
      return
    }
    // A temporary key may have been renumbered meanwhile, which is no edit.
    const generated = table.columns.items.map(({ counter, ordinal }) =>
      counter ? theirs[ordinal] : undefined,
    )
    if (isInsert) this.rewrite.setCurrent(versions, generated)
    if (twin !== NONE) this.unite(versions, twin)
  }

  /** Here a key in another case is the same key, and cascades nowhere. A database passes the new spelling on. */
  private respellChildren(table: TableCore, before: Cells, after: Cells): void {
    for (const { parentKey, childKey, onUpdate } of table.referencedBy) {
      const isAsBefore = parentKey.columns.every((column) =>
        sameCell(column, before[column.ordinal], after[column.ordinal]),
      )
      if (isAsBefore || onUpdate !== 'cascade') continue
      const key = keyIn(parentKey, before)
      if (key === null || key !== keyIn(parentKey, after)) continue
      for (const slot of childKey.slots(key, 'original')) {
        if (this.save.has(childKey.table.objects.existing(slot))) continue
        const base = originalCells(childKey.table, slot)
        const theirs = [...base]
        parentKey.columns.forEach(({ ordinal }, i) => (theirs[childKey.columns[i]!.ordinal] = after[ordinal]))
        this.rewrite.rebase(childKey.table, slot, base, theirs)
        this.respellChildren(childKey.table, base, theirs)
      }
    }
  }

  /** A fill has brought this very row under its real key. One of the two objects goes, and the other gets its edits. */
  private unite(mine: Versions, twinSlot: number): void {
    const { table, slot } = mine
    const { rows } = table
    const twin = this.rewrite.stage(table, twinSlot)
    const keepsTwin = this.isEdited(table, twinSlot) && !this.isEdited(table, slot)
    const [kept, dropped] = keepsTwin ? [twin, mine] : [mine, twin]
    if (twin.current !== NONE) {
      const [from, base] = keepsTwin
        ? [mine.current, cellsOf(table, mine.original)]
        : [rows.latestOf(twinSlot), originalCells(table, twinSlot)]
      const edits = table.columns.items.map((column) => {
        const value = column.store.get(from)
        return column.isComputed || sameCell(column, value, base[column.ordinal] ?? null) ? undefined : value
      })
      this.rewrite.setCurrent(kept, edits)
    }

    dropped.leaving = true
  }

  /** Another row object that stands for the same row of the server. */
  private twinOf(table: TableCore, cells: Cells): number {
    if (!table.primaryKey) return NONE
    const slot = slotByOriginalKey(table, keyIn(table.primaryKey.key, cells))
    return slot === NONE || this.save.has(table.objects.existing(slot)) ? NONE : slot
  }

  private isEdited(table: TableCore, slot: number): boolean {
    return entryOf(this.edits, table, openEdits).has(slot)
  }
}

function differs(table: TableCore, record: number, cells: Cells): boolean {
  return storedColumns(table).some(
    (column) => !sameCell(column, column.store.get(record), cells[column.ordinal] ?? null),
  )
}

/** A row that has just been inserted has no children but those that are here. */
function noteChildrenLoaded(row: DataRow): void {
  for (const relation of row.table.childRelations)
    coverageOf(relation.childKey.table).addChildrenOf(row, relation)
}
