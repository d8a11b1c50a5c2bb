import { serve } from '@hono/node-server'
import { allowAll, createDataHandler, openDatabase } from 'rowbind/server'
import { shop } from './shop.js'

// A server process of its own, which tells its parent its port.
const [url, databaseSchema] = process.argv.slice(2)
const db = await openDatabase(url!)
const live = { pollInterval: 600_000 }
// A client's last read may arrive while the database is closing.
const onError = () => {}
const fetch = createDataHandler({ db, schema: shop, databaseSchema, authorize: allowAll, live, onError })
const server = serve({ fetch, hostname: '127.0.0.1', port: 0 }, ({ port }) => process.send!(port))
// There is no process.exit: it ends only if the streams let go.
process.on('disconnect', () => void db.destroy().then(() => server.close()))
