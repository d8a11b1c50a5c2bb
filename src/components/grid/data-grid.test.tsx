// @vitest-environment jsdom
import { act, cleanup, render, screen } from '@testing-library/react'
import { StrictMode } from 'react'
import { hydrateRoot } from 'react-dom/client'
import { renderToString } from 'react-dom/server'
import { DataTable } from 'rowbind'
import { DataGrid, RowbindProvider } from 'rowbind/react'
import { afterEach, expect, test, vi } from 'vitest'
import { openShop } from '../../../test/shop.js'

afterEach(() => {
  cleanup()
  vi.restoreAllMocks()
})

const headers = () => screen.getAllByRole('columnheader').flatMap(({ dataset }) => dataset.column ?? [])

test('renders on a server, hydrates without a warning, and leaves nothing listening', async () => {
  const ds = openShop()
  const complain = vi.spyOn(console, 'error')
  const page = (
    <StrictMode>
      <DataGrid dataSource={ds} dataMember="Orders" caption="Orders" groupBy={['CustomerID']} filterRow />
    </StrictMode>
  )
  const container = document.createElement('div')
  container.innerHTML = renderToString(page)
  expect(container.querySelector('[aria-rowindex="3"] [data-column=CustomerID]').textContent).toBe('Acme')
  const root = await act(() => hydrateRoot(container, page))
  expect(container.querySelector('[role=treegrid] [aria-expanded]').textContent).toBe('CustomerID Acme 2')
  act(() => root.unmount())
  expect(complain).not.toHaveBeenCalled()
  expect(Object.values(ds.tables).map(({ core }) => core.subscribers.isEmpty)).toEqual([
    true,
    true,
    true,
    true,
  ])
})

test('any column name and any text are safe', () => {
  const names = ['__proto__', 'constructor', 'a, b] DESC']
  const table = new DataTable('T', {
    columns: Object.fromEntries(names.map((name) => [name, { type: 'string' }])),
  })
  table.load([['<b>1</b>', '2', '3']])
  const sort = names.map((column) => ({ column, descending: true }))
  render(<DataGrid dataSource={table} layout={{ version: 1, tables: [{ name: 'T', sort }] }} readOnly />)
  expect(screen.getAllByRole('gridcell').map((cell) => cell.textContent)).toEqual(['<b>1</b>', '2', '3'])
  expect(document.querySelectorAll('[aria-sort=descending]')).toHaveLength(3)
})

test('a layout from before the columns changed restores what it can', () => {
  const columns = [
    { name: 'Gone', width: 50 },
    { name: 'Name', pinned: 'start' },
  ]
  const tables = [
    { name: 'Products', columns, sort: [{ column: 'Gone', descending: true }], groupBy: ['Gone'] },
  ]
  render(<DataGrid dataSource={openShop().tables.Products} layout={{ version: 1, tables }} />)
  expect(headers()).toEqual(['Name', 'ProductID'])
})

test.each([
  [{ layout: { version: 2, tables: [] } }, "The grid's layout.version must be 1, not 2."],
  [
    { layout: { version: 1, tables: [{ name: 'P', columns: [{ name: 'N', width: -1 }] }] } },
    'layout.tables[0].columns[0].width',
  ],
  [{ columns: [{ mappingName: 'Nmae' }] }, "'Nmae'"],
  [{ relations: ['OrderLines'] }, 'OrderLines'],
])('%j is reported, and the grid still shows', (props, message) => {
  const onError = vi.fn()
  render(
    <RowbindProvider onError={onError}>
      <DataGrid dataSource={openShop().tables.Products} {...props} />
    </RowbindProvider>,
  )
  expect(onError.mock.calls[0][0].message).toContain(message)
  expect(screen.getAllByRole('row').length).toBeGreaterThan(3)
})

test('an array that arrives later fills the grid', () => {
  const columns = [
    { mappingName: 'name', format: (name) => name.toUpperCase() },
    { mappingName: 'count', format: 'N1', total: 'sum' },
  ]
  const { rerender } = render(<DataGrid dataSource={[]} columns={columns} />)
  expect([headers(), screen.getByText('No rows').isConnected]).toEqual([['name', 'count'], true])
  rerender(<DataGrid dataSource={[{ name: 'nut', count: 2 }]} columns={columns} readOnly />)
  expect(screen.getAllByRole('gridcell').map((cell) => cell.textContent)).toEqual([
    'NUT',
    '2.0',
    'Total',
    '2.0',
  ])
})
