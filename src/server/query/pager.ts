import { isFloatType } from '../../values/contract.js'
import type { Typed } from '../filter/term.js'
import type { Source, Translator } from '../filter/translator.js'
import type { Catalog } from '../sql/catalog.js'
import type { TextRow } from '../sql/statement.js'
import { bare, selectList } from '../sql/stored-table.js'
import { listsIn, selectByColumn } from './by-column.js'
import { bytesBefore, PAGE_BYTES, withinBytes } from './page-bytes.js'
import {
  type Cursor,
  follows,
  leadsBack,
  orderBy,
  orderOf,
  type OrderStep,
  placeList,
  placeOf,
  readCursor,
  writeCursor,
} from './paging.js'
import type { QueryPlan } from './plan.js'

type Place = Exclude<Cursor, number>

/** Runs a statement that reads the query's own rows. */
export type Select = (sql: string) => Promise<TextRow[]>

interface Cursors {
  next?: string
  previous?: string
}

/**
 * Rows that are neighbours in the order. An index has nulls and NaN last, where a data set has them first, so a sort
 * can use it only for each kind of value apart.
 */
interface Stretch {
  readonly test: readonly Typed[]
  /** How many of the first steps have one value throughout. */
  readonly fixed: number
  readonly steps: readonly OrderStep[]
  holds(place: Place): boolean
}

function stretchesOf(
  { table, sort }: QueryPlan,
  { standIn }: Source,
  steps: readonly OrderStep[],
): Stretch[] {
  const column = sort[0] && !sort[0].relation ? table.byName.get(sort[0].column.name) : undefined
  // Each stretch would be another scan of the table. What indexes lie under a view is not known.
  if (
    !column ||
    standIn ||
    !(column.isIndexed || table.facts.kind === 'v') ||
    column.type === 'binary' ||
    table.key.length === 0
  )
    return [{ test: [], fixed: 0, steps, holds: () => true }]
  // A float has a step before its value, which tells NaN from the numbers.
  const at = isFloatType(column.type) ? 1 : 0
  const { value, descending, nullable } = steps[at]!
  const is = (test: string): Typed[] => [{ type: 'boolean', sql: `(${value.sql} ${test})` }]
  const alike = { fixed: at + 1, steps: steps.slice(at + 1) }
  const stretches: Stretch[] = [
    ...(nullable ? [{ ...alike, test: is('is null'), holds: (place: Place) => place[at] === null }] : []),
    ...(at > 0 ? [{ ...alike, test: is("= 'NaN'"), holds: (place: Place) => place[at] === 'NaN' }] : []),
    {
      test: is(at > 0 ? "< 'NaN'" : 'is not null'),
      fixed: at,
      steps: [{ ...steps[at]!, nullable: false }, ...alike.steps],
      holds: (place) => place[at] !== null && (at === 0 || place[at] !== 'NaN'),
    },
  ]
  return descending ? stretches.reverse() : stretches
}

/** Reads the rows of one page, in their order. */
export class Pager {
  private readonly steps: readonly OrderStep[]
  private readonly place: Place | undefined
  private readonly offset: number
  /** The page ends at its cursor, so it is read in the opposite order. */
  readonly isBackward: boolean

  constructor(
    private readonly plan: QueryPlan,
    catalog: Catalog,
    private readonly translator: Translator,
    private readonly source: Source,
    private readonly conditions: readonly Typed[],
  ) {
    this.isBackward = leadsBack(plan.after)
    this.steps = orderOf(plan, source, translator, catalog).map((step) => ({
      ...step,
      descending: step.descending !== this.isBackward,
    }))
    const after = plan.after === undefined ? 0 : readCursor(plan.after, this.steps, plan.table.key.length > 0)
    this.place = typeof after === 'number' ? undefined : after
    this.offset = plan.offset + (typeof after === 'number' ? after : 0)
  }

  /** The rows nearest first, of which the first `size` fit on the page. Any other shows that there are more. */
  async read(select: Select): Promise<{ found: TextRow[]; size: number }> {
    const count = this.plan.limit + 1
    const stretches = this.remainingStretches()
    let found: TextRow[] = []
    let { offset } = this
    let room = PAGE_BYTES
    for (const [i, stretch] of stretches.entries()) {
      const from = this.fromOf(stretch, i === 0)
      const { places, ...inner } = this.subquery(from, stretch.steps, count - found.length, offset)
      const list = [...selectList(inner.alias, this.plan.columns), ...places]
      const rows = await select(withinBytes(list, inner, this.plan.columns, room))
      found = found.concat(rows)
      if ((room -= bytesBefore(rows.at(-1))) < 0) return { found, size: found.length - 1 }
      if (found.length === count || i === stretches.length - 1) break
      if (rows.length > 0) offset = 0
      else if (offset > 0)
        offset -= Number((await select(`select count(*)::text as count ${from}`))[0]!.count)
    }
    return { found, size: Math.min(found.length, this.plan.limit) }
  }

  /** The page as a JSON list for each column. Undefined if it must be read by row. */
  async readByColumn(select: Select): Promise<({ lists: string[]; size: number } & Cursors) | undefined> {
    const { columns, limit } = this.plan
    const [stretch, another] = this.remainingStretches()
    if (another || this.isBackward) return undefined
    const from = this.fromOf(stretch!, true)
    const { places, ...inner } = this.subquery(from, stretch!.steps, limit + 1, this.offset)
    const found = (await select(selectByColumn({ ...inner, limit }, columns, places)))[0]!
    const count = Number(found.count)
    if (count > 0 && found.c0 === null) return undefined
    const size = Math.min(count, limit)
    const [first, last] = [found.first, found.last].map((place) => JSON.parse(place ?? '{}') as TextRow)
    return { lists: listsIn(found, columns), size, ...this.cursorsAt(first!, last!, size, size < count) }
  }

  /** The ways on from a page that has the first `size` of the rows. */
  cursors(found: readonly TextRow[], size: number): Cursors {
    return this.cursorsAt(found[0]!, found[size - 1]!, size, size < found.length)
  }

  private cursorsAt(first: TextRow, last: TextRow, size: number, hasMore: boolean): Cursors {
    const { steps, isBackward } = this
    if (this.plan.table.key.length === 0)
      return hasMore ? { next: writeCursor(this.offset + size, false) } : {}
    const onward = hasMore ? writeCursor(placeOf(last, steps), isBackward) : undefined
    const back =
      size > 0 && (this.place || this.offset > 0)
        ? writeCursor(placeOf(first, steps), !isBackward)
        : undefined
    return isBackward ? { next: back, previous: onward } : { next: onward, previous: back }
  }

  private remainingStretches(): Stretch[] {
    const { place } = this
    const all = stretchesOf(this.plan, this.source, this.steps)
    const first = place ? all.findIndex((stretch) => stretch.holds(place)) : 0
    return all.slice(Math.max(0, first))
  }

  private fromOf({ test, fixed, steps }: Stretch, isFirst: boolean): string {
    const start = this.place && isFirst ? [follows(this.place.slice(fixed), steps)] : []
    return this.translator.readable(this.source, [...this.conditions, ...test, ...start])
  }

  /** Values are turned into text outside the limit, so that a row that is skipped or outsorted costs little. */
  private subquery(
    from: string,
    order: readonly OrderStep[],
    limit: number,
    offset: number,
  ): { rows: string; alias: string; order: string; places: string[] } {
    const { plan, steps } = this
    const { alias } = this.source
    const held = (step: OrderStep): OrderStep => {
      const sql = `${alias}.rowbind_order${steps.findIndex(({ value }) => value === step.value)}`
      return { ...step, value: { type: step.value.type, sql } }
    }
    const inner = [
      ...plan.columns.map((column) => bare(alias, column)),
      ...steps.map(({ value }, i) => `${value.sql} as rowbind_order${i}`),
    ]
    return {
      rows: `select ${inner.join(', ')} ${from} ${orderBy(order)} limit ${limit} offset ${offset}`,
      alias,
      order: orderBy(order.map(held)),
      places: plan.table.key.length > 0 ? placeList(steps.map(held)) : [],
    }
  }
}
