// The only module that loads Kysely. Import it on demand, so that a missing Kysely can be explained.
import { Kysely, PostgresAdapter, PostgresDialect } from 'kysely'
import { type ListeningPool, Signals } from './signals.js'

/** The adapter is the one part of a dialect that `withSchema` and its like pass on, and that can be reached. */
class SignallingAdapter extends PostgresAdapter {
  constructor(readonly signals: Signals) {
    super()
  }
}

/** A Kysely instance in which `signalsOf` finds the pool's LISTEN. */
export function kyselyOn<Tables>(pool: ListeningPool): Kysely<Tables> {
  const signals = new Signals(pool.listen)
  const end = (): Promise<void> => (signals.close(), pool.end())
  const dialect = new PostgresDialect({ pool: { connect: () => pool.connect(), end } })
  dialect.createAdapter = () => new SignallingAdapter(signals)
  return new Kysely<Tables>({ dialect })
}
