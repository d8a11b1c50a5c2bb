import { shallow } from 'zustand/vanilla/shallow'
import { type RemoteGroup, shownValue } from '../../../binding/contract.js'
import { cellIsComplete, NONE, SLOT } from '../../../data/bulk.js'
import type { DataColumn } from '../../../data/contract.js'
import type { DataRowView, DataView, ListChange, ViewSettings } from '../../../views/contract.js'
import { createTotal, type GridTotal, type RunningTotal } from './total.js'

/** A run of a view's rows that share the values of the first `level + 1` grouping columns. */
export interface Group {
  /** Names the group for as long as it has rows. */
  readonly path: string
  readonly level: number
  readonly start: number
  readonly count: number
  readonly parent: Group | undefined
  readonly expanded: boolean
  /** The place of its heading among headings and rows. */
  readonly line: number
  /** Set in a remote list, where its rows may not be loaded. */
  readonly onServer?: RemoteGroup
}

/** One of a view's `groupBy` terms, which a grid has set. */
export type GroupTerm = ViewSettings['groupBy'][number] & {
  /** Gives one value for all that belong together. */
  readonly groupValueOf?: (value: unknown) => unknown
}

interface Grouping {
  readonly column: DataColumn
  readonly valueIn: (record: number) => unknown
}

export interface Outline {
  /** The groups that are not inside a collapsed one, in order. */
  readonly groups: readonly Group[]
  /** How many headings and rows are on show. */
  readonly lineCount: number
  readonly depth: number
}

/**
 * A view's groups and totals. Groups are found by searching the sorted view, and a total is taken when it is first
 * shown and then follows each change, so neither makes a row object and an edit costs no pass over the rows.
 */
export class Summary {
  private found: Outline | undefined
  private readonly totals = new Map<string, Map<string, RunningTotal>>()
  /** By how many rows each group has grown since the groups were found. */
  private readonly growth = new Map<string, number>()
  /** The columns that were found to have all their values loaded. */
  private readonly complete = new Set<DataColumn>()
  private collapsedAtFirst = false
  private readonly toggled = new Set<string>()

  constructor(private readonly view: DataView) {}

  /** Follows the view until the result is called. */
  follow(): () => void {
    const { view } = this
    let { settings, edition } = view
    const follower = ({ type }: ListChange): void => {
      if (type !== 'reset') return
      const wasFollowed = edition !== undefined && edition === view.edition && settings === view.settings
      edition = view.edition
      // Each page of a fill is a reset, and must not cost a pass over the pages before it.
      if (wasFollowed) {
        this.found = undefined
        for (const column of this.complete) if (column.isComputed) this.complete.delete(column)
        return
      }
      const whole = this.totals.get('')
      const isOnlyReordered =
        settings !== view.settings && shallow(membership(settings), membership(view.settings))
      settings = view.settings
      const complete = [...this.complete].filter(({ isComputed }) => !isComputed)
      this.forget()
      if (!isOnlyReordered) return
      if (whole) this.totals.set('', whole)
      for (const column of complete) this.complete.add(column)
    }
    this.forget()
    view.followers.add(follower)
    view.tallies.add(this.tally)
    return () => {
      view.followers.delete(follower)
      view.tallies.delete(this.tally)
    }
  }

  get outline(): Outline {
    const columns = this.columns
    if (columns.length === 0) return { groups: [], lineCount: this.rowCount, depth: 0 }
    if (this.found && this.growth.size > 0) this.found = resize(this.found, this.growth)
    this.growth.clear()
    return (this.found ??= this.findGroups(columns))
  }

  setExpanded(path: string, expanded: boolean): void {
    this.toggled[expanded === this.collapsedAtFirst ? 'add' : 'delete'](path)
    this.found = undefined
  }

  setAllExpanded(expanded: boolean): void {
    this.collapsedAtFirst = !expanded
    this.toggled.clear()
    this.found = undefined
  }

  /** Opens the groups around a row. */
  expandTo(index: number): void {
    if (index < 0 || index >= this.rowCount) return
    for (const path of this.pathsOf(this.view.recordAt(index)))
      if (!this.isExpanded(path)) this.setExpanded(path, true)
  }

  /** The total of a group or of the whole view. It counts the open edit of `current`, as the cells above it do. */
  total(kind: GridTotal, column: DataColumn, group: Group | undefined, current?: DataRowView): unknown {
    const { view } = this
    const { path = '', start = 0, count = this.rowCount } = group ?? {}
    const totals = this.totals.get(path) ?? new Map<string, RunningTotal>()
    const key = `${kind} ${column.name}`
    let total = totals.get(key)
    if (!total) {
      total = createTotal(kind, column)
      this.addRecords(total, start, count)
      this.totals.set(path, totals.set(key, total))
    }
    if (!current || current.row[SLOT] === NONE) return total.result()
    const index = view.indexOf(current)
    if (current.isNew ? group : index < start || index >= start + count) return total.result()
    const committed = current.isNew ? null : column.store.get(view.recordAt(index))
    return total.result([committed, shownValue(current, column)])
  }

  /** False while any of a column's values is not loaded, or is computed from rows that are not. */
  isComplete(column: DataColumn): boolean {
    if (this.complete.has(column) || column.core.coverage.extent === 'local') return true
    for (let i = this.rowCount - 1; i >= 0; i--)
      if (!cellIsComplete(this.view.recordAt(i), column)) return false
    // A value that a server has worked out can turn incomplete with no change to its row.
    if (!column.isComputed || !column.core.set.serverValues) this.complete.add(column)
    return true
  }

  private addRecords(total: RunningTotal, start: number, count: number): void {
    const { view } = this
    const capacity = view.table.core.rows.owner.length
    if (count < capacity / 32) {
      for (let i = start; i < start + count; i++) total.change(view.recordAt(i), 1)
      return
    }
    // A sorted view jumps about in memory. Marking its records and reading them in storage order is much quicker.
    const marks = new Uint8Array(capacity)
    const records = view.records()
    for (let i = start; i < start + count; i++) marks[records[i]!] = 1
    for (let record = 0; record < capacity; record++) if (marks[record] === 1) total.change(record, 1)
  }

  private forget(): void {
    this.found = undefined
    this.totals.clear()
    this.complete.clear()
  }

  private get rowCount(): number {
    return this.view.count - (this.view.pendingRow ? 1 : 0)
  }

  private get columns(): Grouping[] {
    return this.view.settings.groupBy.map(({ column: name, groupValueOf = (value) => value }: GroupTerm) => {
      const column = this.view.table.core.column(name)
      return { column, valueIn: (record) => groupValueOf(column.store.get(record)) }
    })
  }

  isExpanded(path: string): boolean {
    return this.toggled.has(path) === this.collapsedAtFirst
  }

  private pathsOf(record: number): string[] {
    let path = ''
    return this.columns.map((column) => (path += stepOf(column, record)))
  }

  private readonly tally = (record: number, by: 1 | -1): void => {
    for (const column of by === 1 ? this.complete : [])
      if (!cellIsComplete(record, column)) this.complete.delete(column)
    const paths = this.pathsOf(record)
    for (const path of ['', ...paths]) {
      const totals = this.totals.get(path)
      for (const [key, total] of totals ?? []) if (!total.change(record, by)) totals!.delete(key)
    }
    for (const path of this.found ? paths : []) {
      const growth = (this.growth.get(path) ?? 0) + by
      if (growth === 0) this.growth.delete(path)
      else this.growth.set(path, growth)
    }
  }

  private findGroups(columns: readonly Grouping[]): Outline {
    const groups: Group[] = []
    let line = 0
    const visit = (level: number, from: number, to: number, parent?: Group): void => {
      const column = columns[level]!
      for (let start = from, end; start < to; start = end) {
        end = this.endOfRun(column, start, to)
        const path = (parent?.path ?? '') + stepOf(column, this.view.recordAt(start))
        const expanded = this.isExpanded(path)
        const group = { path, level, start, count: end - start, parent, expanded, line: line++ }
        groups.push(group)
        if (expanded && level + 1 < columns.length) visit(level + 1, start, end, group)
        else if (expanded) line += group.count
      }
    }
    visit(0, 0, this.rowCount)
    return { groups, lineCount: line, depth: columns.length }
  }

  /** Doubles its stride and then halves it, so a run costs the logarithm of its own length. */
  private endOfRun({ column, valueIn }: Grouping, start: number, limit: number): number {
    const { view } = this
    const value = valueIn(view.recordAt(start))
    const belongs = (i: number): boolean =>
      i < limit && column.compareValues(valueIn(view.recordAt(i)), value) === 0
    let last = start
    let stride = 1
    for (; belongs(last + stride); stride *= 2) last += stride
    while ((stride >>= 1) > 0) if (belongs(last + stride)) last += stride
    return last + 1
  }
}

/** Moves the groups along after rows have joined or left them. Undefined where a group has itself come or gone. */
function resize({ groups, depth }: Outline, growth: ReadonlyMap<string, number>): Outline | undefined {
  let [start, line, unmatched] = [0, 0, growth.size]
  for (const group of groups as { -readonly [Key in keyof Group]: Group[Key] }[]) {
    const by = growth.get(group.path) ?? 0
    if (by !== 0) unmatched--
    if ((group.count += by) === 0) return undefined
    group.start = start
    group.line = line++
    const isInnermost = group.level === depth - 1
    if (isInnermost || !group.expanded) start += group.count
    if (isInnermost && group.expanded) line += group.count
  }
  return unmatched === 0 ? { groups, depth, lineCount: line } : undefined
}

/** The settings that decide which rows a view has. A filter function may answer differently each time it is asked. */
function membership({
  rowFilter,
  extraFilters,
  rowStateFilter,
  link,
  spared,
  ranking,
}: ViewSettings): unknown[] {
  return [
    typeof rowFilter === 'function' ? {} : rowFilter,
    extraFilters,
    rowStateFilter,
    link,
    spared,
    ranking,
  ]
}

function stepOf({ column, valueIn }: Grouping, record: number): string {
  const key = column.keyOf(valueIn(record))
  const text = String(key)
  return key === null ? `${column.ordinal};` : `${column.ordinal},${text.length}:${text}`
}
