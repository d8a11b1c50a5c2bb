import type {
  ColumnReference,
  DataColumn,
  DataRelation,
  DataRow,
  Reference,
  Shape,
  TableCore,
} from '../data/contract.js'
import { NONE, SLOT, TABLE } from '../data/bulk.js'

/** How much of a server's table is loaded. An adapter writes it, and then wakes subscribers with `log.touch`. */
export class Coverage {
  /** `local` until rows come from a server. */
  extent: 'local' | 'some' | 'all' = 'local'
  /** Rows that only a remote list has asked for, which it may therefore remove again. */
  readonly borrowed = new Set<DataRow>()
  /** By relation, the parents whose children in this table are all loaded. */
  private readonly parents = new Map<DataRelation, WeakSet<DataRow>>()

  constructor(table: TableCore) {
    table.events.on('tableCleared', () => {
      if (this.extent === 'all') this.extent = 'some'
      this.parents.clear()
    })
  }

  addChildrenOf(parent: DataRow, relation: DataRelation): void {
    this.parents.set(relation, (this.parents.get(relation) ?? new WeakSet()).add(parent))
  }

  hasAnyChildren(relation: DataRelation): boolean {
    return this.parents.has(relation)
  }

  hasChildrenOf(parent: DataRow | undefined, relation: DataRelation): boolean {
    return parent !== undefined && Boolean(this.parents.get(relation)?.has(parent))
  }
}

export function coverageOf(table: TableCore): Coverage {
  return table.attachment(coverageOf, () => new Coverage(table))
}

/** Whether a server has no children of this row that are not loaded. */
export function childrenAreLoaded(slot: number, relation: DataRelation): boolean {
  const { table } = relation.parentKey
  if (table.rows.original[slot] === NONE || coverageOf(table).extent === 'local') return true
  const children = coverageOf(relation.childKey.table)
  return children.extent === 'all' || children.hasChildrenOf(table.objects.existing(slot), relation)
}

/**
 * False for a value that is not the whole truth: a column that was not filled, or one computed from rows that are
 * not all loaded. Without an adapter it is always true. The data set's subscribers hear when the answer changes.
 */
export function isComplete<T extends Shape>(row: DataRow<T>, column: NoInfer<ColumnReference<T>>): boolean {
  const table = row[TABLE]
  const target = table.column(column)
  const record = row[SLOT] === NONE ? NONE : table.rows.latestOf(row[SLOT])
  return record === NONE || cellIsComplete(record, target)
}

export function cellIsComplete(record: number, column: DataColumn): boolean {
  const { core } = column
  if (!column.isComputed) return !core.isUnloaded(record, column)
  return core.set.computed.referencesOf(column).every((reference) => inputIsComplete(record, reference))
}

function inputIsComplete(record: number, reference: Reference): boolean {
  const { column } = reference
  if (!('relation' in reference))
    return reference.from === 'row' ? cellIsComplete(record, column) : columnIsComplete(column)
  const { relation } = reference
  const { parentKey, childKey } = relation
  if (reference.from === 'parent') {
    const key = childKey.of(record)
    if (key === null) return true
    const parent = parentKey.current.first(key)
    return parent === NONE ? coverageOf(childKey.table).extent === 'local' : cellIsComplete(parent, column)
  }
  const { rows } = parentKey.table
  const slot = rows.owner[record]!
  if (!childrenAreLoaded(slot, relation)) return false
  if (coverageOf(childKey.table).extent === 'local') return true
  const key = parentKey.of(rows.current[slot] === NONE ? record : rows.current[slot]!)
  return key === null || childKey.current.all(key).every((child) => cellIsComplete(child, column))
}

/** Every row of a table asks this, so the answer is kept until something changes. */
function columnIsComplete(column: DataColumn): boolean {
  const { core } = column
  if (coverageOf(core).extent === 'some') return false
  const answers = core.attachment(columnIsComplete, () => new Map<DataColumn, [number, boolean]>())
  if (answers.get(column)?.[0] !== core.log.revision) {
    const { order, current } = core.rows
    const complete = order
      .toArray()
      .every((slot) => current[slot] === NONE || cellIsComplete(current[slot]!, column))
    answers.set(column, [core.log.revision, complete])
  }
  return answers.get(column)![1]
}
