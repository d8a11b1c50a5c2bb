import Big from 'big.js'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { addDecimals, multiplyDecimals } from './decimal-text.js'
import { decimal } from './decimal.js'

const plain = (big) => (big.eq(0) ? '0' : big.toFixed())
const decimals = (digits, scale) =>
  fc
    .tuple(
      fc.nat(digits).chain((length) => fc.bigInt(-(10n ** BigInt(length)), 10n ** BigInt(length))),
      fc.nat(scale),
    )
    .map(([units, places]) => plain(Big(`${units}e-${places}`)))
const check = (...args) => fc.assert(fc.property(...args), { seed: 7, numRuns: 1500 })

test('the helpers agree with big.js', () => {
  check(decimals(40, 30), decimals(40, 30), fc.nat(12), (a, b, places) => {
    expect(decimal.add(a, b)).toBe(plain(Big(a).plus(b)))
    expect(decimal.subtract(a, b)).toBe(plain(Big(a).minus(b)))
    expect(decimal.multiply(a, b)).toBe(plain(Big(a).times(b)))
    expect(decimal.compare(a, b)).toBe(Big(a).cmp(b))
    expect(decimal.round(a, places)).toBe(plain(Big(a).round(places, Big.roundHalfUp)))
    const Rounded = Object.assign(Big(), { DP: places })
    if (b !== '0') expect(decimal.divide(a, b, places)).toBe(plain(Rounded(a).div(b)))
  })
})

test('the arithmetic in expressions is exact on both sides of what a double holds', () => {
  check(decimals(14, 13), decimals(14, 13), (a, b) => {
    expect(addDecimals(a, b)).toBe(plain(Big(a).plus(b)))
    expect(multiplyDecimals(a, b)).toBe(plain(Big(a).times(b)))
  })
})

test('takes numbers and bigints, and divides to 28 digits', () => {
  expect(decimal.add(0.1, 2n)).toBe('2.1')
  expect(decimal.divide(2, 3)).toBe('0.6666666666666666666666666667')
})

test.each([
  ['DivideByZero', () => decimal.divide(1, 0)],
  ['Argument', () => decimal.add(null, 1)],
  ['Argument', () => decimal.add('1,5', 1)],
  ['ArgumentOutOfRange', () => decimal.round(1, 1.5)],
])('throws %s', (code, action) => {
  expect(action).toThrow(expect.objectContaining({ code }))
})
