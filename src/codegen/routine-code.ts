import type { DataSet, ParameterSchema } from '../data/contract.js'
import type { Warn } from './warn.js'
import { Listing, literal, Names } from './code.js'

/** A query or a command that a source has. */
export interface Routine {
  readonly name: string
  /** Only a query has one. */
  readonly table: string | undefined
  readonly parameters: readonly (readonly [name: string, ParameterSchema])[]
  readonly returns: ParameterSchema | undefined
  /** The database's function that does its work. */
  readonly target?: { readonly function: string; readonly databaseSchema: string | undefined }
  /** What stands above it, for the reader. */
  readonly comment?: string
}

/** Gives each a name of its own. A command may not have a table's. */
export function namedApart(routines: readonly Routine[], dataSet: DataSet, warn: Warn): Routine[] {
  const [queries, commands] = [new Names([]), new Names(Object.keys(dataSet.tables))]
  return routines.map((routine) => {
    const name = (routine.table === undefined ? commands : queries).take(routine.name)
    if (name !== routine.name)
      warn(
        `The name ${routine.name} is taken, so a ${routine.table === undefined ? 'command' : 'query'} is called ${name}.`,
      )
    return { ...routine, name }
  })
}

/** The members `queries` and `commands`, each where there is any. */
function byKind(routines: readonly Routine[], valueOf: (routine: Routine) => unknown): [string, Listing][] {
  return (['queries', 'commands'] as const).flatMap((kind): [string, Listing][] => {
    const own = routines.filter(({ table }) => (table === undefined) === (kind === 'commands'))
    return own.length > 0
      ? [[kind, new Listing(own.map((routine) => [routine.name, valueOf(routine), routine.comment]))]]
      : []
  })
}

export function routineOptions(routines: readonly Routine[]): Record<string, Listing> {
  return Object.fromEntries(
    byKind(routines, ({ table, parameters, returns }) => ({
      table,
      parameters: parameters.length > 0 ? Object.fromEntries(parameters) : undefined,
      returns,
    })),
  )
}

/** The handler's options that serve a database's functions. */
export function targetCode(routines: readonly Routine[]): string | undefined {
  const options = byKind(
    routines.filter(({ target }) => target),
    ({ target }) => target,
  )
  if (options.length === 0) return undefined
  return `/** To serve the database's functions, spread this into the options of createDataHandler. */\nexport const routines = ${literal(new Listing(options))}`
}
