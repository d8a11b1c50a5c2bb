import { type DataRow, type DataTable, explain, type TableCore } from '../../data/contract.js'
import {
  commit,
  inspectRow,
  judgeRecord,
  loadRow,
  matchRows,
  NONE,
  orphansOf,
  primaryKeyIn,
  recordFrom,
  SLOT,
  withDefaults,
} from '../../data/bulk.js'
import { RowbindError, sameValue } from '../../values/contract.js'
import { FileError, messagesOf } from '../phrases.js'
import { rowLabel } from '../sheet.js'
import { BEING_EDITED, type CellChange, type Comparison } from './compare-rows.js'
import { columnToBlame } from './convert-rows.js'
import { IssueList } from './import-error.js'
import { isSupplied } from './match-columns.js'
import type { ImportOptions, ImportResult } from './options.js'

/** Throws unless a row is still as it was when its changes were worked out. */
export function checkUnchanged(row: DataRow, changes: readonly CellChange[]): void {
  if (row.hasVersion('proposed'))
    throw new FileError('InvalidOperation', BEING_EDITED, (say) => say.rowEdited)
  if (row.hasVersion('current') && changes.every(({ column, before }) => sameValue(row.get(column), before)))
    return
  throw new RowbindError(
    'Concurrency',
    'Its row has been changed or deleted since the file was compared with it.',
  )
}

/** Puts staged rows into a table while its constraints are off, and checks them once all are there. */
class RowPlacer {
  readonly counts = { added: 0, updated: 0, unchanged: 0 }
  private readonly slots: Int32Array
  /** For each slot that the import has reached, the row of the file that did. */
  private readonly rowOfSlot: number[] = []
  /** The record that a slot held before, for the rows that were there already. */
  private readonly previous = new Map<number, number>()

  constructor(
    private readonly table: TableCore,
    private readonly comparison: Comparison,
    private readonly options: ImportOptions,
    private readonly issues: IssueList,
  ) {
    this.slots = new Int32Array(comparison.outcomes.length).fill(NONE)
  }

  placeAll(): void {
    const { table, issues } = this
    const { outcomes, matches, changes, staged } = this.comparison
    const { numbers, columns } = staged
    // A blank cell takes the next number, which must be clear of those further down.
    for (const { column, store } of columns) {
      const { counter } = table.column(column.ordinal)
      if (counter) for (let i = 0; i < numbers.length; i++) counter.passOver(store.get(i))
    }
    table.rows.reserve(outcomes.filter((outcome) => outcome === 'added').length)
    const values = table.columns.items.map((): unknown => undefined)
    const valuesAt = (i: number): unknown[] => {
      for (const { column, store } of columns)
        values[column.ordinal] = store.get(i) ?? (isSupplied(column) ? undefined : null)
      return values
    }
    for (const [i, row] of numbers.entries()) {
      if (outcomes[i] === 'unchanged') this.counts.unchanged++
      if (outcomes[i] === 'unchanged' || outcomes[i] === 'refused') continue
      try {
        const slot = matches[i]
          ? this.update(matches[i], changes[i]!)
          : this.options.mode === 'load'
            ? this.load(valuesAt(i))
            : this.add(valuesAt(i))
        this.rowOfSlot[(this.slots[i] = slot)] = row
      } catch (error) {
        if (!(error instanceof RowbindError)) throw error
        issues.add({ code: error.code, row, column: error.column, message: error.message })
      }
    }
  }

  checkAll(): void {
    const { table, issues } = this
    for (const slot of this.slots) {
      const record = slot === NONE ? NONE : table.rows.current[slot]!
      if (record === NONE) continue
      const row = this.rowOfSlot[slot]!
      const previous = this.previous.get(slot) ?? NONE
      if (this.options.allowMissingParents) this.trustParentsOf(record)
      inspectRow(table, slot, ({ message, columns, foreignKey }) => {
        const column = columnToBlame(foreignKey?.childColumns ?? columns, this.comparison.staged)
        issues.add({ code: foreignKey ? 'InvalidConstraint' : 'Constraint', row, column, message })
      })
      for (const message of orphansOf(table, previous))
        issues.add({ code: 'InvalidConstraint', row, message })
      if (this.options.mode === 'load' || previous === record) continue
      // The columns' limits are among what inspectRow has reported.
      for (const refusal of judgeRecord(table, record, previous))
        if (!(refusal.reason === 'required' || refusal.reason === 'tooLong'))
          issues.add({ ...explain(refusal), row })
    }
  }

  private trustParentsOf(record: number): void {
    for (const foreignKey of this.table.foreignKeys) {
      if (foreignKey.hasParent(record)) continue
      const key = foreignKey.childKey.of(record)
      if (foreignKey.unloadedParents.has(key)) continue
      foreignKey.trustParentOf(record)
      this.table.log.record(() => void foreignKey.unloadedParents.delete(key))
    }
  }

  private add(values: readonly unknown[]): number {
    const { table } = this
    const slot = table.rows.allocateSlot()
    commit(table, slot, recordFrom(table, slot, withDefaults(table, values)), 'add')
    this.counts.added++
    return slot
  }

  private update(row: DataRow, changes: readonly CellChange[]): number {
    const { table } = this
    checkUnchanged(row, changes)
    const slot = row[SLOT]
    const current = table.rows.current[slot]!
    const record = table.newRecord(slot, current)
    for (const { column, after } of changes) column.write(record, after)
    this.previous.set(slot, current)
    commit(table, slot, record, 'change')
    this.counts.updated++
    return slot
  }

  /** A load goes by the rows' original keys and values, as `table.load` does. */
  private load(values: readonly unknown[]): number {
    const { table } = this
    const { rows, primaryKey } = table
    const key = primaryKeyIn(table, values)
    const [slot] = key === undefined ? [] : matchRows(primaryKey!.key, key, 'original')
    if (slot === undefined) {
      this.counts.added++
      return loadRow(table, values, 'preserveChanges')
    }
    const earlier = this.rowOfSlot[slot]
    if (earlier !== undefined) {
      const message = `${rowLabel(this.comparison.staged.plan.sheet, earlier)} has the same key.`
      throw table.error('Constraint', message, NONE, primaryKey!.columns[0])
    }
    if (rows.proposedOf(slot) !== NONE) throw table.error('InvalidOperation', BEING_EDITED)
    const compared = rows.original[slot] !== NONE ? rows.original[slot]! : rows.current[slot]!
    const differs = table.columns.items.some(
      (column) =>
        values[column.ordinal] !== undefined &&
        !primaryKey!.columns.includes(column) &&
        !sameValue(values[column.ordinal], column.store.get(compared)),
    )
    this.previous.set(slot, rows.current[slot]!)
    this.counts[differs ? 'updated' : 'unchanged']++
    loadRow(table, values, 'preserveChanges')
    return slot
  }
}

/**
 * Puts the rows in as one operation, so that nobody sees a part of them and a fault undoes them all. Refused rows are
 * passed over, so they stop the import only if they are among `issues`.
 */
export function applyRows(
  table: DataTable,
  comparison: Comparison,
  options: ImportOptions,
  issues = new IssueList(table.name, comparison.staged.plan.sheet),
): ImportResult {
  const { core } = table
  const {
    warnings,
    plan: { model, assumptions = [] },
  } = comparison.staged
  const placer = new RowPlacer(core, comparison, options, issues)
  core.log.operation(() => {
    if (model !== table) {
      if (table.columns.length > 0)
        throw core.error('InvalidOperation', `${table.name} was given columns while its file was being read.`)
      for (const { name, definition } of model.columns) table.addColumn(name, definition)
    }
    const { set } = core
    const enforce = set.enforceConstraints
    set.assign(set, 'enforceConstraints', false)
    core.bulk(() => placer.placeAll())
    set.assign(set, 'enforceConstraints', enforce)
    if (enforce) placer.checkAll()
    issues.throwIfAny()
  })
  return { ...placer.counts, warnings: [...messagesOf(warnings), ...assumptions] }
}
