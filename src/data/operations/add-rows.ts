import { castValue, isTextType, RowbindError } from '../../values/contract.js'
import { announceRowChanged, announceRowChanging } from '../core/announce.js'
import { checkRecord } from '../core/checks.js'
import { beginEdit, commit } from '../core/row-edits.js'
import { copyErrors } from '../core/row-errors.js'
import { type RowInternals, SLOT, TABLE } from '../core/row-objects.js'
import type { TableCore } from '../core/table-core.js'
import type { DataColumn } from '../data-column.js'
import type { DataRow } from '../core/faces.js'
import { sameIn } from '../storage/column-store.js'
import { NONE } from '../storage/row-store.js'

// Each of these must run inside an operation.

/** A row's values by column name, or in column order. */
export type RowValues = object | readonly unknown[]

/** Reads rows given as objects or arrays into an array in column order, with undefined for what they leave out. */
export class ValuesReader {
  private readonly values: unknown[]
  // Rows from one source have the same properties in the same order, so each place remembers its column.
  private readonly names: string[] = []
  private readonly columns: DataColumn[] = []

  constructor(private readonly table: TableCore) {
    this.values = table.columns.items.map(() => undefined)
  }

  /** The result is overwritten by the next call. */
  read(row: RowValues): readonly unknown[] {
    const { table, values, names, columns } = this
    if (typeof row !== 'object' || row === null) {
      throw table.error(
        'Argument',
        `A row of ${table.name} must be an object or an array, not ${String(row)}.`,
      )
    }
    if (Array.isArray(row)) {
      if (row.length <= values.length) return row
      throw table.error('Argument', `${table.name} has ${values.length} columns, not ${row.length}.`)
    }
    for (let i = 0; i < values.length; i++) values[i] = undefined
    let place = 0
    for (const name in row) {
      if (names[place] !== name) {
        columns[place] = table.columns.require(name)
        names[place] = name
      }
      values[columns[place++]!.ordinal] = (row as Record<string, unknown>)[name]
    }
    return values
  }

  /** The values of many rows, in an array for each column. */
  readColumns(rows: readonly RowValues[]): unknown[][] {
    const byColumn = this.values.map(() => new Array<unknown>(rows.length).fill(undefined))
    for (let i = 0; i < rows.length; i++) {
      const values = this.read(rows[i]!)
      for (let ordinal = 0; ordinal < values.length; ordinal++) byColumn[ordinal]![i] = values[ordinal]
    }
    return byColumn
  }
}

/** Makes a record of `values`. What they leave out is taken from `fallback`, or else is the column's default. */
export function recordFrom(
  table: TableCore,
  slot: number,
  values: readonly unknown[],
  fallback = NONE,
): number {
  const record = table.newRecord(slot, fallback)
  const columns = table.columns.items
  for (let i = 0; i < columns.length; i++) {
    const column = columns[i]!
    if (values[i] !== undefined && !column.isComputed) column.write(record, values[i])
    else if (fallback === NONE) column.initialize(record)
  }
  return record
}

/** Completes the values of a row that the user makes, as opposed to one that is loaded or copied. */
export function withDefaults(table: TableCore, values: readonly unknown[]): unknown[] {
  return table.columns.items.map((column) => {
    const value = values[column.ordinal]
    if (value === undefined) return column.makeDefault?.()
    if (!column.generated) return value
    if (value !== null) column.temporaryKeys?.choose(column.convert(value))
    return value ?? undefined
  })
}

export function newRow(table: TableCore, values: RowValues = []): DataRow {
  const given = withDefaults(table, new ValuesReader(table).read(values))
  const slot = table.rows.allocateSlot()
  table.setProposed(slot, recordFrom(table, slot, given))
  return table.objects.rowAt(slot)
}

/** Adds a detached row, which keeps its values if it is refused. */
export function addRow(table: TableCore, row: RowInternals, index = Infinity): void {
  if (row[TABLE] !== table) {
    throw table.error(
      'Argument',
      `This row belongs to another table. Use importRow to copy it into ${table.name}.`,
    )
  }
  if (table.rows.inTable(row[SLOT]))
    throw table.error('Argument', `This row is already in ${table.name}.`, row[SLOT])
  const slot = table.objects.occupy(row)
  beginEdit(table, slot)
  commit(table, slot, table.rows.proposedOf(slot), 'add', index)
}

/** Copies records from another table, matching columns by name. */
export class RecordImporter {
  private readonly sources: readonly (DataColumn | undefined)[]
  /** The computed columns whose values the source has too. */
  private readonly computed: readonly DataColumn[]

  constructor(
    private readonly table: TableCore,
    private readonly source: TableCore,
  ) {
    this.sources = table.columns.items.map(({ name }) => source.columns.find(name))
    this.computed = table.columns.items.filter(
      ({ isComputed, type }, i) => isComputed && this.sources[i]?.type === type,
    )
  }

  values(record: number): unknown[] {
    return this.sources.map((from, i) => from && this.valueOf(record, from, i))
  }

  record(slot: number, record: number, fallback = NONE): number {
    if (record === NONE) return NONE
    const values = this.values(record)
    if (fallback !== NONE) for (const { ordinal } of this.unloadedIn(record)) values[ordinal] = undefined
    const copy = this.write(slot, values, fallback)
    if (this.source.rows.original[this.source.rows.owner[record]!] === NONE)
      this.table.columns.items.forEach(({ temporaryKeys, store }, i) => {
        if (this.sources[i]?.temporaryKeys?.isTemporary(values[i])) temporaryKeys?.adopt(store.get(copy))
      })
    return copy
  }

  /** Appends a copy of a row, with its state, versions and errors, and gives its slot. */
  row(sourceSlot: number): number {
    const { table, source } = this
    const slot = table.rows.allocateSlot()
    const original = this.record(slot, source.rows.original[sourceSlot]!)
    const current = this.currentOf(sourceSlot, slot, original)
    const unloaded = this.unloadedIn(source.rows.original[sourceSlot]!)
    if (unloaded.length > 0) table.unloaded.set(table.objects.rowAt(slot), new Set(unloaded))
    checkRecord(table, slot, current, 'rollback')
    if (current !== NONE) announceImport(table, slot, original, current)
    table.setRecords(slot, original, current)
    announceRowChanged(table, slot, 'add')
    if (source.withErrors.has(sourceSlot))
      copyErrors(source.objects.rowAt(sourceSlot), table.objects.rowAt(slot))
    return slot
  }

  private currentOf(sourceSlot: number, slot: number, original: number): number {
    const { source } = this
    const [before, after] = [source.rows.original[sourceSlot]!, source.rows.current[sourceSlot]!]
    if (before === after) return original
    if (before === NONE || after === NONE) return this.record(slot, after)
    // Most cells are as in the original version, and need not be converted and stored a second time.
    const edits = this.sources.map((from, i) =>
      from && !sameIn(from.store, before, after) ? this.valueOf(after, from, i) : undefined,
    )
    return this.write(slot, edits, original)
  }

  private write(slot: number, values: readonly unknown[], fallback: number): number {
    const copy = recordFrom(this.table, slot, values, fallback)
    // Computed values are checked again, but seldom differ, and those that do not cause no further event.
    for (const { ordinal, store } of this.computed)
      if (values[ordinal] !== undefined) store.set(copy, values[ordinal])
    return copy
  }

  private valueOf(record: number, from: DataColumn, ordinal: number): unknown {
    return converted(from.store.get(record), from, this.table.columns.items[ordinal]!)
  }

  /** The columns whose null in a record of the source stands for a value that was never loaded. */
  private unloadedIn(record: number): DataColumn[] {
    const { table, source, sources } = this
    const row = record === NONE ? undefined : source.objects.existing(source.rows.owner[record]!)
    if (!row || !source.unloaded.has(row)) return []
    return table.columns.items.filter((_, i) => sources[i] && source.isUnloaded(record, sources[i]))
  }
}

/** While listeners run the row has its original version already, as in ADO.NET, although it has not joined yet. */
function announceImport(table: TableCore, slot: number, original: number, current: number): void {
  table.rows.original[slot] = original
  try {
    announceRowChanging(table, slot, 'add', current)
  } finally {
    table.rows.original[slot] = NONE
  }
}

/** A value does not show its type: the decimal '13' is true, and the char '7' is 55, where such text would be neither. */
function converted(value: unknown, { type: from }: DataColumn, { type: to }: DataColumn): unknown {
  if (from === to || value === null || (from !== 'decimal' && from !== 'char') || isTextType(to)) return value
  try {
    return castValue(value, from, to)
  } catch (error) {
    // The column refuses it, in its own words.
    if (error instanceof RowbindError) return value
    throw error
  }
}
