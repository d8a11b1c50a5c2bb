import { DataSet, defineSchema, Drafts, RestAdapter, startLiveUpdates } from 'rowbind'
import { allowAll, createDataHandler, createTables } from 'rowbind/server'
import { expect, onTestFinished, test, vi } from 'vitest'
import { openEmptyDatabase } from '../empty-database.js'
import { MemoryBrowser } from '../memory-storage.js'
import { failureOf, Line } from '../office.js'

const schema = defineSchema({
  tables: { Labels: { columns: { Name: { type: 'string' } }, primaryKey: ['Name'] } },
})

test('live updates drop a row of nothing but its key, which a draft’s save had added and they removed', async () => {
  const db = await openEmptyDatabase()
  onTestFinished(() => db.destroy())
  await createTables(db, schema, { live: true })
  const handle = createDataHandler({ db, schema, authorize: allowAll, live: true })
  const browser = new MemoryBrowser()
  function open() {
    const [set, line, storage] = [new DataSet(schema), new Line(handle), browser.open()]
    const adapter = new RestAdapter(set, {
      url: 'http://127.0.0.1/api',
      fetch: line.fetch,
      retry: { attempts: 1 },
    })
    const drafts = Object.assign(new Drafts(adapter, 'labels'), { storage })
    return { ...set.tables, adapter, line, drafts, storage }
  }
  const [first, other, second] = [open(), open(), open()]
  onTestFinished(first.drafts.start())
  first.Labels.add({ Name: 'red' })
  first.line.loseReply()
  await failureOf(first.adapter.save())
  await first.drafts.flush()
  first.storage.crash()
  await other.adapter.fill('Labels')
  other.Labels.find('red')!.delete()
  await other.adapter.save()

  onTestFinished(second.drafts.start())
  await vi.waitFor(() => expect(second.drafts.store.getState().found).toHaveLength(1))
  await second.drafts.restore(second.drafts.store.getState().found[0]!)
  await second.adapter.save()
  await second.adapter.fill('Labels')
  expect(second.Labels.find('red')?.rowState).toBe('unchanged')
  onTestFinished(startLiveUpdates(second.adapter).stop)
  await vi.waitFor(() => expect(second.Labels.rows.count).toBe(0), { timeout: 15_000 })
})
