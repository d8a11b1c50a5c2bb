import { depot, PARENTS, type Table, TABLES, type Values } from '../model/depot.js'
import { PlainStore } from '../model/plain-store.js'
import { evaluate } from './evaluate.js'

const PAGE_SIZE = 2

export const edmx = (schema: string) =>
  `<edmx:Edmx Version="4.0" xmlns:edmx="http://docs.oasis-open.org/odata/ns/edmx">
  <edmx:Reference Uri="Core.xml"><edmx:Include Namespace="Org.OData.Core.V1" Alias="Core"/></edmx:Reference>
  <edmx:DataServices><Schema Namespace="Our.Shop" Alias="S" xmlns="http://docs.oasis-open.org/odata/ns/edm">
  ${schema}</Schema></edmx:DataServices></edmx:Edmx>`

const childrenOf = (table: Table) => TABLES.find((child) => PARENTS[child]?.[1] === table)
const keyOf = (table: Table): readonly string[] => depot.tables[table].primaryKey

function entityType(table: Table) {
  const [column, parents, key] = PARENTS[table] ?? []
  const children = childrenOf(table)
  const properties = Object.entries(depot.tables[table].columns).map(
    ([name, { type }]) => `<Property Name="${name}" Type="Edm.${type === 'string' ? 'String' : 'Int32'}"/>`,
  )
  return `<EntityType Name="${table}"><Key>${keyOf(table)
    .map((name) => `<PropertyRef Name="${name}"/>`)
    .join('')}</Key>${properties.join('')}
    ${column ? `<NavigationProperty Name="Up" Type="S.${parents}" Partner="Down"><ReferentialConstraint Property="${column}" ReferencedProperty="${key}"/></NavigationProperty>` : ''}
    ${children ? `<NavigationProperty Name="Down" Type="Collection(S.${children})"/>` : ''}</EntityType>`
}

const tagOf = (row: Values) => `W/"${btoa(JSON.stringify(row))}"`
const refusal = (status: number, message: string) => ({ status, body: { error: { code: '', message } } })

/** An OData service for the model test's tables. It takes multipart batches, and gives short pages. */
export class StandIn {
  readonly store = new PlainStore()
  private readonly remembered = new Map<string, string>()

  /** One that is terse has no ETags, answers a write with 204, and does not say which part of a change set failed. */
  constructor(readonly habits: { isRepeatable?: boolean; isTerse?: boolean } = {}) {
    this.store.reset()
  }

  readonly fetch = async (address: string, { body }: RequestInit): Promise<Response> => {
    const url = new URL(address)
    const path = decodeURIComponent(url.pathname.split('/').at(-1)!)
    if (path === '$metadata') return new Response(this.metadata)
    if (path === '$batch')
      return new Response(this.batch(body as string), {
        headers: { 'Content-Type': 'multipart/mixed; boundary=b' },
      })
    const { table, row } = this.find(path)
    if (path === table) return Response.json(this.list(table, url))
    return row
      ? Response.json(this.entity(row))
      : Response.json(refusal(404, 'No such row.').body, { status: 404 })
  }

  private get metadata() {
    const sets = TABLES.map((table) => `<EntitySet Name="${table}" EntityType="S.${table}"/>`)
    const repeatable = this.habits.isRepeatable
      ? '<Annotation Term="Org.OData.Repeatability.V1.Supported"/>'
      : ''
    return edmx(
      `${TABLES.map(entityType).join('')}<EntityContainer Name="All">${sets.join('')}${repeatable}</EntityContainer>`,
    )
  }

  private entity(row: Values) {
    return this.habits.isTerse ? row : { '@odata.etag': tagOf(row), ...row }
  }

  private pathOf(table: Table, row: Values) {
    const parts = keyOf(table).map((name) => (typeof row[name] === 'string' ? `'${row[name]}'` : row[name]))
    return `${table}(${parts.length === 1 ? parts : parts.map((part, i) => `${keyOf(table)[i]}=${part}`)})`
  }

  private find(path: string) {
    const table = path.split('(')[0] as Table
    return { table, row: this.store.rows()[table].find((row) => this.pathOf(table, row) === path) }
  }

  private list(table: Table, url: URL) {
    const option = (name: string) => url.searchParams.get(`$${name}`)
    const all = this.store.rows()[table]
    const rows = all.filter((row) => evaluate(option('filter') ?? 'true', (name) => row[name]))
    for (const term of (option('orderby') ?? keyOf(table).join()).split(',').reverse()) {
      const [name, direction] = term.split(' ') as [string, string?]
      rows.sort((a, b) => (a[name]! < b[name]! ? -1 : +(a[name]! > b[name]!)) * (direction ? -1 : 1))
    }
    const skip = Number(option('skip'))
    const wanted = rows.slice(skip, skip + Number(option('top') ?? Infinity))
    // A token that marks a place keeps a row from being missed when an earlier one goes.
    const done: string[] = JSON.parse(option('skiptoken') ?? '[]')
    const left = wanted.filter((row) => !done.includes(this.pathOf(table, row)))
    const page = left.slice(0, PAGE_SIZE)
    url.searchParams.set(
      '$skiptoken',
      JSON.stringify([...done, ...page.map((row) => this.pathOf(table, row))]),
    )
    return {
      '@odata.count': option('count') ? rows.length : undefined,
      value: page.map((row) => this.entity(row)),
      '@odata.nextLink': left.length > PAGE_SIZE ? table + url.search : undefined,
    }
  }

  private batch(text: string) {
    const requests = text
      .split(/^--changeset_.*$/m)
      .slice(1, -1)
      .map((part) => {
        const [, head, body] = part.split('\r\n\r\n') as [string, string, string]
        const [line, ...fields] = head.split('\r\n')
        const [method, path] = line!.split(' ') as [string, string]
        const headers = new Headers(fields.map((field) => field.split(': ') as [string, string]))
        return {
          id: /Content-ID: (\S+)/.exec(part)![1]!,
          method,
          path,
          headers,
          body: JSON.parse(body.trim() || '{}'),
        }
      })
    const key = this.habits.isRepeatable ? requests[0]!.headers.get('Repeatability-Request-ID') : null
    if (key && this.remembered.has(key)) return this.remembered.get(key)!
    const rollBack = this.store.checkpoint()
    const made = new Map<string, string>()
    const http = (id: string | undefined, { status, body, location = '' }) =>
      `Content-Type: application/http\r\n${id ? `Content-ID: ${id}\r\n` : ''}\r\nHTTP/1.1 ${status} Status\r\n` +
      `${location && `Location: ${location}\r\n`}\r\n${JSON.stringify(body) ?? ''}\r\n`
    const parts = []
    for (const request of requests) {
      const answer = this.write(request, made)
      if (answer.status >= 400) {
        rollBack()
        return `--b\r\n${http(this.habits.isTerse ? undefined : request.id, answer)}--b--`
      }
      parts.push(`--c\r\n${http(request.id, answer)}`)
    }
    const reply = `--b\r\nContent-Type: multipart/mixed; boundary=c\r\n\r\n${parts.join('')}--c--\r\n--b--`
    if (key) this.remembered.set(key, reply)
    return reply
  }

  private write(
    { id, method, path, headers, body: { 'Up@odata.bind': bound, ...values } },
    made: Map<string, string>,
  ) {
    const parent = bound ?? (path.endsWith('/Down') ? path.slice(0, -5) : undefined)
    const owner = parent && this.find(made.get(parent)!)
    const { table, row: original } = path.endsWith('/Down')
      ? { table: childrenOf(owner.table)!, row: undefined }
      : this.find(decodeURIComponent(path))
    if (owner) values[PARENTS[table]![0]] = owner.row[PARENTS[table]![2]]
    if (method !== 'POST' && !original) return refusal(404, 'No such row.')
    if (original && !['*', tagOf(original)].includes(headers.get('If-Match')))
      return refusal(412, 'The row has changed.')
    const blank = Object.fromEntries(
      Object.keys(depot.tables[table].columns).map((name) => [name, name === 'ID' ? -1 : null]),
    )
    const saved = this.store.save([
      { table, original, current: method === 'DELETE' ? undefined : { ...blank, ...original, ...values } },
    ])
    if (typeof saved === 'string') return refusal(409, saved)
    const location = saved[0] && this.pathOf(table, saved[0])
    if (location) made.set(`$${id}`, location)
    return saved[0] && !this.habits.isTerse
      ? { status: 200, body: this.entity(saved[0]) }
      : { status: 204, body: undefined, location }
  }
}
