import { type Refusal, refusalOf } from '../problems.js'
import { isDataFault, isDenial, isUnsupported } from '../sql/database-error.js'
import { type PlacedFault, placeFault } from '../sql/place-fault.js'
import { run } from '../sql/statement.js'
import type { Cells } from '../sql/stored-table.js'
import { CascadeFinder, touches } from './cascades.js'
import { isInDeleteCycle } from './delete-cycles.js'
import { refusalOfFault } from './faults.js'
import type { LockRules } from './lock-rules.js'
import { References } from './references.js'
import { regroup } from './regroup.js'
import { RowTracker } from './row-tracker.js'
import {
  batchSize,
  deleteRows,
  findDeniedColumn,
  findUnfitColumn,
  inGivenOrder,
  insertRows,
  updateRows,
} from './statements.js'
import { issueAt, type SaveScope, type Step, type Write, type WrittenRow } from './step.js'
import { Swaps } from './swaps.js'

/** A write whose unique value is held by a row for which there is no spare one yet. It waits for its next turn. */
interface Blocked {
  readonly write: Write
  readonly refusal: Refusal
}

/** Each costs several statements, so past this many the save is refused. */
const MAX_BLOCKED = 100

const kindOf = ({ step, isPatch }: Write): Step['op'] => (isPatch ? 'update' : step.op)

/** In a table that refers to itself, a new key's cascade would move other rows under the same statement. */
function mustGoAlone(write: Write): boolean {
  const { table } = write.step
  return (
    kindOf(write) === 'update' &&
    table.referencedBy.some((key) => key.childTable === table.name && touches(key, write.values))
  )
}

/** Writes the steps in their order, with neighbours of one kind in one statement. */
class Writer {
  readonly tracker: RowTracker
  private readonly references: References
  private readonly cascades: CascadeFinder
  private readonly swaps: Swaps
  private batch: Write[] = []

  constructor(
    private readonly scope: SaveScope,
    private readonly steps: readonly Step[],
    private readonly locks: LockRules,
  ) {
    this.tracker = new RowTracker(steps, scope)
    this.references = new References(steps)
    this.cascades = new CascadeFinder(
      scope,
      (table) => this.tracker.tracks(table),
      ({ core }) => scope.reportsCascades || core.locks.all.length > 0,
    )
    this.swaps = new Swaps(scope, steps, async (writes) => !(await this.attempt(writes)))
  }

  async writeAll(): Promise<void> {
    const { references } = this
    await references.reserveKeys(this.scope)
    const patches: Write[] = []
    for (const step of this.steps) {
      if (references.awaitsKey(step)) await this.flush()
      const values = this.realValues(step, step.values)
      const postponed = this.postpone(step, values)
      if (postponed.size > 0) patches.push({ step, values: postponed, isPatch: true })
      await this.add({ step, values })
    }
    await this.flush()
    for (const patch of patches)
      await this.add({ ...patch, values: this.realValues(patch.step, patch.values) })
    await this.flush()
  }

  private realValues(step: Step, given: Cells): Cells {
    const values: Cells = new Map()
    for (const column of given.keys()) {
      const value = this.references.realValue(step, column)
      if (value !== undefined) values.set(column, value)
    }
    return values
  }

  /** Takes references to later rows out of `values`, and gives their columns. */
  private postpone(step: Step, values: Cells): Cells {
    const postponed: Cells = new Map()
    for (const column of this.references.forwardColumns(step)) {
      if (!column.notNull && step.table.key.length > 0) values.set(column, null)
      else if (step.op === 'update') values.delete(column)
      else continue
      postponed.set(column, null)
    }
    for (const column of step.values.keys()) {
      if (postponed.has(column) || !this.references.isUnknown(step, column)) continue
      const message = `${step.table.name}.${column.name} needs the key of a new row that comes later in the save.`
      throw refusalOf([issueAt(step, 'InvalidConstraint', message, column.name)])
    }
    return postponed
  }

  private async add(write: Write): Promise<void> {
    if (kindOf(write) === 'update' && write.values.size === 0) return
    const [first] = this.batch
    const joins =
      first?.step.table === write.step.table &&
      kindOf(first) === kindOf(write) &&
      this.batch.length < batchSize(first) &&
      !this.scope.procedures.has(write.step.table, kindOf(write)) &&
      !mustGoAlone(first) &&
      !mustGoAlone(write)
    if (!joins) await this.flush()
    this.batch.push(write)
  }

  private async flush(): Promise<void> {
    let { batch } = this
    this.batch = []
    while (batch.length > 0) {
      const blocked: Blocked[] = []
      this.swaps.forgetClaims()
      await this.write(batch, blocked, true)
      if (blocked.length === batch.length) throw blocked[0]!.refusal
      batch = blocked.map(({ write }) => write)
    }
  }

  /** A statement that fails is tried again in halves, which finds the row at fault. */
  private async write(batch: readonly Write[], blocked: Blocked[], isWhole = false): Promise<void> {
    const writes = batch.filter((write) => this.hasRow(write))
    if (writes.length === 0) return
    let error = await this.attempt(writes)
    if (error?.code === '23505' && writes.length > 1 && kindOf(writes[0]!) === 'update')
      error = await inGivenOrder(this.scope, () => this.attempt(writes))
    if (
      error &&
      kindOf(writes[0]!) === 'delete' &&
      isWhole &&
      isInDeleteCycle(
        writes.map(({ step }) => step),
        error,
        this.steps,
      )
    ) {
      await run(this.scope.db, 'set constraints all deferred')
      error = await this.attempt(writes)
    }
    if (!error) return this.swaps.noteWritten(writes)
    const blockers = this.swaps.blockersOf(writes, error)
    if (blockers.length > 0 && (await this.swaps.setAside(blockers, error)))
      return this.write(writes, blocked)
    if (writes.length > 1) {
      await this.write(writes.slice(0, writes.length >> 1), blocked)
      return this.write(writes.slice(writes.length >> 1), blocked)
    }
    const write = writes[0]!
    const find = isDenial(error) ? findDeniedColumn : findUnfitColumn
    const suspect = error.table ? undefined : await find(this.scope, write)
    // If every value fits its column, the fault lies in a trigger or a default.
    if (error.code.startsWith('22') && !suspect) throw error
    const refusal = refusalOfFault(error, write.step, suspect)
    if (blockers.length === 0 || blocked.length === MAX_BLOCKED) throw refusal
    blocked.push({ write, refusal })
  }

  /** Runs one statement. If the database refuses its data, it is undone and the error is given. */
  private async attempt(writes: readonly Write[]): Promise<PlacedFault | undefined> {
    const { db, procedures } = this.scope
    const kind = kindOf(writes[0]!)
    const { table } = writes[0]!.step
    const isCalled = procedures.has(table, kind)
    // Rows that are set aside for a swap come together, and a procedure takes one.
    if (isCalled && writes.length > 1) {
      for (const write of writes) {
        const error = await this.attempt([write])
        if (error) return error
      }
      return undefined
    }
    const direct = writes.map(({ step, values }) => ({
      cause: step,
      table: step.table,
      place: step.place!,
      values: kind === 'update' ? values : undefined,
    }))
    const effects = kind === 'insert' ? [] : await this.cascades.effectsOf(direct)
    await this.locks.checkEffects(effects, this.tracker)
    let places: Cells[] | void
    await run(db, 'savepoint rowbind_batch')
    try {
      places = isCalled
        ? await procedures.write(this.scope, kind, writes[0]!)
        : await { insert: insertRows, update: updateRows, delete: deleteRows }[kind](this.scope, writes)
    } catch (error) {
      const isReadOnly = isUnsupported(error) && !'rp'.includes(table.facts.kind)
      if (!isDataFault(error) && !isDenial(error) && !isReadOnly) throw error
      await run(db, 'rollback to savepoint rowbind_batch')
      await run(db, 'release savepoint rowbind_batch')
      return placeFault(db, this.scope.catalog, error, table)
    }
    await run(db, 'release savepoint rowbind_batch')
    const moves = this.tracker.movesFrom(effects)
    writes.forEach(({ step, values, isPatch }, i) => {
      // A row that is set aside will be written again, and its other values are needed until then.
      moves.set(step, isPatch ? new Map([...step.place!, ...values, ...places![i]!]) : places?.[i])
      if (kind === 'insert') this.references.learn(step, places![i]!)
    })
    this.tracker.move([...moves])
    return undefined
  }

  /** A cascade earlier in the save may have deleted the row. That is what a delete wanted, but it loses an edit. */
  private hasRow(write: Write): boolean {
    const { step } = write
    if (step.place || kindOf(write) === 'insert') return true
    if (step.op === 'delete') return false
    const message = `This row of ${step.table.name} cannot be updated, because an earlier change in the save deletes its parent.`
    throw refusalOf([issueAt(step, 'InvalidConstraint', message)])
  }
}

/** Gives every row whose new version is to be read back. */
export async function applySteps(
  scope: SaveScope,
  steps: readonly Step[],
  locks: LockRules,
): Promise<WrittenRow[]> {
  const writer = new Writer(scope, regroup(steps), locks)
  await writer.writeAll()
  return writer.tracker.written
}
