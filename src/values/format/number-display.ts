import { invariantText, readDigits } from './digits.js'
import { customWriter, readCustomFormat } from './number-custom.js'
import type { NumberLocale } from './number-locale.js'
import type { NumberHints } from './number-reader.js'
import {
  exactWriter,
  exponentWriter,
  fixedWriter,
  generalWriter,
  groupedWriter,
  hexWriter,
  type NumberWriter,
  paddedWriter,
} from './number-standard.js'
import type { Settings } from './options.js'
import { refuseFormat, withIntlOptions } from './typed-text.js'

/** A format made ready for one column. */
export interface NumberDisplay extends NumberHints {
  readonly write: NumberWriter
  /** The significant digits that a float is cut to first. Without it, a float gives its shortest exact text. */
  readonly significant?: number | undefined
  readonly hex?: boolean
}

/** The digits that .NET Framework trusts in a float, unless a format asks for more. */
const TRUSTED_DIGITS: Readonly<Record<string, number>> = { single: 7, double: 15 }

function standardDisplay(
  format: string,
  { type, scale }: Settings,
  locale: NumberLocale,
  bits: number | undefined,
): Partial<NumberDisplay> & { write: NumberWriter } {
  const letter = format.charAt(0).toUpperCase()
  const upper = format.startsWith(letter)
  const exponent = upper ? 'E' : 'e'
  const count = format.length > 1 ? Number(format.slice(1)) : undefined
  const trusted = TRUSTED_DIGITS[type]
  const significantFor = (wanted: number) => trusted && (wanted > trusted ? trusted + 2 : trusted)
  const integerBits = () => bits ?? refuseFormat(format, `it is for whole numbers, and the type is ${type}`)
  switch (letter) {
    case 'C':
      return { write: groupedWriter(locale, locale.money(), count ?? locale.money().places), money: true }
    case 'N':
      return { write: groupedWriter(locale, locale.plain, count ?? 2) }
    case 'P':
      return { write: groupedWriter(locale, locale.percent(), count ?? 2, 2), percentPower: 2 }
    case 'F':
      return { write: fixedWriter(locale, count ?? 2) }
    case 'E':
      return {
        write: exponentWriter(locale, count ?? 6, exponent),
        significant: significantFor((count ?? 6) + 1),
      }
    case 'G': {
      const digits = count || trusted
      if (digits)
        return { write: generalWriter(locale, digits, exponent), significant: significantFor(digits) }
      if (type !== 'decimal') return { write: exactWriter(locale) }
      return { write: count === 0 ? generalWriter(locale, 29, exponent) : exactWriter(locale, scale) }
    }
    case 'R': {
      if (!trusted) refuseFormat(format, `it is for single and double, and the type is ${type}`)
      const [short, long] = [generalWriter(locale, trusted, 'E'), generalWriter(locale, trusted + 2, 'E')]
      const write: NumberWriter = (value) => {
        if (value.digits.length <= trusted) return short(value)
        const float = Number(invariantText(value))
        const full = (type === 'single' ? Math.fround(float) : float).toExponential(trusted + 1)
        return long(readDigits(full) ?? value)
      }
      return { write, significant: undefined }
    }
    case 'D':
      integerBits()
      return { write: paddedWriter(locale, count ?? 0) }
    case 'X':
      return { write: hexWriter(integerBits(), count ?? 0, upper), hex: true }
    default:
      refuseFormat(format, 'the standard number formats are C, D, E, F, G, N, P, R and X')
  }
}

function intlDisplay(options: Intl.NumberFormatOptions, locale: NumberLocale): NumberDisplay {
  const money = options.style === 'currency'
  const intl = withIntlOptions(
    () => new Intl.NumberFormat(locale.tag, money ? { ...options, currency: locale.currency() } : options),
  )
  return {
    // Intl formats text exactly, where a number would lose digits.
    write: (value) => intl.format(invariantText(value) as `${number}`),
    percentPower: options.style === 'percent' ? 2 : 0,
    money,
    intl,
  }
}

/** `bits` is the size of an integer type, and undefined for the others. */
export function numberDisplay(
  settings: Settings,
  locale: NumberLocale,
  bits: number | undefined,
): NumberDisplay {
  const format = settings.format || 'G'
  if (typeof format === 'object') return intlDisplay(format as Intl.NumberFormatOptions, locale)
  const significant = TRUSTED_DIGITS[settings.type]
  if (/^[a-z]\d{0,2}$/i.test(format)) {
    return { percentPower: 0, significant, ...standardDisplay(format, settings, locale, bits) }
  }
  const custom = readCustomFormat(format)
  const { percentPower } = custom.positive
  return {
    write: customWriter(locale, custom),
    percentPower: percentPower <= 3 ? percentPower : 0,
    significant,
    custom,
  }
}
