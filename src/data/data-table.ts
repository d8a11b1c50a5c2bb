import type { TypedValue } from '../values/contract.js'
import type { RowFilter } from './computed/row-filter.js'
import type { Constraint, UniqueConstraint } from './constraints.js'
import { lockOf } from './core/lock-checks.js'
import { acceptRow, deleteRow } from './core/row-edits.js'
import { SLOT, TABLE } from './core/row-objects.js'
import { SetCore } from './core/set-core.js'
import { TableCore } from './core/table-core.js'
import type { DataColumn } from './data-column.js'
import type { DataRelation } from './data-relation.js'
import { type ColumnReference, type DataRow, RowMembers } from './data-row.js'
import type { DataSet } from './data-set.js'
import { addRow, newRow, RecordImporter } from './operations/add-rows.js'
import { checkLockDefinition } from './operations/check-definitions.js'
import { type ChangeFilter, changedSlots, copyCounters, copyRows, hasChanges } from './operations/copy.js'
import { addColumn } from './operations/define-columns.js'
import { addUnique, setPrimaryKey } from './operations/define-constraints.js'
import { changeCollation, layoutAlone, layOutTable, type TableLayout } from './operations/define-tables.js'
import { load, type LoadOption } from './operations/load.js'
import { merge, type MergeOptions } from './operations/merge-schema.js'
import { compute, selectRecords } from './operations/select.js'
import { tableLayoutFrom } from './operations/set-layout.js'
import { acceptTable, clearTable, rejectTable } from './operations/whole-table.js'
import { RowCollection } from './row-collection.js'
import { checkedChoices, type RowStateFilter, stateMask } from './row-state.js'
import { explain } from './rules/refusals.js'
import type { ColumnSchema, ExtendedProperties, TableSchema, UniqueSchema } from './schema.js'
import type { ColumnName, Inputs, NewValues, Shape } from './shape.js'
import { TABLE_EVENTS, type TableEvents } from './table-events.js'
import type { TableXml } from './xml-options.js'

/** Columns, constraints and rows, each row with its state and versions. */
export class DataTable<T extends Shape = Shape> {
  /** @internal */
  readonly core: TableCore
  /** The rows in order, deleted ones included. */
  readonly rows: RowCollection<T>

  /** Makes a table that stands alone. A data set makes its own. */
  constructor(name: string, schema?: TableSchema)
  /** @internal */
  constructor(name: string, schema: TableLayout, set: SetCore)
  constructor(name: string, schema: TableSchema | TableLayout = { columns: {} }, set?: SetCore) {
    const owner = set ?? new SetCore(undefined, {})
    const core = (this.core = new TableCore(owner, this as DataTable, name, {}))
    this.rows = new RowCollection(core)
    owner.log.operation(() => {
      owner.tables.add(core)
      owner.log.record(() => owner.tables.remove(core))
      layOutTable(core, set ? (schema as TableLayout) : tableLayoutFrom(name, schema as TableSchema))
      if (owner.face) return
      owner.computed.rebuild()
      core.locks.check()
    })
  }

  /** The table's name in its data set. */
  get name(): string {
    return this.core.name
  }

  /** The label that controls show. It defaults to the name. */
  get caption(): string {
    return this.core.settings.caption ?? this.name
  }

  /** The column that names a row in lookups, errors, conflicts and prompts. */
  get displayMember(): string | undefined {
    return this.core.settings.displayMember
  }

  set displayMember(name: string | undefined) {
    const { core } = this
    const displayMember = name === undefined ? name : core.column(name).name
    core.log.operation(() => core.set.assign(core, 'settings', { ...core.settings, displayMember }))
  }

  /** When saved rows may not change. */
  get lockedWhen(): TableSchema['lockedWhen'] {
    return this.core.settings.lockedWhen
  }

  set lockedWhen(lockedWhen: TableSchema['lockedWhen']) {
    const { core } = this
    checkLockDefinition(lockedWhen, this.name)
    core.log.operation(() => {
      core.log.record(() => core.locks.reset())
      core.set.assign(core, 'settings', { ...core.settings, lockedWhen })
      core.locks.reset()
      core.locks.check()
    })
  }

  /** Why a column of a row may not change or, with no column, why the row may not be deleted. Undefined if it is not locked. */
  getLock(row: DataRow<T>, column?: ColumnReference<T>): string | undefined {
    if (row?.[TABLE] !== this.core)
      throw this.core.error('Argument', `${this.name}.getLock takes one of its own rows.`)
    const refusal = lockOf(row as DataRow, column === undefined ? column : this.core.column(column))
    return refusal && explain(refusal).message
  }

  /** Undefined for a table that stands alone. */
  get dataSet(): DataSet | undefined {
    return this.core.set.face
  }

  /** The application's own notes. Copies, JSON and XSD keep them. */
  get extendedProperties(): ExtendedProperties {
    return this.core.settings.extendedProperties!
  }

  /** How the table appears in XML. */
  get xml(): TableXml {
    return this.core.settings.xml ?? {}
  }

  /** Whether case counts when text is compared. It follows the data set until it is assigned. */
  get caseSensitive(): boolean {
    return this.core.caseSensitive
  }

  set caseSensitive(caseSensitive: boolean) {
    const { core } = this
    changeCollation(core.set, () => core.set.assign(core, 'settings', { ...core.settings, caseSensitive }))
  }

  /** The columns in order. */
  get columns(): readonly DataColumn[] {
    return this.core.columns.frozen
  }

  /** The column with this name or ordinal. It throws if there is none. */
  getColumn(column: ColumnReference<T>): DataColumn {
    return this.core.column(column)
  }

  /** Whether `getColumn` would find this name. */
  hasColumn(name: string): boolean {
    return this.core.columns.find(name) !== undefined
  }

  /** Adds a column, as `ColumnN` if its name is empty. The rows that are there get its default, or its computed value. */
  addColumn(name: string, schema: ColumnSchema): DataColumn {
    return this.core.log.operation(() => {
      const column = addColumn(this.core, name === '' ? this.core.columns.freeName() : name, schema)
      if (column.isComputed) this.core.bulk(() => this.core.set.computed.rebuild([column]))
      return column
    })
  }

  /** Empty for a table with no key. Assigning checks the rows that are there. */
  get primaryKey(): readonly DataColumn[] {
    return this.core.primaryKey?.columns ?? []
  }

  set primaryKey(columns: readonly (ColumnName<T> | DataColumn)[] | null) {
    this.core.log.operation(() => setPrimaryKey(this.core, columns ?? []))
  }

  /** The unique constraints and the foreign keys of which this table is the child. */
  get constraints(): readonly Constraint[] {
    return [...this.core.constraints]
  }

  /** Requires the columns' values, taken together, to differ in every row. */
  addUnique(columns: readonly ColumnName<T>[], options?: Omit<UniqueSchema, 'columns'>): UniqueConstraint {
    return this.core.log.operation(() => addUnique(this.core, columns, options))
  }

  /** The relations in which this table is the child. */
  get parentRelations(): readonly DataRelation[] {
    return this.core.parentRelations
  }

  /** The relations in which this table is the parent. */
  get childRelations(): readonly DataRelation[] {
    return this.core.childRelations
  }

  /** Makes a detached row with the defaults and `values`, to be filled in and then added. */
  newRow(values?: Partial<Inputs<T>>): DataRow<T> {
    const { core } = this
    return core.log.operation(() => {
      const row = newRow(core, values)
      core.events.emit('tableNewRow', { row }, core.log.report)
      core.objects.holdWeakly(row)
      return row as DataRow<T>
    })
  }

  /** Adds a row from `newRow`, or one with these values, given by name or in column order. */
  add(row: NewValues<T> | RowMembers<T> | readonly unknown[]): DataRow<T> {
    return this.insert(row, Infinity)
  }

  /** As `add`, at an index of `rows`. An index past the end adds the row last. */
  insert(row: NewValues<T> | RowMembers<T> | readonly unknown[], index: number): DataRow<T> {
    const { core } = this
    if (!(index >= 0))
      throw core.error(
        'IndexOutOfRange',
        `A row is inserted into ${this.name} at an index from 0 up, not at ${index}.`,
      )
    return core.log.operation(() => {
      const added = row instanceof RowMembers ? row : newRow(core, row)
      addRow(core, added, Math.trunc(index))
      return added as DataRow<T>
    })
  }

  /** Copies in a row of any table, with its state, versions and errors. A detached row is ignored. */
  importRow<Source extends Shape>(row: DataRow<Source>): DataRow<T> | undefined {
    const { core } = this
    if (!(row instanceof RowMembers))
      throw core.error('Argument', `${this.name}.importRow takes a row. Use add for plain values.`)
    if (row.rowState === 'detached') return undefined
    return core.log.operation(
      () => core.objects.rowAt(new RecordImporter(core, row[TABLE]).row(row[SLOT])) as DataRow<T>,
    )
  }

  /** Takes a row out without recording a deletion to save. `row.delete()` records one. */
  remove(row: DataRow<T>): void {
    const { core } = this
    if (this.rows.indexOf(row) < 0) throw core.error('IndexOutOfRange', `This row is not in ${this.name}.`)
    core.log.operation(() => {
      const { isForgetting } = core.set
      core.set.assign(core.set, 'isForgetting', true)
      deleteRow(core, row[SLOT])
      core.set.assign(core.set, 'isForgetting', isForgetting)
      if (row.rowState !== 'detached') acceptRow(core, row[SLOT])
    })
  }

  /** Takes in rows from a database, unchanged, matching those already there by primary key. */
  load(
    rows: Iterable<Partial<Inputs<T>> | readonly unknown[]>,
    option: LoadOption = 'preserveChanges',
  ): void {
    load(this.core, rows, option)
  }

  /** Takes in another table's rows with their states, matching by original primary key. */
  merge<Source extends Shape>(source: DataTable<Source>, options: MergeOptions = {}): void {
    merge(this.core.set, source?.core, options, this.core)
  }

  /** The row with this primary key. */
  find(...key: T['key']): DataRow<T> | undefined {
    const { core } = this
    const primary = core.primaryKey?.key
    if (!primary)
      throw core.error('MissingPrimaryKey', `${this.name} has no primary key to find by. Use select.`)
    if (key.length !== primary.columns.length) {
      const names = primary.columns.map(({ name }) => name).join(', ')
      throw core.error(
        'Argument',
        `${this.name}.find takes one value for each of: ${names}. It got ${key.length}.`,
      )
    }
    const [slot] = primary.slots(
      primary.fromValues(primary.columns.map((column, i) => column.convert(key[i]))),
    )
    return slot === undefined ? undefined : (core.objects.rowAt(slot) as DataRow<T>)
  }

  /** The rows that pass a filter, in table order unless sorted. With no filter or sort, they are in key order. */
  select(
    filter?: RowFilter<T> | null,
    sort?: string | null,
    states: RowStateFilter = 'currentRows',
  ): DataRow<T>[] {
    const { core } = this
    const records = selectRecords(core, (filter ?? '') as RowFilter, sort ?? '', stateMask(states))
    return Array.from(records, (record) => core.objects.rowAt(core.rows.owner[record]!) as DataRow<T>)
  }

  /** The value of an aggregate expression, such as `Sum(LineTotal)`, over the rows that pass a filter. */
  compute(expression: string, filter?: RowFilter<T>): TypedValue['value'] {
    return this.computeTyped(expression, filter).value
  }

  /** As `compute`, with the result's type. */
  computeTyped(expression: string, filter?: RowFilter<T>): TypedValue {
    return compute(this.core, expression ?? '', filter as RowFilter)
  }

  /** Whether any row is added, modified or deleted. With `states`, only those count. */
  hasChanges(states?: ChangeFilter): boolean {
    return hasChanges(this.core, states)
  }

  /** A copy that holds only the changed rows, or undefined when there are none. */
  getChanges(states?: ChangeFilter): DataTable<T> | undefined {
    return this.hasChanges(states) ? this.copyOf(changedSlots(this.core, states)) : undefined
  }

  /** Makes every row's current version its original, and drops the deleted rows. */
  acceptChanges(): void {
    this.core.log.operation(() => acceptTable(this.core))
  }

  /** Puts every row back to its original version, and drops the added rows. */
  rejectChanges(): void {
    this.core.log.operation(() => rejectTable(this.core))
  }

  /** Removes every row, without recording deletions. */
  clear(): void {
    this.core.log.operation(() => clearTable(this.core))
  }

  /**
   * An empty table with the same columns and unique constraints, which stands alone. A column computed across
   * a relation becomes a read-only one, so a copy holds its values as they were.
   */
  clone(): DataTable<T> {
    const { locale, caseSensitive } = this.core.set
    const clone = new DataTable<T>(
      this.name,
      layoutAlone(this.core),
      new SetCore(undefined, { locale, caseSensitive }),
    )
    copyCounters(this.core, clone.core)
    return clone
  }

  /** A clone with the same rows, states and errors. */
  copy(): DataTable<T> {
    return this.copyOf(this.core.rows.order.toArray())
  }

  /** Whether any row has a row error or a column error. */
  get hasErrors(): boolean {
    return this.core.withErrors.size > 0
  }

  /** The rows that have errors. */
  getErrors(): DataRow<T>[] {
    return this.core
      .inTableOrder(this.core.withErrors)
      .map((slot) => this.core.objects.rowAt(slot) as DataRow<T>)
  }

  /** Listens to an event, which fires at once for each change. Call the result to stop. */
  on<Name extends keyof TableEvents>(
    name: Name,
    listener: (event: TableEvents<T>[Name]) => void,
  ): () => void {
    checkedChoices(name, TABLE_EVENTS, 'table event')
    return this.core.events.on(name, listener as (event: TableEvents[Name]) => void)
  }

  /** @internal */
  createRow(slot: number, id: number): DataRow {
    const Row = this.core.objects.withCells(RowMembers)
    return new Row(this.core, slot, id) as DataRow
  }

  private copyOf(slots: readonly number[] | Int32Array): DataTable<T> {
    const copy = this.clone()
    copyRows(copy.core.set, [this.core], () => slots)
    return copy
  }
}

declare module './core/faces.js' {
  interface Faces {
    table: import('./data-table.js').DataTable
  }
}
