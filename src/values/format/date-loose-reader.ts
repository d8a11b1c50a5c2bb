import { readOffset } from './clock.js'
import type { DateFields } from './date-fields.js'
import type { DateLocale } from './date-locale.js'
import { ENGLISH_MONTHS } from './date-standard.js'
import { fold } from './typed-text.js'

/** Typed text taken apart. The numbers of its date are not yet told from each other. */
export interface LooseDate {
  readonly fields: DateFields
  readonly numbers: readonly string[]
  /** What follows the first number. */
  readonly separator: string
}

interface Word {
  month?: number
  weekday?: number
  period?: number
  /** The only hours that go with it, for a part of the day such as "the small hours". */
  hours?: readonly number[]
}

const OFFSET = / ?(z|utc|gmt|(?:utc|gmt)?[+-]\d\d?(?::?\d\d)?)$/
const TIMES = [
  /(?:(?<=\d)t)?(?<!\d)(\d\d?):(\d\d)(?::(\d\d)(?:[.,](\d{1,7})0*)?)?(?!\d)/,
  /(?<!\d)(\d\d?) ?[h時时시](?!\p{Script=Latin})(?: ?(\d\d?)(?: ?(?:min|分|분))?(?: ?(\d\d?)(?:[.,](\d{1,7}))? ?[s秒초])?)?(?!\d)/u,
]
/** Tried only after a whole date, since dates have dots too. */
const DOTTED_TIME = /(?<=\d.* )(?<!\. )(\d\d?)\.(\d\d)(?:\.(\d\d)(?:[.,](\d{1,7}))?)?(?!\.?\d)/
/** Its marks for month and day are also the names of Monday and Sunday, so they are taken out first. */
const EAST_ASIAN_DATE = /(?<!\d)(\d+) ?[年년] ?(\d+) ?[月월] ?(\d+) ?[日일]/
const PUNCTUATION = " .,/-'()\u060c年"

const WORDY_PATTERNS: readonly Intl.DateTimeFormatOptions[] = [
  { dateStyle: 'short', timeStyle: 'short' },
  { dateStyle: 'full', timeStyle: 'short' },
  { hour: 'numeric' },
]

const plain = (text: string) =>
  fold(text)
    .normalize('NFD')
    .replace(/[\u0300-\u036f]/g, '')
    .normalize('NFC')

/** Every word that may stand in a date, longest first. One with no meaning only joins others, as "de" does. */
function vocabulary(locale: DateLocale): [string, Word][] {
  const words = new Map<string, Word>()
  const add = (name: string, meaning: Word) => {
    const key = plain(name).replace(/^[ .,]+|[ .,]+$/g, '')
    if (/^\p{L}/u.test(key)) words.set(key, { ...meaning, ...words.get(key) })
  }
  const addMonths = (names: readonly string[]) =>
    names.forEach((name, index) => add(name, { month: index + 1 }))
  for (const width of ['long', 'short'] as const) {
    addMonths(locale.months(width, true))
    addMonths(locale.months(width, false))
    locale.weekdays(width).forEach((name, weekday) => add(name, { weekday }))
  }
  for (const names of [locale.months('long', false).map(plain), ENGLISH_MONTHS]) {
    for (const length of [3, 4, Infinity]) {
      const starts = names.map((name) => name.slice(0, length))
      addMonths(
        starts.map((start, index) =>
          starts.some((other, at) => other === start && at !== index) ? '' : start,
        ),
      )
    }
  }
  for (const names of [locale.periods(), ['am', 'pm'], ['a.m', 'p.m']]) {
    names.forEach((name, period) => add(name, { period }))
  }
  for (const [name, hours] of locale.partsOfDay()) {
    const periods = new Set(hours.map((hour) => Number(hour >= 12)))
    if (periods.size === 1 && !words.has(plain(name))) add(name, { period: [...periods][0], hours })
  }
  for (const options of WORDY_PATTERNS) {
    for (const token of locale.pattern(options)) {
      if (token.kind === 'text') token.text.split(/\s/).forEach((word) => add(word, {}))
    }
  }
  return [...words].sort(([a], [b]) => b.length - a.length)
}

/** Moves the time of day from the text to the fields. */
function takeTime(text: string, fields: DateFields, patterns: readonly RegExp[]): string {
  for (const pattern of patterns) {
    const match = pattern.exec(text)
    if (!match) continue
    const [all, hour, minute = 0, second = 0, fraction = ''] = match
    Object.assign(fields, { hour: Number(hour), minute: Number(minute), second: Number(second), fraction })
    let after = text.slice(match.index + all.length)
    // After a time that comes first, "-24" would be the year of 14:00 3-5-24.
    const offset = OFFSET.exec(after)
    if (offset && !/\d/.test(after.slice(0, offset.index))) {
      fields.offset = readOffset(offset[0])
      after = after.slice(0, offset.index)
    }
    return `${text.slice(0, match.index)} ${after}`
  }
  return text
}

/** Returns a function that finds the names, the time and the numbers in folded text. */
export function looseReader(locale: DateLocale): (text: string) => LooseDate | undefined {
  const words = vocabulary(locale)
  const times = locale.timeSeparator() === '.' ? [...TIMES, DOTTED_TIME] : TIMES
  return (typed) => {
    const fields: DateFields = {}
    const tidy = plain(typed)
      .replace(EAST_ASIAN_DATE, '$1年$2/$3 ')
      .replace(/(?<=\d)(?:st|nd|rd|th|er)\b/, ' ')
      .replace(/(?<= )(\d\d?)(?= ?[ap]\.?m\b[^:]*$)/, '$1:00')
    const text = takeTime(tidy, fields, times)
    const numbers: string[] = []
    const found: Word[] = []
    for (let rest = text; rest !== '';) {
      const digits = /^\d+/.exec(rest)?.[0]
      const word = digits ? undefined : words.find(([key]) => rest.startsWith(key))
      if (digits) numbers.push(digits)
      else if (word) found.push(word[1])
      else if (!PUNCTUATION.includes(rest.charAt(0))) return undefined
      rest = rest.slice((digits ?? word?.[0] ?? ' ').length)
    }
    // In Spanish "mar" is both March and Tuesday. It is the month unless something else is.
    let needsMonth = numbers.length < 3
    const monthWord =
      found.find((word) => word.month && word.weekday === undefined) ?? found.findLast((word) => word.month)
    for (const word of found.toReversed()) {
      const isMonth: boolean = needsMonth && word === monthWord
      const field = isMonth ? 'month' : (['weekday', 'period', 'month'] as const).find((one) => one in word)
      if (word.hours?.every((hour) => hour % 12 !== (fields.hour ?? NaN) % 12)) return undefined
      if (isMonth) needsMonth = false
      if (field && fields[field] !== undefined) return undefined
      if (field) fields[field] = word[field]
    }
    if (fields.period !== undefined && fields.hour === undefined) return undefined
    return { fields, numbers, separator: /\d+(\D*)/.exec(text)?.[1]?.trim() ?? '' }
  }
}

function splitRun(run: string, order: string): string[] {
  let start = 0
  return [...order].map((field) => run.slice(start, (start += field === 'y' ? run.length - 4 : 2)))
}

/** Assigns the numbers in an order such as `dmy`. Undefined if they do not fit it. */
export function inOrder({ fields, numbers }: LooseDate, order: string): DateFields | undefined {
  const wanted = fields.month === undefined ? order : order.replace('m', '')
  const [run = ''] = numbers
  const isRun = numbers.length === 1 && wanted.length === 3
  if (isRun && run.length !== 6 && run.length !== 8) return undefined
  const parts = isRun ? splitRun(run, wanted) : numbers
  const [year = '', month = '', day = ''] = [...'ymd'].map((field) => parts[wanted.indexOf(field)])
  if (parts.length !== wanted.length || month.length > 2 || day.length > 2) return undefined
  // With no separators, only a likely year tells 20240305 from 05032024.
  if (!(isRun ? /^(19|2\d)?\d\d$/ : /^(\d\d){1,2}$/).test(year)) return undefined
  return { ...fields, year, month: fields.month ?? Number(month), day: Number(day) }
}
