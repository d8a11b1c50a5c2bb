import { describe, expect, test } from 'vitest'
import { DataSet, isComplete, RestAdapter } from 'rowbind'
import { openShop, shop, thrownBy } from '../../test/shop.js'

describe('merging a data set whose schema differs', () => {
  const table = { columns: { ID: { type: 'int32' }, Other: { type: 'int32' } }, primaryKey: ['ID'] }
  const open = () => {
    const [target, source] = [0, 1].map(() => new DataSet({ tables: { A: table, B: table } }))
    source.tables.A.addUnique(['Other'], { name: 'U' })
    source.addForeignKey('F', {
      parent: { table: 'A', columns: ['ID'] },
      child: { table: 'B', columns: ['Other'] },
    })
    return { target, source }
  }
  const constraints = (ds) =>
    Object.values(ds.tables).flatMap((each) => each.constraints.map(({ name }) => name))

  test('brings its constraints, once, unless told otherwise', () => {
    const { target, source } = open()
    target.merge(source, { missingSchema: 'ignore' })
    target.merge(source.tables.A)
    expect(thrownBy(() => target.merge(source, { missingSchema: 'error' })).code).toBe('Data')
    expect(constraints(target)).toEqual(['Constraint1', 'Constraint1'])
    target.merge(source)
    target.merge(source)
    expect(constraints(target)).toEqual(constraints(source))
  })

  test('holds the rows that were already there to them', () => {
    const { target, source } = open()
    target.tables.B.load([[1, 99]])
    expect(thrownBy(() => target.merge(source))).toMatchObject({ code: 'Constraint', table: 'B' })
  })

  test('brings its extended properties', () => {
    const { target, source } = open()
    const notes = (ds) => [ds, ds.tables.A, ds.tables.A.columns[1]].map((each) => each.extendedProperties)
    for (const each of notes(source)) Object.assign(each, { shared: 'theirs', added: 1 })
    for (const each of notes(target)) each.shared = 'ours'
    target.merge(source, { preserveChanges: true })
    expect(notes(target)).toEqual(Array(3).fill({ shared: 'ours', added: 1 }))
    target.merge(source)
    expect(notes(target)).toEqual(notes(source))
  })
})

test('a column that was not filled stays unknown in a copy, and a merge takes no null from it', async () => {
  const ds = new DataSet(shop)
  const fetch = async () =>
    Response.json({
      version: 1,
      table: 'Orders',
      columns: ['OrderID', 'Freight'],
      rows: [[1, '3']],
      included: [],
    })
  await new RestAdapter(ds, { url: 'http://shop.test/api', fetch }).fill('Orders', { columns: ['Freight'] })
  ds.tables.Orders.find(1).Freight = '4'
  for (const copy of [ds.copy(), ds.getChanges(), DataSet.fromJSON(JSON.stringify(ds))])
    expect(isComplete(copy.tables.Orders.find(1), 'ShipName')).toBe(false)
  const whole = openShop()
  whole.merge(ds)
  expect(whole.tables.Orders.find(1).toJSON()).toMatchObject({ ShipName: 'North', Freight: '4' })
})

describe('JSON', () => {
  const notes = (ds) =>
    [ds, ds.tables.Orders, ds.tables.Orders.columns[0], ds.relations[0]].map(
      (each) => each.extendedProperties,
    )

  test('keeps extended properties that JSON has no type for', () => {
    const ds = openShop()
    for (const each of notes(ds)) Object.assign(each, { at: new Date(5), big: 2n ** 70n, most: Infinity })
    expect(notes(DataSet.fromJSON(JSON.stringify(ds)))).toEqual(notes(ds))
  })

  test('names the place of a value that it cannot hold', () => {
    const ds = openShop()
    const { Orders } = ds.tables
    Orders.addColumn('Tag', { type: 'object' })
    Orders.find(2).set('Tag', new Map())
    const error = thrownBy(() => ds.toJSON())
    expect([error.table, error.column, error.row === Orders.find(2)]).toEqual(['Orders', 'Tag', true])
    Orders.extendedProperties.render = () => {}
    expect(() => ds.toJSON()).toThrow('An extended property of Orders')
  })
})

test.each(['load', 'load from an iterator', 'merge'])(
  "a listener's new row takes no number from a %s",
  (way) => {
    const columns = { ID: { type: 'int32', autoIncrement: { seed: 1, step: 1 } }, Name: { type: 'string' } }
    const [target, source] = [0, 1].map(
      () => new DataSet({ tables: { T: { columns, primaryKey: ['ID'] } } }).tables.T,
    )
    const rows = [
      [2, 'b'],
      [1, 'a'],
      [3, 'c'],
      [4, 'd'],
    ]
    source.load(rows)
    target.load([[0, 'first']])
    const stop = target.on('rowChanged', () => (stop(), target.add({ Name: 'listener' })))
    if (way === 'merge') target.merge(source)
    else target.load(way === 'load' ? rows : rows.values())
    expect(
      target
        .select()
        .map(({ Name }) => Name)
        .sort(),
    ).toEqual(['a', 'b', 'c', 'd', 'first', 'listener'])
  },
)
