import { type JsonValue, valueFromJson, valueToJson } from '../../values/contract.js'

// An `object` value is stored as the plain JSON that other programs read. Only what JSON lacks is marked with a
// `$type`, so a document that has a `$type` of its own keeps its shape.

type JsonObject = Record<string, JsonValue>

const isObject = (json: unknown): json is JsonObject =>
  typeof json === 'object' && json !== null && !Array.isArray(json)

const STRING_OR_NUMBER = /"[^"\\]*(?:\\.[^"\\]*)*"|-?\d[\d.eE+-]*/g

/** Whether a number is a whole one that a double would change. */
function needsBigInt(text: string): boolean {
  if (!/^-?\d{16,}$/.test(text)) return false
  return Number(text).toLocaleString('en-US', { useGrouping: false }) !== text
}

/** Whether an object is exactly one of the marks that `valueToJson` writes. */
function isMark(json: JsonObject): boolean {
  const { $type: tag, value } = json
  if (Object.keys(json).length !== (tag === 'undefined' ? 1 : 2)) return false
  if (tag === 'undefined') return true
  if (tag === 'object') return isObject(value) && Object.hasOwn(value, '$type')
  if (tag === 'date') return Number.isInteger(value) || value === 'NaN'
  if (typeof value !== 'string') return false
  if (tag === 'number') return /^(?:NaN|-?Infinity|-0)$/.test(value)
  if (tag === 'bigint') return /^-?\d+$/.test(value)
  return tag === 'binary' && Buffer.from(value, 'base64').toString('base64') === value
}

function write(json: JsonValue): string {
  if (Array.isArray(json)) return `[${json.map(write).join(',')}]`
  if (!isObject(json)) return JSON.stringify(json)
  const members = (object: JsonObject): string =>
    `{${Object.entries(object)
      .map(([name, item]) => `${JSON.stringify(name)}:${write(item)}`)
      .join(',')}}`
  const { $type: tag, value } = json
  if (tag === 'bigint' && needsBigInt(value as string)) return value as string
  if (tag !== 'object') return members(json)
  const own = value as JsonObject
  return isMark(own) ? `{"$type":"object","value":${members(own)}}` : members(own)
}

function read(json: JsonValue): unknown {
  if (Array.isArray(json)) return json.map(read)
  if (!isObject(json)) return json
  const marked = isMark(json)
  if (marked && json.$type !== 'object')
    return json.$type === 'undefined' ? undefined : valueFromJson('object', json)
  const own = marked ? (json.value as JsonObject) : json
  return Object.fromEntries(Object.entries(own).map(([name, item]) => [name, read(item)]))
}

export function toStoredJson(value: unknown): string {
  const json = valueToJson('object', value)
  const text = JSON.stringify(json)
  return text.includes('"$type"') ? write(json) : text
}

export function fromStoredJson(text: string): unknown {
  const exact = /\d{16}/.test(text)
    ? text.replace(STRING_OR_NUMBER, (token) =>
        needsBigInt(token) ? `{"$type":"bigint","value":"${token}"}` : token,
      )
    : text
  const json = JSON.parse(exact) as JsonValue
  return (exact.includes('"$type"') ? read(json) : json) ?? null
}
