import {
  type DataColumn,
  type DataSet,
  type DataTable,
  layoutOf,
  type RelationSchema,
  setLayoutOf,
} from '../data/contract.js'
import type { Warn } from './warn.js'
import { Listing, literal } from './code.js'
import { type Routine, routineOptions } from './routine-code.js'
import { type CodedRules, columnRules, tableRules } from './rule-code.js'

type Options = Readonly<Record<string, unknown>>

const COLUMN_DEFAULTS = { allowNull: true, readOnly: false, exact: false, defaultValue: null, expression: '' }
const LINK_DEFAULTS = { onDelete: 'cascade', onUpdate: 'cascade', onAcceptReject: 'none', constraint: true }

const isEmpty = (value: unknown): boolean => Object.values(value ?? {}).every((item) => item === undefined)

/** Leaves out what need not be said. */
function tidy(options: object, defaults: Options = {}): Options {
  const isSaid = ([name, value]: [string, unknown]): boolean =>
    name === 'xml' || name === 'extendedProperties'
      ? !isEmpty(value)
      : value !== undefined && value !== defaults[name]
  return Object.fromEntries(Object.entries(options).filter(isSaid))
}

function columnOptions(column: DataColumn, rules: CodedRules): Options {
  const { definition, defaultValue, extendedProperties, name, table } = column
  const { type, xml, ...rest } = definition
  const options = {
    type,
    ...rest,
    defaultValue,
    allowNull: table.primaryKey.includes(column) ? undefined : definition.allowNull,
    // The table lists every unique constraint.
    unique: undefined,
    ...columnRules(column, rules),
    xml,
    extendedProperties,
  }
  return tidy(options, { ...COLUMN_DEFAULTS, caption: name })
}

function uniqueOptions(table: DataTable): unknown[] | undefined {
  const { uniques } = table.core
  const entries = uniques.map(({ name, columns, distinctNulls }, i) => {
    const names = columns.map((column) => column.name)
    const isUnnamed =
      name === `Constraint${i + 1}` &&
      uniques.slice(0, i).every((other, at) => other.name === `Constraint${at + 1}`)
    return isUnnamed && !distinctNulls
      ? names
      : tidy({ name, columns: names, distinctNulls }, { distinctNulls: false })
  })
  // A primary key that is not listed is made last, under the first free name.
  const last = uniques.at(-1)
  const unnamed = uniques.filter(({ name }) => /^Constraint\d+$/.test(name)).length
  if (last?.isPrimaryKey && !last.distinctNulls && last.name === `Constraint${unnamed}`) entries.pop()
  return entries.length > 0 ? entries : undefined
}

function tableOptions(table: DataTable, rules: CodedRules): Options {
  const { primaryKey, ...layout } = layoutOf(table.core)
  const columns = new Listing(table.columns.map((column) => [column.name, columnOptions(column, rules)]))
  const settings = tidy({ ...layout, columns: undefined, unique: undefined }, { caption: table.name })
  return {
    columns,
    primaryKey,
    unique: uniqueOptions(table),
    ...settings,
    validate: tableRules(table, rules),
  }
}

function linkListing(links: readonly (readonly [string, RelationSchema])[]): Listing | undefined {
  const options = ({ parent, child, ...rest }: RelationSchema): Listing =>
    new Listing(Object.entries({ parent, child, ...tidy(rest, LINK_DEFAULTS) }))
  return links.length > 0 ? new Listing(links.map(([name, link]) => [name, options(link)])) : undefined
}

/** JavaScript puts the properties that are named like whole numbers first. */
function warnOfOrder(names: readonly string[], what: string, warn: Warn): void {
  const ordered = Object.keys(Object.fromEntries(names.map((name) => [name, true])))
  const moved = ordered.find((name, i) => name !== names[i])
  if (moved !== undefined)
    warn(
      `${what} change their order, since those named like a number, such as '${moved}', come first in an object.`,
    )
}

/** The argument of `defineSchema` that gives a data set like this one. */
export function schemaCode(
  dataSet: DataSet,
  routines: readonly Routine[],
  rules: CodedRules,
  warn: Warn,
): string {
  const { name, foreignKeys, relations, ...settings } = setLayoutOf(dataSet.core)
  const tables = dataSet.core.tables.items.map(({ face }) => face)
  warnOfOrder(
    tables.map((table) => table.name),
    'The tables',
    warn,
  )
  for (const table of tables)
    warnOfOrder(
      table.columns.map((column) => column.name),
      `The columns of ${table.name}`,
      warn,
    )
  const options = {
    name,
    ...tidy({ ...settings, tables: undefined }, { caseSensitive: false }),
    tables: new Listing(tables.map((table) => [table.name, tableOptions(table, rules)])),
    foreignKeys: linkListing(foreignKeys),
    relations: linkListing(relations),
    ...routineOptions(routines),
  }
  return literal(options)
}
