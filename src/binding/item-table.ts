import { NONE, recordFrom, type RowChange, SLOT, type TableObserver } from '../data/bulk.js'
import { type DataColumn, type DataRow, DataTable, type TableCore } from '../data/contract.js'
import { RowbindError, sameValue } from '../values/contract.js'
import {
  inferColumns,
  isPrimitive,
  type ItemColumns,
  readProperty,
  toProperty,
  VALUE_COLUMN,
} from './item-columns.js'
import { ItemWriter, standsFor } from './item-writer.js'

/** A removal, an insertion or a replacement that has not been applied to the array yet. */
interface Splice {
  readonly index: number
  readonly leaves?: (item: unknown) => boolean
  readonly joins: readonly unknown[]
}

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
  private readonly writers = new Map<DataRow, ItemWriter>()
  private readonly splices: Splice[] = []
  private rereading = false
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
      if (this.primitives) return
      const [writer, item] = [this.writerFor(row), this.itemOf(row)]
      if (!writer.write(item, column, column.convert(value, row[SLOT]))) throw writer.refusal(item, column)
    })
    this.table.on('tableNewRow', ({ row }) => this.touch(row, this.core.columns.items))
    this.reload()
  }

  itemOf(row: DataRow): unknown {
    if (this.primitives) {
      const column = this.core.column(VALUE_COLUMN)
      return this.toProperty(column, row.hasVersion('default') ? row.get(column) : null)
    }
    const loaded = this.loaded[row[SLOT]]
    if (!this.items.has(row)) this.items.set(row, loaded === undefined ? this.create() : loaded)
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
    if (!Object.isExtensible(this.array))
      throw new RowbindError(
        'InvalidOperation',
        'The array behind this list is frozen, so it takes no new items.',
      )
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
      const { loaded } = this
      this.loaded = []
      core.log.record(() => (this.loaded = loaded))
      for (const item of array) {
        this.show(known.get(item ?? null)?.[SLOT] ?? rows.allocateSlot(), item)
        known.delete(item ?? null)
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

  rowChanged(change: RowChange): void {
    const { slot, index } = change
    // A deleted row keeps its place in the table until it is accepted, and so does its item in the array.
    const from = change.oldCurrent === NONE ? change.oldOriginal : change.oldCurrent
    const to = change.current === NONE ? change.original : change.current
    if (this.reading || from === to) return
    const { objects, columns, rows, log } = this.core
    const row = objects.rowAt(slot)
    if (from === NONE) {
      this.splices.push({
        index: index === rows.order.length - 1 ? Infinity : index,
        joins: [this.itemIn(row, to)],
      })
      if (!log.undoing) this.touch(row, columns.items)
    } else if (to === NONE) {
      this.splices.push({ index, leaves: this.testFor(row, from), joins: [] })
      this.loaded[slot] = undefined
    } else if (this.primitives) {
      this.splices.push({
        index: rows.indexOf(slot),
        leaves: this.testFor(row, from),
        joins: [this.itemIn(row, to)],
      })
    } else {
      this.touch(
        row,
        columns.items.filter(({ store }) => !sameValue(store.get(from), store.get(to))),
      )
    }
  }

  /** The item for one version of a row. The row may have changed again by the time the array is given it. */
  private itemIn(row: DataRow, record: number): unknown {
    if (!this.primitives) return this.itemOf(row)
    const column = this.core.column(VALUE_COLUMN)
    return this.toProperty(column, column.store.get(record))
  }

  /** Recognises a row's item in the array. */
  private testFor(row: DataRow, record: number): (item: unknown) => boolean {
    if (!this.primitives) {
      const own = this.itemOf(row)
      return (item) => (item ?? null) === own
    }
    const column = this.core.column(VALUE_COLUMN)
    const value = column.store.get(record)
    return (item) => standsFor(column, item, value)
  }

  private read(items: readonly unknown[], action: () => void): void {
    this.core.log.batch(() => {
      this.addColumnsFor(items)
      this.quietly(() => this.core.bulk(action))
    })
  }

  /** Changes rows to match their items, which need no writing to, even if that fails and is undone. */
  private quietly(action: () => void): void {
    const { log } = this.core
    log.operation(() => {
      const { reading } = this
      this.reading = true
      try {
        log.operation(action)
      } finally {
        this.reading = reading
      }
    })
  }

  private show(slot: number, item: unknown): void {
    const { core } = this
    const row = core.objects.existing(slot)
    const before = core.rows.proposedOf(slot)
    // An open edit has reached the item already, and must still be there to cancel.
    const writer = row && before !== NONE ? this.writers.get(row) : undefined
    const columns = core.columns.items
    const values = columns.map((column) =>
      writer ? writer.committed(item, column) : readProperty(item, column.name),
    )
    const record = recordFrom(core, slot, values)
    if (row) this.items.set(row, item ?? null)
    this.loaded[slot] = item ?? null
    for (const column of before === NONE || this.primitives ? [] : columns) {
      if (!writer?.columns.has(column)) core.setProposedValue(before, column, column.store.get(record))
    }
    core.setRecords(slot, record, record)
  }

  private writerFor(row: DataRow): ItemWriter {
    let writer = this.writers.get(row)
    if (!writer) this.writers.set(row, (writer = new ItemWriter(row, this.toProperty)))
    return writer
  }

  private touch(row: DataRow, columns: readonly DataColumn[]): void {
    if (!this.primitives) for (const column of columns) this.writerFor(row).columns.add(column)
  }

  private writeBack(): void {
    const { core } = this
    // The end of this operation calls here again, with nothing left to accept.
    if (core.changed.size > 0) return core.log.operation(() => this.acceptAll())
    for (const splice of this.splices.splice(0)) this.applySplice(splice)
    const touched = [...this.writers]
    for (const [row, writer] of touched) {
      // A row that is being edited may yet be cancelled, and its item must then follow.
      if (!row.hasVersion('proposed')) this.writers.delete(row)
      for (const column of row.hasVersion('default') ? writer.columns : []) {
        try {
          if (core.columns.exactly(column.name) === column)
            writer.write(this.itemOf(row), column, row.get(column))
        } catch (error) {
          core.log.report(error)
        }
      }
    }
    // A getter may give a new object each time, so what reading it changes is not read again.
    if (this.rereading || touched.length === 0) return
    this.rereading = true
    try {
      this.quietly(() => touched.forEach(([row]) => this.reread(row)))
    } finally {
      this.rereading = false
    }
  }

  private acceptAll(): void {
    const { core } = this
    for (const slot of [...core.changed])
      core.setRecords(slot, core.rows.current[slot]!, core.rows.current[slot]!)
  }

  /** The array may have been changed by others, so an item is looked for if it is not where the row was. */
  private applySplice({ index, leaves, joins }: Splice): void {
    const { array } = this
    const at = !leaves || (index < array.length && leaves(array[index])) ? index : array.findIndex(leaves)
    if (at >= 0) array.splice(at, leaves ? 1 : 0, ...joins)
  }

  /** Setters and getters may have changed other properties. During an edit, only getters are followed. */
  private reread(row: DataRow): void {
    if (!row.hasVersion('default')) return
    const { core } = this
    const item = this.itemOf(row)
    const differing = core.columns.items.filter(
      (column) => !column.isComputed && !standsFor(column, readProperty(item, column.name), row.get(column)),
    )
    const proposed = core.rows.proposedOf(row[SLOT])
    if (proposed === NONE) return differing.length > 0 ? this.show(row[SLOT], item) : undefined
    for (const column of differing.filter(({ readOnly }) => readOnly))
      core.setProposedValue(proposed, column, column.convert(readProperty(item, column.name)))
  }

  private readonly toProperty = (column: DataColumn, value: unknown): unknown =>
    toProperty(column, value, this.dateColumns.has(column.name))
}
