import type { ColumnType } from '../column-type.js'
import { RowbindError } from '../errors.js'
import { dateFormatter } from './date-formatter.js'
import { defaultFormatStrings } from './strings.js'
import { numberFormatter } from './number-formatter.js'
import type { FormatOptions, Formatter, Settings } from './options.js'
import { binaryFormatter, booleanFormatter, guidFormatter, textFormatter } from './text-formatters.js'
import { timeSpanFormatter } from './time-span-formatter.js'
import { isBlank } from './typed-text.js'

const FORMATTERS: Readonly<Record<ColumnType, (settings: Settings) => Formatter>> = {
  string: textFormatter,
  char: textFormatter,
  uri: textFormatter,
  object: textFormatter,
  guid: guidFormatter,
  boolean: booleanFormatter,
  binary: binaryFormatter,
  byte: numberFormatter,
  sbyte: numberFormatter,
  int16: numberFormatter,
  uint16: numberFormatter,
  int32: numberFormatter,
  uint32: numberFormatter,
  int64: numberFormatter,
  uint64: numberFormatter,
  single: numberFormatter,
  double: numberFormatter,
  decimal: numberFormatter,
  date: dateFormatter,
  dateTime: dateFormatter,
  dateTimeOffset: dateFormatter,
  timeSpan: timeSpanFormatter,
}

function settle(options: FormatOptions): Settings {
  const { type, currency, locale = 'en-US' } = options
  if (!Object.hasOwn(FORMATTERS, type)) {
    throw new RowbindError(
      'Argument',
      `"${type}" is not a column type. Use one of ${Object.keys(FORMATTERS).join(', ')}.`,
    )
  }
  if (currency !== undefined && !/^[a-z]{3}$/i.test(currency)) {
    throw new RowbindError(
      'Argument',
      `"${currency}" is not a currency. Use a three-letter code, such as EUR.`,
    )
  }
  try {
    Intl.getCanonicalLocales(locale)
  } catch (cause) {
    throw new RowbindError('Argument', `"${locale}" is not a locale. Use a tag such as en-US.`, { cause })
  }
  const given = Object.entries(options.strings ?? {}).filter(([, message]) => message !== undefined)
  return { ...options, locale, strings: { ...defaultFormatStrings, ...Object.fromEntries(given) } }
}

/** Prepares a format once, for any number of values. Throws at once if the format does not suit the type. */
export function createFormatter(options: FormatOptions): Formatter {
  const settings = settle(options)
  const { format, editText, parse } = FORMATTERS[settings.type](settings)
  return {
    format: (value) => (value === null || value === undefined ? '' : format(value)),
    editText: (value) => (value === null || value === undefined ? '' : editText(value)),
    parse: (text) => (isBlank(text) ? null : parse(text)),
  }
}

/** The text of a value in a locale, by a .NET format string or Intl options. `null` gives `''`. */
export function formatValue(value: unknown, options: FormatOptions): string {
  return createFormatter(options).format(value)
}

/**
 * The exact value of text typed in a locale. Blank text gives `null`. Text that is wrong or ambiguous throws a
 * `RowbindError` with the code `Format` and a message for the person who typed it.
 */
export function parseValue(text: string, options: FormatOptions): unknown {
  return createFormatter(options).parse(text)
}
