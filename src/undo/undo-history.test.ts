import fc from 'fast-check'
import { Binding, BindingSource, DataSet, DataView, RowbindError, UndoHistory } from 'rowbind'
import { readCsv } from 'rowbind/sheets'
import { describe, expect, test } from 'vitest'
import { openShop, thrownBy } from '../../test/shop.js'

function open(options?) {
  const ds = openShop()
  return { ds, history: new UndoHistory(ds, options), ...ds.tables }
}

const count = (step: () => boolean) => {
  let steps = 0
  while (step()) steps++
  return steps
}

describe('any sequence of edits', () => {
  const pick = (table, n) =>
    [...table.rows].filter((row) => row.rowState !== 'deleted').at(n % table.rows.count)
  const edits = [
    ({ Orders }, a, b) => pick(Orders, a)?.set('ShipName', `S${b % 3}`),
    ({ Orders }, a, b) => pick(Orders, a)?.set('Freight', b % 4 ? `${b}.50` : null),
    ({ Orders }, a, b) => pick(Orders, a)?.set('OrderID', b),
    ({ Orders }, a, b) => Orders.add({ CustomerID: a % 2 ? 'ACME' : null, ShipName: `S${b % 3}` }),
    ({ Orders }, a, b) => Orders.insert(Orders.newRow({ ShipName: `S${b % 3}` }), a % 4),
    ({ Orders }, a) => pick(Orders, a)?.delete(),
    ({ Orders }, a) => Orders.rows.at(a % 4)?.rejectChanges(),
    ({ Orders }, a) => pick(Orders, a)?.setModified(),
    ({ Customers }, a, b) => pick(Customers, a)?.set('CustomerID', ['ACME', 'acme', 'CORK'][b % 3]),
    ({ Lines, Orders }, a, b) =>
      Lines.add({ OrderID: pick(Orders, a)?.OrderID, ProductID: b % 4, UnitPrice: '2' }),
    ({ Lines }, a, b) => pick(Lines, a)?.set('Quantity', b),
    ({ Lines }, a) => pick(Lines, a)?.delete(),
    ({ ds }) => ds.rejectChanges(),
  ]
  const edit = fc.tuple(fc.nat(edits.length - 1), fc.nat(7), fc.nat(7))
  const action = fc.record({
    kind: fc.constantFrom('batch', 'batch', 'batch', 'transaction', 'undo', 'redo'),
    parts: fc.array(edit, { minLength: 1, maxLength: 6 }),
  })
  const refusable = (run) => {
    try {
      run()
    } catch (error) {
      if (!(error instanceof RowbindError)) throw error
    }
  }

  test('undoes to each earlier data set exactly, and redoes to each later one', () => {
    const property = fc.property(fc.array(action, { maxLength: 14, size: 'max' }), (actions) => {
      const shop = open()
      const { ds, history, Orders, Lines } = shop
      Lines.on('rowChanged', ({ row, action }) => {
        if (action === 'add') row.getParentRow('OrderLines')?.set('OrderDate', '2026-01-01')
      })
      const sorted = new DataView(Orders, { sort: 'ShipName' })
      const ids = new Map()
      const idOf = (row) => ids.get(row) ?? ids.set(row, ids.size).get(row)
      // An autoIncrement number that has been used stays spent.
      const picture = () =>
        JSON.stringify(
          {
            json: ds.toJSON(),
            rows: Object.values(ds.tables).map((table) =>
              [...table.rows].map((row) => [idOf(row), row.rowState !== 'deleted' && row]),
            ),
            sorted: [...sorted].map(({ row }) => idOf(row)),
          },
          (name, value) => (name === 'next' ? undefined : value),
        )
      const pictures = [picture()]
      let at = 0
      const travel = (kind) => {
        const to = at + (kind === 'undo' ? -1 : 1)
        expect(history[kind]()).toBe(to in pictures)
        if (to in pictures) at = to
        if (picture() !== pictures[at]) expect(JSON.parse(picture())).toEqual(JSON.parse(pictures[at]!))
      }
      for (const { kind, parts } of actions) {
        if (kind === 'undo' || kind === 'redo') travel(kind)
        else {
          const runs = parts.map(
            ([i, a, b]) =>
              () =>
                edits[i]!(shop, a, b),
          )
          refusable(() => ds[kind](() => runs.forEach(kind === 'batch' ? refusable : (run) => run())))
          // A refused rejectChanges leaves marks and switches constraints off, which is no edit.
          fc.pre(ds.enforceConstraints)
          if (picture() !== pictures[at]) pictures.splice(++at, Infinity, picture())
        }
      }
      for (const kind of ['undo', 'redo', 'undo']) pictures.forEach(() => travel(kind))
    })
    fc.assert(property, { seed: 9, numRuns: Number(process.env.RUNS ?? 100) })
  })
})

describe('a step', () => {
  test('holds what listeners and subscribers did, and they do not do it again', () => {
    const { ds, history, Orders, Lines, Products } = open()
    Lines.on('rowChanged', () => void (Products.find(3)!.Name += '!'))
    const stop = ds.subscribe(() => (stop(), (Orders.find(3)!.ShipName = 'Later')))
    Lines.find(1, 1)!.Quantity = 9
    const name = Products.find(3)!.Name
    expect(count(() => history.undo())).toBe(1)
    expect(ds.hasChanges()).toBe(false)
    history.redo()
    expect([Products.find(3)!.Name, Orders.find(3)!.ShipName]).toEqual([name, 'Later'])
  })

  test('is a whole import', () => {
    const { ds, history, Products } = open()
    const lines = Array.from({ length: 300 }, (_, i) => `${i + 10},P${i}`)
    readCsv(Products, ['ProductID,Name', ...lines].join('\n'))
    expect(Products.rows.count).toBe(303)
    expect(count(() => history.undo())).toBe(1)
    expect([Products.rows.count, ds.hasChanges()]).toEqual([3, false])
  })

  test('is never a load, a merge, an acceptance, a removal or a clearing', () => {
    const { ds, history, Products, Lines } = open()
    Products.load([{ ProductID: 1, Name: 'Chai' }, { ProductID: 4 }])
    ds.merge(openShop())
    ds.acceptChanges()
    Products.remove(Products.find(4)!)
    expect(history.canUndo).toBe(false)
    Lines.find(1, 1)!.delete()
    Lines.add({ OrderID: 3, ProductID: 1 })
    Lines.clear()
    expect(history.canUndo).toBe(false)
  })

  test('brings rows back in order after their deletion is accepted, in a table with insertions', () => {
    const { ds, history, Products } = open()
    for (const ProductID of [7, 8, 9]) Products.insert(Products.newRow({ ProductID }), 1)
    ds.acceptChanges()
    const rows = [...Products.rows]
    for (const id of [8, 7, 9]) Products.find(id)!.delete()
    ds.acceptChanges()
    for (let i = 0; i < 3; i++) history.undo()
    expect([...Products.rows].map((row) => rows.indexOf(row))).toEqual([0, 1, 2, 3, 4, 5])
  })

  test('gives a returning row another number if its own is taken, and its children follow', () => {
    const { history, Orders, Lines } = open()
    const order = Orders.add({ ShipName: 'West' })
    const line = Lines.add({ OrderID: order.OrderID, ProductID: 1 })
    count(() => history.undo())
    Orders.load([{ OrderID: -1, ShipName: 'Other' }])
    expect(count(() => history.redo())).toBe(2)
    expect([order.OrderID, line.OrderID]).toEqual([-2, -2])
  })

  test('that would break a constraint changes nothing, and the one before it is next', () => {
    const { ds, history, Products, Lines } = open()
    Products.find(3)!.Name = 'Pepper'
    ds.batch(() => [(Products.find(2)!.Name = 'Oats'), Products.add({ ProductID: 4 })])
    Lines.load([{ OrderID: 3, ProductID: 4 }])
    const before = ds.toJSON()
    expect(thrownBy(() => history.undo())).toMatchObject({ name: 'UndoError', reason: 'constraint' })
    expect(ds.toJSON()).toEqual(before)
    history.undo()
    expect(Products.find(3)!.Name).toBe('Salt')
  })

  test('is recorded in a table that is added later', () => {
    const ds = new DataSet()
    const history = new UndoHistory(ds)
    const table = ds.addTable('T', { columns: { A: { type: 'int32' } } })
    table.add({ A: 1 })
    history.undo()
    expect(table.rows.count).toBe(0)
  })
})

describe('an open edit', () => {
  function typing() {
    const shop = open()
    const orders = new BindingSource(shop.ds, 'Orders')
    shop.Products.find(1)!.Name = 'Chai'
    return { ...shop, orders, freight: new Binding(orders, 'Freight') }
  }

  test('is the step that is undone, and can be redone', () => {
    const { history, Orders, Products, freight } = typing()
    freight.setText('12')
    history.undo()
    expect([Orders.find(1)!.rowState, Products.find(1)!.Name]).toEqual(['unchanged', 'Chai'])
    history.redo()
    expect(Orders.find(1)!.Freight).toBe('12')
  })

  test('that is refused stays as typed, and holds up undo and redo', () => {
    const { history, orders, Products, freight } = typing()
    Products.find(2)!.Name = 'Oats'
    history.undo()
    freight.setText('lots')
    expect(history.canRedo).toBe(false)
    for (const kind of ['undo', 'redo'] as const)
      expect(thrownBy(() => history[kind]())).toMatchObject({ reason: 'editing' })
    expect(orders.store.getState().isEditing).toBe(true)
    orders.cancelEdit()
    expect([count(() => history.redo()), count(() => history.undo())]).toEqual([1, 2])
  })

  test('of a new row with nothing typed is discarded', () => {
    const { history, orders, Products } = typing()
    orders.addNew()
    expect(history.undo()).toBe(true)
    expect([orders.count, Products.find(1)!.Name]).toEqual([3, 'Chai'])
  })
})

describe('history', () => {
  test.each([
    [{ maxSteps: 3 }, 'a', 3],
    [{ maxValues: 20 }, 'a', 5],
    [{ maxValues: 100 }, 'a'.repeat(640), 2],
  ])('keeps the latest steps within %o', (options, text, steps) => {
    const { history, Products } = open(options)
    for (let i = 0; i < 10; i++) Products.find(1)!.Name = text + i
    expect(count(() => history.undo())).toBe(steps)
    expect(Products.find(1)!.Name).toBe(text + (9 - steps))
  })

  test('ends at a step that is too large, unless that fails', () => {
    const { ds, history, Products } = open({ maxValues: 20 })
    const addMany = () => Array.from({ length: 50 }, (_, i) => Products.add({ ProductID: 10 + i }))
    Products.find(1)!.Name = 'Chai'
    thrownBy(() => ds.transaction(() => [addMany(), addMany()]))
    expect(history.canUndo).toBe(true)
    ds.batch(addMany)
    expect(history.canUndo).toBe(false)
  })

  test('records nothing once disposed, and refuses bad limits', () => {
    const { ds, history, Products } = open()
    history.dispose()
    Products.find(1)!.Name = 'Chai'
    expect(history.undo()).toBe(false)
    expect(() => new UndoHistory(ds, { maxSteps: 0 })).toThrow(/maxSteps must be 1 or more/)
  })
})
