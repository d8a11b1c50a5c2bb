import { castValue, type ColumnType, describeValue, type TypedValue } from '../values/contract.js'
import { ExpressionError, locate } from './expression-error.js'

/** A symbol's `text` is in upper case. A name's is without its quoting. */
export type Token = { readonly position: number; readonly end: number; readonly text: string } & (
  { readonly kind: 'name' | 'symbol' | 'end' } | { readonly kind: 'literal'; readonly literal: TypedValue }
)

const KEYWORDS = new Set(['AND', 'BETWEEN', 'CHILD', 'IN', 'IS', 'LIKE', 'NOT', 'OR', 'PARENT'])
const WORD_LITERALS = new Map<string, TypedValue>([
  ['TRUE', { type: 'boolean', value: true }],
  ['FALSE', { type: 'boolean', value: false }],
  ['NULL', { value: null }],
])

/** The characters that open a quoted token, with the pattern of the whole token. */
export const QUOTED = new Map([
  ["'", /^'[^']*(?:''[^']*)*'(?!')/],
  ['[', /^\[[^\]\\]*(?:\\[^][^\]\\]*)*\]/],
  ['`', /^`[^`]*(?:``[^`]*)*`(?!`)/],
  ['#', /^#[^#]*#/],
])
const NUMBER = /^(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d*)?/i
const SYMBOL = /^(?:<\s*[>=]|>\s*=|[-+*/%<>=(),.&|^~])/
// As in ADO.NET, any stray character may start a name, so `@id` is an unknown column.
const NAME = /^(?:[\w$\u0080-\uffff]|[^](?=[A-Za-z_]))[\w$\u0080-\uffff]*/

function convertedOrNull(text: string, type: ColumnType): TypedValue | null {
  try {
    return { type, value: castValue(text, 'string', type) } as TypedValue
  } catch {
    return null
  }
}

function numberLiteral(text: string): TypedValue {
  if (/^\d{1,9}$/.test(text)) return { type: 'int32', value: Number(text) }
  const exact = /^\d+$/.test(text)
    ? (convertedOrNull(text, 'int32') ?? convertedOrNull(text, 'int64'))
    : /^\d+\.\d*$/.test(text) && convertedOrNull(text, 'decimal')
  return exact || { type: 'double', value: castValue(text, 'string', 'double') as number }
}

function quotedToken(source: string, position: number): Token {
  const place = { position, end: position + source.length }
  const inside = source.slice(1, -1)
  if (source[0] === "'") {
    return {
      kind: 'literal',
      text: source,
      literal: { type: 'string', value: inside.replaceAll("''", "'") },
      ...place,
    }
  }
  if (inside === '') throw new ExpressionError('SyntaxError', `There is nothing inside ${source}.`, position)
  if (source[0] === '#') {
    const value = castValue(inside, 'string', 'dateTime') as string
    return { kind: 'literal', text: source, literal: { type: 'dateTime', value }, ...place }
  }
  const text = source[0] === '[' ? inside.replace(/\\([\]\\])/g, '$1') : inside.replaceAll('``', '`')
  return { kind: 'name', text, ...place }
}

function wordToken(text: string, position: number): Token {
  const place = { position, end: position + text.length }
  const upper = /^[a-z]+$/i.test(text) ? text.toUpperCase() : text
  const literal = WORD_LITERALS.get(upper)
  if (literal) return { kind: 'literal', text, literal, ...place }
  return KEYWORDS.has(upper) ? { kind: 'symbol', text: upper, ...place } : { kind: 'name', text, ...place }
}

function tokenAt(rest: string, position: number): Token {
  const first = rest[0]!
  const quoted = QUOTED.get(first)
  if (quoted) {
    const source = quoted.exec(rest)?.[0]
    if (source !== undefined) return quotedToken(source, position)
    throw new ExpressionError('SyntaxError', `The ${first} is never closed.`, position)
  }
  const number = NUMBER.exec(rest)?.[0]
  if (number)
    return {
      kind: 'literal',
      text: number,
      literal: numberLiteral(number),
      position,
      end: position + number.length,
    }
  const symbol = SYMBOL.exec(rest)?.[0]
  if (symbol)
    return { kind: 'symbol', text: symbol.replace(/\s/g, ''), position, end: position + symbol.length }
  const word = NAME.exec(rest)?.[0]
  if (word) return wordToken(word, position)
  const advice = first === '"' ? ' Put text in single quotes.' : first === '!' ? ' Write <> or NOT.' : ''
  throw new ExpressionError('SyntaxError', `Unexpected character ${describeValue(first)}.${advice}`, position)
}

/** The first token at or after `position`. */
export function scanToken(text: string, position: number): Token {
  while (text.charCodeAt(position) <= 0x20 && text[position] !== '\0') position++
  if (position >= text.length) return { kind: 'end', text: '', position, end: position }
  try {
    return tokenAt(text.slice(position), position)
  } catch (error) {
    throw locate(error, position)
  }
}
