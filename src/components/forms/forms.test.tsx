// @vitest-environment jsdom
import { act, screen, waitFor, within } from '@testing-library/react'
import { useState } from 'react'
import { BindingSource } from 'rowbind'
import { BindingNavigator, DataForm, EditDialog, NumberBox, TextBox } from 'rowbind/react'
import { describe, expect, test, vi } from 'vitest'
import { button, fakeAdapter, field, openOrders, retype, show } from '../../../test/render.js'

const enabled = () =>
  [...screen.getByRole('toolbar').querySelectorAll('button:not([aria-disabled])')]
    .map(({ textContent }) => textContent)
    .join(' ')
const labels = () => [...document.querySelectorAll('label')].map(({ textContent }) => textContent)

describe('BindingNavigator', () => {
  function showOrders(options = {}) {
    const shop = openOrders(options)
    const adapter = fakeAdapter(shop.ds)
    const ui = (
      <>
        <BindingNavigator source={shop.orders} adapter={adapter} />
        <DataForm source={shop.orders} fields={['OrderID', 'ShipName', 'Freight']} />
        <NumberBox source={shop.lines} field="Quantity" />
      </>
    )
    return { ...shop, adapter, ...show(ui) }
  }

  test('enables exactly what can be done', async () => {
    const { user, orders } = showOrders()
    expect(enabled()).toBe('Next Last Add Delete')
    await user.click(button('Last'))
    expect(enabled()).toBe('First Previous Add Delete')
    await user.type(field('Ship name'), 'x')
    expect(enabled()).toBe('First Previous Add Delete Cancel 1 row unsaved Save')
    await user.keyboard('{Backspace}')
    expect(enabled()).toBe('First Previous Add Delete')
    act(() => orders.setFilter('OrderID = 0'))
    expect(enabled()).toBe('Add')
    expect(field('Position')).toHaveValue('0')
    act(() => void (orders.allowNew = false))
    expect(enabled()).toBe('')
  })

  test('moves to a typed position', async () => {
    const { user, orders } = showOrders()
    expect(field('Position')).toHaveAccessibleDescription('of 3')
    await retype(user, 'Position', '99{Enter}')
    expect([orders.position, field('Position').value]).toEqual([2, '3'])
    await retype(user, 'Position', 'x{Enter}')
    expect(field('Position')).toBeInvalid()
    await user.tab()
    expect([orders.position, field('Position').value]).toEqual([2, '3'])
  })

  test('Add focuses the first field that a person fills in, and Cancel discards the row', async () => {
    const { user, orders } = showOrders()
    await user.click(button('Add'))
    expect(field('Ship name')).toHaveFocus()
    await user.click(button('Cancel'))
    expect(orders.count).toBe(3)
  })

  test("Cancel discards bad text, a detail's too, and then the row's unsaved changes", async () => {
    const { user, order, ds } = showOrders()
    act(() => order.set('ShipName', 'West'))
    await retype(user, 'Freight', 'abc')
    await retype(user, 'Quantity', 'abc')
    await user.click(button('Cancel'))
    expect(['Ship name', 'Freight', 'Quantity'].map((label) => field(label).value)).toEqual([
      'West',
      '1.005',
      '2',
    ])
    await user.click(button('Cancel'))
    expect([field('Ship name').value, ds.hasChanges()]).toEqual(['North', false])
  })

  test('counts what was saved, until there is more to save', async () => {
    const { user } = showOrders()
    await user.click(button('Delete'))
    await user.click(button('Save'))
    await waitFor(() => expect(screen.getByRole('status')).toHaveTextContent('Saved 3 rows'))
    await user.type(field('Ship name'), 'x')
    expect(screen.getByRole('status')).toHaveTextContent(/^$/)
  })

  test('Ctrl+S saves the form that has the focus, and each adapter once', async () => {
    const forms = ['Left', 'Right'].map((name) => {
      const { ds, orders } = openOrders()
      return { name, orders, adapter: fakeAdapter(ds) }
    })
    const { user } = show(
      forms.map(({ name, orders, adapter }) => (
        <section key={name}>
          <BindingNavigator source={orders} adapter={adapter} />
          <TextBox source={orders} field="ShipName" label={name} />
          <BindingNavigator source={orders} adapter={adapter} />
        </section>
      )),
    )
    const saves = () => forms.map(({ adapter }) => adapter.save.mock.calls.length)
    await retype(user, 'Right', 'West{Control>}s{/Control}')
    expect(saves()).toEqual([0, 1])
    await user.click(document.body)
    await user.keyboard('{Control>}s{/Control}')
    expect(saves()).toEqual([1, 2])
  })

  test('shows that it is saving, and on failure says why and keeps the edits', async () => {
    const { user, adapter, order, errors } = showOrders()
    const failure = new Error('The server is down.')
    let refuse
    adapter.save.mockImplementation(() => {
      adapter.store.setState({ saving: true })
      return new Promise((_, reject) => (refuse = reject))
    })
    await retype(user, 'Ship name', 'West{Control>}s{/Control}')
    expect(screen.getByRole('status')).toHaveTextContent('Saving…')
    expect(button('Save')).toBeDisabled()
    await act(async () => {
      adapter.store.setState({ saving: false, error: failure })
      refuse(failure)
    })
    expect(adapter.save).toHaveBeenCalledOnce()
    expect(screen.getByRole('alert')).toHaveTextContent('Not saved. The server is down.')
    expect([order.ShipName, order.rowState, errors]).toEqual(['West', 'modified', [failure]])
    await user.click(button('Dismiss'))
    expect(screen.queryByRole('alert')).toBeNull()
  })

  test("shows the adapter's loading and its error", () => {
    const { adapter } = showOrders()
    act(() => adapter.store.setState({ loading: true }))
    expect(screen.getByRole('status')).toHaveTextContent('Loading…')
    act(() => adapter.store.setState({ loading: false, error: new Error('No such table.') }))
    expect(screen.getByRole('alert')).toHaveTextContent('No such table.')
  })

  test('drops the alert when the adapter withdraws its error, and offers to settle an unanswered save', async () => {
    const { user, adapter, ds } = showOrders()
    adapter.save.mockImplementation(async () => {
      adapter.store.setState({ error: new Error('Someone else has changed it.') })
      throw adapter.store.getState().error
    })
    await retype(user, 'Ship name', 'West{Control>}s{/Control}')
    expect(screen.getByRole('alert')).toBeInTheDocument()
    act(() => ds.rejectChanges())
    act(() => adapter.store.setState({ error: undefined, unsettled: true }))
    expect(screen.queryByRole('alert')).toBeNull()
    expect(button('Save')).toBeEnabled()
  })

  test('says why a row cannot be deleted, and has room for more', async () => {
    const { user, errors } = show(
      <BindingNavigator source={new BindingSource(openOrders().ds, 'Customers')}>
        <button>Print</button>
      </BindingNavigator>,
    )
    await user.click(button('Delete'))
    expect(screen.getByRole('alert')).toHaveTextContent('Not deleted. This row is still used in Orders')
    expect(errors).toMatchObject([{ code: 'InvalidConstraint' }])
    expect(enabled()).toBe('Next Last Add Delete Print')
  })

  test('in explicit mode, opens the fields on Edit and then offers only Update and Cancel', async () => {
    const { user, order } = showOrders({ explicitEdit: true })
    expect(field('Ship name')).toHaveAttribute('readonly')
    await user.click(button('Edit'))
    expect(field('Ship name')).toHaveFocus()
    await retype(user, 'Ship name', 'West')
    expect(enabled()).toBe('Update Cancel 1 row unsaved')
    await user.click(button('Update'))
    expect(order.get('ShipName', 'current')).toBe('West')
    expect(field('Ship name')).toHaveAttribute('readonly')
    expect(enabled()).toBe('Next Last Add Delete Edit Cancel 1 row unsaved Save')
  })
})

describe('DataForm', () => {
  test("chooses controls by type and foreign key, and leaves out a detail's link", () => {
    const { orders, lines } = openOrders()
    const { rerender } = show(<DataForm source={orders} />)
    expect(screen.getByRole('combobox', { name: 'CustomerID' })).toHaveValue('Acme')
    expect(field('OrderDate')).toHaveValue('8/27/2021')
    expect(['OrderID', 'Freight', 'Total'].map((label) => field(label).readOnly)).toEqual([true, false, true])
    rerender(<DataForm source={lines} />)
    expect(labels()).toEqual(['ProductID', 'UnitPrice', 'Quantity', 'LineTotal'])
  })

  test('takes overrides, and any name for a column', () => {
    const source = new BindingSource([{ constructor: 'c', price: 2, secret: 's', own: 'o' }])
    const overrides = { price: { label: 'Price', format: 'C' }, secret: false, own: <label>Mine</label> }
    show(<DataForm source={source} overrides={overrides} />)
    expect(labels()).toEqual(['constructor', 'Price', 'Mine'])
    expect(field('Price')).toHaveValue('$2.00')
  })

  test('links to a field whose error was there before the form', () => {
    const { orders, order } = openOrders()
    order.setColumnError('Freight', 'Too dear')
    show(<DataForm source={orders} />)
    expect(screen.getByRole('link')).toHaveTextContent('Freight: Too dear')
  })

  test('sums up errors in the order of the fields, with links to them', async () => {
    const { orders, order } = openOrders()
    const { user } = show(<DataForm source={orders} overrides={{ Freight: { label: 'Carriage' } }} />)
    await retype(user, 'Carriage', 'abc')
    await retype(user, 'Ship name', '{Tab}')
    act(() => void (order.rowError = 'On hold'))
    const summary = screen.getByRole('group', { name: 'There are 3 problems to correct' })
    expect(
      within(summary)
        .getAllByRole('listitem')
        .map((item) => item.textContent),
    ).toEqual(['On hold', 'Ship name is required', expect.stringMatching(/^Carriage: Enter a number/)])
    await user.click(within(summary).getByText(/Carriage/))
    expect(field('Carriage')).toHaveFocus()
  })
})

describe('EditDialog', () => {
  function Editor({ source, onClose, children, before }) {
    const [open, setOpen] = useState(false)
    const close = (accepted) => {
      setOpen(false)
      onClose?.(accepted)
    }
    return (
      <>
        {before}
        <button onClick={() => setOpen(true)}>Open</button>
        <EditDialog {...{ source, open, children }} onClose={close} />
      </>
    )
  }

  test.each([[{}], [{ explicitEdit: true }]])(
    'commits on OK, and stays open while that is refused, with %j',
    async (options) => {
      const { orders, order } = openOrders(options)
      const onClose = vi.fn()
      const { user } = show(<Editor source={orders} onClose={onClose} />)
      await user.click(button('Open'))
      await retype(user, 'Ship name')
      await user.click(button('OK'))
      expect(field('Ship name')).toHaveFocus()
      await user.keyboard('West{Enter}')
      expect(onClose.mock.calls).toEqual([[true]])
      expect([order.get('ShipName', 'current'), orders.store.getState().isEditing]).toEqual(['West', false])
    },
  )

  test('Cancel keeps what had been typed before the dialog opened', async () => {
    const { orders, order } = openOrders()
    const before = (
      <>
        <TextBox source={orders} field="ShipName" label="Name" />
        <TextBox source={orders} field="OrderDate" label="Day" />
      </>
    )
    const { user } = show(<Editor source={orders} before={before} />)
    await retype(user, 'Name', 'West')
    await retype(user, 'Day', 'soon')
    await user.click(button('Open'))
    await retype(user, 'Ship name', 'Other')
    await retype(user, 'Freight', '9')
    await user.click(button('Cancel'))
    expect([order.ShipName, order.Freight, field('Day').value]).toEqual(['West', '1.005', 'soon'])
  })

  test("Cancel keeps a detail's new row that was being typed before", async () => {
    const { orders, lines } = openOrders()
    lines.addNew({ ProductID: 3 })
    const { user } = show(<Editor source={orders} before={<NumberBox source={lines} field="Quantity" />} />)
    await retype(user, 'Quantity', '7')
    await user.click(button('Open'))
    await retype(user, 'Freight', '9')
    await user.click(button('Cancel'))
    expect([orders.current.Freight, lines.current.isNew, lines.current.Quantity]).toEqual(['1.005', true, 7])
  })

  test('Cancel discards a new row', async () => {
    const { orders } = openOrders()
    orders.addNew()
    const { user } = show(<Editor source={orders} />)
    await user.click(button('Open'))
    expect(screen.getByRole('dialog')).toHaveAccessibleName('New row')
    await user.keyboard('{Escape}')
    expect([orders.count, screen.queryByRole('dialog')]).toEqual([3, null])
  })

  test('shows an error whose field is not in it, and reports it', async () => {
    const { orders } = openOrders()
    orders.addNew()
    const { user, errors } = show(
      <Editor source={orders}>
        <NumberBox source={orders} field="Freight" />
      </Editor>,
    )
    await user.click(button('Open'))
    await user.click(button('OK'))
    expect(screen.getByRole('alert')).toHaveTextContent('Ship name is required')
    expect(errors).toMatchObject([{ code: 'NoNullAllowed' }])
  })

  test('shows an error whose field is only behind it', async () => {
    const { orders } = openOrders()
    orders.addNew()
    const { user } = show(
      <Editor source={orders} before={<TextBox source={orders} field="ShipName" />}>
        <NumberBox source={orders} field="Freight" />
      </Editor>,
    )
    await user.click(button('Open'))
    await user.click(button('OK'))
    expect(screen.getByRole('alert')).toHaveTextContent('Ship name is required')
  })
})
