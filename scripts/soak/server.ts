import { serve } from '@hono/node-server'
import { allowAll, createDataHandler, openDatabase } from 'rowbind/server'
import { books } from '../../test/clerk.js'

// One of the soak run's servers. It tells its parent its port, and ends when its parent does.
process.on('disconnect', () => process.exit())
const db = await openDatabase(process.argv[2]!)
const fetch = createDataHandler({ db, schema: books, basePath: '/api', authorize: allowAll })
serve({ fetch, hostname: '127.0.0.1', port: 0 }, ({ port }) => process.send!(port))
