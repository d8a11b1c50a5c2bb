import fc from 'fast-check'
import { sql } from 'kysely'
import { Binding, BindingSource, isComplete, startLiveUpdates } from 'rowbind'
import { describe, expect, onTestFinished, test, vi } from 'vitest'
import { insert, remove, update } from './databases.js'
import { stock, stockRows } from './stock.js'

const everything = { read: true, write: true }

export function rightsContract(bench) {
  const open = (options = {}, schema = stock) => bench().site(schema, { rows: stockRows, ...options })

  describe('loadGrants', () => {
    const grants = {
      makers: { read: true },
      items: { read: true, update: 'price < 3', readOnly: ['name'] },
      receipts: { read: true, write: 'maker = 1' },
      lines: { read: true, write: 'Parent(has).maker = 1 AND IsNull(n, 0) < 6', delete: 'item = 1' },
    }

    test('has the data set refuse just what the server does', async () => {
      const { as } = await open()
      const rollBack = () => Promise.reject(new Error('Allowed.'))
      const site = await open({ authorize: () => grants, afterSave: rollBack })
      const { adapter, ds } = as(grants).page()
      await adapter.loadGrants()
      for (const name of Object.keys(grants)) await adapter.fill(name)
      const id = fc.integer({ min: 1, max: 3 })
      const values = {
        makers: [{ name: 'x' }],
        items: [{ name: 'x' }, { price: '2.5' }, { price: '9' }],
        receipts: [{ note: 'x' }, { maker: 1 }, { maker: 2 }],
        lines: [{ n: 3 }, { n: 8 }, { receipt: 2 }, { receipt: 3, item: 3, n: 4 }],
      }
      const change = fc.tuple(
        fc.constantFrom(...Object.keys(values)),
        fc.constantFrom('add', 'set', 'set', 'delete'),
        id,
        fc.nat(11),
      )
      const answers = new Set()
      const property = fc.asyncProperty(change, async ([table, op, key, pick]) => {
        const given = values[table][pick % values[table].length]
        const row = ds.tables[table].find(key)
        fc.pre(
          Boolean(row) &&
            (op !== 'set' || Object.entries(given).some(([name, value]) => row[name] !== value)),
        )
        let here = 'Internal'
        try {
          if (op === 'add') ds.tables[table].add({ id: 9, ...given })
          else if (op === 'delete') row.delete()
          else ds.tables[table].find(key).itemArray = row.table.columns.map(({ name }) => given[name])
        } catch (error) {
          here = error.code
          expect(ds.hasChanges()).toBe(false)
        }
        ds.rejectChanges()
        const sent = {
          add: insert(table, { id: 9, ...given }),
          set: update(table, { id: key }, given),
          delete: remove(table, { id: key }),
        }
        expect(here).toBe((await site.save([sent[op]])).code)
        answers.add(here)
      })
      await fc.assert(property, { seed: 3, numRuns: 60 })
      expect([...answers].sort()).toEqual(['Forbidden', 'Internal'])
    })

    test('locks fields and lists, and tells nothing of a filter on what the caller may not read', async () => {
      const { as } = await open()
      const secret = {
        items: { read: true, write: "name = 'Tea'", hidden: ['name'] },
        lines: { read: true, write: "Parent(has).note = 'a'" },
        makers: { read: true },
      }
      const { page, post } = as(secret)
      const { adapter, ds, items, receipts } = page()
      expect(JSON.stringify(await post('/grants', {}))).not.toMatch(/Tea|note|receipts/)
      for (const name of ['items', 'makers']) await adapter.fill(name)
      const makers = new BindingSource(ds, 'makers')
      const state = () => [new Binding(makers, 'name').getState().readOnly, makers.store.getState()]
      const stop = makers.subscribe(() => {})
      expect(state()).toMatchObject([false, { allowNew: true }])
      await adapter.loadGrants()
      expect(state()).toMatchObject([true, { allowNew: false, allowEdit: false, allowRemove: false }])
      stop()
      expect(() => receipts.add({ id: 7 })).toThrow('You may not insert')
      items.find(2).price = '1'
      await expect(adapter.save()).rejects.toMatchObject({ code: 'Forbidden' })
    })
  })

  describe('audit', () => {
    const identify = (request) => request.headers.get('X-User') ?? 'ann'
    const brief = ({ entries }) =>
      entries.map(({ table, op, changes }) =>
        [table, op, ...changes.map(({ column, before, after }) => `${column} ${before} ${after}`)].join(', '),
      )

    test("records each change once, with cascades and commands, and follows a row's key", async () => {
      const commands = {
        touch: ({ transaction, changed }) => (
          changed('receipts', [{ id: 7 }]),
          sql`select 1`.execute(transaction).then(() => {})
        ),
      }
      const { page, post } = await open(
        { audit: true, identify, commands },
        { ...stock, commands: { touch: {} } },
      )
      const { adapter, receipts, items, line } = page()
      await adapter.fill('receipts')
      const receipt = receipts.find(2)
      receipt.note = 'new'
      line.loseReply()
      await expect(adapter.save()).rejects.toThrow()
      await adapter.save()
      receipt.id = 7
      await adapter.save()
      receipts.add({ id: 2, note: 'other' })
      await adapter.save()
      await adapter.run('touch')
      const history = await adapter.history(receipt, { include: ['has'] })
      expect(brief(history)).toEqual([
        'receipts, command',
        'lines, update, receipt 2 7',
        'receipts, update, id 2 7',
        'receipts, update, note A  new',
      ])
      expect(history.entries[0]).toMatchObject({ command: 'touch', caller: 'ann', key: { id: 7 } })
      expect(Math.abs(Date.parse(history.entries[0].time) - Date.now())).toBeLessThan(60_000)
      expect(brief(await adapter.history(receipts.find(2)))).toEqual([
        'receipts, insert, id undefined 2, note undefined other',
      ])
      expect((await adapter.history(receipt, { limit: 2 })).hasMore).toBe(true)

      receipt.delete()
      await adapter.save()
      const { entries } = await post('/history', { table: 'lines', key: { id: 3 } })
      expect(entries[0]).toMatchObject({ op: 'delete', before: { n: 7 } })
      await adapter.fill('items')
      items.find(2).photo = new Uint8Array(9)
      await adapter.save()
      expect(brief(await adapter.history(items.find(2)))).toEqual([
        'items, update, photo undefined undefined',
      ])
    })

    test('keeps to the grants, in columns, rows and earlier versions, and records nothing of a refused save', async () => {
      const { save, as, client } = await open({ audit: true })
      await save([update('receipts', { id: 2 }, { note: 'theirs' })])
      await save([
        update('receipts', { id: 2 }, { maker: 1 }),
        update('receipts', { id: 1 }, { note: 'was mine' }),
      ])
      await save([
        update('receipts', { id: 2 }, { note: 'mine' }),
        update('receipts', { id: 1 }, { maker: 2 }),
      ])
      await save([update('receipts', { id: 2 }, { note: 'lost' }), insert('receipts', { id: 3 })])
      const ask = (grant, id, more = {}) =>
        as({ receipts: grant }).post('/history', { table: 'receipts', key: { id }, ...more })
      const values = ({ entries }) => entries.map(({ before, after }) => [before, after])
      expect(values(await ask({ read: 'maker = 1' }, 2))).toEqual([
        [{ note: 'theirs' }, { note: 'mine' }],
        [{}, { maker: 1 }],
      ])
      expect(values(await ask({ read: 'maker = 1' }, 1))).toEqual([])
      expect(values(await ask({ read: true, hidden: ['note'] }, 2))).toEqual([[{ maker: 2 }, { maker: 1 }]])
      expect((await ask({ write: true }, 2)).status).toBe(403)
      expect((await ask(everything, 2, { include: ['has'] })).status).toBe(403)
      expect((await client({ audit: false }).post('/history', {})).detail).toContain('audit: true')
    })
  })

  test('a lazy column travels only when it is asked for or written, and a clash in it is found', async () => {
    const { page, handle } = await open({ live: { pollInterval: 20 } })
    let bytes = 0
    const counting = async (request) => {
      const sent = (await request.clone().text()).length
      const response = await handle(request)
      if (!request.url.endsWith('/live')) bytes += sent + (await response.clone().text()).length
      return response
    }
    const [{ adapter, items }, other] = [page(undefined, counting), page()]
    await adapter.fill('items')
    await other.adapter.fill('items')
    const [tea, theirs] = [items.find(1), other.items.find(1)]
    tea.name = 'Green'
    await adapter.save()
    expect([isComplete(tea, 'photo'), bytes < 5000]).toEqual([false, true])
    tea.name = 'Black'
    await adapter.loadValues(tea, ['photo'])
    expect([tea.photo.length, tea.name]).toEqual([30_000, 'Black'])

    bytes = 0
    await other.adapter.refresh()
    theirs.price = '5'
    await other.adapter.save()
    await expect(adapter.save()).rejects.toMatchObject({ code: 'Concurrency' })
    adapter.store.getState().conflicts[0].resolve('mine')
    await adapter.save()
    expect([tea.photo.length, bytes < 5000]).toEqual([30_000, true])

    await other.adapter.refresh()
    theirs.photo = Uint8Array.of(2)
    await other.adapter.save()
    tea.photo = Uint8Array.of(3)
    const { conflicts } = await adapter.save().catch((error) => error)
    conflicts[0].resolve('mine')
    await adapter.save()
    await other.adapter.refresh()
    expect(theirs.photo).toEqual(Uint8Array.of(3))

    onTestFinished(startLiveUpdates(adapter).stop)
    theirs.photo = null
    await other.adapter.save()
    await vi.waitFor(() => expect(isComplete(tea, 'photo')).toBe(false), 10_000)
    expect([tea.rowState, tea.photo]).toEqual(['unchanged', null])
  })
}
