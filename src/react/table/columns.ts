// TanStack Table's columns, sorting and filters in a binding source's terms.
import type { ColumnFiltersState, SortingState } from '@tanstack/react-table'
import type { DataColumn, DataTable } from '../../data/contract.js'
import { formatSort, parseSort, where } from '../../expression/contract.js'
import { createFormatter, RowbindError } from '../../values/contract.js'

/** What is read here of a column definition. */
export interface Definition {
  readonly id?: string
  readonly accessorKey?: string
  readonly columns?: readonly Definition[]
  readonly filterFn?: unknown
  readonly enableGlobalFilter?: boolean
}

/** A definition that stands for one of the table's columns. */
export interface Bound {
  readonly column: DataColumn
  readonly definition: Definition
}

/** Turns a column's filter value into expression text, or gives undefined for the usual one. */
export type FilterOf = (id: string, value: unknown) => string | undefined

type Literal = string | number | bigint | boolean

const idOf = ({ id, accessorKey }: Definition): string => id ?? accessorKey?.replaceAll('.', '_') ?? ''
const isBlank = (value: unknown): boolean => value === undefined || value === null || value === ''
const joined = (parts: readonly string[], word: string): string =>
  parts.map((part) => `(${part})`).join(` ${word} `)

export function boundColumns(definitions: readonly Definition[], table: DataTable): Map<string, Bound> {
  return new Map(
    definitions.flatMap((definition): [string, Bound][] => {
      if (definition.columns) return [...boundColumns(definition.columns, table)]
      const column = table.core.columns.exactly(definition.accessorKey ?? idOf(definition))
      return column ? [[idOf(definition), { column, definition }]] : []
    }),
  )
}

/** The source sorts and filters by its own columns, so the others must not offer to. */
export function withAbilities(
  definitions: readonly Definition[],
  bound: ReadonlyMap<string, Bound>,
  filtersAny: boolean,
): Definition[] {
  return definitions.map((definition) =>
    definition.columns
      ? { ...definition, columns: withAbilities(definition.columns, bound, filtersAny) }
      : bound.has(idOf(definition))
        ? definition
        : { ...definition, enableSorting: false, ...(!filtersAny && { enableColumnFilter: false }) },
  )
}

export function sortingOf(sort: string, bound: ReadonlyMap<string, Bound>, table: DataTable): SortingState {
  return parseSort(sort).map(({ column: name, descending: desc }) => {
    const column = table.core.columns.find(name)
    return { id: [...bound].find(([, each]) => each.column === column)?.[0] ?? name, desc }
  })
}

export function sortOf(sorting: SortingState, bound: ReadonlyMap<string, Bound>): string {
  return formatSort(
    sorting.map(({ id, desc }) => ({ column: bound.get(id)?.column.name ?? id, descending: desc })),
  )
}

/** Text that is no value of its column, such as a date half typed, matches no row. */
function compared(column: DataColumn, operator: string, given: unknown, locale: string): string {
  try {
    const isTyped = typeof given === 'string' && column.type !== 'string'
    const value = isTyped ? createFormatter({ type: column.type, locale }).parse(given) : given
    return `${where`${where.column(column.name)}`} ${operator} ${where`${value as Literal}`}`
  } catch (error) {
    if (error instanceof RowbindError && error.code === 'Format') return 'false'
    throw error
  }
}

const containing = ({ name }: DataColumn, text: string): string =>
  where`${where.column(name)} LIKE ${where.contains(text)}`

function usualFilter(
  { column, definition: { filterFn = 'auto' } }: Bound,
  value: unknown,
  locale: string,
): string {
  if (typeof filterFn !== 'string')
    throw column.core.error(
      'Argument',
      `The filterFn of ${column.name} would need every row as an object. Give useBoundTable a filterOf.`,
    )
  const isText = column.type === 'string'
  if (!Array.isArray(value))
    return isText && !/equals/i.test(filterFn)
      ? containing(column, String(value))
      : compared(column, '=', value, locale)
  if (/range|between/i.test(filterFn) || (filterFn === 'auto' && !isText && value.length === 2)) {
    const operators = filterFn === 'between' ? ['>', '<'] : ['>=', '<=']
    return joined(
      operators.flatMap((operator, i) =>
        isBlank(value[i]) ? [] : compared(column, operator, value[i], locale),
      ),
      'AND',
    )
  }
  return joined(
    value.map((item) =>
      item === null ? where`${where.column(column.name)} IS NULL` : compared(column, '=', item, locale),
    ),
    'OR',
  )
}

/** The expression for all of a table's filters. The global one looks in its columns of text. */
export function filterFor(
  { columnFilters, globalFilter }: { columnFilters: ColumnFiltersState; globalFilter: unknown },
  bound: ReadonlyMap<string, Bound>,
  filterOf: FilterOf | undefined,
  locale: string,
): string {
  const parts = columnFilters
    .filter(({ value }) => !isBlank(value))
    .map(({ id, value }) => {
      const own = filterOf?.(id, value)
      if (own !== undefined) return own
      if (bound.has(id)) return usualFilter(bound.get(id)!, value, locale)
      throw new RowbindError(
        'Argument',
        `'${id}' is not a column of the source, so its filter needs a filterOf.`,
      )
    })
  if (!isBlank(globalFilter)) {
    const searched = [...bound.values()].filter(
      ({ column, definition }) => column.type === 'string' && definition.enableGlobalFilter !== false,
    )
    parts.push(
      joined(
        searched.map(({ column }) => containing(column, String(globalFilter))),
        'OR',
      ) || 'false',
    )
  }
  return joined(parts.filter(Boolean), 'AND')
}
