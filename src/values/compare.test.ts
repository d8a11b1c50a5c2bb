import { expect, test } from 'vitest'
import { createCollation, exactCollation } from './collation.js'
import { comparerFor, keyFor, sameValue } from './compare.js'
import { suggest } from './nearest-name.js'

const collation = createCollation('en-US', false)
const bytes = (...values) => new Uint8Array(values)

// Each inner list holds values that are equal; the lists ascend.
test.each([
  ['double', [[NaN], [-Infinity], [-0, 0], [1]]],
  ['decimal', [['-10'], ['-9.5'], ['-0.5'], ['0'], ['0.05'], ['0.5'], ['9'], ['10']]],
  ['string', [['', ' '], [' z'], ['a', 'A ', 'ａ'], ['e'], ['é', 'E\u0301'], ['οδος', 'ΟΔΟΣ', 'οδοσ']]],
  ['dateTime', [['2024-01-01T00:00:00'], ['2024-01-01T00:00:00.05'], ['2024-01-01T00:00:00.5']]],
  [
    'dateTimeOffset',
    [['2024-01-01T12:00:00+02:00', '2024-01-01T09:30:00-00:30'], ['2024-01-01T10:00:00.0000001+00:00']],
  ],
  ['timeSpan', [['-1.00:00:00'], ['-00:00:01'], ['23:00:00'], ['2.00:00:00'], ['10.00:00:00']]],
  ['binary', [[bytes(9)], [bytes(1, 2), bytes(1, 2)], [bytes(1, 3)]]],
  ['object', [[new Date(0), new Date(0)], [1, 1n], [1.5], ['1'], [true]]],
])('orders and keys a %s', (type, groups) => {
  const compare = comparerFor(type, collation)
  const key = keyFor(type, collation)
  const ranked = groups.flatMap((group, rank) => group.map((value) => ({ value, rank })))
  for (const a of ranked) {
    for (const b of ranked) {
      expect(Math.sign(compare(a.value, b.value)) + 0).toBe(Math.sign(a.rank - b.rank))
      expect(new Set([key(a.value), key(b.value)]).size === 1).toBe(a.rank === b.rank)
    }
  }
})

test('text compares equal exactly when it folds the same', () => {
  const texts = [
    'i',
    'I',
    'ı',
    'İ',
    'i ',
    'ß',
    'ss',
    'ẞ',
    'ﬁ',
    'fi',
    'a\u00ad',
    'a\0',
    'a',
    'か',
    'カ',
    'ｶ',
    'Å',
    'Å',
  ]
  const collations = ['en-US', 'tr-TR', 'ja'].flatMap((locale) => [
    createCollation(locale, false),
    createCollation(locale, true),
    exactCollation(locale),
  ])
  for (const { compare, fold } of collations) {
    for (const a of texts)
      for (const b of texts) expect(compare(a, b) === 0, `${a} ${b}`).toBe(fold(a) === fold(b))
  }
})

test('a bad locale is refused by name', () => {
  expect(() => createCollation('en_US', false)).toThrow("'en_US' is not a locale")
})

test('sameValue is exact', () => {
  expect([sameValue(NaN, NaN), sameValue(bytes(1), bytes(1)), sameValue('a', 'A'), sameValue(0, -0)]).toEqual(
    [true, true, false, false],
  )
})

test('suggests only a name that is near', () => {
  expect(suggest('Quantiy', ['Quality', 'Quantity'])).toBe(" Did you mean 'Quantity'?")
  expect(suggest('Town', ['City', 'Zip'])).toBe('')
})
