import type { Kysely } from 'kysely'
import type { SetCore } from '../../data/contract.js'
import { type Catalog, loadCatalog } from './catalog.js'
import { addressOf, type Placement } from './placement.js'
import type { Executor } from './statement.js'
import { readStamp } from './table-facts.js'

/** How long the tables are taken to be as they were, in milliseconds. */
const TRUSTED = 1_000

/** Keeps a handler's catalog in step with the migrations that run under it. */
export class CatalogCache {
  private readonly stamps = new WeakMap<Catalog, string>()
  private latest: Catalog | undefined
  private checking: Promise<Catalog> | undefined
  private checkedAt = -Infinity

  constructor(
    private readonly db: Kysely<unknown>,
    private readonly set: SetCore,
    private readonly placement: Placement,
  ) {}

  get(): Catalog | Promise<Catalog> {
    if (this.latest && performance.now() - this.checkedAt < TRUSTED) return this.latest
    return (this.checking ??= this.check().finally(() => (this.checking = undefined)))
  }

  /** Has the next request look at the database first. */
  doubt(): void {
    this.checkedAt = -Infinity
  }

  /** Whether a migration may be why something failed. If so, `get` gives a newer catalog. */
  async isOutdated(db: Executor, catalog: Catalog): Promise<boolean> {
    if ((await this.stamp(db)) === this.stamps.get(catalog)) return false
    this.doubt()
    return true
  }

  private stamp(db: Executor): Promise<string> {
    return readStamp(
      db,
      this.set.tables.items.map(({ name }) => addressOf(name, this.placement)),
    )
  }

  private async check(): Promise<Catalog> {
    // Read first, so that a migration between the two is seen the next time.
    const stamp = await this.stamp(this.db)
    if (!this.latest || stamp !== this.stamps.get(this.latest)) {
      this.latest = await this.db
        .transaction()
        .execute((transaction) => loadCatalog(transaction, this.set, this.placement))
      this.stamps.set(this.latest, stamp)
    }
    this.checkedAt = performance.now()
    return this.latest
  }
}
