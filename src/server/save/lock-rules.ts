import {
  type CellReader,
  type DataRelation,
  judgeLocks,
  type KeyValue,
  type LockAttempt,
  type RuleRefusal,
  type SavedRows,
  type TableKey,
} from '../../data/contract.js'
import { groupBy, entryOf } from '../../values/contract.js'
import { Refusal, refuseIfAny } from '../problems.js'
import { matches } from '../query/match.js'
import { run } from '../sql/statement.js'
import {
  bare,
  type Cells,
  cellsOf,
  selectList,
  storedColumns,
  type StoredTable,
} from '../sql/stored-table.js'
import type { Effect } from './cascades.js'
import { lockingIfAble } from './locking.js'
import type { RowTracker } from './row-tracker.js'
import { comingValue, issueFor } from './rules.js'
import { issueAt, looksSame, type SaveScope, type Step } from './step.js'

const readerOf =
  (table: StoredTable, cells: Cells): CellReader =>
  ({ name }) =>
    cells.get(table.byName.get(name)!)

/** An update has `values`, and a delete none. */
function attemptOn(table: StoredTable, before: Cells, values: Cells | undefined): LockAttempt {
  const changed = [...(values ?? [])].filter(
    ([column, value]) => !looksSame(column, value, before.get(column)),
  )
  return {
    table: table.core,
    saved: readerOf(table, before),
    coming: values && readerOf(table, new Map([...before, ...values])),
    changed: changed.map(([{ declared }]) => declared),
  }
}

function attemptOf(step: Step): LockAttempt {
  const { table, op, before, values } = step
  if (op !== 'insert') return attemptOn(table, before!, op === 'update' ? values : undefined)
  return {
    table: table.core,
    saved: undefined,
    coming: ({ name }) => comingValue(step, table.byName.get(name)!),
    changed: [],
  }
}

/**
 * Holds a save to the schema's `lockedWhen`. It judges, reads the related rows that it found itself to lack, and judges
 * again. Those rows are held `FOR SHARE`, so that nobody can lock them before this save has ended.
 */
export class LockRules implements SavedRows {
  private readonly fetched = new Map<TableKey, Map<KeyValue, CellReader[]>>()
  private readonly own = new Map<TableKey, Record<'original' | 'current', Map<KeyValue, Step>>>()
  private wanted = new Map<TableKey, Map<KeyValue, readonly unknown[]>>()

  constructor(
    private readonly scope: SaveScope,
    private readonly steps: readonly Step[],
  ) {}

  /** Call it when the steps' rows are locked, and before anything is written. */
  async checkSteps(): Promise<void> {
    const steps = this.steps.filter(({ table }) => table.core.locks.all.length > 0)
    const refusals = await this.judge(steps.map(attemptOf))
    refuseIfAny(steps.flatMap((step, i) => (refusals[i] ? issueFor(step, refusals[i]) : [])))
  }

  /** Refuses the changes whose cascades would reach a locked row. */
  async checkEffects(effects: readonly Effect[], tracker: RowTracker): Promise<void> {
    const reached = effects.flatMap(({ table, place, values, cause }) => {
      if (table.core.locks.all.length === 0) return []
      // The save may have written the row already, and a lock goes by what it was before.
      const own = tracker.rowAt(table, place)
      const before = own && !own.cause ? own.before : place
      return before ? { cause, attempt: attemptOn(table, before, values) } : []
    })
    const refusals = await this.judge(reached.map(({ attempt }) => attempt))
    // For each change, the nearest locked row is the one to tell of.
    const byCause = new Map(
      reached.flatMap(({ cause }, i) => (refusals[i] ? [[cause, refusals[i]] as const] : [])).reverse(),
    )
    refuseIfAny(
      Array.from(byCause, ([cause, refusal]) => {
        const why = refusal.reason === 'locked' && refusal.message
        return issueAt(
          cause,
          'ReadOnly',
          why || `This change to ${cause.table.name} would change rows of ${refusal.table} that are locked.`,
        )
      }),
    )
  }

  parent(
    { parentKey, constraint }: DataRelation,
    key: readonly unknown[],
    version: 'original' | 'current',
  ): CellReader | null | undefined {
    const table = this.scope.catalog.table(parentKey.table.name)
    const [value, own] = [parentKey.fromValues([...key]), this.stepsBy(parentKey)]
    const step = own[version].get(value) ?? own.original.get(value) ?? own.current.get(value)
    if (step) return step.before ? readerOf(table, step.before) : null
    const rows = this.rowsWith(parentKey, key)
    if (rows?.length === 0 && constraint && table.facts.hasPolicies) {
      const message = `This change depends on a row of ${table.name} that does not exist, or that the database does not let you read.`
      throw new Refusal('Forbidden', message, { table: table.name })
    }
    return rows && (rows[0] ?? null)
  }

  children({ childKey }: DataRelation, key: readonly unknown[]): readonly CellReader[] | undefined {
    return this.rowsWith(childKey, key)
  }

  private async judge(attempts: readonly LockAttempt[]): Promise<(RuleRefusal | undefined)[]> {
    for (;;) {
      const refusals = attempts.map((attempt) => judgeLocks(attempt, this))
      const { wanted } = this
      if (wanted.size === 0) return refusals
      this.wanted = new Map()
      for (const [key, values] of wanted) await this.fetch(key, values)
    }
  }

  private rowsWith(key: TableKey, values: readonly unknown[]): CellReader[] | undefined {
    const value = key.fromValues([...values])
    const rows = this.fetched.get(key)?.get(value)
    if (!rows) entryOf(this.wanted, key, () => new Map()).set(value, values)
    return rows
  }

  /** The save's steps, indexed by each row's key before the save and by its key after it. */
  private stepsBy(key: TableKey): Record<'original' | 'current', Map<KeyValue, Step>> {
    return entryOf(this.own, key, () => {
      const found = { original: new Map<KeyValue, Step>(), current: new Map<KeyValue, Step>() }
      for (const step of this.steps.filter(({ table }) => table.core === key.table)) {
        const { before, op, table } = step
        const columns = storedColumns(table, key.columns)
        if (before) found.original.set(key.fromValues(columns.map((column) => before.get(column))), step)
        if (op !== 'delete')
          found.current.set(key.fromValues(columns.map((column) => comingValue(step, column))), step)
      }
      return found
    })
  }

  private async fetch(key: TableKey, wanted: ReadonlyMap<KeyValue, readonly unknown[]>): Promise<void> {
    const { db, catalog } = this.scope
    const table = catalog.table(key.table.name)
    const keyColumns = storedColumns(table, key.columns)
    const columns = columnsRead(table, keyColumns)
    const test = matches({ columns: keyColumns, tuples: [...wanted.values()] }, 't', catalog.text)
    const query = `select ${selectList('t', columns).join(', ')} from ${table.sql} t where ${test.sql}`
    const order =
      table.key.length > 0 ? `order by ${table.key.map((column) => bare('t', column)).join(', ')}` : ''
    const rows = await lockingIfAble(this.scope, table, async (mayLock) => {
      const held = await run(db, mayLock ? `${query} ${order} for share` : query)
      // A lock passes over the rows that a policy lets the caller read and not update.
      return mayLock && table.facts.hasPolicies ? run(db, query) : held
    })
    const byKey = groupBy(
      rows.map((row) => cellsOf(row, columns)),
      (cells) => key.fromValues(keyColumns.map((column) => cells.get(column))),
    )
    const known = entryOf(this.fetched, key, () => new Map<KeyValue, CellReader[]>())
    for (const value of wanted.keys())
      known.set(value, byKey.get(value)?.map((cells) => readerOf(table, cells)) ?? [])
  }
}

/** The columns of a table that any lock reads or joins on, so that no large or forbidden one is fetched for nothing. */
function columnsRead({ core, columns }: StoredTable, also: StoredTable['columns']): StoredTable['columns'] {
  const locks = core.set.tables.items.flatMap((table) => table.locks.all)
  const read = new Set(
    locks.flatMap((lock) => [
      ...lock.columns,
      ...[...lock.relations].flatMap((link) => [...link.parentColumns, ...link.childColumns]),
    ]),
  )
  return columns.filter((column) => read.has(column.declared) || also.includes(column))
}
