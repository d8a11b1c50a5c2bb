// @vitest-environment jsdom
import { act } from '@testing-library/react'
import fc from 'fast-check'
import { BindingSource, DataSet, RestAdapter } from 'rowbind'
import { DataGrid, runningTotal } from 'rowbind/react'
import { expect, test } from 'vitest'
import { openOrders, show } from '../../../test/render.js'
import { shop } from '../../../test/shop.js'
import { defaultStrings } from '../../react/strings.js'
import { shownTable } from '../sheets/export-file.js'

const balance = (more) => runningTotal({ id: 'balance', ...more })
const shown = () =>
  [...document.querySelectorAll('[aria-selected] > [data-column=balance]')]
    .map((cell) => cell.textContent)
    .filter(Boolean)

test('it keeps its own order, and follows an open edit and the master', () => {
  const { orders, lines } = openOrders()
  show(
    <DataGrid
      dataSource={lines}
      aria-label="Lines"
      columns={[balance({ column: 'LineTotal', sort: 'ProductID', start: 100, format: 'N2' })]}
    />,
  )
  expect(shown()).toEqual(['109.00', '119.00'])
  act(() => lines.setSort('ProductID DESC'))
  expect(shown()).toEqual(['119.00', '109.00'])
  act(() => {
    lines.beginEdit()
    lines.current.Quantity = 4
  })
  expect(shown()).toEqual(['128.00', '118.00'])
  act(() => void orders.moveNext())
  expect(shown()).toEqual(['130.00'])
})

test('it shows no sum over a part of a table', async () => {
  const ds = new DataSet(shop)
  const adapter = new RestAdapter(ds, {
    transport: { fetch: async () => ({ rows: [{ ProductID: 7, Name: 'Tea' }] }), save: async () => [] },
  })
  await adapter.fill('Products', { filter: 'ProductID = 7' })
  show(
    <DataGrid
      dataSource={ds.tables.Products}
      aria-label="Products"
      columns={[balance({ column: 'ProductID', sort: 'Name' })]}
    />,
  )
  expect(shown()).toEqual(['Not loaded'])
  await act(() => adapter.fill('Products'))
  expect(shown()).toEqual(['7'])
})

test('through any edits, sorts and filters, each exported sum is that of the rows up to it', () => {
  const columns = { ID: { type: 'int32' }, Day: { type: 'int32' }, Amount: { type: 'decimal' } }
  const step = fc.tuple(
    fc.constantFrom('Day', 'Amount', 'delete', 'sort', 'filter', 'search'),
    fc.nat(299),
    fc.option(fc.nat(9)),
  )
  fc.assert(
    fc.property(fc.array(step, { maxLength: 5 }), (steps) => {
      const { Entries } = new DataSet({ tables: { Entries: { columns, primaryKey: ['ID'] } } }).tables
      Entries.load(
        Array.from({ length: 300 }, (_, ID) => ({ ID, Day: (ID * 7) % 10, Amount: (ID % 13) / 4 - 1 })),
      )
      const source = new BindingSource(Entries)
      const list = {
        dataSource: source,
        columns: [{ mappingName: 'ID' }, balance({ column: 'Amount', sort: 'Day DESC, ID' })],
      }
      for (const [action, ID, value] of steps) {
        if (action === 'sort') source.setSort('Amount DESC')
        else if (action === 'filter') source.setFilter(`ID > ${ID}`)
        else if (action === 'search') source.view.configure({ extraFilters: ['ID % 2 = 0'] })
        else if (action === 'delete') Entries.find(ID)?.delete()
        else Entries.find(ID)?.set(action, value)
        let sum = 0
        const expected = new Map(
          Entries.select(source.filter, 'Day DESC, ID').map((row) => [
            row.ID,
            String((sum += Number(row.Amount))),
          ]),
        )
        const {
          count,
          columns: [ids, sums],
        } = shownTable(list, { locale: 'en-US', strings: defaultStrings })
        const rows = Array.from({ length: count }, (_, i) => i)
        expect(rows.map(sums.valueAt)).toEqual(rows.map((i) => expected.get(ids.valueAt(i))))
      }
    }),
    { seed: 1, numRuns: 30 },
  )
})
