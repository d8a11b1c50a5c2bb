import { defineSchema, where } from 'rowbind'
import { allowAll, createDataHandler, createTables, openDatabase } from 'rowbind/server'
import { expectTypeOf } from 'vitest'

const schema = defineSchema({
  tables: {
    Orders: { columns: { ID: { type: 'int32' }, Freight: { type: 'decimal' } }, primaryKey: ['ID'] },
    Staff: { columns: { Name: { type: 'string' } } },
  },
})
const db = await openDatabase(':memory:')
await createTables(db, schema)
await db.insertInto('Orders').values({ ID: 1 }).execute()

createDataHandler({ db, schema, authorize: allowAll })
createDataHandler({
  db,
  schema,
  authorize: async (request) =>
    request.headers.has('Cookie')
      ? { Orders: { read: true, write: where`ID = ${1}`, hidden: ['Freight'] } }
      : null,
  tables: { Orders: { versionColumn: 'Freight' } },
  async beforeSave({ changes, transaction }) {
    await transaction.selectFrom('Orders').selectAll().execute()
    for (const change of changes) {
      if (change.table !== 'Orders') continue
      expectTypeOf(change.values.Freight).toEqualTypeOf<string | null | undefined>()
      change.refuse('No.', 'Freight')
      // @ts-expect-error The column is another table's.
      change.refuse('No.', 'Name')
    }
  },
})

// @ts-expect-error authorize is required.
createDataHandler({ db, schema })
// @ts-expect-error The table is misspelt.
createDataHandler({ db, schema, authorize: () => ({ Order: { read: true } }) })
// @ts-expect-error The column is misspelt.
createDataHandler({ db, schema, authorize: () => ({ Orders: { hidden: ['Fraight'] } }) })
// @ts-expect-error The column is another table's.
createDataHandler({ db, schema, authorize: allowAll, tables: { Orders: { versionColumn: 'Name' } } })
