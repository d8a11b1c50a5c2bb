// Cases that need tables which the model's schema lacks.
import { DataSet, Drafts, RestAdapter, startLiveUpdates } from 'rowbind'
import { allowAll, createDataHandler, createTables } from 'rowbind/server'
import { expect, onTestFinished, test } from 'vitest'
import { openEmptyDatabase } from '../empty-database.js'
import { MemoryBrowser } from '../memory-storage.js'
import { failureOf, Line } from '../office.js'
import { until } from './site.js'

const [whole, text] = [{ type: 'int32' }, { type: 'string' }] as const
const keyed = (columns = {}) => ({ columns: { ID: whole, ...columns }, primaryKey: ['ID'] })
const under = (parent, child, onDelete) => ({
  parent: { table: parent, columns: ['ID'] },
  child: { table: child, columns: ['Up'] },
  onDelete,
})

/** Serves a schema, and gives the way to open a page on it. */
async function serve(schema) {
  const db = await openEmptyDatabase()
  onTestFinished(() => db.destroy())
  await createTables(db, schema, { live: true })
  const handle = createDataHandler({ db, schema, authorize: allowAll, live: true })
  return (options = {}) => {
    const [set, line] = [new DataSet(schema), new Line(handle)]
    const adapter = new RestAdapter(set, {
      url: 'http://127.0.0.1/api',
      fetch: line.fetch,
      retry: { attempts: 1 },
      ...options,
    })
    return { ...set.tables, adapter, line }
  }
}

test('live updates drop a row of nothing but its key, which a draft’s save had added and they removed', async () => {
  const open = await serve({ tables: { Labels: keyed() } })
  const browser = new MemoryBrowser()
  const withDrafts = (page) => ({
    ...page,
    drafts: Object.assign(new Drafts(page.adapter, 'labels'), { storage: browser.open() }),
  })
  const [first, other, second] = [withDrafts(open()), open(), withDrafts(open())]
  onTestFinished(first.drafts.start())
  first.Labels.add({ ID: 1 })
  first.line.loseReply()
  await failureOf(first.adapter.save())
  await first.drafts.flush()
  first.drafts.storage.crash()
  await other.adapter.fill('Labels')
  other.Labels.find(1).delete()
  await other.adapter.save()

  onTestFinished(second.drafts.start())
  await until(() => expect(second.drafts.store.getState().found).toHaveLength(1))
  await second.drafts.restore(second.drafts.store.getState().found[0])
  await second.adapter.save()
  await second.adapter.fill('Labels')
  expect(second.Labels.find(1)?.rowState).toBe('unchanged')
  onTestFinished(startLiveUpdates(second.adapter).stop)
  await until(() => expect(second.Labels.rows.count).toBe(0))
})

test('my order of rows can be kept where both sides have changed their unique positions', async () => {
  const open = await serve({ tables: { Items: keyed({ Place: { ...whole, unique: true } }) } })
  const [mine, theirs] = [open(), open()]
  const arrange = ({ Items }, places) => {
    for (const row of Items.select()) row.Place = -row.ID
    for (const row of Items.select()) row.Place = places[row.ID - 1]
  }
  for (const ID of [1, 2, 3]) mine.Items.add({ ID, Place: ID })
  await mine.adapter.save()
  await theirs.adapter.fill('Items')
  arrange(theirs, [2, 1, 3])
  await theirs.adapter.save()
  arrange(mine, [3, 1, 2])
  for (const conflict of (await failureOf(mine.adapter.save())).conflicts) conflict.resolve('mine')
  await mine.adapter.save()
  await theirs.adapter.refresh()
  expect(theirs.Items.select().map(({ Place }) => Place)).toEqual([3, 1, 2])
})

test('a new parent that I gave a child is saved, although both sides have deleted its old one', async () => {
  const open = await serve({
    tables: { Teams: keyed(), People: keyed({ Up: whole }) },
    relations: { Members: under('Teams', 'People', 'setNull') },
  })
  const [mine, theirs] = [open({ concurrency: 'lastWriterWins' }), open()]
  for (const ID of [1, 2]) theirs.Teams.add({ ID })
  theirs.People.add({ ID: 1, Up: 1 })
  await theirs.adapter.save()
  await mine.adapter.fill('Teams')
  mine.Teams.find(1).delete()
  await mine.adapter.fill('People')
  mine.People.find(1).Up = 2
  theirs.Teams.find(1).delete()
  await theirs.adapter.save()
  await mine.adapter.save()
  await theirs.adapter.fill('People')
  expect(theirs.People.find(1).Up).toBe(2)
})

test('a child with no primary key goes back under a parent whose delete I give up', async () => {
  const open = await serve({
    tables: { Teams: keyed({ Name: text }), Log: { columns: { Up: whole } } },
    relations: { Entries: under('Teams', 'Log', 'setNull') },
  })
  const [mine, theirs] = [open(), open()]
  const team = theirs.Teams.add({ ID: 1 })
  await theirs.adapter.save()
  await mine.adapter.fill('Teams')
  const entry = mine.Log.add({ Up: 1 })
  mine.Teams.find(1).delete()
  team.Name = 'theirs'
  await theirs.adapter.save()
  const { conflicts } = await failureOf(mine.adapter.save())
  conflicts[0].resolve('theirs')
  expect(entry.Up).toBe(1)
})

test('live updates do not read my own delete again when no table that it could reach is loaded', async () => {
  const open = await serve({
    tables: { Teams: keyed(), Jobs: keyed({ Up: whole }), Tasks: keyed({ Up: whole }) },
    relations: { TeamJobs: under('Teams', 'Jobs', 'cascade'), JobTasks: under('Jobs', 'Tasks', 'cascade') },
  })
  const [mine, theirs] = [open(), open()]
  theirs.Teams.add({ ID: 111 })
  await theirs.adapter.save()
  await mine.adapter.fill('Teams')
  onTestFinished(startLiveUpdates(mine.adapter).stop)
  mine.Teams.find(111).delete()
  await mine.adapter.save()
  theirs.Teams.add({ ID: 2 })
  await theirs.adapter.save()
  await until(() => expect(mine.Teams.find(2)).toBeDefined())
  const reads = mine.line.requests.filter(({ url }) => url.endsWith('/query'))
  expect(reads.filter(({ body }) => body.includes('[111]'))).toEqual([])
})

test.each([
  ['a new key', 'cascade', (team) => (team.ID = 9), 9],
  ['a delete', 'setNull', (team) => team.delete(), null],
])(
  'as the last writer, what %s does to a child does not undo their move of it',
  async (_, rule, change, followed) => {
    const open = await serve({
      tables: { Teams: keyed(), People: keyed({ Up: whole, Name: text }) },
      relations: { Members: under('Teams', 'People', rule) },
    })
    const [mine, theirs] = [open({ concurrency: 'lastWriterWins' }), open()]
    for (const ID of [1, 2, 3]) theirs.Teams.add({ ID })
    for (const ID of [1, 2, 3]) theirs.People.add({ ID, Up: 1 })
    await theirs.adapter.save()
    for (const table of ['Teams', 'People']) await mine.adapter.fill(table)
    change(mine.Teams.find(1))
    mine.People.find(1).Name = 'mine'
    mine.People.find(3).Up = 3
    for (const ID of [1, 3]) Object.assign(theirs.People.find(ID), { Up: 2, Name: 'theirs' })
    await theirs.adapter.save()
    await mine.adapter.save()
    await theirs.adapter.refresh()
    for (const { People } of [mine, theirs])
      expect(People.select().map(({ Up, Name }) => [Up, Name])).toEqual([
        [2, 'mine'],
        [followed, null],
        [3, 'theirs'],
      ])
  },
)

test('an edited row that my own delete took on the server leaves with its children', async () => {
  const open = await serve({
    tables: { Teams: keyed(), Jobs: keyed({ Up: whole, Name: text }), Tasks: keyed({ Up: whole }) },
    relations: { TeamJobs: under('Teams', 'Jobs', 'cascade'), JobTasks: under('Jobs', 'Tasks', 'cascade') },
  })
  const [mine, theirs] = [open({ concurrency: 'lastWriterWins' }), open()]
  for (const ID of [1, 2]) theirs.Teams.add({ ID })
  theirs.Jobs.add({ ID: 1, Up: 2 })
  theirs.Jobs.add({ ID: 2, Up: 1 })
  theirs.Tasks.add({ ID: 1, Up: 1 })
  await theirs.adapter.save()
  for (const table of ['Teams', 'Jobs', 'Tasks']) await mine.adapter.fill(table)
  mine.Jobs.find(1).Name = 'mine'
  mine.Teams.find(1).delete()
  theirs.Jobs.find(1).Up = 1
  await theirs.adapter.save()
  await mine.adapter.save()
  expect([mine.Jobs.rows.count, mine.Tasks.rows.count]).toEqual([0, 0])
})

test('a gone row that has the new key of one that I deleted is asked about, where the last writer wins', async () => {
  const open = await serve({ tables: { Teams: keyed({ Name: text }) } })
  const [mine, theirs] = [open({ concurrency: 'lastWriterWins' }), open()]
  for (const ID of [1, 2]) theirs.Teams.add({ ID, Name: `team ${ID}` })
  await theirs.adapter.save()
  await mine.adapter.fill('Teams')
  mine.Teams.find(1).delete()
  mine.Teams.find(2).Name = 'mine'
  theirs.Teams.find(2).delete()
  await theirs.adapter.save()
  theirs.Teams.find(1).ID = 2
  await theirs.adapter.save()
  const { conflicts } = await failureOf(mine.adapter.save())
  expect(conflicts.map(({ kind }) => kind)).toEqual(['theyDeleted', 'iDeleted'])
  for (const conflict of conflicts) conflict.resolve('theirs')
  expect(mine.Teams.select().map(({ ID, Name }) => [ID, Name])).toEqual([[2, 'team 1']])
})

test('the rows of a tree whose keys they have all changed are asked about together', async () => {
  const open = await serve({
    tables: { People: keyed({ Up: whole, Name: text }) },
    relations: { Reports: under('People', 'People', 'setNull') },
  })
  const [mine, theirs] = [open(), open()]
  for (let ID = 1; ID <= 5; ID++) theirs.People.add({ ID, Up: ID > 1 ? ID - 1 : null })
  await theirs.adapter.save()
  await mine.adapter.fill('People')
  for (const person of mine.People.select()) person.Name = 'mine'
  for (const person of theirs.People.select()) person.ID += 100
  await theirs.adapter.save()
  for (const conflict of (await failureOf(mine.adapter.save())).conflicts) conflict.resolve('mine')
  expect(await mine.adapter.save()).toMatchObject({ updated: 5 })
})
