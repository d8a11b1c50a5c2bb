import {
  type Digits,
  fractionDigits,
  roundPlaces,
  roundSignificant,
  shift,
  unsignedText,
  wholeDigits,
} from './digits.js'
import { endsGroup, type NumberLocale, type NumberStyle, withSign } from './number-locale.js'

/** Writes a number in one format. */
export type NumberWriter = (value: Digits) => string

/** C, N and P: a fixed number of decimals, with groups. */
export function groupedWriter(
  locale: NumberLocale,
  style: NumberStyle,
  places: number,
  power = 0,
): NumberWriter {
  return (exact) => {
    const value = roundPlaces(shift(exact, power), places)
    const whole = wholeDigits(value) || '0'
    let text = ''
    for (let index = 0; index < whole.length; index++) {
      text += whole.charAt(index)
      if (endsGroup(whole.length - index - 1, style)) text += style.group
    }
    if (places > 0) text += style.decimal + fractionDigits(value).padEnd(places, '0')
    return withSign(locale.ownDigits(text), value.negative, style)
  }
}

function signed(text: string, value: Digits, locale: NumberLocale): string {
  return withSign(locale.ownDigits(text), value.negative, locale.plain)
}

/** Every digit, with no groups and at least `places` decimals. */
export function exactWriter(locale: NumberLocale, places = 0): NumberWriter {
  return (value) => signed(unsignedText(value, locale.plain.decimal, places), value, locale)
}

/** F. */
export function fixedWriter(locale: NumberLocale, places: number): NumberWriter {
  const write = exactWriter(locale, places)
  return (value) => write(roundPlaces(value, places))
}

/** D. */
export function paddedWriter(locale: NumberLocale, width: number): NumberWriter {
  return (exact) => {
    const value = roundPlaces(exact, 0)
    return signed(unsignedText(value).padStart(width, '0'), value, locale)
  }
}

function scientific(
  value: Digits,
  locale: NumberLocale,
  places: number,
  letter: string,
  width: number,
): string {
  const exponent = value.digits ? value.point - 1 : 0
  const mantissa = unsignedText(shift(value, -exponent), locale.plain.decimal, places)
  const power = (exponent < 0 ? '-' : '+') + String(Math.abs(exponent)).padStart(width, '0')
  return signed(mantissa + letter + power, value, locale)
}

/** E. */
export function exponentWriter(locale: NumberLocale, places: number, letter: string): NumberWriter {
  return (value) => scientific(roundSignificant(value, places + 1), locale, places, letter, 3)
}

/** G with a number of significant digits: an exponent only for the very large and the very small. */
export function generalWriter(locale: NumberLocale, count: number, letter: string): NumberWriter {
  const write = exactWriter(locale)
  return (exact) => {
    const value = roundSignificant(exact, count)
    return value.point > count || value.point < -3 ? scientific(value, locale, 0, letter, 2) : write(value)
  }
}

/** X. A negative number shows as its two's complement. */
export function hexWriter(bits: number, width: number, upper: boolean): NumberWriter {
  return (value) => {
    const size = BigInt(wholeDigits(value))
    const text = (value.negative ? BigInt.asUintN(bits, -size) : size).toString(16).padStart(width, '0')
    return upper ? text.toUpperCase() : text
  }
}
