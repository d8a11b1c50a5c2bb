// A relation's rules, stated once for edits, for a server's news and for restored drafts.
import type { DataColumn } from '../data-column.js'
import type { KeyValue } from '../indexes/hash-index.js'
import type { TableKey } from '../indexes/table-key.js'
import type { Rule } from '../schema.js'
import { NONE } from '../storage/row-store.js'
import type { TableCore } from './table-core.js'

/** A relation or a foreign key. Without a constraint it has no rules. */
export interface Link {
  readonly parentKey: TableKey
  readonly childKey: TableKey
  readonly onDelete?: Rule
  readonly onUpdate?: Rule
  readonly unloadedParents?: ReadonlySet<KeyValue>
}

/** The child is deleted, or gets these values in its key's columns. With `none`, no rule changes it. */
export type ChildFate = 'delete' | 'none' | readonly unknown[]

/** What becomes of a child whose parent takes `key`, or with none is deleted. */
export function childFate({ childKey, onDelete, onUpdate }: Link, key?: readonly unknown[]): ChildFate {
  const rule = (key ? onUpdate : onDelete) ?? 'none'
  if (rule === 'none') return rule
  if (rule === 'cascade') return key ?? 'delete'
  return childKey.columns.map((column) => (rule === 'setNull' ? null : column.defaultValue))
}

export function linksToChildren(table: TableCore): Link[] {
  return [...table.referencedBy, ...table.childRelations.filter(({ constraint }) => !constraint)]
}

export function linksToParents(table: TableCore): Link[] {
  return [...table.foreignKeys, ...table.parentRelations.filter(({ constraint }) => !constraint)]
}

/** The columns whose temporary keys a column holds: itself, or those that its relations lead to. */
export function numberSources(column: DataColumn): DataColumn[] {
  const reached = new Set([column])
  for (const near of reached) {
    for (const { parentKey, childKey } of linksToParents(near.core)) {
      const far = parentKey.columns[childKey.columns.indexOf(near)]
      if (far) reached.add(far)
    }
  }
  return [...reached].filter(({ counter }) => counter)
}

/** The children that a change to a row reaches, by one version of each. */
export function childSlots(link: Link, slot: number, version: 'current' | 'original'): number[] {
  const { parentKey, childKey } = link
  const key = parentKey.of(parentKey.table.rows[version][slot]!)
  if (key === null) return []
  const children = childKey.slots(key, version)
  if (version === 'original' || children.length === 0 || !isAnothersKey(link, key, slot)) return children
  // Those that were saved with this key are that other row's.
  const { original, current } = childKey.table.rows
  return children.filter((child) => childKey.differs(original[child]!, current[child]!))
}

/**
 * Whether an unsaved change has given a row a key under which the server has another, with children of its own. That
 * one is not loaded, or was deleted here before they came.
 */
function isAnothersKey({ parentKey, unloadedParents }: Link, key: KeyValue, slot: number): boolean {
  const { changed, changeCounts, rows, objects, set } = parentKey.table
  if (!changed.has(slot) || !parentKey.differs(rows.original[slot]!, rows.current[slot]!)) return false
  if (!unloadedParents?.has(key) && changeCounts.deleted === 0) return false
  const record = parentKey.superseded.first(key)
  if (record === NONE) return Boolean(unloadedParents?.has(key))
  const before = rows.owner[record]!
  return rows.current[before] === NONE && set.journal.contested.has(objects.existing(before)!)
}
