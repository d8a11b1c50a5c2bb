import {
  type ChildRelationName,
  type ChildShape,
  type ColumnName,
  type DataColumn,
  type DataRelation,
  linksToChildren,
  linksToParents,
  operandsOf,
  type ParentRelationName,
  type ParentShape,
  type NamedQueryOptions,
  type Shape,
  storedColumns,
  type TableCore,
  type TableKey,
} from '../../data/contract.js'
import { checkedParameters } from '../../protocol/contract.js'
import { suggest } from '../../values/contract.js'
import type { Grouping, Include, TransportQuery } from '../transport.js'

/** A relation whose rows come along, by name, or with further relations to follow from them. */
export type IncludeOption<T extends Shape = Shape> =
  | ChildRelationName<T>
  | ParentRelationName<T>
  | {
      [R in ChildRelationName<T>]: {
        readonly relation: R
        readonly to?: 'children'
        readonly include?: readonly IncludeOption<ChildShape<T, R>>[]
      }
    }[ChildRelationName<T>]
  | {
      [R in ParentRelationName<T>]: {
        readonly relation: R
        /** Needed only in a self-relation, which leads to the children by default. */
        readonly to?: 'parent'
        readonly include?: readonly IncludeOption<ParentShape<T, R>>[]
      }
    }[ParentRelationName<T>]

/** Which of a server's rows are meant. */
export interface FilterOptions {
  /** Expression text. Build it with `where`. */
  readonly filter?: string
  /** Cancels the request. */
  readonly signal?: AbortSignal
}

/** Which of a server's rows to group, and how. */
export interface GroupOptions<T extends Shape = Shape> extends FilterOptions, Grouping<ColumnName<T>> {
  /** Only the first so many groups. */
  readonly limit?: number
}

/** How far a fill has come. `total` is known only where `onProgress` asked for it and the server tells. */
export interface FillProgress {
  /** How many rows have arrived. */
  readonly loaded: number
  /** How many there will be, where the server says. */
  readonly total: number | undefined
}

/** What to fill a table with. */
export interface FillOptions<T extends Shape = Shape> extends FilterOptions {
  /** Only the rows with these primary keys. */
  readonly keys?: readonly T['key'][]
  /** Columns, each with an optional direction: `'Name, Price DESC'`. */
  readonly sort?: string
  /** Only these columns, along with the keys. The others keep their values, here and on the server. */
  readonly columns?: readonly ColumnName<T>[]
  /** Computed columns whose totals and parents' values the server is to work out, so that they need no related rows here. */
  readonly computed?: readonly ColumnName<T>[]
  /** Relations whose rows come along. */
  readonly include?: readonly IncludeOption<T>[]
  /** How many rows to skip. */
  readonly offset?: number
  /** The most rows to read. */
  readonly limit?: number
  /** Drops the table's unchanged rows that this fill does not bring, as ADO.NET's `ClearBeforeFill` does. */
  readonly replace?: boolean
  /** Called after each page. */
  readonly onProgress?: (progress: FillProgress) => void
}

/** The keys in one request. */
export const KEYS_AT_ONCE = 1000

export function queryFrom(
  table: TableCore,
  options: FillOptions & NamedQueryOptions,
  version: DataColumn | undefined,
): TransportQuery {
  const { filter, sort, offset, limit, keys } = options
  for (const [name, text] of Object.entries({ filter, sort })) {
    if (text !== undefined && typeof text !== 'string')
      throw table.error('Argument', `A ${name} for a server must be text. A function cannot be sent.`)
  }
  for (const [name, count] of Object.entries({ offset, limit })) {
    if (count !== undefined && !(Number.isSafeInteger(count) && count >= 0))
      throw table.error('Argument', `The ${name} must be a whole number from 0 up, not ${count}.`)
  }
  return {
    table: table.name,
    source: sourceFrom(table, options),
    filter: filter?.trim() ? filter : undefined,
    match: keys && primaryKeyMatch(table, keys),
    sort: sort?.trim() ? sort : undefined,
    columns: columnsFrom(table, options, version),
    computed: computedFrom(table, options.computed),
    include: includesFrom(table, options.include ?? []),
    offset: offset || undefined,
    limit,
  }
}

/** The parts of some computed columns that read other rows. */
export function computedFrom(table: TableCore, names: readonly string[] = []): string[] | undefined {
  if (!Array.isArray(names)) throw table.error('Argument', 'computed takes an array of column names.')
  const texts = names.flatMap((name) => {
    const column = table.column(name)
    if (!column.isComputed)
      throw table.error(
        'Argument',
        `${table.name}.${column.name} has no expression for a server to work out.`,
      )
    return operandsOf(column).map(({ text }) => text)
  })
  if (texts.length > 0 && !table.primaryKey)
    throw table.error('MissingPrimaryKey', `${table.name} has no primary key, which computed needs.`)
  return texts.length > 0 ? [...new Set(texts)] : undefined
}

function columnsFrom(
  table: TableCore,
  { columns, computed }: FillOptions,
  version: DataColumn | undefined,
): string[] | undefined {
  if (!columns && !Array.isArray(computed)) return undefined
  const usual = columns ?? storedColumns(table).flatMap(({ lazy, name }) => (lazy ? [] : name))
  const wanted = columnsFor(table, [...usual, ...(Array.isArray(computed) ? computed : [])], version)
  return columns || wanted.length > usual.length ? wanted : undefined
}

export function sourceFrom(
  table: TableCore,
  { query: name, parameters }: NamedQueryOptions,
): TransportQuery['source'] {
  if (name === undefined && parameters !== undefined)
    throw table.error('Argument', 'parameters needs a query to go to.')
  if (name === undefined) return undefined
  const queries = Object.entries(table.set.settings.queries ?? {}).filter(
    ([, query]) => query.table === table.name,
  )
  const definition = new Map(queries).get(name)
  if (definition) return { name, parameters: checkedParameters(name, definition.parameters, parameters) }
  throw table.error(
    'Argument',
    `The schema has no query '${name}' of ${table.name}.${suggest(
      String(name),
      queries.map(([other]) => other),
    )}`,
  )
}

/** Queries that together ask for the rows which have one of `keys`. */
export function queriesMatching(
  key: TableKey,
  keys: readonly (readonly unknown[])[],
  rest?: Partial<TransportQuery>,
): TransportQuery[] {
  const columns = key.columns.map(({ name }) => name)
  return Array.from({ length: Math.ceil(keys.length / KEYS_AT_ONCE) }, (_, i) => ({
    ...rest,
    table: key.table.name,
    match: { columns, keys: keys.slice(i * KEYS_AT_ONCE, (i + 1) * KEYS_AT_ONCE) },
  }))
}

/** An include's relation, with its key in the table that it starts from and in the one that it leads to. */
export function endsOf(
  table: TableCore,
  include: Include,
): { relation: DataRelation; near: TableKey; far: TableKey } {
  const relation = table.set.relations.require(include.relation)
  const { parentKey, childKey } = relation
  return include.to === 'children'
    ? { relation, near: parentKey, far: childKey }
    : { relation, near: childKey, far: parentKey }
}

export function includesFrom(table: TableCore, options: readonly IncludeOption[]): Include[] {
  if (!Array.isArray(options)) throw table.error('Argument', 'include takes an array of relation names.')
  return options.map((option: IncludeOption) => {
    const given = typeof option === 'string' ? { relation: option, to: undefined, include: [] } : option
    const relation = table.set.relations.find(given.relation)
    const to = given.to ?? (relation?.parentKey.table === table ? 'children' : 'parent')
    if (!relation || !(to === 'children' ? table.childRelations : table.parentRelations).includes(relation)) {
      const names = [...table.childRelations, ...table.parentRelations].map(({ name }) => name)
      throw table.error(
        'Argument',
        `${table.name} has no relation '${given.relation}' to include.${suggest(given.relation, names)}`,
      )
    }
    const far = to === 'children' ? relation.childKey : relation.parentKey
    return { relation: relation.name, to, include: includesFrom(far.table, given.include ?? []) }
  })
}

function primaryKeyMatch(table: TableCore, keys: readonly (readonly unknown[])[]): TransportQuery['match'] {
  const columns = table.primaryKey?.columns
  if (!columns)
    throw table.error('MissingPrimaryKey', `${table.name} has no primary key to fill by. Use a filter.`)
  const names = columns.map(({ name }) => name)
  if (keys.some((key) => !Array.isArray(key) || key.length !== columns.length))
    throw table.error('Argument', `Each key of ${table.name} is an array of: ${names.join(', ')}.`)
  return { columns: names, keys: keys.map((key) => columns.map((column, i) => column.convert(key[i]))) }
}

/** The chosen columns, those that they are computed from, and those without which a row cannot be placed or saved. */
function columnsFor(table: TableCore, names: readonly string[], version: DataColumn | undefined): string[] {
  const wanted = new Set([
    ...(table.primaryKey?.columns ?? []),
    ...names.map((name) => table.column(name)),
    ...linksToParents(table).flatMap(({ childKey }) => childKey.columns),
    ...linksToChildren(table).flatMap(({ parentKey }) => parentKey.columns),
    ...(version ? [version] : []),
  ])
  for (const column of wanted) {
    for (const { from, via, column: input } of table.set.computed.referencesOf(column)) {
      if (!via && (from === 'row' || from === 'table')) wanted.add(input)
    }
  }
  return [...wanted].filter(({ isComputed }) => !isComputed).map(({ name }) => name)
}

/** The options that say which rows a count or a total is over. */
export function selectionIn({
  filter,
  query,
  parameters,
}: FilterOptions & NamedQueryOptions): FilterOptions & NamedQueryOptions {
  return { filter, query, parameters }
}
