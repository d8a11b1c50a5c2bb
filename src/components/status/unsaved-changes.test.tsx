// @vitest-environment jsdom
import { act, screen, within } from '@testing-library/react'
import { DataSet, UndoHistory } from 'rowbind'
import { UnsavedChanges } from 'rowbind/react'
import { expect, test } from 'vitest'
import { fakeAdapter, openOrders, show } from '../../../test/render.js'

const putBackIn = (item) => within(item).getByText('Put back')

test('putting back a child that followed a delete brings back its family alone, as one undo step', async () => {
  const { ds, order } = openOrders()
  const history = new UndoHistory(ds)
  const other = ds.tables.Orders.rows.at(1)
  const lines = order.getChildRows('OrderLines')
  order.delete()
  other.ShipName = 'Kept'
  const { user } = show(<UnsavedChanges adapter={fakeAdapter(ds)} />)
  await user.click(putBackIn(screen.getAllByText(/^Follows from/)[0].closest('li')))
  expect([order, ...lines].map((row) => row.rowState)).toEqual([order, ...lines].map(() => 'unchanged'))
  expect(screen.getByRole('listitem')).toHaveTextContent(/Ship name.* becomes Kept/)
  act(() => void history.undo())
  expect([order.rowState, lines[0].rowState, other.ShipName]).toEqual(['deleted', 'deleted', 'Kept'])
})

test('100,000 changes are listed a page at a time, with a refused one first', async () => {
  const columns = { ID: { type: 'int32' }, Name: { type: 'string' } }
  const ds = new DataSet({ tables: { Items: { columns, primaryKey: ['ID'] } } })
  const { Items } = ds.tables
  Items.load(Array.from({ length: 100_000 }, (_, ID) => ({ ID, Name: 'old' })))
  ds.batch(() => {
    for (const row of Items.rows) row.Name = 'new'
  })
  Items.find(77_777).setColumnError('Name', 'Taken')
  const { user } = show(<UnsavedChanges adapter={fakeAdapter(ds)} />)
  const items = screen.getAllByRole('listitem')
  expect(items).toHaveLength(25)
  expect(items[0]).toHaveTextContent('Taken')
  await user.click(putBackIn(items[0]))
  expect([Items.find(77_777).Name, Items.find(0).Name]).toEqual(['old', 'new'])
})
