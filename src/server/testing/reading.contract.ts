import { describe, expect, test } from 'vitest'
import { insert, objectsOf, remove } from './databases.js'
import { shop, shopRows } from './shop.js'

const ids = (rows) => rows.map(({ ID }) => ID)

export function readingContract(bench) {
  const open = (options = {}) => bench().site(shop, { rows: shopRows, ...options })

  describe('a query', () => {
    test('brings children and parents along nested paths, with the columns that join them', async () => {
      const { query } = await open()
      const answer = await query('Orders', {
        filter: "Customer = 'acme '",
        columns: ['Freight'],
        include: [
          {
            relation: 'OrderLines',
            columns: [],
            include: [{ relation: 'ProductLines' }, { relation: 'LineNotes' }],
          },
          {
            relation: 'Sales',
            columns: [],
            include: [{ relation: 'Reports', direction: 'parent' }, { relation: 'Reports' }],
          },
        ],
      })
      expect(answer.columns).toEqual(['ID', 'Seller', 'Freight'])
      const [lines, sellers] = answer.included
      expect(lines.rows).toEqual([
        [1, 1],
        [1, 2],
        [2, 1],
      ])
      expect(lines.included.map(({ rows }) => rows)).toEqual([
        [
          [1, 'Tea'],
          [2, 'Jam'],
        ],
        [[1, 1, 1, 'Loose']],
      ])
      expect(sellers.included.map((set) => ids(objectsOf(set)))).toEqual([[1], [2]])
    })

    test('counts and totals all the rows that pass, computed columns too', async () => {
      const { query, read } = await open()
      const aggregates = [
        { aggregate: 'sum', column: 'Total' },
        { aggregate: 'var', column: 'Freight' },
      ]
      const answer = await query('Orders', {
        filter: 'Total > 10',
        sort: 'Total DESC',
        limit: 1,
        count: true,
        aggregates,
      })
      expect(answer).toMatchObject({
        count: 2,
        aggregates: [
          { type: 'decimal', value: '62' },
          { type: 'double', value: 50 },
        ],
      })
      expect(ids(objectsOf(answer))).toEqual([2])
      expect(ids(await read('Orders', { filter: "Parent(CustomerOrders).Name LIKE 'B*'" }))).toEqual([3])
      expect(
        ids(await read('Orders', { match: { columns: ['Customer'], values: [['bolt'], [null]] } })),
      ).toEqual([3])
    })

    test.each(['', 'Name', 'Name DESC', 'Boss DESC, Name'])(
      'pages by "%s" without a skip or a repeat while others write',
      async (sort) => {
        const Staff = Array.from({ length: 30 }, (_, i) => ({
          ID: i + 1,
          Name: ['a', 'A', null, 'b '][i % 4],
          Boss: i % 3 ? 1 : null,
        }))
        const { query, read, save } = await open({ rows: { Staff } })
        const all = ids(await read('Staff', { sort }))
        expect(ids(await read('Staff', { sort, offset: 7, limit: 5 }))).toEqual(all.slice(7, 12))
        const seen = []
        for (let after, more = true; more; more = after !== undefined) {
          const page = await query('Staff', { sort, limit: 7, after })
          seen.push(...ids(objectsOf(page)))
          after = page.next
          await save([
            insert('Staff', { Name: 'a' }),
            ...(seen.at(-1) === 1 ? [] : [remove('Staff', { ID: seen.at(-1) })]),
          ])
        }
        expect(seen.filter((id) => id <= 30)).toEqual(all)
      },
    )

    test('shortens a page that has too many related rows', async () => {
      const site = await open()
      const request = { include: [{ relation: 'OrderLines' }] }
      const { query } = site.client({ limits: { maxIncludedRows: 2 } })
      const first = await query('Orders', request)
      const second = await query('Orders', { ...request, after: first.next })
      expect([first, second].map((page) => [page.rows.length, page.included[0].rows.length])).toEqual([
        [1, 2],
        [2, 1],
      ])
      expect((await site.client({ limits: { maxIncludedRows: 1 } }).query('Orders', request)).limit).toEqual({
        name: 'maxIncludedRows',
        value: 1,
      })
    })

    test('refuses what is malformed, and says what', async () => {
      const { query, errors } = await open()
      for (const [request, code, words] of [
        [{ table: 'Order' }, 'BadRequest', "Did you mean 'Orders'"],
        [{ table: '__proto__' }, 'BadRequest', 'no table'],
        [{ columns: ['Total'] }, 'BadRequest', 'computed'],
        [{ columns: 'ID' }, 'BadRequest', 'a list'],
        [{ filter: 'ID =' }, 'SyntaxError', 'character'],
        [{ filter: 'Fraight > 1' }, 'Evaluate', "Did you mean 'Freight'"],
        [{ filter: '1 / Freight > 1' }, 'DivideByZero', 'zero'],
        [{ filter: 7 }, 'BadRequest', 'text'],
        [{ sort: 'ID; drop table x' }, 'IndexOutOfRange', 'no column'],
        [{ limit: 10_001 }, 'LimitExceeded', '10,000'],
        [{ offset: -1 }, 'BadRequest', 'offset'],
        [{ after: 'nonsense' }, 'BadRequest', 'after'],
        [{ include: [{ relation: 'LineNotes' }] }, 'BadRequest', 'LineNotes'],
        [{ include: Array(65).fill({ relation: 'Sales' }) }, 'LimitExceeded', 'includes'],
        [{ aggregates: [{ aggregate: 'sum', column: 'Customer' }] }, 'Data', 'Sum'],
        [{ aggregates: [{ aggregate: 'median', column: 'ID' }] }, 'BadRequest', 'median'],
        [{ match: { columns: ['ID'], values: [['x']] } }, 'Argument', 'int32'],
        [{ protocol: 2 }, 'BadRequest', 'version 1'],
      ]) {
        expect(await query('Orders', request)).toMatchObject({
          status: 400,
          code,
          detail: expect.stringContaining(words),
        })
      }
      expect(errors).toEqual([])
    })
  })
}
