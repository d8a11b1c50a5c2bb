// One comparison or LIKE, of values that are not null.
import {
  type Boxed,
  comparisonCaster,
  type ComparisonOperator,
  comparisonType,
  HOLDS,
  parseLikePattern,
} from '../../expression/contract.js'
import {
  type Collation,
  type ColumnType,
  comparerFor,
  isCanonicalGuid,
  isNumericType,
  MIDNIGHT,
} from '../../values/contract.js'
import type { Property } from '../metadata/properties.js'
import { literalOf, quoted } from '../values.js'
import { anyOf, type Condition, untranslatable } from './conditions.js'

/** A value that the service works out for each row. */
export interface Term {
  readonly text: string
  readonly type: ColumnType
  /** The paths of which any null makes it null. */
  readonly nullables: readonly string[]
  /** Set if it is one property and no more. */
  readonly property?: Property
  readonly collation: Collation
}

export type Operand = Term | Boxed

export const isTerm = (operand: Operand): operand is Term => 'text' in operand

const WORDS = { '=': 'eq', '<>': 'ne', '<': 'lt', '<=': 'le', '>': 'gt', '>=': 'ge' } as const
const MIRRORED = { '=': '=', '<>': '<>', '<': '>', '<=': '>=', '>': '<', '>=': '<=' } as const
/** How a day compares with a later moment of some day. */
const BEFORE_MOMENT = { '=': false, '<>': true, '<': '<=', '<=': '<=', '>': '>', '>=': '>' } as const

const keepsCase = ({ fold }: Collation): boolean => fold('a') !== fold('A')
const keepsSpaces = ({ fold }: Collation): boolean => fold('a ') !== fold('a')

export function numberText(value: unknown): string {
  return String(value).replace('Infinity', 'INF')
}

/** An enum is no text to a service, so its members are tested here. */
function amongMembers({ text, property }: Term, passes: (member: string) => boolean): Condition {
  if (!property?.choices) throw untranslatable(`a test of the flags in ${text}`)
  const members = property.choices.filter(({ value }) => passes(value))
  return anyOf(members.map(({ value }) => ({ text: `${text} eq ${literalOf(property, value)}` })))
}

export class Tests {
  constructor(private readonly ignoresCase: boolean) {}

  compare(operator: ComparisonOperator, left: Operand, right: Operand, collation: Collation): Condition {
    if (!isTerm(left) && isTerm(right)) return this.compare(MIRRORED[operator], right, left, collation)
    const type = comparisonType(operator, left.type, right.type, {
      left: !isTerm(left),
      right: !isTerm(right),
    })
    if (type === null) throw untranslatable(`a comparison of ${left.type} with ${right.type}`)
    const cast = ({ type: from, value }: Boxed): unknown => comparisonCaster(from, type)(value)
    if (!isTerm(left)) return HOLDS[operator](comparerFor(type, collation)(cast(left), cast(right as Boxed)))
    return isTerm(right)
      ? this.ofTerms(operator, left, right)
      : this.withValue(operator, left, type, cast(right))
  }

  like(term: Operand, pattern: string, collation: Collation): Condition {
    const { text, anyBefore, anyAfter } = parseLikePattern(pattern)
    const method = anyBefore ? (anyAfter ? 'includes' : 'endsWith') : 'startsWith'
    if (!anyBefore && !anyAfter) return this.compare('=', term, { type: 'string', value: text }, collation)
    const { fold } = isTerm(term) ? term.collation : collation
    const matches = (value: string): boolean =>
      fold(value)[method](anyAfter ? fold(`${text}.`).slice(0, -1) : fold(text))
    if (!isTerm(term)) return matches(term.value as string)
    if (term.type !== 'string') throw untranslatable(`LIKE on ${term.text}, which is not text`)
    if (term.property?.isEnum) return amongMembers(term, matches)
    const name = method === 'includes' ? 'contains' : method.toLowerCase()
    return text === '' || { text: `${name}(${this.folded(term)},${this.foldedText(text, term, !anyAfter)})` }
  }

  private ofTerms(operator: ComparisonOperator, left: Term, right: Term): Condition {
    const enumOf = ({ property }: Term): unknown => property?.isEnum && property.edm
    const isAlike = left.type === right.type || (isNumericType(left.type) && isNumericType(right.type))
    const hasEnum = enumOf(left) || enumOf(right)
    if (!isAlike || (hasEnum && (enumOf(left) !== enumOf(right) || !['=', '<>'].includes(operator))))
      throw untranslatable(`a comparison of ${left.text} with ${right.text}`)
    const isFolded =
      left.type === 'string' && !hasEnum && !keepsCase(left.collation) && !keepsCase(right.collation)
    const [a, b] = [left, right].map((term) => (isFolded ? this.folded(term) : term.text))
    return { text: `${a} ${WORDS[operator]} ${b}` }
  }

  /** `value` has the `type` in which the two are compared. */
  private withValue(operator: ComparisonOperator, term: Term, type: ColumnType, value: unknown): Condition {
    const { property, collation } = term
    const test = (literal: string, by = operator, text = term.text): Condition => ({
      text: `${text} ${WORDS[by]} ${literal}`,
    })
    if (isNumericType(term.type) && isNumericType(type)) return test(numberText(value))
    if (term.type === 'string' && type === 'string') {
      if (property?.isEnum)
        return amongMembers(term, (member) => HOLDS[operator](collation.compare(member, value as string)))
      return test(this.foldedText(value as string, term, true), operator, this.folded(term))
    }
    if (term.type === 'guid' && type === 'string' && (operator === '=' || operator === '<>')) {
      const guid = collation.fold(value as string)
      return isCanonicalGuid(guid) ? test(guid) : operator === '<>'
    }
    if (term.type === 'date' && type === 'dateTime') {
      const by = (value as string).endsWith(MIDNIGHT) ? operator : BEFORE_MOMENT[operator]
      return typeof by === 'boolean' ? by : test((value as string).slice(0, 10), by)
    }
    if (term.type === type && property) return test(literalOf(property, value))
    throw untranslatable(`a comparison of ${term.text} as ${type}`)
  }

  private folded({ text, collation }: Term): string {
    return this.ignoresCase || keepsCase(collation) ? text : `tolower(${text})`
  }

  private foldedText(value: string, { collation }: Term, isEnd: boolean): string {
    const text = isEnd && !keepsSpaces(collation) ? value.replace(/(?<! ) +$/, '') : value
    return quoted(this.ignoresCase || keepsCase(collation) ? text : text.toLowerCase())
  }
}
