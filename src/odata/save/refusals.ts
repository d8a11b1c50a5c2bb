// What a service's errors say of single rows and cells.
import { isItem, type JsonObject } from '../../adapters/contract.js'
import type { FieldError } from '../../binding/contract.js'
import type { ErrorCode } from '../../values/contract.js'
import { errorIn, failureOf, messageOf } from '../service.js'
import type { Answer } from './batch-format.js'
import { idOf, type Write } from './change-set.js'

const CODES: Readonly<Record<number, ErrorCode>> = {
  403: 'Forbidden',
  404: 'NotFound',
  405: 'Forbidden',
  409: 'Constraint',
}

function contentIdOf(error: JsonObject | undefined): string | undefined {
  const id = Object.entries(error ?? {}).find(([name]) => /^@.*\bContentID$/.test(name))?.[1]
  return typeof id === 'string' ? id : undefined
}

/** The change that an answer or one of its errors names. */
export function indexOf(writes: readonly Write[], answer: Answer, error?: JsonObject): number | undefined {
  const id = contentIdOf(error) ?? contentIdOf(errorIn(answer)) ?? answer.id
  const index = Number(id) - 1
  return writes[index] && idOf(index) === id ? index : writes.length === 1 ? 0 : undefined
}

/** A target may be a path to the property, into its value, or the navigation property that it backs. */
function columnOf({ entities: { table, set } }: Write, target: unknown): string | undefined {
  if (typeof target !== 'string') return undefined
  const path = target.replace(/^\$\d+\/|^\/?[^/(]+\(.*?\)\/|^in\//, '')
  const [first = '', ...rest] = path.split('/')
  const navigation = rest.length === 0 ? set.navigations.find(({ name }) => name === first) : undefined
  return table.columns.find(navigation?.constraints[0]?.[0] ?? first)?.name
}

/** Pairs each error with its change. An error that names no change goes to the only row that wrote its target column. */
export function refusalsIn(writes: readonly Write[], answer: Answer): [index: number, FieldError][] {
  const error = errorIn(answer) ?? {}
  const details = (Array.isArray(error.details) ? error.details.filter(isItem) : []).filter(messageOf)
  // If the details have targets and the outer error has none, that error is only a summary of them.
  const errors = details.some(({ target }) => target) && !error.target ? details : [error, ...details]
  return errors.map((each) => {
    const wrote = writes.flatMap((write, i) =>
      write.change.write.includes(columnOf(write, each.target) ?? '') ? i : [],
    )
    const index = indexOf(writes, answer, each) ?? (wrote.length === 1 ? wrote[0] : undefined)
    const column = index === undefined ? undefined : columnOf(writes[index]!, each.target)
    const code = CODES[answer.status] ?? (answer.status >= 500 ? 'Internal' : column ? 'Validation' : 'Data')
    const told = messageOf(each) || failureOf(answer).message
    const message =
      index === undefined ? `The service refused this save, and did not say for which row: ${told}` : told
    return [index ?? wrote[0] ?? 0, { code, column, message }]
  })
}
