import {
  bindRemote,
  BindingSource,
  Binding,
  changedElsewhere,
  DataSet,
  RestAdapter,
  startLiveUpdates,
  UndoHistory,
} from 'rowbind'
import fc from 'fast-check'
import { afterAll, afterEach, beforeAll, beforeEach, expect, test, vi } from 'vitest'
import { failureOf, office, openOffice } from '../../test/office.js'
import { EventParser } from './read-events.js'

let site, handle, stops
const until = (check) => vi.waitFor(check, { timeout: 15_000, interval: 5 })
const column = (table, name) => [...table.rows].map((row) => row.get(name))
const queries = ({ line }) => line.requests.filter(({ url }) => url.endsWith('/query'))

beforeAll(async () => void (site = await openOffice()))
afterAll(() => site.db.destroy())
beforeEach(async () => {
  stops = []
  // Polling is too rare to help, so only NOTIFY can pass these.
  handle = site.handlerWith({ live: { keptSaves: 3, pollInterval: 600_000 } })
  await site.reset()
})
afterEach(() => {
  for (const stop of stops) stop()
  vi.unstubAllGlobals()
})

const client = (options = {}) => site.client({ retry: { attempts: 1, delay: 1 }, ...options }, handle)

async function follow({ adapter }) {
  const live = startLiveUpdates(adapter)
  stops.push(live.stop)
  await until(() => expect(live.store.getState().status).toBe('live'))
  return live
}

async function saveElsewhere(change) {
  const other = client()
  for (const table of ['Customers', 'Orders', 'Staff']) await other.adapter.fill(table)
  change(other)
  await other.adapter.save()
}

function fakePage() {
  const page = Object.assign(new EventTarget(), { visibilityState: 'visible' })
  vi.stubGlobal('document', page)
  return (visibilityState) =>
    Object.assign(page, { visibilityState }).dispatchEvent(new Event('visibilitychange'))
}

test('rows are updated in place, added and dropped, within the filter and with their includes', async () => {
  const mine = client()
  await mine.adapter.fill('Orders', { filter: "Code = 'ACME'", include: ['OrderLines'] })
  const source = new BindingSource(mine.ds, 'Orders')
  source.position = 1
  const south = mine.Orders.find(2)
  await follow(mine)
  await saveElsewhere(({ Orders, Lines, Staff }) => {
    Orders.find(1).delete()
    Orders.find(2).City = 'Pisa'
    Orders.find(3).City = 'Bern'
    Lines.add({ OrderID: Orders.add({ Code: 'ACME', ShipName: 'West' }).OrderID, No: 1, Quantity: 7 })
    Lines.add({ OrderID: Orders.add({ Code: 'BOLT', ShipName: 'Far' }).OrderID, No: 1 })
    Lines.add({ OrderID: 2, No: 2, Quantity: 5 })
    Staff.add({ Name: 'Ann' })
  })
  await until(() => expect(column(mine.Orders, 'Total')).toEqual(['15', '7']))
  expect(source.current.row).toBe(south)
  expect(south.City).toBe('Pisa')
  expect(column(mine.Lines, 'OrderID').sort()).toEqual([2, 2, 4])
  expect([mine.Staff.rows.count, mine.ds.hasChanges()]).toEqual([0, false])
})

test.each([1, 5])('loaded details catch up on %i saves made while the page was hidden', async (saves) => {
  const show = fakePage()
  const mine = client()
  await mine.adapter.fill('Customers')
  const orders = new BindingSource(new BindingSource(mine.ds, 'Customers'), 'CustomerOrders')
  stops.push(mine.adapter.loadDetails(orders, { include: ['OrderLines'] }))
  const live = await follow(mine)
  show('hidden')
  await until(() => expect(live.store.getState().status).toBe('paused'))
  await saveElsewhere(({ Orders, Lines }) => {
    Orders.find(1).delete()
    Lines.add({ OrderID: Orders.add({ Code: 'ACME', ShipName: 'West' }).OrderID, No: 1, Quantity: 7 })
    Orders.add({ Code: 'BOLT', ShipName: 'Far' })
  })
  for (let i = 1; i < saves; i++) await saveElsewhere(({ Staff }) => Staff.add({ Name: `${i}` }))
  expect(column(mine.Orders, 'OrderID')).toEqual([1, 2])
  show('visible')
  await until(() => expect(column(mine.Orders, 'Total')).toEqual(['10', '7']))
})

test("the database's cascades reach a client that has only the children", async () => {
  const mine = client()
  await mine.adapter.fill('Lines')
  await follow(mine)
  await saveElsewhere(({ Orders }) => Orders.find(1).delete())
  await until(() => expect(column(mine.Lines, 'OrderID')).toEqual([2]))
})

test('an edited row is left alone and marked, conflicts, and follows once its edit is given up', async () => {
  const mine = client()
  await mine.adapter.fill('Orders')
  await follow(mine)
  const [typed, changed, doomed] = [1, 2, 3].map((id) => mine.Orders.find(id))
  const source = new BindingSource(mine.ds, 'Orders')
  new Binding(source, 'ShipName').setText('Nor')
  changed.ShipName = doomed.ShipName = 'Mine'
  await saveElsewhere(({ Orders }) => {
    Orders.find(1).City = Orders.find(2).City = 'Pisa'
    Orders.find(3).delete()
  })
  await until(() =>
    expect([typed, changed, doomed].map(changedElsewhere)).toEqual(['changed', 'changed', 'deleted']),
  )
  await mine.adapter.fill('Orders')
  expect(column(mine.Orders, 'City')).toEqual(['Oslo', 'Rome', null])

  changed.rejectChanges()
  doomed.rejectChanges()
  await until(() => expect(column(mine.Orders, 'City')).toEqual(['Oslo', 'Pisa']))
  expect(changedElsewhere(changed)).toBeUndefined()

  const { conflicts } = await failureOf(mine.adapter.save())
  expect(conflicts.map(({ row }) => row)).toEqual([typed])
  conflicts[0].resolve('mine')
  expect(changedElsewhere(typed)).toBeUndefined()
})

test('after any saves, a client with a filtered grant holds what a new fill would bring', async () => {
  const grants = {
    Customers: { read: true },
    Orders: { read: "IsNull(City, '') <> 'Secret'" },
    Lines: { read: "IsNull(Parent(OrderLines).City, '') <> 'Secret'" },
  }
  const reader = site.handlerWith({ live: true, authorize: () => grants })
  const load = async () => {
    const loaded = site.client({}, reader)
    for (const table of Object.keys(grants)) await loaded.adapter.fill(table)
    return loaded
  }
  const contents = ({ ds }) =>
    Object.keys(grants).map((name) => [...ds.tables[name].rows].map((row) => JSON.stringify(row)).sort())
  const mine = await load()
  await follow(mine)
  const other = client()
  await other.adapter.fill('Customers', {
    include: [{ relation: 'CustomerOrders', include: ['OrderLines'] }],
  })
  const { Customers, Orders, Lines } = other
  const pick = (table, n) => [...table.rows].filter((row) => row.rowState !== 'deleted').at(n)
  let serial = 10
  const addOrder = (n) => Orders.add({ Code: pick(Customers, n % 2).Code, ShipName: 'New' })
  const edits = [
    addOrder,
    (n) => Lines.add({ OrderID: (pick(Orders, n) ?? addOrder(n)).OrderID, No: ++serial }),
    (n) => pick(Orders, n)?.set('City', 'Secret'),
    (n) => pick(Orders, n)?.set('City', `City ${++serial}`),
    (n) => pick(Orders, n)?.delete(),
    (n) => pick(Lines, n)?.delete(),
    (n) => pick(Lines, n)?.set('No', ++serial),
    (n) => pick(Customers, n % 2).set('Code', `C${++serial}`),
  ]
  const save = fc.array(fc.tuple(fc.nat(edits.length - 1), fc.nat(2)), { minLength: 1, maxLength: 4 })
  for (const saves of fc.sample(fc.array(save, { minLength: 1, maxLength: 3 }), {
    seed: 1,
    numRuns: Number(process.env.RUNS ?? 10),
  })) {
    for (const steps of saves) {
      for (const [edit, n] of steps) edits[edit](n)
      await other.adapter.save()
    }
    const expected = contents(await load())
    await until(() => expect(contents(mine)).toEqual(expected))
  }
})

test('a remote list gets its new count and rows', async () => {
  const mine = client()
  const source = new BindingSource(mine.ds, 'Orders', { sort: 'ShipName' })
  stops.push(bindRemote(source, mine.adapter))
  await until(() => expect(source.count).toBe(3))
  await follow(mine)
  await saveElsewhere(({ Orders }) => Orders.add({ Code: 'ACME', ShipName: 'Middle' }))
  await until(() => expect([source.count, source.at(1)?.ShipName]).toEqual([4, 'Middle']))
  expect(source.current.ShipName).toBe('East')
})

test('a client reads nothing for its own save', async () => {
  const mine = client()
  await mine.adapter.fill('Orders')
  await mine.adapter.fill('Staff')
  await follow(mine)
  mine.Orders.find(1).City = 'Pisa'
  await mine.adapter.save()
  await saveElsewhere(({ Staff }) => Staff.add({ Name: 'Ann' }))
  await until(() => expect(column(mine.Staff, 'Name')).toEqual(['Ann']))
  expect(queries(mine).map(({ body }) => JSON.parse(body).table)).toEqual(['Orders', 'Staff', 'Staff'])
})

test('a save is not missed between a fill and the start, nor behind a slow fill', async () => {
  const mine = client()
  await mine.adapter.fill('Customers')
  await saveElsewhere(({ Customers }) => (Customers.find('ACME').Name = 'Apex'))
  await follow(mine)
  await until(() => expect(mine.Customers.find('ACME').Name).toBe('Apex'))
  const held = mine.line.holdReply()
  const filling = mine.adapter.fill('Orders')
  const deliver = await held
  await saveElsewhere(({ Orders }) => {
    Orders.find(1).City = 'Pisa'
    Orders.find(3).delete()
  })
  deliver()
  await filling
  await until(() => expect(column(mine.Orders, 'City')).toEqual(['Pisa', 'Rome']))
})

test('a second start goes on from where the first stopped', async () => {
  const mine = client()
  await mine.adapter.fill('Orders')
  ;(await follow(mine)).stop()
  await saveElsewhere(({ Orders }) => (Orders.find(1).City = 'Pisa'))
  const [first] = [await follow(mine), await follow(mine)]
  first.stop()
  await saveElsewhere(({ Orders }) => (Orders.find(2).City = 'Bern'))
  await until(() => expect(column(mine.Orders, 'City')).toEqual(['Pisa', 'Bern', null]))
})

test('undo of saved edits keeps a live update to another column, and stops at one to its own', async () => {
  const mine = client()
  const history = new UndoHistory(mine.ds)
  await mine.adapter.fill('Orders')
  await follow(mine)
  const [first, second] = [mine.Orders.find(1), mine.Orders.find(2)]
  first.City = 'Mine'
  second.City = 'Mine'
  await mine.adapter.save()
  await saveElsewhere(({ Orders }) => {
    Orders.find(1).ShipName = 'Theirs'
    Orders.find(2).City = 'Pisa'
  })
  await until(() => expect([first.ShipName, second.City]).toEqual(['Theirs', 'Pisa']))
  expect(() => history.undo()).toThrow('changed from elsewhere')
  history.undo()
  expect([first.ShipName, first.City, second.City, history.canUndo]).toEqual([
    'Theirs',
    'Oslo',
    'Pisa',
    false,
  ])
  await saveElsewhere(({ Orders }) => (Orders.find(3).City = 'Graz'))
  await until(() => expect(mine.Orders.find(3).City).toBe('Graz'))
  expect([history.redo(), first.City]).toEqual([true, 'Mine'])
})

test('undo takes back my edit, and not what came from elsewhere', async () => {
  const mine = client()
  const history = new UndoHistory(mine.ds)
  await mine.adapter.fill('Orders')
  await follow(mine)
  mine.Orders.find(2).City = 'Mine'
  await saveElsewhere(({ Orders }) => {
    Orders.find(1).City = 'Pisa'
    Orders.find(3).delete()
  })
  await until(() => expect(column(mine.Orders, 'City')).toEqual(['Pisa', 'Mine']))
  history.undo()
  expect(column(mine.Orders, 'City')).toEqual(['Pisa', 'Rome'])
})

test('a lost request is made again, for the stream with fresh headers and for the rows', async () => {
  let token = 0
  const seen = []
  handle = site.handlerWith({
    live: true,
    authorize: ({ url, headers }) => {
      if (url.endsWith('/live')) seen.push(headers.get('Token'))
      return Object.fromEntries(Object.keys(office.tables).map((name) => [name, { read: true, write: true }]))
    },
  })
  const mine = client({ headers: () => ({ Token: `${++token}` }) })
  await mine.adapter.fill('Orders')
  mine.line.loseRequest()
  const live = await follow(mine)
  expect(seen).toEqual(['3'])
  mine.line.loseReply()
  await saveElsewhere(({ Orders }) => (Orders.find(1).City = 'Pisa'))
  await until(() => expect(mine.Orders.find(1).City).toBe('Pisa'))
  await until(() => expect(live.store.getState()).toEqual({ status: 'live', error: undefined }))
})

test('it says why it cannot work', async () => {
  const resources = new RestAdapter(new DataSet(office), { url: '/api', resources: { Orders: 'orders' } })
  expect(() => startLiveUpdates(resources)).toThrow(/rowbind's protocol/)
  const live = startLiveUpdates(site.client().adapter)
  await until(() => expect(live.store.getState().error?.message).toMatch(/live: true/))
  live.stop()
  expect(live.store.getState().status).toBe('stopped')
})

test('events are the same however the stream is cut, and whatever its line ends', () => {
  fc.assert(
    fc.property(fc.constantFrom('\n', '\r\n', '\r'), fc.array(fc.nat(6)), (end, cuts) => {
      let text = [': hello', '', 'data: a', 'data:b', 'id: 1', '', 'data: {}', '', 'data: half'].join(end)
      const parser = new EventParser()
      const events = [...cuts, Infinity].flatMap((length) => {
        const piece = text.slice(0, length)
        text = text.slice(length)
        return parser.push(piece)
      })
      expect(events).toEqual(['a\nb', '{}'])
    }),
    { seed: 1 },
  )
})
