import { strToU8 } from 'fflate'
import { DataTable, RowbindError } from 'rowbind'
import { importFile, readXlsx } from 'rowbind/sheets'
import { describe, expect, it } from 'vitest'
import {
  mutate,
  products,
  seeded,
  styled,
  valuesOf,
  workbook,
  workbookParts,
  zipOf,
} from '../../test/sheet-samples.js'

const header = ['ProductID', 'Name', 'Code', 'UnitPrice', 'Since', 'Active']
const options = {
  formats: ['00000', 14],
  strings: ['<r><t>Green </t></r><r><t>tea_x000D_&#10;leaf</t></r><rPh><t>guide</t></rPh>'],
}
const rows = [
  ['Price list'],
  [],
  header,
  [
    1,
    { xml: 't="s"><v>0</v>' },
    styled(1, 123),
    { xml: '><f>0.1+0.2</f><v>0.30000000000000004</v>' },
    styled(2, 45322),
    { xml: 't="b"><v>1</v>' },
  ],
  ['2', ' Rum ', 4711, '12,5', '31.01.2024', null],
]
const expected = [
  [1, 'Green tea\r\nleaf', '00123', '0.3', '2024-01-31', true],
  [2, 'Rum', '4711', '12.5', '2024-01-31', null],
]

async function readCell(type, cell, bookOptions) {
  const table = new DataTable('T', { columns: { V: { type } } })
  await readXlsx(table, workbook({ S: [['V'], [cell]] }, bookOptions))
  return table.rows.at(0).V
}

describe('a workbook', () => {
  it('gives the values that a spreadsheet shows', async () => {
    const table = products()
    await importFile(table, new Blob([workbook({ Sheet1: rows }, options)]))
    expect(valuesOf(table)).toEqual(expected)
  })

  it.each([
    ['date', styled(1, 43860), { formats: ['dd/mm/yyyy'], date1904: true }, '2024-01-31'],
    ['date', styled(1, 1), { formats: [14] }, '1900-01-01'],
    ['date', { xml: 't="d"><v>2024-01-31T00:00:00.000Z</v>' }, {}, '2024-01-31'],
    ['dateTime', styled(1, 45322.604166666664), { formats: [22] }, '2024-01-31T14:30:00'],
    ['timeSpan', styled(1, 1.5), { formats: ['[h]:mm'] }, '1.12:00:00'],
    ['timeSpan', styled(1, 0.25), { formats: ['h:mm AM/PM'] }, '06:00:00'],
    ['decimal', styled(1, 5), { formats: ['0 &quot;days&quot;;[Red]0'] }, '5'],
    ['string', styled(1, 1234567), { formats: ['00000\\-0000'] }, '00123-4567'],
    ['double', 0.30000000000000004, {}, 0.30000000000000004],
    ['int64', { xml: '><v>9007199254740993</v>' }, {}, 9007199254740993n],
  ])('reads a %s from %j', async (type, cell, bookOptions, value) => {
    expect(await readCell(type, cell, bookOptions)).toBe(value)
  })

  it.each([
    ['string', { xml: 't="e"><v>#DIV/0!</v>' }, /Row 2, column V: '#DIV\/0!'/],
    ['decimal', { xml: '><f>A1*2</f>' }, /never calculated/],
    ['date', 45322, /Format the column as dates/],
    ['int32', styled(1, 45322), /a date, not a number/],
  ])('refuses a %s from %j', async (type, cell, message) => {
    await expect(readCell(type, cell, { formats: [14] })).rejects.toThrow(message)
  })

  it('finds the sheet that suits the table, and says when others would too', async () => {
    const other = [header, [9, 'Other']]
    const book = workbook({ Notes: [['Read me']], hidden: other, May: rows, June: other }, options)
    const table = products()
    expect((await readXlsx(table, book)).warnings).toEqual([expect.stringMatching(/'May' was read.*: June/)])
    await readXlsx(table, book, { sheet: 'june' })
    expect(table.select().map((row) => row.ProductID)).toEqual([1, 2, 9])
    await expect(readXlsx(table, book, { sheet: 'July' })).rejects.toThrow(/It has: Notes, hidden, May, June/)
  })
})

describe('a bad workbook', () => {
  const parts = workbookParts({ S: rows }, options)

  /** The sample, with a field of its last part's directory entry replaced. */
  function withField(offset, value) {
    const bytes = Buffer.from(zipOf(parts))
    bytes.writeUInt32LE(value, bytes.lastIndexOf('PK\x01\x02') + offset)
    return bytes
  }

  it.each([
    [/not an xlsx workbook/, () => strToU8('a,b')],
    [/not an xlsx workbook/, () => zipOf({ 'a.txt': 'a' })],
    [/cut short/, () => zipOf(parts).slice(0, -40)],
    [/checksum/, () => withField(16, 1)],
    [/larger than it claims/, () => withField(24, 10)],
    [/Unpacked, the workbook is larger than 256 MB/, () => withField(24, 300_000_000)],
    [/sheet0\.xml:1:\d+/, () => zipOf({ ...parts, 'xl/sheet0.xml': '<worksheet><row></worksheet>' })],
    [
      /undefined entity/,
      () => zipOf({ ...parts, 'xl/strings.xml': '<!DOCTYPE sst [<!ENTITY a "b">]><sst>&a;</sst>' }),
    ],
    [/100 levels/, () => zipOf({ ...parts, 'xl/sheet0.xml': '<a>'.repeat(101) })],
  ])('is refused with %s', async (message, make) => {
    await expect(readXlsx(products(), make())).rejects.toThrow(message)
  })

  it('never causes anything but a RowbindError, however it is mutated', async () => {
    const next = seeded(11)
    const paths = Object.keys(parts)
    const outcomes = new Set()
    for (let run = 0; run < 500; run++) {
      const path = run % 2 ? paths.at(-1) : paths[next(paths.length)]
      const bytes =
        run % 3 ? zipOf({ ...parts, [path]: mutate(strToU8(parts[path]), next) }) : mutate(zipOf(parts), next)
      const table = run % 5 ? products() : new DataTable('T')
      const error = await readXlsx(table, bytes).then(
        () => undefined,
        (thrown) => thrown,
      )
      outcomes.add(error === undefined)
      if (error === undefined) continue
      expect(error).toBeInstanceOf(RowbindError)
      expect(table.rows.count).toBe(0)
    }
    expect(outcomes.size).toBe(2)
  })
})
