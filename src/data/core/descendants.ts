import type { ForeignKeyConstraint } from '../constraints.js'
import { NONE } from '../storage/row-store.js'
import { childrenOf } from './cascades.js'
import { deleteRow } from './row-edits.js'

/** How many levels of a tree are deleted by recursion, which raises events in ADO.NET's order. */
const RECURSION_LIMIT = 100

/** Deletes a row of a self-related table with all below it, at any depth and without overflowing the stack. */
export function deleteDescendants(foreignKey: ForeignKeyConstraint, root: number): void {
  const { table } = foreignKey.childKey
  if (table.cascading.size < RECURSION_LIMIT || table.rows.current[root] === NONE)
    return deleteRow(table, root)
  const found = new Set([root])
  for (const slot of found) {
    for (const child of childrenOf(foreignKey, slot, 'current'))
      if (!table.cascading.has(child)) found.add(child)
  }
  for (const slot of [...found].reverse()) deleteRow(table, slot)
}
