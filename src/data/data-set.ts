import { RowbindError } from '../values/contract.js'
import type { ForeignKeyConstraint } from './constraints.js'
import { enableConstraints, withConstraintsDeferred } from './core/enforcement.js'
import { SetCore } from './core/set-core.js'
import type { TableCore } from './core/table-core.js'
import type { DataRelation } from './data-relation.js'
import { DataTable } from './data-table.js'
import { checkLocale } from './operations/check-definitions.js'
import {
  type ChangeFilter,
  changesWithAncestors,
  copyCounters,
  copyRows,
  hasChanges,
} from './operations/copy.js'
import { addForeignKey, addRelation } from './operations/define-constraints.js'
import { adoptTable, changeCollation, type TableLayout } from './operations/define-tables.js'
import { merge, type MergeOptions } from './operations/merge-schema.js'
import { layOutSet, setLayoutFrom, setLayoutOf, tableLayoutFrom } from './operations/set-layout.js'
import { acceptTable, clearTable, rejectTable } from './operations/whole-table.js'
import type { ExtendedProperties, ForeignKeySchema, RelationSchema, Schema, TableSchema } from './schema.js'
import type { DataSetJson } from './serialise/json-format.js'
import { readJson } from './serialise/read-json.js'
import { writeJson } from './serialise/write-json.js'
import type { Shape, ShapeOf, TableName } from './shape.js'
import type { SetXml } from './xml-options.js'

/** A data set's tables by name. */
export type Tables<S extends Schema> = { readonly [Name in TableName<S>]: DataTable<ShapeOf<S, Name>> } & {}

/** Related tables in memory, which track every change until it is accepted or rejected. */
export class DataSet<S extends Schema = Schema> {
  /** @internal */
  readonly core: SetCore = new SetCore(this as DataSet, { extendedProperties: {} })
  /** A plain record of the tables and nothing else, so that any name is safe. */
  readonly tables = Object.create(null) as Tables<S>

  /** With a schema from `defineSchema` everything is typed. Without one, add tables at run time. */
  constructor(schema?: S) {
    if (schema) layOutSet(this.core, setLayoutFrom(schema))
    else this.core.adopted = new Set()
  }

  /**
   * Restores what `toJSON` wrote, from the object or its text. Give the schema to get its types and its
   * validation rules back, which JSON cannot hold.
   */
  static fromJSON<S extends Schema = Schema>(json: DataSetJson | string, schema?: S): DataSet<S> {
    const restored = new DataSet(schema)
    readJson(restored.core, json, schema !== undefined)
    return restored
  }

  /** The default is `NewDataSet`. XML has it as its root element. */
  get name(): string {
    return this.core.name
  }

  set name(name: string) {
    this.core.log.operation(() => this.core.assign(this.core, 'settings', { ...this.core.settings, name }))
  }

  /** The application's own notes. Copies, JSON and XSD keep them. */
  get extendedProperties(): ExtendedProperties {
    return this.core.settings.extendedProperties!
  }

  /** How the data set appears in XML. */
  get xml(): SetXml {
    return this.core.settings.xml ?? {}
  }

  /** The locale that orders text. */
  get locale(): string {
    return this.core.locale
  }

  set locale(locale: string) {
    checkLocale(locale)
    changeCollation(this.core, () =>
      this.core.assign(this.core, 'settings', { ...this.core.settings, locale }),
    )
  }

  /** Whether case counts in keys, filters and sorts. */
  get caseSensitive(): boolean {
    return this.core.caseSensitive
  }

  set caseSensitive(caseSensitive: boolean) {
    changeCollation(this.core, () =>
      this.core.assign(this.core, 'settings', { ...this.core.settings, caseSensitive }),
    )
  }

  /** Switching this on checks every row. If any fails, it is marked with an error and this stays off. */
  get enforceConstraints(): boolean {
    return this.core.enforceConstraints
  }

  set enforceConstraints(enforce: boolean) {
    const { core } = this
    if (enforce) enableConstraints(core)
    else core.log.operation(() => core.assign(core, 'enforceConstraints', false))
  }

  /** The table with this name: exactly, or else without case if only one matches. It throws if there is none. */
  getTable<Name extends TableName<S>>(name: Name): Tables<S>[Name] {
    return this.core.tables.require(name).face as Tables<S>[Name]
  }

  /** Whether `getTable` would find this name. */
  hasTable(name: string): boolean {
    return this.core.tables.find(name) !== undefined
  }

  /** Makes a table in this data set, or takes in one that stands alone. */
  addTable(name: string, schema?: TableSchema): DataTable
  addTable<T extends Shape>(table: DataTable<T>): DataTable<T>
  addTable(table: string | DataTable, schema: TableSchema = { columns: {} }): DataTable {
    return this.core.log.operation(() => {
      if (typeof table !== 'string') {
        adoptTable(this.core, table.core)
        return this.list(table.core).face
      }
      const name = table || this.core.tables.freeName()
      const created = this.createTable(name, tableLayoutFrom(name, schema))
      this.core.computed.rebuild(created.columns.items)
      return created.face
    })
  }

  /** The relations, in the order in which they were added. */
  get relations(): readonly DataRelation[] {
    return this.core.relations.frozen
  }

  /** Finds a relation by name, or throws. */
  getRelation(name: string): DataRelation {
    return this.core.relations.require(name)
  }

  /** Adds a relation, with a foreign key unless `constraint` is false. The rows already there must satisfy it. */
  addRelation(name: string, schema: RelationSchema): DataRelation {
    const { core } = this
    return core.log.operation(() => addRelation(core, name === '' ? core.relations.freeName() : name, schema))
  }

  /** Adds a foreign key with no relation to navigate by. */
  addForeignKey(name: string, schema: ForeignKeySchema): ForeignKeyConstraint {
    return this.core.log.operation(() => addForeignKey(this.core, name, schema))
  }

  /** Whether any row is added, modified or deleted. With `states`, only those count. */
  hasChanges(states?: ChangeFilter): boolean {
    return this.core.tables.items.some((table) => hasChanges(table, states))
  }

  /** A copy that holds only the changed rows and their ancestors, or undefined when there are none. */
  getChanges(states?: ChangeFilter): DataSet<S> | undefined {
    if (!this.hasChanges(states)) return undefined
    const chosen = changesWithAncestors(this.core, states)
    return this.copyOf((table) => table.inTableOrder(chosen.get(table)!))
  }

  /** Whether any row has a row error or a column error. */
  get hasErrors(): boolean {
    return this.core.tables.items.some((table) => table.face.hasErrors)
  }

  /** Makes every row's current version its original, and drops the deleted rows. */
  acceptChanges(): void {
    this.core.log.operation(() => this.core.tables.items.forEach(acceptTable))
  }

  /** Puts every row back to its original version, and drops the added rows. */
  rejectChanges(): void {
    withConstraintsDeferred(this.core, () => this.core.tables.items.forEach(rejectTable))
  }

  /** Removes every row, without recording deletions. */
  clear(): void {
    withConstraintsDeferred(this.core, () =>
      this.core.computed.deferred(() => this.core.tables.items.forEach(clearTable)),
    )
  }

  /** An empty data set with the same schema. */
  clone(): DataSet<S> {
    const clone = new DataSet<S>()
    layOutSet(clone.core, setLayoutOf(this.core))
    clone.core.adopted = this.core.adopted && new Set(this.core.adopted)
    clone.enforceConstraints = this.enforceConstraints
    this.core.tables.items.forEach((table, i) => copyCounters(table, clone.core.tables.items[i]!))
    return clone
  }

  /** A clone with the same rows, states and errors. */
  copy(): DataSet<S> {
    return this.copyOf((table) => table.rows.order.toArray())
  }

  /** Takes in the rows of another data set or table with their states, matching by original primary key. */
  merge<Source extends Schema, T extends Shape>(
    source: DataSet<Source> | DataTable<T>,
    options: MergeOptions = {},
  ): void {
    merge(this.core, source?.core, options)
  }

  /** Runs `action`, and tells subscribers once at its end. Table and view events still fire for each change. */
  batch<Result>(action: () => Result): Result {
    return this.core.log.batch(action)
  }

  /** As `batch`, and if `action` throws, everything that it changed is undone. It cannot be asynchronous. */
  transaction<Result>(action: () => Result): Result {
    const refusal = (): RowbindError =>
      new RowbindError(
        'Argument',
        'A transaction cannot be asynchronous, since it ends when its function returns. Await first, and then make the changes in one.',
      )
    // Once started, an async function would go on making changes after its first await.
    if (Object.prototype.toString.call(action) === '[object AsyncFunction]') throw refusal()
    return this.core.log.operation(() => {
      const result = action()
      if (result instanceof Promise) throw refusal()
      return result
    })
  }

  /** Calls `listener` after each change, or after the outermost batch of them. Call the result to stop. */
  subscribe(listener: () => void): () => void {
    return this.core.subscribers.on('settled', listener)
  }

  /** Everything in the data set: schema, states, versions and errors. `DataSet.fromJSON` reads it back. */
  toJSON(): DataSetJson {
    return writeJson(this.core)
  }

  /** @internal The caller rebuilds computed columns, inside an operation. */
  createTable(name: string, layout: TableLayout): TableCore {
    return this.list(new DataTable(name, layout, this.core).core)
  }

  /** @internal */
  private list(table: TableCore): TableCore {
    const tables = this.tables as Record<string, DataTable>
    tables[table.name] = table.face
    this.core.log.record(() => delete tables[table.name])
    return table
  }

  /** @internal */
  private copyOf(slotsOf: (table: TableCore) => readonly number[] | Int32Array): DataSet<S> {
    const copy = this.clone()
    copyRows(copy.core, this.core.tables.items, slotsOf)
    return copy
  }
}

declare module './core/faces.js' {
  interface Faces {
    set: import('./data-set.js').DataSet
  }
}
