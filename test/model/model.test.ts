import fc from 'fast-check'
import { allowAll, createDataHandler, createTables } from 'rowbind/server'
import { afterAll, expect, test } from 'vitest'
import { openEmptyDatabase } from '../empty-database.js'
import {
  type Backend,
  depotCommands,
  diffGramBackend,
  odataBackend,
  protocolBackend,
  resourcesBackend,
} from './backends.js'
import { depot } from './depot.js'
import { play, reportOf } from './play.js'
import { type Run, runs } from './steps.js'

const db = await openEmptyDatabase()
await createTables(db, depot, { live: true })
const handle = createDataHandler({
  db,
  schema: depot,
  authorize: allowAll,
  live: true,
  commands: depotCommands(),
})
afterAll(() => db.destroy())

const protocol = protocolBackend(db, (url, init) => handle(new Request(url, init)))
const seed = Number(process.env.MODEL_SEED ?? 1)
const numRuns = Number(process.env.MODEL_RUNS ?? 40)

test.each<[string, Backend]>([
  ['the protocol', protocol],
  ['resources', resourcesBackend()],
  ['DiffGrams', diffGramBackend()],
  ['OData', odataBackend({})],
  ['OData with repeatable requests and bare replies', odataBackend({ isRepeatable: true, isTerse: true })],
])('what two users meant is what is saved, over %s', { timeout: numRuns * 5000 }, async (_, backend) => {
  const isFaithful = async (run: Run) => {
    expect(reportOf(await play(backend, run))).toBe('')
  }
  await fc.assert(fc.asyncProperty(runs(), isFaithful), { seed, numRuns, unbiased: true })
})

test('the model notices a server that saves a repeated request twice', async () => {
  const forgetful = protocolBackend(db, (url, init) => {
    const headers = new Headers(init.headers)
    const key = headers.get('Idempotency-Key')
    if (key) headers.set('Idempotency-Key', key.slice(0, -12) + crypto.randomUUID().slice(-12))
    return handle(new Request(url, { ...init, headers }))
  })
  const habits = { isLive: false, loads: 'all' } as const
  const { faults } = await play(forgetful, {
    habits: [habits, habits],
    isAlone: true,
    side: 'mine',
    steps: [{ user: 0, action: 'add', table: 'Jobs', first: 0, second: 0, save: 'lostReply' }],
  })
  expect(faults).toEqual(['doubled: new100/exists is 2, and Ann said 1'])
})

test('a removed new row that may be saved is reported, though the next request fails too', async () => {
  const habits = { isLive: true, loads: 'all' } as const
  const step = { user: 0, table: 'Teams', first: 0, second: 0, part: 'all', answers: false } as const
  const result = await play(odataBackend({ isRepeatable: true, isTerse: true }), {
    habits: [habits, habits],
    isAlone: false,
    side: 'mine',
    steps: [
      { ...step, action: 'add', second: 7, save: 'no' },
      { ...step, action: 'resolve', save: 'gatewayPage' },
      { ...step, action: 'undo', save: 'no' },
      { ...step, action: 'change', save: 'doubled' },
    ],
  })
  expect(reportOf(result)).toBe('')
})

test('a repeat to a service with no ETags does not overwrite what was saved in between', async () => {
  const habits = { isLive: false, loads: 'all' } as const
  const step = { action: 'change', table: 'Teams', first: 0, second: 0 } as const
  const result = await play(odataBackend({ isRepeatable: true, isTerse: true }), {
    habits: [habits, habits],
    isAlone: false,
    side: 'theirs',
    steps: [
      { ...step, user: 1, save: 'lostRequest' },
      { ...step, user: 0, save: 'sound' },
    ],
  })
  expect([reportOf(result), result.counts.conflicts]).toEqual(['', 1])
})

test('a removed new row that may be saved is reported along with a conflict', async () => {
  const habits = { isLive: false, loads: 'all' } as const
  const step = { user: 0, table: 'Teams', first: 0, second: 1 } as const
  const result = await play(odataBackend({ isRepeatable: true, isTerse: true }), {
    habits: [habits, habits],
    isAlone: false,
    side: 'theirs',
    steps: [
      { ...step, action: 'add', save: 'lostReply' },
      { ...step, action: 'undo', save: 'no' },
      { ...step, action: 'change', save: 'no' },
      { ...step, action: 'change', save: 'sound', user: 1 },
    ],
  })
  expect([reportOf(result), result.counts.conflicts]).toEqual(['', 1])
})
