import { parseSort } from '../../expression/contract.js'
import { inParallel, selectHere } from '../fill/work-here.js'
import { linkFrom } from '../http/links.js'
import { TransportError } from '../transport-error.js'
import type { TransportQuery, TransportRow } from '../transport.js'
import { listIn } from './list-replies.js'
import type { ListRequest, ResourceItem } from './resource-options.js'
import type { Found, Resource } from './resource.js'

interface Rows {
  readonly rows: readonly TransportRow[]
  readonly total: number | undefined
  readonly next?: unknown
}

/** Answers a query, leaving to the server what it can do and doing the rest here. */
export async function readResource(resource: Resource, query: TransportQuery): Promise<Rows> {
  const { serverDoes = [] } = resource.options
  const { match, limit } = query
  const offset = (query.after as number | undefined) ?? query.offset ?? 0
  const remotely = (part: 'filter' | 'sort'): boolean => !match && serverDoes.includes(part)
  const [filter, sort] = (['filter', 'sort'] as const).map((part) =>
    remotely(part) ? undefined : query[part],
  )
  const request = {
    equals: {},
    filter:
      query.filter && remotely('filter') ? resource.names.filter(resource.table, query.filter) : undefined,
    sort: parseSort(query.sort && remotely('sort') ? resource.names.sort(resource.table, query.sort) : ''),
  }
  if (serverDoes.includes('paging') && !match && !filter && !sort) {
    const page = await readPage(resource, request, offset, limit === 0 ? 1 : limit)
    if (limit !== 0) return { ...page, rows: rowsOf(resource, page.items) }
    if (page.total !== undefined) return { rows: [], total: page.total }
  }
  const all = match ? await readMatching(resource, match) : rowsOf(resource, await readAll(resource, request))
  const rows = selectHere(resource.table, all, { filter, sort })
  return { rows: rows.slice(offset, limit === undefined ? undefined : offset + limit), total: rows.length }
}

function rowsOf(resource: Resource, items: readonly ResourceItem[]): TransportRow[] {
  return items.map((item) => resource.toRow(item, true))
}

/** Gives null if the row is gone. An API with no route for single rows says 404 too, so its list then decides. */
export async function findRow(resource: Resource, row: TransportRow): Promise<Found | null> {
  const found = await resource.get(row)
  if (found || resource.hasItemRoute) return found
  const { key, columns } = resource.table.primaryKey!
  const keyOf = (values: TransportRow): unknown => key.fromValues(columns.map(({ name }) => values[name]))
  // An API may ignore the key and send every row, so these searches take turns, and share such an answer.
  const search = resource.wholeList.then(async (whole) => {
    const items =
      whole ??
      (await readAll(resource, { equals: resource.toItem(row, columns), filter: undefined, sort: [] }).catch(
        noListRoute,
      ))
    const item = items.find((each) => keyOf(resource.toRow(each, true)) === keyOf(row))
    return { item, whole: items.length > (item ? 1 : 0) ? items : undefined }
  })
  resource.wholeList = search.then(
    ({ whole }) => whole,
    () => undefined,
  )
  const { item } = await search
  return item ? { item, etag: null } : null
}

function noListRoute(error: unknown): ResourceItem[] {
  if (error instanceof TransportError && [400, 403, 404, 405].includes(error.status ?? 0)) return []
  throw error
}

async function readMatching(
  resource: Resource,
  { columns, keys }: NonNullable<TransportQuery['match']>,
): Promise<TransportRow[]> {
  const { table } = resource
  const key = table.key(columns.map((name) => table.column(name)))
  const readOne = async (values: readonly unknown[]): Promise<TransportRow[]> => {
    const row = Object.fromEntries(columns.map((name, i) => [name, values[i]]))
    if (key === table.primaryKey?.key) {
      const found = await findRow(resource, row)
      return found ? [resource.toRow(found.item, true)] : []
    }
    const items = await readAll(resource, {
      equals: resource.toItem(row, columns),
      filter: undefined,
      sort: [],
    })
    // An API may ignore a parameter that it does not know.
    return rowsOf(resource, items).filter(
      (found) => key.fromValues(columns.map((name) => found[name])) === key.fromValues(values),
    )
  }
  return (await inParallel(keys, readOne)).flat()
}

type Selection = Pick<ListRequest, 'filter' | 'sort'> & { readonly equals: ResourceItem }

async function readAll(resource: Resource, selection: Selection): Promise<ResourceItem[]> {
  const parts: ResourceItem[][] = []
  for (let offset: unknown = 0; offset !== undefined;) {
    const page = await readPage(resource, selection, offset as number, undefined)
    parts.push(page.items)
    offset = page.next
  }
  return parts.flat()
}

/** Reads from `offset`, following the API's own links unless it pages by offset. */
async function readPage(
  resource: Resource,
  selection: Selection,
  offset: number,
  wanted: number | undefined,
): Promise<Omit<Rows, 'rows'> & { items: ResourceItem[] }> {
  const { listPath, pageSize, serverDoes } = resource.options
  const paged = serverDoes?.includes('paging') ?? false
  const limit = paged && pageSize ? Math.min(pageSize, wanted ?? pageSize) : wanted
  const equals = Object.fromEntries(
    Object.entries(selection.equals).map(([name, value]) => [name, String(value)]),
  )
  const search = new URLSearchParams(equals).toString()
  const first =
    listPath?.({ ...selection, equals, offset, limit }) ??
    (search ? `${resource.path}?${search}` : resource.path)
  const fault = (what: string): TransportError =>
    new TransportError('BadResponse', `The server ${what} (${first}).`)
  const addresses = new Set([resource.http.urlOf(first)])
  const items: ResourceItem[] = []
  let total: number | undefined
  let hasMore = false
  for (const path of addresses) {
    const reply = await resource.send({ method: 'GET', path, isResolved: true })
    const list = listIn(resource, reply)
    for (const item of list.items) items.push(item)
    // Rows that are added meanwhile may not be on any page.
    if (list.total !== undefined) total = Math.min(total ?? Infinity, list.total)
    hasMore = list.hasMore && list.items.length > 0
    if (!list.next || paged) break
    const next = linkFrom(reply.url, list.next, reply.redirectedTo)
    if (!addresses.has(next)) addresses.add(next)
    else if (hasMore) throw fault('links its next page to an earlier one')
  }
  if (limit !== undefined && items.length > limit)
    throw fault(`sent ${items.length} rows for a page of ${limit}. Check listPath`)
  const end = offset + items.length
  const isShort = (hasMore && (!paged || total === undefined)) || end < (total ?? 0)
  if (isShort && (!paged || items.length === 0))
    throw fault(
      `has ${total ?? 'more'} rows, but sent ${end} and no way to the rest. Give the resource paging, or a readList`,
    )
  const more = paged && items.length > 0 && (isShort || (total === undefined && limit !== undefined))
  return { items, total, next: more ? end : undefined }
}
