import type { DataColumn } from '../../data/contract.js'
import { type ColumnType, describeValue } from '../../values/contract.js'
import type { ColumnFacts } from '../sql/stored-table.js'
import type { TableFacts } from '../sql/table-facts.js'
import { SQL_TYPES } from '../sql/values.js'
import { LONGEST_VARCHAR } from './definitions.js'

/** The types that hold a column type's values, beside the one that `createTables` gives it. */
const ALSO: Partial<Record<ColumnType, readonly string[]>> = {
  boolean: ['int2', 'int4'],
  decimal: ['money'],
  dateTime: ['timestamptz'],
  dateTimeOffset: ['timestamp'],
  timeSpan: ['time'],
  object: ['json'],
}
const INTEGERS = ['int2', 'int4', 'int8']
/** Any other type is read and written as text. */
const NOT_TEXT = new Set(
  [...Object.values(SQL_TYPES), ...Object.values(ALSO).flat()].filter((name) => name !== 'text'),
)

function fits(
  { type, autoIncrement, generated, table, name }: DataColumn,
  { typeName, cast }: ColumnFacts,
): boolean {
  const wanted = SQL_TYPES[type]
  if (cast.endsWith('[]')) return type === 'object'
  if (wanted === 'text') return !NOT_TEXT.has(typeName)
  if (typeName === wanted || ALSO[type]?.includes(typeName)) return true
  if ((autoIncrement || generated) && wanted === 'numeric') return INTEGERS.includes(typeName)
  // Both ends of a relation need one type, so the narrower is declared as the wider.
  const isLinked = [...table.parentRelations, ...table.childRelations].some((link) =>
    [...link.childColumns, ...link.parentColumns].some((end) => end.table === table && end.name === name),
  )
  return isLinked && INTEGERS.includes(typeName) && INTEGERS.indexOf(wanted) > INTEGERS.indexOf(typeName)
}

function sizeDiffers(
  { type, maxLength, precision, scale }: DataColumn,
  { typeName, baseType }: ColumnFacts,
): boolean {
  const [first, second] = /\((.*)\)/.exec(baseType)?.[1]?.split(',').map(Number) ?? []
  if (type === 'decimal' && typeName === 'numeric')
    return first === undefined
      ? scale !== undefined
      : second! >= 0 && second! <= first && (second !== scale || (precision ?? first) !== first)
  if (type === 'char' || !['varchar', 'bpchar'].includes(typeName) || SQL_TYPES[type] !== 'text') return false
  return first !== undefined && first !== Math.min(maxLength ?? Infinity, LONGEST_VARCHAR)
}

function describeType({ type, maxLength, precision, scale }: DataColumn): string {
  const sizes = Object.entries({ maxLength, precision, scale }).filter(([, size]) => size !== undefined)
  return sizes.length > 0 ? `${type} with ${sizes.map((size) => size.join(' ')).join(' and ')}` : type
}

/** Each difference, with the rest of a sentence that starts with the column's name. */
export function* columnDifferences(
  column: DataColumn,
  facts: ColumnFacts,
  table: TableFacts,
): Generator<['type' | 'null' | 'default' | 'choices', string]> {
  if (!fits(column, facts) || sizeDiffers(column, facts))
    yield ['type', `is ${describeType(column)} in the schema, and ${facts.baseType} in the database`]
  if (column.choices && facts.labels) {
    const [values, labels] = [column.choices.map(({ value }) => String(value)), facts.labels]
    const listed = (all: readonly string[], others: readonly string[]): string =>
      all
        .filter((each) => !others.includes(each))
        .map(describeValue)
        .join(', ')
    if (listed(values, labels))
      yield ['choices', `has choices that its enum lacks: ${listed(values, labels)}`]
    if (listed(labels, values))
      yield ['choices', `lacks choices that its enum has: ${listed(labels, values)}`]
  }
  // A view says nothing of nulls and defaults.
  if (table.kind === 'v' || table.kind === 'm') return
  const isSupplied = facts.hasDefault || facts.generated || table.hasInsertTrigger
  if (!column.allowNull && !facts.refusesNull)
    yield ['null', 'is required in the schema, and may be null in the database']
  if (column.allowNull && facts.refusesNull && !isSupplied)
    yield ['null', 'may be null in the schema, and is required in the database']
  if (column.autoIncrement && !isSupplied)
    yield ['default', 'is autoIncrement, but the database does not number it']
  if (column.generated && !isSupplied)
    yield ['default', 'is generated, but the database has no default or trigger for it']
}
