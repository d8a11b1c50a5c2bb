import { readFileSync } from 'node:fs'
import { BindingSource, DataSet, DataView, RestAdapter } from 'rowbind'
import { expect, test } from 'vitest'

test('every member that the porting guide names exists', () => {
  const ds = new DataSet({ tables: { Orders: { columns: { ID: { type: 'int32' } } } } })
  const table = ds.tables.Orders
  const adapter = new RestAdapter(ds, { url: 'http://127.0.0.1/api' })
  const owners = {
    ds,
    table,
    adapter,
    row: table.add({}),
    view: new DataView(table),
    source: new BindingSource(table),
  }
  const ours = [...readFileSync('docs/dotnet-names.md', 'utf8').matchAll(/^\|.*?\|(.*)\|$/gm)]
    .map(([, cell]) => cell)
    .join()
  const named = [...ours.matchAll(/`(ds|table|row|view|source|adapter)\.(\w+)/g)]
  expect(named.length).toBeGreaterThan(100)
  expect(named.filter(([, owner, member]) => !(member in owners[owner])).map(([name]) => name)).toEqual([])
})
