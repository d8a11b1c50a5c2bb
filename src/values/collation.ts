import { describeValue } from './describe.js'
import { entryOf } from './entry-of.js'
import { RowbindError } from './errors.js'

/** How text is ordered and matched. `compare` gives 0 exactly when the two folds are the same. */
export interface Collation {
  compare(a: string, b: string): number
  /** The form that equal texts share. */
  fold(text: string): string
  /** Whether the locale is known to order letters as Unicode does by default, with no rule such as Czech's for `ch`. */
  readonly isRootCollation: boolean
}

const ROOT_LOCALES = /^((en|de|fr|it|nl|pt)(-[A-Z]{2})?)?$/
const SPACE = 0x20
const IDEOGRAPHIC_SPACE = 0x3000
const NON_ASCII = /[\u0080-\uffff]/
const WIDTH_VARIANTS = /[\uff01-\uffee]+/g
const KATAKANA = /[\u30a1-\u30f6]/g
const KATAKANA_TO_HIRAGANA = 0x60

function trimTrailingSpaces(text: string): string {
  let end = text.length
  for (; end > 0; end--) {
    const code = text.charCodeAt(end - 1)
    if (code !== SPACE && code !== IDEOGRAPHIC_SPACE) break
  }
  return end === text.length ? text : text.slice(0, end)
}

/** Orders by UTF-16 code unit. */
function compareOrdinal(a: string, b: string): number {
  return a < b ? -1 : a > b ? 1 : 0
}

/** Each table and each exact column wants one, and they are slow to make. */
const collations = new Map<string, Collation>()

function collatorFor(locale: string, sensitivity: 'accent' | 'variant'): Intl.Collator {
  try {
    // .NET names its invariant culture with empty text.
    return new Intl.Collator(locale || 'en-US', { sensitivity })
  } catch (cause) {
    const message = `${describeValue(locale)} is not a locale. Use a language tag such as 'en-US'.`
    throw new RowbindError('Argument', message, { cause })
  }
}

function foldKeepingCase(text: string): string {
  const trimmed = trimTrailingSpaces(text)
  return NON_ASCII.test(trimmed) ? trimmed.normalize() : trimmed
}

/** ADO.NET ignores width and kana type together with case. */
function caseFolder(locale: string): (text: string) => string {
  const hasDotlessI = /^(tr|az)\b/.test(locale)
  return (text) => {
    const trimmed = trimTrailingSpaces(text)
    if (!hasDotlessI && !NON_ASCII.test(trimmed)) return trimmed.toLowerCase()
    const narrow = trimmed.replace(WIDTH_VARIANTS, (run) => run.normalize('NFKC'))
    return (hasDotlessI ? narrow.toLocaleLowerCase(locale) : narrow.toLowerCase())
      .normalize()
      .replaceAll('ς', 'σ')
      .replace(KATAKANA, (kana) => String.fromCharCode(kana.charCodeAt(0) - KATAKANA_TO_HIRAGANA))
  }
}

/** ADO.NET's comparison: the locale's order, without trailing spaces. */
export function createCollation(locale: string, caseSensitive: boolean): Collation {
  return entryOf(collations, `${caseSensitive} ${locale}`, () => {
    const collator = collatorFor(locale, caseSensitive ? 'variant' : 'accent')
    const order = collator.compare
    const fold = caseSensitive ? foldKeepingCase : caseFolder(collator.resolvedOptions().locale)
    return {
      fold,
      isRootCollation: ROOT_LOCALES.test(locale),
      // The collator skips control characters and the like, which a key does not.
      compare: (a, b) =>
        a === b ? 0 : order(trimTrailingSpaces(a), trimTrailingSpaces(b)) || compareOrdinal(fold(a), fold(b)),
    }
  })
}

/** A database's comparison: the locale's order, where only identical text is equal. */
export function exactCollation(locale: string): Collation {
  return entryOf(collations, `exact ${locale}`, () => {
    const order = collatorFor(locale, 'variant').compare
    return {
      fold: (text) => text,
      isRootCollation: ROOT_LOCALES.test(locale),
      compare: (a, b) => (a === b ? 0 : order(a, b) || compareOrdinal(a, b)),
    }
  })
}
