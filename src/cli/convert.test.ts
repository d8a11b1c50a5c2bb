import { execFileSync } from 'node:child_process'
import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { DataSet } from 'rowbind'
import { describe, expect, it } from 'vitest'
import { mutate, seeded, workbook } from '../../test/sheet-samples.js'
import { root, rowbind, scratch } from './testing/command.js'

const { folder, path, write, read } = scratch()
const schema = join(import.meta.dirname, 'testing/library.xsd')
const books = write('books.csv', 'ISBN;Author;Price\n007;1;12,50\n=1+1;;3\n')
const booksCsv = "isbn,author,price,copies,worth\r\n007,1,12.5,1,12.5\r\n'=1+1,,3,1,3\r\n"
const xml =
  '<Library><tbl_author><id>1</id><au_nm>Ann</au_nm></tbl_author><tbl_book><isbn>007</isbn><author>1</author><copies>2</copies></tbl_book></Library>'
const convert = (...args) => rowbind(['convert', ...args])

describe('convert', () => {
  it('finds the table of a schema that a sheet is for', async () => {
    expect(await convert(books, '--schema', schema, '--to', 'csv')).toMatchObject({
      code: 0,
      out: booksCsv,
      err: '',
    })
  })

  it.each(['json', 'json --plain', 'xml', 'diffgram', 'tsv --table tbl_book', 'xlsx'])(
    'writes %s so that it reads back',
    async (format) => {
      const { bytes } = await convert(
        write('whole.xml', xml),
        '--schema',
        schema,
        '--to',
        ...format.split(' '),
      )
      const back = await rowbind(
        ['convert', '-', '--schema', schema, '--table', 'tbl_book', '--to', 'csv'],
        bytes,
      )
      expect(back).toMatchObject({ code: 0, out: 'isbn,author,price,copies,worth\r\n007,1,,2,\r\n' })
    },
  )

  it('writes JSON that a data set reads, or plain objects with every digit', async () => {
    const { out } = await convert(books, '--to', 'json')
    expect(DataSet.fromJSON(out).tables.books.rows.at(0).toJSON()).toEqual({
      ISBN: '007',
      Author: 1,
      Price: '12.5',
    })
    const plain = await rowbind(
      ['convert', '-', '--to', 'json', '--plain'],
      '[{"id": 9007199254740993, "s": "12345678901234567"}]',
    )
    expect(plain.out).toBe('[\n  { "id": 9007199254740993, "s": "12345678901234567" }\n]\n')
  })

  it('takes the format from the output, and infers a schema that fits the file', async () => {
    await convert(books, '-o', path('new/books.XSD'))
    expect(read('new/books.XSD')).toContain('name="Price" type="xs:decimal"')
    expect((await convert(books, '--schema', path('new/books.XSD'), '--to', 'xml')).out).toContain(
      '<Price>12.5</Price>',
    )
  })

  it('makes a table of each sheet but the notes, or of the one that is named', async () => {
    const book = write(
      'book.xlsx',
      workbook({
        Notes: [['Read me']],
        A: [
          ['x', 'y'],
          [1, 2],
        ],
        B: [
          ['x', 'y'],
          [3, 4],
        ],
      }),
    )
    const { out, err } = await convert(book, '--to', 'json', '--plain')
    expect(JSON.parse(out)).toEqual({ A: [{ x: 1, y: 2 }], B: [{ x: 3, y: 4 }] })
    expect(err).toMatch(/^rowbind: warning: .*left out: Notes\.\n$/)
    for (const flag of ['--sheet', '--table'])
      expect((await convert(book, flag, 'B', '--to', 'csv')).out).toBe('x,y\r\n3,4\r\n')
  })

  it('writes one table of several, in any format', async () => {
    const { out } = await convert(
      write('both.xml', xml),
      '--schema',
      schema,
      '--table',
      'tbl_author',
      '--to',
      'xml',
    )
    expect(out).toContain('Ann')
    expect(out).not.toContain('isbn')
  })

  it('reads the dates and numbers of JSON as those of a sheet, with every digit', async () => {
    await convert(write('typed.csv', 'Day,Sum\n2024-01-31,1.5'), '-o', path('typed.xsd'))
    const json = (fields, ...flags) =>
      convert(write('typed.json', `[{${fields}}]`), '--schema', path('typed.xsd'), '--to', 'csv', ...flags)
    expect((await json('"Day":"04.07.2024"')).err).toMatch(/Item 1, property Day.*--date-order/)
    expect((await json('"Day":"04.07.2024","Sum":"1,5"', '--date-order', 'dmy')).out).toContain(
      '2024-07-04 00:00:00,1.5',
    )
    for (const sum of ['12345678901234.56', '1234567890123456.78', '0.12345678901234567890123'])
      expect((await json(`"Sum":${sum}`)).out).toContain(`,${sum}\r`)
  })

  it('says that it keeps the spaces around text in JSON', async () => {
    const { out, err } = await convert(write('padded.json', '[{"a":"x"},{"a":" y "}]'), '--to', 'csv')
    expect([out, err]).toEqual([
      expect.stringContaining(' y '),
      expect.stringMatching(/Item 2, property a: the spaces/),
    ])
  })

  it('names the flag that settles an ambiguous file', async () => {
    const days = write('days.csv', 'a,Day\nx,01/02/2024')
    expect((await convert(days, '--to', 'csv')).err).toMatch(/days\.csv: .*Line 2, column Day.*--locale/)
    expect((await convert(days, '--to', 'csv', '--locale', 'en-GB')).out).toContain('2024-02-01')
  })
})

describe('a failure', () => {
  it.each([
    [2, /generate or convert/, []],
    [2, /Did you mean 'convert'/, ['covnert']],
    [2, /Give one FILE/, ['convert', '--to', 'csv']],
    [2, /with --to/, ['convert', books]],
    [2, /--to takes json/, ['convert', books, '--to', 'pdf']],
    [2, /Did you mean '--schema'/, ['convert', books, '--shema', 'x']],
    [2, /--schema needs a value/, ['convert', books, '--schema', '--to', 'csv']],
    [2, /would overwrite/, ['convert', books, '-o', books]],
    [2, /--check needs -o/, ['generate', schema, '--check']],
    [2, /\.tsx/, ['generate', schema, '--form', 'tbl_book', '-o', path('form.ts')]],
    [2, /^(?!.*secret).*not a URL/, ['generate', 'mysql://me:secret@db/shop']],
    [1, /Did you mean 'tbl_book'/, ['generate', schema, '--form', 'book']],
    [1, /not that of a PGlite database/, ['generate', folder]],
    [1, /no such file/, ['convert', path('none.csv'), '--to', 'csv']],
    [1, /Cannot write .*it is a folder/, ['convert', books, '--to', 'csv', '-o', folder]],
    [1, /--table: tbl_author, tbl_book/, ['convert', write('two.xml', xml), '--to', 'csv']],
    [1, /bad\.xml: Line 2, column/, ['convert', write('bad.xml', '<a>\n<b></a>'), '--to', 'csv']],
    [1, /bad\.json: Line 2, column 10:/, ['convert', write('bad.json', '[\n  {"a": 1x}]'), '--to', 'csv']],
    [
      1,
      /Line 3, column 9:/,
      ['convert', write('odd.json', '[\n  {"name": 1},\n  {"a": ?}, {"name": 2}]'), '--to', 'csv'],
    ],
    [
      1,
      /'x y\ufffd\[2J'/,
      ['convert', write('tbl_book.csv', 'isbn,price\n1,"x\ny\x1b[2J"'), '--schema', schema, '--to', 'csv'],
    ],
  ])('exits with %i and one line that matches %s', async (code, message, args) => {
    const result = await rowbind(args)
    expect(result).toMatchObject({ code, out: '', err: expect.stringMatching(/^rowbind: .*\n$/) })
    expect(result.err).toMatch(message)
  })

  it('is what XML that does not fit its schema gives', async () => {
    const { code, err } = await convert(
      write('other.xml', xml.replace('<Library', '<Library xmlns="urn:other"')),
      '--schema',
      schema,
      '--to',
      'json',
    )
    expect([code, err]).toEqual([1, expect.stringContaining('No row in it fits the schema')])
  })

  it('leaves the output as it was, even when it comes halfway through', async () => {
    const deep = write('deep.json', `[{"a": 1}, {"a": ${'['.repeat(300)}${']'.repeat(300)}}]`)
    const output = write('kept.csv', 'before')
    const files = readdirSync(folder)
    for (const target of [output, path('never.csv')]) expect((await convert(deep, '-o', target)).code).toBe(1)
    expect([read('kept.csv'), readdirSync(folder)]).toEqual(['before', files])
  })

  it('names the file whatever has been done to it', async () => {
    const next = seeded(3)
    const stored = (await convert(write('stored.xml', xml), '--schema', schema, '--to', 'json')).bytes
    const samples = [
      stored,
      Buffer.from('{"t": [{"a": 1, "b": "2024-01-31"}, {"a": 2.5, "c": [null]}]}'),
      Buffer.from(xml),
      readFileSync(schema),
    ]
    const codes = new Set()
    for (let run = 0; run < 400; run++) {
      const args = run % 3 ? ['convert', '-', '--to', 'json'] : ['generate', '-']
      const { code, err } = await rowbind(args, mutate(samples[run % samples.length], next))
      codes.add(code)
      if (code !== 0) expect(err.trimEnd().split('\n').at(-1)).toMatch(/^rowbind: standard input: /)
    }
    expect([...codes].sort()).toEqual([0, 1])
  })
})

it('has help and a version, and runs as a program', async () => {
  expect((await rowbind(['--help'])).out).toMatch(/generate SOURCE[^]*convert FILE/)
  expect(await rowbind(['generate', '-h'])).toMatchObject({
    code: 0,
    out: expect.stringContaining('--form TABLE'),
  })
  expect((await rowbind(['--version'])).out).toMatch(/^\d+\.\d+\.\d+/)
  const program = ['--import', 'tsx', 'src/cli/main.ts', 'convert', '-', '--to', 'tsv']
  expect(execFileSync(process.execPath, program, { cwd: root, input: 'a,b\n1,2', encoding: 'utf8' })).toBe(
    'a\tb\r\n1\t2\r\n',
  )
})
