import type { Editor } from '../core/editors.js'
import type { TableCore } from '../core/table-core.js'
import type { DataColumn } from '../data-column.js'
import type { KeyValue } from '../indexes/hash-index.js'
import { cellsAt, sameCell, savedSlot, storedColumns } from '../rows/cells.js'
import { NONE } from '../storage/row-store.js'
import type { Reconciliation, Versions } from './reconciliation.js'

/**
 * A row that is getting a new key may be here twice, since a fill has brought it under that key already, or under one
 * that it had on the way. One of the two objects goes, and the other gets its edits.
 */
export function uniteTwins(news: Reconciliation, table: TableCore, staged: Iterable<Versions>): void {
  const { rows, primaryKey, changed } = table
  if (!primaryKey) return
  const { key } = primaryKey
  const arrived = new Map<KeyValue, Versions>()
  for (const mine of staged) {
    const { slot, original } = mine
    if (original === NONE || mine.leaving || !key.differs(rows.original[slot]!, original)) continue
    const value = key.of(original)
    let twin = arrived.get(value)
    const holder = twin ? NONE : savedSlot(table, value)
    if (holder !== NONE && !(changed.has(holder) && isAnotherRow(news, mine, holder)))
      twin = news.stage(table, holder)
    // A row that gives up that key in this same operation is really another.
    const kept =
      !twin || twin.leaving || key.differs(twin.original, original) ? mine : unite(news, mine, twin)
    if (rows.original[slot] !== NONE) arrived.set(value, kept)
  }
}

/** Gives the one that stays. */
function unite(news: Reconciliation, mine: Versions, twin: Versions): Versions {
  const { table, slot } = mine
  const { rows } = table
  const twinSlot = twin.slot
  const isEdited = (each: number): boolean =>
    rows.proposedOf(each) !== NONE || [...table.editors].some((editor) => isTyping(editor, table, each))
  const isTwinChanged = table.stateOf(twinSlot) === 'modified' && !table.causes.get(twinSlot)
  const keepsTwin =
    mine.current === NONE ? isTwinChanged || isEdited(twinSlot) : isEdited(twinSlot) && !isEdited(slot)
  const [kept, dropped] = keepsTwin ? [twin, mine] : [mine, twin]
  const latest = dropped.proposed === NONE ? dropped.current : dropped.proposed
  if (kept.current !== NONE && latest !== NONE && (keepsTwin || !table.causes.get(twinSlot))) {
    const edits = table.columns.items.map((column) => {
      const value = column.store.get(latest)
      return column.isComputed || sameCell(column, value, column.store.get(dropped.original))
        ? undefined
        : value
    })
    news.setCurrent(kept, edits)
  }
  dropped.leaving = true
  // Either may have had the later news.
  table.set.journal.held.hold(table.objects.rowAt(kept.slot))
  return kept
}

/** Another row's edits must never become this one's. A conflict can wait, so there any difference is doubt enough. */
function isAnotherRow(news: Reconciliation, { table, original, current }: Versions, twin: number): boolean {
  if (table.set.journal.held.keyElsewhere(table.objects.rowAt(twin)) !== undefined) return true
  // Two deletes have no edits to mix up, and a save cannot have both.
  if (current === NONE && table.stateOf(twin) === 'deleted') return false
  const theirs = cellsAt(table, twin, 'original')!
  const differs = (column: DataColumn): boolean =>
    theirs[column.ordinal] !== undefined &&
    !sameCell(column, theirs[column.ordinal], column.store.get(original))
  return news.action === 'change' && storedColumns(table).some(differs)
}

function isTyping(editor: Editor, table: TableCore, slot: number): boolean {
  return [...editor.typedCells()].some(([row]) => row === table.objects.existing(slot))
}
