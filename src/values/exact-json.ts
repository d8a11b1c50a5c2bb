// Other people's JSON has numbers that a float cannot hold, such as 64-bit keys and decimals.
import type { ColumnType } from './column-type.js'

/** A JSON number that would lose digits as a float. Where it is used as a number, it is the nearest one. */
export class LongNumber extends Number {
  constructor(readonly text: string) {
    super(text)
  }

  override toString(): string {
    return this.text
  }
}

/** Text or a number. Text is matched only so that digits inside it are passed over. */
const TOKEN = /"[^"\\]*(?:\\.[^"\\]*)*"|-?\d[\d.eE+-]*/g
const EXACT_TYPES: readonly ColumnType[] = ['decimal', 'int64', 'uint64', 'string']

export function significantDigits(number: string): string {
  const digits = number.replace(/e.*/i, '').replace(/\D/g, '')
  let end = digits.length
  while (digits[end - 1] === '0') end--
  return digits.slice(0, end).replace(/^0+/, '')
}

function losesDigits(token: string): boolean {
  if (token.length < 16 || token.startsWith('"')) return false
  if (/^-?\d+$/.test(token)) return !Number.isSafeInteger(Number(token))
  return significantDigits(token) !== significantDigits(String(Number(token)))
}

/** Text that no document holds, to carry a number through `JSON.parse` or `JSON.stringify`. */
const newMark = (): string => `number ${Math.random()}${Math.random()} `

/** As `JSON.parse`, but each number that would lose digits is what `revive` makes of its text. */
export function parseExactJson(
  text: string,
  revive: (number: string) => unknown = (number) => new LongNumber(number),
): unknown {
  const json: unknown = JSON.parse(text)
  if (!/(?<![\d."])[\d.]{16}/.test(text)) return json
  const mark = newMark()
  const marked = text.replace(TOKEN, (token) => (losesDigits(token) ? `"${mark}${token}"` : token))
  if (marked.length === text.length) return json
  return JSON.parse(marked, (_, value: unknown) =>
    typeof value === 'string' && value.startsWith(mark) ? revive(value.slice(mark.length)) : value,
  )
}

/** As `JSON.stringify`, but a `LongNumber` is written with all its digits. */
export function writeExactJson(json: unknown): string {
  const mark = newMark()
  const text = JSON.stringify(json, function (this: Record<string, unknown>, key, value: unknown) {
    const given = this[key]
    return given instanceof LongNumber ? mark + given.text : value
  })
  const [first = '', ...rest] = text.split(`"${mark}`)
  return first + rest.map((part) => part.replace('"', '')).join('')
}

/** What a column of this type should be given for a value from `parseExactJson`. */
export function fromExactJson(type: ColumnType, json: unknown): unknown {
  if (json instanceof LongNumber) return EXACT_TYPES.includes(type) ? json.text : json.valueOf()
  // A decimal keeps only 15 digits of a float, but these digits were written out.
  if (typeof json === 'number') return type === 'decimal' && !String(json).includes('e') ? String(json) : json
  return type === 'object' ? withFloats(json) : json
}

function withFloats(json: unknown): unknown {
  if (json instanceof LongNumber) return json.valueOf()
  if (Array.isArray(json)) return json.map(withFloats)
  if (typeof json !== 'object' || json === null || Object.getPrototypeOf(json) !== Object.prototype)
    return json
  return Object.fromEntries(Object.entries(json).map(([name, value]) => [name, withFloats(value)]))
}
