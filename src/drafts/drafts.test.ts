import fc from 'fast-check'
import { Binding, BindingSource, DataSet, Drafts, RestAdapter } from 'rowbind'
import { afterAll, beforeAll, beforeEach, expect, test, vi } from 'vitest'
import { failureOf, office, openOffice } from '../../test/office.js'
import { MemoryBrowser } from '../../test/memory-storage.js'

let server: Awaited<ReturnType<typeof openOffice>>
let browser: MemoryBrowser
beforeAll(async () => void (server = await openOffice()), 60_000)
afterAll(() => server.db.destroy())
beforeEach(async () => {
  browser = new MemoryBrowser()
  await server.reset()
})

async function keep(adapter) {
  const drafts = new Drafts(adapter, 'ann')
  const storage = (drafts.storage = browser.open())
  const stop = drafts.start()
  await new Promise((resolve) => setTimeout(resolve))
  const found = () => drafts.store.getState().found
  const restore = () => drafts.restore(found()[0]!)
  return {
    drafts,
    stop,
    found,
    restore,
    crash: () => drafts.flush().then(storage.crash),
    kill: storage.crash,
  }
}

async function openPage(filled = true, options = {}) {
  const client = server.client(options)
  if (filled) await client.adapter.fill('Orders', { include: ['OrderLines'] })
  return { ...client, ...(await keep(client.adapter)) }
}

async function openWith(tables) {
  const ds = new DataSet({ tables })
  return { ...ds.tables, ...(await keep(new RestAdapter(ds, { url: '/unused' }))) }
}

test.each([true, false])('restored changes are saved, and no key collides (filled: %s)', async (filled) => {
  const first = await openPage()
  first.Orders.find(1)!.City = 'Bergen'
  first.Orders.find(2)!.delete()
  const { OrderID } = first.Orders.add({ Code: null, ShipName: 'Draft' })
  first.Lines.add({ OrderID, No: 1, Quantity: 7 })
  await first.crash()

  const page = await openPage(filled)
  page.Lines.add({ OrderID: page.Orders.add({ ShipName: 'Before' }).OrderID, No: 1, Quantity: 8 })
  expect(page.found()).toMatchObject([{ rowCount: 5 }])
  expect(await page.restore()).toEqual([])
  page.Orders.add({ ShipName: 'After' })
  await page.adapter.fill('Orders', { include: ['OrderLines'] })
  expect(await page.adapter.save()).toEqual({ inserted: 5, updated: 1, deleted: 2 })
  expect(
    await server.rows(
      `select "ShipName", "Quantity" from "Orders" join "Lines" using ("OrderID") order by 2`,
    ),
  ).toEqual([
    ['North', 2],
    ['North', 3],
    ['Draft', 7],
    ['Before', 8],
  ])
  await page.drafts.flush()
  expect(browser.drafts.size).toBe(0)
})

test.each(['committed', 'typed'])('a %s edit still finds its conflict', async (kind) => {
  const first = await openPage()
  const source = new BindingSource(first.ds, 'Orders')
  new Binding(source, 'City').setText('Bergen')
  if (kind === 'committed') source.endEdit()
  await first.crash()
  await server.run(`update "Orders" set "City" = 'Paris' where "OrderID" = 1`)
  const page = await openPage()
  new BindingSource(page.ds, 'Orders')
  await page.restore()
  const { conflicts } = await failureOf(page.adapter.save())
  expect(conflicts).toMatchObject([{ original: { City: 'Oslo' }, mine: { City: 'Bergen' } }])
})

test('a new detail and invalid text come back under their master', async () => {
  const bind = ({ ds }) => {
    const orders = new BindingSource(ds, 'Orders')
    const lines = new BindingSource(orders, 'OrderLines')
    return {
      orders,
      lines,
      freight: new Binding(orders, 'Freight'),
      quantity: new Binding(lines, 'Quantity'),
    }
  }
  const first = await openPage()
  const before = bind(first)
  before.orders.addNew({ ShipName: 'New' })
  before.lines.addNew({ No: 4 })
  before.quantity.setText('12')
  before.freight.setText('1x')
  before.freight.blur()
  await first.crash()

  const page = await openPage(false)
  page.Orders.add({ ShipName: 'Takes the key' })
  const after = bind(page)
  expect(await page.restore()).toEqual([])
  expect([after.freight.text, after.freight.error, after.quantity.text]).toEqual([
    '1x',
    before.freight.error,
    '12',
  ])
  after.freight.setText('1')
  await page.adapter.save()
  expect(after.orders.current!.row.toJSON()).toMatchObject({ ShipName: 'New', Freight: '1', Total: '12' })
})

test('with no list to show it in, an edit is committed and unreadable text is reported', async () => {
  const first = await openPage()
  const source = new BindingSource(first.ds, 'Orders')
  new Binding(source, 'City').setText('Ber')
  new Binding(source, 'Freight').setText('1x')
  await first.crash()
  const page = await openPage()
  expect(await page.restore()).toEqual([
    { reason: 'edit', table: 'Orders', row: '1', values: [['Freight', '1x']] },
  ])
  expect(page.Orders.find(1)!.City).toBe('Ber')
})

test.each(['kept', 'deleted'])(
  'a save with no answer is made once, through two crashes (row %s)',
  async (fate) => {
    const first = await openPage()
    const order = first.Orders.add({ ShipName: 'Once' })
    first.Lines.add({ OrderID: order.OrderID, No: 1 })
    first.line.next(async (send) => {
      if (fate === 'kept') first.kill()
      await send()
      throw new TypeError('fetch failed')
    })
    await failureOf(first.adapter.save())
    if (fate === 'deleted') order.delete()
    await first.crash()

    const second = await openPage()
    second.Orders.add({ ShipName: 'Spends a key' }).delete()
    second.line.loseReply()
    await second.restore()
    await vi.waitFor(() => expect(second.adapter.store.getState().error).toBeDefined())
    await second.crash()

    const third = await openPage()
    await third.restore()
    await third.adapter.save()
    expect(third.line.requests).toContainEqual(first.line.requests[1])
    const expected = fate === 'kept' ? [[4]] : []
    expect(await server.rows(`select "OrderID" from "Orders" where "ShipName" = 'Once'`)).toEqual(expected)
    expect(third.Orders.select("ShipName = 'Once'").map((row) => [row.OrderID])).toEqual(expected)
    expect(third.ds.hasChanges()).toBe(false)
  },
)

test('an insert that an existing API may have saved is not sent again', async () => {
  const fetch = vi.fn(() => new Promise(() => {}))
  const options = { resources: { Staff: '/staff' }, fetch }
  const first = await openPage(false, options)
  first.Staff.add({ Name: 'Ann' })
  first.adapter.save().catch(() => {})
  await vi.waitFor(() => expect(fetch).toHaveBeenCalledOnce())
  await first.crash()
  const page = await openPage(false, options)
  await page.restore()
  expect((await failureOf(page.adapter.save())).conflicts).toMatchObject([{ kind: 'unconfirmed' }])
  expect(fetch).toHaveBeenCalledOnce()
})

test('children that were loaded after the crash follow their deleted parent', async () => {
  const first = await openPage(false)
  await first.adapter.fill('Orders')
  first.Orders.find(1)!.delete()
  await first.crash()
  const page = await openPage()
  await page.restore()
  expect(page.Lines.select().map((line) => line.OrderID)).toEqual([2])
})

test('a draft outlives a page that ignores it, and a row changed since is reported', async () => {
  for (const city of ['First', 'Second']) {
    const page = await openPage()
    page.Orders.find(1)!.City = city
    await page.crash()
  }
  const page = await openPage()
  const [a, b] = page.found()
  expect(await page.drafts.restore(a!)).toEqual([])
  const [problem] = await page.drafts.restore(b!)
  expect(problem).toMatchObject({ reason: 'changed', row: '1' })
  expect([page.Orders.find(1)!.City, problem!.values[0]![1]].sort()).toEqual(['First', 'Second'])
})

test('a data set is not offered its own draft after a restart', async () => {
  const page = await openPage()
  page.Orders.add({ ShipName: 'Mine' })
  page.stop()
  await new Promise((resolve) => setTimeout(resolve))
  expect((await keep(page.adapter)).found()).toEqual([])
  expect(browser.drafts.size).toBe(1)
})

test('another schema and a later format restore what they can, and keep the rest', async () => {
  const text = { type: 'string' }
  const first = await openWith({
    A: { columns: { Id: text, Gone: text, Count: text, Size: text }, primaryKey: ['Id'] },
    B: { columns: { Name: text } },
  })
  first.A.add({ Id: 'a', Gone: 'note', Count: 'many', Size: '5' })
  first.B.add({ Name: 'b' })
  await first.crash()
  for (const parts of browser.drafts.values()) Object.assign(parts.get('head')!, { version: 2 })

  const stranger = await openWith({ C: { columns: { Name: text } } })
  expect(await stranger.restore()).toHaveLength(3)
  const int = { type: 'int32' }
  const tables = {
    A: {
      columns: { Id: text, Count: int, Size: int, Extra: { ...int, defaultValue: 9 } },
      primaryKey: ['Id'],
    },
  }
  const page = await openWith(tables)
  const problems = await page.restore()
  expect(page.A.find('a').toJSON()).toEqual({ Id: 'a', Count: null, Size: 5, Extra: 9 })
  expect(problems.map(({ reason, values }) => [reason, ...values.flat()])).toEqual([
    ['format'],
    ['table', 'Name', 'b'],
    ['column', 'Gone', 'note'],
    ['value', 'Count', 'many'],
  ])
  await page.crash()
  expect((await openWith(tables)).found().map((draft) => draft.problems)).toEqual(
    expect.arrayContaining([problems, []]),
  )
})

test('full storage is reported, saving goes on, and the draft catches up', async () => {
  const first = await openPage()
  browser.failure = new DOMException('Full', 'QuotaExceededError')
  first.Orders.find(1)!.City = 'Saved'
  await first.adapter.save()
  first.Orders.add({ ShipName: 'While full' })
  await first.drafts.flush()
  expect(first.drafts.store.getState().error?.code).toBe('StorageFull')
  browser.failure = undefined
  await first.crash()
  expect(first.drafts.store.getState().error).toBeUndefined()
  const page = await openPage(false)
  await page.restore()
  expect(page.Orders.select().map((row) => row.ShipName)).toEqual(['While full'])
})

test('a fill writes nothing, and an edit writes little however much has changed', async () => {
  const page = await openPage(false)
  page.Staff.load(Array.from({ length: 20_000 }, (_, i) => ({ ID: i + 1, Name: `n${i}` })))
  await page.drafts.flush()
  expect(browser.written).toBe(0)
  for (let id = 1; id <= 5000; id++) page.Staff.find(id)!.Name = `m${id}`
  await page.drafts.flush()
  const all = browser.written
  page.Staff.find(100)!.Name = 'again'
  await page.drafts.flush()
  expect(browser.written - all).toBeLessThan(all / 50)
})

test('any edits come back with the same states and versions', async () => {
  const open = async () => {
    const ds = new DataSet(office)
    ds.tables.Orders.load([1, 2, 3].map((OrderID) => ({ OrderID, ShipName: `s${OrderID}` })))
    ds.tables.Lines.load([1, 2, 3].flatMap((OrderID) => [1, 2].map((No) => ({ OrderID, No }))))
    return { ...ds.tables, ...(await keep(new RestAdapter(ds, { url: '/unused' }))) }
  }
  const picture = ({ Orders, Lines }) =>
    [...Orders.rows, ...Lines.rows]
      .map((row) => {
        const cells = (version) =>
          row.hasVersion(version) &&
          row.table.columns
            .filter((column) => !column.isComputed)
            .map((column) => row.get(column, version))
            .map((value) => (value < 0 ? Orders.find(value).ShipName : value))
        return JSON.stringify([row.rowState, cells('original'), cells('current')])
      })
      .sort()
  const edits = fc.array(fc.tuple(fc.nat(7), fc.nat(9), fc.boolean()), { maxLength: 25 })
  const property = fc.asyncProperty(edits, async (steps) => {
    browser = new MemoryBrowser()
    const first = await open()
    for (const [i, [kind, n, pauses]] of steps.entries()) {
      const [order, line] = [first.Orders, first.Lines].map((table) => table.select().at(n % 4))
      const actions = [
        () => first.Orders.add({ ShipName: `new${i}` }),
        () => order && first.Lines.add({ OrderID: order.OrderID, No: n }),
        () => order?.set('City', `c${n}`),
        () => order?.delete(),
        () => line?.delete(),
        () => line?.set('No', n),
        () => line?.set('OrderID', first.Orders.select().at(-1)!.OrderID),
        () => line?.rejectChanges(),
      ]
      try {
        actions[kind]!()
      } catch (error) {
        expect(error).toHaveProperty('code')
      }
      if (pauses) await first.drafts.flush()
    }
    await first.crash()
    const page = await open()
    if (page.found().length > 0) expect(await page.restore()).toEqual([])
    expect(picture(page)).toEqual(picture(first))
  })
  await fc.assert(property, { seed: 9, numRuns: 80 })
})
