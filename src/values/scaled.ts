import { RowbindError } from './errors.js'

/** The exact number `units / 10 ** scale`. The scale is never negative. */
export interface Scaled {
  readonly units: bigint
  readonly scale: number
}

export type Rounding = 'halfEven' | 'halfAwayFromZero'

// A .NET decimal is a 96-bit integer with up to 28 of its digits after the point.
const MAX_UNITS = 2n ** 96n - 1n
const MAX_SCALE = 28
const MAX_DIGITS = 29

const POWERS_OF_TEN = Array.from({ length: 64 }, (_, exponent) => 10n ** BigInt(exponent))
const powerOfTen = (exponent: number): bigint => POWERS_OF_TEN[exponent] ?? 10n ** BigInt(exponent)
const abs = (value: bigint): bigint => (value < 0n ? -value : value)

/** Reads digits with an optional sign and point. */
export function toScaled(text: string): Scaled {
  const point = text.indexOf('.')
  if (point < 0) return { units: BigInt(text), scale: 0 }
  return { units: BigInt(text.slice(0, point) + text.slice(point + 1)), scale: text.length - point - 1 }
}

/** Canonical text for the unsigned `digits`, of which the last `scale` follow the point. */
export function digitsToText(negative: boolean, digits: string, scale: number): string {
  if (digits === '0') return '0'
  const padded = digits.length > scale ? digits : digits.padStart(scale + 1, '0')
  const point = padded.length - scale
  let end = padded.length
  while (end > point && padded[end - 1] === '0') end--
  const text =
    end === point ? padded.slice(0, point) : `${padded.slice(0, point)}.${padded.slice(point, end)}`
  return negative ? `-${text}` : text
}

export function scaledToText({ units, scale }: Scaled): string {
  return digitsToText(units < 0n, abs(units).toString(), scale)
}

export function addScaled(a: Scaled, b: Scaled): Scaled {
  if (a.scale === b.scale) return { units: a.units + b.units, scale: a.scale }
  if (a.scale < b.scale) return addScaled(b, a)
  return { units: a.units + b.units * powerOfTen(a.scale - b.scale), scale: a.scale }
}

export function negateScaled({ units, scale }: Scaled): Scaled {
  return { units: -units, scale }
}

export function multiplyScaled(a: Scaled, b: Scaled): Scaled {
  return { units: a.units * b.units, scale: a.scale + b.scale }
}

function roundedQuotient(dividend: bigint, divisor: bigint, rounding: Rounding): bigint {
  const quotient = dividend / divisor
  const excess = 2n * abs(dividend % divisor) - abs(divisor)
  const staysEven = excess === 0n && rounding === 'halfEven' && quotient % 2n === 0n
  if (excess < 0n || staysEven) return quotient
  return dividend < 0n === divisor < 0n ? quotient + 1n : quotient - 1n
}

/** Rounds to at most `scale` places. A negative scale rounds to tens, hundreds and so on. */
export function roundScaled(value: Scaled, scale: number, rounding: Rounding): Scaled {
  if (value.scale <= scale) return value
  const units = roundedQuotient(value.units, powerOfTen(value.scale - scale), rounding)
  return scale < 0 ? { units: units * powerOfTen(-scale), scale: 0 } : { units, scale }
}

export function divideScaled(a: Scaled, b: Scaled, scale: number, rounding: Rounding): Scaled {
  if (b.units === 0n) throw new RowbindError('DivideByZero', 'A decimal cannot be divided by zero.')
  const units = roundedQuotient(
    a.units * powerOfTen(b.scale + scale),
    b.units * powerOfTen(a.scale),
    rounding,
  )
  return { units, scale }
}

/** The finest rounding that a .NET decimal holds. `atScale` starts from the exact value, so it rounds once. */
function finestThatFits(scale: number, atScale: (scale: number) => Scaled): Scaled {
  for (;;) {
    const candidate = atScale(scale)
    const size = abs(candidate.units)
    if (size <= MAX_UNITS) return candidate
    if (scale === 0)
      throw new RowbindError('Overflow', `A decimal must lie between -${MAX_UNITS} and ${MAX_UNITS}.`)
    scale = Math.max(0, scale - Math.max(1, size.toString().length - MAX_DIGITS))
  }
}

/** Whether a .NET decimal holds the value at its present scale. */
export function fitsExactly(value: Scaled): boolean {
  return value.scale <= MAX_SCALE && abs(value.units) <= MAX_UNITS
}

/** Rounds to the 28 or 29 digits of a .NET decimal. Throws `Overflow` when the whole part is too large. */
export function fitScaled(value: Scaled): Scaled {
  if (fitsExactly(value)) return value
  return finestThatFits(Math.min(value.scale, MAX_SCALE), (scale) => roundScaled(value, scale, 'halfEven'))
}

/** The quotient as a .NET decimal. */
export function divideToFit(a: Scaled, b: Scaled): Scaled {
  return finestThatFits(MAX_SCALE, (scale) => divideScaled(a, b, scale, 'halfEven'))
}
