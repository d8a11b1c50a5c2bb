import fc from 'fast-check'
import { DataTable } from 'rowbind'
import { importFile, readCsv } from 'rowbind/sheets'
import { describe, expect, it } from 'vitest'
import {
  issuesOf,
  readColumn,
  styled,
  valuesOf,
  workbook,
  workbookParts,
  zipOf,
} from '../../test/sheet-samples.js'

/** Imports into columns of these types, or with none into a table that takes the file's. */
async function read(input, types = {}, options = {}) {
  const table = new DataTable('T')
  for (const [name, type] of Object.entries(types)) table.addColumn(name, { type })
  const { warnings } = await importFile(table, input, options)
  const rows = valuesOf(table)
  return {
    names: table.columns.map(({ name }) => name),
    rows,
    firsts: rows.map(([first]) => first),
    said: warnings.join('\n'),
  }
}

const amounts = { Name: 'string', Amount: 'decimal' }
const formula = (text, value) => ({ xml: `><f>${text}</f><v>${value}</v>` })

function edited(rows, edit, path = 'xl/sheet0.xml') {
  const parts = workbookParts({ S: rows })
  return zipOf({ ...parts, [path]: edit(parts[path]) })
}

const merged = (rows, ...ranges) =>
  edited(rows, (xml) =>
    xml.replace(
      '</sheetData>',
      `</sheetData><mergeCells>${ranges.map((ref) => `<mergeCell ref="${ref}"/>`).join('')}</mergeCells>`,
    ),
  )

async function valueOf(cell, type, format = 'General') {
  const book = workbook(
    { S: [['V'], [cell]] },
    { formats: [format.replaceAll('<', '&lt;').replaceAll('"', '&quot;')] },
  )
  return (await read(book, type && { V: type })).rows[0][0]
}

describe('rows that are no records', () => {
  it.each([
    'Al;1\nSubtotal;1\nBo;2\nSubtotal;2\nGrand Total;3',
    'Al;5.00\nBo;(2.00)\nTotal;3.00',
    'Al;1.000,50 €\nBo;2,25- €\nGesamtsumme:;998,25 €',
    'Al;CHF 1\nBo;CHF 2\nTotal CHF;CHF 3',
    'Al;1\nBo;2\nNorth Total;3',
    'Al;1\nBo;2\n;3',
    'Al;1\nBo;2\nTotal;3\nAverage;1.5',
    'Al;1\nBo;2\n合計;3',
    'Al;1\nName;Amount\nBo;2',
    'Al;1\n\ufeff"Name";"Amount"\nBo;2',
  ])('are left out of %j, with a warning', async (lines) => {
    for (const types of [amounts, {}]) {
      const { firsts, said } = await read(`Name;Amount\n${lines}`, types)
      expect(firsts).toEqual(['Al', 'Bo'])
      expect(said).toMatch(/^Line \d \(.*\) was left out/m)
    }
  })

  it.each([
    'Al;1\nBo;2\nTotal;4',
    'Total;3\nAl;1\nBo;2',
    'Al;1\nBo;2\n\nPrinted by Ann;',
    'Al;1\nBo;2\nCy;4\nAlles;7',
  ])('are kept in %j for want of proof, with a warning', async (lines) => {
    const { rows, said } = await read(`Name;Amount\n${lines}`, amounts)
    expect(rows).toHaveLength(lines.split(/\n+/).length)
    expect(said).toMatch(/was read as a record, but may be/)
  })

  it('are not seen in ordinary records', async () => {
    const text =
      'ID,Name,City,Qty\n1,Al,Rome,1\n2,Bo,Oslo,2\n3,Total,Paris,3\n4,Total Care,Bern,9\n5,Sum 41,,1'
    expect(await read(text)).toMatchObject({ firsts: [1, 2, 3, 4, 5], said: '' })
  })

  it('are found under any grouping', () => {
    const groups = fc.array(fc.array(fc.integer({ min: 1, max: 99_999 }), { minLength: 1, maxLength: 4 }), {
      minLength: 1,
      maxLength: 5,
    })
    const line = (name, cents) => `${name},${(cents.reduce((a, b) => a + b) / 100).toFixed(2)}\n`
    const report = (all) =>
      all
        .map((group) => group.map((cents) => line('Item', [cents])).join('') + line('Subtotal', group))
        .join('') + line('Total', all.flat())
    fc.assert(
      fc.property(groups, (all) => {
        expect(readCsv(new DataTable('T'), `Name,Amount\n${report(all)}`).added).toBe(all.flat().length)
      }),
      { seed: 1, numRuns: 30 },
    )
  })

  it.each(['SUM(B2:B3)', 'SUBTOTAL(109,Sales[Amount])', 'B2+B3', 'ROUND(AVERAGE($B$2:$B$3),2)'])(
    'are known by the formula %s',
    async (text) => {
      const book = workbook({
        S: [
          ['Name', 'Amount'],
          ['Al', 1],
          ['Bo', formula('SUM(C3:D3)', 2)],
          ['All', formula(text, 99)],
        ],
      })
      expect(await read(book, amounts)).toMatchObject({
        firsts: ['Al', 'Bo'],
        said: expect.stringMatching(/^Row 4 .* totals/),
      })
    },
  )

  it('include the title of each page, and a heading merged across the table', async () => {
    const top = [['Stock report'], ['Name', 'Amount']]
    const book = merged([...top, ['Fruit'], ['Al', 1], ...top, ['Bo', 2]], 'A3:B3')
    expect((await read(book, amounts)).firsts).toEqual(['Al', 'Bo'])
  })

  it('are kept or skipped as the options say, without a warning', async () => {
    const text = 'Name,Amount\nAl,1\nBo,2\nTotal,3\nTotal,9'
    expect(await read(text, amounts, { keepRows: [4], skipRows: [2, 5] })).toMatchObject({
      firsts: ['Bo', 'Total'],
      said: '',
    })
    await expect(read(text, amounts, { skipRows: '4' })).rejects.toThrow(/lists of row numbers/)
  })

  it('refuse the file where a second header moves the columns', () =>
    expect(read('Name,City\nAl,Rome\nCity,Name\nOslo,Bo')).rejects.toThrow(/Line 3 is a second header/))
})

describe('codes', () => {
  it.each([
    [1234, '[<=99999]00000;00000\\-0000', '01234'],
    [12345678, '[<=99999]00000;00000\\-0000', '01234-5678'],
    [1234, '00000;@', '01234'],
    [1234, '[$-407]"D-"00000_)', 'D-01234'],
    [611223344, '0#" "##" "##" "##" "##', '06 11 22 33 44'],
    [611223344, '\\0#########', '0611223344'],
    [2125550100, '[<=9999999]###\\-####;\\(###\\)\\ ###\\-####', '(212) 555-0100'],
    [1234567890, '000\\.000\\.000\\-00', '012.345.678-90'],
    [1234, '#\\ ##0', '1234'],
    [1234, '"$"#,##0.00', '1234'],
    [1e21, 'General', '1000000000000000000000'],
  ])('show %d under %s as %s, and are still numbers in a column of numbers', async (number, format, text) => {
    expect(await valueOf(styled(1, number), 'string', format)).toBe(text)
    expect(await valueOf(styled(1, number), 'double', format)).toBe(number)
  })

  it.each(['4.00638E+12', '4,00638E+12', '4E+12'])(
    'that were cut to %s are refused, unless they are wanted',
    (cell) => {
      for (const type of ['string', 'int64'])
        expect(issuesOf(() => readColumn(type, [cell]))[0].message).toMatch(/cut off its last digits/)
      expect(readColumn('string', [cell], { shortenedNumbers: 'keep' })).toEqual([cell])
    },
  )

  it('that may have been cut get a warning where a refusal could be wrong', async () => {
    const card = workbook({ S: [['Card'], [{ xml: '><v>4111111111111110</v>' }]] })
    for (const result of [
      await read('N,Metres\nSun,1.496E+11\nMoon,384400000'),
      await read(card, { Card: 'string' }),
    ])
      expect(result.said).toMatch(/^(Line|Row) 2, column \w+: A spreadsheet may have cut off/)
  })
})

describe('a workbook', () => {
  it.each([
    ['t="inlineStr"><v>7</v><is><t>B7</t></is>', 'string', 'B7'],
    ['t="d"><v>2024-01-31T14:29:59.99999979045242400</v>', 'dateTime', '2024-01-31T14:30:00'],
    ['t="d"><v>2024-01-31T23:59:59.99999979</v>', 'date', '2024-02-01'],
    ['t="d"><v>1850-01-31T10:00:00</v>', 'dateTime', '1850-01-31T10:00:00'],
    ['t="d"><v>14:29:59.99999979045242400</v>', 'timeSpan', '14:30:00'],
    ['t="d"><v>PT36H00M00S</v>', 'timeSpan', '1.12:00:00'],
    ['><v>5.5511151231257827E-17</v>', 'decimal', '0.0000000000000000555111512313'],
    ['><v>-5.5511151231257827E-17</v>', 'int32', 0],
  ])('reads <c %s as a %s', async (xml, type, value) => expect(await valueOf({ xml }, type)).toBe(value))

  it('tells a formula that gives no text from one that was never calculated', async () => {
    const book = (value) =>
      workbook({
        S: [
          ['Name', 'Amount'],
          ['Al', { xml: `t="str"><f>A1</f>${value}` }],
        ],
      })
    expect((await read(book('<v></v>'), amounts)).rows).toEqual([['Al', null]])
    await expect(read(book(''), amounts)).rejects.toThrow(/never calculated/)
  })

  it('warns of a result of 0 that its writer asks to have calculated', async () => {
    const ask = (xml) => xml.replace('</sheets>', '</sheets><calcPr fullCalcOnLoad="1"/>')
    const book = edited(
      [
        ['Name', 'Amount'],
        ['Al', formula('2*3', 0)],
      ],
      ask,
      'xl/workbook.xml',
    )
    expect((await read(book, amounts)).said).toMatch(/Row 2, column Amount: .*never have been calculated/)
  })

  it.each([
    ['a row in several elements', (xml) => xml.replace('<c><v>1', '</row><row r="2"><c r="B2"><v>1')],
    ['UTF-16', (xml) => Buffer.from(`\ufeff${xml}`, 'utf16le')],
  ])('may have %s', async (_, edit) => {
    expect(
      (
        await read(
          edited(
            [
              ['Name', 'Amount'],
              ['Al', 1],
            ],
            edit,
          ),
          amounts,
        )
      ).rows,
    ).toEqual([['Al', '1']])
  })

  it('gives a merged cell to each of its rows, or to the first', async () => {
    const book = merged(
      [
        ['Region', 'City'],
        ['North', 'Oslo'],
        [null, 'Bergen'],
        [null, 'Rome'],
      ],
      'A2:A3',
    )
    expect(await read(book)).toMatchObject({
      firsts: ['North', 'North', null],
      said: expect.stringMatching(/A2:A3/),
    })
    expect(await read(book, {}, { mergedCells: 'first' })).toMatchObject({
      firsts: ['North', null, null],
      said: '',
    })
  })

  it.each(['South', 'T'])(
    'names the sheets left unread beside %s, though they have fewer columns',
    async (name) => {
      const book = workbook({
        North: [
          ['Name', 'Amount'],
          ['Al', 1],
        ],
        [name]: [
          ['Name', 'Amount', 'Note'],
          ['Bo', 2, 'x'],
        ],
      })
      expect((await read(book, { ...amounts, Note: 'string' })).said).toMatch(/were not: North/)
    },
  )
})

describe('amounts', () => {
  it.each([
    ['R$ 12,50', '12.5'],
    ['-US$12.50', '-12.5'],
    ['(CHF 1’200.50)', '-1200.5'],
    ['12,50 zł', '12.5'],
    ['kr. 1.200,50', '1200.5'],
    ['Fr. 12.-', '12'],
    ['1.200,– €', '1200'],
    [' $-   ', '0'],
  ])('reads %s in any locale', (cell, value) => {
    for (const locale of [undefined, 'pt-BR', 'en-US'])
      expect(readColumn('decimal', [cell], { locale })).toEqual([value])
  })

  it.each([[['5 M$']], [['$5K']], [['5k€']], [['R$ 1', 'US$ 2']], [['1 EUR', '2 USD']]])(
    'refuses the last of %j',
    (cells) => {
      expect(issuesOf(() => readColumn('decimal', cells))).toMatchObject([{ text: cells.at(-1) }])
    },
  )
})

describe('a table with no columns', () => {
  it.each([
    [
      'Day,Place,Travel,,Total\n,,Air,Rail,\n2024-01-31,Rome,1,2,3\n2024-02-01,Oslo,4,5,9',
      'Day,Place,Travel Air,Travel Rail,Total',
    ],
    ['Name,Address,\n,Street,City\nAl,High,Rome\nBo,Low,Oslo', 'Name,Address Street,Address City'],
    [',First,,Second,\nName,a,b,c,d\nAl,1,2,3,4\nBo,1,2,3,4', 'Name,a,b,c,d'],
    ['Id;Address\n1;"Main St 1, Apt 2\nRome, Italy"\n2;"High St 5, Flat 3\nLeeds, UK"', 'Id,Address'],
    ['Name,,City\nAl,x,Rome\nBo,y,Oslo', 'Name,Column2,City'],
    ['Report,Sales\nAuthor,Cy\nOffice,Rome\n\nId,Name,Qty\n1,Al,2\n2,Bo,3', 'Id,Name,Qty'],
    ['Report,Sales\nAuthor,Cy\nOffice,Rome\nId,Name,Qty\n1,Al,2\n2,Bo,3', 'Id,Name,Qty'],
    ['Report,Sales\nAuthor,Cy\n\nName,Qty\nAl,2\nBo,3', 'Name,Qty'],
  ])('finds the header of %j', async (text, names) => {
    const result = await read(text)
    expect([result.names.join(), result.rows.length]).toEqual([names, 2])
  })

  it.each([
    ['$1', '€2'],
    ['1,5', '3.5'],
    ['1', '1_000'],
    ['1', '1.234.5'],
  ])('takes %s and %s as text, and says why', async (a, b) => {
    expect(await read(`V;N\n${a};x\n${b};y`)).toMatchObject({
      firsts: [a, b],
      said: expect.stringMatching(/V was read as text/),
    })
  })

  it.each(
    [
      [`${'c,'.repeat(16_384)}c\n1`, /more than 16384 columns/],
      ['<html><table><tr><td>1', /a web page/],
      ['[{"a": 1, "b": 2}]', /JSON/],
    ].map(([text, message]) => ({ text, message })),
  )('is not read as one column: $message', ({ text, message }) => expect(read(text)).rejects.toThrow(message))
})

it('matches the names of a header of two rows', async () => {
  const types = { Day: 'date', Air: 'int32', TravelRail: 'int32' }
  expect((await read('Day,Travel,\n,Air,Rail\n2024-01-31,1,2', types)).rows).toEqual([['2024-01-31', 1, 2]])
})

it('years are read in the calendar of the locale, as typed ones are', () => {
  const days = readColumn('date', ['25/3/2567', '29/2/2567', '25/3/67', '25/3/2024'], { locale: 'th-TH' })
  expect(days).toEqual(['2024-03-25', '2024-02-29', '2024-03-25', '2024-03-25'])
  expect(() => readColumn('date', ['25/3/1403'], { locale: 'fa-IR' })).toThrow(/no such day/)
})
