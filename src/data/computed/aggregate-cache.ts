import { type AggregateName, aggregateType, createAggregator } from '../../expression/contract.js'
import type { ColumnType } from '../../values/contract.js'
import type { TableObserver } from '../core/observers.js'
import type { RowChange } from '../core/table-core.js'
import type { DataColumn } from '../data-column.js'
import type { KeyValue } from '../indexes/hash-index.js'
import type { TableKey } from '../indexes/table-key.js'
import { quickValue, sameIn } from '../storage/column-store.js'
import { NONE } from '../storage/row-store.js'

/** Fewer rows than this are added up afresh each time, which costs less than keeping a total for each parent. */
const SMALLEST_KEPT_GROUP = 32

type Aggregator = ReturnType<typeof createAggregator>

/** Aggregates some values of a column, read by `read` where they are not the stored ones. */
export function aggregate(
  name: AggregateName,
  column: DataColumn,
  records: ArrayLike<number>,
  read?: (record: number) => unknown,
): Aggregator {
  const aggregator = createAggregator(name, column.type, column.collation)
  if (!read && column.type === 'double' && (name === 'sum' || name === 'avg')) {
    // Each edit must add these up again, so it is done in the store's own loop.
    aggregator.add(...column.store.total!(records))
  } else {
    read ??= readerFor(name, column)
    for (let i = 0; i < records.length; i++) aggregator.add(read(records[i]!))
  }
  return aggregator
}

function readerFor(name: AggregateName, { store }: DataColumn): (record: number) => unknown {
  const takesNumbers = store.nearestDouble && (name === 'sum' || name === 'avg' || name === 'count')
  return takesNumbers ? (record) => quickValue(store, record) : (record) => store.get(record)
}

/** An aggregate over each parent's children, or without a key over a whole table. Large totals follow each change. */
export class AggregateCache implements TableObserver {
  readonly early = true
  readonly type: ColumnType
  private readonly groups = new Map<KeyValue, { aggregator: Aggregator; size: number }>()
  private readonly read: (record: number) => unknown

  constructor(
    private readonly name: AggregateName,
    readonly column: DataColumn,
    private readonly key?: TableKey,
  ) {
    this.type = aggregateType(name, column.type)
    this.read = readerFor(name, column)
  }

  result(key?: KeyValue): unknown {
    const kept = this.groups.get(key)
    if (kept) return kept.aggregator.result()
    const records = this.records(key)
    const aggregator = aggregate(this.name, this.column, records)
    if (!this.key || records.length >= SMALLEST_KEPT_GROUP)
      this.groups.set(key, { aggregator, size: records.length })
    return aggregator.result()
  }

  clear(): void {
    this.groups.clear()
  }

  rowChanged({ oldOriginal, oldCurrent, current, index }: RowChange): void {
    if (this.groups.size === 0 || oldCurrent === current) return
    const { store, core } = this.column
    const staysInGroup = oldCurrent !== NONE && current !== NONE && !this.key?.differs(oldCurrent, current)
    if (staysInGroup && sameIn(store, oldCurrent, current)) return
    const joins = oldOriginal === NONE && oldCurrent === NONE && !core.log.undoing
    const comesLast = joins && index === core.rows.order.length - 1
    if (comesLast && current !== NONE) return this.append(current)
    if (oldCurrent !== NONE) this.adjust(oldCurrent, this.read(oldCurrent), -1)
    if (current !== NONE) this.adjust(current, this.read(current), 1)
  }

  cellChanged(record: number, column: DataColumn, oldValue: unknown): void {
    const { rows } = column.core
    if (column !== this.column || this.groups.size === 0 || rows.current[rows.owner[record]!] !== record)
      return
    // A new row's computed value starts as null, which counts for nothing.
    const slot = rows.owner[record]!
    if (oldValue === null && rows.inSequence && slot === rows.order.at(rows.order.length - 1))
      return void this.groups.get(this.key?.of(record))?.aggregator.add(column.store.get(record))
    this.adjust(record, oldValue, -1)
    this.adjust(record, column.store.get(record), 1)
  }

  private records(key: KeyValue): ArrayLike<number> {
    if (!this.key) return this.column.core.rows.currentRecords()
    return key === null ? [] : this.key.records(key)
  }

  /** A value that comes last can be added even where the order matters, as it does to a sum of doubles. */
  private append(record: number): void {
    const group = this.groups.get(this.key?.of(record))
    if (!group) return
    group.size++
    group.aggregator.add(this.read(record))
  }

  private adjust(record: number, value: unknown, by: 1 | -1): void {
    const key = this.key?.of(record)
    const group = this.groups.get(key)
    if (!group) return
    const { aggregator } = group
    group.size += by
    const follows = !aggregator.orderMatters && group.size > 0
    if (follows && by === 1) aggregator.add(value)
    // Adding can itself make the order matter, as when a decimal sum starts to round.
    const known = follows && (by === 1 ? !aggregator.orderMatters : aggregator.remove(value))
    if (!known) this.groups.delete(key)
  }
}
