import { entryOf } from '../../values/contract.js'
import { openEdits } from '../core/editors.js'
import type { DataRow } from '../core/faces.js'
import { childFate, type Link, linksToChildren } from '../core/links.js'
import { SLOT } from '../core/row-objects.js'
import type { SetCore } from '../core/set-core.js'
import type { TableCore } from '../core/table-core.js'
import type { DataColumn } from '../data-column.js'
import { isTemporaryIn } from '../journal/batch.js'
import { GeneratedKeys } from '../journal/generated-keys.js'
import type { Read } from '../journal/open-reads.js'
import type { SentRow, SentSave } from '../journal/sent-save.js'
import {
  type Cells,
  cellsFrom,
  cellsOf,
  keyCells,
  keyIn,
  type NamedValues,
  rowsWith,
  sameCell,
  savedKeyCells,
  savedRow,
  storedColumns,
  valuesIn,
} from '../rows/cells.js'
import { causeOf, childrenOf, hasFollowed } from '../rows/family.js'
import { NONE } from '../storage/row-store.js'
import { reconcile, type Reconciliation } from './reconciliation.js'
import { recordWith } from './records.js'

/** A row that the server has saved, with what it sent back. Null means that the row did not outlast the save. */
export interface Saved {
  readonly sent: SentRow
  readonly reply: NamedValues | null | undefined
}

/**
 * Makes what the server now has each row's original version. Whatever has been done to a row since it was sent stays
 * as an unsaved change from there. It gives the rows that must be read again.
 */
export function acceptSaved(
  set: SetCore,
  save: SentSave,
  saved: readonly Saved[],
  strangers: ReadonlySet<DataRow> = new Set(),
): DataRow[] {
  const replies = saved.map(({ sent, reply }) => (reply ? cellsFrom(sent.table, reply) : []))
  const keys = new GeneratedKeys()
  const generated = saved.flatMap(({ sent: { table, current, change } }, i) =>
    (change.op === 'insert' ? table.columns.items : []).flatMap((column) => {
      const real = replies[i]![column.ordinal] ?? null
      if (!isTemporaryIn(change, column) || real === null) return []
      keys.learn(column, current[column.ordinal], real)
      column.counter?.passOver(real)
      return { column, real }
    }),
  )
  let unsure: DataRow[] = []
  reconcile(set, 'commit', (news) => {
    const acceptance = new Acceptance(news, save, strangers)
    saved.forEach(({ sent, reply }, i) => {
      const carried = save.carried.get(sent.row)
      const theirs = sent.table.columns.items.map((column) => {
        const [told, value] = [replies[i]![column.ordinal], sent.current[column.ordinal]]
        const saved = told !== undefined ? told : (keys.realFor(column, value) ?? value)
        // The parent got its new key after this answer was made, so that key wins. It is not an edit by the user.
        return sameCell(column, saved, value) ? (carried?.[column.ordinal] ?? saved) : saved
      })
      const gone = sent.change.op === 'delete' || reply === null
      if (gone) acceptance.gone(sent)
      else acceptance.written(sent, theirs)
      for (const read of set.journal.reads.before()) overtake(read, sent, gone ? undefined : theirs)
    })
    for (const { column, real } of generated) news.vacate(column, real)
    unsure = acceptance.unsure
  })
  saved.forEach(({ sent, reply }, i) => {
    const { table, row, change } = sent
    const key = table.primaryKey?.columns ?? []
    // Of a row that the caller may write but not read, a server sends the key alone.
    if (key.length > 0 && Object.keys(reply ?? {}).length > key.length) table.coverage.hasSavedRows = true
    const isUntold = (column: DataColumn): boolean =>
      isTemporaryIn(change, column) &&
      (column.autoIncrement?.step ?? -1) < 0 &&
      (replies[i]![column.ordinal] ?? null) === null
    if (change.op === 'insert' && key.some(isUntold)) set.journal.unnamed.set(row, sent)
  })
  return unsure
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
  /** The rows of which only the server can say whether the save has reached them. */
  readonly unsure: DataRow[] = []
  private readonly edits = new Map<TableCore, ReturnType<typeof openEdits>>()

  constructor(
    private readonly news: Reconciliation,
    private readonly save: SentSave,
    /** They have outlived a parent that was gone already, and so are another row's children. */
    private readonly strangers: ReadonlySet<DataRow>,
  ) {}

  gone(sent: SentRow): void {
    const { table, change } = sent
    const hasLeft = sent.row.rowState === 'detached'
    const row = hasLeft ? this.refilled(table, sent.original) : sent.row
    if (!row) return
    const base = hasLeft ? cellsOf(row, 'original')! : sent.current
    const isWanted =
      row.hasVersion('current') && ((change.op === 'delete' && !hasLeft) || this.isChanged(row, base))
    this.news.isGone(row, isWanted)
    this.passOnDelete(row, isWanted, change.allChildren ?? [])
  }

  written(sent: SentRow, theirs: Cells): void {
    const { table, row, change } = sent
    const isInsert = change.op === 'insert'
    table.observers.each((observer) => observer.rowSaved?.(sent, theirs))
    if (row.rowState === 'detached' && !isInsert) {
      // The row was removed and filled again, and that fill may be from before this save or from after it.
      const refilled = this.refilled(table, theirs) ?? this.refilled(table, sent.original)
      return refilled && this.news.isNow(refilled, theirs)
    }
    if (row.rowState === 'detached' && this.save.cleared.has(table)) return
    const versions = this.news.rebase(table, table.objects.occupy(row), sent.current, theirs)
    if (!isInsert) return this.respellChildren(table, sent.original, theirs)
    table.set.journal.lostChildren.delete(row)
    // A row that has just been inserted has no children but those that are here.
    for (const relation of table.childRelations) relation.childKey.table.coverage.addChildrenOf(row, relation)
    // A temporary key may have been renumbered meanwhile, which is no edit.
    const generated = table.columns.items.map((column) => {
      const isTemporary = versions.current !== NONE && column.isTemporary(column.store.get(versions.current))
      return isTemporary && isTemporaryIn(change, column) ? theirs[column.ordinal] : undefined
    })
    if (versions.current !== NONE) this.news.setCurrent(versions, generated)
  }

  /**
   * The database's cascade has also reached children that were loaded only after the delete was sent. One that the
   * delete has not taken here may be the child of another row, which has been given the key since.
   */
  private passOnDelete(first: DataRow, isFirstWanted: boolean, allChildren: readonly string[]): void {
    const wereAllSent = (link: Link): boolean =>
      allChildren.some((name) => first.table.core.set.relations.find(name)?.constraint === link)
    const gone = new Map([[first, isFirstWanted]])
    for (const [parent, isWanted] of gone) {
      for (const link of parent.table.core.referencedBy) {
        const fate = childFate(link)
        for (const child of fate === 'none' ? [] : childrenOf(parent, link, 'original')) {
          if (this.strangers.has(child)) this.release(parent, link, child)
          if (this.save.has(child) || gone.has(child)) continue
          if (isWanted ? parent === first && wereAllSent(link) : causeOf(child)?.row !== parent) {
            this.unsure.push(child)
            continue
          }
          if (typeof fate !== 'string') {
            const versions = this.news.stage(link.childKey.table, child[SLOT])
            versions.original = recordWith(versions, versions.original, keyCells(link.childKey, fate))
            // Under a parent that is back, the child keeps pointing at it.
            if (!isWanted)
              this.news.rebase(
                versions.table,
                versions.slot,
                cellsOf(child, 'original')!,
                keyCells(link.childKey, fate),
              )
            continue
          }
          gone.set(child, isWanted || this.isChanged(child, cellsOf(child, 'original')!))
          this.news.isGone(child, gone.get(child))
        }
      }
    }
  }

  /** Takes back what a parent's delete has done to a child, with all that followed from that. */
  private release(parent: DataRow, link: Link, child: DataRow): void {
    // The user may have given it another parent since.
    if (causeOf(child)?.row !== parent || !hasFollowed(child, link)) return
    const { childKey } = link
    this.news.put(child, savedKeyCells(childKey, child))
    this.unsure.push(child)
    for (const next of childKey.table.referencedBy)
      for (const each of childrenOf(child, next, 'original')) this.release(child, next, each)
  }

  /** Here a key in another case is the same key, and cascades nowhere. A database passes the new spelling on. */
  private respellChildren(table: TableCore, before: Cells, after: Cells): void {
    for (const { parentKey, childKey, onUpdate } of table.referencedBy) {
      const isAsBefore = parentKey.columns.every((column) =>
        sameCell(column, before[column.ordinal], after[column.ordinal]),
      )
      if (isAsBefore || onUpdate !== 'cascade' || keyIn(parentKey, before) !== keyIn(parentKey, after))
        continue
      for (const child of rowsWith(childKey, keyIn(parentKey, before), 'original')) {
        if (this.save.has(child)) continue
        const base = cellsOf(child, 'original')!
        const theirs = Object.assign([...base], keyCells(childKey, valuesIn(parentKey, after)))
        this.news.isNow(child, theirs)
        this.respellChildren(childKey.table, base, theirs)
      }
    }
  }

  /** Another row object that stands for the same row of the server. */
  private refilled(table: TableCore, cells: Cells): DataRow | undefined {
    const row = table.primaryKey && savedRow(table, keyIn(table.primaryKey.key, cells))
    return this.save.has(row) ? undefined : row
  }

  private isChanged(row: DataRow, base: Cells): boolean {
    const table = row.table.core
    const current = cellsOf(row, 'current')
    if (!current) return false
    const differs = (column: DataColumn): boolean =>
      !sameCell(column, current[column.ordinal] ?? null, base[column.ordinal] ?? null)
    return entryOf(this.edits, table, openEdits).has(row[SLOT]) || storedColumns(table).some(differs)
  }
}
