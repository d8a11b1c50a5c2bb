import type { DataRow } from '../core/faces.js'
import { TABLE } from '../core/row-objects.js'
import type { Grounds } from './refusals.js'

/** An error's text and column, with the refusal that it stands for. */
export type GroundedError = Grounds & { readonly message: string; readonly column?: string }

export function noteGrounds(row: DataRow, error: GroundedError): void {
  const { grounds } = row[TABLE]
  grounds.set(row, [...(grounds.get(row) ?? []).filter(({ column }) => column !== error.column), error])
}

/** The grounds of an error on a row. An error that the application has set since has other text, and none. */
export function groundsOf(row: DataRow, message: string, column: string | undefined): Grounds {
  const errors = row[TABLE].grounds.get(row)
  const { reason, usedBy } =
    errors?.find((error) => error.column === column && error.message === message) ?? {}
  return { ...(reason && { reason }), ...(usedBy && { usedBy }) }
}
