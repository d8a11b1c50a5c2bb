import { BindingSource, DataSet, UndoHistory } from 'rowbind'
import { expect, test } from 'vitest'
import { openShop } from '../../test/shop.js'

test('a copy has new keys, the given values and its own children, at every level', async () => {
  const ds = openShop()
  const history = new UndoHistory(ds)
  const customers = new BindingSource(ds, 'Customers')
  const include = [{ relation: 'CustomerOrders', include: ['OrderLines'] }] as const
  await expect(customers.duplicate({ include })).rejects.toThrow(/needs its own CustomerID/)
  await expect(customers.duplicate({ include, values: { CustomerID: 'BOLT' } })).rejects.toThrow()
  expect([ds.hasChanges(), customers.count, customers.position]).toEqual([false, 2, 0])
  const copy = await customers.duplicate({ include, values: { CustomerID: 'COPY' } })
  expect([customers.current, copy.Name, copy.Spent, ds.tables.Lines.rows.count]).toEqual([
    copy,
    'Acme',
    '49',
    6,
  ])
  history.undo()
  expect([ds.hasChanges(), history.canUndo]).toEqual([false, false])
})

test('a copy that needs a key stays open for it, under its master', async () => {
  const lines = new BindingSource(new BindingSource(openShop(), 'Orders'), 'OrderLines')
  const copy = await lines.duplicate()
  expect([copy.isNew, copy.OrderID, copy.ProductID, copy.UnitPrice]).toEqual([true, 1, null, '4.5'])
})

test('rows that referred to each other have copies that do', async () => {
  const [ID, whole] = [{ type: 'int32', autoIncrement: { seed: -1, step: -1 } }, { type: 'int32' }] as const
  const link = (table, column) => ({
    parent: { table, columns: ['ID'] },
    child: { table: 'Steps', columns: [column] },
  })
  const ds = new DataSet({
    tables: {
      Plans: { columns: { ID }, primaryKey: ['ID'] },
      Steps: { columns: { ID, Plan: whole, After: whole }, primaryKey: ['ID'] },
    },
    relations: { PlanSteps: link('Plans', 'Plan'), Next: link('Steps', 'After') },
  })
  ds.tables.Plans.load([{ ID: 1 }])
  ds.tables.Steps.load([
    { ID: 1, Plan: 1 },
    { ID: 2, Plan: 1, After: 1 },
  ])
  await new BindingSource(ds, 'Plans').duplicate({ include: ['PlanSteps'] })
  expect([...ds.tables.Steps.rows].slice(2).map((row) => row.itemArray)).toEqual([
    [-1, -1, null],
    [-2, -1, -1],
  ])
})
