import { type ErrorPlace, RowbindError } from '../values/contract.js'
import type { ValidationIssue } from './validation-rules.js'

/** A row broke one or more of its schema's validation rules. `column` is that of the first issue. */
export class ValidationError extends RowbindError {
  override readonly name: string = 'ValidationError'

  constructor(
    readonly issues: readonly ValidationIssue[],
    place: ErrorPlace = {},
  ) {
    const lines = issues.map(({ column, message }) => (column ? `${column}: ${message}` : message))
    super('Validation', lines.join('\n'), { ...place, column: issues[0]?.column })
  }
}
