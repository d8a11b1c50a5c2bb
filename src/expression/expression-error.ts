import { type ErrorCode, type ErrorPlace, RowbindError } from '../values/contract.js'

/** A fault in a filter, a computed column's expression or an aggregate. */
export class ExpressionError extends RowbindError {
  override readonly name: string = 'ExpressionError'
  /** The zero-based index in the expression's text where the fault lies. The message counts from 1. */
  readonly position: number

  constructor(code: ErrorCode, message: string, position: number, place?: ErrorPlace) {
    super(code, `${message} (At character ${position + 1} of the expression.)`, place)
    this.position = position
  }
}

/** Gives a position to an error that came from a conversion or from a scope. Others pass through. */
export function locate(error: unknown, position: number): unknown {
  if (!(error instanceof RowbindError) || error.constructor !== RowbindError) return error
  const { code, message, table, row, column, cause } = error
  return new ExpressionError(code, message, position, { table, row, column, cause })
}
