import fc from 'fast-check'
import { BindingSource, DataViewManager } from 'rowbind'
import { expect, test, vi } from 'vitest'
import { Binding } from '../../binding/binding.js'
import { openShop } from '../../../test/shop.js'
import { pasteCells } from './clipboard/range-actions.js'
import { toggleSort } from './interaction/keys.js'
import { openGrid } from '../../../test/open-grid.js'

const customerColumn = (ds) => ({ mappingName: 'CustomerID', lookup: { dataSource: ds.tables.Customers } })

test('whatever is pressed, one place has the focus and the editor is on the current row', () => {
  const arrows = ['ArrowUp', 'ArrowDown', 'ArrowLeft', 'ArrowRight', 'Home', 'End', 'PageDown']
  const keys = [
    ...arrows.flatMap((key) => [key, key, `Shift+${key}`, `Ctrl+${key}`]),
    'Enter',
    'F2',
    'F2',
    'Tab',
    'Shift+Tab',
    'Escape',
    'Delete',
    'Shift+ ',
    'Ctrl+ ',
    'Ctrl+a',
    'Ctrl+d',
  ]
  const actions = fc.array(fc.constantFrom(...keys, 'type', 'type', 'paste', 'reject', 'move', 'search'), {
    maxLength: 60,
    size: 'max',
  })
  fc.assert(
    fc.property(fc.boolean(), fc.boolean(), actions, (grouped, nested, steps) => {
      const ds = openShop()
      const columns = [
        customerColumn(ds),
        { mappingName: 'ShipName' },
        { mappingName: 'Freight', total: 'sum' },
      ]
      const own = { columns, groupBy: grouped ? ['CustomerID'] : [], filterRow: grouped }
      const { grid, source, press, state, close } = openGrid(ds.tables.Orders, own, {
        details: nested ? 'expand' : undefined,
      })
      for (const step of steps) {
        if (step === 'type' && grid.editing.open) new Binding(source, grid.editing.open.name).setText('12')
        else if (step === 'paste' && !grid.editing.open) grid.run(() => pasteCells(grid, '1\n2\n3'))
        else if (step === 'reject') ds.tables.Orders.rejectChanges()
        else if (step === 'move') grid.run(() => source.moveLast())
        else if (step === 'search') grid.run(() => grid.query.setSearch(grid.query.search ? '' : 'th'))
        else press(step)
        const { header, filters, footer, body } = state()
        expect(
          [header, filters, footer, ...body.lines].filter((part) => part?.active !== undefined),
        ).toHaveLength(1)
        expect(body.lines.filter((line) => line.editor && !line.isCurrent)).toEqual([])
        expect(new Set(body.lines.map(({ key }) => key)).size).toBe(body.lines.length)
      }
      close()
      expect([source.view.followers.size, source.view.tallies.size, source.tracker.details.size]).toEqual([
        1, 0, 0,
      ])
    }),
    { seed: 5, numRuns: 100 },
  )
})

test('a selection ends when its rows move, so Delete cannot reach others', () => {
  const ds = openShop()
  const { source, press } = openGrid(ds.tables.Lines, { columns: [{ mappingName: 'LineTotal' }] })
  press('Shift+ ', 'Shift+ArrowDown')
  source.sort = 'LineTotal DESC'
  press('Delete')
  expect(source.count).toBe(3)
})

test("a lookup that code sorts stays in the order of its values, and a reset brings the source's sort back", () => {
  const ds = openShop()
  ds.tables.Customers.find('ACME').Name = 'Zenith'
  const { grid, source, state } = openGrid(new BindingSource(ds, 'Orders', { sort: 'CustomerID' }), {
    columns: [customerColumn(ds)],
  })
  const order = () => [...source].map(({ OrderID }) => OrderID)
  expect([order(), state().header.sort]).toEqual([[1, 2, 3], []])
  grid.run(() => toggleSort(grid, 'CustomerID', false))
  expect(order()).toEqual([3, 1, 2])
  grid.run(() => grid.table.editLayout())
  expect([order(), source.sort]).toEqual([[1, 2, 3], 'CustomerID'])
})

test("nested grids take a view manager's settings, follow a new key, and tell when they open and close", () => {
  const ds = openShop()
  const manager = new DataViewManager(ds)
  manager.setViewSettings('Lines', { sort: 'ProductID DESC', allowNew: false })
  const onClose = vi.fn()
  const { grid, source, press } = openGrid(
    new BindingSource(manager, 'Orders'),
    {},
    { details: 'expand', onDetailsOpen: () => onClose },
  )
  press('ArrowLeft', 'ArrowRight')
  const nested = grid.table.details.of(source.current).grids[0].model
  source.current.OrderID = 42
  expect([...nested.table.source].map(({ OrderID, ProductID }) => [OrderID, ProductID])).toEqual([
    [42, 2],
    [42, 1],
  ])
  expect(nested.table.lines.hasNewLine).toBe(false)
  press('ArrowLeft')
  expect(onClose).toHaveBeenCalledOnce()
})

test('a value or a total over rows that are not loaded says so', () => {
  const ds = openShop()
  ds.tables.Orders.core.coverage.extent = 'some'
  const { state } = openGrid(ds.tables.Orders, { columns: [{ mappingName: 'Total', total: 'sum' }] })
  expect([state().body.lines[0].missing, state().footer.totals]).toEqual([
    { 0: 'Not loaded' },
    { 0: 'Not loaded' },
  ])
  ds.tables.Lines.core.coverage.extent = 'all'
  ds.tables.Lines.core.log.touch()
  expect([state().body.lines[0].missing, state().footer.totals]).toEqual([{}, { 0: '49' }])
})

test("a row shows the version that its view's state filter asks for", () => {
  const { Products } = openShop().tables
  Products.find(1).Name = 'Chai'
  const { source, state } = openGrid(Products)
  source.view.rowStateFilter = 'modifiedOriginal'
  expect(state().body.lines.map(({ values }) => values.Name)).toEqual(['Tea'])
})
