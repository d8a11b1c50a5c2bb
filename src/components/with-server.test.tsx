// @vitest-environment jsdom
import { act, screen, waitFor } from '@testing-library/react'
import { Binding, bindRemote, BindingSource } from 'rowbind'
import { de } from 'rowbind/locales'
import {
  BindingNavigator,
  ConflictDialog,
  DataGrid,
  NumberBox,
  RowbindProvider,
  TextBox,
  useAggregate,
} from 'rowbind/react'
import { afterAll, beforeAll, beforeEach, describe, expect, test } from 'vitest'
import { openOffice } from '../../test/office.js'
import { button, field, retype, show } from '../../test/render.js'

const SAVE = '{Control>}s{/Control}'
const slowly = { timeout: 20_000 }
let office

beforeAll(async () => {
  office = await openOffice()
  await office.run(
    'alter table "Orders" add constraint one_name unique ("ShipName"), add check ("Freight" < 100), alter "ShipName" type varchar(12)',
  )
})
beforeEach(() => office.reset())
afterAll(() => office.db.destroy())

async function showOrders(handlerOptions = {}) {
  const client = office.client({}, office.handlerWith(handlerOptions))
  const { ds, adapter } = client
  for (const table of ['Customers', 'Orders', 'Lines']) await adapter.fill(table)
  const customers = new BindingSource(ds, 'Customers', { sort: 'Code' })
  const orders = new BindingSource(customers, 'CustomerOrders', { sort: 'OrderID' })
  const shown = show(
    <>
      <BindingNavigator source={orders} adapter={adapter} />
      <TextBox source={orders} field="ShipName" label="Ship name" />
      <NumberBox source={orders} field="Freight" format="C" />
      <ConflictDialog adapter={adapter} />
    </>,
  )
  return { ...client, ...shown, customers, orders }
}

const alert = () => screen.findByRole('alert', {}, slowly)

describe('the navigator', () => {
  test.each([
    ['Ship name', 'South', 'Another row already has this Ship name'],
    ['Ship name', 'Thirteen long', 'Ship name is too long'],
    ['Freight', '100', 'Freight cannot take this value'],
  ])("words the database's refusal of %s for a clerk, at the field", async (label, text, message) => {
    const { user } = await showOrders()
    await retype(user, label, text + SAVE)
    expect(await alert()).toHaveTextContent(message)
    expect(field(label)).toHaveAccessibleDescription(message)
  })

  test('names a refused row of another master, and goes there', async () => {
    const beforeSave = ({ changes }) => changes[0].refuse('We do not ship there', 'ShipName')
    const { user, Orders, customers } = await showOrders({ beforeSave })
    act(() => void (Orders.find(3).ShipName = 'Mars'))
    await user.keyboard(SAVE)
    expect(await alert()).toHaveTextContent(/Orders: OrderID 3 \(Mars\) Ship name: We do not ship there$/)
    await user.click(button('Orders: OrderID 3 (Mars)'))
    expect(customers.current.Code).toBe('BOLT')
    expect(field('Ship name')).toHaveFocus()
    expect(field('Ship name')).toHaveAccessibleDescription('We do not ship there')
    await user.click(button('Cancel'))
    expect(screen.queryByRole('alert')).toBeNull()
  })

  test('names a deleted row that is still in use, and a parent that has gone', async () => {
    const { user, ds, Customers, Orders } = await showOrders()
    await office.run(`insert into "Customers" values ('CORE', 'Core')`)
    await office.run(`insert into "Orders" ("Code", "ShipName") values ('CORE', 'West')`)
    act(() => {
      Customers.load([
        { Code: 'CORE', Name: 'Core' },
        { Code: 'GONE', Name: 'Gone' },
      ])
      Customers.find('CORE').delete()
    })
    await user.keyboard(SAVE)
    expect(await alert()).toHaveTextContent('Customers: Code CORE (Core) This row is still used in Orders')
    act(() => {
      ds.rejectChanges()
      Orders.find(2).Code = 'GONE'
    })
    await user.keyboard(SAVE)
    expect(await alert()).toHaveTextContent('This Code does not exist')
  })

  test.each([
    ['duplicate', 'Another row already has this Ship name'],
    ['constructor', 'Den Namen gibt es schon'],
    [undefined, 'Den Namen gibt es schon'],
  ])("goes by the reason %s of another server's refusal, and not by its words", async (reason, text) => {
    const { user, line } = await showOrders()
    const message = 'Den Namen gibt es schon'
    const issues = [{ change: 0, code: 'NoNullAllowed', column: 'ShipName', message, reason }]
    const problem = { code: 'NoNullAllowed', status: 422, detail: message, settled: true, issues }
    line.next(async () => Response.json(problem, { status: 422 }))
    await retype(user, 'Ship name', `West${SAVE}`)
    expect(await alert()).toHaveTextContent(text)
    expect(field('Ship name')).toHaveAccessibleDescription(text)
  })

  test("leaves the application's own error as it is written, also in place of a server's", async () => {
    const { user, Orders } = await showOrders()
    await retype(user, 'Ship name', `South${SAVE}`)
    await alert()
    act(() => Orders.find(1).setColumnError('ShipName', 'Orders.ShipName needs a value.'))
    expect(field('Ship name')).toHaveAccessibleDescription('Orders.ShipName needs a value.')
  })

  test('Ctrl+S during a save sends what was typed meanwhile, once', async () => {
    const { user, line } = await showOrders()
    const held = line.holdReply()
    const before = line.requests.length
    await retype(user, 'Ship name', `First${SAVE}`)
    const deliver = await held
    await retype(user, 'Ship name', `Second${SAVE}`)
    await retype(user, 'Freight', `7${SAVE}`)
    deliver()
    await screen.findByText('Saved 2 rows', {}, slowly)
    expect(await office.rows('select "ShipName", "Freight"::int from "Orders" where "OrderID" = 1')).toEqual([
      ['Second', 7],
    ])
    expect(line.requests.length - before).toBe(2)
  })
})

test('the conflict dialog shows digits that a format hides, and asks again if their value changes again', async () => {
  const { user } = await showOrders()
  const setTheirs = (value) => office.run(`update "Orders" set "Freight" = ${value} where "OrderID" = 1`)
  const theirs = (name) => screen.findByRole('radio', { name: `Freight, Theirs: ${name}` }, slowly)
  await setTheirs(2.004)
  await retype(user, 'Freight', `2${SAVE}`)
  await user.click(await theirs('$2.00 (2.004)'))
  await user.click(button('Decide later'))
  await setTheirs(9)
  await user.keyboard(SAVE)
  expect(await theirs('$9.00')).not.toBeChecked()
  await user.click(button('Prefer mine'))
  await user.keyboard(SAVE)
  await screen.findByText('Saved 1 row', {}, slowly)
  expect(await office.rows('select "Freight"::int from "Orders" where "OrderID" = 1')).toEqual([[2]])
})

test('totals are withheld until all that they cover is loaded', async () => {
  const { ds, adapter } = office.client()
  await adapter.fill('Orders', { filter: 'OrderID <> 2' })
  const orders = new BindingSource(ds, 'Orders', { sort: 'OrderID DESC' })
  const lines = new BindingSource(orders, 'OrderLines')
  function Totals() {
    const totals = [
      useAggregate(orders, 'Count(OrderID)'),
      useAggregate(orders, 'Count(OrderID)', { partial: true }),
      useAggregate(orders, 'Sum(Total)'),
      useAggregate(lines, 'Count(No)'),
    ]
    return <p>{totals.map(String).join(' ')}</p>
  }
  const { container } = show(<Totals />)
  expect(container).toHaveTextContent('undefined 2 undefined undefined')
  expect(new Binding(orders, 'Total').getState()).toMatchObject({ isComplete: false, text: '', value: null })
  await act(() => adapter.fill('Orders', { filter: 'OrderID = 3', include: ['OrderLines'] }))
  expect(container).toHaveTextContent('undefined 2 undefined 0')
  await act(() => adapter.fill('Orders'))
  expect(container).toHaveTextContent('3 3 undefined 0')
  await act(() => adapter.fill('Lines'))
  await waitFor(() => expect(container).toHaveTextContent('3 3 15 0'))
})

describe('work that is not saved yet', () => {
  test('the navigator says that a save with no answer has an unknown outcome, until the next finds out', async () => {
    const { user, line } = await showOrders()
    line.loseReply()
    await retype(user, 'Ship name', 'West' + SAVE)
    expect(await alert()).not.toHaveTextContent('Not saved')
    await screen.findByText(/may or may not have been saved/, {}, slowly)
    await user.keyboard(SAVE)
    await screen.findByText('Saved 1 row', {}, slowly)
    expect(screen.queryByText(/may or may not/)).toBeNull()
  })

  test("the navigator's Cancel drops a new order with its new lines", async () => {
    const { user, orders, ds, Lines } = await showOrders()
    act(() => {
      orders.addNew({ ShipName: 'West' })
      orders.endEdit()
      Lines.add({ OrderID: orders.current.OrderID, No: 1 })
    })
    await user.click(button('Cancel'))
    expect([ds.hasChanges(), orders.count, Lines.rows.count]).toEqual([false, 2, 3])
  })

  test('a refused entry whose row has left the list counts as unsaved, and stops a save', async () => {
    const { orders, adapter, Orders } = await showOrders()
    act(() => {
      new Binding(orders, 'Freight').setText('lots')
      Orders.find(1).Code = 'BOLT'
      Orders.find(1).acceptChanges()
    })
    expect(screen.getByText('1 row unsaved')).toBeVisible()
    await act(() => expect(adapter.save()).rejects.toMatchObject({ column: 'Freight' }))
  })
})

test("a remote grid lists a column's values by the server's counts, and the server applies the choice", async () => {
  await office.run(`update "Orders" set "Freight" = case when "OrderID" = 1 then null else 5 end`)
  const { ds, adapter } = office.client()
  const orders = new BindingSource(ds, 'Orders')
  const stop = bindRemote(orders, adapter, { pageSize: 1 })
  const columns = [{ mappingName: 'Freight', filterType: 'values', format: 'C' }]
  const { user } = show(<DataGrid dataSource={orders} aria-label="Orders" filterRow columns={columns} />)
  const count = await adapter.count('Orders')
  await user.click(screen.getByLabelText('Filter Freight'))
  const five = await screen.findByLabelText(`$5.00 ${count - 1}`, {}, slowly)
  await user.click(screen.getByLabelText('(blank) 1'))
  await waitFor(() => expect(orders.count).toBe(count - 1), slowly)
  await user.click(screen.getByLabelText('(blank) 1'))
  await user.click(five)
  await waitFor(() => expect([orders.count, orders.current?.OrderID]).toEqual([1, 1]), slowly)
  act(stop)
})

test('a choice that needs the key of a row added since is refused in the page’s language', async () => {
  const { ds, adapter, Customers } = office.client({}, office.handlerWith({}))
  await adapter.fill('Customers')
  Customers.addUnique(['Name'])
  Customers.find('BOLT').Code = 'NUT'
  await office.run(`update "Customers" set "Name" = 'Taken' where "Code" = 'BOLT'`)
  await expect(adapter.save()).rejects.toMatchObject({ code: 'Concurrency' })
  Customers.add({ Code: 'NEW', Name: 'Taken' })
  const { user } = show(
    <RowbindProvider strings={de}>
      <ConflictDialog adapter={adapter} />
    </RowbindProvider>,
  )
  await user.click(await screen.findByRole('button', { name: de.save }))
  expect(await alert()).toHaveTextContent('Diese Wahl braucht einen Schlüssel')
  expect([ds.hasChanges(), adapter.store.getState().conflicts.length]).toEqual([true, 1])
})

test('the dialog says that giving up a delete leaves my new row with a key that is taken', async () => {
  const { adapter, Lines } = await showOrders()
  await office.run('update "Lines" set "Quantity" = 9')
  act(() => {
    Lines.find(1, 1).delete()
    Lines.add({ OrderID: 1, No: 1 })
  })
  await act(() => adapter.save().catch(() => {}))
  expect(await screen.findByRole('radio', { name: /Keep it/ })).toHaveAccessibleDescription(
    'Keeps this row on the server. Your row with the same key will need another.',
  )
})
