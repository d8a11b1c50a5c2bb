import fc from 'fast-check'
import { Binding, BindingSource, bindRemote } from 'rowbind'
import { afterAll, afterEach, beforeEach, describe, expect, test, vi } from 'vitest'
import { listIsComplete } from '../binding/list-completeness.js'
import { countUnsavedRows } from '../binding/pending-edits.js'
import { copyCells } from '../components/grid/clipboard/range-actions.js'
import { openGrid } from '../../test/open-grid.js'
import { failureOf, openOffice } from '../../test/office.js'

const server = await openOffice()
const stops = []

/** Orders 1 to 100, whose freight is their number. */
async function reset() {
  await server.reset()
  await server.run(`update "Orders" set "Freight" = "OrderID"`)
  await server.run(`insert into "Orders" ("Code", "ShipName", "City", "Freight")
    select case when i % 2 = 0 then 'ACME' else 'BOLT' end, 'Ship ' || i, 'City ' || i % 5, i from generate_series(4, 100) i`)
}
beforeEach(reset)
afterEach(() => stops.splice(0).forEach((stop) => stop()))
afterAll(() => server.db.destroy())

const until = (check) => vi.waitFor(check, { interval: 2, timeout: 10_000 })
const settled = (source) =>
  until(async () => {
    for (let i = 0; i < 3; i++) {
      await new Promise((resolve) => setTimeout(resolve))
      expect(source.store.getState().loading).toBe(false)
    }
  })

async function open(options = {}, client = server.client()) {
  const orders = new BindingSource(client.ds, 'Orders', { sort: 'OrderID' })
  stops.push(bindRemote(orders, client.adapter, { pageSize: 10, filterDelay: 0, ...options }))
  await settled(orders)
  return { ...client, orders }
}

async function goTo(source, position) {
  source.moveTo(position)
  await settled(source)
  return source.current
}

/** Visits every row, as a person pressing Next would. */
async function walk(source) {
  const seen = []
  for (let i = 0; i < source.count; i++) {
    if (source.at(i)) source.moveTo(i)
    else await goTo(source, i)
    seen.push(source.current.OrderID)
  }
  return seen
}

describe('a remote source', () => {
  test("has the server's count, and goes anywhere without loading what is between", async () => {
    const client = server.client()
    await client.adapter.fill('Orders', { keys: [[55]] })
    const { orders, Orders } = await open({}, client)
    const positions = []
    orders.on('positionChanged', ({ position }) => positions.push(position))
    expect([orders.count, orders.current.OrderID, orders.at(54)]).toEqual([100, 1, undefined])
    expect(listIsComplete(orders)).toBe(false)
    orders.moveLast()
    await settled(orders)
    expect(orders.store.getState()).toMatchObject({ position: 99, count: 100 })
    expect([orders.current.OrderID, orders.find('OrderID', 95), positions]).toEqual([100, 94, [99]])
    expect(Orders.rows.count).toBe(21)
    orders.filter = 'Freight > 97'
    await settled(orders)
    expect([orders.count, listIsComplete(orders)]).toEqual([3, true])
  })

  test('sends only the last of several filters, and drops a late reply', async () => {
    const { orders, line } = await open({ filterDelay: 30 })
    const held = line.holdReply()
    orders.sort = 'Freight DESC'
    const deliver = await held
    const before = line.requests.length
    for (const least of [9, 90, 95]) orders.filter = `Freight > ${least}`
    await settled(orders)
    deliver()
    await settled(orders)
    expect([...orders].map((order) => order.OrderID)).toEqual([100, 99, 98, 97, 96])
    expect(line.requests.length - before).toBe(1)
  })

  test('refuses what cannot be sent, and stays as it was', async () => {
    const { orders, adapter, ds } = await open()
    expect(() => orders.setFilter(() => true)).toThrow('A function cannot be sent')
    expect(() => orders.setFilter('Fright > 1')).toThrow('Fright')
    expect(() => orders.setSort('Fright')).toThrow('Fright')
    expect(() => orders.removeAt(50)).toThrow('not loaded')
    expect(() => bindRemote(orders, adapter)).toThrow('remote already')
    expect(() => bindRemote(new BindingSource(orders, 'CustomerOrders'), adapter)).toThrow('cannot be remote')
    expect(() => bindRemote(new BindingSource(ds, 'Staff'), adapter, { pageSize: 0 })).toThrow('pageSize')
    expect([orders.filter, orders.sort, orders.count]).toEqual(['', 'OrderID', 100])
  })

  test('keeps a refused edit through a sort, and a saved row current', async () => {
    const { orders, adapter } = await open()
    const freight = new Binding(orders, 'Freight')
    freight.setText('lots')
    orders.sort = 'OrderID DESC'
    await settled(orders)
    expect([orders.current.OrderID, freight.getState().text, orders.count]).toEqual([1, 'lots', 100])
    orders.cancelEdit()
    orders.addNew({ ShipName: 'New' })
    await adapter.save()
    await settled(orders)
    expect([orders.current.OrderID, orders.count]).toEqual([101, 101])
  })

  describe.each([
    ['an assignment', ({ Orders }) => void (Orders.find(1).Code = 'BOLT')],
    ['a load', ({ Orders }) => Orders.load([{ OrderID: 1, Code: 'BOLT', ShipName: 'North' }])],
  ])('when %s gives the current row to another master', (_, moveAway) => {
    test.each(['own', "detail's"])('its %s refused edit stays in sight, and unsaved', async (whose) => {
      const client = server.client()
      const { ds, adapter } = client
      await adapter.fill('Customers', { sort: 'Code' })
      const orders = new BindingSource(new BindingSource(ds, 'Customers'), 'CustomerOrders')
      stops.push(bindRemote(orders, adapter, { pageSize: 10, include: ['OrderLines'] }))
      await settled(orders)
      const source = whose === 'own' ? orders : new BindingSource(orders, 'OrderLines')
      const binding = new Binding(source, whose === 'own' ? 'Freight' : 'Quantity')
      binding.setText('lots')
      moveAway(client)
      for (const next of [() => {}, () => orders.bound.remote.reload(), () => orders.setSort('City')]) {
        next()
        await settled(orders)
        expect([orders.current.OrderID, binding.getState().text]).toEqual([1, 'lots'])
        expect(countUnsavedRows(ds.core)).toBeGreaterThan(0)
        expect((await failureOf(adapter.save())).code).toBe('Format')
      }
      binding.setText('7')
      orders.endEdit()
      const row = whose === 'own' ? client.Orders.find(1) : client.Lines.find(1, 1)
      expect(String(row.get(binding.field, 'current'))).toBe('7')
    })
  })

  test('lets go of a row that has left once its refused edit is cancelled', async () => {
    const { ds, adapter } = server.client()
    await adapter.fill('Customers', { sort: 'Code' })
    const orders = new BindingSource(new BindingSource(ds, 'Customers'), 'CustomerOrders')
    stops.push(bindRemote(orders, adapter, { pageSize: 10 }))
    await settled(orders)
    new Binding(orders, 'Freight').setText('lots')
    await server.run(`update "Orders" set "Code" = 'BOLT' where "OrderID" = 1`)
    ds.tables.Orders.load([{ OrderID: 1, Code: 'BOLT', ShipName: 'North' }])
    await adapter.refresh()
    await settled(orders)
    expect([orders.current.OrderID, orders.count]).toEqual([1, 51])
    orders.cancelEdit()
    await settled(orders)
    expect([orders.current.OrderID, orders.count, countUnsavedRows(ds.core)]).toEqual([2, 50, 0])
  })

  test('lets go of far pages, but not of edits or of rows that were filled', async () => {
    const { orders, Orders, adapter } = await open({ maxRows: 30 })
    orders.current.City = 'Edited'
    await adapter.fill('Orders', { keys: [[5]] })
    for (const sort of ['OrderID', 'City, OrderID', 'OrderID DESC']) {
      orders.sort = sort
      await settled(orders)
      for (const position of [15, 35, 55, 75, 95, 45]) {
        await goTo(orders, position)
        expect(Orders.rows.count).toBeLessThanOrEqual(42)
      }
    }
    expect([Orders.find(1).City, Orders.find(5).OrderID]).toEqual(['Edited', 5])
  })

  test("goes on to the next row when other people's changes shift the rows, and follows a refresh", async () => {
    const { orders, adapter } = await open()
    await server.run(`delete from "Orders" where "OrderID" = 5`)
    orders.moveTo(9)
    orders.moveNext()
    await settled(orders)
    expect([orders.current.OrderID, orders.position, orders.count]).toEqual([11, 10, 100])
    await goTo(orders, 90)
    await server.run(`delete from "Orders" where "OrderID" > 50`)
    await adapter.refresh()
    await settled(orders)
    expect([orders.count, (await goTo(orders, 99)).OrderID]).toEqual([49, 50])
  })

  test('brings related rows with each page, and is a plain list once stopped', async () => {
    const { orders, Customers, Orders } = await open({ include: ['CustomerOrders', 'OrderLines'] })
    expect([Customers.rows.count, orders.current.Total]).toEqual([2, '5'])
    stops.pop()()
    orders.filter = (order) => order.OrderID > 8
    expect([orders.count, Orders.rows.count, listIsComplete(orders)]).toEqual([2, 10, false])
  })

  test('follows a server whose pages are smaller', async () => {
    const { orders } = await open({}, server.client({}, server.handlerWith({ limits: { maxPageSize: 4 } })))
    expect((await goTo(orders, 47)).OrderID).toBe(48)
  })

  test("shows a master's details, and those of a new master", async () => {
    const { ds, adapter } = server.client()
    await adapter.fill('Customers', { sort: 'Code' })
    const customers = new BindingSource(ds, 'Customers')
    const orders = new BindingSource(customers, 'CustomerOrders')
    stops.push(bindRemote(orders, adapter, { pageSize: 10 }))
    await settled(orders)
    expect([orders.count, (await goTo(orders, 50)).OrderID]).toEqual([51, 100])
    orders.current.Code = 'BOLT'
    expect(orders.count).toBe(50)
    customers.moveNext()
    await settled(orders)
    expect([orders.count, orders.current.OrderID, orders.at(-1).OrderID]).toEqual([50, 3, 100])
    customers.addNew({ Code: 'CORE', Name: 'Core' })
    orders.addNew({ ShipName: 'First' })
    await adapter.save()
    await settled(orders)
    expect([...orders].map((order) => order.OrderID)).toEqual([101])
  })

  test(
    'loses and doubles nothing, whatever is edited, sorted and filtered',
    { timeout: 60_000 },
    async () => {
      const step = fc.oneof(
        fc.tuple(fc.constantFrom('edit', 'delete', 'add', 'move'), fc.nat(45)),
        fc.tuple(fc.constant('sort'), fc.constantFrom('OrderID DESC', 'Freight, OrderID', 'City, OrderID')),
        fc.tuple(fc.constant('filter'), fc.constantFrom(0, 15, 30)),
        fc.tuple(fc.constant('save')),
      )
      const property = fc.asyncProperty(fc.array(step, { minLength: 8, maxLength: 14 }), async (steps) => {
        await reset()
        await server.run(`delete from "Orders" where "OrderID" > 40 or "OrderID" < 4`)
        const { orders, adapter } = await open({ pageSize: 6, maxRows: 12 })
        const meant = new Map(Array.from({ length: 37 }, (_, i) => [`Ship ${i + 4}`, i + 4]))
        let saved = new Map(meant)
        let least = -1
        for (const [i, [kind, value]] of steps.entries()) {
          if (kind === 'sort') orders.sort = value
          else if (kind === 'filter') orders.filter = `Freight > ${(least = value)}`
          else if (kind === 'save') saved = (await adapter.save(), new Map(meant))
          else if (kind === 'add') {
            orders.add({ ShipName: `New ${i}`, Freight: 50 + value })
            meant.set(`New ${i}`, 50 + value)
          } else {
            const row = await goTo(orders, value)
            if (kind === 'edit') meant.set(row.ShipName, (row.Freight = 50 + value))
            if (kind === 'delete') expect(meant.delete(row.ShipName) && orders.removeCurrent()).toBe(true)
          }
          await settled(orders)
          const shown = [...meant].filter(([name, freight]) => freight > least || saved.get(name) > least)
          expect(orders.count).toBe(shown.length)
        }
        await adapter.save()
        await settled(orders)
        expect(new Map(await server.rows(`select "ShipName", "Freight"::int from "Orders"`))).toEqual(meant)
        orders.sort = 'Freight DESC, OrderID'
        await settled(orders)
        const ids = await server.rows(
          `select "OrderID" from "Orders" where "Freight" > ${least} order by "Freight" desc, 1`,
        )
        expect(await walk(orders)).toEqual(ids.flat())
        stops.pop()()
      })
      await fc.assert(property, { seed: 6, numRuns: 6 })
    },
  )
})

describe('a grid on a remote source', () => {
  async function show(total = 'sum', style = {}) {
    const client = await open({ pageSize: 25 })
    await client.adapter.fill('Customers')
    const columns = [
      { mappingName: 'ShipName' },
      { mappingName: 'Freight', total },
      { mappingName: 'City', total: 'count' },
      { mappingName: 'Code', lookup: { dataSource: client.Customers } },
    ]
    const shown = openGrid(client.orders, { columns, filterRow: true, ...style })
    stops.unshift(shown.close)
    const expectTotal = (text) => until(() => expect(shown.state().footer.totals[1]).toBe(text))
    return { ...client, ...shown, expectTotal }
  }

  test("has the server's totals, with unsaved changes put in", async () => {
    const { orders, adapter, grid, state, expectTotal } = await show()
    await expectTotal('5050')
    orders.current.Freight = 1001
    orders.removeAt(9)
    orders.add({ ShipName: 'New', Freight: 0.5 })
    expect(state().footer.totals).toEqual({ 1: '6040.5', 2: '98' })
    grid.run(() => grid.query.setSort([{ column: 'Freight', descending: true }]))
    await settled(orders)
    await expectTotal('6040.5')
    expect([orders.count, state().outer.rowCount, orders.current.OrderID]).toEqual([100, 104, 100])
    expect(await adapter.save()).toEqual({ inserted: 1, updated: 1, deleted: 1 })
    await settled(orders)
    await expectTotal('6040.5')
    expect([orders.count, orders.at(0).OrderID]).toEqual([100, 1])
  })

  test('totals a list that fits on one page by its own rows, and not by those that were shown before', async () => {
    const { ds, adapter } = server.client()
    await adapter.fill('Orders', { filter: 'OrderID > 90' })
    const orders = new BindingSource(ds, 'Orders', { filter: 'Freight < 4 OR Freight > 99' })
    const { state, close } = openGrid(orders, { columns: [{ mappingName: 'Freight', total: 'sum' }] })
    expect(state().footer.totals[0]).toBe('100')
    stops.push(close, bindRemote(orders, adapter))
    await until(() => expect(state().footer.totals[0]).toBe('106'))
    await server.run(`update "Orders" set "Freight" = 50 where "OrderID" = 2`)
    await adapter.refresh()
    await until(() => expect(state().footer.totals[0]).toBe('104'))
  })

  test('marks a total that unsaved changes cannot be put into', async () => {
    const { orders, expectTotal } = await show('min')
    await expectTotal('1')
    orders.at(5).Freight = 0.25
    await expectTotal('0.25')
    orders.at(0).Freight = 7
    await expectTotal('1 (as saved)')
  })

  test('sends its filters and search', async () => {
    const { orders, grid, expectTotal } = await show('avg')
    const countAfter = async (action) => (grid.run(action), await settled(orders), orders.count)
    await server.run(`update "Orders" set "City" = '' where "OrderID" = 2`)
    expect(await countAfter(() => grid.query.setFilter('City', '='))).toBe(2)
    grid.run(() => grid.query.setFilter('City', ''))
    expect(await countAfter(() => grid.query.setFilter('Code', 'bol'))).toBe(49)
    expect(await countAfter(() => grid.query.setFilter('Freight', '>40'))).toBe(30)
    await expectTotal('70')
    expect(await countAfter(() => grid.query.setSearch('ship 9'))).toBe(10)
    expect(await countAfter(() => grid.query.setFilter('Code', 'nobody'))).toBe(0)
  })

  test("sorts a lookup by its parent's text, unless only a function knows that", async () => {
    await server.run(`update "Customers" set "Name" = 'Zenith' where "Code" = 'ACME'`)
    const { orders, grid, Customers } = await show()
    grid.run(() => grid.query.setSort([{ column: 'Code', descending: true }]))
    await settled(orders)
    expect([orders.at(0).Code, grid.query.sort]).toEqual(['ACME', [{ column: 'Code', descending: true }]])
    const lookup = { dataSource: Customers, displayMember: ({ Name }) => Name }
    const other = openGrid((await open()).orders, { columns: [{ mappingName: 'Code', lookup }] })
    stops.unshift(other.close)
    other.grid.run(() => other.grid.query.setSort([{ column: 'Code', descending: false }]))
    expect(other.state().outer.messages).toEqual(['The server cannot sort by the names shown in Code'])
  })

  test('groups as it would with every row loaded, and reads no rows for a collapsed group', async () => {
    await server.run(`update "Customers" set "Name" = 'Zenith' where "Code" = 'ACME'`)
    await server.run(`update "Orders" set "City" = upper("City") where "OrderID" % 7 = 0`)
    const groupBy = ['Code', 'City']
    const { orders, grid, state, Orders } = await show('sum', { groupBy })
    const whole = server.client()
    for (const name of ['Customers', 'Orders']) await whole.adapter.fill(name)
    const columns = [
      { mappingName: 'ShipName' },
      { mappingName: 'Freight', total: 'sum' },
      { mappingName: 'City', total: 'count' },
      { mappingName: 'Code', lookup: { dataSource: whole.Customers } },
    ]
    const local = openGrid(whole.Orders, { columns, groupBy })
    stops.unshift(local.close)
    const outline = ({ body, outer }) => [
      outer.rowCount - Number(body === state().body),
      body.lines
        .filter(({ parked }) => !parked)
        .slice(0, 8)
        .map((line) =>
          line.kind === 'group' ? [line.text.toLowerCase(), line.count, line.totals] : line.values?.OrderID,
        ),
    ]
    const both = async (action) => {
      for (const each of [grid, local.grid]) each.run(() => action(each))
      await settled(orders)
      await until(() => expect(outline(state())).toEqual(outline(local.state())))
    }
    await both((each) => each.query.setSort([{ column: 'City', descending: true }]))
    const [first, second] = [0, 1].map((i) => orders.at(i).OrderID)
    await both(({ table: { source } }) => {
      source.table.find(first).Freight = 1000
      source.table.find(second).delete()
    })
    await both((each) => each.table.rows.setAllExpanded(false))
    expect(Orders.rows.count).toBeLessThanOrEqual(50)
    await both(({ table: { rows } }) => rows.setExpanded(rows.order.outline.groups.at(-1), true))
    await both(({ table: { rows } }) => rows.setExpanded(rows.order.outline.groups.at(-1), true))
    await both((each) => each.query.setGroupBy(['City']))
  })

  test('neither copies nor deletes a selection that is not all loaded', async () => {
    const { orders, grid, press, state, ds } = await show()
    press('Ctrl+a', 'Delete')
    expect([state().outer.messages[0], ds.hasChanges()]).toEqual([expect.stringMatching(/not loaded/), false])
    expect(() => copyCells(grid)).toThrow('not loaded')
    press('Escape', 'Shift+PageDown', 'Shift+PageDown', 'Shift+PageDown')
    await settled(orders)
    expect(copyCells(grid).text.split('\r\n')).toHaveLength(40)
  })

  test('shows no rows of the last filter when the next one fails', async () => {
    const { orders, line, state, expectTotal } = await show()
    await expectTotal('5050')
    line.loseRequest()
    orders.filter = 'Freight <= 30'
    await settled(orders)
    expect([orders.count, state().outer.loadError]).toEqual([0, expect.any(String)])
    await expectTotal('Not loaded')
    orders.bound.remote.retry()
    await expectTotal('465')
    expect([orders.count, state().outer.loadError]).toEqual([30, undefined])
  })
})

test('rows that were loaded before stay on show until the first page comes', async () => {
  const { ds, adapter } = server.client()
  await adapter.fill('Orders', { filter: 'OrderID IN (50, 51)' })
  const orders = new BindingSource(ds, 'Orders', { sort: 'OrderID' })
  stops.push(bindRemote(orders, adapter, { pageSize: 10 }))
  expect([[...orders].map(({ OrderID }) => OrderID), listIsComplete(orders)]).toEqual([[50, 51], false])
  await settled(orders)
  expect([orders.count, orders.current.OrderID]).toEqual([100, 1])
})
