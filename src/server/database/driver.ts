import type { Kysely } from 'kysely'
import type { Signals } from './signals.js'

/** What a database from `openDatabase` can do beside its pool. */
export interface Driver {
  readonly signals: Signals
  /** Runs a statement that cancels another, even when every connection of the pool is taken. */
  interrupt(statement: string): Promise<void>
}

/** Undefined for an instance that the application has made. */
export function driverOf(db: Kysely<unknown>): Driver | undefined {
  const { adapter } = db.getExecutor()
  return 'rowbind' in adapter ? (adapter.rowbind as Driver) : undefined
}
