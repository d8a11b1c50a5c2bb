import { converterFor } from '../convert.js'
import { quotedText, splitFormat } from './date-pattern.js'
import type { Formatter, Settings } from './options.js'
import { fold, literalSource, MAX_TYPED_LENGTH, refuse, refuseFormat } from './typed-text.js'

/** The digits of each field, under its letter in a format. */
type Span = Partial<Record<'sign' | 'd' | 'h' | 'm' | 's' | 'f', string>>

const TYPED =
  /^(?<sign>-)?(?:(?<d>\d+)[.:](?=.*:.*:)|(?<days>\d+)\.)?(?<h>\d+):(?<m>[0-5]\d)(?::(?<s>[0-5]\d)(?:[.,\u066b](?<f>\d{1,7}))?)?$/
const FIELD = /^(?:d{1,8}|hh?|mm?|ss?|f+|F+)$/

function readSpan(text: string): Span | undefined {
  const found = TYPED.exec(text)?.groups
  if (!found) return undefined
  const d = found.d ?? found.days
  return d !== undefined && Number(found.h) > 23 ? undefined : { ...found, d }
}

/** Hours past 23 become days, so that 36:00 is a day and a half. */
function invariantText({ sign = '', d = '0', h = '0', m = '0', s = '0', f }: Span): string {
  const days = Number(d) + Math.floor(Number(h) / 24)
  const clock = [String(Number(h) % 24), m, s].map((field) => field.padStart(2, '0')).join(':')
  return sign + (days ? `${days}.` : '') + clock + (f ? `.${f}` : '')
}

function writeField(run: string, span: Span): string {
  const letter = run.charAt(0)
  if (letter !== 'f' && letter !== 'F')
    return String(Number(span[letter as keyof Span] ?? 0)).padStart(run.length, '0')
  const digits = (span.f ?? '').padEnd(run.length, '0').slice(0, run.length)
  return letter === 'F' ? digits.replace(/0+$/, '') : digits
}

function customRuns(format: string): string[] {
  const runs = splitFormat(format)
  const stray = runs.find((run) => quotedText(run) === undefined && !FIELD.test(run))
  if (stray) refuseFormat(format, `a time span's format needs quotes or a backslash for "${stray}"`)
  return runs
}

function customReader(runs: readonly string[]): (text: string) => Span | undefined {
  const fields = runs.filter((run) => FIELD.test(run)).map((run) => run.charAt(0).toLowerCase())
  const sources = runs.map((run, index) => {
    if (!FIELD.test(run)) return literalSource(quotedText(run) ?? '').replace(/^ \?$/, ' ')
    const most = /^[hms]/.test(run) ? 2 : run.startsWith('d') ? 8 : 7
    const touching = [runs[index - 1], runs[index + 1]].some((other) => other && FIELD.test(other))
    const least = run.startsWith('F') ? 0 : touching ? run.length : 1
    return `(\\d{${least},${most}})`
  })
  const pattern = new RegExp(`^${sources.join('')}$`)
  return (text) => {
    const match = pattern.exec(text.replace(/^-/, ''))
    const sign = text.startsWith('-') ? '-' : ''
    return match
      ? { sign, ...Object.fromEntries(fields.map((field, at) => [field, match[at + 1]])) }
      : undefined
  }
}

function spanWriter(format: string, locale: string): (span: Span) => string {
  if (['', 'c', 't', 'T'].includes(format)) return invariantText
  const write = (runs: readonly string[], span: Span) =>
    runs.map((run) => quotedText(run) ?? writeField(run, span)).join('')
  if (format.length > 1) {
    const runs = customRuns(format)
    return (span) => write(runs, span)
  }
  if (format !== 'g' && format !== 'G')
    refuseFormat(format, 'the standard formats of a time span are c, g and G')
  const point = new Intl.NumberFormat(locale, { numberingSystem: 'latn' }).format(0.5).charAt(1)
  return (span) => {
    const long = format === 'G'
    const days = long || span.d ? `${span.d ?? 0}:` : ''
    const fraction = writeField(long ? 'fffffff' : 'FFFFFFF', span)
    const clock = [long ? 'hh' : 'h', 'mm', 'ss'].map((run) => writeField(run, span)).join(':')
    return (span.sign ?? '') + days + clock + (fraction && point + fraction)
  }
}

export function timeSpanFormatter({ format, locale, strings }: Settings): Formatter {
  const convert = converterFor({ type: 'timeSpan' })
  const pattern = typeof format === 'string' ? format : ''
  const write = spanWriter(pattern, locale)
  const readOwn = pattern.length > 1 ? customReader(customRuns(pattern)) : undefined
  const spanOf = (value: unknown) => readSpan(String(convert(value))) ?? {}
  const read = (text: string) => readOwn?.(text) ?? readSpan(text)

  return {
    format: (value) => write(spanOf(value)),
    editText(value) {
      const exact = invariantText(spanOf(value))
      const readsBack = (text: string) => convertOrUndefined(read(fold(text).trim())) === convert(value)
      // A format such as hh:mm:ff reads the usual text in its own way, but never text with days and decimals.
      const full =
        (spanOf(value).sign ?? '') + spanWriter("d'.'hh':'mm':'ss'.'fffffff", locale)(spanOf(value))
      return [write(spanOf(value)), exact].find(readsBack) ?? full
    },
    parse: (text) =>
      (text.length <= MAX_TYPED_LENGTH && convertOrUndefined(read(fold(text).trim()))) ||
      refuse(strings.invalidTimeSpan('1:30:00')),
  }

  function convertOrUndefined(span: Span | undefined): unknown {
    try {
      return span && convert(invariantText(span))
    } catch {
      return undefined
    }
  }
}
