import type { ColumnSchema } from '../../data/contract.js'
import { type ColumnType, converterFor, isIntegerType, type ValueType } from '../../values/contract.js'
import type { Warn } from '../terminal.js'
import type { CatalogColumn, CatalogTable } from './postgres-catalog.js'
import { listedBy } from './postgres-choices.js'
import { expressionOf } from './postgres-expressions.js'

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
export function typeOf({ typeName, category }: Pick<CatalogColumn, 'typeName' | 'category'>): ColumnType {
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

/** Whether a trigger seems to set a column: it assigns to it, or is told its name. */
function isSetByTrigger({ triggers }: CatalogTable, { name }: CatalogColumn): boolean {
  const field = `\\bnew\\s*\\.\\s*"?${name.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&')}"?(?![\\w$])`
  const assignment = new RegExp(
    `${field}\\s*:=|(?:;|\\b(?:begin|then|else|loop))\\s+${field}\\s*=|\\binto\\s+(?:strict\\s+)?(?:[\\w."]+\\s*,\\s*)*${field}`,
    'i',
  )
  return (triggers ?? []).some(
    (trigger) =>
      assignment.test(trigger.source.replace(/--.*/g, '').replaceAll(';', '; ')) ||
      // The later arguments of a trigger that keeps a tsvector are the columns that it reads.
      trigger.arguments.replace(/(tsvector_update_trigger\w*\('[^']*').*/s, '$1').includes(`'${name}'`),
  )
}

/** The values that its enum and its checks leave, if they list any. */
function choicesOf(table: CatalogTable, column: CatalogColumn, warn: Warn): readonly string[] | undefined {
  const ofDomain = (column.domainChecks ?? []).map((sql) => listedBy(sql, 'VALUE', column))
  if (ofDomain.includes(undefined))
    warn(`${table.name}.${column.name} allows only some values, a rule that is left to the database.`)
  const ofTable = (table.checks ?? []).map(({ sql }) => listedBy(sql, column.name, column))
  const [first, ...others] = [column.labels ?? undefined, ...ofDomain, ...ofTable].filter(
    (list) => list !== undefined,
  )
  const { maxLength = Infinity } = sizeOf(column)
  const choices = first?.filter(
    (value) => value.length <= maxLength && others.every((list) => list.includes(value)),
  )
  return choices?.length ? choices : undefined
}

/** What the foreign keys say of a column. */
export interface Linking {
  /** It may be wider than the column's own, to match the other end. */
  readonly type: ColumnType
  /** Whether its values come from another column. */
  readonly namesParent: boolean
  /** Whether it is in the primary key, or another column refers to it. */
  readonly isKey: boolean
}

/** A computed column cannot be part of a key, so such a column stays the database's to work out. */
function isInConstraint({ uniques, foreignKeys }: CatalogTable, { name }: CatalogColumn): boolean {
  return [...(uniques ?? []), ...(foreignKeys ?? [])].some(({ columns }) => columns?.includes(name))
}

export function columnFrom(
  table: CatalogTable,
  column: CatalogColumn,
  { type, namesParent, isKey }: Linking,
  warn: Warn,
): ColumnSchema {
  const { name, typeName, category, declared, isGenerated } = column
  const label = `${table.name}.${name}`
  const valueType = { type, ...sizeOf(column) }
  const exact = (type === 'string' && typeName !== 'citext' && !column.isLooselyCollated) || undefined
  if (isGenerated) {
    const expression = isInConstraint(table, column)
      ? undefined
      : expressionOf(table, column, valueType.scale)
    if (expression) return { ...valueType, maxLength: undefined, expression, exact } as ColumnSchema
    warn(
      `${label} is worked out by the database, so it shows its old value until the row is saved. To keep it current, give it an expression in place of readOnly and generated.`,
    )
  }
  const hasCounter = isIntegerType(type) && (column.isIdentity || /^nextval\(/.test(column.defaultSql ?? ''))
  // The next number would be the key of some parent that nobody chose.
  const isCounted = hasCounter && !namesParent
  const defaultSql = hasCounter ? null : column.defaultSql
  const isTriggered = column.notNull && !isCounted && defaultSql === null && isSetByTrigger(table, column)
  const defaultValue = defaultSql === null || isGenerated ? null : constantOf(defaultSql, valueType, column)
  if (type === 'string' && category !== 'S' && category !== 'E')
    warn(`${label} is of type ${declared}, and is treated as text.`)
  const isSupplied = defaultValue === undefined || isTriggered
  // A temporary key would name a parent that there is not.
  const generated = isSupplied && !isGenerated && !(isKey && (namesParent || type === 'object'))
  if (isSupplied && !generated && !isGenerated)
    warn(`${label} is supplied by the database, but a new row needs this key at once: give it one.`)
  const choices = isCounted ? undefined : choicesOf(table, column, warn)?.map(converterFor(valueType))
  return {
    ...valueType,
    // What the database computes is null until the row is saved.
    allowNull: column.notNull && !isGenerated ? false : undefined,
    choices,
    defaultValue: choices?.includes(defaultValue) === false ? undefined : (defaultValue ?? undefined),
    generated: generated || (isGenerated && !isKey) || undefined,
    autoIncrement: isCounted ? { seed: -1, step: -1 } : undefined,
    readOnly: table.isView || isGenerated || undefined,
    exact,
  } as ColumnSchema
}
