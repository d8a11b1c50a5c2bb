// The only module that loads Kysely. Import it on demand, so that a missing Kysely can be explained.
import { Kysely, PostgresAdapter, PostgresDialect } from 'kysely'
import type { Driver } from './driver.js'
import { type ListeningPool, Signals } from './signals.js'

/** The adapter is the one part of a dialect that `withSchema` and its like pass on, and that can be reached. */
class DriverAdapter extends PostgresAdapter {
  constructor(readonly rowbind: Driver) {
    super()
  }
}

/** A Kysely instance in which `driverOf` finds what else the pool can do. */
export function kyselyOn<Tables>(pool: ListeningPool): Kysely<Tables> {
  const signals = new Signals(pool.listen)
  const end = (): Promise<void> => (signals.close(), pool.end())
  const dialect = new PostgresDialect({ pool: { connect: () => pool.connect(), end } })
  dialect.createAdapter = () => new DriverAdapter({ signals, interrupt: pool.interrupt })
  return new Kysely<Tables>({ dialect })
}
