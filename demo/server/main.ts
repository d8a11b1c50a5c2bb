import { once } from 'node:events'
import { createServer, type Server } from 'node:http'
import type { AddressInfo } from 'node:net'
import { getRequestListener } from '@hono/node-server'
import { Hono } from 'hono'
import { getMimeType } from 'hono/utils/mime'
import { createTables, openDatabase } from 'rowbind/server'
import { schema } from '../schema.js'
import { buildPage } from './build-page.js'
import { fillIfEmpty } from './fill-database.js'
import { createHandler } from './handler.js'
import { findFiles, importFiles } from './import-folder.js'
import { addLines } from './many-lines.js'
import { sampleData } from './sample-data.js'
import { readSettings, type Settings } from './settings.js'

const HOST = '127.0.0.1'
const say = (line: string): void => console.log(line)
let database: ReturnType<typeof openDatabase<Record<string, Record<string, unknown>>>> | undefined

async function createApp({ database: target, isEmbedded, importFolder, lines }: Settings): Promise<Hono> {
  const files = importFolder === undefined ? undefined : findFiles(importFolder)
  say(isEmbedded ? `Opening the database in ${target}...` : 'Connecting to PostgreSQL...')
  const db = await (database = openDatabase(target))
  await createTables(db, schema)
  const stored = await fillIfEmpty(db, () => {
    say(files ? `Importing ${importFolder}...` : 'Making sample data...')
    return files ? importFiles(files, say) : sampleData()
  })
  if (stored !== undefined) say(`Stored ${stored.toLocaleString('en-US')} rows.`)
  else if (files)
    say('The database already has data, so nothing was imported. To start afresh, use another DATA_DIR.')
  if (lines !== undefined) {
    say(`Making up to ${lines.toLocaleString('en-US')} order lines...`)
    say(`Added ${(await addLines(db, lines)).toLocaleString('en-US')} lines.`)
  }

  say('Building the page...')
  const page = await buildPage()
  const handle = createHandler(db)
  return new Hono()
    .all('/api/*', ({ req }) => handle(req.raw))
    .get('*', ({ req }) => {
      const path = req.path === '/' ? '/index.html' : req.path
      const file = page.get(path) as BodyInit | undefined
      if (file === undefined) return new Response('Not found', { status: 404 })
      return new Response(file, {
        headers: { 'content-type': getMimeType(path) ?? 'application/octet-stream' },
      })
    })
}

async function listen(server: Server, port: number): Promise<void> {
  try {
    await once(server.listen(port, HOST), 'listening')
  } catch (cause) {
    const { code, message } = cause as NodeJS.ErrnoException
    const why = code === 'EADDRINUSE' ? 'is already in use' : `cannot be used (${message})`
    throw new Error(`Port ${port} ${why}. Set PORT to another one.`, { cause })
  }
}

async function stop(exitCode: number): Promise<never> {
  await database?.then((db) => db.destroy()).catch(() => {})
  process.exit(exitCode)
}

function stopWhenAsked(): void {
  // Ctrl+C arrives twice, from the terminal and from npm, and the database must be closed only once.
  let stopping: Promise<never> | undefined
  const stopOnce = (): unknown => (stopping ??= stop(0))
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, stopOnce)
  // npm passes a signal on only to its shell, which dies and would leave this holding the port and the database.
  const shell = process.ppid
  if (process.env.npm_lifecycle_event === 'start')
    setInterval(() => process.ppid !== shell && stopOnce(), 200)
}

try {
  const settings = readSettings(process.argv.slice(2), process.env)
  // The port is taken first, so that a busy one shows at once. Requests wait until the rest is ready.
  const server = createServer()
  await listen(server, settings.port)
  stopWhenAsked()
  const app = createApp(settings)
  server.on(
    'request',
    getRequestListener(async (request) => (await app).fetch(request)),
  )
  await app
  say(`Order entry is running at http://${HOST}:${(server.address() as AddressInfo).port}/`)
} catch (error) {
  console.error(String((error as Error).message ?? error).replace(/\s*\n\s*/g, ' '))
  await stop(1)
}
