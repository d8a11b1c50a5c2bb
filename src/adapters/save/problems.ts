import {
  type Cells,
  cellsOf,
  type DataRow,
  describeSaved,
  familyOf,
  hasOwnKey,
  isChanged,
  keyIn,
  keyOf,
  noteGrounds,
  sameCell,
  type SentRow,
  storedColumns,
  watchRows,
} from '../../data/contract.js'
import { entryOf } from '../../values/contract.js'
import type { Connection } from '../connection.js'
import { own } from '../options.js'
import { Conflict, type ConflictHost, kindOf } from './conflict.js'
import type { SaveIssue } from './save-error.js'
import { type Dispute, rowsIn, type Settlement, type Side } from './settlement.js'

/** What the last save found wrong: the errors that it put on rows, and its conflicts. Each goes when its cause does. */
export class Problems {
  /** Deletes that the user has repeated although the server has children that could not be shown. */
  readonly waived = new WeakSet<DataRow>()
  /** Rows whose choice was refused. The next save names the row that is in the way, and does not ask the same again. */
  readonly thwarted = new WeakSet<DataRow>()
  private readonly conflicts = new Map<DataRow, Conflict>()
  private readonly marks = new Map<DataRow, SaveIssue[]>()
  /** The rows to look at again, so that an edit costs the same however many problems there are. */
  private readonly touched = new Set<DataRow>()
  /** By changed row, the conflict about its deleted family that it keeps open. */
  private readonly upholds = new WeakMap<DataRow, DataRow>()
  private stops: (() => void)[] = []
  private changed = false

  constructor(
    private readonly connection: Connection,
    private readonly publish: (conflicts: readonly Conflict[]) => void,
  ) {}

  get list(): Conflict[] {
    return [...this.conflicts.values()]
  }

  get issues(): SaveIssue[] {
    return [...this.marks.values()].flat()
  }

  /** Forgets all that a new save of these rows will find again. */
  reset(isSaved: (row: DataRow) => boolean = () => true): void {
    const { journal } = this.connection
    this.update(() => {
      for (const row of [...this.marks.keys(), ...this.conflicts.keys()])
        if (!journal.doubts.has(row) && isSaved(row)) this.forget(row)
      for (const doubt of journal.openDoubts()) if (!this.marks.has(doubt.row)) this.markDoubt(doubt)
    })
  }

  /** Runs changes to the problems, and tells of them once. */
  update(action: () => void): void {
    this.connection.set.log.batch(action)
    this.review()
  }

  mark(issue: SaveIssue): void {
    const { row, message, reason, usedBy } = issue
    const column = issue.column === undefined ? undefined : row.table.core.columns.find(issue.column)
    const issues = entryOf(this.marks, row, () => [])
    this.touched.add(row)
    if (!issues.some((other) => other.column === column?.name)) {
      noteGrounds(row, { message, column: column?.name, reason, usedBy })
      if (column) row.setColumnError(column, message)
      else row.rowError = message
    }
    issues.push({ ...issue, column: column?.name })
  }

  markDoubt({ row, table, change }: SentRow): void {
    const message =
      change.op === 'insert'
        ? `No clear answer came from the server, so this new row of ${table.name} may or may not be saved. Check before sending it again.`
        : `No clear answer came from the server, so this ${change.op} in ${table.name} may or may not be saved. It is safe to save again.`
    this.mark({ row, code: 'OutcomeUnknown', reason: 'outcomeUnknown', message })
    if (change.op === 'insert' && row.rowState === 'added')
      this.addConflict({ row, theirs: null, others: new Map() })
  }

  markClash(row: DataRow, theirs: Cells | null): void {
    const { name } = row.table
    if (!row.hasVersion('original')) return
    const which = `the ${name} row with ${describeSaved(row)}`
    this.mark({
      row,
      code: 'Concurrency',
      reason: theirs ? 'changedByOther' : 'deletedByOther',
      message: `Someone else has ${theirs ? 'changed' : 'deleted'} ${which}.`,
    })
  }

  addConflict(dispute: Dispute): void {
    const { row } = dispute
    const host: ConflictHost = {
      versionColumn: this.connection.versionColumnOf(row.table.core),
      isOpen: ({ kind }) => this.conflicts.get(row)?.host === host && kindOf(dispute) === kind,
      resolved: (conflict, side, settlement) => this.resolved(conflict, side, settlement),
      refused: () => this.thwarted.add(row),
    }
    this.conflicts.set(row, new Conflict(dispute, host))
    this.touched.add(row)
    this.changed = true
  }

  private resolved({ row, kind, dispute, fields }: Conflict, side: Side, settlement: Settlement): void {
    const { journal } = this.connection
    this.thwarted.delete(row)
    journal.replaceDoubt(row, undefined)
    // Rows leave a dropped copy only here. The server may have them under its key, and that is not being taken back.
    if (kind === 'unconfirmed' && hasOwnKey(row))
      for (const [each, cells] of settlement.values) journal.stopDoubting(each, cells)
    const isUnexplained = dispute.others.size === 0 && fields.every(({ state }) => state === 'unchanged')
    if (kind === 'iDeleted' && side === 'mine' && isUnexplained && settlement.unseen.length === 0)
      this.waived.add(row)
    const family = kind === 'theyDeleted' ? familyOf(row, 'current') : []
    for (const each of [row, ...rowsIn(settlement), ...family.filter((other) => !this.conflicts.has(other))])
      this.forget(each)
  }

  private forget(row: DataRow): void {
    const { log } = this.connection.set
    const [issues = [], conflict] = [this.marks.get(row), this.conflicts.get(row)]
    this.marks.delete(row)
    this.changed = this.conflicts.delete(row) || this.changed
    for (const { column, message } of issues) {
      if (column === undefined && row.rowError === message) row.rowError = ''
      else if (column !== undefined && row.getColumnError(column) === message) row.setColumnError(column, '')
    }
    if (!log.inOperation || (!conflict && issues.length === 0)) return
    log.record(() => {
      if (issues.length > 0) this.marks.set(row, issues)
      if (conflict) this.conflicts.set(row, conflict)
    })
  }

  private readonly review = (): void => {
    const rows = [...this.touched].flatMap((row) => [row, this.upholds.get(row) ?? row])
    this.touched.clear()
    this.connection.set.log.batch(() => new Set(rows).forEach((row) => this.reviewRow(row)))
    this.watch(this.marks.size + this.conflicts.size > 0)
    if (!this.changed) return
    this.changed = false
    this.publish(this.list)
  }

  private reviewRow(row: DataRow): void {
    const conflict = this.conflicts.get(row)
    const change = conflict ? changeBehind(conflict) : isChanged(row) && row
    if (!change) return this.forget(row)
    if (change !== row) this.upholds.set(change, row)
    if (!conflict || isCurrent(conflict)) return
    this.conflicts.set(row, new Conflict(conflict.dispute, conflict.host))
    this.changed = true
  }

  private watch(isWanted: boolean): void {
    const { dataSet, set } = this.connection
    if (!isWanted) for (const stop of this.stops.splice(0)) stop()
    else if (this.stops.length === 0)
      this.stops = [
        dataSet.subscribe(this.review),
        ...set.tables.items.map((table) => watchRows(table, ({ row }) => row && this.touched.add(row))),
      ]
  }
}

/** A row whose change met theirs, if that change is still there. */
function changeBehind({ row, kind, dispute: { theirs } }: Conflict): DataRow | false | undefined {
  if (kind === 'theyDeleted')
    return row.hasVersion('original') && row.hasVersion('current') && familyOf(row, 'current').find(isChanged)
  if (kind !== 'bothAdded' && kind !== 'unconfirmed')
    return isChanged(row) && row.hasVersion('original') && row
  const key = row.table.core.primaryKey?.key
  return row.rowState === 'added' && (!theirs || keyOf(key!, row, 'current') === keyIn(key!, theirs)) && row
}

function isCurrent({ row, mine }: Conflict): boolean {
  const current = cellsOf(row, 'current')
  if (!current || !mine) return !current && !mine
  return storedColumns(row.table.core).every((column) =>
    sameCell(column, current[column.ordinal], own(mine, column.name)),
  )
}
