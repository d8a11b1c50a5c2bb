import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { converterFor, isColumnType } from './convert.js'
import { valueFromJson, valueToJson } from './json.js'

const TYPES =
  'string char uri guid boolean byte sbyte int16 uint16 int32 uint32 single double int64 uint64 decimal date dateTime dateTimeOffset timeSpan binary'.split(
    ' ',
  )
const convert = (type, value, more = {}) => converterFor({ type, ...more })(value)
const throughJson = (type, value) => valueFromJson(type, JSON.parse(JSON.stringify(valueToJson(type, value))))

describe('converterFor', () => {
  test.each([
    ['int32', ' +12 ', 12],
    ['int32', 2.5, 2],
    ['int32', -0, 0],
    ['int32', true, 1],
    ['int64', '9007199254740993', 9007199254740993n],
    ['single', Math.fround(0.1), 0.1],
    ['double', '1,000.5', 1000.5],
    ['decimal', '-0.00', '0'],
    ['decimal', '012.50', '12.5'],
    ['decimal', 0.1 + 0.2, '0.3'],
    ['decimal', 1e-7, '0.0000001'],
    ['decimal', Number.MAX_SAFE_INTEGER, '9007199254740991'],
    ['string', 1e21, '1E+21'],
    ['string', true, 'True'],
    ['boolean', ' TRUE ', true],
    ['char', 65, 'A'],
    ['guid', '{0F8FAD5B-D9CB-469F-A165-70867728950E}', '0f8fad5b-d9cb-469f-a165-70867728950e'],
    ['date', new Date(2021, 7, 27, 23, 30), '2021-08-27'],
    ['date', '2021-08-27T00:00:00Z', '2021-08-27'],
    ['dateTime', new Date(2021, 7, 27, 23, 30, 0, 50), '2021-08-27T23:30:00.05'],
    ['dateTime', '2024-02-29 09:30:00.120000', '2024-02-29T09:30:00.12'],
    ['dateTime', 'Friday, August 27, 2021 3:04 PM', '2021-08-27T15:04:00'],
    ['dateTimeOffset', '2024-01-02 03:04:05-08', '2024-01-02T03:04:05-08:00'],
    ['dateTimeOffset', '2024-01-02T03:04:05+0530', '2024-01-02T03:04:05+05:30'],
    ['dateTimeOffset', '2024-01-02T03:04:05Z', '2024-01-02T03:04:05+00:00'],
    ['timeSpan', '-1.2:3:4.5', '-1.02:03:04.5000000'],
    ['timeSpan', 'PT36H', '1.12:00:00'],
  ])('%s takes %o', (type, input, expected) => {
    expect(convert(type, input)).toBe(expected)
  })

  test.each([
    ['int32', '1.5'],
    ['int32', NaN],
    ['byte', 256],
    ['int64', 2 ** 53 + 2],
    ['single', 1e39],
    ['double', ''],
    ['double', '1,5'],
    ['decimal', '1,5'],
    ['decimal', '79228162514264337593543950336'],
    ['boolean', 'yes'],
    ['string', {}],
    ['date', '2021-08-27T09:00:00'],
    ['date', '2023-02-29'],
    ['dateTime', new Date(NaN)],
    ['dateTime', '1.5'],
    ['timeSpan', '25:00:00'],
  ])('%s refuses %o and says what it takes', (type, input) => {
    expect(() => convert(type, input)).toThrow(
      expect.objectContaining({ code: 'Argument', message: expect.stringContaining('expected') }),
    )
  })

  test('scale rounds half away from zero, and precision sets the range', () => {
    const money = { precision: 4, scale: 2 }
    expect(['1.005', '-1.005', '-0.004'].map((text) => convert('decimal', text, money))).toEqual([
      '1.01',
      '-1.01',
      '0',
    ])
    expect(() => convert('decimal', '99.995', money)).toThrow('at most 2 digits')
    expect(convert('decimal', '9'.repeat(38), { precision: 38 })).toBe('9'.repeat(38))
  })

  test('binary input is copied', () => {
    const input = Buffer.from([1, 2])
    const stored = convert('binary', input)
    input[0] = 9
    expect(stored).toEqual(new Uint8Array([1, 2]))
  })

  test('any input is refused clearly, or becomes a value that converts to itself and survives JSON', () => {
    const numerals = fc.string({ unit: fc.constantFrom(...'0012359-.:, ') })
    const input = fc.oneof(
      fc.anything(),
      fc.double(),
      fc.bigInt(),
      fc.date(),
      fc.uuid(),
      fc.uint8Array(),
      numerals,
    )
    const property = fc.property(input, (value) => {
      for (const type of TYPES) {
        let stored
        try {
          stored = convert(type, value)
        } catch (error) {
          expect(error.code).toBe('Argument')
          continue
        }
        expect(convert(type, stored)).toEqual(stored)
        expect(throughJson(type, stored)).toEqual(stored)
      }
    })
    fc.assert(property, { seed: 5, numRuns: 1000 })
  })

  test('a Date keeps its instant as a dateTimeOffset', () => {
    for (const date of [new Date('1850-06-01T12:00:00.5Z'), new Date('2026-11-01T08:30:00Z')]) {
      expect(new Date(convert('dateTimeOffset', date))).toEqual(date)
    }
  })
})

test('knows the column types', () => {
  expect([...TYPES, 'object', 'constructor', 'int'].filter(isColumnType)).toEqual([...TYPES, 'object'])
})

describe('an object value in JSON', () => {
  test('comes back the same', () => {
    const key = fc.constantFrom('a', '$type', 'value', '__proto__')
    const value = fc
      .anything({ key, withBigInt: true, withDate: true })
      .map((inner) => [inner, new Uint8Array([7])])
    fc.assert(
      fc.property(value, (original) => void expect(throughJson('object', original)).toEqual(original)),
      { seed: 6, numRuns: 500 },
    )
  })

  test('is refused when it would not', () => {
    const cycle = []
    cycle.push(cycle)
    expect(() => valueToJson('object', cycle)).toThrow('contains itself')
    for (const value of [new Map(), () => {}, { a: Symbol() }])
      expect(() => valueToJson('object', value)).toThrow('without loss')
  })
})
