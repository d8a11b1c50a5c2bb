// A driver makes an object for each row and a string for each cell, which costs more than the query. So for a long page
// PostgreSQL writes each column as one JSON list, and most lists are passed on unread.
import { NEXT_HEADER, type QueryResponse } from '../../protocol/contract.js'
import { type ColumnType, isBigIntType, isIntegerType, valueToJson } from '../../values/contract.js'
import type { TextRow } from '../sql/statement.js'
import { type StoredColumn, valueOf } from '../sql/stored-table.js'
import { asText, decode } from '../sql/values.js'
import { PAGE_BYTES, sizeOfRow } from './page-bytes.js'

/** A shorter page gains little, and is sent by row. */
export const LONG_PAGE = 1000
/** A cursor holds the values that its page is sorted by, and proxies refuse long headers. */
const LONGEST_HEADER = 500

/** With `lists`, the JSON text of each column stands in for the rows. */
export type Page = QueryResponse & { readonly lists?: readonly string[] }

/** `infinity`, and the years before 1 or after 9999. */
const OUTSIDE_CALENDAR = /[iB]|\d{5}-/

/** For the types that PostgreSQL writes as the protocol does, what shows an exception in a list. */
const EXCEPTIONS: Partial<Record<ColumnType, RegExp | null>> = {
  string: null,
  char: null,
  uri: null,
  guid: null,
  boolean: null,
  int64: null,
  double: /-0[,\]]/,
  decimal: /[NI]|"[^"]{1000}/,
  date: OUTSIDE_CALENDAR,
  dateTime: OUTSIDE_CALENDAR,
}

const isSmallInteger = (type: ColumnType): boolean => isIntegerType(type) && !isBigIntType(type)

function itemOf(type: ColumnType, sql: string): string {
  if (type === 'decimal') return `trim_scale(${sql})::text`
  const isJsonAlready = isSmallInteger(type) || ['boolean', 'double', 'date', 'dateTime'].includes(type)
  return isJsonAlready ? sql : asText(type, sql)
}

/**
 * Selects one row from the subquery `rows`, which has up to one more than `limit`: their count, the `places` of the first
 * and the last that fit, and a list for each column. The lists are null if the long values would not fit on a page.
 */
export function selectByColumn(
  { rows, alias, order, limit }: { rows: string; alias: string; order: string; limit: number },
  columns: readonly StoredColumn[],
  places: readonly string[],
): string {
  const page = `rowbind_page ${alias}`
  const lists = columns.map(
    (column, i) => `array_to_json(array_agg(${itemOf(column.type, valueOf(alias, column))}))::text as c${i}`,
  )
  const placeAt = (offset: number): string =>
    `(select to_json(place)::text from (select ${places.join(', ')}
      from (select * from rowbind_page offset ${offset} limit 1) ${alias}) place)`
  // The outer select lets a named query put a `with` of its own in front.
  return `select * from (with rowbind_page as materialized (${rows})
    select (select count(*) from rowbind_page)::text as count, ${placeAt(0)} as first, ${placeAt(limit - 1)} as last,
      ${lists.join(', ')}
    from (select * from ${page} ${order} limit ${limit}) ${alias}
    where (select coalesce(sum(${sizeOfRow(alias, columns) || 0}), 0) from ${page}) <= ${PAGE_BYTES}) lists`
}

/** For each column, the JSON text of its values in the protocol's form. */
export function listsIn(found: TextRow, columns: readonly StoredColumn[]): string[] {
  return columns.map(({ type }, i) => {
    const list = found[`c${i}`] ?? '[]'
    const exception = isSmallInteger(type) ? null : EXCEPTIONS[type]
    if (exception === null || exception?.test(list) === false) return list
    const items = JSON.parse(list) as (string | null)[]
    return JSON.stringify(items.map((item) => valueToJson(type, decode(type, item))))
  })
}

export function writePage({ lists, ...page }: Page): { body: string; headers?: Record<string, string> } {
  if (!lists) return { body: JSON.stringify(page) }
  const { next } = page
  return {
    body: `${JSON.stringify({ ...page, rows: undefined }).slice(0, -1)},"byColumn":[${lists.join(',')}]}`,
    headers: next && next.length <= LONGEST_HEADER ? { [NEXT_HEADER]: next } : {},
  }
}
