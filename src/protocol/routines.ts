import type { ParameterSchema } from '../data/contract.js'
import {
  converterFor,
  describeValue,
  isIntegerType,
  type JsonValue,
  RowbindError,
  suggest,
  valueToJson,
} from '../values/contract.js'
import type { PROTOCOL_VERSION, QueryRequest, WireRow } from './messages.js'

/** A server that lacks these would ignore a new member of an old request, so each has a path of its own. */
export const SELECT_PATH = '/select'
export const RUN_PATH = '/run'
export const SCHEMA_PATH = '/schema'

/** A query of the rows that one of the schema's named queries gives. */
export interface SelectRequest extends QueryRequest {
  query: string
  parameters?: WireRow
}

export interface RunRequest {
  protocol?: typeof PROTOCOL_VERSION
  command: string
  parameters?: WireRow
}

export interface RunResponse {
  /** Null for a command that returns nothing. */
  result: JsonValue
}

type Definitions = Readonly<Record<string, ParameterSchema>> | undefined

/**
 * The canonical value of each of a routine's parameters. It throws `Argument`, with the parameter as its column, for any
 * that is unknown, missing or unfit. `read` turns what was given into something that the type accepts.
 */
export function checkedParameters(
  routine: string,
  definitions: Definitions = {},
  given: unknown = {},
  read: (definition: ParameterSchema, value: unknown) => unknown = (_, value) => value,
): Record<string, unknown> {
  if (typeof given !== 'object' || given === null || Array.isArray(given))
    throw new RowbindError(
      'Argument',
      `The parameters of ${routine} must be an object, not ${describeValue(given)}.`,
    )
  const values = new Map(Object.entries(given))
  const unknown = [...values.keys()].find((name) => !Object.hasOwn(definitions, name))
  if (unknown !== undefined) {
    const message = `${routine} has no parameter ${describeValue(unknown)}.${suggest(unknown, Object.keys(definitions))}`
    throw new RowbindError('Argument', message, { column: unknown.slice(0, 200) })
  }
  return Object.fromEntries(
    Object.entries(definitions).map(([name, definition]) => {
      const fault = (what: string): RowbindError =>
        new RowbindError('Argument', `The parameter ${name} of ${routine}${what}`, { column: name })
      const own = values.get(name) ?? null
      // A column would round these, and a command must not run on another row than was meant.
      if (
        isIntegerType(definition.type) &&
        (typeof own === 'boolean' || (typeof own === 'number' && !Number.isInteger(own)))
      )
        throw fault(` must be a whole number, not ${own}.`)
      let value: unknown
      try {
        value = converterFor(definition)(read(definition, own))
      } catch (error) {
        throw error instanceof RowbindError ? fault(`: ${error.message}`) : error
      }
      if (value === null && !definition.allowNull) throw fault(' needs a value.')
      const { maxLength = Infinity } = definition
      if (typeof value === 'string' && value.length > maxLength && [...value].length > maxLength)
        throw fault(` takes at most ${maxLength} characters.`)
      return [name, value]
    }),
  )
}

export function parametersToJson(
  definitions: Definitions,
  values: Readonly<Record<string, unknown>> = {},
): WireRow {
  return Object.fromEntries(
    Object.entries(definitions ?? {}).map(([name, { type }]) => [name, valueToJson(type, values[name])]),
  )
}
