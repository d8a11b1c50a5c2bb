import { randomBytes } from 'node:crypto'
import { once } from 'node:events'
import { createServer, type Server } from 'node:http'
import type { AddressInfo } from 'node:net'
import { RowbindError } from '../values/contract.js'
import { COMMON_FLAGS, parseCommand, readOptionsOf } from './arguments.js'
import { listenerFor } from './studio/http.js'
import { withSource } from './studio/open-source.js'
import { studioRoutes } from './studio/routes.js'
import { withoutPassword } from './studio/secrets.js'
import { oneLine, type Terminal, UsageError, type Warn } from './terminal.js'

const FLAGS = { ...COMMON_FLAGS, port: 'string', 'read-only': 'boolean', 'db-schema': 'list' } as const
const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const
/** How long the requests that are under way may take once it is asked to stop, in milliseconds. */
const GRACE = 5000

async function listen(server: Server, port: number): Promise<number> {
  try {
    await once(server.listen(port, '127.0.0.1'), 'listening')
    return (server.address() as AddressInfo).port
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException
    const reason = code === 'EADDRINUSE' ? 'another program has it' : message
    throw new RowbindError(
      'Unavailable',
      `Cannot listen on port ${port}: ${reason}. Give another with --port.`,
    )
  }
}

async function close(server: Server): Promise<void> {
  const closed = once(server.close(), 'close')
  const timers = [
    setInterval(() => server.closeIdleConnections(), 50),
    setTimeout(() => server.closeAllConnections(), GRACE),
  ]
  await closed
  timers.forEach(clearTimeout)
}

/** Serves the studio's page and its source until a signal ends it. */
export async function studio(args: readonly string[], terminal: Terminal, warn: Warn): Promise<void> {
  const { operands, flags } = parseCommand(args, FLAGS, 'SOURCE')
  const { port = '0', 'read-only': readOnly = false, 'db-schema': schemas = [] } = flags
  if (!/^\d{1,5}$/.test(port) || Number(port) > 65_535)
    throw new UsageError(`--port takes a number up to 65535, not '${port}'.`)
  if (flags.output !== undefined)
    throw new UsageError('The studio has no --output. Save files from its page.')
  const source = operands[0]!
  if (source === '-') throw new UsageError('The studio cannot read standard input. Give it a file.')
  const hide = withoutPassword(source)
  const report = (error: unknown): void => warn(hide(error instanceof Error ? error.message : String(error)))

  // The listeners stay until the database is closed, since npx passes on a Ctrl+C that this process has had already.
  const stopping = new AbortController()
  const stopped = once(stopping.signal, 'abort')
  const stop = (): void => stopping.abort()
  const options = { ...readOptionsOf(flags), readOnly, schemas, report }
  for (const signal of SIGNALS) terminal.on?.(signal, stop)
  try {
    await withSource(source, options, terminal, async (opened) => {
      if (stopping.signal.aborted) return
      const token = randomBytes(24).toString('base64url')
      const server = createServer(listenerFor(token, studioRoutes(opened), report))
      const address = `http://127.0.0.1:${await listen(server, Number(port))}/?token=${token}`
      terminal.stderr.write(`${oneLine(opened.promise)}\nOpen this address. Ctrl+C stops the studio.\n`)
      terminal.stdout.write(`${address}\n`)
      await stopped
      await close(server)
    })
  } finally {
    for (const signal of SIGNALS) terminal.off?.(signal, stop)
  }
}
