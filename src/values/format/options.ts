import type { ColumnType } from '../column-type.js'
import type { FormatStrings } from './strings.js'

/** A .NET format string, such as `'C'` or `'dd.MM.yyyy'`, or options for `Intl`. */
export type Format = string | Intl.NumberFormatOptions | Intl.DateTimeFormatOptions

/** How the values of one column are shown and read. */
export interface FormatOptions {
  /** The value's column type. */
  type: ColumnType
  /** A .NET format string, or Intl options. The default suits the type. */
  format?: Format | undefined
  /** A BCP 47 tag. The default is `en-US`. */
  locale?: string | undefined
  /** An ISO 4217 code. The default is the currency of the locale's region. */
  currency?: string | undefined
  /** The decimal places that a decimal is rounded to. */
  scale?: number | undefined
  /** The most digits that a decimal may have. */
  precision?: number | undefined
  /** Replaces any of the English strings. */
  strings?: Partial<FormatStrings> | undefined
  /** @internal Whether the column's rules take a value, so that a message quotes the tightest limits. */
  accepts?: ((value: unknown) => boolean) | undefined
}

/** Options with their defaults filled in. */
export interface Settings extends FormatOptions {
  locale: string
  strings: FormatStrings
}

export interface Formatter {
  /** The text to show. It may hold fewer digits than the value. */
  format(value: unknown): string
  /** The text to edit. It parses back to exactly the value. */
  editText(value: unknown): string
  /** The value that the text means. Throws a `Format` error whose message can be shown as it is. */
  parse(text: string): unknown
}
