import type { ColumnSchema } from '../../data/contract.js'
import { type ColumnType, converterFor, isIntegerType, type ValueType } from '../../values/contract.js'
import type { Warn } from '../terminal.js'
import type { CatalogColumn, CatalogTable } from './postgres-catalog.js'

const TYPES = new Map<string, ColumnType>(
  Object.entries({
    int2: 'int16',
    int4: 'int32',
    int8: 'int64',
    numeric: 'decimal',
    money: 'decimal',
    float4: 'single',
    float8: 'double',
    bool: 'boolean',
    uuid: 'guid',
    date: 'date',
    timestamp: 'dateTime',
    timestamptz: 'dateTimeOffset',
    time: 'timeSpan',
    interval: 'timeSpan',
    bytea: 'binary',
    json: 'object',
    jsonb: 'object',
  } as const),
)

/** A quoted or bare constant with any casts, as PostgreSQL writes a default. */
const CONSTANT =
  /^\(*(?:'((?:[^']|'')*)'|(-?\d[\d.e+-]*|true|false|NULL))(?:\)|::(?:[\w .]|"[^"]*"|\([\d,]+\)|\[\])+)*$/

/** The nearest column type. Whatever is not listed can be read and written as text. */
export function typeOf({ typeName, category }: CatalogColumn): ColumnType {
  return category === 'A' ? 'object' : (TYPES.get(typeName) ?? 'string')
}

function sizeOf({
  typeName,
  declared,
}: CatalogColumn): Pick<ColumnSchema, 'maxLength' | 'precision' | 'scale'> {
  const [first, second = 0] = /\((.*)\)/.exec(declared)?.[1]?.split(',').map(Number) ?? []
  if (first === undefined) return {}
  if (typeName === 'varchar' || typeName === 'bpchar') return { maxLength: first }
  return typeName === 'numeric' && second >= 0 && second <= first ? { precision: first, scale: second } : {}
}

/** Undefined for a default that only the database can work out. */
function constantOf(sql: string, type: ValueType, { category }: CatalogColumn): unknown {
  const [, quoted, bare] = CONSTANT.exec(sql) ?? []
  const text = quoted?.replaceAll("''", "'") ?? bare
  if (text === undefined || bare === 'NULL') return text && null
  if (category === 'A') return text === '{}' ? [] : undefined
  try {
    if (type.type === 'binary')
      return text.startsWith('\\x') ? new Uint8Array(Buffer.from(text.slice(2), 'hex')) : undefined
    return type.type === 'object' ? JSON.parse(text) : converterFor(type)(text)
  } catch {
    return undefined
  }
}

/** `type` may be wider than the column's own, to match the other end of a foreign key. */
export function columnFrom(
  table: CatalogTable,
  column: CatalogColumn,
  type: ColumnType,
  warn: Warn,
): ColumnSchema {
  const { name, typeName, category, declared, defaultSql, isGenerated } = column
  const label = `${table.name}.${name}`
  const valueType = { type, ...sizeOf(column) }
  const isCounted = isIntegerType(type) && (column.isIdentity || /^nextval\(/.test(defaultSql ?? ''))
  const defaultValue =
    defaultSql === null || isCounted || isGenerated ? null : constantOf(defaultSql, valueType, column)
  if (type === 'string' && category !== 'S' && category !== 'E')
    warn(`${label} is of type ${declared}, and is treated as text.`)
  if (column.isNarrowed) warn(`${label} allows only some values, a rule that is left to the database.`)
  if (defaultValue === undefined) {
    const isKey = table.uniques?.some(({ isPrimary, columns }) => isPrimary && columns?.includes(name))
    warn(
      `${label} defaults to ${defaultSql}, ${isKey ? 'but a new row needs its key at once: give it one.' : 'which is left to the database, so it is null in a new row.'}`,
    )
  }
  return {
    ...valueType,
    // What the database fills in is null until the row is saved.
    allowNull: column.notNull && defaultValue !== undefined && !isGenerated ? false : undefined,
    defaultValue: defaultValue ?? undefined,
    autoIncrement: isCounted ? { seed: -1, step: -1 } : undefined,
    readOnly: table.isView || isGenerated || undefined,
    exact: (type === 'string' && typeName !== 'citext' && !column.isLooselyCollated) || undefined,
  } as ColumnSchema
}
