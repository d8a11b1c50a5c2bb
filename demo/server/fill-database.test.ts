import { mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { DataSet, RestAdapter } from 'rowbind'
import { allowAll, createDataHandler, createTables, openDatabase } from 'rowbind/server'
import { afterAll, beforeAll, expect, test } from 'vitest'
import { schema } from '../schema.js'
import { fillIfEmpty } from './fill-database.js'
import { findFiles, importFiles } from './import-folder.js'
import { sampleData } from './sample-data.js'

const files = {
  'customers.csv': 'CustomerID,CompanyName\nOAKCA,"Oak, Ash & Co"\n',
  'Employees.csv': 'EmployeeID,LastName,FirstName,ReportsTo\n1,Hale,Ada,2\n2,Eze,Noor,\n',
  'Shippers.csv': 'ShipperID,CompanyName\n4,Arrow\n',
  'Products.csv': 'ProductID,ProductName,UnitPrice,Discontinued\n9,Tea,2.5,false\n',
  'Orders.csv': 'OrderID,CustomerID,EmployeeID,ShipVia,OrderDate\n700,OAKCA,1,4,2021-08-27T00:00:00\n',
  'Order Details.csv': 'OrderID,ProductID,UnitPrice,Quantity,Discount\n700,9,2.5,3,0.05\n',
}
let folder, db

const importWith = (changes) => {
  for (const [name, text] of Object.entries({ ...files, ...changes })) writeFileSync(join(folder, name), text)
  return fillIfEmpty(db, () => importFiles(findFiles(folder), () => {}))
}

function connect() {
  const handle = createDataHandler({ db, schema, basePath: '/api', authorize: allowAll })
  return new RestAdapter(new DataSet(schema), {
    url: 'http://localhost/api',
    fetch: (...request) => handle(new Request(...request)),
  })
}

beforeAll(async () => {
  folder = mkdtempSync(join(tmpdir(), 'rowbind-import-'))
  db = await openDatabase(':memory:')
  await createTables(db, schema)
  await expect(importWith({ 'Orders.csv': 'OrderID,EmployeeID,Freight\n700,1,lots\n' })).rejects.toThrow(
    /Orders\.csv.*line 2.*Freight/is,
  )
  expect(await importWith({})).toBe(7)
})

afterAll(async () => {
  await db.destroy()
  rmSync(folder, { recursive: true })
})

test('imported rows keep their keys, and new keys carry on after them', async () => {
  const adapter = connect()
  const { Orders, Suppliers } = adapter.dataSet.tables
  await adapter.fill('Orders', { include: ['OrderLines'] })
  expect([Orders.find(700).OrderDate, Orders.find(700).Total]).toEqual(['2021-08-27', '7.13'])
  const [order, supplier] = [Orders.add({ EmployeeID: 1 }), Suppliers.add({ CompanyName: 'First' })]
  await adapter.save()
  expect([order.OrderID, supplier.SupplierID]).toEqual([701, 1])
})

test('a database that has rows is left alone', async () => {
  expect(await fillIfEmpty(db, sampleData)).toBeUndefined()
})

test.each([
  ['Customers', 'OAKCA', 'Orders'],
  ['Employees', 1, 'Orders'],
  ['Shippers', 4, 'Orders'],
  ['Products', 9, 'OrderDetails'],
])('a row of %s that is in use cannot be deleted', async (table, key, user) => {
  const adapter = connect()
  await adapter.fill(table)
  adapter.dataSet.tables[table].find(key).delete()
  await expect(adapter.save()).rejects.toThrow(user)
  expect(adapter.dataSet.hasChanges('deleted')).toBe(true)
})

test('the sample data is the same each time, and gives every customer orders with lines', () => {
  const data = sampleData()
  expect(data.toJSON()).toEqual(sampleData().toJSON())
  expect(
    [...data.tables.Customers.rows].filter((customer) => customer.getChildRows('CustomerOrders').length < 3),
  ).toEqual([])
  expect(data.tables.Orders.select('Total = 0')).toEqual([])
})
