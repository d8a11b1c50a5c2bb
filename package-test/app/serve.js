// Serves /api and the built pages on a free port, and prints its origin.
import { serve } from '@hono/node-server'
import { serveStatic } from '@hono/node-server/serve-static'
import { Hono } from 'hono'
import { handle } from './server/api.js'

const app = new Hono()
app.all('/api/*', (c) => handle(c.req.raw))
app.use(serveStatic({ root: 'pages' }))
serve({ fetch: app.fetch, hostname: '127.0.0.1', port: 0 }, ({ port }) =>
  console.log(`http://127.0.0.1:${port}`),
)
