// An unsaved delete or change of key also holds for the children that were not here when it was made.
import type { DataRow } from '../core/faces.js'
import { childFate, type Link } from '../core/links.js'
import { SLOT, TABLE } from '../core/row-objects.js'
import type { TableCore } from '../core/table-core.js'
import type { DataRelation } from '../data-relation.js'
import { keyCells } from '../rows/cells.js'
import { reachOf } from '../rows/completeness.js'
import { NONE } from '../storage/row-store.js'
import { recordWith } from './records.js'

/** A row that has just been written, and the records that it had. */
export interface Moved {
  readonly table: TableCore
  readonly slot: number
  readonly oldOriginal: number
  readonly oldCurrent: number
  /** For a restored delete, the relations whose children were all loaded when it was made. */
  readonly allChildren?: readonly DataRelation[]
}

type IsExempt = (table: TableCore, slot: number) => boolean

/** The parent that a record names by its saved key, if that has been deleted here or given another key. */
export function movedParent({ parentKey, childKey }: Link, record: number): number {
  const { rows, changed } = parentKey.table
  const key = changed.size === 0 ? null : childKey.of(record)
  const before = key === null ? NONE : parentKey.superseded.first(key)
  if (before === NONE) return NONE
  const slot = rows.owner[before]!
  return parentKey.differs(before, rows.current[slot]!) ? slot : NONE
}

/** Applies the relations' rules between a row that has just been written and the unsaved changes around it. */
export function followUnsavedChanges(
  { table, slot, oldOriginal, oldCurrent, allChildren = [] }: Moved,
  isExempt: IsExempt,
): void {
  const { rows, set } = table
  const original = rows.original[slot]!
  if (original === NONE) return
  const isRestore = set.origin === 'restore'
  for (const link of isRestore ? [] : table.foreignKeys) {
    const { childKey, parentKey } = link
    const parent = movedParent(link, original)
    if (parent === NONE || childKey.differs(original, rows.current[slot]!)) continue
    // A row that named this key before means the row that has the key now.
    if (!childKey.differs(oldCurrent, original)) continue
    const wasAllHere =
      childFate(link) !== 'none' && reachOf(parentKey.table.objects.rowAt(parent), link).isLoaded
    follow(link, parent, slot, wasAllHere)
  }
  for (const link of table.changed.has(slot) ? table.referencedBy : []) {
    if (!isRestore && !link.parentKey.differs(oldOriginal, original)) continue
    const wasAllHere = allChildren.some(({ constraint }) => constraint === link)
    for (const child of childrenLeft(link, slot))
      if (!isExempt(link.childKey.table, child)) follow(link, slot, child, wasAllHere)
  }
}

/** The children that still name the key which a parent has left. */
function childrenLeft({ parentKey, childKey }: Link, parent: number): number[] {
  const { original, current } = parentKey.table.rows
  const key = parentKey.of(original[parent]!)
  if (key === null || !parentKey.differs(original[parent]!, current[parent]!)) return []
  const isReplaced = parentKey.current.first(key) !== NONE
  const { rows } = childKey.table
  return childKey
    .slots(key)
    .filter((child) => !isReplaced || !childKey.differs(rows.original[child]!, rows.current[child]!))
}

function follow(first: Link, firstParent: number, firstChild: number, wasAllHere: boolean): void {
  const { rows, objects, set } = first.parentKey.table
  // Someone else has put the child there since, so the user never meant to delete it. Their save will ask.
  if (wasAllHere && rows.current[firstParent] === NONE)
    return void set.journal.contested.add(objects.rowAt(firstParent))
  const queue = [{ link: first, parent: firstParent, child: firstChild }]
  for (const { link, parent, child } of queue) {
    const { parentKey, childKey } = link
    const { table } = childKey
    const after = parentKey.table.rows.current[parent]!
    const before = table.rows.current[child]!
    const fate = childFate(link, after === NONE ? undefined : parentKey.values(after))
    if (fate === 'none' || before === NONE) continue
    const record =
      fate === 'delete' ? NONE : recordWith({ table, slot: child }, before, keyCells(childKey, fate))
    if (record === NONE) table.setProposed(child, NONE)
    else table.rebaseEdit(child, before, record)
    table.setRecords(child, table.rows.original[child]!, record)
    if (!table.changed.has(child)) continue
    const cause = { row: parentKey.table.objects.rowAt(parent), how: 'late' } as const
    table.setCause(child, cause)
    table.observers.each((observer) =>
      observer.rowFollowed?.(table.objects.rowAt(child), link, cause, before),
    )
    for (const next of table.rows.original[child] === NONE ? [] : table.referencedBy)
      for (const grandchild of childrenLeft(next, child))
        queue.push({ link: next, parent: child, child: grandchild })
  }
}

/**
 * Whether the user has left an unchanged child at its parent's saved key, which another row has now. Nothing in the
 * child says so, and if it were loaded anew it would follow that parent.
 */
export function isPassedOn(child: DataRow): boolean {
  if (child.rowState !== 'unchanged') return false
  const { foreignKeys, rows, set } = child[TABLE]
  const record = rows.current[child[SLOT]]!
  return foreignKeys.some((link) => {
    const { parentKey, childKey } = link
    const parent = movedParent(link, record)
    return (
      parent !== NONE &&
      parentKey.current.first(childKey.of(record)) !== NONE &&
      !set.journal.contested.has(parentKey.table.objects.rowAt(parent))
    )
  })
}

/** The children that this row's unsaved change has left to the next holder of its key. */
export function childrenPassedOn(parent: DataRow): DataRow[] {
  if (parent.rowState !== 'modified' && parent.rowState !== 'deleted') return []
  return parent[TABLE].referencedBy
    .flatMap((link) =>
      childrenLeft(link, parent[SLOT]).map((slot) => link.childKey.table.objects.rowAt(slot)),
    )
    .filter(isPassedOn)
}

/** A child that someone else has put under a row which is deleted here, and that the delete has not taken. */
export interface UnseenChild {
  readonly parent: DataRow
  readonly link: Link
  readonly row: DataRow
}

export function unseenChildrenOf(parent: DataRow): UnseenChild[] {
  const { referencedBy, set } = parent[TABLE]
  if (parent.rowState !== 'deleted' || !set.journal.contested.has(parent)) return []
  return referencedBy.flatMap((link) =>
    (childFate(link) === 'none' ? [] : childrenLeft(link, parent[SLOT])).map((slot) => ({
      parent,
      link,
      row: link.childKey.table.objects.rowAt(slot),
    })),
  )
}

/** The user has seen these children, and means their parents' deletes to take them. */
export function extendDeletes(children: readonly UnseenChild[]): void {
  for (const { parent, link, row } of children) follow(link, parent[SLOT], row[SLOT], false)
}
