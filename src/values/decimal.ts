import { converterFor } from './convert.js'
import { MAX_DECIMAL_DIGITS, compareDecimals, divideDecimals } from './decimal-text.js'
import { describeValue } from './describe.js'
import { RowbindError } from './errors.js'
import {
  addScaled,
  divideScaled,
  multiplyScaled,
  negateScaled,
  roundScaled,
  scaledToText,
  toScaled,
  type Scaled,
} from './scaled.js'

type DecimalInput = string | number | bigint

const toDecimal = converterFor({ type: 'decimal', precision: MAX_DECIMAL_DIGITS })

function textOf(value: DecimalInput): string {
  const text = toDecimal(value)
  if (text === null) throw new RowbindError('Argument', `Expected a decimal, but got ${value}.`)
  return text as string
}

const scaled = (value: DecimalInput): Scaled => toScaled(textOf(value))

function checkedPlaces(places: number): number {
  if (Number.isInteger(places) && places >= 0 && places <= MAX_DECIMAL_DIGITS) return places
  throw new RowbindError(
    'ArgumentOutOfRange',
    `The number of places must be a whole number from 0 to ${MAX_DECIMAL_DIGITS}, not ${describeValue(places)}.`,
  )
}

/** Exact arithmetic on decimal cells. They are text, so `+` would join them and `>` would compare letters. */
export const decimal = Object.freeze({
  /** The exact sum. */
  add: (a: DecimalInput, b: DecimalInput): string => scaledToText(addScaled(scaled(a), scaled(b))),

  /** The exact difference. */
  subtract: (a: DecimalInput, b: DecimalInput): string =>
    scaledToText(addScaled(scaled(a), negateScaled(scaled(b)))),

  /** The exact product. */
  multiply: (a: DecimalInput, b: DecimalInput): string => scaledToText(multiplyScaled(scaled(a), scaled(b))),

  /** The quotient to .NET's 28 or 29 digits, or rounded half away from zero to `places`. */
  divide: (a: DecimalInput, b: DecimalInput, places?: number): string =>
    places === undefined
      ? divideDecimals(textOf(a), textOf(b))
      : scaledToText(divideScaled(scaled(a), scaled(b), checkedPlaces(places), 'halfAwayFromZero')),

  /** -1, 0 or 1 as `a` is less than, equal to or greater than `b`. */
  compare: (a: DecimalInput, b: DecimalInput): number => compareDecimals(textOf(a), textOf(b)),

  /** Rounds half away from zero, as a column's `scale` does. */
  round: (value: DecimalInput, places: number = 0): string =>
    scaledToText(roundScaled(scaled(value), checkedPlaces(places), 'halfAwayFromZero')),
})
