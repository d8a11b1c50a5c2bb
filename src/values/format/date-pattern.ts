import { refuseFormat } from './typed-text.js'

export type NumericField = 'year' | 'month' | 'day' | 'hour' | 'hour12' | 'minute' | 'second'
export type NamedField = 'month' | 'weekday' | 'period'

export type DateToken =
  | { readonly kind: 'text'; readonly text: string }
  | { readonly kind: 'number'; readonly field: NumericField; readonly width: number }
  | { readonly kind: 'shortYear'; readonly width: number }
  /** Names start at January, at Sunday and at AM. */
  | { readonly kind: 'name'; readonly field: NamedField; readonly names: readonly string[] }
  | { readonly kind: 'fraction'; readonly width: number; readonly trim: boolean }
  | { readonly kind: 'offset'; readonly width: number }

export interface DatePattern {
  readonly tokens: readonly DateToken[]
  /** Written with ASCII digits and Gregorian years, whatever the locale. */
  readonly invariant?: boolean
  /** A value with an offset is shown as UTC. */
  readonly utc?: boolean
}

export type NameWidth = 'short' | 'long'

/** What a custom format takes from the locale. */
export interface DateSymbols {
  /** Many languages inflect a month's name beside a day. */
  months(width: NameWidth, withDay: boolean): readonly string[]
  weekdays(width: NameWidth): readonly string[]
  periods(): readonly string[]
  era(): string
  dateSeparator(): string
  timeSeparator(): string
}

const TOKEN = /([dfFghHmMstyz])\1*|'(?:\\.|[^'\\])*'|"(?:\\.|[^"\\])*"|[\\%].|./gsu
const CLOCK_FIELDS = { h: 'hour12', H: 'hour', m: 'minute', s: 'second' } as const

/** Splits a custom date or time span format into runs of one letter, quoted text and single characters. */
export function splitFormat(format: string): string[] {
  return (format.match(TOKEN) ?? []).map((token) => {
    const bare = token.length > 1 && token.startsWith('%') ? token.slice(1) : token
    if (bare === "'" || bare === '"') refuseFormat(format, 'a quote is not closed')
    if (bare === '%' || bare === '\\') refuseFormat(format, `${bare} must be followed by a character`)
    if (/^f{8}/i.test(bare)) refuseFormat(format, 'a second has at most seven decimals')
    return bare
  })
}

/** The text of a quoted or escaped token. Undefined for any other. */
export function quotedText(token: string): string | undefined {
  if (token.startsWith('\\')) return token.slice(1)
  return /^['"]/.test(token) ? token.slice(1, -1).replace(/\\(.)/gs, '$1') : undefined
}

export const text = (value: string): DateToken => ({ kind: 'text', text: value })

export function readCustomPattern(format: string, symbols: DateSymbols, hasOffset: boolean): DateToken[] {
  const runs = splitFormat(format)
  const withDay = runs.some((run) => run === 'd' || run === 'dd')
  return runs.map((run): DateToken => {
    const letter = run.charAt(0)
    const width = run.length
    const nameWidth = width === 3 ? 'short' : 'long'
    switch (letter) {
      case 'y':
        return width > 2 ? { kind: 'number', field: 'year', width } : { kind: 'shortYear', width }
      case 'M':
        if (width <= 2) return { kind: 'number', field: 'month', width }
        return { kind: 'name', field: 'month', names: symbols.months(nameWidth, withDay) }
      case 'd':
        if (width <= 2) return { kind: 'number', field: 'day', width }
        return { kind: 'name', field: 'weekday', names: symbols.weekdays(nameWidth) }
      case 'h':
      case 'H':
      case 'm':
      case 's':
        return { kind: 'number', field: CLOCK_FIELDS[letter], width: Math.min(width, 2) }
      case 'f':
      case 'F':
        return { kind: 'fraction', width, trim: letter === 'F' }
      case 't': {
        const names = symbols.periods().map((name) => (width === 1 ? name.charAt(0) : name))
        return { kind: 'name', field: 'period', names }
      }
      case 'z':
        return { kind: 'offset', width }
      case 'K':
        return hasOffset ? { kind: 'offset', width: 3 } : text('')
      case 'g':
        return text(symbols.era())
      case '/':
        return text(symbols.dateSeparator())
      case ':':
        return text(symbols.timeSeparator())
      default:
        return text(quotedText(run) ?? run)
    }
  })
}

export function shows(tokens: readonly DateToken[], field: NumericField | NamedField): boolean {
  return tokens.some((token) => 'field' in token && token.field === field)
}

/** The order of year, month and day, such as `dmy`. A year that is not shown comes last. */
export function fieldOrder(tokens: readonly DateToken[]): string {
  const fields = tokens.map((token) =>
    token.kind === 'shortYear' ? 'year' : 'field' in token ? token.field : '',
  )
  const shown = [...fields, 'year'].filter((field) => ['year', 'month', 'day'].includes(field))
  return [...new Set(shown)].map((field) => field.charAt(0)).join('')
}

/** The text between the first two numbers. */
export function firstSeparator(tokens: readonly DateToken[]): string {
  const next = tokens[tokens.findIndex(({ kind }) => kind === 'number' || kind === 'shortYear') + 1]
  return next?.kind === 'text' ? next.text : ''
}
