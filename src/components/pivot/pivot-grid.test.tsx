// @vitest-environment jsdom
import { act, cleanup, fireEvent, screen } from '@testing-library/react'
import fc from 'fast-check'
import { DataSet, DataView, RestAdapter } from 'rowbind'
import { PivotGrid } from 'rowbind/react'
import { expect, test } from 'vitest'
import { show } from '../../../test/render.js'
import { openShop, shop } from '../../../test/shop.js'

const lines = () =>
  screen.getAllByRole('row').map((row) => [...row.children].map((cell) => cell.textContent.trim()).join('|'))

test('it shows a view by its parents’ names, and follows edits, names and the filter', () => {
  const { tables } = openShop()
  const view = new DataView(tables.Lines)
  show(
    <PivotGrid
      dataSource={view}
      aria-label="Sales"
      rows={['ProductID']}
      columns={['OrderID']}
      values={[{ aggregate: 'sum', column: 'LineTotal', format: 'N2' }]}
    />,
  )
  expect(lines().slice(1)).toEqual(['Rice|10.00||10.00', 'Tea|9.00|30.00|39.00', 'Total|19.00|30.00|49.00'])
  act(() => {
    tables.Orders.find(1).ShipName = 'West'
    tables.Lines.find(1, 1).Quantity = 4
  })
  expect(lines()[0]).toBe('Sum of LineTotal ProductID|South|West|Total')
  expect(lines()[2]).toBe('Tea|30.00|18.00|48.00')
  act(() => void (view.rowFilter = 'Quantity > 99'))
  expect(screen.getByRole('status')).toHaveTextContent('No rows')
})

test('it shows no figure over a part of a table', async () => {
  const ds = new DataSet(shop)
  const transport = { fetch: async () => ({ rows: [{ ProductID: 1, Name: 'Tea' }] }), save: async () => [] }
  const adapter = new RestAdapter(ds, { transport })
  await adapter.fill('Products', { filter: 'ProductID = 1' })
  show(<PivotGrid dataSource={ds.tables.Products} aria-label="Products" rows={['Name']} />)
  expect(screen.getByRole('status')).toHaveTextContent('Not loaded')
  await act(() => adapter.fill('Products'))
  expect(lines()).toEqual(['Name|Rows', 'Tea|1', 'Total|1'])
})

test('every cell, total or not, is the aggregate of the rows that it drills down to', () => {
  const row = fc.record({
    Name: fc.constantFrom("O'Neil", "o'neil", 'B*', '', null),
    Rate: fc.constantFrom(0.1, 1 / 3, null),
    At: fc.constantFrom(
      '2024-12-31T23:59:59.5',
      '2025-01-01T00:00:00',
      '2025-03-31T10:00:00',
      '2025-04-01T00:00:00',
      null,
    ),
    Sum: fc.option(fc.integer({ min: -999, max: 999 }).map((cents) => cents / 100)),
  })
  const columns = {
    Name: { type: 'string' },
    Rate: { type: 'single' },
    At: { type: 'dateTime' },
    Sum: { type: 'decimal' },
  }
  const aggregates = ['sum', 'avg', 'min', 'count']
  const interval = fc.constantFrom('year', 'quarter', 'month', 'day', undefined)
  fc.assert(
    fc.property(fc.array(row, { minLength: 1 }), interval, (rows, interval) => {
      const { Facts } = new DataSet({ tables: { Facts: { columns } } }).tables
      Facts.load(rows)
      let filter
      const { container } = show(
        <PivotGrid
          dataSource={Facts}
          rows={['Name', 'Rate']}
          columns={[{ mappingName: 'At', interval }]}
          values={aggregates.map((aggregate) => ({ aggregate, column: 'Sum', format: 'F9' }))}
          onDrillDown={(cell) => (filter = cell.filter)}
        />,
      )
      for (const cell of container.querySelectorAll('td:not(:empty)')) {
        fireEvent.doubleClick(cell)
        const expected = Facts.compute(`${aggregates[(cell.cellIndex - 1) % 4]}(Sum)`, filter)
        expect(Facts.select(filter)).not.toEqual([])
        expect(Number(cell.textContent)).toBeCloseTo(Number(expected), 8)
      }
      cleanup()
    }),
    { seed: 1, numRuns: 12 },
  )
})
