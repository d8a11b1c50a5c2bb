import { DataSet, isComplete, RestAdapter, startLiveUpdates } from 'rowbind'
import { allowAll, createDataHandler, createTables } from 'rowbind/server'
import { afterAll, expect, onTestFinished, test, vi } from 'vitest'
import { openEmptyDatabase } from '../empty-database.js'
import { protocolBackend } from '../model/backends.js'
import { depot, tagged } from '../model/depot.js'

const { Jobs } = depot.tables
const counted = {
  ...Jobs.columns,
  Count: { type: 'int32', expression: 'Count(Child(JobTasks).No)' },
} as const
const schema = { ...depot, tables: { ...depot.tables, Jobs: { ...Jobs, columns: counted } } }

const db = await openEmptyDatabase()
await createTables(db, schema, { live: true })
const handle = createDataHandler({ db, schema, authorize: allowAll, live: true })
const backend = protocolBackend(db, (url, init) => handle(new Request(url, init)))
afterAll(() => db.destroy())

const adapterOf = (set) => new RestAdapter(set, backend.options(backend.send))

/** Team A's jobs, with the tasks of the first, as a server renders them. Someone then saves before the page is up. */
async function handedOver() {
  await backend.reset()
  const rendered = adapterOf(new DataSet(schema))
  await rendered.fill('Jobs', { filter: "Team = 'A'" })
  await rendered.fill('Jobs', { keys: [[1]], include: ['JobTasks'] })

  const other = adapterOf(new DataSet(schema))
  await other.fill('Jobs')
  const { tables } = other.dataSet
  tables.Jobs.find(2).Name = 'changed'
  for (const Team of ['A', 'B']) tables.Jobs.add({ Team, ...tagged(`new${Team}`) })
  tables.Tasks.add({ Job: 1, No: 3, ...tagged('newTask') })
  await other.save()
  return DataSet.fromJSON(JSON.stringify(rendered.dataSet), schema)
}

function expectUpToDate({ tables }) {
  expect(tables.Jobs.select().map(({ Name }) => Name)).toEqual(['job1 name', 'changed', 'newA name'])
  expect(tables.Jobs.find(1).Count).toBe(3)
}

test('rows that were handed over know whose children are loaded, and refresh', async () => {
  const set = await handedOver()
  expect([1, 2].map((id) => isComplete(set.tables.Jobs.find(id), 'Count'))).toEqual([true, false])
  await adapterOf(set).refresh()
  expectUpToDate(set)
})

test('live updates bring what was saved between the render and the page', async () => {
  const set = await handedOver()
  onTestFinished(startLiveUpdates(adapterOf(set)).stop)
  await vi.waitFor(() => expectUpToDate(set), { timeout: 20_000 })
})

test('a total that the server worked out is handed over, and follows edits', async () => {
  await backend.reset()
  const rendered = adapterOf(new DataSet(schema))
  await rendered.fill('Jobs', { computed: ['Count'] })
  const { Jobs, Tasks } = adapterOf(DataSet.fromJSON(JSON.stringify(rendered.dataSet), schema)).dataSet.tables
  Tasks.add({ Job: 1, No: 9 })
  expect(Jobs.select().map((job) => isComplete(job, 'Count') && job.Count)).toEqual([3, 0, 1])
})
