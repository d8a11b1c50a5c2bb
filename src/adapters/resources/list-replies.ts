import { errorFor } from '../http/http-client.js'
import { nextInLinks } from '../http/links.js'
import { isItem, type JsonObject, type Reply } from '../http/reply.js'
import { TransportError } from '../transport-error.js'
import type { ResourceItem } from './resource-options.js'
import { forHook, type Resource } from './resource.js'

export interface List {
  readonly items: readonly ResourceItem[]
  readonly total: number | undefined
  readonly next: string | undefined
  /** Whether the reply says that there is more, even if not where. */
  readonly hasMore: boolean
}

const TOTAL_HEADERS = ['X-Total-Count', 'X-Total', 'Total-Count', 'X-WP-Total', 'X-Pagination-Total-Count']
const MORE_MEMBERS = ['has_more', 'hasMore', 'next_cursor', 'nextCursor', 'next_page_token', 'nextPageToken']

function totalIn(headers: Headers): number | undefined {
  const range = /\/(\d+)$/.exec(headers.get('Content-Range') ?? '')?.[1]
  const text = [...TOTAL_HEADERS.map((name) => headers.get(name)), range].find((each) =>
    /^\d+$/.test(each ?? ''),
  )
  return text ? Number(text) : undefined
}

/** Where Django REST framework, JSON:API, Laravel and HAL put it. */
function nextIn({ next, links, _links: hal, next_page_url: laravel }: JsonObject): string | undefined {
  const given = [next, isItem(links) && links.next, isItem(hal) && hal.next, laravel]
  return given
    .map((link) => (isItem(link) ? link.href : link))
    .find((link): link is string => typeof link === 'string' && /^(?:https?:\/|[/?])/.test(link))
}

/** A list's rows, and whatever shows that they are not all. What a `readList` leaves unsaid is still looked for. */
export function listIn({ options }: Resource, reply: Reply): List {
  const { ok, status, json, headers, url } = reply
  if (!ok || status === 202 || (json === undefined && status !== 204)) throw errorFor(reply)
  const told = options.readList?.(forHook(reply))
  const items: unknown = told ? told.items : (json ?? [])
  if (!Array.isArray(items) || !items.every(isItem))
    throw new TransportError(
      'BadResponse',
      `The reply from ${url} is not a list of rows. If it wraps one, give the resource a readList.`,
    )
  if (told?.next !== undefined)
    return { items, total: told.total, next: told.next || undefined, hasMore: !!told.next }
  const envelope = isItem(json) ? json : {}
  const next = nextInLinks(headers.get('Link')) ?? nextIn(envelope)
  const hasMore = !!(next || headers.get('X-Next-Page')) || MORE_MEMBERS.some((name) => envelope[name])
  return { items, total: told?.total ?? totalIn(headers), next, hasMore }
}
