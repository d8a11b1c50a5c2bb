// What a successful status does and does not prove.
import { isItem, type Reply } from '../http/reply.js'
import type { TransportRow } from '../transport.js'
import type { Resource } from './resource.js'

/**
 * Whether the status itself says that the write was made. A 202 only promises it and a 207 speaks of several things.
 * After a redirect the reply may be that to a GET, which is never a 201.
 */
export function confirmsWrite({ status, redirectedTo }: Reply): boolean {
  return status === 201 || (status !== 202 && status !== 207 && redirectedTo === undefined)
}

/** Some APIs answer every request with 200, and say in the body that it failed. */
export function reportsFailure({ columns, table, names }: Resource, { json }: Reply): boolean {
  if (!isItem(json) || table.primaryKey?.columns.some((column) => Object.hasOwn(json, names.column(column))))
    return false
  const member = (name: string): unknown => (columns.has(name) ? undefined : json[name])
  const isSaid = (value: unknown): boolean =>
    typeof value === 'object' && value ? Object.keys(value).length > 0 : !!value
  return (
    member('success') === false ||
    member('ok') === false ||
    isSaid(member('error')) ||
    isSaid(member('errors'))
  )
}

/** The key that the server has made, from the last part of a reply's `Location`. */
export function keyInLocation(
  { table }: Resource,
  { headers }: Reply,
  written: readonly string[],
): TransportRow {
  const [column, ...others] = table.primaryKey?.columns ?? []
  const id = /\/([^/]+?)(?:\.json)?\/?$/.exec((headers.get('Location') ?? '').replace(/[?#].*/, ''))?.[1]
  if (!column || others.length > 0 || written.includes(column.name) || !id) return {}
  try {
    return { [column.name]: column.convert(decodeURIComponent(id)) }
  } catch {
    // It is the address of something else.
    return {}
  }
}

/**
 * The forms of an ETag to try in turn while a row is refused although it has not changed. A proxy that compresses may
 * have added to the tag or weakened it, and by the standard a weak tag never matches, so the last resort is none.
 */
export function formsOfTag(tag: string): (string | undefined)[] {
  const plain = tag.replace(/--?(?:gzip|br|deflate|zstd)"$/, '"')
  return [...new Set([tag, plain, plain.replace(/^W\//, '')]), ...(tag.startsWith('W/') ? [undefined] : [])]
}
