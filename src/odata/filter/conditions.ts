// Conditions as OData text. `true` and `false` are worked out here, since not every service takes them as operands.
import { RowbindError } from '../../values/contract.js'

/** No server takes an address of this length. It also bounds the work on a filter. */
const MAX_LENGTH = 30_000

export interface Clause {
  readonly text: string
  /** Set if the text is a chain that needs parentheses inside another. */
  readonly joinedBy?: 'and' | 'or'
}

export type Condition = Clause | boolean

export function untranslatable(what: string): RowbindError {
  return new RowbindError('Untranslatable', `OData cannot express ${what}.`)
}

export function bounded(text: string): string {
  if (text.length <= MAX_LENGTH) return text
  throw new RowbindError('LimitExceeded', `The filter is too long for OData: over ${MAX_LENGTH} characters.`)
}

function chain(word: 'and' | 'or', parts: readonly Condition[]): Condition {
  const decisive = word === 'or'
  if (parts.includes(decisive)) return decisive
  const clauses = parts.filter((part) => typeof part !== 'boolean')
  if (clauses.length <= 1) return clauses[0] ?? !decisive
  const texts = clauses.map(({ text, joinedBy = word }) => (joinedBy === word ? text : `(${text})`))
  return { text: bounded([...new Set(texts)].join(` ${word} `)), joinedBy: word }
}

export const allOf = (parts: readonly Condition[]): Condition => chain('and', parts)
export const anyOf = (parts: readonly Condition[]): Condition => chain('or', parts)
export const not = (part: Condition): Condition =>
  typeof part === 'boolean' ? !part : { text: `not (${part.text})` }
export const textOf = (condition: Condition): string =>
  typeof condition === 'boolean' ? String(condition) : condition.text
