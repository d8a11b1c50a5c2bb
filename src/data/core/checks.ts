import { type RowbindError, sameValue } from '../../values/contract.js'
import type { ForeignKeyConstraint, UniqueConstraint } from '../constraints.js'
import type { DataColumn } from '../data-column.js'
import { type KeyValue, sameKey } from '../indexes/hash-index.js'
import type { RowAction } from '../row-state.js'
import { type Attempt, judgeChange } from '../rules/judge.js'
import { LockError } from '../rules/lock-error.js'
import { explain, type RuleRefusal } from '../rules/refusals.js'
import { NONE } from '../storage/row-store.js'
import { ValidationError } from '../validation-error.js'
import type { DataRow } from './faces.js'
import { judgeRecordLocks } from './lock-checks.js'
import { SLOT } from './row-objects.js'
import type { TableCore } from './table-core.js'

/** A row's move from one record to another. */
class RecordAttempt implements Attempt {
  constructor(
    readonly table: TableCore,
    protected readonly record: number,
    protected readonly previous: number,
    readonly isReturning = false,
  ) {}

  valueOf(column: DataColumn): unknown {
    return column.store.get(this.record)
  }

  isExempt(column: DataColumn): boolean {
    return this.table.mayLack(this.record, column)
  }

  isWritten(column: DataColumn): boolean {
    const { store } = column
    // A temporary key is never stored, so the application's rules have nothing to say of it.
    if (column.temporaryKeys?.isTemporary(store.get(this.record))) return false
    return this.previous === NONE || !sameValue(store.get(this.record), store.get(this.previous))
  }
}

/** A change that has not been made yet, so its record is not in the keys' indexes. */
class ComingAttempt extends RecordAttempt {
  judgeKeys(): RuleRefusal | undefined {
    for (const constraint of this.table.constraints) {
      const isMet = constraint.kind === 'unique' ? this.isFree(constraint) : this.hasParent(constraint)
      if (!isMet) return constraint.refusalOf(this.record)
    }
    return undefined
  }

  private isFree(unique: UniqueConstraint): boolean {
    const { key } = unique
    const { record, previous } = this
    return (
      !key.differs(previous, record) || unique.exempts(record) || key.current.first(key.of(record)) === NONE
    )
  }

  private hasParent(foreignKey: ForeignKeyConstraint): boolean {
    const { childKey, parentKey } = foreignKey
    const { record, previous } = this
    if (!childKey.differs(previous, record) || foreignKey.hasParent(record)) return true
    const key = childKey.of(record)
    if (parentKey.table === childKey.table && sameKey(parentKey.of(record), key)) return true
    // A parent whose new key is cascading has not committed it yet, and nor has one that is being restored.
    for (const coming of parentKey.table.cascading.values())
      if (coming !== NONE && sameKey(parentKey.of(coming), key)) return true
    if (!mayBeUnloaded(foreignKey, key)) return false
    foreignKey.unloadedParents.add(key)
    this.table.log.record(() => foreignKey.unloadedParents.delete(key))
    return true
  }
}

/** Whether a parent that is not here may be on the server, which then decides. */
function mayBeUnloaded({ parentKey, childKey }: ForeignKeyConstraint, key: KeyValue): boolean {
  const { coverage, rows } = parentKey.table
  const isUnasked =
    coverage.extent === 'local' && rows.order.length === 0 && childKey.table.coverage.extent !== 'local'
  return (coverage.extent === 'some' || isUnasked) && parentKey.superseded.first(key) === NONE
}

/** Throws if a lock forbids the user's change. Locks hold with constraints off too. */
export function checkLocks(table: TableCore, slot: number, record: number): void {
  if (table.set.origin !== 'user' || table.set.isForgetting) return
  const refusal = judgeRecordLocks(table, slot, table.rows.current[slot]!, record)
  if (refusal) throw refusalError(table, refusal, slot)
}

/** Throws unless `record` may become the row's current version. */
export function checkRecord(table: TableCore, slot: number, record: number, action: RowAction): void {
  if (record === NONE || !table.set.enforceConstraints) return
  const attempt = new ComingAttempt(table, record, table.rows.current[slot]!, action === 'rollback')
  const refusals = judgeChange(attempt)
  if (refusals.length === 0) return
  if (explain(refusals[0]!).code !== 'Validation') throw refusalError(table, refusals[0]!, slot)
  const issues = refusals
    .map(explain)
    .map(({ message, column }) => (column ? { message, column } : { message }))
  throw new ValidationError(issues, { table: table.name, row: table.objects.rowAt(slot) })
}

/** Judges a change that was made with constraints off. Its keys are for `inspectRow`. */
export function judgeRecord(table: TableCore, record: number, previous: number): RuleRefusal[] {
  return judgeChange(new RecordAttempt(table, record, previous))
}

/** Judges a row's unsaved change, which may have been merged in or made with constraints off. */
export function judgeRow(row: DataRow): RuleRefusal[] {
  const table = row.table.core
  const { current, original } = table.rows
  const locked = judgeRecordLocks(table, row[SLOT], original[row[SLOT]]!, current[row[SLOT]]!)
  if (locked) return [locked]
  return row.hasVersion('current') ? judgeRecord(table, current[row[SLOT]]!, original[row[SLOT]]!) : []
}

/** Whether another row has one of this row's unique values too. */
export function duplicateOf(row: DataRow): RuleRefusal | undefined {
  const { rows, uniques } = row.table.core
  const record = row.hasVersion('current') ? rows.current[row[SLOT]]! : NONE
  if (record === NONE) return undefined
  return uniques
    .find((unique) => unique.key.current.hasTwin(record) && !unique.exempts(record))
    ?.refusalOf(record)
}

export function refusalError(table: TableCore, refusal: RuleRefusal, slot = NONE): RowbindError {
  if (refusal.reason === 'locked' || refusal.reason === 'forbidden')
    return new LockError(refusal, { row: slot === NONE ? undefined : table.objects.rowAt(slot) })
  const { code, message, column } = explain(refusal)
  return table.error(code, message, slot, column === undefined ? undefined : table.column(column))
}
