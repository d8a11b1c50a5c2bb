import fc from 'fast-check'
import { strFromU8, unzipSync } from 'fflate'
import { BindingSource, DataSet, DataTable, DataView } from 'rowbind'
import { readCsv, readXlsx, writeCsv, writeXlsx } from 'rowbind/sheets'
import { describe, expect, it } from 'vitest'
import { products, valuesOf } from '../../test/sheet-samples.js'

function sample() {
  const table = products()
  table.load([
    [1, '=1+1', '007', '-12.5', '2024-01-31', true],
    [2, 'Tea; "green"', null, '3', null, false],
    [3, 'Gone'],
  ])
  table.find(3).delete()
  return table
}

function everyType() {
  const values = {
    string: 'x',
    char: '-',
    uri: 'https://example.com/?a=1&b=2',
    guid: '0f8fad5b-d9cb-469f-a165-70867728950e',
    boolean: false,
    byte: 255,
    int32: -5,
    int64: 9007199254740993n,
    single: 0.1,
    double: 1e-300,
    decimal: '12345678901234567890.125',
    date: '1850-03-01',
    dateTime: '2024-02-29T23:59:59.123',
    dateTimeOffset: '2024-01-31T10:00:00+05:30',
    timeSpan: '-1.02:03:04.5000000',
    binary: Uint8Array.of(248, 0, 255),
  }
  const table = new DataTable('All', {
    columns: Object.fromEntries(Object.keys(values).map((type) => [type, { type }])),
  })
  table.load([
    values,
    { string: 'y', double: NaN, date: '2024-01-31', timeSpan: '3.01:00:00', int64: 5n, decimal: '0.1' },
  ])
  return table
}

const partOf = (bytes, path) => strFromU8(unzipSync(bytes)[path])
const awkward = fc
  .array(
    fc.oneof(
      fc.constantFrom(...'",;\t\r\n\'=+-@ <&#\0', '_x0041_', 'sep=', '007', 'NULL'),
      fc.string({ unit: 'grapheme', maxLength: 2 }),
    ),
    { minLength: 1 },
  )
  .map((parts) => parts.join(''))

function textTable(texts) {
  const table = new DataTable('T', { columns: { N: { type: 'int32' }, Text: { type: 'string' } } })
  table.load(texts.map((text, i) => [i, text || null]))
  return table
}

describe('writeCsv', () => {
  it('writes captions, escapes text alone, and leaves out deleted rows', () => {
    expect(writeCsv(sample())).toBe(
      'ProductID,Product name,Code,UnitPrice,Since,Active\r\n1,\'=1+1,007,-12.5,2024-01-31,true\r\n2,"Tea; ""green""",,3,,false\r\n',
    )
  })

  it('follows a locale and a dialect', () => {
    const columns = ['Name', 'UnitPrice']
    expect(writeCsv(sample(), { columns, locale: 'de-DE', bom: true, headers: 'names' })).toMatch(
      /^\ufeffName;UnitPrice\r\n'=1\+1;-12,5\r\n/,
    )
    expect(writeCsv(sample(), { columns, delimiter: '\t', escapeFormulas: false })).toContain(
      '\r\n=1+1\t-12.5\r\n',
    )
  })

  it('takes a view, a binding source, rows or row views, with headers and lookup text', () => {
    const table = sample()
    const view = new DataView(table, { sort: 'ProductID DESC' })
    const lookup = { dataSource: [{ id: 1, text: '@One' }], valueMember: 'id', displayMember: 'text' }
    const columns = [{ mappingName: 'ProductID', headerText: '+Item', lookup }]
    for (const source of [view, new BindingSource(view), [...view], [...table.rows].reverse()]) {
      expect(writeCsv(source, { columns })).toBe("'+Item\r\n2\r\n'@One\r\n")
    }
    expect(writeCsv([], { columns })).toBe("'+Item\r\n")
  })

  it.each([{}, { locale: 'de-DE' }, { delimiter: '\t', bom: true }])(
    'writes every type so that it reads back, with %j',
    (options) => {
      const table = everyType()
      const copy = table.clone()
      readCsv(copy, writeCsv(table, options))
      expect(valuesOf(copy)).toEqual(valuesOf(table))
    },
  )

  it('writes any text so that it reads back', () => {
    const check = (texts, delimiter) => {
      const table = textTable(texts)
      const copy = table.clone()
      readCsv(copy, writeCsv(table, { delimiter }))
      expect(valuesOf(copy)).toEqual(valuesOf(table))
    }
    fc.assert(fc.property(fc.array(awkward), fc.constantFrom(',', ';', '\t'), check), {
      seed: 1,
      numRuns: 200,
    })
  })
})

describe('writeXlsx', () => {
  it('stores text as text, and numbers and dates as numbers', async () => {
    const columns = ['Name', 'Code', { mappingName: 'UnitPrice', format: 'C' }, 'Since', 'Active']
    const bytes = await writeXlsx(sample(), { columns, locale: 'de-DE' })
    const cells = [
      ...partOf(bytes, 'xl/worksheets/sheet1.xml').matchAll(/<c r="\w2"[^>]*?(?: t="(\w+)")?>(.*?)<\/c>/g),
    ]
    expect(cells.map(([, type, content]) => [type, content.replace(/<.*?>/g, '')])).toEqual([
      ['inlineStr', '=1+1'],
      ['inlineStr', '007'],
      [undefined, '-12.5'],
      [undefined, '45322'],
      ['b', '1'],
    ])
    expect(partOf(bytes, 'xl/styles.xml')).toContain('#,##0.00&quot; €&quot;')
  })

  it('writes every type so that it reads back', async () => {
    const table = everyType()
    const copy = table.clone()
    await readXlsx(copy, await writeXlsx(table))
    expect(valuesOf(copy)).toEqual(valuesOf(table))
  })

  it('writes any text so that it reads back', async () => {
    const table = textTable(fc.sample(awkward, { seed: 2, numRuns: 500 }))
    const copy = table.clone()
    await readXlsx(copy, await writeXlsx(table), { trim: false })
    expect(valuesOf(copy)).toEqual(valuesOf(table))
  })

  it('writes the rows as they were when it was called', async () => {
    const table = sample()
    const written = writeXlsx(table)
    table.clear()
    expect((await readXlsx(table, await written)).added).toBe(2)
  })

  it('gives each table of a data set a sheet with a name that Excel allows', async () => {
    const names = ['a/b', 'A?B', 'History', 'x'.repeat(40)]
    const ds = new DataSet({
      tables: Object.fromEntries(names.map((name) => [name, { columns: { A: { type: 'string' } } }])),
    })
    const listed = partOf(await writeXlsx(ds), 'xl/workbook.xml').match(/(?<=<sheet name=")[^"]*/g)
    expect(listed).toEqual(['a_b', 'A_B (2)', 'History (2)', 'x'.repeat(31)])
  })

  it('refuses text that a cell cannot hold', async () => {
    await expect(writeXlsx(textTable(['x'.repeat(40_000)]))).rejects.toThrow(
      /Cell B2 \(Text\) has 40000 characters/,
    )
  })
})
