import type { CommandSchema, SetCore } from '../../data/contract.js'
import { checkedParameters } from '../../protocol/contract.js'
import { describeValue, RowbindError, suggest } from '../../values/contract.js'
import type { DataHandlerOptions } from '../options.js'
import { Refusal } from '../problems.js'
import { valueFromClient, type Unchecked } from '../request-body.js'

const KINDS = { query: 'queries', command: 'commands' } as const

/** Code under a name that the schema lacks could never be reached. */
export function checkRoutineOptions(set: SetCore, options: DataHandlerOptions): void {
  for (const kind of Object.values(KINDS)) {
    const declared = Object.keys(set.settings[kind] ?? {})
    for (const [name, code] of Object.entries(options[kind] ?? {})) {
      if (!declared.includes(name))
        throw new RowbindError(
          'Argument',
          `The option ${kind} names '${name}', which the schema lacks.${suggest(name, declared)}`,
        )
      if (code !== undefined && typeof code !== 'function' && typeof code?.function !== 'string')
        throw new RowbindError('Argument', `${kind}.${name} must be a function, or { function: 'its_name' }.`)
    }
  }
}

/** The definition of the query or the command that a request names. */
export function definitionIn<Definition>(
  definitions: Readonly<Record<string, Definition>> = {},
  kind: keyof typeof KINDS,
  name: unknown,
): Definition {
  if (typeof name === 'string' && Object.hasOwn(definitions, name)) return definitions[name]!
  const nearest = typeof name === 'string' ? suggest(name, Object.keys(definitions)) : ''
  throw new Refusal('BadRequest', `The schema has no ${kind} ${describeValue(name)}.${nearest}`)
}

export function codeIn<Code>(
  given: Readonly<Record<string, Code | undefined>> = {},
  kind: keyof typeof KINDS,
  name: string,
): Code {
  const code = Object.hasOwn(given, name) ? given[name] : undefined
  if (code) return code
  throw new Refusal(
    'NotFound',
    `This server has no code for the ${kind} ${name}. Give it in the handler's ${KINDS[kind]}.`,
  )
}

export function parametersIn(
  body: Unchecked,
  name: string,
  { parameters }: CommandSchema,
): Record<string, unknown> {
  try {
    return checkedParameters(name, parameters, body.parameters ?? {}, ({ type }, json) =>
      valueFromClient(type, json),
    )
  } catch (error) {
    throw error instanceof RowbindError
      ? new Refusal('BadRequest', error.message, { column: error.column })
      : error
  }
}
