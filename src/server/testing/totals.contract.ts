import fc from 'fast-check'
import {
  BindingSource,
  Binding,
  bindRemote,
  DataSet,
  DataView,
  isComplete,
  RestAdapter,
  RowbindError,
  startLiveUpdates,
  UndoHistory,
} from 'rowbind'
import { describe, expect, onTestFinished, test, vi } from 'vitest'
import { tableOf } from './databases.js'
import { asReleased, idsOf, stock, stockRows } from './stock.js'

const url = 'http://localhost/api'
const names = Object.keys(stock.tables)
const computedIn = (name) =>
  Object.entries(stock.tables[name].columns).flatMap(([column, { expression }]) => (expression ? column : []))
const shown = (row, column) => (isComplete(row, column) ? row[column] : 'unknown')

export function totalsContract(bench) {
  test('a decimal column takes the first value that IsNull finds, whatever its type', async () => {
    const first = { type: 'decimal', expression: 'IsNull(IsNull(price, n), IsNull(Sum(price), 0))' }
    const rows = [
      [1.5, 7],
      [null, 7],
      [null, null],
    ].map(([price, n], id) => ({ id, price, n }))
    const schema = { tables: { t: tableOf({ price: 'decimal', n: 'int32', first }) } }
    const { query } = await bench().site(schema, { rows: { t: rows } })
    expect((await query('t', { computed: ['first'] })).computed[0].values).toEqual(['1.5', '7', '1.5'])
  })

  const open = (options = {}) => bench().site(stock, { rows: stockRows, ...options })

  describe('Exists and sorts by a parent', () => {
    test('mean the same in memory and in SQL, and under other names', async () => {
      const { page, read, handle, as } = await open()
      const { adapter, ds } = page()
      for (const name of names) await adapter.fill(name)
      for (const [table, filter, ids] of [
        ['receipts', 'Exists(Child(has))', [1, 2, 3]],
        ['receipts', 'NOT exists(Child, item = 2)', [2, 4]],
        ['receipts', "Exists(Child(has), n > 1 AND Parent(moves).name = 'JAM') OR id = 4", [3, 4]],
        ['makers', 'Exists(Child(sent), Exists(Child(has), n IS NULL))', [1]],
        ['items', 'IIF(isBulky, 1, 0) = 1', [1]],
      ]) {
        expect(idsOf(ds.tables[table].select(filter)), filter).toEqual(ids)
        expect(idsOf(await read(table, { filter })), filter).toEqual(ids)
      }
      const view = new DataView(ds.tables.makers, {
        rowFilter: "Exists(Child, Exists(Child, Parent(moves).name = 'Oil'))",
      })
      expect(view.count).toBe(0)
      ds.tables.items.find(2).name = 'Oil'
      expect(idsOf(view)).toEqual([1])

      const guarded = as({ receipts: { read: true }, lines: { read: 'item = 1', hidden: ['n'] } })
      expect(await guarded.read('receipts', { filter: 'Exists(Child, item = 2)' })).toEqual([])
      expect((await guarded.query('receipts', { filter: 'Exists(Child, n = 5)' })).status).toBe(403)
      expect((await guarded.query('receipts', { sort: 'Parent(sent).name' })).status).toBe(403)

      const own = new DataSet({
        tables: {
          R: { columns: { n: { type: 'int32' } }, primaryKey: ['n'] },
          L: {
            columns: { id: { type: 'int32' }, up: { type: 'int32' }, q: { type: 'int32' } },
            primaryKey: ['id'],
          },
        },
        relations: { RL: { parent: { table: 'R', columns: ['n'] }, child: { table: 'L', columns: ['up'] } } },
      })
      await new RestAdapter(own, {
        url,
        fetch: (to, init) => handle(new Request(to, init)),
        tables: {
          R: { name: 'receipts', columns: { n: 'id' } },
          L: { name: 'lines', columns: { up: 'receipt', q: 'n' } },
        },
        relations: { RL: 'has' },
      }).fill('R', { filter: 'Exists(Child(RL), (q) > 4) AND n > 1' })
      expect(own.tables.R.select().map(({ n }) => n)).toEqual([2])
    })

    test("page a remote list in the parent's order", async () => {
      const { ds, adapter } = (await open()).page()
      const source = new BindingSource(ds, 'receipts')
      const stop = bindRemote(source, adapter, { pageSize: 1, computed: ['makerName'] })
      source.sort = 'Parent(sent).name DESC, id DESC'
      const seen = []
      for (let position = 0; position < 4; position++) {
        await vi.waitFor(() => expect([source.count, source.store.getState().loading]).toEqual([4, false]))
        source.moveTo(position)
        await vi.waitFor(() => expect(source.position).toBe(position))
        seen.push([source.current.id, shown(source.current.row, 'makerName')])
      }
      expect(seen).toEqual([
        [3, 'Zed'],
        [1, 'Zed'],
        [2, 'acme'],
        [4, null],
      ])
      stop()
      expect(source.sort).toBe('id DESC')
    })
  })

  describe('groups', () => {
    test('are formed as keys compare, by own, computed and parent columns, under the filter and the grants', async () => {
      const { page, as, client } = await open()
      const { adapter } = page()
      const totals = [
        { aggregate: 'sum', column: 'n' },
        { aggregate: 'avg', column: 'amount' },
      ]
      expect(await adapter.groups('lines', { by: ['item'], totals, filter: 'id > 1' })).toEqual([
        { key: [1], count: 2, totals: [7n, '10.5'] },
        { key: [2], count: 2, totals: [3n, '2.25'] },
      ])
      const brief = async (table, options, by = adapter) =>
        (await by.groups(table, options)).map(({ key, count, totals }) => [...key, count, ...totals])
      expect(
        await brief('receipts', { by: ['note'], totals: [{ aggregate: 'max', column: 'makerName' }] }),
      ).toEqual([
        [null, 1, null],
        ['A ', 2, 'Zed'],
        ['b', 1, 'Zed'],
      ])
      expect(
        await brief('lines', { by: ['Parent(has).makerName', 'Parent(moves).price'], limit: 2 }),
      ).toEqual([
        ['acme', '2', 1],
        ['Zed', '2', 2],
      ])
      expect([await brief('lines', { by: [] }), await brief('lines', { by: [], filter: 'n < 0' })]).toEqual([
        [[5]],
        [],
      ])

      const guarded = as({ lines: { read: 'receipt = 1', hidden: ['n'] }, items: { read: 'id = 1' } }).page()
        .adapter
      expect(await brief('lines', { by: ['Parent(moves).name'] }, guarded)).toEqual([
        [null, 1],
        ['Tea', 1],
      ])
      await expect(guarded.groups('lines', { by: ['amount'] })).rejects.toMatchObject({ code: 'Forbidden' })
      await expect(guarded.groups('lines', { by: [], totals })).rejects.toMatchObject({ code: 'Forbidden' })
      const small = client({ limits: { maxIncludedRows: 4 } }).page().adapter
      await expect(small.groups('lines', { by: ['id'] })).rejects.toMatchObject({ code: 'LimitExceeded' })
    })
  })

  describe('computed', () => {
    test('is complete, follows typing and undo, and is kept current by saves, refreshes and live updates', async () => {
      const { page, run } = await open({ live: { pollInterval: 20 } })
      const { adapter, ds, items, lines, receipts, line } = page()
      const history = new UndoHistory(ds)
      await adapter.fill('items', { computed: ['worth', 'most', 'isBulky'] })
      await adapter.fill('receipts', { keys: [[1]], include: ['has'] })
      const tea = () =>
        ['held', 'worth', 'most', 'isBulky', 'uses'].map((column) => shown(items.find(1), column))
      expect([tea(), ds.hasChanges()]).toEqual([[12n, '24', 7, true, 'unknown'], false])

      const [itemSource, lineSource] = [new BindingSource(ds, 'items'), new BindingSource(ds, 'lines')]
      lineSource.current.n = 9
      expect(new Binding(itemSource, 'held').getState().value).toBe(16n)
      lineSource.endEdit()
      expect([tea(), shown(items.find(2), 'most')]).toEqual([[16n, '32', 'unknown', 'unknown', 'unknown'], 2])
      history.undo()
      expect(tea().slice(0, 3)).toEqual([12n, '24', 7])
      history.redo()

      const seen = new Set()
      const stop = ds.subscribe(() => seen.add(tea()[0]))
      line.loseReply()
      await expect(adapter.save()).rejects.toThrow()
      await adapter.fill('items', { computed: ['held'] })
      await adapter.save()
      stop()
      expect([[...seen], tea()]).toEqual([[16n], [16n, '32', 9, true, 'unknown']])

      await run('update lines set n = 8 where id = 3')
      await adapter.refresh('lines')
      expect(tea()[0]).toBe(17n)
      onTestFinished(startLiveUpdates(adapter).stop)
      const other = page()
      await other.adapter.fill('lines')
      other.lines.add({ id: 9, receipt: 2, item: 1, n: 100 })
      await other.adapter.save()
      await vi.waitFor(() => expect(tea().slice(0, 3)).toEqual([117n, '234', 100]), 10_000)
      expect([lines.rows.count, receipts.rows.count]).toEqual([2, 1])
    })

    test('keeps to the grants', async () => {
      const { as } = await open()
      const { adapter, items } = as({ items: { read: true }, lines: { read: 'receipt = 1' } }).page()
      await adapter.fill('items', { computed: ['held'] })
      expect(items.select().map((item) => shown(item, 'held'))).toEqual([5n, 1n, null])
      await expect(adapter.fill('items', { computed: ['isBulky'] })).rejects.toMatchObject({
        code: 'Forbidden',
      })
      await expect(adapter.fill('items', { computed: ['name'] })).rejects.toThrow(
        'items.name has no expression',
      )
    })

    test("a server's total plus unsaved edits is the total with everything loaded", async () => {
      const { page, run, tables } = await open()
      const some = (count) => fc.subarray(Array.from({ length: count }, (_, i) => [i + 1]))
      const id = fc.integer({ min: 1, max: 3 })
      const set = (table, column, value) =>
        fc.tuple(fc.constant(table), fc.nat(4), fc.record({ [column]: value }))
      const n = fc.option(fc.integer({ min: -2, max: 9 }))
      const edit = fc.oneof(
        { weight: 3, arbitrary: set('lines', 'n', n) },
        set('lines', 'item', id),
        set('lines', 'receipt', id),
        set('receipts', 'maker', fc.constantFrom(1, 2, null)),
        set('items', 'price', fc.constantFrom('4', '0.25')),
        set('makers', 'name', fc.constant('New')),
        fc.tuple(
          fc.constantFrom('lines', 'lines', 'receipts'),
          fc.nat(4),
          fc.constantFrom('delete', 'delete', 'rejectChanges'),
        ),
        fc.tuple(fc.constant('lines'), fc.constant('new'), fc.record({ receipt: id, item: id, n })),
      )
      const edits = fc.array(edit, { maxLength: 4 })
      let known = 0
      const property = fc.asyncProperty(
        some(4),
        some(5),
        edits,
        edits,
        async (receipts, lines, before, during) => {
          await run('with a as (delete from items), b as (delete from receipts) delete from makers')
          for (const name of names) await tables.insertInto(name).values(stockRows[name]).execute()
          const [part, whole] = [page(), page()]
          const keys = { receipts, lines }
          for (const name of names) {
            await part.adapter.fill(name, { keys: keys[name], computed: computedIn(name) })
            await whole.adapter.fill(name)
          }
          let fresh = 10
          const apply = ([table, at, change]) => {
            const rows = [...part[table].rows].filter((row) => row.rowState !== 'deleted')
            const key = at === 'new' ? fresh++ : rows[at % rows.length]?.id
            // What the whole data set refuses, the server would.
            for (const { ds } of key === undefined ? [] : [whole, part]) {
              try {
                const row = ds.tables[table].find(key)
                if (at === 'new') ds.tables[table].add({ id: key, ...change })
                else if (!row) return
                else if (typeof change === 'string') row[change]()
                else Object.assign(row, change)
              } catch (error) {
                if (error instanceof RowbindError) return
                throw error
              }
            }
          }
          const compare = (mustBeComplete) => {
            for (const name of names)
              for (const row of part[name].select())
                for (const column of computedIn(name)) {
                  const truth = whole[name].find(row.id)
                  const isPromised = row.rowState !== 'added' && mustBeComplete(name, column, row)
                  if (!truth || !(isPromised || isComplete(row, column))) continue
                  expect(shown(row, column), `${name} ${row.id} ${column}`).toBe(truth[column])
                  known++
                }
          }
          compare(() => true)
          before.forEach(apply)
          const isPlain = before.every(([table]) => table === 'lines')
          compare((name, column) => isPlain && ['held', 'uses', 'worth', 'total', 'all'].includes(column))
          const saving = part.adapter.save()
          whole.ds.acceptChanges()
          during.filter(([, , change]) => change !== 'rejectChanges').forEach(apply)
          await saving
          compare(() => false)
          await part.adapter.save()
          compare((name, column, row) => keys[name]?.some(([key]) => key === row.id) ?? true)
        },
      )
      await fc.assert(property, { seed: 19, numRuns: Number(process.env.RUNS ?? 20) })
      expect(known).toBeGreaterThan(1000)
    })
  })

  test('a server or a transport that cannot work something out says so by name', async () => {
    const { handle } = await open()
    const old = new RestAdapter(new DataSet(stock), { url, fetch: asReleased(handle) })
    const plain = new RestAdapter(new DataSet(stock), {
      transport: { fetch: async () => ({ rows: [{ id: 1 }] }), save() {} },
    })
    for (const adapter of [old, plain]) {
      await expect(adapter.fill('items', { computed: ['worth'] })).rejects.toThrow('cannot give items.held')
      expect(adapter.dataSet.tables.items.rows.count).toBe(0)
      await expect(adapter.groups('lines', { by: ['item'] })).rejects.toThrow(/groups.* lines/)
      await expect(adapter.loadGrants()).rejects.toThrow('grants')
      await adapter.fill('items')
      await expect(adapter.history(adapter.dataSet.tables.items.find(1))).rejects.toThrow('history')
    }
    const api = new RestAdapter(new DataSet(stock), {
      url,
      resources: { items: 'items' },
      fetch: async () => Response.json([{ id: 1 }]),
    })
    await expect(api.fill('items', { filter: 'NOT Exists(Child)' })).rejects.toThrow('Exists(Child)')
    await expect(api.aggregate('items', [{ aggregate: 'sum', column: 'worth' }])).rejects.toThrow('worth')
  })
}
