import { LongNumber, parseExactJson, writeExactJson } from '../../values/contract.js'

/** A whole number that a float would change is a bigint in an `object` column, and `JSON.stringify` refuses those. */
function withLongNumbers(value: unknown): unknown {
  if (typeof value === 'bigint') return new LongNumber(String(value))
  if (Array.isArray(value)) return value.map(withLongNumbers)
  if (typeof value !== 'object' || value === null || Object.getPrototypeOf(value) !== Object.prototype)
    return value
  return Object.fromEntries(Object.entries(value).map(([name, member]) => [name, withLongNumbers(member)]))
}

export const writeJsonText = (value: unknown): string => writeExactJson(withLongNumbers(value))

/** Blank text is null. */
export function readJsonText(text: string): unknown {
  if (text.trim() === '') return null
  return parseExactJson(text, (number) => (/^-?\d+$/.test(number) ? BigInt(number) : Number(number)))
}
