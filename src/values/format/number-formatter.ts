import { converterFor } from '../convert.js'
import { MAX_DECIMAL_DIGITS } from '../decimal-text.js'
import { INTEGER_RANGES, isFloatType, isIntegerType, toSingle } from '../numbers.js'
import { type Digits, invariantText, makeDigits, readDigits, shift } from './digits.js'
import { lazy } from './lazy.js'
import { narrowRange } from './narrow-range.js'
import { numberDisplay } from './number-display.js'
import { numberLocale, withSign } from './number-locale.js'
import { numberReader } from './number-reader.js'
import { exactWriter, generalWriter, groupedWriter } from './number-standard.js'
import type { Formatter, Settings } from './options.js'
import { fold, MAX_TYPED_LENGTH, refuse } from './typed-text.js'

const NOT_FINITE = [NaN, Infinity, -Infinity]
const ONE = makeDigits(false, '1', 1)

function integerBits(type: string): number | undefined {
  if (!isIntegerType(type)) return undefined
  const [least, greatest] = INTEGER_RANGES[type]
  return (BigInt(greatest) - BigInt(least)).toString(2).length
}

/** The least and the greatest value of a column, where they are short enough to tell. */
function limitsOf(
  { type, precision, scale = 0 }: Settings,
  accepts?: (exact: string) => boolean,
): string[] | undefined {
  const most = type === 'decimal' && precision !== undefined ? BigInt('9'.repeat(precision)) : undefined
  const range = isIntegerType(type) ? INTEGER_RANGES[type].map(BigInt) : most && [-most, most]
  if (!range) return undefined
  const textOf = (units: bigint): string => (most ? `${units}e${-scale}` : String(units))
  return (accepts ? narrowRange(range[0]!, range[1]!, (units) => accepts(textOf(units))) : range).map(textOf)
}

export function numberFormatter(settings: Settings): Formatter {
  const { type, format, strings } = settings
  const convert = converterFor(settings)
  const bits = integerBits(type)
  const isFloat = isFloatType(type)
  const locale = numberLocale(
    settings.locale,
    (typeof format === 'object' && 'currency' in format && format.currency) || settings.currency,
  )
  const display = numberDisplay(settings, locale, bits)
  const read = lazy(() => numberReader(locale, display))
  const notFiniteText = (value: number) =>
    Number.isNaN(value) ? 'NaN' : withSign('∞', value < 0, locale.plain)

  /** A total can lie outside its column's range, so a number is shown without being converted. */
  function digitsOf(value: unknown, significant?: number): Digits {
    let text = String(value)
    if (typeof value === 'number' && significant) {
      text = (type === 'single' ? Math.fround(value) : value).toExponential(significant - 1)
    } else if (typeof value === 'number' && type === 'single') text = String(toSingle(value))
    const digits = readDigits(text)
    if (digits && Math.abs(digits.point) <= MAX_DECIMAL_DIGITS) return digits
    return readDigits(String(convert(value))) ?? refuse(`${text} is not a finite number.`)
  }

  function editDigits(exact: Digits): string {
    if (display.hex) return display.write(exact)
    const { percentPower } = display
    const value = shift(exact, percentPower)
    if (isFloat && (value.point > 21 || value.point < -9)) {
      return generalWriter(locale, 17, 'E')(value) + percentSign(percentPower)
    }
    const places = type === 'decimal' && !percentPower ? settings.scale : 0
    return exactWriter(locale, places)(value) + percentSign(percentPower)
  }

  function example(): string {
    if (display.hex) return '1F'
    if (display.percentPower) return editDigits(bits ? ONE : makeDigits(false, '125', 0))
    const sample = makeDigits(
      false,
      bits || settings.scale === 0 ? '12' : '123456',
      bits || settings.scale === 0 ? 2 : 4,
    )
    return groupedWriter(locale, locale.plain, Math.max(sample.digits.length - sample.point, 0))(sample)
  }

  function outOfRange(cause?: unknown): never {
    const accepts = (exact: string): boolean => settings.accepts?.(convert(exact)) ?? true
    const [min, max] = (limitsOf(settings, accepts) ?? []).map((limit) => {
      const value = shift(digitsOf(limit), display.percentPower)
      const places = Math.max(value.digits.length - value.point, 0)
      return groupedWriter(locale, locale.plain, places)(value) + percentSign(display.percentPower)
    })
    refuse(min && max ? strings.numberOutOfRange(min, max) : strings.tooManyDigits, cause)
  }

  function readHex(text: string, size: number): Digits | undefined {
    const hex = /^(?:0x)?([\da-f]+)$/.exec(text)?.[1]
    if (hex === undefined) return undefined
    const value = BigInt(`0x${hex}`)
    const wraps = limitsOf(settings)?.[0] !== '0' && value >> BigInt(size) === 0n
    return digitsOf(wraps ? BigInt.asIntN(size, value) : value)
  }

  const notFiniteWords = lazy(() => new Map(NOT_FINITE.map((one) => [fold(notFiniteText(one)), one])))

  function parse(typed: string): unknown {
    if (typed.length > MAX_TYPED_LENGTH) refuse(strings.tooManyDigits)
    const text = fold(typed).trim()
    const notFinite = isFloat ? notFiniteWords().get(text) : undefined
    if (notFinite !== undefined) return notFinite
    const value = display.hex && bits ? readHex(text, bits) : read()(text)
    if (value === 'foreignCurrency') refuse(strings.wrongCurrency(locale.currency(), example()))
    if (!value || (bits && value.digits.length > value.point)) {
      refuse(bits ? strings.invalidWholeNumber(example()) : strings.invalidNumber(example()))
    }
    // 1e999999999 must never be written out.
    if (Math.abs(value.point) > MAX_DECIMAL_DIGITS) outOfRange()
    const exact = invariantText(value)
    let result: unknown
    try {
      result = convert(exact)
    } catch (cause) {
      outOfRange(cause)
    }
    // Only a declared scale may round what was typed.
    if (type === 'decimal' && settings.scale === undefined && result !== exact) refuse(strings.tooManyDigits)
    return isFloat && (!Number.isFinite(result) || (result === 0 && value.digits)) ? outOfRange() : result
  }

  const finite = (write: (value: unknown) => string) => (input: unknown) => {
    const value = isFloat && typeof input === 'string' ? convert(input) : input
    return typeof value === 'number' && !Number.isFinite(value) ? notFiniteText(value) : write(value)
  }
  return {
    format: finite((value) => display.write(digitsOf(value, display.significant))),
    editText: finite((value) => editDigits(digitsOf(value))),
    parse,
  }
}

function percentSign(power: number): string {
  return power === 2 ? '%' : power === 3 ? '‰' : ''
}
