import { withConstraintsDeferred } from '../core/enforcement.js'
import type { SetCore } from '../core/set-core.js'
import type { TableCore } from '../core/table-core.js'
import type { DataColumn } from '../data-column.js'
import { checkedChoices } from '../row-state.js'
import { NONE } from '../storage/row-store.js'
import { addColumn } from './define-columns.js'
import { addRelation, setPrimaryKey } from './define-constraints.js'
import { layoutOf } from './define-tables.js'
import { mergeRows } from './merge.js'
import { relationDefinition } from './set-layout.js'

/** How to merge. */
export interface MergeOptions {
  /** Keeps each matching row's current values, and takes only the incoming original ones. */
  readonly preserveChanges?: boolean
  /** What to do with tables, columns and relations that only the source has. Defaults to `add`. */
  readonly missingSchema?: 'add' | 'ignore' | 'error'
}

/** Merges tables into those of the same name in `set`, or into `target`. */
export function merge(
  set: SetCore,
  source: SetCore | TableCore,
  options: MergeOptions,
  target?: TableCore,
): void {
  const { preserveChanges = false, missingSchema = 'add' } = options
  checkedChoices(missingSchema, ['add', 'ignore', 'error'], 'way to treat missing schema')
  if (source === set || source === target) return
  const lacks = (table: TableCore, what: string): boolean => {
    if (missingSchema === 'error')
      throw table.error('Data', `The merge brings ${what}, which its target lacks.`)
    return missingSchema === 'add'
  }

  const mergeAll = (): void => {
    const pairs: [TableCore, TableCore][] = []
    const added: DataColumn[] = []
    for (const from of 'tables' in source ? source.tables.items : [source]) {
      let to = target ?? set.tables.find(from.name)
      if (to) added.push(...matchColumns(to, from, lacks))
      else if (lacks(from, `the table ${from.name}`))
        added.push(...(to = set.face!.createTable(from.name, layoutOf(from))).columns.items)
      if (to && to !== from) pairs.push([to, from])
    }
    for (const relation of 'tables' in source ? source.relations.items : []) {
      if (
        set.relations.find(relation.name) ||
        !lacks(relation.childKey.table, `the relation ${relation.name}`)
      )
        continue
      addRelation(set, relation.name, relationDefinition(relation))
    }
    if (added.some((column) => column.isComputed)) set.computed.rebuild(added)
    for (const [to, from] of pairs) mergeRows(to, from, preserveChanges)
  }
  // As in ADO.NET, a merge into one table is not checked against foreign keys, since the next may bring the parents.
  withConstraintsDeferred(set, mergeAll, target)
}

/** Checks that two tables agree, and gives the columns that it added to the first. */
function matchColumns(
  to: TableCore,
  from: TableCore,
  lacks: (table: TableCore, what: string) => boolean,
): DataColumn[] {
  const added: DataColumn[] = []
  for (const { name, type, definition } of from.columns.items) {
    const column = to.columns.find(name)
    if (column && column.type !== type) {
      throw to.error(
        'Data',
        `${to.name}.${name} is ${column.type} here but ${type} in the source.`,
        NONE,
        column,
      )
    }
    if (!column && lacks(to, `the column ${from.name}.${name}`)) added.push(addColumn(to, name, definition))
  }
  const [ours, theirs] = [to, from].map((table) => table.primaryKey?.columns.map(({ name }) => name))
  if (!ours && theirs?.every((name) => to.columns.find(name))) setPrimaryKey(to, theirs)
  if (
    ours &&
    theirs &&
    (ours.length !== theirs.length || theirs.some((name, i) => to.columns.find(name)?.name !== ours[i]))
  ) {
    throw to.error(
      'Data',
      `${to.name} has the key (${ours.join(', ')}) here but (${theirs.join(', ')}) in the source.`,
    )
  }
  return added
}
