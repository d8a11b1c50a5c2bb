import { RowbindError } from '../../values/contract.js'
import { orderKeys } from '../filter/order.js'
import { derived, type Typed } from '../filter/term.js'
import type { Source, Translator } from '../filter/translator.js'
import type { Catalog } from '../sql/catalog.js'
import { parameter, type TextRow } from '../sql/statement.js'
import { bare, type StoredColumn, valueOf } from '../sql/stored-table.js'
import { SQL_TYPES } from '../sql/values.js'
import type { QueryPlan, Selection } from './plan.js'

/** One step of a total order. */
export interface OrderStep {
  readonly value: Typed
  readonly sqlType: string
  readonly descending: boolean
  readonly nullable: boolean
}

/** Orders ties by the primary key, as its index does. A table with no key is ordered by all the selected columns. */
export function tieBreakers({ table, columns }: Selection, alias: string): OrderStep[] {
  if (table.key.length === 0) {
    return columns.map((column) => ({
      value: { type: column.type, sql: valueOf(alias, column) },
      sqlType: SQL_TYPES[column.type],
      descending: false,
      nullable: true,
    }))
  }
  return table.key.map((column) => ({
    value: { type: column.type, sql: bare(alias, column) },
    sqlType: column.cast,
    descending: false,
    nullable: false,
  }))
}

/** Whether a column that is read as another type is in the same order without the conversion, which no index has. */
function keepsOrder({ type, typeName }: StoredColumn): boolean {
  return (type === 'dateTime' && typeName === 'timestamptz') || (type === 'timeSpan' && typeName === 'time')
}

/** The steps for one column of a sort. */
export function stepsFor(
  { column, relation, descending }: QueryPlan['sort'][number],
  source: Source,
  translator: Translator,
  { set, text }: Catalog,
): OrderStep[] {
  const value = translator.field({ column, relation }, source)
  const stored = relation ? undefined : source.table.byName.get(column.name)
  const nullable = !stored?.notNull
  // An index on text is in its column's collation, which the schema must agree to be sorted by.
  if (stored?.isIndexed && column.type === 'string' && set.face?.extendedProperties.textOrder === 'database')
    return [
      {
        value: { type: 'string', sql: bare(source.alias, stored) },
        sqlType: stored.cast,
        descending,
        nullable,
      },
    ]
  if (stored && keepsOrder(stored))
    return [
      { value: { ...value, sql: bare(source.alias, stored) }, sqlType: stored.cast, descending, nullable },
    ]
  return orderKeys(value, column, text).map((key) => ({
    value: key,
    sqlType: SQL_TYPES[key.type],
    descending,
    nullable,
  }))
}

export function orderOf(
  plan: QueryPlan,
  source: Source,
  translator: Translator,
  catalog: Catalog,
): OrderStep[] {
  const steps = plan.sort.flatMap((part) => stepsFor(part, source, translator, catalog))
  const sorted = new Set(steps.map(({ value }) => value.sql))
  return [...steps, ...tieBreakers(plan, source.alias).filter(({ value }) => !sorted.has(value.sql))]
}

export function orderBy(steps: readonly OrderStep[]): string {
  // Placing nulls where there are none would rule out an ordinary index.
  const terms = steps.map(({ value, descending, nullable }) =>
    descending
      ? `${value.sql} desc${nullable ? ' nulls last' : ''}`
      : `${value.sql}${nullable ? ' nulls first' : ''}`,
  )
  return terms.length === 0 ? '' : `order by ${terms.join(', ')}`
}

/** Selects a row's place in the order, as text that reads back the same under any session's settings. */
export function placeList(steps: readonly OrderStep[]): string[] {
  return steps.map(({ value, sqlType }, i) =>
    /^(?:date|timestamp)/.test(sqlType)
      ? `to_json(${value.sql}) #>> '{}' as p${i}`
      : `(${value.sql})::text as p${i}`,
  )
}

/** Where a page starts: after a place in the order or, in a table with no key, after a number of rows. */
export type Cursor = readonly (string | null)[] | number

export function placeOf(row: TextRow, steps: readonly OrderStep[]): Cursor {
  return steps.map((_, i) => row[`p${i}`] ?? null)
}

const BACKWARD = '.'

export function writeCursor(cursor: Cursor, isBackward: boolean): string {
  return (isBackward ? BACKWARD : '') + Buffer.from(JSON.stringify(cursor)).toString('base64url')
}

/** Whether a cursor leads to the rows before its place. */
export const leadsBack = (text: string | undefined): boolean => text?.startsWith(BACKWARD) ?? false

export function readCursor(text: string, steps: readonly OrderStep[], hasKey: boolean): Cursor {
  let cursor: unknown
  try {
    cursor = JSON.parse(Buffer.from(text.slice(Number(leadsBack(text))), 'base64url').toString())
  } catch {
    // It is refused below.
  }
  const fits = hasKey
    ? Array.isArray(cursor) &&
      cursor.length === steps.length &&
      cursor.every((item) => item === null || typeof item === 'string')
    : Number.isSafeInteger(cursor) && (cursor as number) >= 0 && !leadsBack(text)
  if (fits) return cursor as Cursor
  throw new RowbindError(
    'BadRequest',
    'after must be the next or the previous of a page with the same table and sort.',
  )
}

/** True of the rows that come after a place. */
export function follows(place: readonly (string | null)[], steps: readonly OrderStep[]): Typed {
  const values = steps.map(({ value }) => value)
  const bounds = steps.map(({ sqlType }, i) =>
    place[i] === null ? null : `${parameter(place[i]!)}::${sqlType}`,
  )
  const { descending } = steps[0]!
  if (
    steps.every(
      (step, i) => step.descending === descending && bounds[i] !== null && !(descending && step.nullable),
    )
  ) {
    // An index can start at such a comparison of rows.
    return derived(
      'boolean',
      `((${values.map(({ sql }) => sql).join(', ')}) ${descending ? '<' : '>'} (${bounds.join(', ')}))`,
      values,
    )
  }
  const sql = steps.reduceRight((later, step, i) => {
    const [value, bound] = [step.value.sql, bounds[i]]
    if (bound === null)
      return step.descending ? `(${value} is null and ${later})` : `(${value} is not null or ${later})`
    const beyond = step.descending ? `${value} < ${bound} or ${value} is null` : `${value} > ${bound}`
    return `(${beyond} or ${value} = ${bound} and ${later})`
  }, 'false')
  // An index cannot start at a choice of conditions, but it can at this one, which they all imply.
  const start =
    bounds[0] === null || (descending && steps[0]!.nullable)
      ? ''
      : `${values[0]!.sql} ${descending ? '<=' : '>='} ${bounds[0]} and `
  return derived('boolean', `(${start}${sql})`, values)
}
