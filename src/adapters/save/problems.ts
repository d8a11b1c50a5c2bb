import { noteGrounds } from '../../binding/contract.js'
import { NONE, SLOT } from '../../data/bulk.js'
import type { DataRow } from '../../data/contract.js'
import type { Connection } from '../connection.js'
import { type Cells, entryOf, sameCell } from '../merge/records.js'
import { Conflict, type ConflictHost } from './conflict.js'
import type { SaveIssue } from './save-error.js'

/** What the last save found wrong: the errors that it put on rows, and its conflicts. Each goes when its cause does. */
export class Problems {
  private readonly conflicts = new Map<DataRow, Conflict>()
  private readonly marks = new Map<DataRow, SaveIssue[]>()
  private unsubscribe: (() => void) | undefined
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

  /** Forgets all that a new save will find again. */
  reset(): void {
    const { unconfirmed } = this.connection.traffic
    this.update(() => {
      for (const row of this.marks.keys()) if (!unconfirmed.has(row)) this.forget(row)
      for (const row of unconfirmed) {
        if (row.rowState !== 'added') unconfirmed.delete(row)
        else if (!this.conflicts.has(row)) this.addConflict(row, null)
      }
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
    if (!issues.some((other) => other.column === column?.name)) {
      noteGrounds(row, { message, column: column?.name, reason, usedBy })
      if (column) row.setColumnError(column, message)
      else row.rowError = message
    }
    issues.push({ ...issue, column: column?.name })
  }

  addConflict(row: DataRow, theirs: Cells | null): void {
    if (!isChanged(row)) return
    const table = row.table.core
    const host: ConflictHost = {
      versionColumn: this.connection.versionColumnOf(table),
      isOpen: ({ kind, host: asked }) =>
        this.conflicts.get(row)?.host === asked && this.conflicts.get(row)!.kind === kind,
      resolved: (rows) => rows.forEach((each) => this.forget(each)),
    }
    const conflict = new Conflict(row, theirs, host)
    this.conflicts.set(row, conflict)
    this.changed = true
    const record = table.rows.original[row[SLOT]]!
    if (record === NONE) {
      this.connection.traffic.unconfirmed.add(row)
      const message = `No clear answer came from the server, so this new row of ${table.name} may or may not be saved. Check before sending it again.`
      return this.mark({ row, code: 'OutcomeUnknown', message })
    }
    const which = `the ${table.name} row with ${table.primaryKey!.key.describe(record)}`
    this.mark({
      row,
      code: 'Concurrency',
      reason: theirs ? 'changedByOther' : 'deletedByOther',
      message: `Someone else has ${theirs ? 'changed' : 'deleted'} ${which}.`,
    })
  }

  private forget(row: DataRow): void {
    const { log } = this.connection.set
    const [issues = [], conflict] = [this.marks.get(row), this.conflicts.get(row)]
    this.marks.delete(row)
    const { unconfirmed } = this.connection.traffic
    if (unconfirmed.delete(row) && log.inOperation) log.record(() => unconfirmed.add(row))
    this.changed = this.conflicts.delete(row) || this.changed
    for (const { column, message } of issues) {
      if (column === undefined && row.rowError === message) row.rowError = ''
      else if (column !== undefined && row.getColumnError(column) === message) row.setColumnError(column, '')
    }
    if (!log.inOperation || !conflict) return
    log.record(() => {
      this.marks.set(row, issues)
      this.conflicts.set(row, conflict)
    })
  }

  private readonly review = (): void => {
    this.connection.set.log.batch(() => {
      for (const row of this.marks.keys()) if (!isChanged(row)) this.forget(row)
      for (const [row, conflict] of this.conflicts) {
        if (isCurrent(conflict)) continue
        if (conflict.theirCells === null && row.rowState === 'deleted') this.forget(row)
        else this.conflicts.set(row, new Conflict(row, conflict.theirCells, conflict.host))
        this.changed = true
      }
    })
    if (this.marks.size > 0) this.unsubscribe ??= this.connection.dataSet.subscribe(this.review)
    else this.unsubscribe = void this.unsubscribe?.()
    if (!this.changed) return
    this.changed = false
    this.publish(this.list)
  }
}

function isChanged({ rowState }: DataRow): boolean {
  return rowState !== 'unchanged' && rowState !== 'detached'
}

function isCurrent({ row, mine }: Conflict): boolean {
  if (row.rowState === 'deleted' || !mine) return row.rowState === 'deleted' && !mine
  return row.table.columns.every(
    (column) => column.isComputed || sameCell(column, row.get(column, 'current'), mine[column.name]),
  )
}
