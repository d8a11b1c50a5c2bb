import { type Collation, describeValue, RowbindError } from '../values/contract.js'
import { mismatch } from './coercion.js'
import { locate } from './expression-error.js'
import { boxedReader, unaryTerm, type Boxed, type Term } from './term.js'

/** A LIKE pattern: literal text, with a wildcard at neither, either or both of its ends. */
export interface LikePattern {
  readonly text: string
  readonly anyBefore: boolean
  readonly anyAfter: boolean
}

const isWildcard = (character: string | undefined): boolean => character === '*' || character === '%'

/** Throws `Evaluate` for a pattern that ADO.NET refuses. */
export function parseLikePattern(pattern: string): LikePattern {
  let start = 0
  while (isWildcard(pattern[start])) start++
  let end = pattern.length
  while (end > start && isWildcard(pattern[end - 1])) end--
  const text = pattern.slice(start, end).replace(/\[([^])\]|[[*%]/g, (_, escaped?: string) => {
    if (escaped !== undefined) return escaped
    throw new RowbindError(
      'Evaluate',
      `The LIKE pattern ${describeValue(pattern)} is not valid. A wildcard may stand only at the start or the end; ` +
        'write [*], [%] or [[] for the character itself.',
    )
  })
  return { text, anyBefore: start > 0, anyAfter: end < pattern.length }
}

/** Text as part of a pattern that matches just that text. */
export function escapeLike(text: string): string {
  return text.replace(/[*%[\]]/g, '[$&]')
}

function matcherFor(pattern: Boxed | null, collation: Collation): (value: string) => boolean {
  if (pattern?.type !== 'string') {
    throw new RowbindError('Evaluate', `A LIKE pattern must be text, not ${pattern?.type ?? 'null'}.`)
  }
  const { text, anyBefore, anyAfter } = parseLikePattern(pattern.value as string)
  const { fold } = collation
  if (!anyAfter) {
    const ending = fold(text)
    return anyBefore ? (value) => fold(value).endsWith(ending) : (value) => fold(value) === ending
  }
  // Spaces before a wildcard count, so a full stop shields them from the fold.
  const part = fold(`${text}.`).slice(0, -1)
  return anyBefore ? (value) => fold(value).includes(part) : (value) => fold(value).startsWith(part)
}

/** As in ADO.NET, the pattern is read only once there is a value to match. */
export function likeTerm<Row>(
  operand: Term<Row>,
  pattern: Term<Row>,
  position: number,
  collation: Collation,
): Term<Row> {
  const readPattern = boxedReader(pattern)
  const readText = unaryTerm(
    operand,
    position,
    (type) => (type === 'string' ? { type, apply: (value) => value } : mismatch('string', 'LIKE', type)),
    'string',
  ).read
  let matches: ((value: string) => boolean) | undefined
  return {
    type: 'boolean',
    read: (row) => {
      const value = readText(row)
      if (value === null) return null
      if (!matches || !pattern.constant) {
        const boxed = readPattern(row)
        try {
          matches = matcherFor(boxed, collation)
        } catch (error) {
          throw locate(error, position)
        }
      }
      return matches(value as string)
    },
  }
}
