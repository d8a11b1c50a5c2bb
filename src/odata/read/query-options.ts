// A query as OData's system query options.
import { endsOf, type Include, type TransportQuery } from '../../adapters/contract.js'
import { parseSort } from '../../expression/contract.js'
import type { Entities } from '../entities.js'
import { allOf, anyOf, type Condition, textOf } from '../filter/conditions.js'
import type { Translator } from '../filter/translator.js'
import { escaped, literalOf } from '../values.js'

/** ASP.NET Core takes 100 nodes in a filter, and IIS 2,048 characters in a query string. */
const COMPARISONS_AT_ONCE = 20
const CHARACTERS_AT_ONCE = 1200

/** The navigation property that an include follows, if the service has one. */
export function navigationFor({ table, mapping }: Entities, include: Include): string | undefined {
  const link = mapping.linkOf(endsOf(table, include).relation)
  return (include.to === 'children' ? link?.toChildren : link?.toParent)?.name
}

/** `$select` and `$expand`. A table that has every property needs no `$select`. */
export function shapeOptions(
  entities: Entities,
  { columns, include = [] }: Pick<TransportQuery, 'columns' | 'include'>,
): string[] {
  const { set, table, mapping } = entities
  const names = columns ?? Array.from(entities.columns.keys(), ({ name }) => name)
  const expanded = include.flatMap((each) => {
    const name = navigationFor(entities, each)
    if (name === undefined) return []
    const nested = shapeOptions(mapping.of(endsOf(table, each).far.table), each)
    return escaped(name) + (nested.length > 0 ? `(${nested.join(';')})` : '')
  })
  return [
    ...(names.length < set.properties.size ? [`$select=${names.map(escaped).join()}`] : []),
    ...(expanded.length > 0 ? [`$expand=${[...new Set(expanded)].join()}`] : []),
  ]
}

/** The key comes last, so that rows which tie are on one page only. */
export function orderOption(
  { set }: Entities,
  translator: Translator,
  { sort, offset, limit }: TransportQuery,
): string[] {
  if (!sort && !offset && !limit) return []
  const terms = new Map<string, boolean>()
  for (const { column, descending } of parseSort(sort ?? '')) {
    const text = translator.sortKey(column)
    if (!terms.has(text)) terms.set(text, descending)
  }
  for (const name of set.key) if (!terms.has(name)) terms.set(name, false)
  const texts = Array.from(terms, ([text, descending]) => escaped(descending ? `${text} desc` : text))
  return texts.length > 0 ? [`$orderby=${texts.join()}`] : []
}

/** A `$filter` for each of the requests that together ask for the rows. There is none if no row can pass. */
export function filterOptions(
  entities: Entities,
  translator: Translator,
  { filter, match }: TransportQuery,
): string[][] {
  const passes = filter ? translator.filter(filter) : true
  return (match ? matchConditions(entities, match) : [true])
    .map((matches) => allOf([passes, matches]))
    .filter((condition) => condition !== false)
    .map((condition) => (condition === true ? [] : [`$filter=${escaped(textOf(condition))}`]))
}

function matchConditions(
  entities: Entities,
  { columns, keys }: NonNullable<TransportQuery['match']>,
): Condition[] {
  const properties = columns.map((name) => entities.property(name))
  const tests = keys.map((key) =>
    allOf(properties.map((each, i) => ({ text: `${each.name} eq ${literalOf(each, key[i])}` }))),
  )
  const groups: Condition[][] = []
  let length = Infinity
  for (const [text, test] of new Map(tests.map((each) => [textOf(each), each]))) {
    const size = escaped(`(${text}) or `).length
    if (
      length + size > CHARACTERS_AT_ONCE ||
      (groups.at(-1)!.length + 1) * columns.length > COMPARISONS_AT_ONCE
    ) {
      groups.push([])
      length = 0
    }
    groups.at(-1)!.push(test)
    length += size
  }
  return groups.map(anyOf)
}
