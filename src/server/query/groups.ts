import type { GroupsResponse } from '../../protocol/contract.js'
import { type JsonValue, valueToJson } from '../../values/contract.js'
import { aggregateCall, itemsOf } from '../filter/aggregates.js'
import type { Typed } from '../filter/term.js'
import type { Source, Translator } from '../filter/translator.js'
import { checkLimit, Refusal } from '../problems.js'
import type { RequestContext } from '../request-context.js'
import type { TextRow } from '../sql/statement.js'
import { asText, decode, SQL_TYPES } from '../sql/values.js'
import { PAGE_BYTES } from './page-bytes.js'
import { orderBy, stepsFor } from './paging.js'
import type { QueryPlan } from './plan.js'

/** Groups are formed and ordered by what a sort would go by, so each is one run of the rows in that sort. */
export async function readGroups(
  { catalog, limits }: RequestContext,
  { grouping, aggregates }: QueryPlan,
  {
    translator,
    source,
    conditions,
  }: { translator: Translator; source: Source; conditions: readonly Typed[] },
  select: (sql: string) => Promise<TextRow[]>,
): Promise<GroupsResponse> {
  const { by, limit } = grouping!
  const items: Typed[] = []
  const item = (value: Typed): string => {
    const index = items.findIndex(({ sql }) => sql === value.sql)
    return `item.v${index < 0 ? items.push(value) - 1 : index}`
  }
  const steps = by
    .flatMap((field) => stepsFor({ ...field, descending: false }, source, translator, catalog))
    .map((step) => ({ ...step, value: { ...step.value, sql: item(step.value) } }))
  const grouped = new Set(steps.map(({ value }) => value.sql))
  const keys = by.map((field): Typed => {
    const value = translator.field(field, source)
    // Texts that differ in case alone are one group, and one of them stands for it.
    if (SQL_TYPES[value.type] === 'text') return { type: value.type, sql: `min(${item(value)} collate "C")` }
    grouped.add(item(value))
    return { type: value.type, sql: item(value) }
  })
  const totals = aggregates.map(({ aggregate, column }) => {
    const value = translator.column(column, source)
    return aggregateCall(aggregate, column, value, item(value), catalog.text)
  })
  const values = [...keys, ...totals]
  const list = values.map(({ type, sql }, i) => `${asText(type, sql)} as c${i}`)
  const order = orderBy(steps)
  const size = values.map((_, i) => `coalesce(octet_length(c${i}), 0)::int8`).join(' + ') || '0'
  const found = await select(
    `select * from (
       select *, (sum(${size}) over (order by place) - (${size}))::text as bytes from (
         select ${[...list, 'count(*)::text as count', `row_number() over (${order}) as place`].join(', ')}
         from ${itemsOf(items, translator.readable(source, conditions))}
         group by ${[...grouped].join(', ') || '()'} having count(*) > 0 ${order}
         limit ${limit ?? limits.maxIncludedRows + 1}) groups) sized
     where bytes::int8 <= ${PAGE_BYTES} order by place`,
  )
  checkLimit(limits, 'maxIncludedRows', found.length, 'groups in an answer. Use a filter or a limit')
  const last = found.at(-1) ?? {}
  if (
    values.reduce((sum, _, i) => sum + Buffer.byteLength(last[`c${i}`] ?? ''), Number(last.bytes)) >
    PAGE_BYTES
  )
    throw new Refusal(
      'LimitExceeded',
      `These groups take more than ${PAGE_BYTES / 2 ** 20} MiB. Use a filter or a limit.`,
    )
  return {
    keyTypes: keys.map(({ type }) => type),
    totalTypes: totals.map(({ type }) => type),
    groups: found.map((row) => {
      const json = values.map(({ type }, i): JsonValue => valueToJson(type, decode(type, row[`c${i}`])))
      return { key: json.slice(0, keys.length), count: Number(row.count), totals: json.slice(keys.length) }
    }),
  }
}
