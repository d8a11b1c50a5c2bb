import type { Kysely, Transaction } from 'kysely'
import type { ColumnName, Schema, ShapeOf, TableName, Values } from '../data/contract.js'
import type { Limits } from '../protocol/contract.js'
import type { Grants } from './access.js'
import type { LiveOptions } from './live/live-server.js'
import type { CommandCode, QueryCode } from './routines/options.js'
import type { TableOptions } from './sql/placement.js'

type Awaitable<T> = T | Promise<T>

/** One change of a save, as a hook sees it. Rows have every stored column, hidden ones too, and no computed one. */
export type SaveChange<S extends Schema = Schema> = {
  [Name in TableName<S>]: {
    readonly table: Name
    readonly op: 'insert' | 'update' | 'delete'
    /** The columns to be written. `beforeSave` may add to them and change them, whatever the caller's grants. */
    readonly values: { -readonly [C in keyof Values<ShapeOf<S, Name>>]?: Values<ShapeOf<S, Name>>[C] }
    /** The row as it was before the save. An insert has none. */
    readonly before: Readonly<Values<ShapeOf<S, Name>>> | undefined
    /** In `afterSave`, the row as it is stored now, with its real keys, unless it is deleted. */
    readonly after: Readonly<Values<ShapeOf<S, Name>>> | undefined
    /** Refuses the save once the hook ends. The user sees the message on this row. */
    refuse(message: string, column?: ColumnName<ShapeOf<S, Name>>): void
  }
}[TableName<S>]

/** What the application's code is given inside one of the handler's transactions. */
export interface TransactionContext<Tables = unknown> {
  /** Its body has been read. */
  readonly request: Request
  /** What `identify` gave. */
  readonly caller: string | undefined
  /** The request's own. Use it and never `db`, which may wait for it to end. */
  readonly transaction: Transaction<Tables>
}

/** What `beforeSave` is given. */
export interface SaveContext<S extends Schema = Schema, Tables = unknown> extends TransactionContext<Tables> {
  /** The rows of this save, in order. */
  readonly changes: readonly SaveChange<S>[]
}

/** What `afterSave` is given. */
export interface AfterSaveContext<S extends Schema = Schema, Tables = unknown> extends SaveContext<
  S,
  Tables
> {
  /** The other rows of the schema's tables that the database's foreign keys have deleted or changed. */
  readonly cascaded: readonly SaveChange<S>[]
}

/** What a table's `insertCommand`, `updateCommand` or `deleteCommand` is given. Temporary keys have been replaced. */
export interface RowContext<
  Row = Record<string, unknown>,
  Before = Row | undefined,
  Tables = unknown,
> extends TransactionContext<Tables> {
  /** The whole row as it is to be. In an insert, what the database is to supply is null. */
  readonly row: Readonly<Row>
  /** The columns to be written. */
  readonly values: Readonly<Partial<Row>>
  /** The whole row as it is stored. An insert has none. */
  readonly before: Readonly<Before>
}

/** Code that writes one row, as a rule by calling a procedure, in place of the handler's own statement. */
export interface RowCommands<Row = Record<string, unknown>, Tables = unknown> {
  /** Gives the key's columns, unless the row came with them. */
  readonly insertCommand?: (
    context: RowContext<Row, undefined, Tables>,
  ) => Awaitable<object | undefined | void>
  /** Runs when the row has been compared with what the client last saw. */
  readonly updateCommand?: (context: RowContext<Row, Row, Tables>) => unknown
  /** Likewise. */
  readonly deleteCommand?: (context: RowContext<Row, Row, Tables>) => unknown
}

/** The settings of `createDataHandler`. */
export interface DataHandlerOptions<S extends Schema = Schema, Tables = unknown> {
  /** The database, from `openDatabase` or your own Kysely instance. */
  readonly db: Kysely<Tables>
  /** The schema that clients use. Its rules are checked again here. */
  readonly schema: S
  /** The path under which the handler is mounted, such as `/api`. Without it, any path will do. */
  readonly basePath?: string
  /** Gives the caller's grants by table, or null for one who is not signed in. */
  readonly authorize: (request: Request) => Awaitable<NoInfer<Grants<S>> | null>
  /** Names the caller, to whom idempotency keys belong. */
  readonly identify?: (request: Request) => Awaitable<string | number | bigint | null | undefined>
  /** The PostgreSQL schema of the tables. It defaults to that of `db.withSchema`, or else to the search path. */
  readonly databaseSchema?: string
  /** Settings for single tables, by name. */
  readonly tables?: NoInfer<{
    readonly [Name in TableName<S>]?: TableOptions &
      RowCommands<Values<ShapeOf<S, Name>>, Tables> & {
        readonly versionColumn?: ColumnName<ShapeOf<S, Name>>
      }
  }>
  /** The SQL of the schema's queries, by name. */
  readonly queries?: NoInfer<QueryCode<S, Tables>>
  /** The code of the schema's commands, by name. */
  readonly commands?: NoInfer<CommandCode<S, Tables>>
  /** Replaces any of the default limits. */
  readonly limits?: Partial<Limits>
  /** Serves live updates. Every handler that saves to these tables needs it. */
  readonly live?: boolean | LiveOptions
  /** Records each change, with its caller, its time and its old and new values, for `adapter.history`. */
  readonly audit?: boolean
  /** Runs in every transaction, before any statement on the schema's tables. It may set a role, or what policies read. */
  readonly onTransaction?: (context: NoInfer<TransactionContext<Tables>>) => unknown
  /** Runs in the transaction, when the rows are locked and before any is written. After a deadlock it runs again. */
  readonly beforeSave?: (context: NoInfer<SaveContext<S, Tables>>) => Awaitable<void>
  /** Runs in the transaction, when all is written. What it does to the saved rows goes back to the client. */
  readonly afterSave?: (context: NoInfer<AfterSaveContext<S, Tables>>) => Awaitable<void>
  /** Hears of each fault in the server, of which the client gets only `errorId`. It defaults to `console.error`. */
  readonly onError?: (
    error: unknown,
    context: { readonly errorId: string; readonly request: Request },
  ) => void
}
