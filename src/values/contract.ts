// What the layers above may use of values/.
export { fromBase64, toBase64 } from './base64.js'
export { castValue, fitInteger, inferType, toDouble } from './cast.js'
export { type Collation, createCollation, exactCollation } from './collation.js'
export type { ColumnType, InputOf, TypedValue, ValueType, ValueTypes } from './column-type.js'
export { comparerFor, keyFor, sameValue } from './compare.js'
export {
  COLUMN_TYPES,
  converterFor,
  isCanonicalGuid,
  isColumnType,
  isTextType,
  shortDecimalTest,
} from './convert.js'
export {
  isCanonicalDate,
  isCanonicalDateTime,
  localClockOf,
  MIDNIGHT,
  pad,
  parseDateTime,
  toOffsetText,
  type WrittenDateTime,
} from './dates.js'
export {
  addDecimals,
  divideDecimals,
  floatToDecimal,
  multiplyDecimals,
  negateDecimal,
  numberToDecimal,
  parseDecimal,
  scaleOf,
  smallUnits,
} from './decimal-text.js'
export { decimal } from './decimal.js'
export { decodeText, sniffEncoding } from './decode-text.js'
export { describeValue } from './describe.js'
export { entryOf, groupBy, setOwn } from './entry-of.js'
export { type ErrorCode, type ErrorPlace, RowbindError } from './errors.js'
export { fromExactJson, LongNumber, parseExactJson, significantDigits, writeExactJson } from './exact-json.js'
export { gregorianYear } from './format/date-fields.js'
export { dateLocale } from './format/date-locale.js'
export { createFormatter, formatValue } from './format/formatter.js'
export { lazy } from './format/lazy.js'
export type { Format, FormatOptions, Formatter } from './format/options.js'
export { regionCurrency } from './format/region-currency.js'
export { defaultFormatStrings, type FormatStrings } from './format/strings.js'
export { fold, refuse } from './format/typed-text.js'
export { guardFormula, unguardFormula } from './formula-guard.js'
export { type JsonValue, valueFromJson, valueToJson } from './json.js'
export { suggest } from './nearest-name.js'
export { type RowTest, type Sieve, sieveOf } from './sieve.js'
export { nextTask } from './next-task.js'
export { runNow, type Steps, within } from './steps.js'
export {
  INTEGER_RANGES,
  type IntegerType,
  isBigIntType,
  isFloatType,
  isIntegerType,
  isNumericType,
  toSingle,
} from './numbers.js'
export {
  addScaled,
  divideToFit,
  fitScaled,
  fitsExactly,
  negateScaled,
  type Scaled,
  scaledToText,
  toScaled,
} from './scaled.js'
export { parseTimeSpan, ticksToTimeSpan, timeSpanToDuration, timeSpanToTicks } from './time-span.js'
