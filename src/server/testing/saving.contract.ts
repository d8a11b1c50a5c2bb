import fc from 'fast-check'
import { DataSet, defineSchema } from 'rowbind'
import { describe, expect, test } from 'vitest'
import { insert, remove, update } from './databases.js'
import { shop, shopRows } from './shop.js'

const faults = ({ issues }) => issues.map(({ change, code, column }) => [change, code, column])

export function savingContract(bench) {
  const open = (options = {}) => bench().site(shop, { rows: shopRows, ...options })

  describe('a save', () => {
    test('gives new rows their keys and defaults, and their descendants follow', async () => {
      const { save, errors } = await open()
      const { rows } = await save([
        insert('Products', { ID: -1, Name: 'Rye' }),
        insert('Orders', { ID: -1, Customer: 'CORE' }),
        insert('Orders', { ID: -2, Customer: 'CORE', Freight: '1.005' }),
        insert('Lines', { Order: -2, Product: -1 }),
        insert('Lines', { Order: -1, Product: 1, Quantity: null }),
        insert('Notes', { Order: -2, Product: -1, Number: -1 }),
        update('Lines', { Order: 1, Product: 1 }, { Order: -1, Product: -1 }),
      ])
      expect(errors).toEqual([])
      expect(rows).toMatchObject([
        { ID: 4 },
        { ID: 4 },
        { ID: 5, Freight: '1.01' },
        { Order: 5, Product: 4, Quantity: 1 },
        { Order: 4, Product: 1, Quantity: null },
        { Order: 5, Product: 4, Number: -1 },
        { Order: 4, Product: 4, Price: '4.5' },
      ])
    })

    test('links new rows to each other, to themselves and round a cycle', async () => {
      const { save } = await open()
      const { rows } = await save([
        insert('Staff', { ID: -1, Boss: -1 }),
        insert('Staff', { ID: -2, Boss: -1 }),
        insert('Staff', { ID: -3, Boss: -4 }),
        update('Staff', { ID: 1 }, { Boss: -4 }),
        insert('Staff', { ID: -4, Boss: -3 }),
        insert('Orders', { ID: -1, Customer: 'new' }),
        insert('Customers', { Code: 'NEW', Name: 'Later' }),
      ])
      expect(rows.slice(0, 5).map(({ ID, Boss }) => [ID, Boss])).toEqual([
        [3, 3],
        [4, 3],
        [5, 6],
        [1, 6],
        [6, 5],
      ])
      expect(rows[5].Customer).toBe('NEW')
    })

    test('refuses a required reference to a later row', async () => {
      const { save } = await open()
      const answer = await save([insert('Lines', { Order: -1, Product: 1 }), insert('Orders', { ID: -1 })])
      expect(faults(answer)).toEqual([[0, 'InvalidConstraint', 'Order']])
    })

    test('reuses a deleted key', async () => {
      const { save, read } = await open()
      const { rows } = await save([
        remove('Customers', { Code: 'ACME' }),
        insert('Customers', { Code: 'ACME', Name: 'Again' }),
      ])
      expect(rows).toEqual([null, { Code: 'ACME', Name: 'Again', Credit: '100', Since: null }])
      expect(await read('Lines')).toEqual([])
    })

    test('follows loaded rows through a cascade, and leaves the others to the database', async () => {
      const { save, read } = await open()
      const { rows } = await save([
        update('Lines', { Order: 1, Product: 1 }, { Product: 3 }, { Product: 1 }),
        update(
          'Notes',
          { Order: 1, Product: 1, Number: 1 },
          { Product: 3, Text: 'Moved' },
          { Product: 1, Text: 'Loose' },
        ),
        update('Orders', { ID: 2 }, { Freight: '2' }),
        update('Customers', { Code: 'ACME' }, { Code: 'APEX' }),
        update('Orders', { ID: 1 }, { Customer: 'APEX' }, { Customer: 'ACME' }),
      ])
      expect(rows).toMatchObject([
        { Product: 3 },
        { Product: 3, Text: 'Moved' },
        { Customer: 'APEX' },
        { Code: 'APEX' },
        { Customer: 'APEX' },
      ])
      expect(await read('Orders', { filter: "Customer = 'APEX'" })).toHaveLength(2)
    })

    test('takes a delete that a cascade has already done, but not an edit that it would lose', async () => {
      const { save, read } = await open()
      const lost = await save([
        remove('Orders', { ID: 1 }),
        update('Lines', { Order: 1, Product: 2 }, { Order: 3 }),
      ])
      expect(faults(lost)).toEqual([[1, 'InvalidConstraint', undefined]])
      const { rows } = await save([
        remove('Lines', { Order: 1, Product: 2 }),
        remove('Orders', { ID: 1 }),
        remove('Notes', { Order: 1, Product: 1, Number: 1 }),
        remove('Staff', { ID: 1 }),
        update('Orders', { ID: 2 }, { Seller: null }, { Seller: 2 }),
      ])
      expect(rows).toMatchObject([null, null, null, null, { Seller: null }])
      expect(await read('Staff')).toEqual([])
    })

    test('moves unique values along in the order given', async () => {
      const { save } = await open()
      const { rows } = await save([
        update('Products', { ID: 3 }, { Name: 'Rye' }),
        update('Products', { ID: 2 }, { Name: 'Oil' }),
        update('Products', { ID: 1 }, { Name: 'Jam' }),
      ])
      expect(rows.map(({ Name }) => Name)).toEqual(['Rye', 'Oil', 'Jam'])
    })

    test('lists every fault against the schema, and writes nothing', async () => {
      const { save, read } = await open()
      const answer = await save([
        insert('Products', { Name: 'Fine' }),
        insert('Customers', { Code: 'much too long', Name: null, Credit: 'plenty' }),
        update('Customers', { Code: 'ACME' }, { Since: '2026-01-01', Name: 'a\0b' }),
        update('Orders', { ID: 1 }, { ID: 9, Total: '1', Fraight: '1' }),
        insert('Lines', { Order: 1, Product: 3, Quantity: 0 }),
        insert('rowbind_saves', {}),
        remove('Lines', { Order: 1 }),
        remove('Orders', { ID: 1 }),
        null,
      ])
      expect(answer).toMatchObject({ status: 422, settled: true, table: 'Customers', column: 'Code' })
      expect(faults(answer)).toEqual([
        [1, 'Argument', 'Code'],
        [1, 'NoNullAllowed', 'Name'],
        [1, 'Argument', 'Credit'],
        [2, 'ReadOnly', 'Since'],
        [2, 'Argument', 'Name'],
        [3, 'ReadOnly', 'ID'],
        [3, 'ReadOnly', 'Total'],
        [3, 'BadRequest', 'Fraight'],
        [4, 'Validation', 'Quantity'],
        [5, 'BadRequest', undefined],
        [6, 'BadRequest', undefined],
        [7, 'BadRequest', undefined],
        [8, 'BadRequest', undefined],
      ])
      expect(await read('Products')).toHaveLength(3)
    })

    test('checks row rules against the stored values too', async () => {
      const { save } = await open()
      const answer = await save([
        update('Orders', { ID: 3 }, { Shipped: '2026-03-02' }),
        insert('Customers', { Code: 'X' }),
      ])
      expect(faults(answer)).toEqual([
        [0, 'Validation', 'Shipped'],
        [1, 'NoNullAllowed', 'Name'],
      ])
    })

    test("names the change and the column that a database's constraint refuses", async () => {
      const { save, read } = await open()
      const many = Array.from({ length: 40 }, (_, i) =>
        insert('Products', { Name: i === 27 ? 'TEA ' : `p${i}` }),
      )
      expect(faults(await save(many))).toEqual([[27, 'Constraint', 'Name']])
      expect(await read('Products')).toHaveLength(3)
      const orphan = await save([
        insert('Orders', { Customer: 'ACME' }),
        insert('Orders', { Customer: 'NONE' }),
      ])
      expect(faults(orphan)).toEqual([[1, 'InvalidConstraint', 'Customer']])
      expect(orphan.detail).toContain('Customers')
      expect(faults(await save([update('Staff', { ID: 2 }, { Boss: 99 })]))).toEqual([
        [0, 'InvalidConstraint', 'Boss'],
      ])
      const used = await save([remove('Products', { ID: 3 }), remove('Products', { ID: 2 })])
      expect(used.issues).toMatchObject([
        {
          change: 1,
          reason: 'inUse',
          usedBy: 'Lines',
          message: 'This row of Products cannot be deleted, because Lines still uses it.',
        },
      ])
    })

    test('writes 10,000 rows of each kind in a few statements', async () => {
      const site = await open()
      let statements = 0
      const { save } = site.client({ db: bench().through({ log: () => void statements++ }) })
      const numbers = Array.from({ length: 10_000 }, (_, i) => i + 1)
      const { rows } = await save(
        numbers.map((n) => insert('Staff', { ID: -n, Name: `n${n}`, Boss: n > 1 ? -(n >> 1) : null })),
      )
      expect(
        rows.every(
          (row, i) => row.Name === `n${i + 1}` && (i === 0 || row.Boss === rows[((i + 1) >> 1) - 1].ID),
        ),
      ).toBe(true)
      const updated = await save(
        rows.map(({ ID, ...original }, i) =>
          update('Staff', { ID }, i % 2 ? { Name: 'odd' } : { Boss: 1 }, original),
        ),
      )
      expect(updated.rows.slice(0, 2)).toMatchObject([
        { Name: 'n1', Boss: 1 },
        { Name: 'odd', Boss: rows[0].ID },
      ])
      await save(rows.toReversed().map(({ ID }) => remove('Staff', { ID })))
      expect(await site.read('Staff')).toHaveLength(2)
      expect(statements).toBeLessThan(100)
    })

    test('batches rows of related tables that are sent by turns', async () => {
      const site = await open()
      let statements = 0
      const { save } = site.client({ db: bench().through({ log: () => void statements++ }) })
      const { rows } = await save(
        Array.from({ length: 200 }, (_, i) => [
          insert('Staff', { ID: -1 - i, Boss: i > 0 ? -i : null }),
          insert('Orders', { ID: -1 - i, Seller: -1 - i }),
          insert('Lines', { Order: -1 - i, Product: 1 }),
        ]).flat(),
      )
      expect(rows.slice(-3)).toMatchObject([{ ID: 202, Boss: 201 }, { ID: 203, Seller: 202 }, { Order: 203 }])
      const tableOf = (i) => ['Staff', 'Orders', 'Lines'][i % 3]
      await save(
        rows.map((row, i) =>
          update(tableOf(i), row, [{ Name: 'x' }, { Freight: '1' }, { Price: '1' }][i % 3]),
        ),
      )
      await save(rows.map((row, i) => remove(tableOf(i), row)).reverse())
      expect(await site.read('Lines')).toHaveLength(3)
      expect(statements).toBeLessThan(100)
    })

    test('leaves the database as the same edits leave a data set', async () => {
      const site = await bench().site(shop)
      const pick = fc.nat(20)
      const edits = fc.array(
        fc.tuple(fc.constantFrom('rename', 'move', 'dropCustomer', 'dropOrder', 'note'), pick, pick),
        { maxLength: 6 },
      )
      const names = ['Customers', 'Orders', 'Lines', 'Notes']
      const stored = (table, row, version) =>
        Object.fromEntries(
          table.columns
            .filter((column) => !column.expression)
            .map(({ name }) => [name, row.get(name, version)]),
        )
      await fc.assert(
        fc.asyncProperty(edits, async (list) => {
          for (const name of ['Customers', 'Staff', 'Products']) await site.tables.deleteFrom(name).execute()
          const ds = new DataSet(shop)
          for (const [name, rows] of Object.entries(shopRows)) {
            await site.tables.insertInto(name).values(rows).execute()
            ds.tables[name].load(await site.read(name))
          }
          const live = (name, n) => ds.tables[name].select()[n % ds.tables[name].select().length]
          list.forEach(([kind, a, b], i) => {
            if (kind === 'rename') live('Customers', a)?.set('Code', `C${i}`)
            if (kind === 'move' && !ds.tables.Lines.select('Product = 3').length && b % 2)
              live('Lines', a)?.set('Product', 3)
            if (kind === 'dropCustomer') live('Customers', a)?.delete()
            if (kind === 'dropOrder') live('Orders', a)?.delete()
            if (kind === 'note') live('Notes', a)?.set('Text', `t${b}`)
          })
          const changesIn = (name, state) =>
            [...ds.tables[name].rows]
              .filter((row) => row.rowState === state)
              .map((row) => {
                const original = stored(ds.tables[name], row, 'original')
                if (state === 'deleted') return remove(name, original, original)
                const changed = Object.entries(stored(ds.tables[name], row, 'current')).filter(
                  ([column, value]) => value !== original[column],
                )
                return update(name, original, Object.fromEntries(changed), original)
              })
          const changes = [
            ...names.toReversed().flatMap((name) => changesIn(name, 'deleted')),
            ...names.flatMap((name) => changesIn(name, 'modified')),
          ]
          expect((await site.save(changes)).status).toBe(200)
          for (const name of names) {
            const expected = ds.tables[name].select().map((row) => stored(ds.tables[name], row, 'current'))
            expect(new Set(await site.read(name))).toEqual(new Set(expected))
          }
        }),
        { seed: 6, numRuns: 15 },
      )
    })

    test('takes inserts alone for a table with no key, and any name for a column', async () => {
      const columns = Object.fromEntries(
        ['__proto__', 'a"b; --', '$1'].map((name) => [name, { type: 'string' }]),
      )
      const { save, query } = await bench().site(defineSchema({ tables: { 'Log"': { columns } } }))
      const row = Object.fromEntries([
        ['__proto__', "it's"],
        ['a"b; --', '$2 \\'],
        ['$1', null],
      ])
      expect(JSON.stringify((await save([insert('Log"', row), insert('Log"', {})])).rows[0])).toBe(
        JSON.stringify(row),
      )
      const first = await query('Log"', { limit: 1 })
      expect((await query('Log"', { after: first.next })).rows).toEqual([Object.values(row)])
      expect((await save([remove('Log"', {})])).code).toBe('MissingPrimaryKey')
    })
  })

  describe('concurrency', () => {
    test('reports every conflict at once, with the rows as they are now', async () => {
      const { save, read } = await open()
      await save([
        update('Orders', { ID: 1 }, { Freight: '11' }),
        update('Orders', { ID: 2 }, { Freight: '12' }),
        remove('Orders', { ID: 3 }),
      ])
      const answer = await save([
        insert('Products', { Name: 'Rye' }),
        update('Orders', { ID: 3 }, { Seller: 1 }),
        update('Orders', { ID: 1 }, { Seller: 2 }, { Seller: 1, Freight: '10' }),
        remove('Orders', { ID: 2 }, { Freight: '0' }),
        update('Customers', { Code: 'BOLT' }, { Name: 'x' }, { Name: 'BOLT' }),
      ])
      expect(answer).toMatchObject({ status: 409, code: 'Concurrency', settled: true })
      expect(answer.conflicts).toMatchObject([
        { change: 1, theirs: null },
        { change: 2, theirs: { Seller: 1, Freight: '11' } },
        { change: 3, theirs: { Freight: '12' } },
        { change: 4, theirs: { Name: 'bolt' } },
      ])
      expect(await read('Products')).toHaveLength(3)
    })

    test('lets the last writer win, on the changed columns alone', async () => {
      const { save } = await open()
      await save([update('Orders', { ID: 1 }, { Freight: '11', Seller: 2 })])
      expect((await save([update('Orders', { ID: 1 }, { Freight: '12' })])).rows).toMatchObject([
        { Freight: '12', Seller: 2 },
      ])
    })

    test('keeps a version column, and refuses a client that relies on one it does not keep', async () => {
      const site = await open()
      const { save, read } = site.client({ tables: { Orders: { versionColumn: 'Version' } } })
      const versionColumns = { Orders: 'Version' }
      const edit = update('Orders', { ID: 1 }, { Freight: '1' }, { Version: 1 })
      expect((await save([edit, insert('Orders', { Version: 50 })], { versionColumns })).rows).toMatchObject([
        { Version: 2 },
        { Version: 1 },
      ])
      expect((await save([edit], { versionColumns })).conflicts).toMatchObject([{ theirs: { Version: 2 } }])
      expect((await save([update('Orders', { ID: 1 }, { Version: 1 })])).code).toBe('ReadOnly')
      expect(await read('Orders', { columns: [], limit: 1 })).toEqual([{ ID: 1, Version: 2 }])
      expect((await site.save([edit], { versionColumns })).detail).toContain('versionColumn')
    })

    test('lets exactly one of many simultaneous edits through', async () => {
      const { save } = await open()
      const answers = await Promise.all(
        [1, 2, 3, 4, 5].map((n) =>
          save([update('Orders', { ID: 1 }, { Freight: `${n}` }, { Freight: '10' })]),
        ),
      )
      expect(answers.map(({ status }) => status).sort()).toEqual([200, 409, 409, 409, 409])
    })
  })
}
