import {
  changedRows,
  changedRowWith,
  type DataColumn,
  type DataRow,
  keyOf,
  type KeyValue,
  linksToParents,
  sameKey,
  type SetCore,
  type TableCore,
  type TableKey,
  type TransportChange,
} from '../../data/contract.js'

/** A changed row, and the changes that must come before it. */
export interface Step {
  readonly table: TableCore
  readonly row: DataRow
  readonly op: TransportChange['op']
  readonly needs: Set<Step>
  /** Those of `needs` that give an existing parent the key which this row points at. */
  readonly parents: Set<Step>
  /** Columns to write although their values are as they were, because they now mean another parent. */
  readonly relinks: Set<DataColumn>
}

type Steps = ReadonlyMap<DataRow, Step>
type Version = 'original' | 'current'
type MayMove = (step: Step, key: TableKey) => boolean

const OPS = { added: 'insert', modified: 'update', deleted: 'delete' } as const
const OP_ORDER = { delete: 0, update: 1, insert: 2 }

const byKind = (a: Step, b: Step): number => OP_ORDER[a.op] - OP_ORDER[b.op]

/**
 * Every changed row, in an order that a database accepts: parents before the rows that come to point at them and
 * after those that cease to, and a key given up before it is taken. Like changes stay together, to be batched.
 */
export function orderChanges(set: SetCore): Step[] {
  const all = set.tables.items.flatMap((table) =>
    changedRows(table).map((row): Step => {
      const op = OPS[row.rowState as keyof typeof OPS]
      return { table, row, op, needs: new Set(), parents: new Set(), relinks: new Set() }
    }),
  )
  const steps = new Map(all.map((step) => [step.row, step]))
  const mayMove = findMoves(all, steps)
  for (const step of all) connect(step, steps, mayMove)
  if (all.every(({ needs }) => needs.size === 0)) return all.sort(byKind)
  // A cycle must not be cut between a child and its parent: the child would join whichever row has the key then.
  const depths = depthsOf(all, 'parents', depthsOf(all, 'needs'))
  return all.sort((a, b) => depths.get(a)! - depths.get(b)! || byKind(a, b))
}

/** Another change whose row has a value of a key after the save, or had it before. */
function holderOf(
  step: Step,
  steps: Steps,
  key: TableKey,
  version: Version,
  value: KeyValue,
): Step | undefined {
  const row = changedRowWith(key, value, version)
  return row === step.row ? undefined : row && steps.get(row)
}

/** Whether a change gives its row another value of a key, as an insert and a delete do. */
function changesKey({ row, op }: Step, key: TableKey): boolean {
  return op !== 'update' || !sameKey(keyOf(key, row, 'original'), keyOf(key, row, 'current'))
}

/**
 * Notes the columns that the database's cascades would lead astray. A child may end with the value that it began
 * with, while the parent that had this value has moved on or been replaced. The result tells whether a row is away
 * from its key at some point in the save.
 */
function findMoves(all: readonly Step[], steps: Steps): MayMove {
  const moves = ({ row, op, relinks }: Step, column: DataColumn): boolean => {
    const keyAt = (version: Version): unknown => column.keyOf(row.get(column, version))
    return op !== 'update' || relinks.has(column) || !Object.is(keyAt('original'), keyAt('current'))
  }
  const updates = all.filter(({ op }) => op === 'update')
  for (let found = true; found;) {
    found = false
    for (const step of updates) {
      const { table, row, relinks } = step
      for (const { parentKey, childKey } of linksToParents(table)) {
        const parent = holderOf(step, steps, parentKey, 'original', keyOf(childKey, row, 'original'))
        childKey.columns.forEach((column, i) => {
          if (!parent || moves(step, column) || !moves(parent, parentKey.columns[i]!)) return
          relinks.add(column)
          found = true
        })
      }
    }
  }
  return (step, key) => changesKey(step, key) || key.columns.some((column) => step.relinks.has(column))
}

function connect(step: Step, steps: Steps, mayMove: MayMove): void {
  const { table, row, op } = step
  /** The other change that makes a value of a key appear in its table, or vanish from it. */
  const changeOf = (key: TableKey, version: Version, value: KeyValue): Step | undefined => {
    const other = holderOf(step, steps, key, version, value)
    return other && mayMove(other, key) ? other : undefined
  }

  for (const unique of op === 'delete' ? [] : table.uniques) {
    const { key, distinctNulls } = unique
    if (
      !changesKey(step, key) ||
      (distinctNulls && key.columns.some((column) => row.isNull(column, 'current')))
    )
      continue
    const holder = changeOf(key, 'original', keyOf(key, row, 'current'))
    if (holder) step.needs.add(holder)
  }
  for (const { parentKey, childKey } of linksToParents(table)) {
    const coming = changeOf(parentKey, 'current', keyOf(childKey, row, 'current'))
    const going = changeOf(parentKey, 'original', keyOf(childKey, row, 'original'))
    if (coming) step.needs.add(coming)
    // The server fills in a reference to a later insert by itself.
    if (coming?.op === 'update') step.parents.add(coming)
    // A child that follows its parent to a new key, or to the row that takes the old one, cannot go first.
    if (going && going !== coming && changesKey(step, childKey)) going.needs.add(step)
  }
}

/** How long a chain of changes each one waits for. A cycle is cut where the search comes round to it. */
function depthsOf(
  steps: readonly Step[],
  by: 'needs' | 'parents',
  least?: Map<Step, number>,
): Map<Step, number> {
  const depths = new Map<Step, number>()
  const entered = new Set<Step>()
  for (const first of steps) {
    // A self-relation can chain more rows than the call stack has room for.
    const stack = [first]
    for (let step = stack.at(-1); step; step = stack.at(-1)) {
      if (!entered.has(step)) {
        entered.add(step)
        for (const need of step[by]) if (!entered.has(need)) stack.push(need)
        continue
      }
      stack.pop()
      if (depths.has(step)) continue
      let depth = least?.get(step) ?? 0
      for (const need of step[by]) depth = Math.max(depth, (depths.get(need) ?? -1) + 1)
      depths.set(step, depth)
    }
  }
  return depths
}
