import { type DataColumn, type Field, resolveField, type TableCore } from '../../data/contract.js'
import { type AggregateName, parseSort } from '../../expression/contract.js'
import { RowbindError, valueFromJson } from '../../values/contract.js'
import { checkLimit } from '../problems.js'
import { columnNamed, malformed, named, objectOf, tableNamed, type Unchecked } from '../request-body.js'
import type { RequestContext } from '../request-context.js'
import { type StoredColumn, storedColumns, type StoredTable } from '../sql/stored-table.js'

/** What to read of one table, and of those related to it. */
export interface Selection {
  readonly table: StoredTable
  readonly columns: readonly StoredColumn[]
  readonly includes: readonly Included[]
}

export interface Included extends Selection {
  /** The relation's columns in the table one level up, and in this one. */
  readonly near: readonly StoredColumn[]
  readonly far: readonly StoredColumn[]
}

export interface Match {
  readonly columns: readonly StoredColumn[]
  readonly tuples: readonly (readonly unknown[])[]
}

/** A query whose shape and names have been checked. */
export interface QueryPlan extends Selection {
  readonly filter: string
  readonly match: Match | undefined
  readonly sort: readonly (Field & { descending: boolean })[]
  readonly offset: number
  readonly limit: number
  readonly after: string | undefined
  readonly count: boolean
  /** Whether the client can take the page as a list for each column. */
  readonly byColumn: boolean
  readonly aggregates: readonly { aggregate: AggregateName; column: DataColumn }[]
  /** Expressions to work out for each row. */
  readonly computed: readonly string[]
  /** Set where groups are wanted, and no rows. */
  readonly grouping: { readonly by: readonly Field[]; readonly limit: number | undefined } | undefined
}

const AGGREGATES: readonly unknown[] = [
  'sum',
  'avg',
  'min',
  'max',
  'count',
  'stDev',
  'var',
] satisfies AggregateName[]

export function listOf(name: string, value: unknown): readonly unknown[] {
  if (Array.isArray(value ?? [])) return (value ?? []) as unknown[]
  throw malformed(name, 'a list', value)
}

export function textOf(name: string, value: unknown): string {
  if (typeof (value ?? '') === 'string') return (value ?? '') as string
  throw malformed(name, 'text', value)
}

export function wholeNumberOf(name: string, value: unknown): number {
  if (Number.isSafeInteger(value) && (value as number) >= 0) return value as number
  throw malformed(name, 'a whole number, 0 or more', value)
}

class Planner {
  private includes = 0

  constructor(private readonly context: RequestContext) {}

  plan(body: Unchecked, isGrouped: boolean): QueryPlan {
    const { catalog, limits } = this.context
    const core = tableNamed(catalog.set, body.table)
    const selection = this.selection(core, body, [])
    const [filter, sortText] = [textOf('filter', body.filter), textOf('sort', body.sort)]
    checkLimit(
      limits,
      'maxFilterLength',
      Math.max(filter.length, sortText.length),
      'characters in a filter or a sort',
    )
    const sort = parseSort(sortText.trim(), (name) => core.columns.find(name))
    checkLimit(limits, 'maxQueryParts', sort.length, 'columns in a sort')
    const limit = isGrouped ? 0 : wholeNumberOf('limit', body.limit ?? limits.maxPageSize)
    checkLimit(limits, 'maxPageSize', limit, 'rows in a page')
    const aggregates = listOf('aggregates', body.aggregates)
    checkLimit(limits, 'maxQueryParts', aggregates.length, 'aggregates in a query')
    return {
      ...selection,
      filter,
      match:
        (body.match ?? undefined) === undefined ? undefined : this.match(core, objectOf('match', body.match)),
      sort: sort.map(({ column, descending }) => ({ ...resolveField(core, column), descending })),
      computed: this.computed(core, body),
      grouping: isGrouped ? this.grouping(core, body) : undefined,
      offset: wholeNumberOf('offset', body.offset ?? 0),
      limit,
      after: textOf('after', body.after) || undefined,
      count: body.count === true,
      byColumn: body.byColumn === true && body.trace === undefined && body.unmoved !== true,
      aggregates: aggregates.map((item) => {
        const { aggregate, column } = objectOf('An aggregate', item)
        if (!AGGREGATES.includes(aggregate))
          throw malformed('aggregate', `one of ${AGGREGATES.join(', ')}`, aggregate)
        return { aggregate: aggregate as AggregateName, column: columnNamed(core, column) }
      }),
    }
  }

  private texts(name: string, given: unknown, what: string): string[] {
    const { limits } = this.context
    const texts = listOf(name, given).map((item) => textOf(`Each of ${name}`, item))
    checkLimit(limits, 'maxQueryParts', texts.length, what)
    checkLimit(limits, 'maxFilterLength', texts.join('').length, `characters in ${name}`)
    return texts
  }

  private computed(core: TableCore, body: Unchecked): string[] {
    const texts = this.texts('computed', body.computed, 'computed values in a query')
    if (texts.length > 0 && !core.primaryKey)
      throw core.error('MissingPrimaryKey', `${core.name} has no primary key, which computed values need.`)
    return texts
  }

  private grouping(core: TableCore, body: Unchecked): QueryPlan['grouping'] {
    const by = this.texts('by', body.by, 'columns to group by').map((name) => resolveField(core, name))
    const limit = (body.limit ?? undefined) === undefined ? undefined : wholeNumberOf('limit', body.limit)
    checkLimit(this.context.limits, 'maxIncludedRows', limit ?? 0, 'groups in an answer')
    return { by, limit }
  }

  private visible(core: TableCore, columns: readonly DataColumn[]): StoredColumn[] {
    for (const { name, isComputed } of columns) {
      this.context.access.requireVisible(core.name, name)
      if (isComputed) {
        const message = `${core.name}.${name} is computed, so it is not sent. Ask for the columns that it reads.`
        throw new RowbindError('BadRequest', message, { table: core.name, column: name })
      }
    }
    return storedColumns(this.context.catalog.table(core.name), columns)
  }

  private columnsNamed(core: TableCore, names: unknown): StoredColumn[] {
    return this.visible(
      core,
      listOf('columns', names).map((name) => columnNamed(core, name)),
    )
  }

  private selection(core: TableCore, request: Unchecked, joinColumns: readonly DataColumn[]): Selection {
    const { access, catalog } = this.context
    access.requireRows(core.name, 'read')
    const table = catalog.table(core.name)
    const includes = listOf('include', request.include).map((item) =>
      this.include(core, objectOf('An include', item)),
    )
    const wanted = new Set([
      ...((request.columns ?? undefined) === undefined
        ? table.columns.filter(({ declared }) => !declared.lazy)
        : this.columnsNamed(core, request.columns)),
      ...table.key,
      table.version,
      ...this.visible(core, joinColumns),
      ...includes.flatMap(({ near }) => near),
    ])
    return {
      table,
      includes,
      columns: table.columns.filter((column) => wanted.has(column) && !access.hides(core.name, column.name)),
    }
  }

  private include(core: TableCore, request: Unchecked): Included {
    checkLimit(this.context.limits, 'maxQueryParts', ++this.includes, 'includes in a query')
    const relation = named(core.set.relations, request.relation, 'The schema has no relation')
    const direction = request.direction ?? (relation.parentKey.table === core ? 'children' : 'parent')
    if (direction !== 'children' && direction !== 'parent')
      throw malformed('direction', "'children' or 'parent'", direction)
    const { parentKey, childKey } = relation
    const [near, far] = direction === 'children' ? [parentKey, childKey] : [childKey, parentKey]
    if (near.table !== core) {
      const message = `${relation.name} leads from ${parentKey.table.name} to its children in ${childKey.table.name}, so it cannot be included here from ${core.name}.`
      throw new RowbindError('BadRequest', message, { table: core.name })
    }
    const selection = this.selection(far.table, request, far.columns)
    return { ...selection, near: this.visible(core, near.columns), far: this.visible(far.table, far.columns) }
  }

  private match(core: TableCore, request: Unchecked): Match {
    const columns = this.columnsNamed(core, request.columns)
    if (columns.length === 0 || new Set(columns).size < columns.length)
      throw new RowbindError('BadRequest', 'match needs one or more columns, each named once.')
    const tuples = listOf('match.values', request.values)
    checkLimit(this.context.limits, 'maxPageSize', tuples.length, 'tuples in a match')
    return {
      columns,
      tuples: tuples.map((tuple) => {
        if (!Array.isArray(tuple) || tuple.length !== columns.length)
          throw malformed('Each of match.values', `a list of ${columns.length}`, tuple)
        return columns.map(({ type }, i) => valueFromJson(type, tuple[i]))
      }),
    }
  }
}

export function planQuery(context: RequestContext, body: Unchecked, isGrouped = false): QueryPlan {
  return new Planner(context).plan(body, isGrouped)
}
