// @vitest-environment jsdom
import { act, screen, waitFor } from '@testing-library/react'
import { BindingSource, DataTable, where } from 'rowbind'
import { BindingNavigator, ComboBox, DateBox, NumberBox, TextBox } from 'rowbind/react'
import { expect, onTestFinished, test, vi } from 'vitest'
import { button, fakeAdapter, field, openOrders, retype, show } from '../../test/render.js'

function showOrders(settings = {}) {
  const shop = openOrders()
  const { ds, orders, lines } = shop
  const adapter = fakeAdapter(ds)
  const shown = show(
    <>
      <BindingNavigator source={orders} adapter={adapter} />
      <TextBox source={orders} field="ShipName" />
      <NumberBox source={orders} field="Freight" format="N2" />
      <DateBox source={orders} field="OrderDate" />
      <NumberBox source={lines} field="Quantity" />
    </>,
    settings,
  )
  return { ...shop, ...shown, adapter }
}

test.each([
  ['a click on Save', (user) => user.click(button('Save'))],
  ['Ctrl+S', (user) => user.keyboard('{Control>}s{/Control}')],
])('%s takes the text being typed, or stops on its error', async (_, save) => {
  const { user, order, adapter, errors } = showOrders()
  await retype(user, 'Ship name', 'West')
  await save(user)
  expect(order.get('ShipName', 'original')).toBe('West')
  await waitFor(() => expect(screen.getByRole('status')).toHaveTextContent('Saved 1 row'))

  await retype(user, 'Ship name', '')
  await save(user)
  expect(adapter.save).toHaveBeenCalledOnce()
  expect(screen.getByRole('alert')).toHaveTextContent('Not saved. Ship name is required')
  expect(field('Ship name')).toHaveFocus()
  await user.keyboard('W')
  expect(screen.queryByRole('alert')).toBeNull()
  expect(errors).toEqual([])
})

test('Add twice makes one row, and focuses the required field with its error', async () => {
  const { user, orders } = showOrders()
  await user.click(button('Add'))
  await user.click(button('Add'))
  expect(orders.count).toBe(4)
  expect(field('Ship name')).toHaveAccessibleDescription('Ship name is required')
  expect(field('Ship name')).toHaveFocus()
})

test('two combo boxes on one list are independent, and do not move it', async () => {
  const { ds } = openOrders()
  const products = new BindingSource(ds, 'Products')
  const pair = new BindingSource([{ first: 1, second: 2 }])
  const { user } = show(
    ['first', 'second'].map((name) => (
      <ComboBox key={name} source={pair} field={name} dataSource={products} />
    )),
  )
  await user.click(field('first'))
  await user.click(screen.getByText('Salt'))
  expect([field('first').value, field('second').value, products.position]).toEqual(['Salt', 'Rice', 0])
})

test('text that is no integer stays with a message, blocks the commit, and goes on Esc', async () => {
  const { user, orders } = showOrders()
  await retype(user, 'Quantity', 'abc{Tab}')
  expect(field('Quantity')).not.toHaveFocus()
  expect(field('Quantity')).toHaveValue('abc')
  expect(field('Quantity')).toHaveAccessibleDescription(/^Enter a whole number/)
  await user.click(button('Next'))
  expect(orders.position).toBe(0)
  expect(field('Quantity')).toHaveFocus()
  await user.keyboard('{Escape}')
  expect(field('Quantity')).toHaveValue('2')
  expect(field('Quantity')).toBeValid()
})

test.each(['Freight', 'OrderDate'])('clearing %s gives null', async (name) => {
  const { user, order } = showOrders()
  await retype(user, name, '{Tab}')
  expect(order.get(name)).toBeNull()
  expect(field(name)).toBeValid()
})

test('tabbing through keeps the digits that a format hides', async () => {
  const { user, order, orders } = showOrders()
  expect(field('Freight')).toHaveValue('1.01')
  await user.click(field('Ship name'))
  await user.keyboard('{Tab}{Enter}{Tab}{Tab}{Tab}')
  act(() => orders.endEdit())
  expect([order.rowState, order.Freight]).toEqual(['unchanged', '1.005'])
})

test.each(['onBlur', 'onChange'])(
  'the caret stays after what is typed, in the mode %s',
  async (updateMode) => {
    const { user } = show(
      <TextBox source={openOrders().lines} field="Quantity" format="000" updateMode={updateMode} />,
    )
    await user.type(field('Quantity'), '1x', { initialSelectionStart: 1, initialSelectionEnd: 1 })
    expect(field('Quantity')).toMatchObject({ value: '01x02', selectionStart: 3 })
  },
)

test('German numbers are read exactly, and 1.5 gets a message', async () => {
  const { user, order } = showOrders({ locale: 'de-DE' })
  await retype(user, 'Freight', '1,2{Enter}')
  expect(order.Freight).toBe('1.2')
  await retype(user, 'Freight', '1.234,5{Enter}')
  expect(order.Freight).toBe('1234.5')
  await retype(user, 'Freight', '1.5{Enter}')
  expect(order.Freight).toBe('1234.5')
  expect(field('Freight')).toBeInvalid()
})

test.each(['America/Los_Angeles', 'Pacific/Auckland'])('a date is the same day in %s', async (zone) => {
  vi.stubEnv('TZ', zone)
  onTestFinished(() => void vi.unstubAllEnvs())
  const { user, order } = showOrders()
  expect(field('OrderDate')).toHaveValue('8/27/2021')
  await retype(user, 'OrderDate', '9/27/2021{Enter}')
  expect(order.OrderDate).toBe('2021-09-27')
})

test.each(["O'Neil", '50%', '[a]*'])('a search for %s is literal', async (text) => {
  const table = new DataTable('Names', { columns: { Name: { type: 'string' } } })
  table.load(["O'Neil", 'ONeil', '50%', '500', '[a]*', 'a', 'aa'].map((Name) => ({ Name })))
  const { user } = show(<ComboBox label="Name" dataSource={table} />)
  await user.click(field('Name'))
  await user.paste(text)
  expect(screen.getAllByRole('option').map((option) => option.textContent)).toEqual([text])
  expect(table.select(where`Name = ${text}`)).toHaveLength(1)
})

test('a value that its list lacks is shown and kept, and gets its text when the list arrives', async () => {
  const { orders, order } = openOrders()
  const ui = (list) => (
    <ComboBox source={orders} field="CustomerID" dataSource={list} displayMember="name" valueMember="id" />
  )
  const { user, rerender } = show(ui([]))
  await user.keyboard('{Tab}{ArrowDown}{Enter}{Tab}')
  expect(field('CustomerID')).toHaveValue('ACME')
  rerender(ui([{ id: 'BOLT', name: 'Bolt' }]))
  expect(field('CustomerID')).toHaveValue('ACME')
  rerender(ui([{ id: 'ACME', name: 'Acme Ltd' }]))
  expect(field('CustomerID')).toHaveValue('Acme Ltd')
  act(() => orders.endEdit())
  expect(order.rowState).toBe('unchanged')
})
