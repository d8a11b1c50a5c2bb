import type { DataColumn, SetCore, TableCore } from '../data/contract.js'
import { type Limits, PROTOCOL_VERSION } from '../protocol/contract.js'
import { type ColumnType, valueFromJson, describeValue, RowbindError, suggest } from '../values/contract.js'
import { checkLimit, Refusal } from './problems.js'
import { isStorable } from './sql/statement.js'

/** A JSON object from a client, of which nothing is known yet. */
export type Unchecked = Readonly<Record<string, unknown>>

export function isObject(value: unknown): value is Unchecked {
  return typeof value === 'object' && value !== null && !Array.isArray(value)
}

export function malformed(name: string, expected: string, value: unknown): RowbindError {
  return new RowbindError('BadRequest', `${name} must be ${expected}, not ${describeValue(value)}.`)
}

export function objectOf(name: string, value: unknown): Unchecked {
  if (isObject(value)) return value
  throw malformed(name, 'an object', value)
}

function holdsUnstorableText(value: unknown): boolean {
  if (typeof value === 'string') return !isStorable(value)
  if (typeof value !== 'object' || value === null || value instanceof Uint8Array) return false
  return Object.entries(value).some(([key, item]) => !isStorable(key) || holdsUnstorableText(item))
}

/** The canonical value of a client's JSON, if the database can take it. */
export function valueFromClient(type: ColumnType, json: unknown): unknown {
  if (type !== 'object' && typeof json === 'object' && json !== null)
    throw malformed('A value', `of type ${type}`, json)
  const value = valueFromJson(type, json)
  if (!holdsUnstorableText(value)) return value
  throw new RowbindError(
    'Argument',
    'It holds a NUL or half a surrogate pair, which the database cannot store.',
  )
}

/** Stops reading as soon as the body is too large, whatever length it claims. */
export async function readBody(request: Request, limits: Limits): Promise<Buffer> {
  if (request.bodyUsed)
    throw new Error("The request's body has already been read. Mount the handler before any body parser.")
  const check = (size: number): void => checkLimit(limits, 'maxBodyBytes', size, 'bytes in a request', 413)
  check(Number(request.headers.get('content-length')) || 0)
  const reader = request.body?.getReader()
  const chunks: Uint8Array[] = []
  for (let size = 0; reader;) {
    const { done, value } = await reader.read().catch(() => {
      throw new Refusal('BadRequest', "The request's body was cut off.")
    })
    if (done) break
    check((size += value.byteLength))
    chunks.push(value)
  }
  return Buffer.concat(chunks)
}

export function parseBody(bytes: Buffer): Unchecked {
  let body: unknown
  try {
    body = JSON.parse(new TextDecoder('utf-8', { fatal: true }).decode(bytes))
  } catch {
    throw new Refusal(
      'BadRequest',
      `The request's body is ${bytes.length === 0 ? 'empty' : 'not JSON in UTF-8'}.`,
    )
  }
  if (!isObject(body)) throw new Refusal('BadRequest', "The request's body must be a JSON object.")
  if ((body.protocol ?? PROTOCOL_VERSION) !== PROTOCOL_VERSION) {
    throw new Refusal(
      'BadRequest',
      `This server speaks version ${PROTOCOL_VERSION} of the protocol, not ${describeValue(body.protocol)}.`,
    )
  }
  return body
}

/** The item that a client names, in exactly its spelling. */
export function named<Item extends { name: string }>(
  list: { items: readonly Item[]; exactly(name: string): Item | undefined },
  name: unknown,
  lack: string,
  place: { table?: string; column?: string } = {},
): Item {
  const item = typeof name === 'string' ? list.exactly(name) : undefined
  if (item) return item
  const nearest =
    typeof name === 'string'
      ? suggest(
          name,
          list.items.map((other) => other.name),
        )
      : ''
  throw new RowbindError('BadRequest', `${lack} ${describeValue(name)}.${nearest}`, place)
}

export function tableNamed(set: SetCore, name: unknown): TableCore {
  return named(set.tables, name, 'The schema has no table')
}

export function columnNamed(table: TableCore, name: unknown): DataColumn {
  const place = { table: table.name, column: typeof name === 'string' ? name.slice(0, 200) : undefined }
  return named(table.columns, name, `${table.name} has no column`, place)
}
