import type { TableObserver } from '../data/core/observers.js'
import { SLOT } from '../data/core/row-objects.js'
import type { RowChange, TableCore } from '../data/core/table-core.js'
import type { DataColumn } from '../data/data-column.js'
import type { DataRow } from '../data/data-row.js'
import { DataTable } from '../data/data-table.js'
import { recordFrom } from '../data/operations/add-rows.js'
import { NONE } from '../data/storage/row-store.js'
import { sameValue } from '../values/compare.js'
import { RowbindError } from '../values/errors.js'
import {
  inferColumns,
  isPrimitive,
  type ItemColumns,
  readProperty,
  toProperty,
  VALUE_COLUMN,
} from './item-columns.js'

/**
 * A table that mirrors an array, so that everything that binds to rows binds to objects too. Whatever is done
 * to its rows is done to the array and its items. There is nothing to save, so changes are accepted as they come.
 */
export class ItemTable implements TableObserver {
  readonly table: DataTable
  private readonly core: TableCore
  private readonly items = new WeakMap<DataRow, unknown>()
  /** Loaded items wait here, by slot, until their row object is made. */
  private loaded: unknown[] = []
  private readonly dateColumns = new Set<string>()
  /** Rows whose item may differ from them. */
  private readonly touched = new Set<DataRow>()
  private appended: DataRow[] | undefined = []
  private reading = false
  private primitives = false

  constructor(
    public array: unknown[],
    columns: ItemColumns = {},
    private readonly create: () => unknown = () => ({}),
  ) {
    this.table = new DataTable('Items', { columns })
    this.core = this.table.core
    this.core.observers.add(this)
    this.core.subscribers.on('operationEnded', () => this.writeBack())
    this.table.on('columnChanging', ({ row, column, value }) => {
      // Writing before the row changes lets a setter refuse the value by throwing.
      this.touched.add(row)
      this.writeProperty(row, column, column.convert(value, row[SLOT]))
    })
    this.table.on('tableNewRow', ({ row }) => void this.touched.add(row))
    this.reload()
  }

  itemOf(row: DataRow): unknown {
    if (this.primitives) return this.propertyOf(row, this.core.column(VALUE_COLUMN))
    if (!this.items.has(row)) this.items.set(row, this.loaded[row[SLOT]] ?? this.create())
    return this.items.get(row)
  }

  /** What a row for this item starts with. With no item, one is made. */
  prepare(item: unknown = this.primitives ? null : this.create()): {
    values: object
    adopt(row: DataRow): void
  } {
    this.addColumnsFor([item])
    const present = this.core.columns.items.filter(({ name }) => readProperty(item, name) !== null)
    return {
      values: Object.fromEntries(present.map(({ name }) => [name, readProperty(item, name)])),
      adopt: (row) => void this.items.set(row, item),
    }
  }

  insert(item: unknown, index: number): DataRow {
    return this.core.log.operation(() => {
      const { values, adopt } = this.prepare(item)
      const row = this.table.newRow(values)
      adopt(row)
      return this.table.insert(row, index)
    })
  }

  /** Gives the table a column for each property of these items that it lacks. */
  addColumnsFor(items: readonly unknown[]): void {
    const { columns } = this.core
    const known = items.filter((item) => item !== null && item !== undefined)
    if (known.length > 0 && this.core.rows.order.length === 0) this.primitives = known.every(isPrimitive)
    if (!this.primitives && known.some(isPrimitive)) {
      throw new RowbindError('Argument', 'A list to bind to must hold only objects or only primitive values.')
    }
    // One operation, so that a sort that was waiting for columns finds all of them.
    this.core.log.operation(() => {
      for (const [name, schema] of inferColumns(known)) {
        const { type } = columns.exactly(name) ?? this.table.addColumn(name, schema)
        const holdsDates =
          type.startsWith('date') && known.some((item) => readProperty(item, name) instanceof Date)
        if (holdsDates) this.dateColumns.add(name)
      }
    })
  }

  /** Reads the whole array again. An object that is still there keeps its row. */
  reload(): void {
    const { core, array } = this
    const { rows } = core
    this.read(array, () => {
      const slots = rows.order.toArray()
      const known = new Map<unknown, DataRow>()
      for (const slot of slots.toReversed()) {
        const row = core.objects.existing(slot)
        if (row) known.set(this.itemOf(row), row)
        core.setRecords(slot, NONE, NONE)
      }
      this.loaded = []
      for (const item of array) {
        this.show(known.get(item)?.[SLOT] ?? rows.allocateSlot(), item)
        known.delete(item)
      }
      for (const row of known.values()) core.setProposed(row[SLOT], NONE)
    })
  }

  /** Adds items from outside to the end, without checking them. */
  append(items: readonly unknown[]): void {
    for (const item of items) this.array.push(item)
    this.read(items, () => items.forEach((item) => this.show(this.core.rows.allocateSlot(), item)))
  }

  /** Reads one item again. */
  refresh(row: DataRow): void {
    const index = this.table.rows.indexOf(row)
    if (index < 0) return
    this.addColumnsFor([this.array[index]])
    this.quietly(() => this.show(row[SLOT], this.array[index]))
  }

  rowChanged({ slot, oldCurrent, current, index }: RowChange): void {
    if (this.reading || oldCurrent === current) return
    const row = this.core.objects.rowAt(slot)
    this.touched.add(row)
    if (oldCurrent === NONE && index === this.core.rows.order.length - 1) this.appended?.push(row)
    else if (oldCurrent === NONE || current === NONE) this.appended = undefined
    if (current !== NONE || this.primitives) return
    this.itemOf(row)
    this.loaded[slot] = undefined
  }

  private read(items: readonly unknown[], action: () => void): void {
    this.core.log.batch(() => {
      this.addColumnsFor(items)
      this.quietly(() => this.core.bulk(action))
    })
  }

  private quietly(action: () => void): void {
    this.core.log.operation(() => {
      this.reading = true
      try {
        action()
      } finally {
        this.reading = false
      }
    })
  }

  private show(slot: number, item: unknown): void {
    const values = this.core.columns.items.map(({ name }) => readProperty(item, name))
    const record = recordFrom(this.core, slot, values)
    const row = this.core.objects.existing(slot)
    if (row) this.items.set(row, item)
    this.loaded[slot] = item
    this.core.setRecords(slot, record, record)
  }

  private writeBack(): void {
    const { core, array, appended } = this
    const touched = [...this.touched]
    this.appended = []
    for (const row of touched) {
      const live = row.hasVersion('default')
      if (live) for (const column of core.columns.items) this.writeProperty(row, column, row.get(column))
      // A row that is being edited may yet be cancelled, and its item must then follow.
      if (!row.hasVersion('proposed')) this.touched.delete(row)
    }
    if (core.changed.size === 0 && appended?.length === 0) return

    this.quietly(() => {
      for (const slot of [...core.changed])
        core.setRecords(slot, core.rows.current[slot]!, core.rows.current[slot]!)
      if (appended) {
        for (const row of appended) array.push(this.itemOf(row))
      } else {
        array.length = 0
        for (const slot of core.rows.order.toArray()) array.push(this.itemAt(slot))
      }
      for (const row of touched) {
        const index = this.table.rows.indexOf(row)
        if (index >= 0 && this.primitives) array[index] = this.itemOf(row)
        // Setters and getters may have changed other properties.
        else if (index >= 0 && this.differs(row)) this.show(row[SLOT], array[index])
      }
    })
  }

  private itemAt(slot: number): unknown {
    const row = this.core.objects.existing(slot)
    return row ? this.itemOf(row) : this.loaded[slot]
  }

  private differs(row: DataRow): boolean {
    return this.core.columns.items.some(
      (column) => !column.isComputed && !this.holds(row, column, row.get(column)),
    )
  }

  private holds(row: DataRow, column: DataColumn, value: unknown): boolean {
    return sameValue(column.convert(readProperty(this.itemOf(row), column.name)), value)
  }

  private propertyOf(
    row: DataRow,
    column: DataColumn,
    value = row.hasVersion('default') ? row.get(column) : null,
  ): unknown {
    return toProperty(column, value, this.dateColumns.has(column.name))
  }

  private writeProperty(row: DataRow, column: DataColumn, value: unknown): void {
    if (this.primitives || column.readOnly || this.holds(row, column, value)) return
    const item = this.itemOf(row) as Record<string, unknown>
    const property = this.propertyOf(row, column, value)
    if (column.name !== '__proto__') item[column.name] = property
    else
      Object.defineProperty(item, column.name, {
        value: property,
        writable: true,
        enumerable: true,
        configurable: true,
      })
  }
}
