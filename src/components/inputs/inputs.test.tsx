// @vitest-environment jsdom
import { act, fireEvent, screen } from '@testing-library/react'
import { BindingSource, DataTable } from 'rowbind'
import { CheckBox, DateBox, Label, NumberBox, RowbindProvider, TextBox } from 'rowbind/react'
import { expect, test } from 'vitest'
import { button, field, openOrders, retype, show } from '../../../test/render.js'

function oneValue(column, value) {
  const table = new DataTable('T', { columns: { Value: column } })
  table.load([{ Value: value }])
  return new BindingSource(table)
}

test('text that is too long is kept whole, and refused', async () => {
  const { orders } = openOrders()
  const { user } = show(<TextBox source={orders} field="ShipName" label="To" />)
  await retype(user, 'To')
  await user.paste('x'.repeat(41))
  const message = 'To can have at most 40 characters, and has 41'
  expect(field('To')).toHaveAccessibleDescription(message)
  act(() => expect(() => orders.endEdit()).toThrow())
  expect(field('To').value).toHaveLength(41)
  expect(field('To')).toHaveAccessibleDescription(message)
})

test('line breaks survive an edit in a box for one line', async () => {
  const source = oneValue({ type: 'string' }, 'Mill Lane\nLeeds')
  const { user } = show(<TextBox source={source} field="Value" />)
  await user.type(field('Value'), ' 4{Enter}')
  expect(source.current.Value).toBe('Mill Lane\nLeeds 4')
})

test('Enter makes a new line in a multi-line box', async () => {
  const source = oneValue({ type: 'string' }, 'a')
  await show(<TextBox source={source} field="Value" multiline />).user.type(field('Value'), '{Enter}b{Tab}')
  expect(source.current.Value).toBe('a\nb')
})

test('keys that belong to an input method are left to it', async () => {
  const { orders, order } = openOrders()
  await retype(show(<TextBox source={orders} field="ShipName" />).user, 'Ship name', 'とう')
  fireEvent.keyDown(field('Ship name'), { key: 'Escape', isComposing: true })
  fireEvent.keyDown(field('Ship name'), { key: 'Enter', keyCode: 229 })
  expect([field('Ship name').value, order.ShipName]).toEqual(['とう', 'North'])
})

test('typed text outlives its control', async () => {
  const { orders, order } = openOrders()
  const { user, rerender } = show(<NumberBox source={orders} field="Freight" />)
  await retype(user, 'Freight', '7')
  rerender(null)
  rerender(<NumberBox source={orders} field="Freight" />)
  expect(field('Freight')).toHaveValue('7')
  act(() => orders.endEdit())
  expect(order.Freight).toBe('7')
})

test('the mode never writes neither on Enter nor on blur', async () => {
  const { orders, order } = openOrders()
  await retype(
    show(<NumberBox source={orders} field="Freight" updateMode="never" />).user,
    'Freight',
    '7{Enter}{Tab}',
  )
  expect([field('Freight').value, order.Freight]).toEqual(['7', '1.005'])
})

test("a label shows a parent's total from the proposed values", async () => {
  const { orders, lines } = openOrders()
  const { user } = show(
    <>
      <NumberBox source={lines} field="Quantity" updateMode="onChange" />
      <Label source={orders} field="Total" format="C" />
    </>,
  )
  await retype(user, 'Quantity', '4')
  expect(field('Total')).toHaveTextContent('$28.00')
  await user.keyboard('{Escape}')
  expect(field('Total')).toHaveTextContent('$19.00')
})

test('a total over rows that are not all loaded is not shown', () => {
  const { ds, orders } = openOrders()
  for (const { core } of [ds.tables.Orders, ds.tables.Lines]) core.coverage.extent = 'some'
  show(
    <>
      <Label source={orders} field="Total" />
      <NumberBox source={orders} field="Total" label="Box" />
    </>,
  )
  expect(field('Total')).toHaveTextContent('Not loaded')
  expect(field('Box')).toMatchObject({ value: '', placeholder: 'Not loaded' })
  ds.tables.Lines.core.coverage.extent = 'all'
  act(() => ds.core.log.touch())
  expect([field('Total').textContent, field('Box').value]).toEqual(['19', '19'])
})

test('providers nest, and set the locale, the currency and any string', async () => {
  const { orders } = openOrders()
  const ui = (locale) => (
    <RowbindProvider locale={locale} strings={{ invalidNumber: () => 'Keine Zahl' }}>
      <NumberBox source={orders} field="Freight" format="C" />
      <TextBox source={orders} field="ShipName" label="Name" />
    </RowbindProvider>
  )
  const { user, rerender } = show(ui('en-GB'), {
    currency: 'EUR',
    strings: { required: (caption) => `${caption} fehlt` },
  })
  expect(field('Freight')).toHaveValue('€1.01')
  rerender(ui('de-DE'))
  expect(field('Freight').value).toMatch(/^1,01\s€$/)
  await retype(user, 'Freight', 'x')
  await retype(user, 'Name', '{Tab}')
  expect(field('Freight')).toHaveAccessibleDescription('Keine Zahl')
  expect(field('Name')).toHaveAccessibleDescription('Name fehlt')
})

test.each([
  ['a column that allows null', () => oneValue({ type: 'boolean' }, false), [true, null, false]],
  [
    'a column that does not',
    () => oneValue({ type: 'boolean', allowNull: false }, false),
    [true, false, true],
  ],
  ["an object's property", () => new BindingSource([{ Value: false }]), [true, false, true]],
])('a check box goes through the states of %s', async (_, open, states) => {
  const source = open()
  const { user } = show(<CheckBox source={source} field="Value" />)
  for (const state of states) {
    await user.click(field('Value'))
    expect([source.current.Value, field('Value').indeterminate]).toEqual([state, state === null])
  }
})

test.each([
  ['date', '2024-01-31', '{PageDown}', '2024-02-29'],
  ['date', '9999-12-31', '{ArrowDown}{PageDown}{ArrowLeft}', '9999-12-30'],
  ['date', '0001-01-02', '{ArrowUp}', '0001-01-01'],
  ['date', '2021-08-27', '{Home}', '2021-08-22'],
  ['dateTime', '2021-08-27T09:30:15.1234567', '{ArrowRight}', '2021-08-28T09:30:15.1234567'],
  ['dateTimeOffset', '2021-08-27T23:30:00+05:30', '{Shift>}{PageUp}{/Shift}', '2020-08-27T23:30:00+05:30'],
])('the calendar takes the %s %s by %s to %s', async (type, value, keys, picked) => {
  const source = oneValue({ type }, value)
  const { user } = show(<DateBox source={source} field="Value" />)
  await user.click(button('Open calendar'))
  act(() => document.querySelector('td[aria-selected]').focus())
  await user.keyboard(`${keys}{Enter}`)
  expect(source.current.Value).toBe(picked)
  expect(field('Value')).toHaveFocus()
})

test("the calendar's week starts as the locale's does", async () => {
  const { user } = show(
    <DateBox source={oneValue({ type: 'date' }, '2021-08-27')} field="Value" locale="de-DE" />,
  )
  await user.click(button('Open calendar'))
  expect(document.querySelector('th')).toHaveTextContent('Mo')
  expect(screen.getByText('August 2021')).toBeInTheDocument()
})
