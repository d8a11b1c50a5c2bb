import { linksToChildren, type TableCore } from '../../data/contract.js'
import { NONE } from '../../data/bulk.js'
import { familyOf } from '../merge/family.js'
import { entryOf, openEdits } from '../merge/records.js'
import { Rewrite } from '../merge/rewrite.js'
import type { SentSave } from '../save/sent-save.js'
import type { HeldRowWatcher } from './merge-page.js'

/** Tells whether an unsaved edit would be lost with a row. It holds until the data next changes. */
export function unsavedEditsTest(
  sent: SentSave | undefined,
  rewrite = new Rewrite('commit'),
): (table: TableCore, slot: number) => boolean {
  const edits = new Map<TableCore, ReturnType<typeof openEdits>>()
  const isUnsaved = (owner: TableCore, slot: number): boolean =>
    owner.changed.has(slot) ||
    entryOf(edits, owner, openEdits).has(slot) ||
    Boolean(sent?.has(owner.objects.existing(slot)))
  const hasUnsavedChild = (owner: TableCore, slot: number): boolean =>
    linksToChildren(owner).some(({ parentKey, childKey }) => {
      const key = parentKey.of(owner.rows.current[slot]!)
      if (key === null) return false
      return (
        childKey.slots(key).some((child) => isUnsaved(childKey.table, child)) ||
        rewrite.proposedWith(childKey, key).length > 0
      )
    })
  return (table, slot) =>
    table.rows.current[slot] === NONE ||
    familyOf(table, slot, 'current').some((place) => isUnsaved(...place) || hasUnsavedChild(...place))
}

/** Removes rows that the server no longer has, but none on which an unsaved edit depends. */
export function dropRows(
  table: TableCore,
  slots: Iterable<number>,
  sent: SentSave | undefined,
  watcher?: HeldRowWatcher,
): void {
  const rewrite = new Rewrite('commit')
  const holdsUnsaved = unsavedEditsTest(sent, rewrite)
  for (const slot of slots) {
    if (holdsUnsaved(table, slot)) watcher?.held(table, slot, 'deleted')
    else for (const place of familyOf(table, slot, 'current')) rewrite.remove(...place)
  }
  rewrite.apply()
}
