import type { InputOf, ValueTypes } from '../values/contract.js'
import type { Schema } from './schema.js'
import type { Shape, TypeOf } from './shape.js'

type NamesIn<S, Kind extends string> = S extends { readonly [K in Kind]?: infer Routines }
  ? Kind extends keyof S
    ? keyof NonNullable<Routines> & string
    : never
  : never

/** The name of one of a schema's queries. */
export type QueryName<S extends Schema> = NamesIn<S, 'queries'>
/** The name of one of a schema's commands. */
export type CommandName<S extends Schema> = NamesIn<S, 'commands'>

type OrNull<Parameter> = Parameter extends { allowNull: true } ? null : never
type Given<Parameter> = InputOf<TypeOf<Parameter>> | OrNull<Parameter>
type Taken<Parameter> = ValueTypes[TypeOf<Parameter>] | OrNull<Parameter>

/** What a routine's code is given. */
export type ParameterValues<Routine> = Routine extends { parameters: infer P }
  ? { readonly [Name in keyof P]: Taken<P[Name]> }
  : Readonly<Record<string, 'parameters' extends keyof Routine ? unknown : never>>

/** What a routine's caller gives. One that allows null may be left out. */
export type ParameterInputs<Routine> = Routine extends { parameters: infer P }
  ? { readonly [Name in keyof P as P[Name] extends { allowNull: true } ? never : Name]: Given<P[Name]> } & {
      readonly [Name in keyof P]?: Given<P[Name]>
    }
  : ParameterValues<Routine>

/** What a command's code returns. */
export type ResultInput<Command> = Command extends { returns: infer R } ? Given<R> : unknown
/** What a command's caller gets. */
export type ResultValue<Command> = Command extends { returns: infer R }
  ? Taken<R>
  : 'returns' extends keyof Command
    ? unknown
    : undefined

type QueryCall<Name, Query> = { readonly query: Name } & (Record<never, never> extends ParameterInputs<Query>
  ? { readonly parameters?: ParameterInputs<Query> }
  : { readonly parameters: ParameterInputs<Query> })

/** Names one of the server's queries, whose rows then stand in for the table's. */
export type NamedQueryOptions<T extends Shape = Shape> =
  | { readonly query?: undefined; readonly parameters?: undefined }
  | (Shape extends T
      ? { readonly query?: string; readonly parameters?: Readonly<Record<string, unknown>> }
      : {
          [Name in keyof NonNullable<T['queries']>]: QueryCall<Name, NonNullable<T['queries']>[Name]>
        }[keyof NonNullable<T['queries']>])
