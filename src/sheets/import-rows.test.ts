import { DataSet, DataTable, DataView } from 'rowbind'
import { importFile, readCsv, writeCsv, writeXlsx } from 'rowbind/sheets'
import { describe, expect, it, vi } from 'vitest'
import { openShop } from '../../test/shop.js'
import { issuesOf, products, valuesOf } from '../../test/sheet-samples.js'

const states = (table) => [...table.rows].map((row) => row.rowState)

function staff() {
  return new DataSet({
    tables: {
      Staff: {
        columns: {
          ID: { type: 'int32', autoIncrement: { seed: 1, step: 1 } },
          Boss: { type: 'int32' },
          Badge: { type: 'string', readOnly: true },
          Level: { type: 'int16', allowNull: false, defaultValue: 3 },
        },
        primaryKey: ['ID'],
      },
    },
    relations: {
      Reports: { parent: { table: 'Staff', columns: ['ID'] }, child: { table: 'Staff', columns: ['Boss'] } },
    },
  }).tables.Staff
}

describe('adding', () => {
  it('takes parents in any order, numbers blank keys clear of the given ones, and fills defaults', () => {
    const table = staff()
    readCsv(table, 'ID,Boss,Level\n,2,\n1,2,1\n2,1,2')
    expect(valuesOf(table)).toEqual([
      [3, 2, null, 3],
      [1, 2, null, 1],
      [2, 1, null, 2],
    ])
    expect(states(table)).toEqual(['added', 'added', 'added'])
  })

  it('computes computed columns, whatever the file says', () => {
    const { Lines, Products } = openShop().tables
    Products.add({ ProductID: 9 })
    const order = Lines.rows.at(0).OrderID
    expect(
      readCsv(Lines, `OrderID,ProductID,UnitPrice,Quantity,LineTotal\n${order},9,1.5,2,999`).warnings,
    ).toEqual([])
    expect(Lines.find(order, 9).LineTotal).toBe('3')
  })

  it('lists broken keys, rules and vetoes together, and leaves the data set as it was', () => {
    const ds = openShop()
    const { Lines, Products } = ds.tables
    Products.load([{ ProductID: 8 }, { ProductID: 9 }])
    const { OrderID, ProductID } = Lines.rows.at(0)
    Lines.on('rowChanging', ({ row, veto }) => row.Quantity === 13 && veto('Unlucky'))
    const view = new DataView(Lines, { sort: 'Quantity' })
    const before = JSON.stringify(ds)
    const text = `OrderID,ProductID,Quantity\n${OrderID},${ProductID},1\n777,9,1\n${OrderID},9,0\n${OrderID},8,13`
    expect(issuesOf(() => readCsv(Lines, text))).toMatchObject([
      { row: 2, code: 'Constraint' },
      { row: 3, code: 'InvalidConstraint', column: 'OrderID' },
      { row: 4, code: 'Validation', column: 'Quantity', message: 'Order at least one.' },
      { row: 5, code: 'Vetoed' },
    ])
    expect(JSON.stringify(ds)).toBe(before)
    expect(view.count).toBe(3)
  })

  it('can trust that parents exist elsewhere, but not after a refusal', () => {
    const table = staff()
    issuesOf(() => readCsv(table, 'ID,Boss\n1,50\n1,50', { allowMissingParents: true }))
    expect(() => table.add({ Boss: 50 })).toThrow(/no such row/)
    expect(readCsv(table, 'ID,Boss\n1,50', { allowMissingParents: true }).added).toBe(1)
  })

  it('turns the text of a list back into values', () => {
    const table = staff()
    const dataSource = [
      { id: 1, name: 'Junior' },
      { id: 2, name: 'Twin' },
      { id: 3, name: 'Twin' },
    ]
    const lookups = { Level: { dataSource, displayMember: 'name', valueMember: 'id' } }
    expect(issuesOf(() => readCsv(table, 'Level\nTwin\nChief', { lookups }))).toHaveLength(2)
    readCsv(table, 'Level\njunior\n3', { lookups })
    expect(table.select().map((row) => row.Level)).toEqual([1, 3])
  })
})

describe('updating and loading', () => {
  const loaded = () => {
    const table = products()
    readCsv(table, 'ProductID,Name,UnitPrice\n1,Tea,1\n2,Rum,2', { mode: 'load' })
    return table
  }

  it('changes only the cells that the file has and that differ', () => {
    const table = loaded()
    expect(readCsv(table, 'ProductID,UnitPrice\n1,1.00\n2,5', { mode: 'update' })).toMatchObject({
      added: 0,
      updated: 1,
      unchanged: 1,
    })
    readCsv(table, 'ProductID,Name\n1,TEA\n3,Gin', { mode: 'update' })
    expect(states(table)).toEqual(['modified', 'modified', 'added'])
    expect(valuesOf(table).map(([, name, , price]) => [name, price])).toEqual([
      ['TEA', '1'],
      ['Rum', '5'],
      ['Gin', null],
    ])
  })

  it('matches by other columns, and can refuse to add', () => {
    const table = loaded()
    const byName = { mode: 'updateOnly', matchBy: ['Name'] }
    expect(readCsv(table, 'Name,UnitPrice\nrum,7', byName).updated).toBe(1)
    expect(table.find(2)).toMatchObject({ Name: 'Rum', UnitPrice: '7' })
    table.add({ ProductID: 3, Name: 'Tea' })
    expect(issuesOf(() => readCsv(table, 'Name,UnitPrice\nTea,1\nGin,1', byName))).toMatchObject([
      { row: 2, message: expect.stringMatching(/^2 rows have this/) },
      { row: 3, message: 'No row has this Name.' },
    ])
    expect(() => readCsv(table, 'Name\nTea', { matchBy: ['Name'] })).toThrow(/for the modes/)
  })

  it.each([writeCsv, writeXlsx])('finds no change in what a file cannot hold', async (write) => {
    const columns = {
      ID: { type: 'int32' },
      Text: { type: 'string' },
      At: { type: 'dateTime' },
      Ratio: { type: 'double' },
    }
    const table = new DataTable('T', { columns, primaryKey: ['ID'] })
    table.load([
      [1, '', '2024-01-31T10:00:00.1234567', 0.1 + 0.2],
      [2, ' a\r\nb ', null, null],
    ])
    expect(await importFile(table, await write(table), { mode: 'update' })).toMatchObject({ unchanged: 2 })
    expect(readCsv(table, 'ID,Text,Ratio\n1,,0.3\n2,"a\nb",', { mode: 'update' }).unchanged).toBe(2)
  })

  it('loads as unchanged, and keeps edits', () => {
    const table = loaded()
    table.find(1).Name = 'Mine'
    readCsv(table, 'ProductID,Name\n1,Theirs\n2,New', { mode: 'load' })
    expect(states(table)).toEqual(['modified', 'unchanged'])
    expect([table.find(1).Name, table.find(2).Name]).toEqual(['Mine', 'New'])
  })

  it.each(['update', 'load'])('refuses a key twice, and a row being edited, in mode %s', (mode) => {
    const table = loaded()
    table.find(1).beginEdit()
    table.find(1).Name = 'Typed'
    const issues = issuesOf(() => readCsv(table, 'ProductID,Name\n1,a\n5,b\n5,c', { mode }))
    expect(issues).toMatchObject([
      { row: 2, code: 'InvalidOperation' },
      { row: 4, message: 'Line 3 has the same key.' },
    ])
    expect(table.find(1).Name).toBe('Typed')
  })

  it('respects read-only columns, and needs a key', () => {
    const table = staff()
    readCsv(table, 'ID,Badge\n1,a')
    expect(issuesOf(() => readCsv(table, 'ID,Badge\n1,b', { mode: 'update' }))).toMatchObject([
      { code: 'ReadOnly' },
    ])
    expect(() => readCsv(table, 'Badge\nb', { mode: 'update' })).toThrow(/no column for ID/)
    expect(() => readCsv(new DataTable('T'), 'a\n1', { mode: 'update' })).toThrow(/no primary key/)
  })
})

describe('importFile', () => {
  const file = new Blob([
    `ProductID,Name\n${Array.from({ length: 10_000 }, (_, i) => `${i},n${i}`).join('\n')}`,
  ])

  /** Makes every step seem to use up its slice. */
  function withSlowClock(action) {
    let now = 0
    const clock = vi.spyOn(performance, 'now').mockImplementation(() => (now += 100))
    return action().finally(() => clock.mockRestore())
  }

  it('reports rising progress, and shows no row before the end', async () => {
    const table = products()
    const seen = []
    await withSlowClock(() =>
      importFile(table, file, { onProgress: (done) => seen.push([done, table.rows.count]) }),
    )
    expect(seen.pop()).toEqual([1, 10_000])
    expect(seen.length).toBeGreaterThan(4)
    expect(seen).toEqual(seen.map(([done]) => [done, 0]).sort((a, b) => a[0] - b[0]))
  })

  it('updates a row that arrives while the file is being compared', async () => {
    const table = products()
    const onProgress = (done) =>
      done > 0.85 && table.rows.count === 0 && table.load([{ ProductID: 0, Name: 'Late' }])
    const result = await withSlowClock(() => importFile(table, file, { mode: 'update', onProgress }))
    expect(result).toMatchObject({ added: 9999, updated: 1 })
  })

  it('stops when it is cancelled', async () => {
    const table = products()
    const controller = new AbortController()
    const options = { signal: controller.signal, onProgress: (done) => done > 0.5 && controller.abort() }
    await expect(withSlowClock(() => importFile(table, file, options))).rejects.toMatchObject({
      name: 'AbortError',
    })
    expect(table.rows.count).toBe(0)
  })
})
