import { expect, test } from 'vitest'
import { DataSet, RestAdapter } from '../index.js'

const rows = Array.from({ length: 25_000 }, (_, ID) => ({ ID }))

function connect(pageSize) {
  const dataSet = new DataSet({ tables: { T: { columns: { ID: { type: 'int32' } }, primaryKey: ['ID'] } } })
  const fetch = async ({ after = 0 }) => ({
    rows: rows.slice(after, after + pageSize),
    total: rows.length,
    next: after + pageSize < rows.length ? after + pageSize : undefined,
  })
  return {
    table: dataSet.tables.T,
    adapter: new RestAdapter(dataSet, { transport: { fetch, save: async () => [] } }),
  }
}

test.each([10_000, 25_000])(
  'a fill in pages of %i lets other tasks run, and reports its progress',
  async (pageSize) => {
    const { table, adapter } = connect(pageSize)
    const [progress, between] = [[], []]
    const { port1, port2 } = new MessageChannel()
    port1.onmessage = () => between.push(table.rows.count)
    await adapter.fill('T', {
      onProgress({ loaded, total }) {
        progress.push([loaded, total, table.rows.count])
        port2.postMessage(null)
      },
    })
    port1.close()
    expect(progress).toEqual([10_000, 20_000, 25_000].map((loaded) => [loaded, 25_000, loaded]))
    expect(between[0]).toBeLessThan(25_000)
  },
)

test('a fill can be cancelled within a long page', async () => {
  const { table, adapter } = connect(25_000)
  const controller = new AbortController()
  await expect(
    adapter.fill('T', { signal: controller.signal, onProgress: () => controller.abort() }),
  ).rejects.toThrow()
  expect(table.rows.count).toBe(10_000)
})
