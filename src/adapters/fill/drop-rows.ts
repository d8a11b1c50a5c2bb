import type { TableCore } from '../../data/core/table-core.js'
import { NONE } from '../../data/storage/row-store.js'
import { familyOf } from '../merge/family.js'
import { entryOf, linksToChildren, openEdits } from '../merge/records.js'
import { Rewrite } from '../merge/rewrite.js'
import type { SentSave } from '../save/sent-save.js'

/** Removes rows that the server no longer has, but none on which an unsaved edit depends. */
export function dropRows(table: TableCore, slots: Iterable<number>, sent: SentSave | undefined): void {
  const rewrite = new Rewrite('commit')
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
  for (const slot of slots) {
    if (table.rows.current[slot] === NONE) continue
    const family = familyOf(table, slot, 'current')
    if (family.some((place) => isUnsaved(...place) || hasUnsavedChild(...place))) continue
    for (const place of family) rewrite.remove(...place)
  }
  rewrite.apply()
}
