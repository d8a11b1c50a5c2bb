import {
  endsOf,
  type Include,
  inParallel,
  isItem,
  type JsonObject,
  linkFrom,
  queriesMatching,
  selectHere,
  TransportError,
  type TransportPage,
  type TransportQuery,
  type TransportRow,
} from '../../adapters/contract.js'
import type { Entities } from '../entities.js'
import type { ETags, Version } from '../etags.js'
import { Tests } from '../filter/tests.js'
import { Translator } from '../filter/translator.js'
import { controlOf, failureOf, type Service } from '../service.js'
import { filterOptions, navigationFor, orderOption, shapeOptions } from './query-options.js'

type Related = NonNullable<TransportPage['related']>

/** Where a list goes on, with the addresses that led there. */
interface Place {
  readonly address: string
  readonly visited: ReadonlySet<string>
}

interface List {
  readonly items: readonly JsonObject[]
  readonly total?: number
  readonly next?: Place
}

/** A collection to read: an entity set, or a function's result. */
export interface Source {
  readonly path: string
  /** The values of a function's parameters. */
  readonly aliases: readonly string[]
  readonly takesOptions: boolean
}

const startAt = (address: string): Place => ({ address, visited: new Set() })

function malformed(address: string, what: string): TransportError {
  return new TransportError('BadResponse', `The reply from ${address} ${what}.`)
}

function itemsIn(value: unknown, address: string): JsonObject[] {
  if (Array.isArray(value) && value.every(isItem)) return value
  throw malformed(address, 'has no list of entities where one was asked for')
}

/** The reads of one call. */
export class Reader {
  constructor(
    private readonly service: Service,
    private readonly etags: ETags,
    private readonly signal: AbortSignal | undefined,
  ) {}

  async page(entities: Entities, query: TransportQuery, source?: Source): Promise<TransportPage> {
    const { service } = this
    const { path, aliases = [], takesOptions = true } = source ?? { path: entities.path }
    const { offset, limit, count, include = [] } = query
    if (!takesOptions) return this.pageHere(entities, query, [service.address(path, aliases)], false)
    const translator = new Translator(entities, new Tests(service.options.ignoresCase ?? false))
    const [filters, order] = [
      filterOptions(entities, translator, query),
      orderOption(entities, translator, query),
    ]
    if (filters.length !== 1) {
      const shape = shapeOptions(entities, { include, columns: query.sort ? undefined : query.columns })
      const addresses = filters.map((filter) => service.address(path, [...aliases, ...filter, ...shape]))
      return this.pageHere(entities, { ...query, filter: undefined, match: undefined }, addresses, true)
    }
    const first = service.address(path, [
      ...[aliases, filters[0]!, order, shapeOptions(entities, query)].flat(),
      offset ? `$skip=${offset}` : '',
      limit === undefined ? '' : `$top=${limit}`,
      count ? '$count=true' : '',
    ])
    const { items, total, next } = await this.list((query.after as Place | undefined) ?? startAt(first))
    const wanted = items.slice(0, limit)
    const rows = this.rowsOf(entities, wanted)
    return { rows, related: await this.related(entities, wanted, rows, include, first), total, next }
  }

  /** An entity as it is now, or null if it is gone. */
  async entity(entities: Entities, row: TransportRow): Promise<Version | null> {
    const address = this.service.address(entities.pathOf(row), shapeOptions(entities, {}))
    const reply = await this.service.get(address, this.signal)
    if (reply.status === 404 || reply.status === 410) return null
    if (!reply.ok || !isItem(reply.json)) throw failureOf(reply)
    this.requireKeys(entities, [reply.json])
    return this.etags.take(entities, reply.json, reply.headers.get('ETag'))
  }

  /** Reads whole lists, and does here what is left of the query. */
  private async pageHere(
    entities: Entities,
    query: TransportQuery,
    addresses: readonly string[],
    isExpanded: boolean,
  ): Promise<TransportPage> {
    const { table } = entities
    const { match, offset = 0, limit = Infinity, include = [] } = query
    const items = (await inParallel(addresses, (address) => this.rest(startAt(address)))).flat()
    const textOf = (row: TransportRow, names: readonly string[]): string =>
      JSON.stringify(names.map((name) => String(row[name])))
    const all = this.rowsOf(entities, items)
    const keys = match && new Set(match.keys.map((key) => JSON.stringify(key.map(String))))
    const passing = selectHere(
      table,
      keys ? all.filter((row) => keys.has(textOf(row, match.columns))) : all,
      query,
    )
    const rows = passing.slice(offset, offset + limit)
    const byKey = new Map(all.map((row, i) => [textOf(row, entities.set.key), items[i]!]))
    const chosen = isExpanded ? rows.map((row) => byKey.get(textOf(row, entities.set.key))!) : undefined
    return {
      rows,
      related: await this.related(entities, chosen, rows, include, this.service.root),
      total: passing.length,
    }
  }

  private async list(place: Place): Promise<List> {
    const reply = await this.service.get(place.address, this.signal)
    if (!reply.ok || !isItem(reply.json)) throw failureOf(reply)
    const { json } = reply
    const count = controlOf(json, 'count')
    const total = count === undefined ? undefined : Number(count)
    if (total !== undefined && !(Number.isSafeInteger(total) && total >= 0))
      throw malformed(place.address, 'has a count that is no number')
    return {
      items: itemsIn(json.value, place.address),
      total,
      next: this.follow(place, controlOf(json, 'nextLink'), json),
    }
  }

  /** A link is relative to the reply's context, and that to the request. */
  private follow({ address, visited }: Place, link: unknown, holder: JsonObject): Place | undefined {
    if (link === undefined || link === null) return undefined
    if (typeof link !== 'string') throw malformed(address, 'has a next link that is no address')
    const context = controlOf(holder, 'context')
    const base =
      typeof context === 'string' && URL.canParse(context, 'http://any') && !link.startsWith('?')
        ? context
        : ''
    const next = linkFrom(address, link, base)
    if (next === address || visited.has(next))
      throw malformed(address, 'has a next link that leads in a circle')
    return { address: next, visited: new Set(visited).add(address) }
  }

  private async rest(from: Place | undefined): Promise<JsonObject[]> {
    const lists: List[] = []
    for (let place = from; place; place = lists.at(-1)!.next) lists.push(await this.list(place))
    return lists.flatMap(({ items }) => items)
  }

  private requireKeys({ table }: Entities, items: readonly JsonObject[]): void {
    const lacking = table.primaryKey?.columns.find(({ name }) =>
      items.some((item) => (item[name] ?? null) === null),
    )
    if (lacking)
      throw malformed(this.service.root, `has a row of ${table.name} without its key ${lacking.name}`)
  }

  private rowsOf(entities: Entities, items: readonly JsonObject[]): TransportRow[] {
    this.requireKeys(entities, items)
    return items.map((item) => this.etags.take(entities, item).row)
  }

  /** What was expanded in `items`. Relations that were not are asked for by key. */
  private async related(
    entities: Entities,
    items: readonly JsonObject[] | undefined,
    rows: readonly TransportRow[],
    includes: readonly Include[],
    address: string,
  ): Promise<Related> {
    const related: Related[] = []
    for (const include of includes) {
      const { near, far } = endsOf(entities.table, include)
      const others = entities.mapping.of(far.table)
      const name = navigationFor(entities, include)
      if (name !== undefined && items?.every((item) => item[name] !== undefined)) {
        const found = (await inParallel(items, (item) => this.expanded(item, name, address))).flat()
        const farRows = this.rowsOf(others, found)
        // Many rows may have brought the same parent.
        const distinct = new Map(
          farRows.map((row, i) => [
            include.to === 'parent' ? far.fromValues(far.columns.map((column) => row[column.name])) : i,
            row,
          ]),
        )
        related.push([{ table: far.table.name, rows: [...distinct.values()] }])
        related.push(await this.related(others, found, farRows, include.include, address))
        continue
      }
      const keys = rows
        .map((row) => near.columns.map((column) => row[column.name] ?? null))
        .filter((key) => !key.includes(null))
      for (const query of queriesMatching(far, keys, { include: include.include })) {
        let after: unknown
        do {
          const page = await this.page(others, { ...query, after })
          related.push([{ table: query.table, rows: page.rows }], page.related ?? [])
          after = page.next
        } while (after !== undefined)
      }
    }
    return related.flat()
  }

  /** An expanded list may have pages of its own. */
  private async expanded(item: JsonObject, name: string, address: string): Promise<JsonObject[]> {
    const value = item[name]
    const first = itemsIn(value === null ? [] : isItem(value) ? [value] : value, address)
    return [
      ...first,
      ...(await this.rest(this.follow(startAt(address), controlOf(item, 'nextLink', name), {}))),
    ]
  }
}
