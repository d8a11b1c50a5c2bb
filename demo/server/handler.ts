import { type Kysely, sql } from 'kysely'
import { RowbindError } from 'rowbind'
import { allowAll, createDataHandler } from 'rowbind/server'
import { schema } from '../schema.js'
import { USER_HEADER } from '../users.js'

const READ_ONLY = Object.fromEntries(Object.keys(schema.tables).map((table) => [table, { read: true }]))

/** Anyone can claim to be anyone, which is why the demo listens on this computer only. */
function userOf({ headers }: Request): string | undefined {
  const user = headers.get(USER_HEADER)
  return user === 'clerk' || user === 'auditor' ? user : undefined
}

export function createHandler<Tables>(db: Kysely<Tables>): (request: Request) => Promise<Response> {
  return createDataHandler({
    db,
    schema,
    basePath: '/api',
    live: true,
    audit: true,
    identify: userOf,
    authorize: (request) => (userOf(request) === 'auditor' ? READ_ONLY : allowAll()),
    queries: {
      LateOrders: ({ parameters: { days } }) =>
        sql`select * from "Orders" where "ShippedDate" is null and current_date - "RequiredDate" >= ${days}::int`,
    },
    commands: {
      async Ship({ parameters: { order }, transaction, changed }) {
        const { rows } = await sql<{ day: string }>`
          update "Orders" set "ShippedDate" = greatest(current_date, "OrderDate")
          where "OrderID" = ${order} and "ShippedDate" is null
          returning to_char("ShippedDate", 'YYYY-MM-DD') as day`.execute(transaction)
        if (!rows[0])
          throw new RowbindError('Validation', `Order ${order} has been shipped or deleted already.`)
        changed('Orders', [{ OrderID: order }])
        return rows[0].day
      },
    },
  })
}
