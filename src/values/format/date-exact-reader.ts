import { readOffset } from './clock.js'
import type { DateFields } from './date-fields.js'
import { type DatePattern, type DateToken, shows } from './date-pattern.js'
import { fold, literalSource } from './typed-text.js'

const isDigits = (token: DateToken | undefined) =>
  token?.kind === 'number' || token?.kind === 'shortYear' || token?.kind === 'fraction'

function sourceOf(token: DateToken, previous: DateToken | undefined, next: DateToken | undefined): string {
  switch (token.kind) {
    case 'text': {
      const source = literalSource(token.text)
      if (next?.kind === 'fraction' && next.trim && source.endsWith('.')) return `${source}?`
      // Between two numbers, a space that is left out would let digits slip from one to the other.
      return source + (isDigits(next) && token.text.trim() === '' ? '(?<!\\d)' : '')
    }
    case 'name':
      return `(${token.names.map(literalSource).join('|')})`
    case 'fraction':
      return token.trim ? '(\\d{0,7})' : '(\\d{1,7})'
    case 'offset':
      return '(z|[+-]\\d\\d?(?::\\d\\d)?)'
    default: {
      const touching = isDigits(previous) || isDigits(next)
      if (token.kind === 'shortYear') return token.width === 1 && !touching ? '(\\d\\d?)' : '(\\d\\d)'
      if (token.field === 'year') return touching ? `(\\d{${Math.max(token.width, 4)}})` : '(\\d{4,5})'
      return touching ? '(\\d\\d)' : '(\\d\\d?)'
    }
  }
}

function store(fields: DateFields, token: DateToken, text: string): void {
  if (token.kind === 'fraction') fields.fraction = text
  else if (token.kind === 'offset') fields.offset = readOffset(text)
  else if (token.kind === 'shortYear') fields.year ??= text
  else if (token.kind === 'number') {
    if (token.field === 'year') fields.year = text
    else fields[token.field === 'hour12' ? 'hour' : token.field] = Number(text)
  } else if (token.kind === 'name') {
    const tight = (name: string) => fold(name).replaceAll(' ', '')
    const names = token.names.map(tight)
    const index = names.indexOf(tight(text))
    // A narrow name such as J can stand for several months.
    const isUnique = index === names.lastIndexOf(tight(text))
    if (isUnique) fields[token.field] = token.field === 'month' ? index + 1 : index
    else if (token.field === 'period') fields.hour = NaN
  }
}

/** Returns a function that reads folded text written in exactly this pattern, but for spaces and padding. */
export function exactReader(pattern: DatePattern): (text: string) => DateFields | undefined {
  const tokens = pattern.tokens.filter((token) => token.kind !== 'text' || token.text !== '')
  const source = tokens.map((token, index) => sourceOf(token, tokens[index - 1], tokens[index + 1]))
  const expression = new RegExp(`^${source.join('')}$`)
  const captured = tokens.filter((token) => token.kind !== 'text')
  const namesWeekday = shows(tokens, 'weekday')
  return (text) => {
    const match = expression.exec(text)
    if (!match) return undefined
    const fields: DateFields = pattern.utc ? { offset: 0 } : {}
    captured.forEach((token, index) => store(fields, token, match[index + 1] ?? ''))
    return namesWeekday && fields.day === undefined ? undefined : fields
  }
}
