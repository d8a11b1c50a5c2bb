import type { ErrorCode } from '../../values/contract.js'
import { isItem } from './resource.js'

/** Reads the error bodies that the common frameworks write. */
export function errorsIn(body: unknown): { message: string; column?: string; code?: ErrorCode }[] {
  if (!isItem(body)) return []
  const textIn = (...values: unknown[]): string | undefined =>
    values.find((value) => typeof value === 'string' && value !== '') as string | undefined
  const { errors } = body
  const entries: [string | undefined, unknown][] = isItem(errors)
    ? Object.entries(errors)
    : [[undefined, errors]]
  const found = entries.flatMap(([field, list]) =>
    [list].flat().flatMap((error) => {
      const message = isItem(error) ? textIn(error.message, error.detail, error.msg) : textIn(error)
      const column = isItem(error) ? textIn(field, error.field, error.column, error.path) : field
      return message ? { message, column } : []
    }),
  )
  const message = textIn(body.detail, body.message, body.error, body.title)
  return found.length > 0 || !message ? found : [{ message }]
}
