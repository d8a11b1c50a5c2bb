// Values
export { decimal } from './values/decimal.js'
export { RowbindError } from './values/errors.js'
export type { ErrorCode } from './values/errors.js'
export type { ColumnType, TypedValue } from './values/column-type.js'

// Expressions

// Data

// Views

// Binding

// Filling and saving
