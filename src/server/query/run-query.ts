import type { QueryResponse, RowSet } from '../../protocol/contract.js'
import { valueToJson } from '../../values/contract.js'
import type { Typed } from '../filter/term.js'
import { type Source, Translator } from '../filter/translator.js'
import { asRefusal, checkLimit, Refusal, tooSlow } from '../problems.js'
import type { Unchecked } from '../request-body.js'
import { reading } from '../reading.js'
import type { RequestContext, Visit } from '../request-context.js'
import type { CatalogCache } from '../sql/catalog-cache.js'
import { isDatabaseError, isDenial, isTimeout } from '../sql/database-error.js'
import { type Executor, run, type TextRow } from '../sql/statement.js'
import { selectList } from '../sql/stored-table.js'
import { asText, decode } from '../sql/values.js'
import { matches } from './match.js'
import { orderBy, tieBreakers, writeCursor } from './paging.js'
import { Pager } from './pager.js'
import { type Included, planQuery, type QueryPlan, type Selection } from './plan.js'

/** One query, inside its transaction. */
class Reader {
  private readonly translator: Translator
  private readonly source: Source
  private readonly conditions: Typed[]
  /** How many more related rows the page may take. Below zero, it has too many. */
  private room = 0

  constructor(
    private readonly context: RequestContext,
    private readonly plan: QueryPlan,
  ) {
    this.translator = new Translator(context.catalog, context.access)
    this.source = this.translator.source(plan.table.name)
    this.conditions = [
      ...(plan.match ? [matches(plan.match, this.source.alias, context.catalog.text)] : []),
      this.translator.filter(plan.filter, this.source),
    ]
  }

  async page(db: Executor): Promise<RowSet & { next?: string }> {
    const { plan, source, translator } = this
    const { limits, catalog } = this.context
    const pager = new Pager(plan, catalog, translator, source, this.conditions)
    const found = plan.limit === 0 ? [] : await pager.read(db, plan.limit + 1)

    for (let size = Math.min(found.length, plan.limit); ; size = Math.ceil(size / 2)) {
      this.room = limits.maxIncludedRows
      const page = await this.rowSet(db, plan, found.slice(0, size))
      if (size <= 1)
        checkLimit(
          limits,
          'maxIncludedRows',
          limits.maxIncludedRows - this.room,
          'related rows with one row. Read them by pages of their own',
        )
      if (this.room < 0) continue
      if (size === found.length) return page
      return { ...page, next: writeCursor(pager.cursorAfter(found, size)) }
    }
  }

  async figures(db: Executor): Promise<Pick<QueryResponse, 'count' | 'aggregates'>> {
    const { plan, source, translator, conditions } = this
    const values = plan.aggregates.map(({ aggregate, column }) =>
      translator.aggregate(aggregate, column, source, conditions),
    )
    const list = values.map(({ type, sql }, i) => `${asText(type, sql)} as c${i}`)
    if (plan.count) list.push(`(select count(*) ${translator.readable(source, conditions)})::text as count`)
    if (list.length === 0) return {}
    const row = (await run(db, `select ${list.join(', ')}`))[0]!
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
    const rows = found.map((row) => columns.map(({ type }, i) => decode(type, row[`c${i}`])))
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
    if (tuples.length === 0 || this.room < 0) return []
    const source = this.translator.source(include.table.name)
    const { alias } = source
    const from = this.translator.readable(source, [
      matches({ columns: include.far, tuples }, alias, this.context.catalog.text),
    ])
    const list = selectList(alias, include.columns).join(', ')
    const rows = await run(
      db,
      `select ${list} ${from} ${orderBy(tieBreakers(include, alias))} limit ${this.room + 1}`,
    )
    this.room -= rows.length
    return this.room < 0 ? [] : rows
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
  const evaluates =
    plan && (plan.filter !== '' || plan.after !== undefined || plan.sort.length + plan.aggregates.length > 0)
  return (evaluates && evaluationRefusal(error)) || asRefusal(error)
}

export async function runQuery(
  visit: Visit,
  catalogs: CatalogCache,
  context: RequestContext,
  body: Unchecked,
  mayRepeat = true,
): Promise<QueryResponse> {
  let plan: QueryPlan | undefined
  try {
    const reader = new Reader(context, (plan = planQuery(context, body)))
    return await reading(visit, context.limits, async (db) => ({
      ...(await reader.page(db)),
      ...(await reader.figures(db)),
    }))
  } catch (error) {
    // A migration may have changed a type under the statement.
    if (mayRepeat && isDatabaseError(error) && /^(?:22|42)/.test(error.code)) {
      catalogs.doubt()
      const catalog = await catalogs.get()
      if (catalog !== context.catalog) return runQuery(visit, catalogs, { ...context, catalog }, body, false)
    }
    throw refusalOf(error, context, plan)
  }
}
