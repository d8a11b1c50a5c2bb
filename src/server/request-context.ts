import type { Kysely, Transaction } from 'kysely'
import type { Limits } from '../protocol/contract.js'
import type { Access } from './access.js'
import type { Catalog } from './sql/catalog.js'

/** What every step of a request needs to know. */
export interface RequestContext {
  readonly catalog: Catalog
  readonly access: Access
  readonly limits: Limits
}

/** Who is asking, and how to reach the database for them. */
export interface Visit {
  /** The application's instance, with its plugins, whose transactions its own code is given. */
  readonly db: Kysely<unknown>
  readonly request: Request
  readonly caller: string | undefined
  /** Runs `onTransaction`, if there is one. */
  readonly enter: ((transaction: Transaction<unknown>) => Promise<void>) | undefined
}
