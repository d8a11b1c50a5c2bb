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
  readonly waiting: DataRow[]
  readonly takenValues: SaveIssue[]
}

/**
 * A row cannot take their values while another has them here. So that other is refused, and the conflict waits until it
 * is mended. If the save does not have that other, the clash is all that can be said to have stopped it.
 */
export function sortOut(clashes: Clashes, places: Places, thwarted: WeakSet<DataRow>): Sorted {
  const sorted: Sorted = { changed: [], waiting: [], takenValues: [] }
  for (const [row, theirs] of clashes) {
    if (!theirs || !isChanged(row)) continue
    if (waitsForParent(row, clashes)) {
      sorted.waiting.push(row)
      continue
    }
    const rivals = row.rowState === 'modified' ? rivalsFor(row, theirs, thwarted.has(row)) : []
    for (const [rival, refusal] of rivals)
      sorted.takenValues.push({ row: rival, ...explainWithGrounds(refusal) })
    if (rivals.length === 0) sorted.changed.push([row, theirs])
    else if (rivals.some(([rival]) => places.has(rival))) sorted.waiting.push(row)
  }
  return sorted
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
