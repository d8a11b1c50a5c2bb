import type { Strings } from '../react/contract.js'

/** Every string in one language. A pack that lacks one does not compile. */
export type LocalePack = Readonly<Required<Strings>>

/** The forms of a word by CLDR's plural categories. `other` stands in for any that is left out. */
type Forms = Partial<Record<Intl.LDMLPluralRule, string>> & { readonly other: string }

interface Grammar {
  readonly figure: (count: number) => string
  readonly plural: (count: number, forms: Forms) => string
  readonly list: (items: readonly string[]) => string
}

export function grammarOf(language: string): Grammar {
  return {
    figure: (count) => count.toLocaleString(language),
    plural: (count, forms) => forms[new Intl.PluralRules(language).select(count)] ?? forms.other,
    list: (items) => new Intl.ListFormat(language).format(items),
  }
}

/** A sentence without its full stop, for another to be added to. */
export const unstopped = (sentence: string): string => sentence.replace(/[.。]$/, '')
