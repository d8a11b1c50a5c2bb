import { type ChildProcess, fork } from 'node:child_process'
import { randomInt } from 'node:crypto'
import { once } from 'node:events'
import { setTimeout as sleep } from 'node:timers/promises'
import { parseArgs } from 'node:util'
import fc from 'fast-check'
import { createTables, openDatabase } from 'rowbind/server'
import { type Fetch, protocolBackend } from '../../test/model/backends.js'
import { depot } from '../../test/model/depot.js'
import { play, reportOf } from '../../test/model/play.js'
import { runs } from '../../test/model/steps.js'
import { startPostgres } from './postgres.js'

/** A server is killed each time this many more saves have been made. */
const SAVES_PER_KILL = 2_000

const defaults = { saves: '10000', offices: '4', seed: '1' }
const { values } = parseArgs({
  options: Object.fromEntries(
    Object.entries(defaults).map(([name, value]) => [name, { type: 'string' as const, default: value }]),
  ),
})
const [saves, officeCount, seed] = Object.keys(defaults).map((name) => {
  if (/^[1-9]\d{0,6}$/.test(String(values[name]))) return Number(values[name])
  return stop(`--${name} takes a whole number above 0.`)
}) as [number, number, number]

function stop(message: string): never {
  console.error(message)
  process.exit(1)
}

for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => stop('Stopped.'))
const url = await startPostgres().catch((error: Error) => stop(error.message))
const db = await openDatabase<unknown>(url)
// Each office is two users, on tables of their own.
const offices = Array.from({ length: officeCount }, (_, i) => `office${i + 1}`)
for (const databaseSchema of offices) await createTables(db, depot, { databaseSchema, live: true })

async function startServer(): Promise<{ child: ChildProcess; port: number }> {
  const child = fork(new URL('server.ts', import.meta.url), [url, ...offices])
  const [port] = (await once(child, 'message')) as [number]
  return { child, port }
}

const servers = await Promise.all([startServer(), startServer()])
const totals = {
  runs: 0,
  steps: 0,
  saves: 0,
  failedSaves: 0,
  conflicts: 0,
  restores: 0,
  kills: 0,
  differences: 0,
}

async function work(office: string): Promise<void> {
  const send: Fetch = (address, init) => {
    const { port } = servers[randomInt(servers.length)]!
    return fetch(`http://127.0.0.1:${port}/${office}/${address.split('/').at(-1)}`, init)
  }
  const backend = protocolBackend(db, send, office)
  while (totals.saves < saves) {
    const runSeed = seed * 1_000_000 + totals.runs++
    const run = fc.sample(runs('busy'), { seed: runSeed, numRuns: 1, unbiased: true })[0]!
    const world = await play(backend, run)
    totals.steps += run.steps.length
    for (const name of ['saves', 'failedSaves', 'conflicts', 'restores'] as const)
      totals[name] += world.counts[name]
    if (world.faults.length === 0) continue
    totals.differences++
    console.error(`Run ${runSeed} differs from the model:\n${reportOf(world)}\n`)
  }
}

async function killNowAndThen(): Promise<void> {
  for (; totals.saves < saves; await sleep(randomInt(500))) {
    if (totals.saves < (totals.kills + 1) * SAVES_PER_KILL) continue
    servers.shift()!.child.kill('SIGKILL')
    console.log(`${totals.saves} saves: killed a server (${++totals.kills})`)
    servers.push(await startServer())
  }
}

console.log(`Making ${saves} saves in ${officeCount} offices against two servers, with seed ${seed}.`)
const start = performance.now()
await Promise.all([killNowAndThen(), ...offices.map(work)])
console.table({
  'saves that wrote rows': totals.saves,
  'saves that failed': totals.failedSaves,
  runs: totals.runs,
  steps: totals.steps,
  'conflicts resolved': totals.conflicts,
  'drafts restored': totals.restores,
  'servers killed': totals.kills,
  seconds: Math.round((performance.now() - start) / 1000),
  'runs that differ from the model': totals.differences,
})
await db.destroy()
await Promise.all(servers.map(({ child }) => (child.kill(), once(child, 'exit'))))
process.exit(totals.differences > 0 ? 1 : 0)
