import type { DataColumn } from '../data-column.js'
import type { DataRow } from './faces.js'
import { NONE } from '../storage/row-store.js'
import { PagedArray } from './paged-array.js'
import type { RowErrors } from './row-errors.js'
import type { TableCore } from './table-core.js'

// A row's own state sits under symbols, because every string is a possible column name.
export const TABLE = Symbol('table')
export const SLOT = Symbol('slot')
export const ID = Symbol('id')
export const ERRORS = Symbol('errors')

export interface RowInternals {
  readonly [TABLE]: TableCore
  /** NONE while the row has no values at all. */
  [SLOT]: number
  /** Unique within the table and fixed for life, which suits it for a React key. */
  readonly [ID]: number
  [ERRORS]: RowErrors | undefined
}

interface Cells {
  get(column: DataColumn): unknown
  set(column: DataColumn, value: unknown): void
}

/** Makes a column a property of every object with this prototype, unless a member has its name. */
function defineCell(prototype: object, column: DataColumn): void {
  const members = Object.getPrototypeOf(prototype) as object
  if (column.name !== 'constructor' && Object.hasOwn(members, column.name)) return
  Object.defineProperty(prototype, column.name, {
    configurable: true,
    enumerable: true,
    get(this: Cells) {
      return this.get(column)
    },
    set(this: Cells, value: unknown) {
      this.set(column, value)
    },
  })
}

/** A table's row objects. Each is made on first use and keeps its identity for life. */
export class RowObjects {
  private readonly bySlot = new PagedArray<DataRow>()
  private readonly prototypes = new Map<object, object>()
  /** Rows from `newRow`. Only their maker keeps them alive, since many are never added. */
  private readonly detached = new Map<number, WeakRef<DataRow>>()
  private readonly abandoned = new FinalizationRegistry<number>((slot) => {
    // The slot may have passed to another row since.
    if (this.detached.has(slot) && !this.existing(slot) && !this.table.rows.inTable(slot))
      this.table.forgetDetached(slot)
  })
  private lastId = 0

  constructor(private readonly table: TableCore) {}

  get count(): number {
    return this.bySlot.size
  }

  existing(slot: number): DataRow | undefined {
    const row = this.bySlot.get(slot)
    return row ?? (this.detached.size === 0 ? undefined : this.detached.get(slot)?.deref())
  }

  rowAt(slot: number): DataRow {
    let row = this.existing(slot)
    if (!row) this.bySlot.set(slot, (row = this.table.face.createRow(slot, ++this.lastId)))
    return row
  }

  /** The row's slot. A row that has lost all its values gets a new one. */
  occupy(row: RowInternals): number {
    if (row[SLOT] === NONE) this.bySlot.set((row[SLOT] = this.table.rows.allocateSlot()), row as DataRow)
    return row[SLOT]
  }

  /** Lets a row that is not in the table be collected, with its values, once its maker lets go of it. */
  holdWeakly(row: DataRow): void {
    const slot = row[SLOT]
    if (slot === NONE || this.table.rows.inTable(slot)) return
    this.bySlot.set(slot, undefined)
    this.detached.set(slot, new WeakRef(row))
    this.abandoned.register(row, slot)
  }

  /** Keeps the object of a row that joins the table. */
  hold(slot: number): void {
    if (this.detached.size === 0 || !this.detached.has(slot)) return
    this.bySlot.set(slot, this.rowAt(slot))
    this.detached.delete(slot)
  }

  release(slot: number): void {
    const row = this.existing(slot)
    if (row) row[SLOT] = NONE
    this.bySlot.set(slot, undefined)
    this.detached.delete(slot)
  }

  /** A subclass of `base`, shared by the table, on which each column is a property. */
  withCells<Base extends new (...parameters: never[]) => object>(base: Base): Base {
    let subclass = this.prototypes.get(base) as Base | undefined
    if (!subclass) {
      subclass = class extends (base as new () => object) {} as Base
      Object.defineProperty(subclass, 'name', { value: base.name })
      for (const column of this.table.columns.items) defineCell(subclass.prototype, column)
      this.prototypes.set(base, subclass)
    }
    return subclass
  }

  /** Gives existing objects a property for a new column, or takes it away again. */
  showColumn(column: DataColumn, shown: boolean): void {
    for (const subclass of this.prototypes.values()) {
      const { prototype } = subclass as { prototype: object }
      if (shown) defineCell(prototype, column)
      else Reflect.deleteProperty(prototype, column.name)
    }
  }
}
