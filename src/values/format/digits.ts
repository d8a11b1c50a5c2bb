/** A finite number as 0.`digits` × 10^`point`. `digits` has no zero at either end, and is empty for zero. */
export interface Digits {
  readonly negative: boolean
  readonly digits: string
  readonly point: number
}

const ZERO: Digits = { negative: false, digits: '', point: 0 }
const INVARIANT = /^([+-]?)(?=\.?\d)(\d*)(?:\.(\d*))?(?:e([+-]?\d+))?$/i

export function makeDigits(negative: boolean, digits: string, point: number): Digits {
  let start = 0
  let end = digits.length
  while (start < end && digits[start] === '0') start++
  while (end > start && digits[end - 1] === '0') end--
  return start === end ? ZERO : { negative, digits: digits.slice(start, end), point: point - start }
}

/** Reads invariant text, with or without an exponent. */
export function readDigits(text: string): Digits | undefined {
  const match = INVARIANT.exec(text)
  if (!match) return undefined
  const [, sign, whole = '', fraction = '', exponent = '0'] = match
  return makeDigits(sign === '-', whole + fraction, whole.length + Number(exponent))
}

/** Multiplies by a power of ten. */
export function shift(value: Digits, places: number): Digits {
  if (places === 0 || value.digits === '') return value
  return { negative: value.negative, digits: value.digits, point: value.point + places }
}

/** Keeps `count` significant digits, rounding half away from zero. A result of zero has no sign. */
export function roundSignificant(value: Digits, count: number): Digits {
  const { negative, digits, point } = value
  if (count >= digits.length) return value
  if (count < 0) return ZERO
  if (digits.charAt(count) < '5') return makeDigits(negative, digits.slice(0, count), point)
  let last = count - 1
  while (digits[last] === '9') last--
  if (last < 0) return { negative, digits: '1', point: point + 1 }
  return { negative, digits: digits.slice(0, last) + (Number(digits[last]) + 1), point }
}

export function roundPlaces(value: Digits, places: number): Digits {
  return roundSignificant(value, value.point + places)
}

/** The digits before the point. Empty below one. */
export function wholeDigits({ digits, point }: Digits): string {
  return point > 0 ? digits.slice(0, point).padEnd(point, '0') : ''
}

export function fractionDigits({ digits, point }: Digits): string {
  return point < 0 ? '0'.repeat(-point) + digits : digits.slice(point)
}

/** Plain text with no exponent and at least `places` decimals. */
export function unsignedText(value: Digits, decimal = '.', places = 0): string {
  const fraction = fractionDigits(value).padEnd(places, '0')
  return (wholeDigits(value) || '0') + (fraction && decimal + fraction)
}

export function invariantText(value: Digits): string {
  return (value.negative ? '-' : '') + unsignedText(value)
}
