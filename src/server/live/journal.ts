import type { Kysely } from 'kysely'
import { CHANNEL } from '../database/signals.js'
import type { Catalog } from '../sql/catalog.js'
import type { CatalogCache } from '../sql/catalog-cache.js'
import { type Executor, identifier, parameter, run } from '../sql/statement.js'
import { defining, existsInVersion } from '../tables/own-tables.js'
import { closeTables, type Occasion } from '../tables/privacy.js'
import { type Entry, type EntryRow, isRekeyed } from './entry.js'
import { beyond, hasTriggers, inboxIn, takeFrom } from './inbox.js'

const VERSION = 1
/** With the size of an entry, this bounds what one stream holds in memory. */
const ENTRIES_AT_ONCE = 16
const TRACED_AT_ONCE = 100

function tablesIn(databaseSchema: string | undefined): { head: string; entries: string; inbox: string } {
  return {
    head: identifier(databaseSchema, 'rowbind_live'),
    entries: identifier(databaseSchema, 'rowbind_changes'),
    inbox: inboxIn(databaseSchema),
  }
}

/** Call it inside `defining`. */
export async function ensureJournal(
  db: Executor,
  databaseSchema: string | undefined,
  occasion: Occasion,
): Promise<void> {
  const { head, entries } = tablesIn(databaseSchema)
  if (await existsInVersion(db, head, VERSION)) return closeTables(db, [head, entries], occasion)
  await run(db, `create table ${head} (version int4 primary key, position int8 not null)`)
  // Counting from the time keeps a position in an earlier database from being taken for one in this.
  await run(db, `insert into ${head} values (${VERSION}, ${Date.now() * 1000})`)
  await run(db, `create table ${entries} (position int8 primary key, entry text not null)`)
  await closeTables(db, [head, entries], 'new')
}

/** The latest saves, numbered without gaps in the order of their commits. */
export class Journal {
  private readonly tables: ReturnType<typeof tablesIn>
  private ready = false
  /** Streams that are up to date all ask for the same entries at once. */
  private readonly reading = new Map<string, Promise<Entry[] | undefined>>()

  constructor(
    private readonly db: Kysely<unknown>,
    private readonly catalogs: CatalogCache,
    private readonly databaseSchema: string | undefined,
    private readonly keptSaves: number,
  ) {
    this.tables = tablesIn(databaseSchema)
  }

  async prepare(): Promise<void> {
    if (!this.ready)
      await defining(this.db, (transaction) => ensureJournal(transaction, this.databaseSchema, 'handler'))
    this.ready = true
  }

  async position(): Promise<number> {
    const [row] = await run(this.db, `select position::text from ${this.tables.head}`)
    return Number(row!.position)
  }

  /** Enters what triggers have reported since the last look, and gives the position after that. */
  async catchUp(): Promise<number> {
    const { inbox } = this.tables
    const catalog = await this.catalogs.get()
    if (hasTriggers(catalog) && (await run(this.db, `select from ${inbox} limit 1`)).length > 0) {
      await this.db
        .transaction()
        .setIsolationLevel('read committed')
        .execute(async (transaction) => {
          const tables = await takeFrom(transaction, inbox, catalog, 'all')
          if (tables.length > 0) await this.append(transaction, { tables })
        })
    }
    return this.position()
  }

  /** A transaction's own entry, and one for whatever else the triggers report of it. */
  async entriesFor(transaction: Executor, catalog: Catalog, own: Entry | undefined): Promise<Entry[]> {
    const reported = hasTriggers(catalog)
      ? await takeFrom(transaction, this.tables.inbox, catalog, 'own')
      : []
    // The client that saved does not know of these, so they go without its tag.
    const tables = beyond(own, catalog, reported)
    return [...(own ? [own] : []), ...(tables.length > 0 ? [{ tables }] : [])]
  }

  /** The head stays locked until the commit, so this must come when the save has nothing else to wait for. */
  async append(transaction: Executor, entry: Entry): Promise<void> {
    const { head, entries } = this.tables
    const rekeyed = entry.tables.some(({ rows, moved }) => (rows ?? moved)?.some(isRekeyed))
    const text = JSON.stringify({ ...(rekeyed && { rekeyed }), ...entry })
    await run(
      transaction,
      `with moved as (update ${head} set position = position + 1 returning position),
         added as (insert into ${entries} select position, ${parameter(text)} from moved),
         forgotten as (delete from ${entries} where position <= (select position from moved) - ${this.keptSaves})
       select pg_notify('${CHANNEL}', '')::text`,
    )
  }

  /** What each save that is kept did to a table. With `rekeyed`, only the saves that changed some key. */
  async *history(
    table: string,
    { rekeyed = false } = {},
  ): AsyncGenerator<{ position: number; rows: readonly EntryRow[] }> {
    const isWanted = `${rekeyed ? `starts_with(entry, '{"rekeyed":') and` : ''}
      strpos(entry, ${parameter(`"table":${JSON.stringify(table)}`)}) > 0`
    for (let from = 0, found = TRACED_AT_ONCE; found === TRACED_AT_ONCE;) {
      const entries = await run(
        this.db,
        `select position::text as at, entry from ${this.tables.entries}
         where position >= ${from} and ${isWanted} order by position limit ${TRACED_AT_ONCE}`,
      )
      found = entries.length
      for (const { at, entry } of entries) {
        const written = (JSON.parse(entry!) as Entry).tables.find((each) => each.table === table)
        yield { position: Number(at), rows: written?.rows ?? written?.moved ?? [] }
        from = Number(at) + 1
      }
    }
  }

  /** Some of the entries that follow a position, or undefined if the first of them is forgotten. */
  read(after: number, latest: number): Promise<Entry[] | undefined> {
    const range = `${after + 1} and ${Math.min(latest, after + ENTRIES_AT_ONCE)}`
    let reading = this.reading.get(range)
    if (!reading) {
      reading = run(
        this.db,
        `select position::text as at, entry from ${this.tables.entries} where position between ${range} order by position`,
      )
        .then((rows) =>
          Number(rows[0]?.at) === after + 1
            ? rows.map(({ entry }) => JSON.parse(entry!) as Entry)
            : undefined,
        )
        .finally(() => this.reading.delete(range))
      this.reading.set(range, reading)
    }
    return reading
  }
}
