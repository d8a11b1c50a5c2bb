import { describe, expect, test } from 'vitest'
import { createFormatter, formatValue, parseValue } from './formatter.js'

const spaced = (text) => text.replace(/\s/g, ' ')

function refusal(text, options) {
  try {
    return `accepted as ${parseValue(text, options)}`
  } catch (error) {
    expect(error.code).toBe('Format')
    return spaced(error.message)
  }
}

describe('typed numbers', () => {
  test.each([
    ['de-DE', '1,2', '1.2'],
    ['de-DE', '1.234,5', '1234.5'],
    ['de-DE', '1.234,50 €', '1234.5'],
    ['de-DE', '12 eur', '12'],
    ['de-CH', 'CHF 1’234.50', '1234.5'],
    ['fr-FR', '1\u202f234\u00a0567,5', '1234567.5'],
    ['fr-FR', '1.5', '1.5'],
    ['sv-SE', '−1 234,5 kr', '-1234.5'],
    ['da-DK', '12,50 kr.', '12.5'],
    ['en-IN', '₹12,34,567.80', '1234567.8'],
    ['en-US', '($1,234.50)', '-1234.5'],
    ['en-US', '$-.5', '-0.5'],
    ['en-US', ' 12.50- ', '-12.5'],
    ['en-US', '5.', '5'],
    ['en-US', '$5 USD', '5'],
    ['en-US', '-0', '0'],
    ['en-US', '12.5%', '0.125'],
    ['en-US', '1.5E+3', '1500'],
    ['en-US', '79,228,162,514,264,337,593,543,950,335', '79228162514264337593543950335'],
    ['ja-JP', '－￥１，２３４．５', '-1234.5'],
    ['ja-JP', '500円', '500'],
    ['ar-EG', '\u061c-١٬٢٣٤٫٥', '-1234.5'],
    ['ar-EG', '1234.567', '1234.567'],
    ['he-IL', '\u200f\u200e-1,234.50 \u200f₪', '-1234.5'],
    ['th-TH', '๑๒.๕', '12.5'],
  ])('%s %s is %s', (locale, text, value) => {
    expect(parseValue(text, { type: 'decimal', locale })).toBe(value)
  })

  test.each([
    ...['1.5', '1.23,4', '0.500', '1,234.5'].map((text) => ['de-DE', text]),
    ...[
      '1,5',
      '0,500',
      '1,2345',
      '1 2',
      '1.2.3',
      '1_000',
      'abc',
      '-',
      '--1',
      '(1',
      '(-1)',
      '1-2',
      '5²',
      '5k',
      '$5%',
      'NaN',
      '0x10',
    ].map((text) => ['en-US', text]),
    ['fr-FR', '1.500'],
    ['de-AT', '1.5'],
    ['en-PK', 'Rs.5'],
  ])('%s %s gets a message', (locale, text) => {
    expect(refusal(text, { type: 'decimal', locale })).toMatch(/^Enter a number, such as 1.234.56$/)
  })

  test.each([
    ['€5', {}, 'Enter an amount in USD, such as 1,234.56'],
    ['5 GBP', {}, 'Enter an amount in USD, such as 1,234.56'],
    ['CA$5', {}, 'Enter a number, such as 1,234.56'],
    ['$5', { currency: 'CAD' }, 'Enter an amount in CAD, such as 1,234.56'],
    ['1.5', { locale: 'de-DE' }, 'Enter a number, such as 1.234,56'],
    ['x', { format: 'P' }, 'Enter a number, such as 12.5%'],
    ['1000', { precision: 5, scale: 2 }, 'Enter a number from -999.99 to 999.99'],
    ['1e-40', {}, 'Enter a number with fewer digits'],
    ['1e999999999', {}, 'Enter a number with fewer digits'],
    ['1'.repeat(100_000), {}, 'Enter a number with fewer digits'],
    ['1e400', { type: 'double' }, 'Enter a number with fewer digits'],
    ['1.5', { type: 'int32' }, 'Enter a whole number, such as 12'],
    ['32768', { type: 'int16' }, 'Enter a number from -32,768 to 32,767'],
    ['-1', { type: 'byte' }, 'Enter a number from 0 to 255'],
  ])('message %#', (text, options, message) => {
    expect(refusal(text, { type: 'decimal', ...options })).toBe(message)
  })

  test.each([
    ['15', 'P', '0.15'],
    ['15 %', { style: 'percent' }, '0.15'],
    ['15', '0.0%', '0.15'],
    ['15%', "0'%'", '15'],
    ['12.50 CR', '0.00;0.00 CR', '-12.5'],
    ['nil', '0;-0;nil', '0'],
    ['1.5K', '0,.0K', '1500'],
    ['1500', '0,.0K', '1500'],
    ['(212) 555-0123', '(###) ###-####', '2125550123'],
    ['0,005', '0,000', '5'],
    ['12 kg', { style: 'unit', unit: 'kilogram' }, '12'],
  ])('%s under %j is %s', (text, format, value) => {
    expect(parseValue(text, { type: 'decimal', format })).toBe(value)
  })
})

describe('typed dates', () => {
  test.each([
    ...[
      '3/5/2024',
      '3/5/24',
      '03-05-2024',
      '2024-03-05',
      '2024/3/5',
      '20240305',
      '03052024',
      '030524',
      'March 5th, 2024',
      '5 mar 2024',
      'Tue, Mar 5 24',
      '05-Mar-24',
      '3/5/2024 12:00 AM',
    ].map((text) => ['en-US', text]),
    ['en-GB', '5/3/24'],
    ['de-DE', '5. März 2024'],
    ['de-DE', '5 marz 24'],
    ['es-ES', 'mar, 5 de mar de 2024'],
    ['ru-RU', '5 марта 2024 г.'],
    ['sv-SE', '24-03-05'],
    ['ja-JP', '２０２４年３月５日'],
    ['ar-EG', '٥\u200f/٣\u200f/٢٠٢٤'],
    ['th-TH', '5/3/2567'],
    ['th-TH', '5/3/2024'],
  ])('%s %s', (locale, text) => {
    expect(parseValue(text, { type: 'date', locale })).toBe('2024-03-05')
  })

  test.each([
    ['en-US', '3/5/24 2pm', '2024-03-05T14:00:00'],
    ['en-US', '3/5/24 12:30 a.m.', '2024-03-05T00:30:00'],
    ['en-US', '2:30 PM 3-5-24', '2024-03-05T14:30:00'],
    ['en-US', '1/1/49', '2049-01-01T00:00:00'],
    ['en-US', '1/1/50', '1950-01-01T00:00:00'],
    ['de-DE', '2024-03-05 14:07:09.120', '2024-03-05T14:07:09.12'],
    ['de-DE', '5.3.24 14:07 Uhr', '2024-03-05T14:07:00'],
    ['fr-FR', '5/3/24 14h07', '2024-03-05T14:07:00'],
    ['ja-JP', '2024/3/5 午後2時7分', '2024-03-05T14:07:00'],
  ])('%s %s is %s', (locale, text, value) => {
    expect(parseValue(text, { type: 'dateTime', locale })).toBe(value)
  })

  test.each([
    '13/5/2024',
    '2/29/2023',
    '2024-02-30',
    '3/5',
    '3/5/202',
    '3/5/4',
    'March 2024',
    '5',
    '3/5/24 x',
    '3/5/24 25:00',
    '3/5/24 7',
    '3/5/24 pm',
    '3/5/24 14:00 am',
    'Mar Apr 5 2024',
  ])('%s gets a message', (text) =>
    expect(refusal(text, { type: 'date' })).toBe('Enter a date, such as 12/31/2026'),
  )

  test.each([
    ['5/3/2024', { locale: 'sv-SE' }, 'Enter a date, such as 2026-12-31'],
    ['05-Mar-24', { locale: 'ja-JP' }, 'This could be two different dates. Enter it like 2026/12/31'],
    ['1403/1/5', { locale: 'fa-IR' }, 'Enter a date, such as ۲۰۲۶/۱۲/۳۱'],
    ['3/5/2024', { format: 'dd.MM.yyyy' }, 'This could be two different dates. Enter it like 31.12.2026'],
    ['Monday, March 5, 2024', {}, 'That date is a Tuesday. Correct the date or remove the weekday'],
    ['3/5/2024 9:00', {}, 'Enter a date without a time, such as 12/31/2026'],
    ['2024-03-05T09:00+02:00', { type: 'dateTime' }, 'Leave out the time zone, as in 12/31/2026 2:30:00 PM'],
    [
      '3/5/2024 9:00',
      { type: 'dateTimeOffset' },
      'Add the time and its offset from UTC, such as 12/31/2026 2:30:00 PM +01:00',
    ],
  ])('the message for %s', (text, options, message) => {
    expect(refusal(text, { type: 'date', ...options })).toBe(message)
  })

  test.each([
    ['05.03.2024', 'dd.MM.yyyy', '2024-03-05'],
    ['5.3.24', 'dd.MM.yyyy', '2024-03-05'],
    ['05.03.24', 'dd.MM.yyyy', '2024-03-05'],
    ['3/25/2024', 'dd.MM.yyyy', '2024-03-25'],
    ['2024-03-05', 'dd/MM/yyyy', '2024-03-05'],
    ['3/5/2024', 'yyyy-MM-dd', '2024-03-05'],
    ['March 2024', 'Y', '2024-03-01'],
  ])('%s under %s is %s', (text, format, value) => {
    expect(parseValue(text, { type: 'date', format })).toBe(value)
  })
})

test.each([
  ['0.15', { type: 'decimal', format: 'P' }, '15.00%', '15%'],
  [0.07, { type: 'double', format: 'P0' }, '7%', '7%'],
  [0.1 + 0.2, { type: 'double' }, '0.3', '0.30000000000000004'],
  [0.1, { type: 'single', format: 'F9' }, '0.100000000', '0.1'],
  ['1234.5678', { type: 'decimal', format: 'C', locale: 'de-DE' }, '1.234,57 €', '1234,5678'],
  ['4.5', { type: 'decimal', scale: 2 }, '4.50', '4.50'],
  ['1234.5', { type: 'decimal', format: 'C', currency: 'JPY' }, '¥1,235', '1234.5'],
  [12345678, { type: 'int32', format: 'N0', locale: 'en-IN' }, '1,23,45,678', '12345678'],
  [
    9007199254740993n,
    { type: 'int64', format: { style: 'currency' } },
    '$9,007,199,254,740,993.00',
    '9007199254740993',
  ],
  [-1, { type: 'int16', format: 'X' }, 'FFFF', 'FFFF'],
  ['2024-03-05', { type: 'date', format: 'D' }, 'Tuesday, March 5, 2024', '3/5/2024'],
  ['2024-03-05', { type: 'date', format: 'dd.MM.yy' }, '05.03.24', '05.03.2024'],
  ['2024-03-05', { type: 'date', format: 'd MMMM yyyy', locale: 'ru' }, '5 марта 2024', '5 марта 2024'],
  ['2024-03-05', { type: 'date', locale: 'th-TH' }, '5/3/2567', '5/3/2567'],
  ['2024-03-05T14:07:00', { type: 'dateTime', format: 'd' }, '3/5/2024', '3/5/2024 2:07 PM'],
  ['2024-03-05T14:07:09.5', { type: 'dateTime' }, '3/5/2024 2:07:09 PM', '3/5/2024 2:07:09.5 PM'],
  [
    '2024-03-05T01:00:00+02:00',
    { type: 'dateTimeOffset', format: 'u' },
    '2024-03-04 23:00:00Z',
    '3/5/2024 1:00 AM +02:00',
  ],
  ['1.02:30:00', { type: 'timeSpan', format: 'hh\\:mm' }, '02:30', '1.02:30:00'],
  ['-1.02:30:00.5000000', { type: 'timeSpan', format: 'g', locale: 'de' }, '-1:2:30:00,5', '-1:2:30:00,5'],
  [true, { type: 'boolean' }, 'True', 'True'],
  [' 007 ', { type: 'string', format: 'C' }, ' 007 ', ' 007 '],
  [new Uint8Array([1, 2]), { type: 'binary' }, 'AQI=', 'AQI='],
  [
    '0f8fad5b-d9cb-469f-a165-70867728950e',
    { type: 'guid', format: 'N' },
    '0f8fad5bd9cb469fa16570867728950e',
    '0f8fad5bd9cb469fa16570867728950e',
  ],
])('%s is shown and edited (%#)', (value, options, shown, edited) => {
  const { format, editText, parse } = createFormatter(options)
  expect([spaced(format(value)), editText(value)]).toEqual([shown, edited])
  expect(parse(edited)).toEqual(value)
  expect([format(null), editText(null), parse(''), parse(' \u00a0')]).toEqual(['', '', null, null])
})

test('hours past 23 in a time span become days, and a bare number is refused', () => {
  expect(parseValue('36:00', { type: 'timeSpan' })).toBe('1.12:00:00')
  expect(refusal('5', { type: 'timeSpan' })).toBe('Enter hours and minutes, such as 1:30:00')
})

test('a time span follows its format, with or without padding', () => {
  expect(parseValue('1:30', { type: 'timeSpan', format: 'mm\\:ss' })).toBe('00:01:30')
})

test('an application can replace the strings', () => {
  const strings = { trueText: 'Ja', falseText: 'Nein', invalidNumber: (example) => `Etwa ${example}` }
  expect(formatValue(true, { type: 'boolean', strings })).toBe('Ja')
  expect(parseValue('nein', { type: 'boolean', strings })).toBe(false)
  expect(refusal('?', { type: 'boolean', strings })).toBe('Enter Ja or Nein')
  expect(refusal('x', { type: 'double', locale: 'de', strings })).toBe('Etwa 1.234,56')
})

test.each([
  [{ type: 'money' }, '"money" is not a column type'],
  [{ type: 'int32', locale: 'en_US' }, '"en_US" is not a locale'],
  [{ type: 'int32', currency: '$' }, '"$" is not a currency'],
  [{ type: 'decimal', format: 'D2' }, 'it is for whole numbers'],
  [{ type: 'date', format: { dateStyle: 'huge' } }, 'Intl options are not valid'],
  [{ type: 'timeSpan', format: 'hh:mm' }, 'needs quotes or a backslash for ":"'],
])('%j is refused at once', (options, message) => {
  expect(() => createFormatter(options)).toThrow(message)
})
