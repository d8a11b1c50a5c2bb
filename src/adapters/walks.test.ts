import fc from 'fast-check'
import { RowbindError } from 'rowbind'
import { afterAll, expect, test } from 'vitest'
import { openOffice } from '../../test/office.js'

const server = await openOffice()
afterAll(() => server.db.destroy())

const pick = (table, n: number) => table.select()[n % (table.select().length || 1)]

function swap(table, column: string, a: number, b: number, spare) {
  const [first, second] = [pick(table, a), pick(table, b)]
  if (first === second) return
  const values = [first[column], second[column]]
  first[column] = spare
  second[column] = values[0]
  first[column] = values[1]
}

/** Each takes the tables, two random numbers, and a number that is never used twice. */
const edits = {
  addCustomer: ({ Customers }, a) => Customers.add({ Code: ['ACME', 'BOLT', 'CORE'][a % 3], Name: `n${a}` }),
  rekeyCustomer: ({ Customers }, a, _, fresh) => pick(Customers, a)?.set('Code', `C${fresh}`),
  reuseCode: ({ Customers }, a, b) =>
    pick(Customers, a)?.set('Code', ['ACME', 'BOLT', 'CORE', 'Acme'][b % 4]),
  swapCustomers: ({ Customers }, a, b, fresh) => swap(Customers, 'Code', a, b, `C${fresh}`),
  swapLines: ({ Lines }, a, b, fresh) => swap(Lines, 'No', a, b, fresh),
  swapStaff: ({ Staff }, a, b, fresh) => swap(Staff, 'Name', a, b, `s${fresh}`),
  deleteCustomer: ({ Customers }, a) => pick(Customers, a)?.delete(),
  addOrder: ({ Customers, Orders }, a) => Orders.add({ Code: pick(Customers, a)?.Code, ShipName: 'same' }),
  moveOrder: ({ Customers, Orders }, a, b) => pick(Orders, a)?.set('Code', pick(Customers, b)?.Code ?? null),
  deleteOrder: ({ Orders }, a) => pick(Orders, a)?.delete(),
  addLine: ({ Orders, Lines }, a, b) => Lines.add({ OrderID: pick(Orders, a)?.OrderID, No: b % 3 }),
  moveLine: ({ Orders, Lines }, a, b, fresh) =>
    pick(Orders, b) && pick(Lines, a) && (pick(Lines, a).itemArray = [pick(Orders, b).OrderID, fresh]),
  editLine: ({ Lines }, a, b) => pick(Lines, a)?.set('Quantity', b),
  deleteLine: ({ Lines }, a) => pick(Lines, a)?.delete(),
  addStaff: ({ Staff }, a, _, fresh) => Staff.add({ Name: `s${fresh}`, Boss: pick(Staff, a)?.ID }),
  moveStaff: ({ Staff }, a, b) => pick(Staff, a)?.set('Boss', b % 3 === 0 ? null : pick(Staff, b).ID),
  deleteStaff: ({ Staff }, a) => pick(Staff, a)?.delete(),
  reject: ({ ds }) => ds.rejectChanges(),
}
const edit = fc.tuple(fc.constantFrom(...Object.keys(edits)), fc.nat(11), fc.nat(11))
const round = fc.record({
  before: fc.array(edit, { minLength: 2, maxLength: 10 }),
  during: fc.array(edit, { maxLength: 5 }),
  fault: fc.constantFrom(undefined, 'loseReply', 'loseRequest'),
  refresh: fc.boolean(),
})

test('after any edits, made before and during saves that may fail, the database is what the screen shows', async () => {
  const walk = fc.asyncProperty(fc.array(round, { minLength: 2, maxLength: 4 }), async (rounds) => {
    await server.reset()
    const client = server.client()
    const { ds, adapter, line } = client
    const names = ['Customers', 'Orders', 'Lines', 'Staff'] as const
    for (const name of names) await adapter.fill(name)
    let fresh = 100
    const apply = ([name, a, b]) => {
      try {
        edits[name](client, a, b, fresh++)
      } catch (error) {
        if (!(error instanceof RowbindError)) throw error
      }
    }
    // A real key changes a row's values, but never which row its parent is.
    const ids = new Map()
    const idOf = (row) => ids.get(row) ?? ids.set(row, ids.size).get(row)
    const family = (row) =>
      [row, ...row.table.parentRelations.map((up) => row.getParentRow(up.name))].map(idOf).join()
    const families = () => names.map((name) => client[name].select().map(family).sort())
    for (const { before, during, fault, refresh } of rounds) {
      before.forEach(apply)
      if (fault && ds.hasChanges()) line[fault]()
      const saving = adapter.save()
      during.forEach(apply)
      const shown = families()
      await saving.catch((error) => expect(error.code, error.message).toBe('Network'))
      if (refresh) await adapter.refresh()
      expect(families()).toEqual(shown)
    }
    const shown = families()
    await adapter.save()
    expect([ds.hasChanges(), ds.enforceConstraints, families()]).toEqual([false, true, shown])
    const other = server.client()
    for (const name of names) await other.adapter.fill(name)
    const dump = (tables) =>
      names.map((name) =>
        tables[name]
          .select()
          .map((row) => JSON.stringify(row))
          .sort(),
      )
    expect(dump(client)).toEqual(dump(other))
  })
  await fc.assert(walk, { seed: 1, numRuns: 30 })
})
