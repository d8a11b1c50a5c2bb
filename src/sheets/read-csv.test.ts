import { DataTable, RowbindError } from 'rowbind'
import { readCsv } from 'rowbind/sheets'
import { describe, expect, it } from 'vitest'
import { issuesOf, mutate, products, readColumn, seeded, valuesOf } from '../../test/sheet-samples.js'

const header = 'ProductID,Name,Code,UnitPrice,Since,Active'
const first = '1,Café crème,007,1234.5,2024-01-31,true'
const second = '2,"Tea, ""green""",,0.25,2024-02-03,false'
const clean = `${header}\n${first}\n${second}\n`
const expected = [
  [1, 'Café crème', '007', '1234.5', '2024-01-31', true],
  [2, 'Tea, "green"', null, '0.25', '2024-02-03', false],
]
const german =
  'ProductID;Name;Code;UnitPrice;Since;Active\r\n1;Café crème;007;1.234,50 €;31.01.2024;WAHR\r\n2;"Tea, ""green""";;0,25 €;03.02.2024;FALSCH\r\n'

describe('a file as people save it', () => {
  it.each(
    Object.entries({
      'clean text': clean,
      'an ArrayBuffer': new TextEncoder().encode(clean).buffer,
      'a byte order mark': Buffer.from(`\ufeff${clean}`),
      'a byte order mark in text': `\ufeff${clean}`,
      'UTF-16': Buffer.from(`\ufeff${clean}`, 'utf16le'),
      'big-endian UTF-16': Buffer.from(`\ufeff${clean}`, 'utf16le').swap16(),
      'German Excel': Buffer.from(german.replaceAll('€', '\x80'), 'latin1'),
      tabs: german.replaceAll(';', '\t'),
      'a sep= line': `sep=~\n${german.replaceAll(';', '~')}`,
      'mixed line ends': `${header}\r${first}\r\n${second}`,
      'empty rows': `\n${header}\n\n${first}\n   \n${second}\n,,,,,\n\x1a`,
      'a title': `Price list, spring\n# Exported: 2024-03-01\n,,,,,\n${clean}`,
      'spaces after commas': clean.replace(/,(?! )/g, ', '),
      'a comma ending each line': clean.replaceAll('\n', ',\n'),
      'totals at the end': `Name,ProductID,Code,UnitPrice,Since,Active\nCafé crème,1,007,1234.5,2024-01-31,1\n"Tea, ""green""",2,,0.25,2024-02-03,0\nTotal,,,1234.75,,`,
      'captions, other cases and another order': `ACTIVE,since,unit_price,code ,Product Name,Product ID\nyes,31 Jan 2024,"$1,234.50",="007",Café crème,1\nno,"February 3, 2024",25%,,"Tea, ""green""",2.0`,
    }),
  )('reads %s', (_, input) => {
    const table = products()
    expect(readCsv(table, input)).toMatchObject({ added: 2, updated: 0 })
    expect(valuesOf(table)).toEqual(expected)
  })

  it('keeps a last row that is called Total but adds nothing up', () => {
    const table = products()
    readCsv(table, 'Name,ProductID\nShell,1\nEsso,2\nTotal,4')
    expect(table.find(4).Name).toBe('Total')
  })

  it('does not split a single column at its commas', () => {
    const table = new DataTable('T', { columns: { Price: { type: 'decimal' } } })
    readCsv(table, 'Price\n1,5\n2,25\n')
    expect(valuesOf(table)).toEqual([['1.5'], ['2.25']])
  })

  it('says what it assumed and what it left out', () => {
    const { warnings } = readCsv(
      products(),
      Buffer.from('ProductID,Name,UnitPrise\n1,Café,3\n2,Tea', 'latin1'),
    )
    expect(warnings).toEqual([
      expect.stringMatching(/Windows-1252: line 2 has 'Café'/),
      expect.stringMatching(/'UnitPrise' was left out.*Did you mean 'UnitPrice'/),
      expect.stringMatching(/Line 3 has fewer cells/),
    ])
  })

  it('refuses another code page until it is named, and a mixture always', () => {
    const cyrillic = Buffer.from('ProductID,Name\n1,\xca\xee\xf4\xe5', 'latin1')
    expect(() => readCsv(products(), cyrillic)).toThrow(/neither UTF-8 nor Windows-1252.*line 2/)
    const table = products()
    readCsv(table, cyrillic, { encoding: 'windows-1251' })
    expect(table.find(1).Name).toBe('Кофе')
    expect(() =>
      readCsv(products(), Buffer.concat([Buffer.from(clean), Buffer.from('3,Zo\xeb,,,,', 'latin1')])),
    ).toThrow(/UTF-8, but line 4/)
  })

  it('takes stated headers and columns', () => {
    const table = products()
    readCsv(table, 'Nr;Artikel;Code\n1;Tee;x', { columns: { nr: 'ProductID', Artikel: 'Name', Code: null } })
    readCsv(table, '2,Rum,y', { headerRow: 0 })
    readCsv(table, 'Name,Name\nGin,3', { headerRow: 1, columns: ['Name', 'ProductID'] })
    expect(valuesOf(table).map((row) => row.slice(0, 3))).toEqual([
      [1, 'Tee', null],
      [2, 'Rum', 'y'],
      [3, 'Gin', null],
    ])
  })
})

describe('dates', () => {
  it.each([
    [['01/02/2024', '13/02/2024'], {}, ['2024-02-01', '2024-02-13']],
    [['1/2/24', '2/13/24'], {}, ['2024-01-02', '2024-02-13']],
    [['01/02/2024'], { locale: 'en-GB' }, ['2024-02-01']],
    [['01/02/2024'], { dateOrder: 'mdy', locale: 'en-GB' }, ['2024-01-02']],
    [['01/02/2024', '13/02/2024'], { locale: 'en-US' }, ['2024-02-01', '2024-02-13']],
    [['24/02/01'], { locale: 'ja-JP' }, ['2024-02-01']],
    [
      ['05.05.2024', '2024/2/1', '20240201', '2024-02-01T00:00:00'],
      {},
      ['2024-05-05', '2024-02-01', '2024-02-01', '2024-02-01'],
    ],
    [['1. März 2024', '05-Mar-24'], { locale: 'de-DE' }, ['2024-03-01', '2024-03-05']],
  ])('reads %j with %j', (cells, options, values) => {
    expect(readColumn('date', cells, options)).toEqual(values)
  })

  it.each([
    '01/02/2024',
    '01.02.2024',
    '1 2 2024',
    'Thu 1/2/2024',
    '0:00 1/2/2024',
    '１/２/２０２４',
    '24-01-31',
    '010224',
    '01022024',
    '45000',
  ])('never guesses at %s', (cell) =>
    expect(issuesOf(() => readColumn('date', [cell]))).toMatchObject([{ row: 2, column: 'V' }]),
  )

  it('refuses a column in two orders', () => {
    expect(issuesOf(() => readColumn('date', ['13/01/2024', '01/13/2024', '14/01/2024']))).toMatchObject([
      { row: 3 },
    ])
  })

  it('keeps times, and drops none', () => {
    expect(readColumn('dateTime', ['1/13/2024 2:05 PM', '2024-01-13 14:05:00.1234567'])).toEqual([
      '2024-01-13T14:05:00',
      '2024-01-13T14:05:00.1234567',
    ])
    expect(readColumn('dateTimeOffset', ['13.01.2024 14:05 +01:00'])).toEqual(['2024-01-13T14:05:00+01:00'])
    expect(issuesOf(() => readColumn('date', ['2024-01-13T14:05:00']))).toHaveLength(1)
  })
})

describe('numbers', () => {
  it.each([
    ['decimal', ['1,234', '0,5'], {}, ['1.234', '0.5']],
    ['decimal', ['1,234', '0.5'], {}, ['1234', '0.5']],
    ['decimal', ['1.234', '1.234.567'], {}, ['1234', '1234567']],
    ['decimal', ['1.234'], { locale: 'de-DE' }, ['1234']],
    ['decimal', ['1.234'], { delimiter: ',' }, ['1.234']],
    ['decimal', ['1,234'], { decimalMark: ',' }, ['1.234']],
    ['decimal', ['(1\u00a0234,5)', '5-', '−2', '1,5E+3', 'NULL'], {}, ['-1234.5', '-5', '-2', '1500', null]],
    ['int32', ['1.234', '12.000'], {}, [1234, 12000]],
    ['int64', ['9007199254740993'], {}, [9007199254740993n]],
  ])('reads %s %j with %j', (type, cells, options, values) => {
    expect(readColumn(type, cells, options)).toEqual(values)
  })

  it.each([
    ['decimal', ['1,234'], {}],
    ['decimal', ['1.234'], {}],
    ['decimal', ['1,234'], { delimiter: ',' }],
    ['decimal', ['1.234'], { delimiter: ',', locale: 'de-DE' }],
    ['decimal', ['1,5', '2,5', '3.5'], {}],
    ['decimal', ['$1', '€2'], {}],
    ['int32', ['1.5'], {}],
    ['byte', ['256'], {}],
    ['int64', ['1.23457E+15'], {}],
  ])('refuses the last of %s %j with %j', (type, cells, options) => {
    expect(issuesOf(() => readColumn(type, cells, options))).toMatchObject([
      { row: cells.length + 1, text: cells.at(-1) },
    ])
  })
})

describe('a bad file', () => {
  it('lists every bad cell by its line and column, and imports nothing', () => {
    const table = products()
    const text = `${header}\n1,"two\nlines",,x,,\n2,,,1,2024-02-30,maybe\n3,Tea, green,,1,,true\n4,${'n'.repeat(31)},,,,\nExported by Ann`
    expect(issuesOf(() => readCsv(table, text)).map(({ row, column }) => [row, column])).toEqual([
      [2, 'UnitPrice'],
      [4, 'Name'],
      [4, 'Since'],
      [4, 'Active'],
      [5, undefined],
      [6, 'Name'],
      [7, undefined],
    ])
    expect(() => readCsv(table, text)).toThrow(
      /Line 2, column UnitPrice: 'x' cannot be read.* 7 faults in all/,
    )
    expect(table.rows.count).toBe(0)
  })

  it.each(
    [
      ['', /empty/],
      ['a,b\n1,2', /No header names a column of Products/],
      ['ProductID,Nmae\n1,x', /no column for Name.*Did you mean 'Nmae'/],
      ['ProductID,Name,Name\n1,a,b', /Columns B and C both stand for Name/],
      [`${clean}3,"open,,,,\n`, /Line 4, column 3: This quote is never closed/],
      [`${clean}3,"5" nail,,,,\n`, /Line 4, column 3: .*after its closing quote/],
      [Uint8Array.of(0xd0, 0xcf, 0x11, 0xe0), /\.xls workbook/],
      [new Uint8Array(256 * 1024 * 1024 + 1), /larger than 256 MB/],
      [`${header}\n${','.repeat(20_000)}`, /more than 16384 columns/],
    ].map(([input, message]) => ({ input, message })),
  )('is refused with $message', ({ input, message }) => {
    expect(() => readCsv(products(), input)).toThrow(message)
  })

  it('never causes anything but a RowbindError, however it is mutated', () => {
    const next = seeded(7)
    const outcomes = new Set()
    for (let run = 0; run < 600; run++) {
      const table = run % 3 ? products() : new DataTable('T')
      try {
        readCsv(table, mutate(Buffer.from(run % 2 ? clean : german), next))
        outcomes.add('read')
      } catch (error) {
        expect(error).toBeInstanceOf(RowbindError)
        expect(table.rows.count).toBe(0)
        outcomes.add('refused')
      }
    }
    expect(outcomes.size).toBe(2)
  })
})

describe('a table with no columns', () => {
  it('gets types that lose nothing', () => {
    const table = new DataTable('T')
    const { warnings } = readCsv(
      table,
      'Report\nid;zip;phone;price;big;day;at;zoned;ok;qty;id;__proto__\n1;01234;+4930;18,00;12345678901;31.01.2024;2024-01-31 10:00;2024-01-31T10:00Z;TRUE;5;a;\n2;12345;+4940;2;1;01.02.2024;2024-01-31;2024-01-31T10:00+01:00;false;n/a;b;',
    )
    expect(table.columns.map(({ name, type }) => `${name} ${type}`).join()).toBe(
      'id int32,zip string,phone string,price decimal,big int64,day date,at dateTime,zoned dateTimeOffset,ok boolean,qty string,id_2 string,__proto__ string',
    )
    expect(valuesOf(table)[0].slice(0, 6)).toEqual([1, '01234', '+4930', '18', 12345678901n, '2024-01-31'])
    expect(warnings).toEqual([
      expect.stringMatching(/Line 2 was taken as the header/),
      "qty was read as text, because line 4 has 'n/a'.",
    ])
  })

  it('warns of dates that have become serial numbers', () => {
    expect(readCsv(new DataTable('T'), 'SoldOn,Salary\n45322,45322').warnings).toEqual([
      expect.stringMatching(/^SoldOn was read as numbers/),
    ])
  })

  it('refuses more columns than a table should have', () => {
    expect(() => readCsv(new DataTable('T'), 'a,'.repeat(5001))).toThrow(/more than 5000 columns/)
  })

  it('still has none after a refusal', () => {
    const table = new DataTable('T')
    expect(issuesOf(() => readCsv(table, 'a,day\nx,01/02/2024'))).toMatchObject([{ column: 'day' }])
    expect(table.columns).toEqual([])
  })
})
