import type { ColumnType } from '../column-type.js'
import type { FormatMessages } from './messages.js'

/** A .NET format string, such as `'C'` or `'dd.MM.yyyy'`, or options for `Intl`. */
export type Format = string | Intl.NumberFormatOptions | Intl.DateTimeFormatOptions

/** How the values of one column are shown and read. */
export interface FormatOptions {
  type: ColumnType
  format?: Format | undefined
  /** A BCP 47 tag. The default is `en-US`. */
  locale?: string | undefined
  /** An ISO 4217 code. The default is the currency of the locale's region. */
  currency?: string | undefined
  scale?: number | undefined
  precision?: number | undefined
  /** Replaces any of the English strings. */
  messages?: Partial<FormatMessages> | undefined
}

/** Options with their defaults filled in. */
export interface Settings extends FormatOptions {
  locale: string
  messages: FormatMessages
}

export interface Formatter {
  /** The text to show. It may hold fewer digits than the value. */
  format(value: unknown): string
  /** The text to edit. It parses back to exactly the value. */
  editText(value: unknown): string
  /** The value that the text means. Throws a `Format` error whose message can be shown as it is. */
  parse(text: string): unknown
}
