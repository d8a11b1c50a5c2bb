import fc from 'fast-check'
import { afterEach, describe, expect, test, vi } from 'vitest'
import { converterFor } from '../convert.js'
import { ticksToTimeSpan } from '../time-span.js'
import { createFormatter } from './formatter.js'

const LOCALES = (
  'en-US en-GB en-IN en-CA de-DE de-CH de-AT fr-FR fr-CH fr-CA es-ES es-MX pt-BR it-IT nl-NL sv-SE da-DK fi-FI ' +
  'pl-PL cs-CZ hu-HU bg-BG ru-RU el-GR tr-TR ja-JP zh-CN zh-TW ko-KR vi-VN th-TH hi-IN bn-BD ar-EG ar-SA he-IL fa-IR'
).split(' ')

const canonical = (type, values) => values.map(converterFor({ type }))
const decimals = (places) =>
  canonical(
    'decimal',
    fc
      .tuple(fc.bigInt(-(10n ** 20n), 10n ** 20n), fc.stringMatching(new RegExp(`^\\d{${places}}$`)))
      .map((parts) => parts.join('.')),
  )
const clocks = (from, to) =>
  fc
    .date({ min: new Date(`${from}-01-02T00:00Z`), max: new Date(`${to}-12-30T00:00Z`), noInvalidDate: true })
    .map((date) => date.toISOString().slice(0, 19))
const anyClock = fc
  .tuple(fc.oneof(clocks('0001', '9999'), clocks('1950', '2049')), fc.constantFrom('', '.5', '.0000001'))
  .map((parts) => parts.join(''))
const days = (values) => values.map((clock) => clock.slice(0, 10))
const minutes = clocks('1957', '2049').map((clock) => `${clock.slice(0, 16)}:00`)

const NUMBER_FORMATS = [
  undefined,
  'C',
  'N0',
  'P',
  'E2',
  '#,##0,',
  '0.0‰',
  '0.00;(0.00);-',
  "0'%'",
  '000-0000',
  '-0',
]
const DATE_FORMATS = [
  undefined,
  'd',
  'D',
  't',
  'u',
  'dd.MM.yyyy',
  'yyyy-dd-MM',
  'M/d/yy hh:mm',
  'd MMM yyyy',
  { dateStyle: 'medium' },
]

function holds(values, predicate) {
  fc.assert(fc.property(values, predicate), { seed: 4, numRuns: 12 })
}

describe.each(LOCALES)('%s', (locale) => {
  test.each([
    ['decimal', decimals(7), [...NUMBER_FORMATS, { style: 'percent' }]],
    ['double', fc.double().map((value) => value + 0), NUMBER_FORMATS],
    [
      'single',
      canonical(
        'single',
        fc.float().map((value) => value + 0),
      ),
      [undefined, 'P'],
    ],
    ['int64', fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n), [...NUMBER_FORMATS, 'X', 'D5']],
    ['date', days(anyClock), DATE_FORMATS],
    ['dateTime', anyClock, DATE_FORMATS],
    [
      'dateTimeOffset',
      fc.tuple(anyClock, fc.constantFrom('+00:00', '-08:00', '+05:45')).map((parts) => parts.join('')),
      DATE_FORMATS,
    ],
    [
      'timeSpan',
      fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n).map(ticksToTimeSpan),
      [undefined, 'g', 'G', 'hh\\:mm', 'mm\\:ss\\:ff'],
    ],
  ])('the edit text of a %s parses back to it', (type, values, formats) => {
    for (const format of formats) {
      const { editText, parse } = createFormatter({ type, format, locale })
      holds(values, (value) => {
        expect(parse(editText(value)), `${JSON.stringify(format)} ${editText(value)}`).toBe(value)
      })
    }
  })

  test.each([
    ['decimal', decimals(2), ['C2', 'N', 'P0', '#,##0.00;(#,##0.00)', '$#,##0.00', '0.00 kg']],
    [
      'decimal',
      decimals(2),
      ['symbol', 'code', 'name'].map((currencyDisplay) => ({
        style: 'currency',
        currency: 'USD',
        currencySign: 'accounting',
        currencyDisplay,
      })),
    ],
    [
      'date',
      days(minutes),
      [
        'd',
        'D',
        'dd.MM.yyyy',
        'MM/dd/yy',
        'yyyyMMdd',
        'dddd d MMMM yyyy',
        'r',
        { dateStyle: 'medium' },
        { dateStyle: 'short' },
      ],
    ],
    [
      'dateTime',
      minutes,
      ['g', 'G', 'f', 'F', 'o', 's', 'u', 'dd-MMM-yyyy hh:mm tt', { dateStyle: 'long', timeStyle: 'short' }],
    ],
  ])('a %s that is shown in full parses back', (type, values, formats) => {
    for (const format of formats) {
      // Iranians read a two-digit year in their own calendar.
      if (locale === 'fa-IR' && format === 'MM/dd/yy') continue
      const formatter = createFormatter({ type, format, locale })
      holds(values, (value) => {
        const text = formatter.format(value)
        expect(() => formatter.parse(text), `${JSON.stringify(format)} ${text}`).not.toThrow()
        expect(formatter.parse(text), text).toBe(value)
      })
    }
  })

  test('a dateTime is edited in the form of the locale, and its standard texts paste into any column', () => {
    const { editText, parse } = createFormatter({ type: 'dateTime', locale })
    for (const value of ['2024-03-05T14:07:09.25', '2024-11-25T00:07:00'])
      expect(editText(value)).not.toBe(value)
    for (const format of ['g', 'G', 'f', 'F']) {
      const shown = createFormatter({ type: 'dateTime', locale, format })
      holds(minutes, (value) => {
        expect(() => parse(shown.format(value)), shown.format(value)).not.toThrow()
        expect(parse(shown.format(value))).toBe(value)
      })
    }
  })
})

describe.each([
  ['America/Los_Angeles', 420, '2021-03-14T02:30:00'],
  ['Pacific/Auckland', -720, '2021-09-26T02:30:00'],
])('in %s', (zone, offset, skippedTime) => {
  afterEach(() => vi.unstubAllEnvs())

  test('no date or time moves', () => {
    vi.stubEnv('TZ', zone)
    expect(new Date('2021-08-27').getTimezoneOffset()).toBe(offset)
    for (const format of [undefined, { timeZone: 'America/Denver' }]) {
      const date = createFormatter({ type: 'date', format })
      expect(date.format('2021-08-27')).toBe('8/27/2021')
      expect(date.format(new Date(2021, 7, 27))).toBe('8/27/2021')
      expect(date.parse(date.editText('2021-08-27'))).toBe('2021-08-27')
    }
    const time = createFormatter({ type: 'dateTime', format: 't' })
    expect(time.format(skippedTime)).toBe('2:30 AM')
    expect(time.parse(time.editText(skippedTime))).toBe(skippedTime)
    expect(time.parse('2021-08-27T00:00:00Z')).toBe('2021-08-27T00:00:00')
  })
})

test('any text gives a value that the column holds, or a Format error', () => {
  const pieces = fc.constantFrom(...'0123456789.,/-:() %$eT+', '12', '2024', 'Mar', 'pm', '１', '٫')
  const texts = fc.oneof(fc.string({ unit: pieces }), fc.string({ unit: 'binary' }))
  for (const type of [
    'int16',
    'decimal',
    'single',
    'date',
    'dateTime',
    'dateTimeOffset',
    'timeSpan',
    'guid',
  ]) {
    const { parse } = createFormatter({ type })
    const convert = converterFor({ type })
    const check = (text) => {
      let value
      try {
        value = parse(text)
      } catch (error) {
        return error.code === 'Format'
      }
      return Object.is(convert(value), value)
    }
    fc.assert(fc.property(texts, check), { seed: 4, numRuns: 500 })
  }
})
