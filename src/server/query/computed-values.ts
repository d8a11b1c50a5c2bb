import type { QueryResponse } from '../../protocol/contract.js'
import { valueToJson } from '../../values/contract.js'
import type { Translator } from '../filter/translator.js'
import { type Executor, givenTuples, run, type TextRow } from '../sql/statement.js'
import { cellsOf, equalsGiven, tupleOf } from '../sql/stored-table.js'
import { asText, decode } from '../sql/values.js'
import type { QueryPlan } from './plan.js'

/** Works out a query's `computed` once its page is known, so that a row which is skipped or outsorted costs nothing. */
export async function readComputed(
  db: Executor,
  translator: Translator,
  { table, columns, computed }: QueryPlan,
  page: readonly TextRow[],
): Promise<QueryResponse['computed']> {
  if (computed.length === 0) return undefined
  const source = translator.source(table.name)
  const values = computed.map((text) => translator.valueOf(text, source))
  const list = values.flatMap(({ type, isCounted }, i) => [
    `${asText(type, `value${i}.v`)} as v${i}`,
    ...(isCounted ? [`value${i}.n::text as n${i}`] : []),
  ])
  const found = await run(
    db,
    `select given.place::text as place, ${list.join(', ')}
     from ${givenTuples(page.map((row) => tupleOf(cellsOf(row, columns), table.key)))}
     join ${table.sql} ${source.alias} on ${equalsGiven(source.alias, table.key)}
     ${values.map(({ sql }, i) => `cross join lateral (${sql}) value${i}`).join(' ')}`,
  )
  const byPlace = new Map(found.map((row) => [Number(row.place) - 1, row]))
  const rows = page.map((_, i) => byPlace.get(i) ?? {})
  return values.map(({ type, isCounted }, i) => ({
    type,
    values: rows.map((row) => valueToJson(type, decode(type, row[`v${i}`] ?? null))),
    counts: isCounted ? rows.map((row) => Number(row[`n${i}`] ?? 0)) : undefined,
  }))
}
