import { compileColumn, type Operand } from '../../expression/contract.js'
import { RowbindError, sameValue } from '../../values/contract.js'
import { holding, type TableObserver } from '../core/observers.js'
import type { SetCore } from '../core/set-core.js'
import type { TableCore } from '../core/table-core.js'
import type { DataColumn } from '../data-column.js'
import { NONE } from '../storage/row-store.js'
import { RecordScope } from './record-scope.js'
import { ALL_ROWS, type Reference } from './references.js'

/** From this many rows on, an operation is worth doing as a whole and not row by row. */
export const MANY_ROWS = 200
const MANY_MARKS = 1000

function withServerValue(local: Operand<number>, { operand }: Reference): Operand<number> {
  if (!operand) return local
  const read = (record: number): unknown => {
    const told = operand.table.set.serverValues?.valueOf(operand, record)
    return told === undefined ? local.read(record) : told
  }
  return { ...local, read }
}

/** One computed column, and the rows in which it is out of date. */
class Formula implements TableObserver {
  readonly scope: RecordScope
  readonly stale = new Set<number>()
  /** Originals that came from outside, and so have never been computed. */
  readonly staleOriginals = new Set<number>()
  /** Whether it aggregates other rows, which may cost a pass over them at each change. */
  readonly isTotal: boolean
  /** How many times a row has been marked since the last refresh. */
  private marks = 0
  private readonly evaluate: (record: number) => unknown

  constructor(readonly column: DataColumn) {
    this.scope = new RecordScope(column.core, withServerValue)
    this.evaluate = this.placed(NONE, () => compileColumn(column.expression, this.scope, column.definition))
    this.isTotal = this.scope.references.some(({ from }) => from === 'children' || from === 'table')
  }

  readonly mark = (slot: number): void => {
    // Undoing puts computed values back by itself.
    if (this.column.core.log.undoing || this.isAllStale()) return
    // Past this many, finding the rows that each change reaches costs more than working them all out.
    const isAll = slot === ALL_ROWS || ++this.marks > MANY_MARKS + this.column.core.rows.order.length
    if (isAll) this.marks = Infinity
    this.stale.add(isAll ? ALL_ROWS : slot)
  }

  readonly isAllStale = (): boolean => this.marks === Infinity

  readonly rowChanged: TableObserver['rowChanged'] = ({
    slot,
    oldOriginal,
    oldCurrent,
    original,
    current,
  }) => {
    if (current !== oldCurrent && current !== NONE) this.mark(slot)
    if (original !== NONE && original !== current && original !== oldCurrent && original !== oldOriginal)
      this.staleOriginals.add(slot)
  }

  refresh(): void {
    const { rows, cascading } = this.column.core
    for (const slot of this.isAllStale() ? rows.order.toArray() : this.stale) {
      // A row whose change is still on its way to its children is marked again once it commits.
      if (!cascading.has(slot)) this.update(slot, rows.current[slot]!)
    }
    for (const slot of this.staleOriginals) this.update(slot, rows.original[slot]!)
    this.forget()
  }

  forget(): void {
    this.marks = 0
    this.stale.clear()
    this.staleOriginals.clear()
  }

  private update(slot: number, record: number): void {
    if (record === NONE) return
    const { column } = this
    const value = this.placed(slot, () => this.evaluate(record))
    if (sameValue(value, column.store.get(record))) return
    column.core.setComputedValue(record, column, value)
  }

  private placed<T>(slot: number, action: () => T): T {
    try {
      return action()
    } catch (error) {
      if (!(error instanceof RowbindError)) throw error
      const { core, name } = this.column
      const row = slot === NONE ? undefined : core.objects.rowAt(slot)
      Object.assign(error, {
        message: `${core.name}.${name}: ${error.message}`,
        table: core.name,
        column: name,
        row,
      })
      throw error
    }
  }
}

/** Keeps a data set's computed columns current, working out only the cells that a change can reach. */
export class ComputedColumns {
  /** Each formula comes after those that it reads. */
  private formulas: readonly Formula[] = []
  private deferrals = 0
  private totalsWait = false

  constructor(private readonly set: SetCore) {}

  /** Compiles every expression again, and recomputes `columns`, or all. It must run inside an operation. */
  rebuild(columns?: readonly DataColumn[]): void {
    const computed = this.set.tables.items.flatMap((table) =>
      table.columns.items.filter(({ isComputed }) => isComputed),
    )
    const previous = this.formulas
    this.install(inReadingOrder(computed.map((column) => new Formula(column))))
    this.set.log.record(() => this.install(previous))
    for (const formula of this.formulas) {
      if (columns && !columns.includes(formula.column)) continue
      formula.mark(ALL_ROWS)
      for (const slot of formula.column.core.changed) formula.staleOriginals.add(slot)
    }
    this.settle()
  }

  settle(): void {
    if (this.deferrals > 0) return
    try {
      for (const formula of this.formulas)
        if (formula.stale.size + formula.staleOriginals.size > 0 && !this.waits(formula)) formula.refresh()
    } catch (error) {
      for (const formula of this.formulas) if (!this.waits(formula)) formula.forget()
      throw error
    }
  }

  /** Runs many changes, and computes once after all of them. */
  deferred(action: () => void): void {
    this.deferrals++
    try {
      action()
    } finally {
      this.deferrals--
    }
    this.settle()
  }

  /**
   * Runs changes to `count` rows. If they are many, totals are computed once after all of them, since a sum of
   * doubles, or the least value once it has gone, can only be found by reading the whole group again.
   */
  withTotalsLast(count: number, action: () => void): void {
    if (count < MANY_ROWS || this.totalsWait) return action()
    this.totalsWait = true
    try {
      holding(this.set.tables.items, action)
    } finally {
      this.totalsWait = false
    }
    this.settle()
  }

  /** As `withTotalsLast`, unless a table has a listener, which ADO.NET shows the totals after each change. */
  withTotalsLastIfUnheard(count: number, action: () => void): void {
    const isUnheard = count >= MANY_ROWS && this.set.tables.items.every(({ events }) => events.isEmpty)
    this.withTotalsLast(isUnheard ? count : 0, action)
  }

  /** What a column reads directly, which is nothing unless it is computed. The list lasts until a rebuild. */
  referencesOf(column: DataColumn): readonly Reference[] {
    return this.formulas.find((formula) => formula.column === column)?.scope.references ?? []
  }

  /** Works out again, in some rows, the columns that read other rows. It must run inside an operation. */
  refresh(table: TableCore, slots: readonly number[]): void {
    for (const { column, scope, mark } of this.formulas)
      if (column.core === table && scope.references.some(({ operand }) => operand)) slots.forEach(mark)
    this.settle()
  }

  /** Stops computing, for when the tables have moved to another data set. */
  dispose(): void {
    this.install([])
  }

  private waits(formula: Formula): boolean {
    return this.totalsWait && formula.isTotal
  }

  private install(formulas: readonly Formula[]): void {
    for (const formula of this.formulas) {
      formula.scope.dispose()
      formula.column.core.observers.remove(formula)
    }
    for (const formula of (this.formulas = formulas)) {
      formula.scope.watch(formula.scope.references, formula.mark, formula.isAllStale)
      formula.column.core.observers.add(formula)
    }
  }
}

function inReadingOrder(formulas: readonly Formula[]): Formula[] {
  const byColumn = new Map(formulas.map((formula) => [formula.column, formula]))
  const ordered = new Set<Formula>()
  const visit = (formula: Formula, path: readonly Formula[]): void => {
    if (ordered.has(formula)) return
    if (path.includes(formula)) throw cycleError([...path.slice(path.indexOf(formula)), formula])
    for (const { column } of formula.scope.references) {
      const input = byColumn.get(column)
      if (input) visit(input, [...path, formula])
    }
    ordered.add(formula)
  }
  for (const formula of formulas) visit(formula, [])
  return [...ordered]
}

function cycleError(cycle: readonly Formula[]): RowbindError {
  const names = cycle.map(({ column }) => `${column.core.name}.${column.name}`)
  const { column } = cycle[0]!
  const message = `A computed column cannot depend on itself: ${names.join(' reads ')}.`
  return column.core.error('Argument', message, NONE, column)
}
