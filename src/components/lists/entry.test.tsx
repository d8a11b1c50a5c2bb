// @vitest-environment jsdom
import { act, screen, waitFor } from '@testing-library/react'
import { BindingSource, DataSet } from 'rowbind'
import { ComboBox, NumberBox } from 'rowbind/react'
import { expect, test, vi } from 'vitest'
import { field, openOrders, retype, show } from '../../../test/render.js'

const text = { type: 'string' }
const options = () => screen.queryAllByRole('option').map((option) => option.textContent)

function showItems(more = {}) {
  const ds = new DataSet({
    tables: {
      Items: {
        columns: {
          ID: { type: 'int32', autoIncrement: { seed: -1, step: -1 } },
          Code: text,
          Name: text,
          Bar: text,
          Stock: { type: 'int32' },
        },
        primaryKey: ['ID'],
      },
      Lines: { columns: { Item: { type: 'int32' } } },
    },
  })
  const { Items, Lines } = ds.tables
  Items.load([
    { ID: 1, Code: 'B10', Name: 'Bolt', Bar: '4001', Stock: 1200 },
    { ID: 2, Code: 'B1', Name: 'Bolt', Bar: '400', Stock: 7 },
    { ID: 3, Code: 'N1', Name: 'Nut', Bar: '77' },
    { ID: 4, Code: 'N2', Name: 'Wing nut', Bar: '77' },
  ])
  Lines.load([{ Item: 3 }, { Item: 3 }])
  const lines = new BindingSource(Lines)
  const props = {
    columns: ['Code', 'Name', { mappingName: 'Stock', format: 'N0' }],
    searchMembers: ['Code', 'Bar'],
  }
  return {
    Items,
    lines,
    ...show(<ComboBox source={lines} field="Item" dataSource={Items} {...props} {...more} />),
  }
}

test('a lookup lists its columns, and finds words in any search member', async () => {
  const { user } = showItems()
  await retype(user, 'Item', 'bolt 400')
  expect(options()).toEqual(['B10 Bolt 1,200', 'B1 Bolt 7'])
})

test('each scanned code and Enter picks its item, and a code that two items have picks none', async () => {
  const { user, lines } = showItems()
  await retype(user, 'Item', '400{Enter}')
  expect(lines.current.Item).toBe(2)
  await user.keyboard('b10{Enter}')
  expect(lines.current.Item).toBe(1)
  await user.keyboard('77{Enter}')
  expect([lines.current.Item, field('Item').value]).toEqual([1, '77'])
  expect(field('Item')).toHaveAccessibleDescription(/Several items match/)
})

test('a known code needs no server, and Enter sends another without the pause', async () => {
  const onSearch = vi.fn(async () => [
    { ID: 8, Name: 'Washer', Bar: '555' },
    { ID: 9, Name: 'Pin', Bar: '55' },
  ])
  const { user, lines } = showItems({ onSearch, valueMember: 'ID' })
  await retype(user, 'Item', '4001{Enter}')
  expect(lines.current.Item).toBe(1)
  await user.keyboard('55{Enter}')
  expect(onSearch.mock.lastCall[0]).toBe('55')
  await waitFor(() => expect(lines.current.Item).toBe(9))
})

test('adding waits through a dialog, and is never taken for a part of another name', async () => {
  let finish
  const { user, lines, Items } = showItems({
    onCreate: (Name) => new Promise((done) => (finish = () => done(Items.newRow({ Name })))),
  })
  await retype(user, 'Item', 'Nut')
  expect(options()).not.toContain('Add “Nut”')
  await retype(user, 'Item', 'Wing')
  await user.click(screen.getByRole('option', { name: 'Add “Wing”' }))
  await user.tab()
  expect(lines.current.Item).toBe(3)
  await act(async () => finish())
  expect([lines.current.Item, Items.find(-1).Name, field('Item').value]).toEqual([-1, 'Wing', 'Wing'])
  expect(field('Item')).toBeValid()
})

test('an item that comes after Esc and a move reaches no row, and a failure keeps the text', async () => {
  let settle
  const { user, lines, Items } = showItems({ onCreate: () => new Promise((...both) => (settle = both)) })
  await retype(user, 'Item', 'Pin{Enter}{Escape}')
  act(() => void lines.moveNext())
  await act(async () => settle[0](Items.add({ Name: 'Pin' })))
  expect([...lines].map(({ Item }) => Item)).toEqual([3, 3])
  await retype(user, 'Item', 'Clip{Enter}')
  await act(async () => settle[1](new Error('No room.')))
  expect(field('Item')).toHaveValue('Clip')
  expect(field('Item')).toHaveAccessibleDescription('Not added. No room.')
})

test('a value from code replaces refused text, even the same value, but not typing, a load or a failed transaction', async () => {
  const { ds, lines } = openOrders()
  const { user } = show(<NumberBox source={lines} field="Quantity" />)
  await retype(user, 'Quantity', 'many')
  act(() => void (lines.current.row.Quantity = 2))
  await user.tab()
  act(() => {
    ds.tables.Lines.load([{ OrderID: 1, ProductID: 1, UnitPrice: '1', Quantity: 2 }])
    expect(() => ds.transaction(() => ((lines.current.Quantity = 9), ds.getTable('None')))).toThrow()
  })
  expect(field('Quantity')).toHaveValue('many')
  expect(field('Quantity')).toBeInvalid()
  act(() => void (lines.current.row.Quantity = 2))
  expect(field('Quantity')).toHaveValue('2')
  expect(field('Quantity')).toBeValid()
  act(() => lines.endEdit())
})

test('so does a new value for an unbound combo box', async () => {
  const box = (value) => <ComboBox label="Size" dataSource={['S', 'M']} value={value} />
  const { user, rerender } = show(box('S'))
  await retype(user, 'Size', 'XL{Tab}')
  rerender(box('M'))
  expect(field('Size')).toHaveValue('M')
})
