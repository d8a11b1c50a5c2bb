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
} from '../../data/bulk.js'
import { type DataTable, explain, judgeWrite, refusalError, type TableCore } from '../../data/contract.js'
import { RowbindError, sameValue } from '../../values/contract.js'
import { rowLabel } from '../sheet.js'
import type { StagedRows } from './convert-rows.js'
import { IssueList } from './import-error.js'
import type { ImportOptions, ImportResult } from './options.js'

type Outcome = 'added' | 'updated' | 'unchanged'

/** Puts staged rows into a table while its constraints are off, and checks them once all are there. */
class RowPlacer {
  readonly counts: Record<Outcome, number> = { added: 0, updated: 0, unchanged: 0 }
  private readonly slots: Int32Array
  /** For each slot that the import has reached, the row of the file that did. */
  private readonly rowOfSlot: number[] = []
  /** The record that a slot held before, for the rows that were there already. */
  private readonly previous = new Map<number, number>()

  constructor(
    private readonly table: TableCore,
    private readonly staged: StagedRows,
    private readonly options: ImportOptions,
    private readonly issues: IssueList,
  ) {
    this.slots = new Int32Array(staged.numbers.length).fill(NONE)
  }

  placeAll(): void {
    const { table, issues } = this
    const { numbers, columns } = this.staged
    // A blank cell takes the next number, which must be clear of those further down.
    for (const { column, store } of columns) {
      const { counter } = table.column(column.ordinal)
      if (counter) for (let i = 0; i < numbers.length; i++) counter.passOver(store.get(i))
    }
    if (this.options.mode !== 'update') table.rows.reserve(numbers.length)
    const values = table.columns.items.map((): unknown => undefined)
    for (const [i, row] of numbers.entries()) {
      for (const { column, store } of columns)
        values[column.ordinal] = store.get(i) ?? (column.counter ? undefined : null)
      try {
        this.rowOfSlot[(this.slots[i] = this.place(values))] = row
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
        const column = (foreignKey?.childColumns ?? columns)[0]?.name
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

  private place(values: readonly unknown[]): number {
    const { table } = this
    const { mode = 'add' } = this.options
    const existing = mode === 'add' ? NONE : this.find(values, mode === 'load' ? 'original' : 'current')
    if (existing !== NONE) return this.replace(existing, values)
    this.counts.added++
    if (mode === 'load') return loadRow(table, values, 'preserveChanges')
    const slot = table.rows.allocateSlot()
    commit(table, slot, recordFrom(table, slot, values), 'add')
    return slot
  }

  private find(values: readonly unknown[], version: 'original' | 'current'): number {
    const { table } = this
    const key = primaryKeyIn(table, values)
    const matches = key === undefined ? [] : matchRows(table.primaryKey!.key, key, version)
    return matches.find((slot) => version === 'original' || table.stateOf(slot) !== 'deleted') ?? NONE
  }

  private replace(slot: number, values: readonly unknown[]): number {
    const { table } = this
    const { rows, primaryKey } = table
    const earlier = this.rowOfSlot[slot]
    if (earlier !== undefined) {
      throw table.error(
        'Constraint',
        `${rowLabel(this.staged.plan.sheet, earlier)} has the same key.`,
        NONE,
        primaryKey!.columns[0],
      )
    }
    if (rows.proposedOf(slot) !== NONE)
      throw table.error('InvalidOperation', 'Its row is being edited. Finish or cancel that edit first.')
    const isLoad = this.options.mode === 'load'
    const current = rows.current[slot]!
    const compared = isLoad && rows.original[slot] !== NONE ? rows.original[slot]! : current
    // The key found the row, perhaps in another case, and stays as it is spelt there.
    const changed = table.columns.items.filter(
      (column) =>
        values[column.ordinal] !== undefined &&
        !primaryKey!.columns.includes(column) &&
        !sameValue(values[column.ordinal], column.store.get(compared)),
    )
    this.previous.set(slot, current)
    this.counts[changed.length > 0 ? 'updated' : 'unchanged']++
    if (isLoad) loadRow(table, values, 'preserveChanges')
    else if (changed.length > 0) {
      const record = table.newRecord(slot, current)
      for (const column of changed) {
        const refusal = judgeWrite(column)
        if (refusal) throw refusalError(table, refusal)
        column.write(record, values[column.ordinal])
      }
      commit(table, slot, record, 'change')
    }
    return slot
  }
}

/** Puts the rows in as one operation, so that nobody sees a part of them and a fault undoes them all. */
export function applyRows(table: DataTable, staged: StagedRows, options: ImportOptions): ImportResult {
  const { core } = table
  const { model, sheet } = staged.plan
  const issues = new IssueList(table.name, sheet)
  const placer = new RowPlacer(core, staged, options, issues)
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
  return { ...placer.counts, warnings: staged.warnings }
}
