// @vitest-environment jsdom
import { act, cleanup, fireEvent, screen } from '@testing-library/react'
import fc from 'fast-check'
import { useState } from 'react'
import { Binding, BindingSource, RowbindError, UndoHistory } from 'rowbind'
import { EditDialog } from 'rowbind/react'
import { afterAll, beforeEach, describe, expect, test } from 'vitest'
import { openOffice } from '../../../test/office.js'
import { openShop } from '../../../test/shop.js'
import { button, openOrders, show } from '../../../test/render.js'

function openDialog(source, children?) {
  function Dialog() {
    const [open, setOpen] = useState(true)
    return <EditDialog {...{ source, open, children }} onClose={() => setOpen(false)} />
  }
  const { errors } = show(<Dialog />)
  return (name) => {
    fireEvent.click(button(name))
    expect(errors).toEqual([])
  }
}

/** Each action is a thing of its own that the user does. */
const inTurn = (...actions) => actions.forEach((action) => act(() => void action()))
const contents = ({ tables }) =>
  [tables.Orders, tables.Lines].map((table) =>
    [...table.rows].map((row) => [
      row.rowState,
      ...(row.hasVersion('current') ? table.columns.map((column) => row.get(column)) : []),
    ]),
  )

describe('Cancel', () => {
  const editLines = ({ orders, lines }) =>
    inTurn(
      () => new Binding(orders, 'ShipName').setText('West'),
      () => new Binding(lines, 'Quantity').setText('9'),
      () => lines.moveNext(),
      () => lines.removeCurrent(),
      () => lines.addNew({ ProductID: 3 }),
      () => lines.endEdit(),
      () => new Binding(lines, 'Quantity').setText('4'),
    )

  test('takes back the details that were changed, deleted and added, as one step of a history', () => {
    const shop = openOrders()
    const history = new UndoHistory(shop.ds)
    shop.ds.tables.Lines.find(1, 2).Quantity = 5
    const before = contents(shop.ds)
    const press = openDialog(shop.orders)
    editLines(shop)
    press('Cancel')
    expect([contents(shop.ds), shop.lines.position, shop.orders.store.getState().isEditing]).toEqual([
      before,
      0,
      false,
    ])
    history.undo()
    expect([shop.order.ShipName, [...shop.lines].map(({ Quantity }) => Quantity)]).toEqual(['West', [9, 1]])
  })

  test('returns rows, positions and typing to how they were, whatever was done before and in it', () => {
    const type = (source, field, text) => source.current && new Binding(source, field).setText(text)
    const actions = [
      ({ customers }, n) => type(customers, 'Name', `Name ${n}`),
      ({ orders }, n) => type(orders, 'Freight', `${n}`),
      ({ lines }, n) => type(lines, 'Quantity', `${n}`),
      ({ orders }, n) => orders.moveTo(n),
      ({ lines }, n) => lines.moveTo(n),
      ({ orders }) => orders.addNew({ ShipName: 'New' }),
      ({ orders, lines }, n) => orders.current && lines.addNew({ ProductID: n + 1 }),
      ({ orders }) => orders.current && orders.removeCurrent(),
      ({ lines }) => lines.current && lines.removeCurrent(),
      ({ customers }) => customers.endEdit(),
      ({ lines }) => lines.cancelEdit(),
    ]
    const script = fc.array(fc.tuple(fc.nat(actions.length - 1), fc.nat(2)), { maxLength: 8, size: 'max' })
    const property = fc.property(script, script, (earlier, inDialog) => {
      const ds = openShop()
      const customers = new BindingSource(ds, 'Customers')
      const orders = new BindingSource(customers, 'CustomerOrders')
      const lines = new BindingSource(orders, 'OrderLines')
      const run = ([which, n]) => {
        try {
          act(() => void actions[which]({ customers, orders, lines }, n))
        } catch (error) {
          if (!(error instanceof RowbindError)) throw error
        }
      }
      const state = () => [
        Object.values(ds.tables).map((table) =>
          [...table.rows].map((row) => [
            row.rowState,
            row.hasVersion('current') && table.columns.map((column) => row.get(column, 'current')),
          ]),
        ),
        [
          customers.current.Name,
          orders.position,
          orders.current?.Freight,
          lines.position,
          lines.current?.Quantity,
        ],
      ]
      earlier.forEach(run)
      const press = openDialog(customers, <p />)
      const before = state()
      inDialog.forEach(run)
      press('Cancel')
      expect(state()).toEqual(before)
    })
    fc.assert(property.afterEach(cleanup), { seed: 4, numRuns: Number(process.env.RUNS ?? 20) })
  })

  test('takes back nothing from before an OK', () => {
    const shop = openOrders()
    const press = openDialog(shop.orders)
    editLines(shop)
    press('OK')
    openDialog(shop.orders)('Cancel')
    expect([shop.order.ShipName, [...shop.lines].map(({ Quantity }) => Quantity)]).toEqual(['West', [9, 4]])
  })

  test('discards a new row that its first detail has committed', () => {
    const { ds, orders, lines } = openOrders()
    orders.addNew({ ShipName: 'New' })
    const press = openDialog(orders)
    inTurn(
      () => lines.addNew({ ProductID: 1 }),
      () => lines.addNew({ ProductID: 2 }),
    )
    press('Cancel')
    expect([orders.count, ds.hasChanges()]).toEqual([3, false])
  })

  test.each([false, true])(
    'gives back earlier typing that was committed meanwhile (new detail: %s)',
    (isNew) => {
      const { ds, orders, lines } = openOrders()
      if (isNew) lines.addNew({ ProductID: 3 })
      new Binding(orders, 'ShipName').setText('Typed')
      new Binding(lines, 'Quantity').setText('7')
      const press = openDialog(orders)
      inTurn(
        () => new Binding(orders, 'Freight').setText('50'),
        () => orders.endEdit(),
        () => lines.moveTo(1),
      )
      press('Cancel')
      expect([orders.current.ShipName, orders.current.Freight, ds.hasChanges()]).toEqual([
        'Typed',
        '1.005',
        false,
      ])
      expect([lines.current.ProductID, lines.current.Quantity, lines.current.isNew]).toEqual([
        isNew ? 3 : 1,
        7,
        isNew,
      ])
    },
  )

  test("leaves what code did to other orders and their lines, and another source's typing", () => {
    const { ds, orders } = openOrders()
    const { Orders, Lines } = ds.tables
    const name = new Binding(new BindingSource(ds, 'Customers'), 'Name')
    name.setText('Typing')
    const press = openDialog(orders)
    inTurn(
      () => (Orders.find(2).ShipName = 'Other'),
      () => Lines.find(2, 1).delete(),
      () => Lines.find(1, 1).delete(),
    )
    press('Cancel')
    expect([Orders.find(2).ShipName, Lines.find(2, 1), Lines.find(1, 1).rowState]).toEqual([
      'Other',
      undefined,
      'unchanged',
    ])
    expect([name.getState().text, ds.tables.Customers.hasChanges()]).toEqual(['Typing', false])
  })
})

describe('Cancel, beside a server,', async () => {
  const office = await openOffice()
  beforeEach(() => office.reset())
  afterAll(() => office.db.destroy())

  async function filled() {
    const client = office.client()
    const fill = () => client.adapter.fill('Orders', { include: ['OrderLines'] })
    await fill()
    const orders = new BindingSource(client.ds, 'Orders', { sort: 'OrderID' })
    const lines = new BindingSource(orders, 'OrderLines')
    return { ...client, fill, orders, lines, quantities: () => [...lines].map(({ Quantity }) => Quantity) }
  }

  test("keeps another user's changes that arrived meanwhile", async () => {
    const { ds, fill, orders, Lines, quantities } = await filled()
    const press = openDialog(orders)
    inTurn(() => (Lines.find(1, 1).Quantity = 9))
    await office.run(`update "Orders" set "City" = 'Bern'`)
    await office.run(`update "Lines" set "Quantity" = 30 where "No" = 2`)
    await office.run(`insert into "Lines" values (1, 3, 40)`)
    await act(fill)
    press('Cancel')
    expect([orders.current.City, quantities(), ds.hasChanges()]).toEqual(['Bern', [2, 30, 40], false])
  })

  test('keeps the reply to an earlier save, and follows its keys', async () => {
    const { ds, adapter, line, orders, lines, quantities } = await filled()
    orders.addNew({ ShipName: 'New' })
    lines.addNew({ No: 1, Quantity: 5 })
    const held = line.holdReply()
    const saving = adapter.save()
    const deliver = await held
    const press = openDialog(orders)
    inTurn(
      () => (lines.current.row.Quantity = 6),
      () => lines.addNew({ No: 2 }),
      () => lines.endEdit(),
    )
    await act(() => (deliver(), saving))
    press('Cancel')
    expect([orders.current.OrderID, quantities(), ds.hasChanges()]).toEqual([4, [5], false])
  })

  test('goes back only as far as a save that was made in the dialog', async () => {
    const { ds, adapter, orders, Lines, quantities } = await filled()
    const press = openDialog(orders)
    inTurn(
      () => (Lines.find(1, 1).Quantity = 9),
      () => Lines.find(1, 2).delete(),
    )
    await act(() => adapter.save())
    inTurn(() => (Lines.find(1, 1).Quantity = 10))
    press('Cancel')
    expect([quantities(), ds.hasChanges()]).toEqual([[9], false])
  })
})

test('a dialog whose row is deleted says so, and stays off the next row', () => {
  const { ds, orders } = openOrders()
  const press = openDialog(orders)
  inTurn(() => orders.current.row.delete())
  const before = contents(ds)
  expect(screen.getByRole('alert')).toHaveTextContent('This row has been deleted')
  expect([screen.queryByRole('textbox'), button('OK').matches(':disabled, [aria-disabled=true]')]).toEqual([
    null,
    true,
  ])
  press('Cancel')
  expect(contents(ds)).toEqual(before)
})
