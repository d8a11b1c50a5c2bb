import { DataSet, type DataTable, JSON_FORMAT } from '../../data/contract.js'
import { limitError, MAX_CELLS, MAX_NEW_COLUMNS, readItems } from '../../sheets/contract.js'
import {
  type ColumnType,
  decodeText,
  INTEGER_RANGES,
  isCanonicalDate,
  isCanonicalGuid,
  LongNumber,
  parseDateTime,
  RowbindError,
} from '../../values/contract.js'
import type { ReadOptions } from '../arguments.js'
import { parseJson } from './parse-json.js'
import { type Reading, type SourceFile, tableFor, tableNamed } from './source-file.js'

type Item = Readonly<Record<string, unknown>>

const ISO_TIME = /^\d{4}-\d\d-\d\dT\d\d:\d\d(?::\d\d(?:\.\d{1,7})?)?(Z|[+-]\d\d:\d\d)?$/
/** Types that hold the values of those before them in their list. */
const WIDENINGS: readonly (readonly ColumnType[])[] = [
  ['int32', 'int64', 'decimal'],
  ['int32', 'decimal', 'double'],
  ['date', 'dateTime'],
]
const TEXT_TYPES: readonly ColumnType[] = ['string', 'guid', 'date', 'dateTime', 'dateTimeOffset']

const isItem = (value: unknown): value is Item =>
  typeof value === 'object' && value !== null && !Array.isArray(value) && !(value instanceof LongNumber)
const isRows = (value: unknown): value is Item[] => Array.isArray(value) && value.every(isItem)

function typeOfText(text: string): ColumnType {
  if (isCanonicalDate(text)) return 'date'
  const time = ISO_TIME.exec(text)
  if (time && parseDateTime(text)) return time[1] ? 'dateTimeOffset' : 'dateTime'
  return isCanonicalGuid(text) ? 'guid' : 'string'
}

function typeOfNumber(value: number | bigint): ColumnType {
  const within = (type: 'int32' | 'int64'): boolean =>
    value >= INTEGER_RANGES[type][0] && value <= INTEGER_RANGES[type][1]
  if (typeof value === 'bigint' || Number.isSafeInteger(value)) {
    return within('int32')
      ? 'int32'
      : within('int64')
        ? 'int64'
        : String(value).length <= 28
          ? 'decimal'
          : 'object'
  }
  return /^-?[\d.]{1,16}$/.test(String(value)) && !Number.isInteger(value) ? 'decimal' : 'double'
}

function typeOf(value: unknown): ColumnType {
  if (typeof value === 'string') return typeOfText(value)
  if (value instanceof LongNumber) return 'decimal'
  if (typeof value === 'number' || typeof value === 'bigint') return typeOfNumber(value)
  return typeof value === 'boolean' ? 'boolean' : 'object'
}

function commonType(found: ReadonlySet<ColumnType>): ColumnType {
  const types = [...found]
  if (types.length < 2) return types[0] ?? 'string'
  const chain = WIDENINGS.find((one) => types.every((type) => one.includes(type)))
  return (
    chain?.findLast((type) => found.has(type)) ??
    (types.every((type) => TEXT_TYPES.includes(type)) ? 'string' : 'object')
  )
}

function typesIn(items: readonly Item[]): Map<string, Set<ColumnType>> {
  const types = new Map<string, Set<ColumnType>>()
  for (const item of items) {
    for (const [name, value] of Object.entries(item)) {
      if (!types.has(name)) types.set(name, new Set())
      if (value !== null) types.get(name)!.add(typeOf(value))
    }
  }
  if (types.size > MAX_NEW_COLUMNS || types.size * items.length > MAX_CELLS) {
    throw limitError(
      `A list has more than ${MAX_NEW_COLUMNS} properties or ${MAX_CELLS.toLocaleString('en-US')} cells`,
    )
  }
  return types
}

function addRows(table: DataTable, items: readonly Item[], { warn }: SourceFile, options: ReadOptions): void {
  const types = typesIn(items)
  if (table.columns.length === 0) {
    for (const [name, found] of types) {
      const { type } = table.addColumn(name, { type: commonType(found) })
      if (type === 'object')
        warn(`${table.name}.${name} holds nested or mixed values, and became a column of type object.`)
    }
  }
  const known = [...types.keys()].filter((name) => table.hasColumn(name))
  const unknown = [...types.keys()].filter((name) => !table.hasColumn(name))
  if (unknown.length > 0) warn(`${table.name} has no column for ${unknown.join(', ')}, which was left out.`)
  const { rows, warnings } = readItems(table, items, known, options)
  for (const warning of warnings) warn(warning)
  table.load(rows, 'upsert')
  if (table.rows.count < items.length)
    throw table.core.error('Constraint', `Some rows of ${table.name} have the same primary key.`)
}

/** The lists of objects in a document, by the names of their tables. A lone list or object has no name. */
function listsIn(json: unknown, { warn }: SourceFile): [name: string | undefined, items: Item[]][] {
  if (isRows(json)) return [[undefined, json]]
  if (!isItem(json))
    throw new RowbindError('Format', 'Expected a list of objects, or an object that holds such lists.')
  const lists = Object.entries(json).filter((entry): entry is [string, Item[]] => isRows(entry[1]))
  if (lists.length === 0) return [[undefined, [json]]]
  const others = Object.keys(json).filter((name) => !isRows(json[name]))
  if (others.length > 0) warn(`These are not lists of objects, and were left out: ${others.join(', ')}.`)
  return lists
}

/** Reads what `toJSON` writes, a list of objects, or an object of such lists. */
export function readJsonFile(file: SourceFile, schema: DataSet | undefined, options: ReadOptions): Reading {
  const { text, certain } = decodeText(file.bytes, options.encoding)
  if (!certain)
    throw new RowbindError('Format', 'The file is not valid UTF-8. Save it as UTF-8, or state its encoding.')
  const json = parseJson(text)
  const dataSet = schema ?? new DataSet()
  if (isItem(json) && json.format === JSON_FORMAT) {
    const stored = DataSet.fromJSON(text)
    schema?.merge(stored, { missingSchema: 'error' })
    return { dataSet: schema ?? stored, isSample: false }
  }
  // As with a sheet, the parents of the rows may be elsewhere. The rest is checked below.
  dataSet.enforceConstraints = false
  for (const [name, items] of listsIn(json, file)) {
    const score = (table: DataTable): number =>
      Object.keys(items[0] ?? {}).filter((key) => table.hasColumn(key)).length
    const table = schema
      ? ((name === undefined ? undefined : tableNamed(schema, name)) ??
        tableFor(schema, options.table, file.stem, score))
      : dataSet.addTable(name ?? options.table ?? file.stem)
    addRows(table, items, file, options)
  }
  for (const { foreignKeys, rows } of dataSet.core.tables.items) {
    for (const key of foreignKeys)
      for (const slot of rows.order.toArray()) key.trustParentOf(rows.current[slot]!)
  }
  dataSet.enforceConstraints = true
  return { dataSet, isSample: !schema }
}
