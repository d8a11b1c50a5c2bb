import { valueToJson } from '../values/contract.js'
import {
  acceptRow,
  assign,
  beginEdit,
  cancelEdit,
  deleteRow,
  endEdit,
  findRecord,
  rejectRow,
  requireRecord,
} from './core/row-edits.js'
import { clearErrors, type RowErrors, setColumnError, setRowError } from './core/row-errors.js'
import { ERRORS, ID, type RowInternals, SLOT, TABLE } from './core/row-objects.js'
import type { TableCore } from './core/table-core.js'
import type { DataColumn } from './data-column.js'
import type { DataTable } from './data-table.js'
import { childRows, parentRows, setParent } from './operations/navigate.js'
import type { RowState, RowVersion } from './row-state.js'
import type {
  ChildRelationName,
  ChildShape,
  ColumnName,
  Inputs,
  ParentRelationName,
  ParentShape,
  Shape,
  Values,
  WritableName,
} from './shape.js'
import { NONE } from './storage/row-store.js'

/** A column, by name, ordinal or object. */
export type ColumnReference<T extends Shape> = ColumnName<T> | number | DataColumn

/** Each column as a property, but for those that share a name with one of `Members`. */
export type CellProperties<T extends Shape, Members> = Readonly<
  Omit<Values<T>, keyof Members | keyof Inputs<T>>
> &
  Pick<Values<T>, Exclude<keyof Inputs<T>, keyof Members> & keyof Values<T>>

/** A class as a plain object type, which is what lets a typed row pass for an untyped one. */
export type Plain<Members> = { [Name in keyof Members]: Members[Name] }

/**
 * What every row has besides its columns. The list is closed, because a new member would hide a column of
 * that name: add abilities to the table instead.
 */
export class RowMembers<T extends Shape = Shape> {
  /** @internal */
  declare readonly [TABLE]: TableCore;
  /** @internal */
  declare [SLOT]: number
  /** @internal */
  declare readonly [ID]: number;
  /** @internal */
  declare [ERRORS]: RowErrors | undefined

  /** @internal */
  constructor(table: TableCore, slot: number, id: number) {
    this[TABLE] = table
    this[SLOT] = slot
    this[ID] = id
    this[ERRORS] = undefined
  }

  /** The table that the row was made for. */
  get table(): DataTable<T> {
    return this[TABLE].face as DataTable<T>
  }

  /** How the row has changed since it was loaded or accepted. */
  get rowState(): RowState {
    return this[TABLE].stateOf(this[SLOT])
  }

  /** Reads a column. During an edit the default version is the proposed one. */
  get<C extends ColumnName<T>>(column: C, version?: RowVersion): Values<T>[C]
  get(column: number | DataColumn, version?: RowVersion): unknown
  get(column: ColumnReference<T>, version: RowVersion = 'default'): unknown {
    const table = this[TABLE]
    return table.column(column).store.get(requireRecord(table, this[SLOT], version))
  }

  /** Writes a column. Outside an edit the change is checked and committed at once. */
  set<C extends WritableName<T>>(column: C, value: Inputs<T>[C]): void
  set(column: number | DataColumn, value: unknown): void
  set(column: string | number | DataColumn, value: unknown): void {
    const target = this[TABLE].column(column)
    change(this, (table, slot) => assign(table, slot, target, value))
  }

  /** Whether a column has no value. */
  isNull(column: ColumnReference<T>, version: RowVersion = 'default'): boolean {
    return this.get(this[TABLE].column(column), version) === null
  }

  /** Every value, in column order. Assigning skips `undefined` and computed columns, and commits once. */
  get itemArray(): unknown[] {
    return this[TABLE].columns.items.map((column) => this.get(column))
  }

  set itemArray(values: readonly unknown[]) {
    const columns = this[TABLE].columns.items
    if (values.length > columns.length) {
      throw this[TABLE].error(
        'Argument',
        `${this[TABLE].name} has ${columns.length} columns, not ${values.length}.`,
      )
    }
    change(this, (table, slot) => {
      const opened = beginEdit(table, slot)
      values.forEach((value, i) => {
        if (value !== undefined && !columns[i]!.isComputed) assign(table, slot, columns[i]!, value)
      })
      if (opened) endEdit(table, slot)
    })
  }

  /** Whether `get` can read this version. */
  hasVersion(version: RowVersion): boolean {
    return findRecord(this[TABLE], this[SLOT], version) !== NONE
  }

  /** Holds assignments as the proposed version, unchecked, until `endEdit` or `cancelEdit`. */
  beginEdit(): void {
    change(this, beginEdit)
  }

  /** Commits the proposed version. As in ADO.NET a refused edit is discarded; a BindingSource keeps it. */
  endEdit(): void {
    discardingRefusedEdit(this, endEdit)
  }

  /** Discards the proposed version. */
  cancelEdit(): void {
    if (this[SLOT] !== NONE) change(this, cancelEdit)
  }

  /** Marks the row deleted. An added row leaves the table at once. */
  delete(): void {
    if (this[SLOT] !== NONE) change(this, deleteRow)
  }

  /** Makes the current version the original. A deleted row leaves its table. */
  acceptChanges(): void {
    discardingRefusedEdit(this, acceptRow)
  }

  /** Goes back to the original version. An added row leaves its table. */
  rejectChanges(): void {
    this[TABLE].log.batch(() => {
      this.cancelEdit()
      this[TABLE].log.operation(() => rejectRow(this[TABLE], this[SLOT]))
    })
  }

  /** Makes an unchanged row count as added. */
  setAdded(): void {
    restate(this, 'setAdded', (table, slot) => {
      endEdit(table, slot)
      table.setRecords(slot, NONE, table.rows.current[slot]!)
    })
  }

  /** Makes an unchanged row count as modified. */
  setModified(): void {
    restate(this, 'setModified', (table, slot) => {
      beginEdit(table, slot)
      endEdit(table, slot)
    })
  }

  /** A message about the whole row, or empty. */
  get rowError(): string {
    return this[ERRORS]?.row ?? ''
  }

  set rowError(text: string) {
    setRowError(this, text ?? '')
  }

  /** Whether it has a row error or any column error. */
  get hasErrors(): boolean {
    return this[ERRORS]?.any ?? false
  }

  /** Empty for a column that has none. */
  getColumnError(column: ColumnReference<T>): string {
    const target = this[TABLE].column(column)
    return this[ERRORS]?.columns.get(target) ?? ''
  }

  /** Sets a message about one column. Empty text clears it. */
  setColumnError(column: ColumnReference<T>, text: string): void {
    setColumnError(this, this[TABLE].column(column), text ?? '')
  }

  /** The columns that have an error. */
  getColumnsInError(): DataColumn[] {
    return [...(this[ERRORS]?.columns.keys() ?? [])]
  }

  /** Removes the row error and every column error. */
  clearErrors(): void {
    clearErrors(this)
  }

  /** The rows that refer to this one through a relation. */
  getChildRows<R extends ChildRelationName<T>>(
    relation: R,
    version: RowVersion = 'default',
  ): DataRow<ChildShape<T, R>>[] {
    return childRows(this, relation, version) as DataRow<ChildShape<T, R>>[]
  }

  /** The row that this one refers to through a relation, if it is loaded. */
  getParentRow<R extends ParentRelationName<T>>(
    relation: R,
    version: RowVersion = 'default',
  ): DataRow<ParentShape<T, R>> | undefined {
    const parents = this.getParentRows(relation, version)
    if (parents.length < 2) return parents[0]
    const message = `This row has ${parents.length} parents through ${relation}. Use getParentRows.`
    throw this[TABLE].error('Data', message, this[SLOT])
  }

  /** There can be several where a relation has no constraint, or constraints are off. */
  getParentRows<R extends ParentRelationName<T>>(
    relation: R,
    version: RowVersion = 'default',
  ): DataRow<ParentShape<T, R>>[] {
    return parentRows(this, relation, version) as DataRow<ParentShape<T, R>>[]
  }

  /** Copies a parent's key into this row, or with null clears it. */
  setParentRow<R extends ParentRelationName<T>>(
    relation: R,
    parent: DataRow<ParentShape<T, R>> | null,
  ): void {
    change(this, (table, slot) => setParent(table, slot, relation, parent))
  }

  /** The row's values as JSON holds them. A deleted row gives its original ones. */
  toJSON(): Record<string, unknown> {
    const version = this.rowState === 'deleted' ? 'original' : 'default'
    const columns = this.hasVersion(version) ? this[TABLE].columns.items : []
    return Object.fromEntries(
      columns.map((column) => [column.name, valueToJson(column.type, this.get(column, version))]),
    )
  }
}

/** A row of a table. Each column is a property, unless its name is a member's; `get` and `set` always work. */
export type DataRow<T extends Shape = Shape> = Plain<RowMembers<T>> & CellProperties<T, RowMembers>

/** For `instanceof`. Rows are made by their table. */
export const DataRow = RowMembers as unknown as abstract new () => DataRow

type RowAction = (table: TableCore, slot: number) => unknown

function change(row: RowInternals, action: RowAction): void {
  const table = row[TABLE]
  table.log.operation(() => action(table, table.objects.occupy(row)))
}

function discardingRefusedEdit(row: RowInternals, action: RowAction): void {
  const table = row[TABLE]
  table.log.batch(() => {
    try {
      table.log.operation(() => action(table, row[SLOT]))
    } catch (error) {
      if (table.rows.inTable(row[SLOT]) && !table.announcing.has(row[SLOT])) change(row, cancelEdit)
      throw error
    }
  })
}

function restate(row: RowInternals, name: string, action: RowAction): void {
  const state = row[TABLE].stateOf(row[SLOT])
  if (state !== 'unchanged') {
    throw row[TABLE].error(
      'InvalidOperation',
      `${name} needs an unchanged row, and this one is ${state}.`,
      row[SLOT],
    )
  }
  change(row, action)
}

declare module './core/faces.js' {
  interface Faces {
    row: import('./data-row.js').DataRow
  }
}
