import type { ColumnName, Schema, Shape, ShapeOf, TableName } from '../data/contract.js'
import type { HttpOptions } from './http/http-client.js'
import type { ResourceOptions } from './resources/resource-options.js'
import type { RetryOptions } from './retry.js'
import type { Transport } from './transport.js'

/** How a save finds out that someone else has changed a row. */
export type Concurrency<Column extends string = string> =
  'originalValues' | 'lastWriterWins' | { readonly versionColumn: Column }

/** How one table differs on the server. */
export interface TableOptions<T extends Shape = Shape> {
  /** The server's name for the table. */
  readonly name?: string
  /** The server's names for columns. */
  readonly columns?: { readonly [Column in ColumnName<T>]?: string }
  /** Replaces the adapter's own setting for this table. */
  readonly concurrency?: Concurrency<ColumnName<T>>
}

/** Where an adapter's server is, and how to talk to it. */
export interface RestAdapterOptions<S extends Schema = Schema> extends HttpOptions {
  /** Defaults to `originalValues`. A version column applies to the tables that have it. */
  readonly concurrency?: Concurrency
  /** Settings for single tables, by name. */
  readonly tables?: { readonly [Name in TableName<S>]?: TableOptions<ShapeOf<S, Name>> }
  /** The server's names for relations. */
  readonly relations?: { readonly [Name in keyof S['relations'] & string]?: string }
  /** Talks to an existing REST API, with a resource for each table named here: its path, or its settings. */
  readonly resources?: { readonly [Name in TableName<S>]?: string | ResourceOptions }
  /** Replaces HTTP altogether. */
  readonly transport?: Transport
  /** How a request that failed for a passing reason is tried again. */
  readonly retry?: RetryOptions
}

/** A member of the application's record, whatever its name. */
export function own<Value>(
  record: { readonly [name: string]: Value | undefined } | undefined,
  name: string,
): Value | undefined {
  return record && Object.hasOwn(record, name) ? record[name] : undefined
}
