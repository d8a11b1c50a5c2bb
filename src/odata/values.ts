// Values as OData writes them in JSON and in addresses.
import {
  fromExactJson,
  isFloatType,
  RowbindError,
  timeSpanToDuration,
  toBase64,
  valueToJson,
} from '../values/contract.js'
import type { Property } from './metadata/properties.js'

const SPECIAL_FLOATS = [
  ['INF', Infinity],
  ['-INF', -Infinity],
  ['NaN', NaN],
] as const

/** Requests say `IEEE754Compatible`, so a decimal or an Int64 is text and keeps every digit. */
export function toJson({ name, edm, type }: Property, value: unknown): unknown {
  if (value === null || value === undefined) return null
  if (type === 'object') return value
  if (type === 'binary')
    return toBase64(value as Uint8Array)
      .replaceAll('+', '-')
      .replaceAll('/', '_')
  if (edm === 'Edm.Duration') return timeSpanToDuration(value as string)
  if (edm === 'Edm.TimeOfDay' && !/^\d\d:/.test(value as string))
    throw new RowbindError('Validation', `${name} is a time of day, and cannot be ${String(value)}.`, {
      column: name,
    })
  if (isFloatType(type))
    return (
      SPECIAL_FLOATS.find(([, special]) => Object.is(special, value))?.[0] ?? Number(valueToJson(type, value))
    )
  return type === 'decimal' || type === 'int64' ? String(value) : value
}

/** Gives a form that the property's column accepts. */
export function fromJson({ type }: Property, json: unknown): unknown {
  if (typeof json === 'string' && type === 'binary') return json.replaceAll('-', '+').replaceAll('_', '/')
  const special = isFloatType(type) ? SPECIAL_FLOATS.find(([text]) => text === json) : undefined
  return special ? special[1] : fromExactJson(type, json)
}

export const quoted = (text: string): string => `'${text.replaceAll("'", "''")}'`

/** A value in a filter, a key or a function's parameters, before it is escaped for an address. */
export function literalOf(property: Property, value: unknown): string {
  const json = toJson(property, value)
  const { edm, type, isEnum } = property
  if (json === null) return 'null'
  if (type === 'object') return JSON.stringify(json)
  const text = String(json)
  if (isEnum) return edm + quoted(text)
  if (edm === 'Edm.Duration') return `duration'${text}'`
  return type === 'binary' ? `binary'${text}'` : type === 'string' ? quoted(text) : text
}

/** Half of a surrogate pair has no form in an address. */
export function escaped(text: string): string {
  try {
    return encodeURIComponent(text)
  } catch (cause) {
    throw new RowbindError('Argument', 'A text for the service has a broken character.', { cause })
  }
}

/** What follows a set's name to address one entity, such as `(7)` or `(Order=7,No=1)`. */
export function keyPredicate(key: readonly Property[], row: Readonly<Record<string, unknown>>): string {
  const parts = key.map((part) => [part.name, literalOf(part, row[part.name])].map(escaped))
  return `(${parts.length === 1 ? parts[0]![1] : parts.map((part) => part.join('=')).join()})`
}

/** The key in an entity's address, or nothing if it is not all there. */
export function keyInAddress(key: readonly Property[], address: string): Record<string, unknown> | undefined {
  let predicate: string
  try {
    predicate = /\((.*)\)$/s.exec(decodeURIComponent(address.slice(address.lastIndexOf('/') + 1)))?.[1] ?? ''
  } catch {
    return undefined
  }
  const parts = predicate.matchAll(/(?:([^=,']+)=)?(?:[\w.]*'((?:[^']|'')*)'|([^,']+))/g)
  const values = new Map(
    Array.from(parts, ([, name = key[0]?.name, text, bare]) => [name, text?.replaceAll("''", "'") ?? bare]),
  )
  if (key.length === 0 || !key.every(({ name }) => values.has(name))) return undefined
  return Object.fromEntries(key.map((part) => [part.name, fromJson(part, values.get(part.name))]))
}
