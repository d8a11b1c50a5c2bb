import { allowAll, createDataHandler, createTables, openDatabase } from 'rowbind/server'
import { shop } from './schema.js'

const db = await openDatabase(':memory:')
await createTables(db, shop)
await db
  .insertInto('Products')
  .values([
    { Name: 'Tea', Price: '1.50' },
    { Name: 'Coffee', Price: '2.00' },
  ])
  .execute()

export const handle = createDataHandler({ db, schema: shop, basePath: '/api', authorize: allowAll })
