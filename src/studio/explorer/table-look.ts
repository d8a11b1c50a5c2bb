import type { RestAdapter } from '../../adapters/contract.js'
import { type GridColumnStyle, type GridLookup, namingColumn } from '../../components/contract.js'
import type { DataColumn, DataRelation, DataTable } from '../../data/contract.js'
import { where } from '../../expression/contract.js'
import { writeJsonText } from './json-text.js'

/** How many of a parent table's rows one search brings. */
const FOUND = 50

export const hasKey = (table: DataTable): boolean => table.primaryKey.length > 0

/** A database's view is read as a table whose columns are all read-only. */
export const isView = (table: DataTable): boolean =>
  !hasKey(table) && table.columns.length > 0 && table.columns.every(({ readOnly }) => readOnly)

/** The relations whose parents name the values of one column. */
export function namingRelations(table: DataTable): DataRelation[] {
  return table.parentRelations.filter(
    ({ childColumns, parentTable }) => childColumns.length === 1 && hasKey(parentTable),
  )
}

function valueOf(column: DataColumn, text: string): string | undefined {
  try {
    return column.convert(text) === null ? undefined : text
  } catch {
    return undefined
  }
}

/** Loads the parents that match some text. Exact matches get a request of their own, so that partial ones cannot crowd them out. */
async function search(
  adapter: RestAdapter,
  key: DataColumn,
  name: DataColumn,
  typed: string,
  signal: AbortSignal,
): Promise<void> {
  const { table } = key
  if (table.core.coverage.extent === 'all') return
  const text = typed.trim()
  const equal = [...new Set([key, name])].filter((column) => valueOf(column, text) !== undefined)
  const holds = (word: string): string => {
    // An exact column tells cases apart, so the usual ways to write the word are asked for.
    const lower = word.toLowerCase()
    const spellings = new Set(
      name.exact
        ? [word, lower, word.toUpperCase(), lower.replace(/^./u, (first) => first.toUpperCase())]
        : [word],
    )
    return `(${Array.from(spellings, (each) => where`${where.column(name.name)} LIKE ${where.contains(each)}`).join(' OR ')})`
  }
  const holding = text.split(/\s+/).map(holds)
  const filters =
    text === ''
      ? ['']
      : [
          equal.map((column) => where`${where.column(column.name)} = ${text}`).join(' OR '),
          name.type === 'string' ? holding.join(' AND ') : '',
        ].filter(Boolean)
  await Promise.all(filters.map((filter) => adapter.fill(table.name, { filter, limit: FOUND, signal })))
}

export function lookupFor(column: DataColumn, adapter: RestAdapter | undefined): GridLookup | undefined {
  const relation = namingRelations(column.table).find(({ childColumns }) => childColumns[0] === column)
  if (!relation) return undefined
  const { parentTable, parentColumns } = relation
  const key = parentColumns[0]!
  const name = namingColumn(parentTable.columns, key)!
  return {
    dataSource: parentTable,
    valueMember: key.name,
    displayMember: name.name,
    searchMembers: [key.name],
    columns: name === key || key.type === 'guid' ? undefined : [name.name, key.name],
    onSearch: adapter && ((text, signal) => search(adapter, key, name, text, signal)),
  }
}

/** A grid's columns for a table. The details of a relation leave out the columns that tie them to their master. */
export function columnsFor(
  table: DataTable,
  adapter: RestAdapter | undefined,
  under?: DataRelation,
): GridColumnStyle[] {
  const shown = table.columns.filter(
    (column) => column.type !== 'binary' && !under?.childColumns.includes(column),
  )
  return shown.map((column) => {
    const lookup = lookupFor(column, adapter)
    const isNarrow = !lookup && column.type === 'string' && (column.maxLength ?? Infinity) <= 10
    return {
      mappingName: column.name,
      lookup,
      format: column.type === 'object' ? writeJsonText : undefined,
      flex: lookup || (column.type === 'string' && !isNarrow) ? 1 : 0,
      width: isNarrow || column.autoIncrement ? Math.max(90, column.caption.length * 8 + 40) : undefined,
      // The first rows of a table with no key are those of its stored values, whatever names they have.
      allowSorting: lookup && adapter && !hasKey(table) ? false : undefined,
    }
  })
}
