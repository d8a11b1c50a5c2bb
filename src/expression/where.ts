import {
  describeValue,
  fitsExactly,
  INTEGER_RANGES,
  isCanonicalGuid,
  localClockOf,
  RowbindError,
} from '../values/contract.js'
import { escapeLike } from './like.js'
import { isBlank, parseExpression } from './parser.js'
import { QUOTED } from './scanner.js'

/** Expression text made by one of `where`'s helpers. Being a class, it cannot arrive in a user's JSON. */
class WherePart {
  readonly #text: string

  constructor(text: string) {
    this.#text = text
  }

  toString(): string {
    return this.#text
  }
}

type WhereValue = string | number | bigint | boolean | Date | null
type WhereArgument = WhereValue | readonly WhereValue[] | ReadonlySet<WhereValue> | WherePart

export type { WhereArgument, WherePart, WhereValue }

function checkedText(text: string, role: string): string {
  if (typeof text === 'string') return text
  throw new RowbindError('Argument', `${role} must be text, not ${describeValue(text)}.`)
}

/** A column's or relation's name as expression text, whatever characters it has. */
export function quoteName(name: string): string {
  if (checkedText(name, 'A name') === '') throw new RowbindError('Argument', 'A name cannot be empty.')
  return `[${name.replace(/[\]\\]/g, '\\$&')}]`
}

const quoteText = (text: string): string => `'${text.replaceAll("'", "''")}'`

function quoteNumber(value: number): string {
  if (Number.isNaN(value)) return '(0 / 0)'
  if (!Number.isFinite(value)) return value > 0 ? '(1 / 0)' : '(-1 / 0)'
  // Plain digits are read as a decimal, which gives back the same double only when it is short.
  const text = String(value)
  return Number.isSafeInteger(value) || text.length <= 15 ? text : value.toExponential()
}

function quoteBigInt(value: bigint): string | null {
  const greatest = INTEGER_RANGES.int64[1]
  if (value >= -greatest && value <= greatest) return String(value)
  // Longer digits would be read as a double. The point makes them a decimal.
  return fitsExactly({ units: value, scale: 0 }) ? `${value}.0` : null
}

function quoteValue(value: unknown): string {
  if (typeof value === 'string') return quoteText(value)
  if (typeof value === 'number') return quoteNumber(value)
  if (typeof value === 'boolean' || value === null) return String(value)
  const clock = value instanceof Date && localClockOf(value)
  const quoted = clock ? `#${clock}#` : typeof value === 'bigint' && quoteBigInt(value)
  if (quoted) return quoted
  throw new RowbindError(
    'Argument',
    `A filter cannot hold ${describeValue(value)}. It takes text, numbers, bigints of up to 28 digits, booleans, ` +
      'Dates, null, and lists of these.',
  )
}

/** IN does not read text as a guid. A text column turns this guid back into the same text. */
function quoteItem(item: unknown): string {
  return typeof item === 'string' && isCanonicalGuid(item)
    ? `Convert('${item}', 'System.Guid')`
    : quoteValue(item)
}

function quoteArgument(value: unknown, before: string): string {
  if (value instanceof WherePart) return value.toString()
  if (!Array.isArray(value) && !(value instanceof Set)) return quoteValue(value)
  // The language has no empty list, but IN skips nulls.
  const items = Array.from(value, quoteItem).join(', ') || 'null'
  return /[(,]$/.test(before.trimEnd()) ? items : `(${items})`
}

function checkClosed(part: string): void {
  for (let index = 0; index < part.length; index++) {
    const quoted = QUOTED.get(part[index]!)
    if (!quoted) continue
    const token = quoted.exec(part.slice(index))
    if (!token) {
      throw new RowbindError(
        'Argument',
        `A value follows an open ${part[index]} in a where template. Leave the quoting to where: write \${value} alone, ` +
          '${where.contains(text)} for a LIKE pattern, or ${where.column(name)} for a name.',
      )
    }
    index += token[0].length - 1
  }
}

function tag(template: TemplateStringsArray, ...values: WhereArgument[]): string {
  if (!Array.isArray(template) || template.length !== values.length + 1) {
    throw new RowbindError(
      'Argument',
      'where is a template tag: write where`Name = ${name}`, without parentheses.',
    )
  }
  // A part has no cooked text when it holds a backslash that JavaScript cannot read.
  const parts = template.map((part: string | undefined, index) => part ?? template.raw[index]!)
  let text = parts[0]!
  values.forEach((value, index) => {
    const before = parts[index]!
    const after = parts[index + 1]!
    checkClosed(before)
    // The spaces keep a value from fusing with its neighbours into one token.
    const lead = text === '' || /[ (]$/.test(before) ? '' : ' '
    text += lead + quoteArgument(value, before) + (/^[^ ),]/.test(after) ? ' ' : '') + after
  })
  return text
}

const pattern = (before: string, text: string, after: string): WherePart =>
  new WherePart(quoteText(before + escapeLike(checkedText(text, 'A search')) + after))

/** Builds filter text in which each `${value}` is quoted, so that no value can change the filter's meaning. */
export const where = /* @__PURE__ */ Object.assign(tag, {
  /** A LIKE pattern for values that hold `text` anywhere. */
  contains: (text: string): WherePart => pattern('*', text, '*'),

  /** A LIKE pattern for values that start with `text`. */
  startsWith: (text: string): WherePart => pattern('', text, '*'),

  /** A LIKE pattern for values that end with `text`. */
  endsWith: (text: string): WherePart => pattern('*', text, ''),

  /** A column's or relation's name. */
  column: (name: string): WherePart => new WherePart(quoteName(name)),

  /** Another filter, as one operand. It must parse on its own, and a blank one is true. */
  filter: (text: string): WherePart => {
    if (isBlank(text)) return new WherePart('true')
    parseExpression(text)
    return new WherePart(`(${text})`)
  },
})
