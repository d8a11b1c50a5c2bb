import { type DataSet, type DataTable, storedColumns, type TableCore } from '../../data/contract.js'
import { parseSort } from '../../expression/contract.js'
import { errorFor, type Reply } from '../http/http-client.js'
import { TransportError } from '../transport-error.js'
import type { TransportQuery, TransportRow } from '../transport.js'
import type { ListRequest, ResourceItem } from './resource-options.js'
import { forHook, isItem, type Resource } from './resource.js'

/** Browsers open no more connections than this to one host. */
const PARALLEL_REQUESTS = 6

interface Rows {
  readonly rows: TransportRow[]
  readonly total: number | undefined
  readonly next?: unknown
}

/** Answers a query, leaving to the server what it can do and doing the rest here. */
export async function readResource(
  resource: Resource,
  query: TransportQuery,
  dataSet: DataSet,
): Promise<Rows> {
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
    if (limit !== 0) return page
    if (page.total !== undefined) return { rows: [], total: page.total }
  }
  let rows = match ? await readMatching(resource, match) : await readAll(resource, request)
  if (filter || sort) {
    const table = scratchTable(dataSet, resource.table, rows)
    const columns = storedColumns(table.core)
    rows = table
      .select(filter, sort)
      .map((row) => Object.fromEntries(columns.map((column) => [column.name, row.get(column)])))
  }
  return { rows: rows.slice(offset, limit === undefined ? undefined : offset + limit), total: rows.length }
}

/** The rows in a table of their own, to be filtered, sorted or summed as the data set would. */
export function scratchTable(
  dataSet: DataSet,
  { name }: TableCore,
  rows: readonly TransportRow[],
): DataTable {
  const scratch = dataSet.clone()
  scratch.enforceConstraints = false
  scratch.getTable(name).load(rows)
  return scratch.getTable(name)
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
      const found = await resource.get(row)
      return found ? [resource.toRow(found.item, true)] : []
    }
    const rows = await readAll(resource, {
      equals: resource.toItem(row, columns),
      filter: undefined,
      sort: [],
    })
    // An API may ignore a parameter that it does not know.
    return rows.filter(
      (found) => key.fromValues(columns.map((name) => found[name])) === key.fromValues(values),
    )
  }
  const parts: TransportRow[][] = []
  for (let i = 0; i < keys.length; i += PARALLEL_REQUESTS)
    parts.push(...(await Promise.all(keys.slice(i, i + PARALLEL_REQUESTS).map(readOne))))
  return parts.flat()
}

type Selection = Pick<ListRequest, 'filter' | 'sort'> & { readonly equals: ResourceItem }

async function readAll(resource: Resource, selection: Selection): Promise<TransportRow[]> {
  const parts: TransportRow[][] = []
  for (let offset: unknown = 0; offset !== undefined;) {
    const page = await readPage(resource, selection, offset as number, undefined)
    parts.push(page.rows)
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
): Promise<Rows> {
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
  const paths = new Set([first])
  const rows: TransportRow[] = []
  let total: number | undefined
  for (const path of paths) {
    const reply = await resource.send({ method: 'GET', path })
    const list = listIn(resource, reply)
    for (const item of list.items) rows.push(resource.toRow(item, true))
    total = list.total
    if (list.next && !paged) paths.add(linkFrom(reply, list.next))
  }
  if (limit !== undefined && rows.length > limit)
    throw new TransportError(
      'BadResponse',
      `The server sent ${rows.length} rows for a page of ${limit} (${first}). Check listPath.`,
    )
  const end = offset + rows.length
  const more = paged && rows.length > 0 && (total === undefined ? limit !== undefined : end < total)
  return { rows, total, next: more ? end : undefined }
}

function listIn(
  resource: Resource,
  reply: Reply,
): { items: readonly ResourceItem[]; total?: number; next?: string | null } {
  if (!reply.ok || reply.json === undefined) throw errorFor(reply)
  const count = reply.headers.get('X-Total-Count')
  const list = resource.options.readList?.(forHook(reply)) ?? {
    items: reply.json as ResourceItem[],
    total: count && /^\d+$/.test(count) ? Number(count) : undefined,
    next: /<([^>]*)>[^<]*\brel="?next\b/.exec(reply.headers.get('Link') ?? '')?.[1],
  }
  if (Array.isArray(list.items) && list.items.every(isItem)) return list
  throw new TransportError(
    'BadResponse',
    `The reply from ${reply.url} is not a list of rows. If it wraps one, give the resource a readList.`,
  )
}

/** The request's headers may hold a token, so a link is followed only on the same host. */
function linkFrom({ url }: Reply, link: string): string {
  const base = new URL(url, globalThis.location?.href)
  const next = new URL(link, base)
  if (next.origin === base.origin) return next.href
  throw new TransportError(
    'BadResponse',
    `The next page of ${url} is on another host, ${next.origin}. Give the resource a readList.`,
  )
}
