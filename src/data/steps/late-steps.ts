import { entryOf, sameValue } from '../../values/contract.js'
import type { Cause } from '../core/causes.js'
import type { DataRow } from '../core/faces.js'
import { childFate, type ChildFate, type Link } from '../core/links.js'
import { type Cells, keyCells, valuesIn } from '../rows/cells.js'
import { causeOf } from '../rows/family.js'
import { valueIn } from './key-numbers.js'
import type { RowImage, RowStep, Step } from './step.js'

/** A child that has followed an earlier change to its parent, with its values from before it did. */
export interface LateChild {
  readonly row: DataRow
  readonly link: Link
  readonly cause: Cause
  readonly image: RowImage
}

/** What each step would have done to these children had they been here, so that undoing it takes them back too. */
export function joinSteps(children: readonly LateChild[], done: readonly Step[]): Map<Step, RowStep[]> {
  const added = new Map<Step, RowStep[]>()
  if (children.length === 0) return added
  const parents = new Set(children.map(({ cause }) => cause.row))
  const history = new Map<DataRow, [Step, RowStep][]>()
  for (const step of [...done].reverse())
    for (const each of step.rows)
      if (parents.has(each.row)) entryOf(history, each.row, () => []).push([step, each])

  for (const child of children) {
    const { row, link, cause, image } = child
    // The operation that brought it may have failed.
    if (causeOf(row) !== cause) continue
    const { parentKey, childKey } = link
    const saved = valuesIn(childKey, image.cells)
    const keyAt = (side: RowImage): unknown[] =>
      parentKey.columns.map(({ ordinal }) => valueIn(side.cells[ordinal]))
    for (const [step, parent] of history.get(cause.row) ?? []) {
      if (!parent.before) break
      const from = keyAt(parent.before)
      if (from.every((value) => value === undefined)) continue
      const own = followerStep(child, from, childFate(link, parent.after && keyAt(parent.after)))
      entryOf(added, step, () => []).push(own)
      entryOf(history, row, () => []).push([step, own])
      if (from.every((value, i) => value !== undefined && sameValue(value, saved[i]))) break
    }
  }
  return added
}

function followerStep(
  { row, link, cause, image }: LateChild,
  from: readonly unknown[],
  fate: ChildFate,
): RowStep {
  const imageWith = (base: Cells, values: readonly unknown[]): RowImage => {
    const key = keyCells(link.childKey, values)
    return { cells: image.cells.map((_, i) => (key[i] === undefined ? base[i] : key[i])), isTouched: false }
  }
  if (typeof fate === 'string') return { row, cause, before: imageWith(image.cells, from), after: undefined }
  return { row, cause, before: imageWith([], from), after: imageWith([], fate) }
}
