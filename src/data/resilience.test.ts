import { setFlagsFromString } from 'node:v8'
import { runInNewContext } from 'node:vm'
import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { BindingSource, DataSet, DataTable, DataView, defaultView } from 'rowbind'
import { openShop, thrownBy } from '../../test/shop.js'

const names = (list) => Array.from(list, (row) => row.ShipName)

describe('a listener that sets itself off for ever is stopped with a message', () => {
  const listeners = {
    subscriber: (ds, change) => ds.subscribe(change),
    rowChanged: (ds, change) => ds.tables.Orders.on('rowChanged', change),
    listChanged: (ds, change) => new DataView(ds.tables.Orders).on('listChanged', change),
    source: (ds, change) => new BindingSource(ds, 'Orders').subscribe(change),
  }
  test.each(Object.keys(listeners))('%s', (kind) => {
    const ds = openShop()
    const view = new DataView(ds.tables.Orders, { sort: 'ShipName' })
    const order = ds.tables.Orders.find(1)
    const stop = listeners[kind](ds, () => {
      order.ShipName = 'Again'
      order.Freight = '1'
    })
    expect(thrownBy(() => (order.Freight = '2')).message).toMatch(/keeps making changes/)
    stop()
    ds.tables.Orders.find(2).ShipName = 'A'
    expect(names(view)).toEqual(['A', 'Again', 'East'])
  })
})

test('a transaction refuses to be asynchronous, and leaves nothing behind', async () => {
  const ds = openShop()
  const change = () => (ds.tables.Orders.find(1).Freight = '9')
  const actions = [async () => (await change(), change()), () => Promise.resolve(change())]
  for (const action of actions) expect(() => ds.transaction(action)).toThrow('cannot be asynchronous')
  await new Promise((resume) => setTimeout(resume))
  expect(ds.hasChanges()).toBe(false)
})

test('a row is inserted last if a listener has shortened the table meanwhile', () => {
  const table = new DataTable('T', { columns: { N: { type: 'int32' } } })
  table.load([[1], [2], [3]])
  table.on('rowChanging', ({ action }) => action === 'add' && table.clear())
  table.insert([4], 2)
  expect(Array.from(table.rows, (row) => row.N)).toEqual([4])
})

test('rows keep their order however often one place is inserted at', () => {
  fc.assert(
    fc.property(fc.array(fc.tuple(fc.nat(400), fc.nat(150), fc.nat(1)), { maxLength: 6 }), (runs) => {
      const table = new DataTable('T', { columns: { N: { type: 'int32' } } })
      const view = new DataView(table)
      const model = []
      for (const [start, count, drift] of runs) {
        for (let i = 0; i < count; i++) {
          const index = Math.min(start + i * drift, model.length)
          model.splice(index, 0, table.insert([i], index))
        }
      }
      expect(model.map((row) => [table.rows.indexOf(row), view.indexOf(row)])).toEqual(
        model.map((_, i) => [i, i]),
      )
    }),
    { seed: 1, numRuns: 30 },
  )
})

test('a key change, a rejection and an acceptance cascade to any depth', () => {
  const int = { type: 'int32' }
  const ds = new DataSet({
    tables: { T: { columns: { Tree: int, ID: int, Up: int }, primaryKey: ['Tree', 'ID'] } },
    relations: {
      Below: {
        parent: { table: 'T', columns: ['Tree', 'ID'] },
        child: { table: 'T', columns: ['Tree', 'Up'] },
        onAcceptReject: 'cascade',
      },
    },
  })
  const { T } = ds.tables
  T.load(Array.from({ length: 5000 }, (_, i) => [1, i, Math.max(i - 1, 0)]))
  const root = T.rows.at(0)
  root.Tree = 2
  expect(T.select('Tree = 2')).toHaveLength(5000)
  root.rejectChanges()
  expect([T.select('Tree = 1').length, ds.hasChanges()]).toEqual([5000, false])
  root.Tree = 3
  root.acceptChanges()
  expect([T.select('Tree = 3').length, ds.hasChanges()]).toEqual([5000, false])
})

test('a sum of doubles that follows new rows equals one made afresh', () => {
  const ds = new DataSet({
    tables: {
      P: {
        columns: {
          ID: { type: 'int32' },
          X: { type: 'double', expression: 'Sum(Child.X)' },
          Y: { type: 'double', expression: 'Sum(Child.Y)' },
        },
      },
      C: {
        columns: { ID: { type: 'int32' }, X: { type: 'double' }, Y: { type: 'double', expression: 'X * 3' } },
      },
    },
    relations: { PC: { parent: { table: 'P', columns: ['ID'] }, child: { table: 'C', columns: ['ID'] } } },
  })
  const { P, C } = ds.tables
  const parent = P.add([1])
  for (let i = 1; i < 200; i++) {
    C.add([1, i % 7 === 0 ? null : 1e6 / i])
    if (i % 10 === 0) C.rows.at(i % 20 === 0 ? -1 : 6).X = 0.1 * i
    if (i % 45 === 0) C.rows.at(2).delete()
    expect([parent.X, parent.Y]).toEqual([C.compute('Sum(X)'), C.compute('Sum(Y)')])
  }
})

test('a row from newRow that is let go of is freed with its values, and one that is kept is not', async () => {
  setFlagsFromString('--expose-gc')
  const collect = runInNewContext('gc')
  const table = new DataTable('T', { columns: { Value: { type: 'object' } } })
  const abandon = (Value) => (table.newRow({ Value }), new WeakRef(Value))
  const value = abandon({})
  const kept = table.newRow({ Value: 'kept' })
  table.add(table.newRow({ Value: 'added' })).rowError = 'Marked'
  for (let i = 0; i < 5; i++) {
    await new Promise((resume) => setTimeout(resume))
    collect()
  }
  expect(value.deref()).toBeUndefined()
  table.add(kept)
  expect(Array.from(table.rows, (row) => [row.Value, row.rowError])).toEqual([
    ['added', 'Marked'],
    ['kept', ''],
  ])
})

test('a view sorted by bytes that were changed in place still holds exactly its rows', () => {
  const table = new DataTable('T', { columns: { Bytes: { type: 'binary' } } })
  table.load(Array.from({ length: 9 }, (_, i) => [Uint8Array.of(i)]))
  const view = new DataView(table, { sort: 'Bytes' })
  table.rows.at(0).Bytes[0] = 200
  for (const row of table.rows) table.remove(row)
  expect(view.count).toBe(0)
})

test('a default view that was disposed is made again', () => {
  const { Orders } = openShop().tables
  defaultView(Orders).dispose()
  expect(defaultView(Orders).count).toBe(3)
})

test('a mistake that only the types would catch says what is allowed', () => {
  const ds = openShop()
  const { Orders } = ds.tables
  const mistakes = [
    [() => Orders.on('rowchanged', () => {}), 'rowChanged'],
    [() => new DataView(Orders).on('changed', () => {}), 'listChanged'],
    [() => new BindingSource(Orders).on('PositionChanged', () => {}), 'positionChanged'],
    [() => new DataView(Orders, { rowfilter: 'OrderID = 1' }), 'rowFilter'],
    [() => new BindingSource(ds, 'Orders', { Sort: 'OrderID' }), "'sort'"],
    [() => new BindingSource(Orders, { sort: 'OrderID' }), 'come third'],
    [() => Orders.find(1).get('Freight', 'Original'), 'original, current'],
    [() => Orders.importRow({ OrderID: 9 }), 'Use add'],
    [() => ds.merge(ds.getChanges()), 'getChanges gives undefined'],
    [() => ds.merge(ds.copy(), true), 'preserveChanges'],
  ]
  for (const [mistake, advice] of mistakes)
    expect(thrownBy(mistake)).toMatchObject({ code: 'Argument', message: expect.stringContaining(advice) })
})
