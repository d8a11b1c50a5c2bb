import { RowbindError } from '../errors.js'

/** Longer text is no number or date, and is refused before any pattern runs on it. */
export const MAX_TYPED_LENGTH = 2000

const DIGIT = /\p{Nd}/u

/** Unicode keeps each set of digits together, from zero to nine, and some sets side by side. */
function asciiDigit(digit: string): string {
  const code = digit.codePointAt(0) ?? 0
  let start = code
  while (DIGIT.test(String.fromCodePoint(start - 1))) start--
  return String((code - start) % 10)
}

/**
 * Gives one spelling to text that differs only by case, width, digits, spaces, dashes or invisible marks.
 * NFKC on the whole text would go too far: it turns 5² into 52.
 */
export function fold(text: string): string {
  const plain = /^[ -~]*$/.test(text)
    ? text
    : text
        .normalize('NFC')
        .replace(/\p{Cf}/gu, '')
        .replace(/[\uff01-\uff5e\uffe0-\uffe6]/g, (wide) => wide.normalize('NFKC'))
        .replace(/(?![0-9])\p{Nd}/gu, asciiDigit)
        .replace(/[\u2010-\u2015\u2212\ufe63]/g, '-')
        .replace(/[\u2018\u2019\u02bc\u066c]/g, "'")
        .replaceAll('\u066a', '%')
  return plain.replace(/\s+/g, ' ').toLowerCase()
}

export function isBlank(text: string): boolean {
  return !/[^\s\p{Cf}]/u.test(text)
}

/** A regular expression for folded text, in which its spaces may be left out. */
export function literalSource(text: string): string {
  return fold(text)
    .replace(/[\\^$.*+?()[\]{}|]/g, '\\$&')
    .replaceAll(' ', ' ?')
}

/** Returns a function that writes ASCII digits as the locale's own. */
export function digitWriter(locale: string): (text: string) => string {
  const own = [...new Intl.NumberFormat(locale, { useGrouping: false }).format(9876543210)].reverse()
  if (own[0] === '0' || !DIGIT.test(own[1] ?? '')) return (text) => text
  return (text) => text.replace(/\d/g, (digit) => own[Number(digit)] ?? digit)
}

export function refuse(message: string, cause?: unknown): never {
  throw new RowbindError('Format', message, { cause })
}

export function refuseFormat(format: string, reason: string): never {
  refuse(`The format "${format}" is not valid: ${reason}.`)
}

/** Runs an `Intl` constructor, and names the option that it rejects. */
export function withIntlOptions<T>(make: () => T): T {
  try {
    return make()
  } catch (cause) {
    refuse(`The format's Intl options are not valid: ${(cause as Error).message}.`, cause)
  }
}
