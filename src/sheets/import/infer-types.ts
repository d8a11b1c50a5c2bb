import { type ColumnType, fold, RowbindError } from '../../values/contract.js'
import { type Cell, cellText, type TypedCell } from '../sheet.js'
import { dateReader } from './date-cells.js'
import { anyDayIn, numericDateIn } from './date-spelling.js'
import type { Sighting } from './lost-digits.js'
import type { NumberSpelling } from './number-spelling.js'

type Kind = 'number' | 'date' | 'boolean' | 'time' | 'text'

const AMOUNT = String.raw`(?:0|[1-9]\d*|[1-9]\d{0,2}(?:[.,'_]\d{3})+|[1-9]\d?(?:,\d\d)+,\d{3})(?:[.,]\d+)?(?:e[+-]\d{1,3})?`
/** Stricter than the reader: a leading zero, a plus or an ordinary space marks a code or a telephone number. */
const NUMBER = new RegExp(String.raw`^[-(]?(?:\p{Sc} ?)?-?(${AMOUNT})(?: ?[\p{Sc}%])?[-)]?$`, 'u')
const DAY = String.raw`\d{4}[-/.]\d\d?[-/.]\d\d?|\d\d?([-/.])\d\d?\1\d{4}|\d\d?/\d\d?/\d\d|\d\d\.\d\d\.\d\d`
const NAMED_DAY = String.raw`\d\d?\.?[- ]\p{L}{3,12}\.?[- ]\d\d(?:\d\d)?|\p{L}{3,12}\.? \d\d?,? \d{4}`
const DATE = new RegExp(String.raw`^(?:${DAY}|${NAMED_DAY})(?:(?:t|,? )(\d\d?:\d\d.*))?$`, 'u')
/** The numbers that a spreadsheet holds for the days from 1954 to 2064. */
const SERIAL = /^[2-5]\d{4}(?:[.,]\d+)?$/
const DATE_NAME = /date|datum|fecha|time|(?:^|[ _])(?:on|at|day)$/i
const MAX_LENGTH = 60
/** After this many cells of text a column is text, and the rest need no look. */
const ENOUGH_TEXT = 100
const MAX_SHAPES = 1000

/** Works out the narrowest type that loses nothing from a column's cells. */
export class TypeTally {
  /** A cell for each way in which the column's numbers are written, such as `$9,999.99`. */
  readonly numberShapes = new Map<string, Sighting>()
  private readonly counts: Record<Kind, number> = { number: 0, date: 0, boolean: 0, time: 0, text: 0 }
  private readonly firsts = new Map<Kind, Sighting>()
  private readonly fractions = new Set<string>()
  private readonly zones = new Set<boolean>()
  private digits = 0
  private isFloat = false
  private hasTime = false
  private couldBeSerials = true

  constructor(private readonly dates: DateProbe) {}

  /** Tells whether the cell is a number or a date written as text, whose spelling matters. */
  add(cell: Cell, row: number): Kind | undefined {
    const text = cellText(cell).trim()
    if (text === '' || text === 'NULL' || this.counts.text > ENOUGH_TEXT) return undefined
    const kind = typeof cell === 'string' ? this.kindOfText(text) : this.kindOfCell(cell)
    if (kind === 'number' && typeof cell === 'string') this.noteShape(text, row)
    if (kind === 'number' && this.couldBeSerials) this.couldBeSerials = SERIAL.test(text)
    if (this.counts[kind]++ === 0) this.firsts.set(kind, { row, text })
    return kind
  }

  /** The first cell that keeps a column of mostly numbers or dates from being one. */
  get oddCell(): Sighting | undefined {
    const { counts } = this
    const usual = counts.number > counts.date ? 'number' : 'date'
    const odd = [...this.firsts].filter(([kind]) => kind !== usual)
    const isCode = odd.some(([, { text }]) => /^[0+]\d+$/.test(text))
    const others = odd.reduce((sum, [kind]) => sum + counts[kind], 0)
    return counts[usual] >= others && !isCode ? odd[0]?.[1] : undefined
  }

  /** Whether a column of this name may be dates that have lost their format. */
  mayBeDates(name: string): boolean {
    return this.isNumeric && this.couldBeSerials && DATE_NAME.test(name.replace(/(?<=[a-z])(?=[A-Z])/g, ' '))
  }

  get isNumeric(): boolean {
    return this.firsts.size === 1 && this.firsts.has('number')
  }

  type(spelling: NumberSpelling): ColumnType {
    const [kind = 'text'] = this.firsts.size === 1 ? this.firsts.keys() : []
    if (kind === 'number') return this.numberType(spelling)
    if (kind !== 'date') return kind === 'boolean' ? kind : kind === 'time' ? 'timeSpan' : 'string'
    if (this.zones.has(true)) return this.zones.size === 1 ? 'dateTimeOffset' : 'string'
    return this.hasTime ? 'dateTime' : 'date'
  }

  private numberType({ mark, certainty }: NumberSpelling): ColumnType {
    if (this.isFloat) return 'double'
    const { fractions, digits } = this
    const hasFraction =
      fractions.has(mark) || fractions.has('') || (certainty !== 'sure' && fractions.size > 0)
    if (hasFraction) return digits > 28 ? 'string' : 'decimal'
    return digits > 18 ? 'string' : digits > 9 ? 'int64' : 'int32'
  }

  private noteShape(text: string, row: number): void {
    if (/^-?\d+$/.test(text) || this.numberShapes.size >= MAX_SHAPES) return
    const shape = text.replace(/\d/g, '9')
    if (!this.numberShapes.has(shape)) this.numberShapes.set(shape, { row, text })
  }

  private kindOfCell({ kind, text, isCode }: TypedCell): Kind {
    if (kind === 'error' || isCode) return 'text'
    if (kind === 'number') this.noteValue(Number(text))
    if (kind === 'date') {
      this.hasTime ||= text.length > 10
      this.zones.add(false)
    }
    return kind
  }

  private noteValue(value: number): void {
    const size = Math.abs(value)
    this.isFloat ||= size >= 1e18 || (size > 0 && size < 1e-12)
    this.digits = Math.max(this.digits, Math.floor(Math.log10(size)) + 1)
    if (!Number.isInteger(value)) this.fractions.add('')
  }

  private kindOfText(written: string): Kind {
    if (written.length > MAX_LENGTH) return 'text'
    const text = fold(written.replace(/(?<=\d)[\u00a0\u202f](?=\d)/g, '_'))
    const amount = NUMBER.exec(text)?.[1]
    if (amount !== undefined) return this.kindOfNumber(text, amount)
    if (text === 'true' || text === 'false') return 'boolean'
    const date = DATE.exec(text)
    if (!date) return 'text'
    const time = date[2] ?? ''
    const hasZone = /(?:z|[+-]\d\d(?::?\d\d)?)$/.test(time)
    if (!this.dates(written, hasZone)) return 'text'
    this.zones.add(hasZone)
    this.hasTime ||= !/^(?:0?0:00(?::00(?:\.0+)?)?|12:00(?::00)? ?am)?$/.test(time)
    return 'date'
  }

  private kindOfNumber(text: string, amount: string): Kind {
    const signs = text.replace(amount, '').replace(/[^-()]/g, '')
    if (signs !== '' && signs !== '-' && signs !== '()') return 'text'
    if (amount.includes('e')) {
      const value = Number(amount.replace(',', '.'))
      if (!Number.isFinite(value)) return 'text'
      this.noteValue(value)
      // A number with an exponent is a measure, and not a count.
      this.fractions.add('')
      return 'number'
    }
    // 12.0 is how some programs write a whole number, whereas 12.00 is an amount of money.
    const significant = amount.replace(/[.,]0$/, '')
    const mark = significant === amount ? /([.,])\d+$/.exec(amount)?.[1] : undefined
    if (mark) this.fractions.add(mark)
    if (text.includes('%')) this.fractions.add('')
    this.digits = Math.max(this.digits, significant.replace(/\D/g, '').length)
    return 'number'
  }
}

/** Tells whether text is a real date in some order. */
export type DateProbe = (text: string, hasZone: boolean) => boolean

export function dateProbe(locale: string | undefined): DateProbe {
  const readers = (['dateTime', 'dateTimeOffset'] as const).map((type) => dateReader(type, [], locale))
  return (text, hasZone) => {
    const date = numericDateIn(text)
    const day = date && anyDayIn(date)
    if (date && !day) return false
    try {
      readers[Number(hasZone)]!.fromText(date ? `${day} ${date.rest}`.trim() : text)
      return true
    } catch (error) {
      if (error instanceof RowbindError) return false
      throw error
    }
  }
}
