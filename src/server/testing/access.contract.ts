import { describe, expect, test } from 'vitest'
import { insert, objectsOf, remove, update } from './databases.js'
import { shop, shopRows } from './shop.js'

const ALL = { read: true, write: true }
const FORBIDDEN = { status: 403, code: 'Forbidden' }

export function accessContract(bench) {
  const open = () => bench().site(shop, { rows: shopRows })

  describe('grants', () => {
    test('close every table that they do not name', async () => {
      const site = await open()
      const { query, save } = site.as({ Orders: { read: true } })
      for (const request of [
        { table: 'Lines' },
        { table: 'Lines', limit: 0, count: true },
        { include: [{ relation: 'OrderLines' }], filter: 'false' },
        { filter: 'Count(Child.Product) > 0' },
        { filter: 'Parent(CustomerOrders).Credit > 0' },
        { sort: 'Total' },
      ]) {
        expect(await query('Orders', request)).toMatchObject(FORBIDDEN)
      }
      for (const change of [
        insert('Orders', {}),
        update('Orders', { ID: 1 }, {}),
        remove('Orders', { ID: 1 }),
      ])
        expect(await save([change])).toMatchObject(FORBIDDEN)
      expect((await site.as(null).query('Orders')).status).toBe(401)
      expect((await site.as(undefined).save([])).status).toBe(401)
    })

    test('keep rows out of reads, counts, totals, includes and expressions', async () => {
      const { query, read } = (await open()).as({
        Customers: { read: true },
        Orders: { read: 'Seller = 1' },
        Lines: { read: 'Product = 2' },
      })
      const totals = await query('Orders', {
        filter: 'ID > 0 OR true',
        count: true,
        aggregates: [{ aggregate: 'sum', column: 'Total' }],
      })
      expect(totals).toMatchObject({ rows: [expect.anything()], count: 1, aggregates: [{ value: '3' }] })
      const { included } = await query('Customers', {
        include: [{ relation: 'CustomerOrders', include: [{ relation: 'OrderLines' }] }],
      })
      expect(objectsOf(included[0])).toMatchObject([{ ID: 1 }])
      expect(objectsOf(included[0].included[0])).toMatchObject([{ Product: 2 }])
      expect(await read('Customers', { filter: 'Count(Child.ID) = 1' })).toMatchObject([{ Code: 'ACME' }])
      expect(await read('Orders', { filter: 'Max(ID) = 1' })).toHaveLength(1)
      // Order 2, which is not theirs, has no freight: an error would give that away.
      expect(await read('Orders', { filter: '1 / Freight > 0' })).toHaveLength(1)
    })

    test('keep a hidden column out of everything, computed columns too', async () => {
      const { query, read, save } = (await open()).as({
        Orders: { ...ALL, hidden: ['Customer'] },
        Lines: { ...ALL, hidden: ['Price'] },
        Customers: ALL,
      })
      expect((await read('Lines'))[0]).toEqual({ Order: 1, Product: 1, Quantity: 2 })
      for (const request of [
        { columns: ['Price'] },
        { filter: 'price > 4' },
        { filter: 'Price IS NULL' },
        { sort: 'LineTotal' },
        { aggregates: [{ aggregate: 'max', column: 'Price' }] },
        { match: { columns: ['Price'], values: [['3']] } },
        { table: 'Orders', filter: 'Total > 4' },
        { table: 'Orders', filter: "Parent(CustomerOrders).Name = 'Acme'" },
        { table: 'Customers', include: [{ relation: 'CustomerOrders' }] },
      ]) {
        expect(await query('Lines', request)).toMatchObject(FORBIDDEN)
      }
      const key = { Order: 1, Product: 1 }
      expect(await save([update('Lines', key, { Price: '0' })])).toMatchObject({
        ...FORBIDDEN,
        column: 'Price',
      })
      expect((await save([update('Lines', key, { Quantity: 3 }, { Price: '999' })])).rows).toEqual([
        { ...key, Quantity: 3 },
      ])
      expect(
        (await save([update('Lines', key, { Quantity: 4 }, { Quantity: 2 })])).conflicts[0].theirs,
      ).toEqual({ ...key, Quantity: 3 })
    })

    test('refuse a read-only column, but for its default in a new row', async () => {
      const { save } = (await open()).as({ Customers: { ...ALL, readOnly: ['Credit'] } })
      expect(await save([update('Customers', { Code: 'ACME' }, { Credit: '100' })])).toMatchObject(FORBIDDEN)
      expect(await save([insert('Customers', { Code: 'N', Name: 'n', Credit: '9' })])).toMatchObject(
        FORBIDDEN,
      )
      expect((await save([insert('Customers', { Code: 'N', Name: 'n', Credit: '100' })])).status).toBe(200)
    })

    test('hold for the old and the new version of a write', async () => {
      const site = await open()
      const { save } = site.as({
        Orders: { read: 'ID <> 3', write: 'Seller = 1' },
        Lines: { read: true, write: 'Parent(OrderLines).Seller = 1' },
      })
      for (const change of [
        update('Orders', { ID: 2 }, { Seller: 1 }),
        update('Orders', { ID: 1 }, { Seller: 2 }),
        update('Orders', { ID: 1 }, { Seller: null }),
        insert('Orders', { Seller: 2 }),
        remove('Orders', { ID: 2 }),
        insert('Lines', { Order: 2, Product: 3 }),
      ]) {
        expect(await save([change])).toMatchObject({ ...FORBIDDEN, issues: [{ change: 0 }] })
      }
      const unseen = await save([
        update('Orders', { ID: 3 }, { Seller: 1 }, { Freight: '77' }),
        remove('Orders', { ID: 99 }),
      ])
      expect(unseen.conflicts).toEqual([
        { change: 0, theirs: null },
        { change: 1, theirs: null },
      ])
      expect(
        (await save([insert('Orders', { ID: -1, Seller: 1 }), insert('Lines', { Order: -1, Product: 3 })]))
          .status,
      ).toBe(200)
      expect((await site.read('Orders')).map(({ Seller }) => Seller)).toEqual([1, 2, 2, 1])
    })

    test('may allow one kind of write, and no reading', async () => {
      const { save } = (await open()).as({ Products: { insert: true } })
      expect((await save([insert('Products', { Name: 'Rye' })])).rows).toEqual([{ ID: 4 }])
      expect(await save([remove('Products', { ID: 4 })])).toMatchObject(FORBIDDEN)
    })

    test('hold through cascades, at any depth', async () => {
      const site = await open()
      const most = { Customers: ALL, Staff: ALL, Orders: ALL, Lines: ALL }
      const dropAcme = remove('Customers', { Code: 'ACME' })
      const rename = update('Customers', { Code: 'ACME' }, { Code: 'APEX' })
      for (const [grants, change, table] of [
        [{}, dropAcme, 'Notes'],
        [{ Notes: ALL, Lines: { write: 'Quantity < 10' } }, dropAcme, 'Lines'],
        [{ Orders: { read: true } }, remove('Staff', { ID: 2 }), 'Orders'],
        [{ Orders: { write: 'Seller IS NOT NULL' } }, remove('Staff', { ID: 1 }), 'Orders'],
        [{ Orders: { write: "Customer = 'ACME'" } }, rename, 'Orders'],
        [{ Orders: { ...ALL, readOnly: ['Customer'] } }, rename, 'Orders'],
      ]) {
        const answer = await site.as({ ...most, ...grants }).save([change])
        expect(answer).toMatchObject({
          ...FORBIDDEN,
          detail: expect.stringContaining(table),
          issues: [{ change: 0 }],
        })
      }
      expect(await site.read('Lines')).toHaveLength(3)
      const { save } = site.as({ ...most, Orders: { write: 'Freight IS NOT NULL OR ID = 3' } })
      expect((await save([rename, remove('Customers', { Code: 'BOLT' })])).status).toBe(200)
    })

    test.each([
      [{ read: '' }],
      [{ read: 1 }],
      [{ read: 'Sellr = 1' }],
      [{ read: true, hiden: ['Freight'] }],
      [{ read: true, hidden: ['freight'] }],
      [{ read: true, hidden: ['ID'] }],
    ])('with a slip such as %j open nothing, and go to the log', async (grant) => {
      const { query, errors } = (await bench().site(shop)).as({ Orders: grant })
      expect(await query('Orders')).toMatchObject({ status: 500, code: 'Internal' })
      expect(errors[0].message).toContain('authorize')
    })
  })
}
