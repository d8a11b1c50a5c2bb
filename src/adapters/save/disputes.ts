// Makes the rows that clashed into as few questions as will do, in an order in which they can be answered.
import {
  type Cells,
  climb,
  type DataColumn,
  type DataRow,
  explainWithGrounds,
  familyOf,
  firstCauseOf,
  isChanged,
  keyIn,
  ownersOf,
  parentOf,
  rivalsFor,
  sameCell,
  savedHolderOf,
} from '../../data/contract.js'
import { groupBy } from '../../values/contract.js'
import type { SaveIssue } from './save-error.js'
import { type Dispute, goneHolderOf } from './settlement.js'

/** By row, what the server has in its place. */
type Clashes = ReadonlyMap<DataRow, Cells | null>
type Clash = readonly [row: DataRow, theirs: Cells]
/** By row, its place in the save. */
type Places = ReadonlyMap<DataRow, number>

interface Sorted {
  /** The rows that the server still has, and that can be asked about now. */
  readonly changed: Clash[]
  /** Those of which nothing is said until another row has been dealt with. */
  readonly waiting: ReadonlySet<DataRow>
  readonly takenValues: SaveIssue[]
}

/**
 * A row cannot take their values while another has them here. So that other is refused, and the conflict waits until it
 * is mended. If the save does not have that other, the clash is all that can be said to have stopped it.
 */
export function sortOut(clashes: Clashes, places: Places, thwarted: WeakSet<DataRow>): Sorted {
  const present = [...clashes].filter(
    (clash): clash is [DataRow, Cells] => clash[1] !== null && isChanged(clash[0]),
  )
  const waiting = new Set(present.flatMap(([row]) => (waitsForParent(row, clashes) ? row : [])))
  const blocked = new Set<DataRow>()
  const takenValues: SaveIssue[] = []
  for (const [row, theirs] of present) {
    if (row.rowState !== 'modified' || waiting.has(row)) continue
    for (const [rival, refusal] of rivalsFor(row, theirs, thwarted.has(row))) {
      takenValues.push({ row: rival, ...explainWithGrounds(refusal) })
      blocked.add(row)
      if (places.has(rival)) waiting.add(row)
    }
  }
  // A choice for the rival itself may be what frees the value.
  const rivals = new Set(takenValues.map(({ row }) => row))
  for (const row of heldUpBy(blocked, present)) if (!rivals.has(row)) waiting.add(row)
  const changed = present.filter(([row]) => !waiting.has(row) && !blocked.has(row))
  return { changed, waiting, takenValues }
}

/** The rows whose new keys the blocked ones still have here, and so on, each with its deleted family. */
function heldUpBy(blocked: ReadonlySet<DataRow>, clashes: readonly Clash[]): DataRow[] {
  if (blocked.size === 0) return []
  const byHolder = groupBy(clashes, ([row, theirs]) => savedHolderOf(row, theirs))
  const byHead = groupBy(clashes, ([row]) => headOf(row))
  const stuck = new Set(blocked)
  for (const holder of stuck)
    for (const [row] of byHolder.get(holder) ?? [])
      for (const [each] of byHead.get(headOf(row))!) stuck.add(each)
  return [...stuck].filter((row) => !blocked.has(row))
}

/** Their new key for a parent has reached its children too. The choice is the parent's, and they follow either way. */
function waitsForParent(row: DataRow, clashes: Clashes): boolean {
  const head = headOf(row)
  const top = climb(head, (each) => rekeyedParentOf(each, clashes))
  // Rows that refer to each other in a circle must not all wait.
  return top !== head && !rekeyedParentOf(top, clashes)
}

function rekeyedParentOf(row: DataRow, clashes: Clashes): DataRow | undefined {
  const theirs = clashes.get(row)
  if (!theirs) return undefined
  const { foreignKeys, referencedBy } = row.table.core
  const isNews = (column: DataColumn): boolean =>
    !sameCell(column, theirs[column.ordinal], row.get(column, 'original'))
  const newKeyColumns = referencedBy.flatMap(({ parentKey }) => parentKey.columns.filter(isNews))
  for (const link of foreignKeys) {
    const { parentKey, childKey } = link
    const parent = parentOf(row, link, 'original')
    const theirParent = parent?.rowState === 'modified' && parent !== row && clashes.get(parent)
    const hasFollowed =
      theirParent &&
      childKey.columns.some(isNews) &&
      keyIn(childKey, theirs) === keyIn(parentKey, theirParent)
    // A row with a new key of its own is asked about at once, or a tree would need a save for each level.
    if (hasFollowed && newKeyColumns.every((column) => childKey.columns.includes(column))) return parent
  }
  return undefined
}

/** One for each row, but one for a whole family that is deleted here. */
export function groupDisputes(rows: readonly Clash[]): Dispute[] {
  return Array.from(
    groupBy(rows, ([row]) => headOf(row)),
    ([head, family]) => {
      const [row, theirs] = family.find(([each]) => each === head) ?? family[0]!
      return { row, theirs, others: new Map(family.filter(([each]) => each !== row)) }
    },
  )
}

/** A row that was deleted before its parent was belongs to the same choice, since it cannot come back alone. */
function headOf(row: DataRow): DataRow {
  if (row.rowState !== 'deleted') return row
  return climb(firstCauseOf(row), (each) => {
    const owner = ownersOf(each, 'original').find(({ rowState }) => rowState === 'deleted')
    return owner && firstCauseOf(owner)
  })
}

/** The highest row of those that are gone, going up from this one. */
export function topmostOf(row: DataRow, gone: ReadonlySet<DataRow>): DataRow | undefined {
  const top = climb(row, (each) => ownersOf(each, 'current').find((owner) => gone.has(owner)))
  return gone.has(top) ? top : undefined
}

export function goneFamilies(rows: readonly DataRow[], gone: ReadonlySet<DataRow>): Dispute[] {
  return Array.from(new Set(rows.flatMap((row) => topmostOf(row, gone) ?? [])), (row) => {
    const others = familyOf(row, 'current').filter((each) => each !== row && gone.has(each))
    return { row, theirs: null, others: new Map(others.map((each) => [each, null])) }
  })
}

/** In the order of the save. But a gone row that is in another's way must be settled before that one can be. */
export function inTurn(disputes: readonly Dispute[], changed: readonly Clash[], places: Places): Dispute[] {
  const inTheWay = new Set(changed.map(([row, theirs]) => goneHolderOf(row, theirs)))
  const rowsOf = ({ row, others }: Dispute): DataRow[] => [row, ...others.keys()]
  const turnOf = (dispute: Dispute): number => (rowsOf(dispute).some((row) => inTheWay.has(row)) ? 0 : 1)
  const placeOf = (dispute: Dispute): number =>
    rowsOf(dispute)
      .map((row) => places.get(row))
      .find((place) => place !== undefined) ?? -1
  return [...disputes].sort((a, b) => turnOf(a) - turnOf(b) || placeOf(a) - placeOf(b))
}
