// Prints format cases for the oracle to answer. The same seed gives the same cases.
//   node --import tsx conformance/generators/formats.ts [SEED] [COUNT] | conformance/oracle/formats/run
// It stays clear of the locale data on which Mono and Intl differ (see conformance/formats/FORMAT.md).
import fc from 'fast-check'

const pick = fc.constantFrom
const joined = (pieces: string[], maxLength: number) =>
  fc.array(pick(...pieces), { minLength: 1, maxLength, size: 'max' }).map((some) => some.join(''))
const digits = (maxLength: number) => joined([...'0123456789005599'], maxLength)
const integer = (min: number, max: number) =>
  fc.oneof(fc.integer({ min, max }), fc.integer({ min: 0, max: 12 }))

const decimal = fc
  .tuple(pick('', '-'), fc.oneof(pick('0'), digits(4), digits(14)), pick('', '0', '0000'), digits(8))
  .map(([sign, whole, zeros, fraction]) =>
    `${sign}${BigInt(whole)}.${zeros}${fraction}`.replace(/\.?0*$/, ''),
  )
  .map((text) => (text === '-0' ? '0' : text))
// The oracle reads only 15 digits of a number that has an exponent.
const scaled = (limit: number) =>
  fc
    .tuple(decimal, fc.integer({ min: -limit, max: limit }))
    .map(([text, power]) => Number(`${text}e${power}`))

const typed = (type: string, value: fc.Arbitrary<unknown>) => fc.record({ type: pick(type), value })
const numbers = fc.oneof(
  typed('sbyte', integer(-128, 127)),
  typed('int16', integer(-32768, 32767)),
  typed('int32', integer(-(2 ** 31), 2 ** 31 - 1)),
  typed('int64', fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n).map(String)),
  typed('uint64', fc.bigInt(0n, 2n ** 64n - 1n).map(String)),
  typed('decimal', decimal),
  typed('decimal', decimal),
  typed(
    'double',
    fc.oneof(
      decimal.map(Number),
      scaled(30).map((value) => Number(value.toPrecision(15))),
    ),
  ),
)

const standardNumber = fc
  .tuple(pick(...'CcDdEeFfGgNnPRXxK'), fc.oneof(pick(''), fc.nat(6), fc.nat(20)))
  .map((parts) => parts.join(''))
const section = fc
  .tuple(
    pick('', '', '', '$', '(', "'No. '", '-', '\\#'),
    joined(['0', '#', '#', '0', '#,#', ',', '-', ' '], 5),
    fc.oneof(
      pick(''),
      joined(['0', '#'], 5).map((places) => `.${places}`),
    ),
    pick('', '', '', '', '%', '‰', 'E+0', 'e-00', 'E000', ')', ' kg', '" a;b"', ','),
  )
  .map((parts) => parts.join(''))
const customNumber = fc.oneof(
  section,
  fc
    .array(fc.oneof(section, section, pick('', 'nil')), { minLength: 2, maxLength: 3 })
    .map((all) => all.join(';')),
  joined([...'00##.,%; x', 'E+0', "'q'", '\\0'], 7),
)

const dateTime = fc
  .tuple(
    fc.date({
      min: new Date('0001-01-01T00:00:00Z'),
      max: new Date('9999-12-31T00:00:00Z'),
      noInvalidDate: true,
    }),
    fc.oneof(pick(''), digits(7)),
  )
  .map(([date, fraction]) => date.toISOString().slice(0, 19) + `.${fraction}`.replace(/\.?0*$/, ''))
const customDate = joined(
  [
    ...'dMyhHmsfFKz/:. -,%T',
    'dd',
    'dddd',
    'MM',
    'MMMM',
    'yy',
    'yyyy',
    'HH',
    'mm',
    'ss',
    'fff',
    '.FFF',
    'zzz',
    "'at'",
    '\\d',
    '"\\""',
  ],
  7,
)

const locales = pick('en-US', 'en-GB', 'de-DE', 'fr-FR')
const cases = fc
  .oneof(
    fc.tuple(locales, numbers, standardNumber),
    fc.tuple(locales, numbers, customNumber),
    fc.tuple(
      locales,
      typed('dateTime', dateTime),
      fc.oneof(pick(...'dDfFgGmMoOrRstTuUyYq'), customDate, customDate),
    ),
  )
  .map(([locale, value, format]) => ({ locale, ...value, format }))
  .filter(({ locale, type, value, format }) => {
    if (type === 'dateTime') {
      const shortNames = /(?<!d)ddd(?!d)|(?<!M)MMM(?!M)|%(dddd|MMMM)/.test(format)
      return !(shortNames && locale !== 'en-US') && !(locale === 'en-GB' && /^[DfFU]$/.test(format))
    }
    // Mono drops the sign of a small integer under any format that starts with x, as if it were hexadecimal.
    if (/^x(?!\d{0,2}$)/i.test(format) && ['sbyte', 'int16'].includes(type)) return false
    if (locale === 'en-US')
      return !/^P/.test(format) && !(/^c/i.test(format) && String(value).startsWith('-'))
    return !(locale === 'fr-FR' && /^P|[%‰]/.test(format))
  })

const [seed = 1, count = 5000] = process.argv.slice(2).map(Number)
fc.sample(cases, { seed, numRuns: count, unbiased: true }).forEach((testCase, index) => {
  console.log(JSON.stringify({ id: `generated-${seed}-${index}`, ...testCase }))
})
