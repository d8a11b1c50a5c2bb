import fc from 'fast-check'
import { DataSet, defineSchema, RestAdapter } from 'rowbind'
import { describe, expect, test } from 'vitest'
import { update } from './databases.js'

const int = { type: 'int32' } as const
const depot = defineSchema({
  tables: {
    Products: {
      columns: { Code: { type: 'string', maxLength: 5 }, Name: { type: 'string' } },
      primaryKey: ['Code'],
    },
    Lines: {
      columns: { OrderID: int, Code: { type: 'string', maxLength: 5 }, Quantity: int, Version: int },
      primaryKey: ['OrderID', 'Code'],
    },
    Notes: {
      columns: { ID: int, OrderID: int, Code: { type: 'string', maxLength: 5 } },
      primaryKey: ['ID'],
    },
  },
  relations: {
    ProductLines: {
      parent: { table: 'Products', columns: ['Code'] },
      child: { table: 'Lines', columns: ['Code'] },
    },
    LineNotes: {
      parent: { table: 'Lines', columns: ['OrderID', 'Code'] },
      child: { table: 'Notes', columns: ['OrderID', 'Code'] },
    },
  },
})
const CODES = ['A', 'B', 'C', 'D', 'E']
const rows = {
  Products: CODES.map((Code) => ({ Code, Name: Code.toLowerCase() })),
  Lines: CODES.slice(0, 4).map((Code, i) => ({ OrderID: 1, Code, Quantity: i, Version: 1 })),
  Notes: CODES.slice(0, 4).map((Code, ID) => ({ ID, OrderID: 1, Code })),
}

async function clerkAt({ handle }, schema, tables = Object.keys(schema.tables)) {
  const ds = new DataSet(schema)
  const adapter = new RestAdapter(ds, {
    url: 'http://localhost/api',
    fetch: (url, init) => handle(new Request(url, init)),
    retry: { attempts: 1 },
  })
  for (const table of tables) await adapter.fill(table)
  return { ds, adapter, ...ds.tables }
}

function swap(a, b, column, spare) {
  const [first, second] = [a[column], b[column]]
  a[column] = spare
  b[column] = first
  a[column] = second
}

const contents = (table) =>
  table
    .select()
    .map((row) => table.columns.map((column) => String(row.get(column))).join())
    .sort()

export function swapsContract(bench) {
  describe('swaps and cycles', () => {
    test('lines swap their products, and children that are not loaded follow', async () => {
      const site = await bench().site(depot, { rows, tables: { Lines: { versionColumn: 'Version' } } })
      const { ds, adapter, Lines } = await clerkAt(site, depot, ['Products', 'Lines'])
      const [a, b, c, d] = Lines.select()
      // There is one spare product for the two pairs.
      swap(a, b, 'Code', 'E')
      swap(c, d, 'Code', 'E')
      expect(await adapter.save()).toEqual({ inserted: 0, updated: 4, deleted: 0 })
      expect([a.Code, a.Quantity, ds.hasChanges()]).toEqual(['B', 0, false])
      expect((await site.read('Lines')).map(({ Quantity, Version }) => [Quantity, Version])).toEqual([
        [1, 2],
        [0, 2],
        [3, 2],
        [2, 2],
      ])
      expect((await site.read('Notes')).map(({ Code }) => Code)).toEqual(['B', 'A', 'D', 'C'])
    })

    test('any run of key changes that the data set accepts is saved', async () => {
      const site = await bench().site(depot, { rows })
      const { ds, adapter, Lines } = await clerkAt(site, depot)
      const move = fc.tuple(fc.constantFrom('Products', 'Lines', 'Notes'), fc.nat(3), fc.nat(3))
      const property = fc.asyncProperty(fc.array(move, { minLength: 2, maxLength: 10 }), async (moves) => {
        for (const [table, i, j] of moves) {
          const used = ds.tables[table].select()
          const spare = table === 'Lines' ? CODES.find((code) => !Lines.find(1, code)) : 'Z'
          if (table === 'Notes') used[i].Code = Lines.select()[j].Code
          else if (i !== j) swap(used[i], used[j], 'Code', spare)
          else if (table === 'Lines') used[i].Code = spare
        }
        const expected = Object.values(ds.tables).map(contents)
        await adapter.save()
        expect(Object.values(ds.tables).map(contents)).toEqual(expected)
        expect(Object.values((await clerkAt(site, depot)).ds.tables).map(contents)).toEqual(expected)
      })
      await fc.assert(property, { seed: 6, numRuns: 12, endOnFailure: true })
    })

    test('rows that refer to each other are deleted together', async () => {
      const table = { columns: { ID: int, Other: int }, primaryKey: ['ID'] }
      const link = (parent, child) => ({
        parent: { table: parent, columns: ['ID'] },
        child: { table: child, columns: ['Other'] },
        onDelete: 'none',
      })
      const schema = {
        tables: { Teams: table, People: table },
        relations: { Members: link('Teams', 'People'), Leads: link('People', 'Teams') },
      }
      const site = await bench().site(schema, { rows: { Teams: [{ ID: 1 }], People: [{ ID: 2, Other: 1 }] } })
      await site.run('update "Teams" set "Other" = 2')
      const { adapter, Teams, People } = await clerkAt(site, schema)
      Teams.find(1).Other = null
      People.find(2).delete()
      Teams.find(1).delete()
      expect((await adapter.save()).deleted).toBe(2)
      expect([await site.read('Teams'), await site.read('People')]).toEqual([[], []])
    })

    test('a unique value of any type can be swapped', async () => {
      const samples = {
        string: ['a', 'b'],
        char: ['a', 'b'],
        guid: ['0f8fad5b-d9cb-469f-a165-70867728950e', '1f8fad5b-d9cb-469f-a165-70867728950e'],
        byte: [255, 1],
        int64: ['9223372036854775807', '1'],
        double: [0.5, 1e300],
        decimal: ['0.5', '1.5'],
        date: ['2026-01-01', '2026-01-02'],
        dateTime: ['2026-01-01T00:00:00', '2026-01-02T00:00:00'],
        timeSpan: ['01:00:00', '02:00:00'],
      }
      const each = (make) => Object.fromEntries(Object.keys(samples).map((type) => [type, make(type)]))
      const columns = { ID: int, ...each((type) => ({ type, unique: true, allowNull: false })) }
      const row = (i) => each((type) => samples[type][i])
      const site = await bench().site(
        { tables: { T: { columns, primaryKey: ['ID'] } } },
        { rows: { T: [0, 1].map((ID) => ({ ID, ...row(ID) })) } },
      )
      const answer = await site.save([0, 1].map((ID) => update('T', { ID }, row(1 - ID))))
      expect(answer.rows, String(site.errors[0] ?? answer.detail)).toEqual(
        [0, 1].map((ID) => ({ ID, ...row(1 - ID) })),
      )
    })

    test('a long list is reversed and shifted in a few statements, under a constraint that the schema does not know', async () => {
      const site = await bench().site(
        { tables: { T: { columns: { ID: int, Rank: int }, primaryKey: ['ID'] } } },
        {
          ddl: [
            'create table "T" ("ID" int primary key, "Rank" int not null unique check ("Rank" > 0))',
            'insert into "T" select n, n from generate_series(1, 1000) n',
          ],
        },
      )
      let statements = 0
      const client = site.client({ db: bench().through({ log: () => void statements++ }) })
      const ids = Array.from({ length: 1000 }, (_, i) => i + 1)
      const answer = await client.save(ids.map((ID) => update('T', { ID }, { Rank: 1001 - ID })))
      expect(answer.rows).toEqual(ids.map((ID) => ({ ID, Rank: 1001 - ID })))
      const shifted = await client.save(ids.map((ID) => update('T', { ID }, { Rank: 1002 - ID })))
      expect(shifted.rows).toEqual(ids.map((ID) => ({ ID, Rank: 1002 - ID })))
      const back = await client.save(ids.toReversed().map((ID) => update('T', { ID }, { Rank: 1001 - ID })))
      expect(back.rows).toEqual(answer.rows.toReversed())
      expect(statements).toBeLessThan(150)
    })

    test('with no parent to spare, a swap needs a deferrable foreign key; a real duplicate is always refused', async () => {
      const site = await bench().site(depot, { rows: { ...rows, Products: rows.Products.slice(0, 4) } })
      const move = (from, Code) => update('Lines', { OrderID: 1, Code: from }, { Code })
      const rename = (from, Code) => update('Products', { Code: from }, { Code })
      const swapped = [move('A', 'B'), move('B', 'A')]
      for (const way of ['there', 'back']) expect((await site.save(swapped)).status, way).toBe(200)
      await site.run('alter table "Lines" alter constraint "Lines_Code_fkey" not deferrable')
      for (const changes of [swapped, [rename('A', 'B'), rename('B', 'C')]])
        expect(await site.save(changes)).toMatchObject({ code: 'Constraint', column: 'Code' })
      expect([await site.read('Products'), await site.read('Lines')]).toEqual([
        rows.Products.slice(0, 4),
        rows.Lines,
      ])
    })
  })
}
