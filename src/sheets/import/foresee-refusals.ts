import {
  type Constraint,
  type DataColumn,
  type DataRow,
  type DataTable,
  explain,
  type ForeignKeyConstraint,
  judgeChange,
  lockOfValues,
  refusalError,
  type UniqueConstraint,
} from '../../data/contract.js'
import { pacer, type Steps, within } from '../steps.js'
import { type Comparison, refuseRow } from './compare-rows.js'
import { columnToBlame } from './convert-rows.js'
import { isSupplied } from './match-columns.js'
import { hasParent, parentKeyOf, uniqueFinder } from './table-probe.js'

// Applying the rows checks them with all in place, in one step. A preview has to tell the same beforehand, in slices.

/** A refusal can take away the parent of another row, or keep a key from being freed. Longer chains are left to the import. */
const MAX_PASSES = 10

class Foresight {
  private readonly stores

  constructor(
    private readonly table: DataTable,
    private readonly comparison: Comparison,
  ) {
    this.stores = new Map(comparison.staged.columns.map(({ column, store }) => [column, store]))
  }

  *checkValues(): Steps<void> {
    const { table, comparison } = this
    yield* this.each(table.columns, (index) => {
      const row = comparison.matches[index]
      const refusals = judgeChange({
        table: table.core,
        valueOf: (column) => this.valueOf(index, column) ?? column.numbers?.next ?? null,
        // What a row has already was judged when it got it, or was never loaded.
        isExempt: (column) =>
          row ? !this.sets(index, [column]) : isSupplied(column) && this.valueOf(index, column) === null,
        isWritten: (column) => this.sets(index, [column]),
      })
      const changed = comparison.changes[index]?.map(({ column }) => column)
      const lock = lockOfValues(table.core, row, (column) => this.valueOf(index, column), changed)
      if (lock) refuseRow(comparison, index, { ...explain(lock), lock: refusalError(table.core, lock) })
      else for (const refusal of refusals) refuseRow(comparison, index, explain(refusal))
    })
  }

  check(constraint: Constraint): Steps<void> {
    return constraint.kind === 'unique' ? this.checkUnique(constraint) : this.checkParents(constraint)
  }

  private *checkUnique(unique: UniqueConstraint): Steps<void> {
    const { comparison } = this
    const { columns } = unique
    const finder = uniqueFinder(unique)
    /** The rows that give up their key, which another may therefore take. */
    const leaving = new Set<DataRow | undefined>()
    yield* within(
      0,
      0.2,
      this.each(columns, (index) => void leaving.add(comparison.matches[index])),
    )
    /** For each key, the file's row that has it. */
    const taken = new Map<unknown, number>()
    const check = (index: number): void => {
      const values = columns.map((column) => this.valueOf(index, column))
      if (columns.some((column, i) => values[i] === null && (unique.distinctNulls || isSupplied(column))))
        return
      const key = finder.keyOf(values)
      if (!taken.has(key) && finder.rowsWith(key).every((row) => leaving.has(row)))
        return void taken.set(key, comparison.staged.numbers[index]!)
      const message = `${this.table.name} already has a row with this ${columns.map(({ name }) => name).join(', ')}.`
      const column = columnToBlame(columns, comparison.staged)
      refuseRow(comparison, index, { code: 'Constraint', column, message, sameAs: taken.get(key) })
    }
    yield* within(0.2, 1, this.each(columns, check))
  }

  private *checkParents(foreignKey: ForeignKeyConstraint): Steps<void> {
    const { parentTable, parentColumns, childColumns } = foreignKey
    const keyIn = (index: number, columns: readonly DataColumn[]): unknown =>
      parentKeyOf(
        foreignKey,
        columns.map((column) => this.valueOf(index, column)),
      )
    const coming = new Set<unknown>()
    if (parentTable === this.table)
      yield* within(
        0,
        0.5,
        this.each(parentColumns, (index) => void coming.add(keyIn(index, parentColumns))),
      )
    const check = (index: number): void => {
      const key = keyIn(index, childColumns)
      if (coming.has(key) || hasParent(foreignKey, key)) return
      const message = `${parentTable.name} has no row with this ${parentColumns.map(({ name }) => name).join(', ')}.`
      const column = columnToBlame(childColumns, this.comparison.staged)
      refuseRow(this.comparison, index, { code: 'InvalidConstraint', column, message })
    }
    yield* within(0.5, 1, this.each(childColumns, check))
  }

  /** Visits the rows that are not refused, and give a value to any of these columns. */
  private *each(columns: readonly DataColumn[], visit: (index: number) => void): Steps<void> {
    const { length } = this.comparison.outcomes
    const isTime = pacer()
    for (let index = 0; index < length; index++) {
      if (this.sets(index, columns) && !this.comparison.issues.has(index)) visit(index)
      if (isTime(4 + columns.length)) yield index / length
    }
  }

  private sets(index: number, columns: readonly DataColumn[]): boolean {
    const { matches, changes } = this.comparison
    return !matches[index] || (changes[index]?.some(({ column }) => columns.includes(column)) ?? false)
  }

  /** What the row would hold. A number that is yet to be given is null. */
  private valueOf(index: number, column: DataColumn): unknown {
    const row = this.comparison.matches[index]
    if (!row) return this.stores.has(column) ? this.stores.get(column)!.get(index) : column.defaultValue
    const change = this.comparison.changes[index]?.find((one) => one.column === column)
    return change ? change.after : row.hasVersion('current') ? row.get(column, 'current') : null
  }
}

/** Marks the rows that the table's keys, relations and rules would refuse. A listener's veto cannot be foreseen. */
export function* foreseeRefusals(
  table: DataTable,
  comparison: Comparison,
  allowMissingParents: boolean,
): Steps<void> {
  if (!table.core.set.enforceConstraints) return
  const foresight = new Foresight(table, comparison)
  yield* within(0, 0.3, foresight.checkValues())
  const constraints = table.constraints.filter(({ kind }) => kind === 'unique' || !allowMissingParents)
  for (let pass = 0, known = -1; pass < MAX_PASSES && known !== comparison.issues.size; pass++) {
    known = comparison.issues.size
    const share = (i: number): number => (pass > 0 ? 1 : 0.3 + (0.7 * i) / constraints.length)
    for (const [i, constraint] of constraints.entries())
      yield* within(share(i), share(i + 1), foresight.check(constraint))
  }
}
