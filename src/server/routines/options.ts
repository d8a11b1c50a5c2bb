import type { Compilable, RawBuilder } from 'kysely'
import type {
  CommandName,
  ParameterValues,
  QueryName,
  ResultInput,
  Schema,
  ShapeOf,
  TableName,
  Inputs,
} from '../../data/contract.js'
import type { TransactionContext } from '../options.js'

/** Stands for code that only calls a function or a procedure, with the parameters in their order. */
export interface DatabaseFunction {
  /** Its name in the database. */
  readonly function: string
  /** The PostgreSQL schema that holds it. It defaults to that of the tables. */
  readonly databaseSchema?: string
}

/** What the code of a query is given. */
export interface QueryContext<
  Parameters = Record<string, unknown>,
  Tables = unknown,
> extends TransactionContext<Tables> {
  /** Checked against the schema, in the forms that a row's values have. */
  readonly parameters: Parameters
}

/** What the code of a command is given. */
export interface CommandContext<
  S extends Schema = Schema,
  Parameters = Record<string, unknown>,
  Tables = unknown,
> extends QueryContext<Parameters, Tables> {
  /** Has live updates announce some rows of a table, given by their keys' columns, or without `rows` all of it. */
  changed<Name extends TableName<S>>(table: Name, rows?: readonly Partial<Inputs<ShapeOf<S, Name>>>[]): void
}

type Select = RawBuilder<unknown> | Compilable

/** The SQL of each of a schema's queries. It selects the columns of the query's table. */
export type QueryCode<S extends Schema = Schema, Tables = unknown> = {
  readonly [Name in QueryName<S>]?:
    | DatabaseFunction
    | ((context: QueryContext<ParameterValues<NonNullable<S['queries']>[Name]>, Tables>) => Select)
}

/** The code of each of a schema's commands. */
export type CommandCode<S extends Schema = Schema, Tables = unknown> = {
  readonly [Name in CommandName<S>]?:
    | DatabaseFunction
    | ((
        context: CommandContext<S, ParameterValues<NonNullable<S['commands']>[Name]>, Tables>,
      ) =>
        | ResultInput<NonNullable<S['commands']>[Name]>
        | Promise<ResultInput<NonNullable<S['commands']>[Name]>>)
}
