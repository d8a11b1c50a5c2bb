import { BindingSource, UndoHistory } from 'rowbind'
import { expect, test } from 'vitest'
import { pasteCells } from '../components/grid/clipboard/range-actions.js'
import { openGrid } from '../../test/open-grid.js'
import { openShop } from '../../test/shop.js'

test('a paste that changes rows and adds one is a single step, and a refused one is none', () => {
  const ds = openShop()
  const history = new UndoHistory(ds)
  const lines = new BindingSource(new BindingSource(ds, 'Orders'), 'OrderLines')
  const { grid } = openGrid(lines, { columns: [{ mappingName: 'ProductID' }, { mappingName: 'Quantity' }] })
  const quantities = () => [...lines].map(({ Quantity }) => Quantity)
  grid.run(() => pasteCells(grid, '1\t5\n2\t0'))
  expect([quantities(), history.canUndo]).toEqual([[2, 1], false])
  grid.run(() => pasteCells(grid, '1\t5\n2\t6\n3\t7'))
  expect(quantities()).toEqual([5, 6, 7])
  history.undo()
  expect([quantities(), ds.hasChanges(), history.canUndo]).toEqual([[2, 1], false, false])
  history.redo()
  expect([quantities(), history.canRedo]).toEqual([[5, 6, 7], false])
})
