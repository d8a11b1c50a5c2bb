import { RowbindError } from './errors.js'
import { roundHalfEven } from './numbers.js'
import {
  addScaled,
  digitsToText,
  divideToFit,
  fitScaled,
  fitsExactly,
  multiplyScaled,
  scaledToText,
  toScaled,
} from './scaled.js'

/** The most digits that decimal text may have: PostgreSQL's largest declared precision. */
export const MAX_DECIMAL_DIGITS = 1000

const CANONICAL = /^(?:0|-?(?:[1-9]\d*(?:\.\d*[1-9])?|0\.\d*[1-9]))$/
const WRITTEN = /^([+-]?)(\d[\d,]*)?(?:\.(\d*))?([+-]?)$/
const MINUS = 45
const POINT = 46
const ZERO = 48

export function isCanonicalDecimal(text: string): boolean {
  return text.length <= MAX_DECIMAL_DIGITS && CANONICAL.test(text)
}

/** Canonical text for a decimal as .NET reads one (a sign at either end, commas between digits), or null. */
export function parseDecimal(text: string): string | null {
  if (isCanonicalDecimal(text)) return text
  const match = text.length <= 2 * MAX_DECIMAL_DIGITS ? WRITTEN.exec(text.trim()) : null
  if (!match) return null
  const [, leading, whole = '', fraction = '', trailing] = match
  const digits = whole.replaceAll(',', '') + fraction
  if (digits === '' || (leading && trailing)) return null
  return digitsToText(leading === '-' || trailing === '-', digits.replace(/^0+(?=\d)/, ''), fraction.length)
}

const FLOAT_POWERS_OF_TEN = Array.from({ length: 29 }, (_, exponent) => Number(`1e${exponent}`))

/** The leading digits of a positive float as an integer, and how many of them follow the point. */
function leadingDigits(size: number, count: number): [digits: string, scale: number] {
  const magnitude = Math.floor((Math.floor(Math.log2(size)) + 1) * Math.log10(2))
  const scale = count - 1 - magnitude
  const power = FLOAT_POWERS_OF_TEN[Math.abs(scale)]
  if (power === undefined) {
    const [mantissa = '', exponent] = size.toExponential(count - 1).split('e')
    return [mantissa.replace('.', ''), count - 1 - Number(exponent)]
  }
  // .NET scales in floating point, so its last digit is not always the nearest: 25 / 3 ends in 4.
  const least = FLOAT_POWERS_OF_TEN[count - 1]!
  if (scale === -1 && size < least * 10) return [String(roundHalfEven(size)), 0]
  const scaled = scale < 0 ? size / power : size * power
  return scaled < least
    ? [String(roundHalfEven(scaled * 10)), scale + 1]
    : [String(roundHalfEven(scaled)), scale]
}

/** A float as a decimal. Like .NET, it keeps only the digits that the float is sure of. */
export function floatToDecimal(value: number, significantDigits = 15): string {
  if (!Number.isFinite(value)) throw new RowbindError('Overflow', `A decimal cannot hold ${value}.`)
  const shortest = String(value)
  if (shortest.length <= significantDigits && !shortest.includes('e')) return shortest
  const [digits, scale] = leadingDigits(Math.abs(value), significantDigits)
  return digitsToText(value < 0, digits + '0'.repeat(Math.max(0, -scale)), Math.max(0, scale))
}

/** .NET divides the digits by a power of ten in floating point, which for a long decimal may miss the nearest double. */
export function decimalToDouble(text: string): number {
  if (text.length <= 15) return Number(text)
  const scaled = toScaled(text)
  if (!fitsExactly(scaled)) return Number(text)
  const low = scaled.units % 2n ** 64n
  return (Number(low) + Number(scaled.units - low)) / FLOAT_POWERS_OF_TEN[scaled.scale]!
}

/** Whole numbers are kept exactly, as an ADO.NET caller's integer would be. */
export function numberToDecimal(value: number): string {
  return Number.isSafeInteger(value) ? String(value) : floatToDecimal(value)
}

/** Rounds canonical text to what a .NET decimal holds, or throws `Overflow`. */
export function fitDecimal(text: string): string {
  return text.length <= 28 ? text : scaledToText(fitScaled(toScaled(text)))
}

function pointOf(text: string): number {
  const point = text.indexOf('.')
  return point < 0 ? text.length : point
}

/** The number of digits after the point. */
export function scaleOf(text: string): number {
  return Math.max(0, text.length - pointOf(text) - 1)
}

/** The number of digits before the point, where a lone zero counts as none. */
export function wholeDigitsOf(text: string): number {
  const start = text.charCodeAt(0) === MINUS ? 1 : 0
  return text.charCodeAt(start) === ZERO ? 0 : pointOf(text) - start
}

/** Orders canonical text by value, without parsing it. */
export function compareDecimals(a: string, b: string): number {
  if (a === b) return 0
  const sign = a.charCodeAt(0) === MINUS ? -1 : 1
  if (sign < 0 !== (b.charCodeAt(0) === MINUS)) return sign
  const longer = pointOf(a) - pointOf(b)
  return (longer === 0 ? a > b : longer > 0) ? sign : -sign
}

export function negateDecimal(text: string): string {
  if (text === '0') return text
  return text.charCodeAt(0) === MINUS ? text.slice(1) : `-${text}`
}

/** The digits as an integer, or NaN when a double might not hold them. Most money fits, and skips BigInt. */
export function smallUnits(text: string): number {
  if (text.length > 15) return NaN
  const negative = text.charCodeAt(0) === MINUS
  let units = 0
  for (let index = negative ? 1 : 0; index < text.length; index++) {
    const code = text.charCodeAt(index)
    if (code !== POINT) units = units * 10 + code - ZERO
  }
  return negative ? -units : units
}

const smallToText = (units: number, scale: number): string =>
  digitsToText(units < 0, String(Math.abs(units)), scale)

/** The sum as a .NET decimal. */
export function addDecimals(a: string, b: string): string {
  const scaleA = scaleOf(a)
  const scaleB = scaleOf(b)
  const scale = Math.max(scaleA, scaleB)
  const unitsA = smallUnits(a) * 10 ** (scale - scaleA)
  const unitsB = smallUnits(b) * 10 ** (scale - scaleB)
  if (Math.abs(unitsA) + Math.abs(unitsB) <= Number.MAX_SAFE_INTEGER)
    return smallToText(unitsA + unitsB, scale)
  return scaledToText(fitScaled(addScaled(toScaled(a), toScaled(b))))
}

/** The product as a .NET decimal. */
export function multiplyDecimals(a: string, b: string): string {
  const units = smallUnits(a) * smallUnits(b)
  if (Number.isSafeInteger(units)) return smallToText(units, scaleOf(a) + scaleOf(b))
  return scaledToText(fitScaled(multiplyScaled(toScaled(a), toScaled(b))))
}

/** The quotient as a .NET decimal. */
export function divideDecimals(a: string, b: string): string {
  return scaledToText(divideToFit(toScaled(a), toScaled(b)))
}
