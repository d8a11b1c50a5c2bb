// Actions and functions, as commands and queries.
import {
  isItem,
  type Reply,
  type TransportCommand,
  TransportError,
  type TransportRow,
  withRetries,
} from '../adapters/contract.js'
import { RowbindError, writeExactJson } from '../values/contract.js'
import type { Model } from './metadata/model.js'
import { type Operation, operationNamed } from './metadata/operations.js'
import type { Source } from './read/reader.js'
import {
  failureOf,
  JSON_TYPE,
  repeatabilityHeaders,
  type Service,
  throwIfRejected,
  withOutcome,
} from './service.js'
import { escaped, fromJson, keyPredicate, literalOf, toJson } from './values.js'

export function requireOperation(model: Model, name: string): Operation {
  const operation = operationNamed(model, name)
  if (operation) return operation
  throw new RowbindError('Argument', `The service has no action or function '${name}'.`)
}

function pathOf({ boundTo, key, segment }: Operation, values: TransportRow): string {
  const owner = boundTo ? `${escaped(boundTo.name)}${key.length > 0 ? keyPredicate(key, values) : ''}/` : ''
  return owner + escaped(segment)
}

function given({ parameters }: Operation, values: TransportRow): Operation['parameters'] {
  return parameters.filter(({ name, isOptional }) => !isOptional || (values[name] ?? null) !== null)
}

/** Values go in aliases, since servers refuse a slash or a percent sign in a path, however it is escaped. */
export function callOf(operation: Operation, values: TransportRow): Source {
  const parameters = given(operation, values)
  const names = parameters.map(({ name }, i) => `${escaped(name)}=@p${i}`)
  return {
    path: `${pathOf(operation, values)}(${names.join()})`,
    aliases: parameters.map((each, i) => `@p${i}=${escaped(literalOf(each, values[each.name]))}`),
    takesOptions: operation.isComposable,
  }
}

function resultIn(reply: Reply, { returns }: Operation): unknown {
  const { json, status, text } = reply
  if (!reply.ok || status === 202 || reply.redirectedTo !== undefined || (text !== '' && !isItem(json)))
    throw failureOf(reply)
  if (!returns || !isItem(json)) return null
  const isWrapped = returns.type !== 'object' || returns.edm.startsWith('Collection(')
  if (isWrapped && !('value' in json)) throw failureOf(reply)
  return fromJson(
    returns,
    isWrapped ? json.value : Object.fromEntries(Object.entries(json).filter(([name]) => !name.includes('@'))),
  )
}

export async function runCommand(
  service: Service,
  { key, name, parameters: values }: TransportCommand,
  signal: AbortSignal | undefined,
): Promise<unknown> {
  const prepare = async (): Promise<[Operation, string]> => {
    const operation = requireOperation(await service.model(signal), name)
    const members = given(operation, values).map((each) => [each.name, toJson(each, values[each.name])])
    return [operation, writeExactJson(Object.fromEntries(members))]
  }
  const [operation, body] = await prepare().catch(withOutcome('notTried'))
  if (!operation.isAction) {
    // A function changes nothing, so no failure leaves a doubt.
    const read = async (): Promise<unknown> => {
      const { path, aliases } = callOf(operation, values)
      return resultIn(await service.get(service.address(path, aliases), signal), operation)
    }
    return read().catch(withOutcome('notTried'))
  }
  const isRepeatable = service.options.repeatableRequests ?? operation.isRepeatable
  const headers = { 'Content-Type': JSON_TYPE, ...(isRepeatable && repeatabilityHeaders(key)) }
  let doubt: unknown
  const attempt = async (): Promise<unknown> => {
    try {
      const reply = await service.post(pathOf(operation, values), body, headers, signal)
      throwIfRejected(reply)
      return resultIn(reply, operation)
    } catch (error) {
      if (error instanceof TransportError && error.outcome === 'unknown') doubt = error
      throw error
    }
  }
  // A refusal of a repeat does not tell what became of the first attempt.
  return isRepeatable
    ? withRetries(attempt, undefined, signal).catch((error: unknown) => Promise.reject(doubt ?? error))
    : attempt()
}
