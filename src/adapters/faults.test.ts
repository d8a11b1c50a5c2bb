import { sql } from 'kysely'
import { allowAll, createDataHandler, createTables } from 'rowbind/server'
import { afterAll, expect, test } from 'vitest'
import { openEmptyDatabase } from '../../test/empty-database.js'
import { books, Clerk, differences, openAccounts } from '../../test/clerk.js'

const db = await openEmptyDatabase()
await createTables(db, books)
const handle = createDataHandler({ db, schema: books, authorize: allowAll })
afterAll(() => db.destroy())

test.each([1, 2, 3])(
  'nothing is lost or doubled while requests are dropped, delayed and duplicated (seed %i)',
  async (seed) => {
    await sql`truncate "Accounts", "Orders", "Lines"`.execute(db)
    await openAccounts(db, 4)
    const clerks = [1, 2, 3, 4].map(
      (id) => new Clerk(id, seed, (url, init) => handle(new Request(url, init))),
    )
    const deadline = Date.now() + 50_000
    await Promise.all(clerks.map((clerk) => clerk.work(20, 45, deadline)))
    await Promise.all(clerks.map((clerk) => clerk.finish(deadline + 5000)))

    expect(await differences(db, clerks)).toEqual([])
    for (const name of ['failedSaves', 'replays', 'saves'] as const)
      expect(
        clerks.reduce((sum, { counts }) => sum + counts[name], 0),
        name,
      ).toBeGreaterThan(0)

    await sql`insert into "Orders" ("Clerk", "Tag", "Note") select "Clerk", "Tag", "Note" from "Orders" limit 1`.execute(
      db,
    )
    expect(await differences(db, clerks), 'the check sees a doubled row').toHaveLength(1)
  },
)
