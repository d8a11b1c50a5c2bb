import { type ChildProcess, fork } from 'node:child_process'
import { once } from 'node:events'
import { setTimeout as sleep } from 'node:timers/promises'
import { parseArgs } from 'node:util'
import { createTables, openDatabase } from 'rowbind/server'
import { books, Clerk, dice, differences, openAccounts } from '../../test/clerk.js'
import { startPostgres } from './postgres.js'

const FAULTS_PER_HUNDRED = 10
/** A server is killed each time this many more saves have been made. */
const SAVES_PER_KILL = 400
/** For the last saves, and for the check. */
const GRACE = 120_000

const defaults = { saves: '10000', clients: '20', seed: '1', minutes: '15' }
const { values } = parseArgs({
  options: Object.fromEntries(
    Object.entries(defaults).map(([name, value]) => [name, { type: 'string' as const, default: value }]),
  ),
})
const [saves, clients, seed, minutes] = Object.keys(defaults).map((name) => {
  if (/^[1-9]\d{0,6}$/.test(String(values[name]))) return Number(values[name])
  return stop(`--${name} takes a whole number above 0.`)
}) as [number, number, number, number]

function stop(message: string): never {
  console.error(message)
  process.exit(1)
}

interface Server {
  readonly child: ChildProcess
  readonly port: number
}

async function startServer(url: string): Promise<Server> {
  const child = fork(new URL('server.ts', import.meta.url), [url])
  const [port] = (await once(child, 'message')) as [number]
  return { child, port }
}

for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => stop('Stopped.'))
const deadline = Date.now() + minutes * 60_000
setTimeout(() => stop('The run did not end in time.'), minutes * 60_000 + GRACE)

const url = await startPostgres().catch((error: Error) => stop(error.message))
const db = await openDatabase<unknown>(url)
await createTables(db, books)
await openAccounts(db, clients * 5)
const servers = new Set(await Promise.all([startServer(url), startServer(url)]))
const roll = dice(seed)
const anyServer = (): Server => [...servers][roll(servers.size)]!
const send = (address: string, init: RequestInit): Promise<Response> =>
  fetch(`http://127.0.0.1:${anyServer().port}${new URL(address).pathname}`, init)
const clerks = Array.from({ length: clients }, (_, i) => new Clerk(i + 1, seed, send))
const total = (name: keyof Clerk['counts']): number =>
  clerks.reduce((sum, { counts }) => sum + counts[name], 0)

console.log(`Making ${saves} saves from ${clients} clients against two servers, with seed ${seed}.`)
const start = performance.now()
let kills = 0
let working = true
const killing = (async () => {
  for (; working; await sleep(50)) {
    if (total('saves') < (kills + 1) * SAVES_PER_KILL) continue
    const victim = anyServer()
    servers.delete(victim)
    victim.child.kill('SIGKILL')
    console.log(`${total('saves')} saves: killed a server (${++kills})`)
    servers.add(await startServer(url))
  }
})()
await Promise.all(clerks.map((clerk) => clerk.work(Math.ceil(saves / clients), FAULTS_PER_HUNDRED, deadline)))
working = false
await killing
await Promise.all(clerks.map((clerk) => clerk.finish(deadline + GRACE / 2)))
const seconds = (performance.now() - start) / 1000

const found = await differences(db, clerks)
const times = clerks.flatMap(({ saveTimes }) => saveTimes).sort((a, b) => a - b)
const percentile = (share: number): number => Math.round(times[Math.floor(share * (times.length - 1))] ?? 0)
console.table({
  'saves that wrote rows': total('saves'),
  edits: total('edits'),
  requests: total('requests'),
  'requests tampered with': total('faults'),
  'servers killed': kills,
  'answers replayed': total('replays'),
  'saves that failed and were made again': total('failedSaves'),
  'conflicts resolved': total('conflicts'),
  seconds: Math.round(seconds),
  'median save, ms': percentile(0.5),
  '99th percentile, ms': percentile(0.99),
  'differences from the model': found.length,
})
if (found.length > 0) stop(found.slice(0, 20).join('\n'))
if (total('saves') < saves)
  stop(`Only ${total('saves')} saves were made in ${minutes} minutes. Raise --minutes.`)
await db.destroy()
await Promise.all([...servers].map(({ child }) => (child.kill(), once(child, 'exit'))))
process.exit(0)
