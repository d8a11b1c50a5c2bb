import {
  childrenOf,
  type DataRow,
  followersIn,
  linksToChildren,
  linksToParents,
  parentOf,
  RowMembers,
  type SetCore,
  type TableCore,
} from '../../data/contract.js'
import { RowbindError } from '../../values/contract.js'
import type { Step } from './order-changes.js'

export interface PartOptions {
  readonly tables?: readonly string[]
  readonly rows?: readonly object[]
}

/** A row, or the row of a row view. */
export function rowIn(set: SetCore, given: object, method: string): DataRow {
  const row = given instanceof RowMembers ? given : (given as { row?: unknown } | null)?.row
  if (row instanceof RowMembers && row.table.core.set === set) return row as DataRow
  throw new RowbindError('Argument', `${method} takes only rows of the adapter's own data set.`)
}

/** The changes that one save is to take, where it is not to take all. */
export class Part {
  private readonly tables: ReadonlySet<TableCore>
  private readonly named: readonly DataRow[]
  /** The named rows and their descendants. */
  private readonly family = new Set<DataRow>()
  /** What those cannot be saved without. */
  private readonly needed = new Set<DataRow>()

  constructor(
    private readonly set: SetCore,
    { tables = [], rows = [] }: PartOptions,
  ) {
    if (![tables, rows].every(Array.isArray))
      throw new RowbindError('Argument', "A save's tables and rows must be arrays.")
    this.tables = new Set(tables.map((name) => set.tables.require(name)))
    this.named = rows.map((row) => rowIn(set, row, 'A save'))
    this.findDescendants()
  }

  readonly has = (row: DataRow): boolean => {
    if (this.tables.has(row.table.core) || this.family.has(row) || this.needed.has(row)) return true
    // A row that is being entered is in no index yet.
    return (
      row.rowState === 'detached' &&
      linksToParents(row.table.core).some((link) => this.family.has(parentOf(row, link, 'current')!))
    )
  }

  /** Its own steps, those that they need, and those that the database's cascades would make anyway. */
  pick(steps: readonly Step[]): Step[] {
    this.findDescendants()
    const byRow = new Map(steps.map((step) => [step.row, step]))
    const followers = followersIn(this.set)
    const picked = new Set(steps.filter(({ row }) => this.has(row)))
    for (const { row, needs } of picked) {
      this.needed.add(row)
      for (const step of [...needs, ...(followers.get(row) ?? []).flatMap((each) => byRow.get(each) ?? [])])
        picked.add(step)
    }
    return steps.filter((step) => picked.has(step))
  }

  private findDescendants(): void {
    const found = new Set(this.named)
    for (const row of found) {
      this.family.add(row)
      for (const link of linksToChildren(row.table.core))
        for (const child of [...childrenOf(row, link, 'original'), ...childrenOf(row, link, 'current')])
          found.add(child)
    }
  }
}
