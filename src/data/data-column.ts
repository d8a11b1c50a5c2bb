import {
  type Collation,
  type ColumnType,
  comparerFor,
  converterFor,
  exactCollation,
  keyFor,
  RowbindError,
  shortDecimalTest,
} from '../values/contract.js'
import { Counter } from './core/counter.js'
import type { TableCore } from './core/table-core.js'
import type { DataTable } from './core/faces.js'
import type { TemporaryKeys } from './core/temporary-keys.js'
import { setUnique } from './operations/define-constraints.js'
import { redefineColumn } from './operations/redefine-column.js'
import { listChoices } from './rules/choices.js'
import type { Choice, ColumnSchema, ExtendedProperties } from './schema.js'
import type { ColumnStore, Comparer } from './storage/column-store.js'
import { createStore } from './storage/create-store.js'
import { NONE } from './storage/row-store.js'
import type { ColumnXml } from './xml-options.js'

/** A column of a table. Assigning a property checks the rows that the table already holds. */
export class DataColumn {
  /** Unique within the table. */
  readonly name: string
  /** The column's place in its table, from 0. */
  readonly ordinal: number
  /** What kind of value it holds. */
  readonly type: ColumnType
  /** The application's own notes. Copies, JSON and XSD keep them. */
  readonly extendedProperties: ExtendedProperties

  /** @internal */
  readonly core: TableCore
  /** @internal */
  readonly store: ColumnStore
  /** @internal Where a new row's temporary key comes from. */
  counter: Counter | TemporaryKeys | undefined
  /** @internal A default that is a function, with its result converted. */
  makeDefault: (() => unknown) | undefined
  /** @internal */
  definition!: ColumnSchema
  /** @internal */
  isComputed!: boolean
  /** @internal Whether `judgeValue` can find anything. */
  isConstrained!: boolean
  /** @internal */
  collation!: Collation
  /** @internal Orders values, with null first. */
  compareValues!: Comparer
  /** @internal Gives a primitive that is equal for values that are equal as keys. */
  keyOf!: (value: unknown) => unknown

  private readonly converter: (value: unknown) => unknown
  private readonly isShortDecimal: ((value: number) => boolean) | undefined
  private initialValue: unknown
  private listed: ReadonlyMap<unknown, Choice> | undefined
  private choiceList: readonly Choice[] | undefined

  /** @internal */
  constructor(core: TableCore, name: string, definition: ColumnSchema) {
    this.core = core
    this.name = name
    this.ordinal = core.columns.count
    this.type = definition.type
    this.extendedProperties = { ...definition.extendedProperties }
    this.store = createStore(definition.type)
    this.converter = converterFor(definition)
    const { autoIncrement } = definition
    this.counter = autoIncrement && new Counter(autoIncrement.seed, autoIncrement.step)
    if (this.store.setShortDecimal && !autoIncrement) this.isShortDecimal = shortDecimalTest(definition)
    this.define(definition)
    this.refreshCollation()
  }

  /** The table that it belongs to. */
  get table(): DataTable {
    return this.core.face
  }

  /** The label that controls show. It defaults to the name. */
  get caption(): string {
    return this.definition.caption ?? this.name
  }

  set caption(caption: string | null) {
    redefineColumn(this, { caption: caption === null ? '' : caption })
  }

  /** Whether a committed row may leave it empty. */
  get allowNull(): boolean {
    return this.definition.allowNull ?? true
  }

  set allowNull(allowNull: boolean) {
    redefineColumn(this, { allowNull })
  }

  /** What a new row starts with. It reads as null where a function gives that. */
  get defaultValue(): unknown {
    return this.initialValue
  }

  set defaultValue(defaultValue: unknown) {
    redefineColumn(this, { defaultValue })
  }

  /** Always true for a computed column. */
  get readOnly(): boolean {
    return this.isComputed || (this.definition.readOnly ?? false)
  }

  set readOnly(readOnly: boolean) {
    redefineColumn(this, { readOnly })
  }

  /** The most characters that a text may have. Assigning -1 lifts the limit, as `undefined` does. */
  get maxLength(): number | undefined {
    return this.definition.maxLength
  }

  set maxLength(maxLength: number | undefined) {
    redefineColumn(this, { maxLength: maxLength !== undefined && maxLength < 0 ? undefined : maxLength })
  }

  /** Empty for a column that is not computed. */
  get expression(): string {
    return this.isComputed ? this.definition.expression! : ''
  }

  set expression(expression: string | null) {
    redefineColumn(this, { expression: expression || undefined })
  }

  /** Whether a unique constraint covers this column alone. */
  get unique(): boolean {
    return this.core.uniques.some(({ columns }) => columns.length === 1 && columns[0] === this)
  }

  set unique(unique: boolean) {
    this.core.log.operation(() => setUnique(this, unique))
  }

  /** Whether the database supplies the value of a new row that leaves it out. */
  get generated(): boolean {
    return this.definition.generated ?? false
  }

  /** Whether a server sends it only when it is asked for. */
  get lazy(): boolean {
    return this.definition.lazy ?? false
  }

  /** The only values that it takes, if it lists any. Assigning leaves the rows that are there as they are. */
  get choices(): readonly Choice[] | undefined {
    return this.choiceList
  }

  set choices(choices: readonly unknown[] | undefined) {
    redefineColumn(this, { choices })
  }

  /** When a saved row's value may not change. */
  get lockedWhen(): ColumnSchema['lockedWhen'] {
    return this.definition.lockedWhen
  }

  set lockedWhen(lockedWhen: ColumnSchema['lockedWhen']) {
    redefineColumn(this, { lockedWhen })
  }

  /** How new rows are numbered, if they are. */
  get autoIncrement(): { readonly seed: number; readonly step: number } | undefined {
    return this.definition.autoIncrement
  }

  /** The most digits that a decimal may have. */
  get precision(): number | undefined {
    return this.definition.precision
  }

  /** The decimal places that a decimal is rounded to. */
  get scale(): number | undefined {
    return this.definition.scale
  }

  /** How the column appears in XML. */
  get xml(): ColumnXml {
    return this.definition.xml ?? {}
  }

  /** Whether text compares exactly, with its case and trailing spaces. */
  get exact(): boolean {
    return this.definition.exact ?? false
  }

  /** @internal */
  define(definition: ColumnSchema): void {
    const given: unknown = definition.defaultValue
    const make = typeof given === 'function' && this.type !== 'object' ? given : undefined
    const initialValue = make ? null : this.convert(given)
    const listed = definition.choices && listChoices(this, definition.choices, initialValue)
    this.initialValue = initialValue
    this.makeDefault = make && (() => this.convert(make()))
    this.listed = listed
    this.choiceList = listed && Object.freeze([...listed.values()])
    this.definition = definition
    this.core.locks.reset()
    this.isComputed = Boolean(definition.expression?.trim())
    this.isConstrained = !this.allowNull || definition.maxLength !== undefined
  }

  /** @internal */
  refreshCollation(): void {
    this.collation = this.exact ? exactCollation(this.core.set.locale) : this.core.collation
    const compare = comparerFor(this.type, this.collation)
    const key = keyFor(this.type, this.collation)
    this.compareValues = (a, b) => (a === b ? 0 : a === null ? -1 : b === null ? 1 : compare(a, b))
    this.compareValues.isRootCollation = this.type === 'string' && this.collation.isRootCollation
    this.keyOf = (value) => (value === null ? null : key(value))
  }

  /** @internal ADO.NET counts UTF-16 units, and PostgreSQL characters. */
  lengthOf(text: string): number {
    return this.exact ? [...text].length : text.length
  }

  /** @internal */
  choiceOf(value: unknown): Choice | undefined {
    return this.listed?.get(value)
  }

  /** @internal Whether a new row's value stands for one that the database will give. */
  isTemporary(value: unknown): boolean {
    return this.counter?.isTemporary(value) ?? false
  }

  /** @internal */
  get temporaryKeys(): TemporaryKeys | undefined {
    return this.counter instanceof Counter ? undefined : this.counter
  }

  /** @internal The counter of an autoIncrement column. */
  get numbers(): Counter | undefined {
    return this.counter instanceof Counter ? this.counter : undefined
  }

  /** @internal Gives the value as this column stores it. */
  convert(value: unknown, slot = NONE): unknown {
    try {
      return this.converter(value)
    } catch (error) {
      if (!(error instanceof RowbindError)) throw error
      throw this.core.error(error.code, `${this.core.name}.${this.name}: ${error.message}`, slot, this)
    }
  }

  /** @internal Writes a value that was given explicitly into a record that no row points at yet. */
  write(record: number, value: unknown): void {
    // Making such a number's text only to read it back is a large part of a load. Adding zero turns -0 into 0.
    if (typeof value === 'number' && this.isShortDecimal?.(value))
      return this.store.setShortDecimal!(record, value + 0)
    const converted = this.convert(value)
    this.store.set(record, converted)
    this.counter?.passOver(converted)
  }

  /** @internal As `write` for each value, or `initialize` where there is none, on new records from `first` on. */
  writeRun(first: number, values: readonly unknown[]): void {
    const { store, converter, initialValue, isComputed } = this
    if (store.setRun && !this.counter && !isComputed)
      return store.setRun(first, values, (value) => (value === undefined ? initialValue : converter(value)))
    for (let i = 0; i < values.length; i++) {
      if (values[i] === undefined || isComputed) this.initialize(first + i)
      else this.write(first + i, values[i])
    }
  }

  /** @internal Gives a new record its default or its next number. */
  initialize(record: number): void {
    this.store.set(record, this.counter ? this.convert(this.counter.take()) : this.initialValue)
  }
}
