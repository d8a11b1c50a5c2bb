import fc from 'fast-check'
import { UndoHistory } from 'rowbind'
import { afterAll, beforeEach, describe, expect, test } from 'vitest'
import { thrownBy } from '../../test/shop.js'
import { openOffice } from '../../test/office.js'

const server = await openOffice()
beforeEach(() => server.reset())
afterAll(() => server.db.destroy())

async function filled() {
  const client = server.client()
  const history = new UndoHistory(client.ds)
  const fill = () => client.adapter.fill('Orders', { include: ['OrderLines', 'CustomerOrders'] })
  await fill()
  return { ...client, history, fill }
}

async function during({ adapter, line }, action) {
  if (!adapter.dataSet.hasChanges()) return action()
  const held = line.holdReply()
  const saving = adapter.save()
  const deliver = await held
  action()
  deliver()
  return saving
}

/** What the database holds, but for generated keys. */
const stored = () =>
  server.rows(`select "ShipName", "City", "No", "Quantity" from "Orders" left join "Lines" using ("OrderID")
    order by 1, 2, 3, 4`)

describe('after a save', () => {
  test('a deleted order is inserted again, and its lines and earlier steps follow its new key', async () => {
    const { adapter, history, Orders, Lines } = await filled()
    expect(history.canUndo).toBe(false)
    const [before, order, line] = [await stored(), Orders.find(1)!, Lines.find(1, 2)!]
    Lines.find(1, 1)!.delete()
    order.delete()
    await adapter.save()
    history.undo()
    expect([Orders.rows.indexOf(order), order.rowState, line.rowState]).toEqual([0, 'added', 'added'])
    await adapter.save()
    expect([order.OrderID, line.OrderID]).toEqual([4, 4])
    history.undo()
    await adapter.save()
    expect(await stored()).toEqual(before)
    expect(history.canUndo).toBe(false)
  })

  test("the server's versions and spellings are not taken for someone else's change", async () => {
    const { adapter, history, Notes, Readings } = await filled()
    const note = Notes.add({ Title: 'one' })
    await adapter.save()
    note.Title = 'two'
    await adapter.save()
    await server.run(`alter table "Readings" alter "Note" set default 'none'`)
    Readings.add({})
    await adapter.save()
    while (history.undo()) await adapter.save()
    expect(await server.rows('select "Title" from "Notes" union all select "Note" from "Readings"')).toEqual([
      ['a'],
    ])
  })

  test("another user's change stays in other columns, and stops a step in its own", async () => {
    const { ds, adapter, history, fill, Orders } = await filled()
    Orders.find(1)!.City = 'Bern'
    ds.batch(() => [(Orders.find(3)!.City = 'Graz'), (Orders.find(2)!.City = 'Pisa')])
    await adapter.save()
    await server.run(`update "Orders" set "ShipName" = 'Theirs' where "OrderID" = 1`)
    await server.run(`update "Orders" set "City" = 'Bari' where "OrderID" = 2`)
    await fill()
    expect(thrownBy(() => history.undo())).toMatchObject({ reason: 'changed', column: 'City' })
    expect(ds.hasChanges()).toBe(false)
    history.undo()
    await adapter.save()
    expect(await server.rows('select "ShipName", "City" from "Orders" order by "OrderID"')).toEqual([
      ['Theirs', 'Oslo'],
      ['South', 'Bari'],
      ['East', 'Graz'],
    ])
  })

  test.each(['after', 'during'])(
    'undoing a delete %s its save says once that unloaded lines are lost',
    async (when) => {
      const client = server.client()
      const { ds, adapter, Orders } = client
      const history = new UndoHistory(ds)
      await adapter.fill('Orders')
      const order = Orders.find(1)!
      order.delete()
      expect([history.undo(), history.redo()]).toEqual([true, true])
      const undoTwice = () => {
        expect(thrownBy(() => history.undo())).toMatchObject({ reason: 'childrenNotLoaded', table: 'Orders' })
        expect([order.hasVersion('current'), history.undo(), order.ShipName]).toEqual([false, true, 'North'])
      }
      await (when === 'during' ? during(client, undoTwice) : adapter.save().then(undoTwice))
      await adapter.save()
      expect(await stored()).toContainEqual(['North', 'Oslo', null, null])
    },
  )

  test('a row that was filled with only some columns is not inserted again without the rest', async () => {
    const { ds, adapter, Orders } = server.client()
    const history = new UndoHistory(ds)
    await adapter.fill('Orders', { columns: ['OrderID', 'ShipName'], include: ['OrderLines'] })
    Orders.find(3)!.delete()
    history.undo()
    expect(ds.hasChanges()).toBe(false)
    history.redo()
    await adapter.save()
    expect(thrownBy(() => history.undo())).toMatchObject({ reason: 'notLoaded' })
    expect(ds.hasChanges()).toBe(false)
  })
})

test('with saves anywhere, even in flight, undoing everything gives the database its first contents', async () => {
  const pick = (table, n) => table.select().at(n % table.select().length)
  const actions = [
    ({ Orders }, n, i) => Orders.add({ ShipName: `New ${i}` }),
    ({ Orders }, n, i) => pick(Orders, -1 - n)?.set('City', `City ${i}`),
    ({ Orders }, n) => pick(Orders, -1 - n)?.delete(),
    ({ Orders, Lines }, n, i) =>
      pick(Orders, -1 - n) && Lines.add({ OrderID: pick(Orders, -1 - n).OrderID, No: 9 + i }),
    ({ Lines }, n, i) => pick(Lines, -1 - n)?.set('Quantity', 50 + i),
    ({ Lines }, n) => pick(Lines, -1 - n)?.delete(),
    ({ history }) => history.undo(),
    ({ history }) => history.undo(),
    ({ history }) => history.redo(),
  ]
  const action = fc.tuple(fc.nat(actions.length - 1), fc.nat(1), fc.constantFrom('no', 'before', 'during'))
  const property = fc.asyncProperty(fc.array(action, { minLength: 4, maxLength: 10 }), async (script) => {
    await server.reset()
    const client = await filled()
    const { adapter, history } = client
    const first = await stored()
    for (const [i, [which, n, save]] of script.entries()) {
      const run = () => actions[which]!(client, n, i)
      if (save === 'before') await adapter.save()
      await (save === 'during' ? during(client, run) : run())
    }
    while (history.redo());
    await adapter.save()
    const last = await stored()
    while (history.undo());
    await adapter.save()
    expect(await stored()).toEqual(first)
    while (history.redo());
    await adapter.save()
    expect(await stored()).toEqual(last)
  })
  await fc.assert(property, { seed: 9, numRuns: Number(process.env.RUNS ?? 20) })
}, 120_000)
