import type { Kysely } from 'kysely'
import { CHANNEL } from '../database/signals.js'
import { type Executor, identifier, parameter, run } from '../sql/statement.js'
import { defining, existsInVersion } from '../tables/own-tables.js'
import type { Entry } from './entry.js'

const VERSION = 1
/** With the size of an entry, this bounds what one stream holds in memory. */
const ENTRIES_AT_ONCE = 16

function tablesIn(databaseSchema: string | undefined): { head: string; entries: string } {
  return {
    head: identifier(databaseSchema, 'rowbind_live'),
    entries: identifier(databaseSchema, 'rowbind_changes'),
  }
}

/** Call it inside `defining`. */
export async function ensureJournal(db: Executor, databaseSchema: string | undefined): Promise<void> {
  const { head, entries } = tablesIn(databaseSchema)
  if (await existsInVersion(db, head, VERSION)) return
  await run(db, `create table ${head} (version int4 primary key, position int8 not null)`)
  // Counting from the time keeps a position in an earlier database from being taken for one in this.
  await run(db, `insert into ${head} values (${VERSION}, ${Date.now() * 1000})`)
  await run(db, `create table ${entries} (position int8 primary key, entry text not null)`)
}

/** The latest saves, numbered without gaps in the order of their commits. */
export class Journal {
  private readonly tables: ReturnType<typeof tablesIn>
  private ready = false
  /** Streams that are up to date all ask for the same entries at once. */
  private readonly reading = new Map<string, Promise<Entry[] | undefined>>()

  constructor(
    private readonly db: Kysely<unknown>,
    private readonly databaseSchema: string | undefined,
    private readonly keptSaves: number,
  ) {
    this.tables = tablesIn(databaseSchema)
  }

  async prepare(): Promise<void> {
    if (!this.ready) await defining(this.db, (transaction) => ensureJournal(transaction, this.databaseSchema))
    this.ready = true
  }

  async position(): Promise<number> {
    const [row] = await run(this.db, `select position::text from ${this.tables.head}`)
    return Number(row!.position)
  }

  /** The head stays locked until the commit, so this must come when the save has nothing else to wait for. */
  async append(transaction: Executor, entry: Entry): Promise<void> {
    const { head, entries } = this.tables
    await run(
      transaction,
      `with moved as (update ${head} set position = position + 1 returning position),
         added as (insert into ${entries} select position, ${parameter(JSON.stringify(entry))} from moved),
         forgotten as (delete from ${entries} where position <= (select position from moved) - ${this.keptSaves})
       select pg_notify('${CHANNEL}', '')::text`,
    )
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
