import { SLOT } from '../../../data/bulk.js'
import { type DataRelation, keyOf, parentOf } from '../../../data/contract.js'
import { type DataView, thoseShown } from '../../../views/contract.js'

/** Refuses a change that would make a row its own ancestor, wherever it is made, until the result is called. */
export function refuseCycles(relation: DataRelation, reason: () => string): () => void {
  const { childTable: table, childKey, childColumns } = relation
  return table.on('rowChanging', ({ row, action }) => {
    if (action !== 'change' && action !== 'add') return
    if (action === 'change' && keyOf(childKey, row, 'default') === keyOf(childKey, row, 'current')) return
    const line = new Set([row])
    for (const each of line) {
      const parent = parentOf(each, relation, 'current')
      if (parent === row) throw table.core.error('Vetoed', reason(), row[SLOT], childColumns.at(-1))
      if (parent) line.add(parent)
    }
  })
}

/** The slots of the rows that a view's filters leave out, and that have a descendant which they let through. */
export function ancestorsOfMatches(view: DataView, { parentKey, childKey }: DataRelation): Set<number> {
  const { owner } = view.table.core.rows
  const reached = new Set(thoseShown(view, view.records()))
  const ancestors = new Set<number>()
  for (const record of reached) {
    const key = childKey.of(record)
    for (const parent of key === null ? [] : parentKey.current.all(key)) {
      if (!reached.has(parent)) ancestors.add(owner[parent]!)
      reached.add(parent)
    }
  }
  return ancestors
}
