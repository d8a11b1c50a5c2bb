import type { Transaction } from 'kysely'
import type { GroupsResponse, QueryResponse, RowSet } from '../../protocol/contract.js'
import { type JsonValue, valueToJson } from '../../values/contract.js'
import type { Typed } from '../filter/term.js'
import { type Source, Translator } from '../filter/translator.js'
import { asRefusal, checkLimit, Refusal, tooSlow } from '../problems.js'
import type { Unchecked } from '../request-body.js'
import { reading } from '../reading.js'
import type { RequestContext, Visit } from '../request-context.js'
import type { CatalogCache } from '../sql/catalog-cache.js'
import { isDatabaseError, isDenial, isTimeout } from '../sql/database-error.js'
import { type Executor, type Fragment, run, type TextRow } from '../sql/statement.js'
import { bare, labelAt, selectList } from '../sql/stored-table.js'
import { asText, decode } from '../sql/values.js'
import { LONG_PAGE, type Page } from './by-column.js'
import { readComputed } from './computed-values.js'
import { readGroups } from './groups.js'
import { matches } from './match.js'
import { bytesBefore, PAGE_BYTES, withinBytes } from './page-bytes.js'
import { orderBy, tieBreakers } from './paging.js'
import { Pager, type Select } from './pager.js'
import { type Included, planQuery, type QueryPlan, type Selection } from './plan.js'

const STAND_IN = 'rowbind_query'

/** One row's related rows cannot be shared out among pages, so they may take this much. */
const MOST_RELATED_BYTES = 8 * PAGE_BYTES

/** Gives the SELECT that stands in for a table. */
export type NamedQuery = (transaction: Transaction<unknown>) => Promise<Fragment>

/** One query, inside its transaction. */
class Reader {
  private readonly translator: Translator
  private readonly source: Source
  private readonly conditions: Typed[]
  /** How many more related rows the page may take. Below zero, it has too many. */
  private room = 0
  /** Likewise for the bytes of their long values. */
  private byteRoom = 0

  constructor(
    private readonly context: RequestContext,
    private readonly plan: QueryPlan,
    private readonly named: NamedQuery | undefined,
  ) {
    this.translator = new Translator(context.catalog, context.access)
    this.source = { ...this.translator.source(plan.table.name), standIn: named && STAND_IN }
    this.conditions = [
      ...(plan.match ? [matches(plan.match, this.source.alias, context.catalog.text)] : []),
      this.translator.filter(plan.filter, this.source),
    ]
  }

  async rows(db: Executor, transaction: Transaction<unknown>): Promise<Page> {
    const select = await this.selectIn(db, transaction)
    return { ...(await this.page(db, select)), ...(await this.figures(select)) }
  }

  async groups(db: Executor, transaction: Transaction<unknown>): Promise<GroupsResponse> {
    const { translator, source, conditions } = this
    const select = await this.selectIn(db, transaction)
    return readGroups(this.context, this.plan, { translator, source, conditions }, select)
  }

  private async selectIn(db: Executor, transaction: Transaction<unknown>): Promise<Select> {
    const own = await this.named?.(transaction)
    // It may end in a comment.
    const start = own && { ...own, sql: `with ${STAND_IN} as not materialized (${own.sql}\n) ` }
    return (sql) => run(db, sql, start)
  }

  private async page(db: Executor, select: Select): Promise<Page> {
    const { plan, source, translator } = this
    const { limits, catalog } = this.context
    const pager = new Pager(plan, catalog, translator, source, this.conditions)
    const byColumn = await this.pageByColumn(pager, select)
    if (byColumn) return byColumn
    const { found, size: most } = plan.limit === 0 ? { found: [], size: 0 } : await pager.read(select)

    for (let size = most; ; size = Math.ceil(size / 2)) {
      this.room = limits.maxIncludedRows
      this.byteRoom = size > 1 ? PAGE_BYTES : MOST_RELATED_BYTES
      const rows = found.slice(0, size)
      const page = await this.rowSet(db, plan, pager.isBackward ? rows.reverse() : rows)
      if (size <= 1 && this.byteRoom < 0)
        throw new Refusal(
          'LimitExceeded',
          `The related rows of one row of ${plan.table.name} take more than ${MOST_RELATED_BYTES / 2 ** 20} MiB. Read them by pages of their own.`,
        )
      if (size <= 1)
        checkLimit(
          limits,
          'maxIncludedRows',
          limits.maxIncludedRows - this.room,
          'related rows with one row. Read them by pages of their own',
        )
      if (this.isFull) continue
      return {
        ...page,
        ...pager.cursors(found, size),
        computed: await readComputed(db, translator, plan, rows),
      }
    }
  }

  private async pageByColumn(pager: Pager, select: Select): Promise<Page | undefined> {
    const { table, columns, includes, computed, limit, byColumn } = this.plan
    const isPlain = includes.length === 0 && computed.length === 0 && columns.length > 0
    const found = byColumn && isPlain && limit >= LONG_PAGE && (await pager.readByColumn(select))
    if (!found) return undefined
    const { lists, size, ...cursors } = found
    const page = { table: table.name, columns: columns.map(({ name }) => name), included: [], ...cursors }
    if (size >= LONG_PAGE) return { ...page, rows: [], lists }
    const values = lists.map((list) => JSON.parse(list) as JsonValue[])
    return { ...page, rows: values[0]!.map((_, i) => values.map((list) => list[i]!)) }
  }

  private get isFull(): boolean {
    return this.room < 0 || this.byteRoom < 0
  }

  private async figures(select: Select): Promise<Pick<QueryResponse, 'count' | 'aggregates'>> {
    const { plan, source, translator, conditions } = this
    const values = plan.aggregates.map(({ aggregate, column }) =>
      translator.aggregate(aggregate, column, source, conditions),
    )
    const list = values.map(({ type, sql }, i) => `${asText(type, sql)} as c${i}`)
    if (plan.count) list.push(`(select count(*) ${translator.readable(source, conditions)})::text as count`)
    if (list.length === 0) return {}
    const row = (await select(`select ${list.join(', ')}`))[0]!
    const aggregates = values.map(({ type }, i) => ({
      type,
      value: valueToJson(type, decode(type, row[`c${i}`])),
    }))
    return { ...(plan.count && { count: Number(row.count) }), ...(values.length > 0 && { aggregates }) }
  }

  private async rowSet(
    db: Executor,
    { table, columns, includes }: Selection,
    found: readonly TextRow[],
  ): Promise<RowSet> {
    const rows = found.map((row) => columns.map(({ type }, i) => decode(type, row[labelAt(i)])))
    const included: RowSet[] = []
    for (const include of includes) {
      const indexes = include.near.map((column) => columns.indexOf(column))
      const tuples = rows.map((row) => indexes.map((index) => row[index]))
      included.push(await this.rowSet(db, include, await this.related(db, include, tuples)))
    }
    return {
      table: table.name,
      columns: columns.map(({ name }) => name),
      rows: rows.map((row) => columns.map(({ type }, i) => valueToJson(type, row[i]))),
      included,
    }
  }

  private async related(db: Executor, include: Included, tuples: unknown[][]): Promise<TextRow[]> {
    if (tuples.length === 0 || this.isFull) return []
    const source = this.translator.source(include.table.name)
    const { alias } = source
    const from = this.translator.readable(source, [
      matches({ columns: include.far, tuples }, alias, this.context.catalog.text),
    ])
    const { columns } = include
    const order = orderBy(tieBreakers(include, alias))
    const rows = `select ${columns.map((column) => bare(alias, column)).join(', ')} ${from} ${order} limit ${this.room + 1}`
    const found = await run(
      db,
      withinBytes(selectList(alias, columns), { rows, alias, order }, columns, this.byteRoom),
    )
    this.room -= found.length
    this.byteRoom -= bytesBefore(found.at(-1))
    return this.isFull ? [] : found
  }
}

/** The database's own message may quote a value or the SQL, so it is never passed on. */
function evaluationRefusal(error: unknown): Refusal | undefined {
  if (!isDatabaseError(error)) return undefined
  if (error.code === '22012')
    return new Refusal('DivideByZero', 'The expression divides by zero in some row.')
  if (error.code === '22003')
    return new Refusal('Overflow', 'The expression gives a number too large for its type in some row.')
  if (error.code.startsWith('22'))
    return new Refusal('Evaluate', 'The expression meets a value that it cannot convert or use in some row.')
  if (error.code.startsWith('54'))
    return new Refusal('Untranslatable', 'The expression is too intricate for the database.')
  return undefined
}

function refusalOf(error: unknown, { limits }: RequestContext, plan: QueryPlan | undefined): unknown {
  if (isTimeout(error))
    return tooSlow(limits, 'The database took too long to answer. Ask for fewer rows, or try again later.')
  if (plan && isDenial(error)) {
    const table = plan.table.name
    const message = `The database does not let you read ${table}, or something else that this query needs.`
    return new Refusal('Forbidden', message, { table })
  }
  // Only RAISE gives this code in a read, and its message is written for the user.
  if (isDatabaseError(error) && error.code === '23514' && !error.constraint)
    return new Refusal('Validation', error.message, { status: 422 })
  const evaluates =
    plan &&
    (plan.filter !== '' ||
      plan.after !== undefined ||
      plan.grouping ||
      plan.sort.length + plan.aggregates.length + plan.computed.length > 0)
  return (evaluates && evaluationRefusal(error)) || asRefusal(error)
}

interface Answers {
  rows: Page
  groups: GroupsResponse
}

export async function runQuery<Wanted extends keyof Answers>(
  wanted: Wanted,
  visit: Visit,
  catalogs: CatalogCache,
  context: RequestContext,
  body: Unchecked,
  named?: NamedQuery,
  mayRepeat = true,
): Promise<Answers[Wanted]> {
  let plan: QueryPlan | undefined
  try {
    const reader = new Reader(context, (plan = planQuery(context, body, wanted === 'groups')), named)
    return await reading(
      visit,
      context.limits,
      (db, transaction) => reader[wanted](db, transaction) as Promise<Answers[Wanted]>,
    )
  } catch (error) {
    // A migration may have changed a type under the statement.
    if (mayRepeat && isDatabaseError(error) && /^(?:22|42)/.test(error.code)) {
      catalogs.doubt()
      const catalog = await catalogs.get()
      if (catalog !== context.catalog)
        return runQuery(wanted, visit, catalogs, { ...context, catalog }, body, named, false)
    }
    throw refusalOf(error, context, plan)
  }
}
