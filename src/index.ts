// Values
export { decimal } from './values/decimal.js'
export { RowbindError } from './values/errors.js'
export type { ErrorCode } from './values/errors.js'
export type { ColumnType, TypedValue } from './values/column-type.js'
export { formatValue, parseValue } from './values/format/formatter.js'
export type { FormatMessages } from './values/format/messages.js'
export type { Format, FormatOptions } from './values/format/options.js'

// Expressions

// Data

// Views

// Binding

// Filling and saving
