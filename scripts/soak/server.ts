import { serve } from '@hono/node-server'
import { allowAll, createDataHandler, openDatabase } from 'rowbind/server'
import { depotCommands } from '../../test/model/backends.js'
import { depot } from '../../test/model/depot.js'

// One of the soak run's servers. It tells its parent its port, and ends when its parent does.
process.on('disconnect', () => process.exit())
const [url, ...offices] = process.argv.slice(2)
const db = await openDatabase(url!)
const handlers = new Map(
  offices.map((name) => [
    name,
    createDataHandler({
      db,
      schema: depot,
      databaseSchema: name,
      authorize: allowAll,
      live: true,
      commands: depotCommands(name),
    }),
  ]),
)
const fetch = (request: Request): Promise<Response> => handlers.get(request.url.split('/').at(-2)!)!(request)
serve({ fetch, hostname: '127.0.0.1', port: 0 }, ({ port }) => process.send!(port))
