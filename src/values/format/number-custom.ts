import { type Digits, fractionDigits, roundPlaces, roundSignificant, shift, wholeDigits } from './digits.js'
import { endsGroup, type NumberLocale, withSign } from './number-locale.js'
import type { NumberWriter } from './number-standard.js'

type Piece =
  | { readonly kind: 'digit' | 'point' }
  | { readonly kind: 'text'; readonly text: string }
  | { readonly kind: 'exponent'; readonly letter: string; readonly plus: boolean; readonly width: number }

/** One of the up to three parts of a custom number format. */
export interface Section {
  readonly pieces: readonly Piece[]
  readonly wholePlaces: number
  readonly minWhole: number
  readonly places: number
  readonly minPlaces: number
  readonly grouped: boolean
  readonly scientific: boolean
  /** The power of ten that `%` and `‰` multiply by. */
  readonly percentPower: number
  /** The same, less three for each comma that scales. */
  readonly power: number
}

/** A section that the format leaves out or leaves empty is undefined. */
export interface CustomFormat {
  readonly positive: Section
  readonly negative: Section | undefined
  readonly zero: Section | undefined
}

const TOKEN = /'[^']*'?|"[^"]*"?|\\.?|[eE][+-]?0+|./gsu

function literalOf(token: string): string {
  const first = token.charAt(0)
  if (first === '\\') return token.slice(1)
  if (first !== "'" && first !== '"') return token
  return token.slice(1, token.length > 1 && token.endsWith(first) ? -1 : undefined)
}

function readSection(tokens: readonly string[]): Section {
  const pieces: Piece[] = []
  let placeholders = ''
  let point: number | undefined
  let percentPower = 0
  let scientific = false
  const commas: number[] = []
  for (const token of tokens) {
    if (token === '0' || token === '#') {
      placeholders += token
      pieces.push({ kind: 'digit' })
    } else if (token === '.') {
      if (point === undefined) pieces.push({ kind: 'point' })
      point ??= placeholders.length
    } else if (token === ',') {
      if (placeholders && point === undefined) commas.push(placeholders.length)
    } else if (!scientific && /^e[+-]?0/i.test(token)) {
      scientific = true
      const width = Math.min(token.length - token.indexOf('0'), 10)
      pieces.push({ kind: 'exponent', letter: token.charAt(0), plus: token[1] === '+', width })
    } else {
      percentPower += token === '%' ? 2 : token === '‰' ? 3 : 0
      pieces.push({ kind: 'text', text: literalOf(token) })
    }
  }
  const wholePlaces = point ?? placeholders.length
  const firstZero = placeholders.indexOf('0')
  const scaling = commas.filter((position) => position === wholePlaces).length
  return {
    pieces,
    wholePlaces,
    minWhole: firstZero < 0 ? 0 : Math.max(wholePlaces - firstZero, 0),
    places: placeholders.length - wholePlaces,
    minPlaces: Math.max(placeholders.lastIndexOf('0') + 1 - wholePlaces, 0),
    grouped: commas.length > scaling,
    scientific,
    percentPower,
    power: percentPower - 3 * scaling,
  }
}

export function readCustomFormat(format: string): CustomFormat {
  const sections: string[][] = [[]]
  for (const token of format.match(TOKEN) ?? []) {
    if (token === ';') sections.push([])
    else sections.at(-1)?.push(token)
  }
  const [positive = [], negative, zero] = sections
  return {
    positive: readSection(positive),
    negative: negative?.length ? readSection(negative) : undefined,
    zero: zero?.length ? readSection(zero) : undefined,
  }
}

function roundFor(section: Section, value: Digits): Digits {
  const scaled = shift(value, section.power)
  return section.scientific
    ? roundSignificant(scaled, section.wholePlaces + section.places)
    : roundPlaces(scaled, section.places)
}

function writeSection(section: Section, rounded: Digits, { plain, ownDigits }: NumberLocale): string {
  const exponent = section.scientific && rounded.digits ? rounded.point - section.wholePlaces : 0
  const value = shift(rounded, -exponent)
  const whole = wholeDigits(value).padStart(section.scientific ? section.wholePlaces : section.minWhole, '0')
  const fraction = fractionDigits(value).slice(0, section.places).padEnd(section.minPlaces, '0')
  let text = ''
  let written = 0
  // The first placeholder takes all the digits that have no placeholder of their own.
  const writeWholeLeaving = (left: number) => {
    while (whole.length - written > left) {
      text += ownDigits(whole.charAt(written++))
      if (section.grouped && endsGroup(whole.length - written, plain)) text += plain.group
    }
  }
  let place = 0
  for (const piece of section.pieces) {
    if (piece.kind === 'text') {
      text += piece.text
    } else if (piece.kind === 'exponent') {
      const sign = exponent < 0 ? '-' : piece.plus ? '+' : ''
      text += piece.letter + sign + ownDigits(String(Math.abs(exponent)).padStart(piece.width, '0'))
    } else if (piece.kind === 'point') {
      writeWholeLeaving(0)
      if (fraction) text += plain.decimal
    } else if (++place <= section.wholePlaces) {
      writeWholeLeaving(section.wholePlaces - place)
    } else {
      text += ownDigits(fraction.charAt(place - section.wholePlaces - 1))
    }
  }
  return text
}

export function customWriter(locale: NumberLocale, { positive, negative, zero }: CustomFormat): NumberWriter {
  return (value) => {
    const section = value.negative ? (negative ?? positive) : positive
    const rounded = roundFor(section, value)
    if (rounded.digits === '') return writeSection(zero ?? positive, rounded, locale)
    return withSign(writeSection(section, rounded, locale), rounded.negative && !negative, locale.plain)
  }
}
