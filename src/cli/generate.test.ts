import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { createElement } from 'react'
import { renderToString } from 'react-dom/server'
import { DataSet } from 'rowbind'
import { readXmlSchema, writeXmlSchema } from 'rowbind/xml'
import { describe, expect, it } from 'vitest'
import { rowbind, scratch, typeErrors } from './testing/command.js'

const { path, write, read } = scratch()
const library = join(import.meta.dirname, 'testing/library.xsd')
const modules = []

async function generated(name, ...args) {
  const { code, err } = await rowbind(['generate', ...args, '-o', path(name)])
  expect(code, err).toBe(0)
  modules.push(path(name))
  return { ...(await import(/* @vite-ignore */ path(name))), warnings: err }
}

const typesOf = (schema, table) =>
  Object.values(schema.tables[table].columns)
    .map(({ type }) => type)
    .join(' ')

describe('from an XSD', () => {
  it('builds an equal data set', async () => {
    const { schema } = await generated('equal.ts', library)
    const direct = new DataSet()
    readXmlSchema(direct, readFileSync(library))
    expect(writeXmlSchema(new DataSet(schema))).toBe(writeXmlSchema(direct))
    expect(read('equal.ts')).toContain("copies: { type: 'int64', defaultValue: 1n },")
  })

  it("declares its TableAdapters' queries, with their SQL as comments", async () => {
    const { schema } = await generated('adapters.ts', join(import.meta.dirname, 'testing/adapters.xsd'))
    expect([schema.queries, schema.commands]).toEqual([
      {
        OrdersFillByCity: {
          table: 'Orders',
          parameters: { City: { type: 'string', maxLength: 15, allowNull: true } },
        },
      },
      { Raise: { parameters: { By: { type: 'decimal' } }, returns: { type: 'int32' } } },
    ])
    expect(read('adapters.ts')).toContain(
      '// | @ts-nocheck WHERE City = @City\n    // | throw 1\n    OrdersFillByCity',
    )
  })

  it('honours annotations, and keeps the stored names', async () => {
    const { schema, typedTables, TypedAuthor, TypedBook } = await generated('library.ts', library)
    const { Authors, Books } = typedTables(new DataSet(schema))
    const author = new TypedAuthor(Authors.add({}))
    const book = new TypedBook(Books.add({ isbn: '1' }))
    expect([author.Name, book.Price, book.author, book.Author]).toEqual(['', '9.9', null, undefined])
    expect(() => author.born).toThrow(/tbl_author.born is null/)
    author.Name = 'Ann'
    book.Author = author
    expect([Authors.name, author.row.au_nm, book.Author.Name]).toEqual(['tbl_author', 'Ann', 'Ann'])
    expect(author.GetBooks().map(({ isbn }) => isbn)).toEqual(['1'])
    modules.push(
      write(
        'use.ts',
        `import { type BookRow, TypedBook } from './library.js'
        export function use(row: BookRow): string {
          const book = new TypedBook(row)
          book.Price = null
          // @ts-expect-error: computed
          book.worth = '1'
          // @ts-expect-error: no such column
          void row.Price
          return book.Price + book.Author!.GetBooks()[0]!.isbn
        }`,
      ),
    )
  })

  it('writes a master-detail screen that renders', async () => {
    const { TblAuthorForm } = await generated('form.tsx', library, '--form', 'tbl_author')
    const html = renderToString(createElement(TblAuthorForm))
    expect(html.match(/role="grid"/g)).toHaveLength(2)
    expect(html).toContain('role="toolbar"')
    expect(html).toContain('Author&#x27;s name')
  })

  it("writes a screen that imports a module's schema", async () => {
    await generated('shared.ts', library)
    const module = await generated('screens/over.tsx', path('shared.ts'), '--form', 'tbl_author')
    expect(read('screens/over.tsx')).toContain("import { schema } from '../shared.js'")
    expect(renderToString(createElement(module.TblAuthorForm)).match(/role="grid"/g)).toHaveLength(2)
    expect(await rowbind(['generate', path('shared.ts')])).toMatchObject({
      code: 2,
      err: expect.stringContaining('--form'),
    })
  })

  it('checks whether a file is up to date, and leaves it alone', async () => {
    const check = () => rowbind(['generate', library, '--check', '-o', path('checked.ts')])
    expect(await check()).toMatchObject({ code: 1, err: expect.stringContaining('does not exist') })
    const { out } = await rowbind(['generate', library])
    write('checked.ts', out.replaceAll('\n', '\r\n'))
    expect(await check()).toMatchObject({ code: 0, out: '' })
    write('checked.ts', out.replace("'Library'", "'Old'"))
    expect(await check()).toMatchObject({ code: 1, err: expect.stringContaining('out of date, from line 6') })
    expect(read('checked.ts')).toContain("'Old'")
  })
})

describe('from a sample', () => {
  it('reads CSV, and needs no date order to see a date', async () => {
    const { schema, warnings } = await generated(
      'csv.ts',
      write('Stock.csv', 'ID;Zip;Price;Day;2024\n1;007;1,5;01/02/2024;x'),
    )
    expect(typesOf(schema, 'Stock')).toBe('string int32 string decimal date')
    expect(warnings).toMatch(/primaryKey: \['ID'\].*\n.*columns of Stock change their order/)
  })

  it('reads JSON', async () => {
    const json = `{ "page": 1, "items": [
      { "id": 9007199254740993, "n": 1, "at": "2024-01-31", "tags": [], "ok": true, "x": 1e300 },
      { "id": 1, "n": 1.5, "at": "2024-01-31T10:00:00", "note": null } ] }`
    const { schema, warnings } = await generated('json.ts', write('page.json', json))
    expect(typesOf(schema, 'items')).toBe('int64 decimal dateTime object boolean double string')
    expect(warnings).toContain('left out: page')
  })

  it('reads XML, with its nesting', async () => {
    const xml =
      '<Shop><Order id="1"><Line><Qty>2</Qty></Line><Line><Qty>300</Qty></Line></Order><Order id="2"/></Shop>'
    const { schema } = await generated('xml.ts', write('shop.xml', xml))
    expect(schema.tables.Line.columns.Qty.type).toMatch(/int/)
    expect(Object.keys(schema.relations)).toEqual(['Order_Line'])
  })
})

it('keeps hostile names as text', async () => {
  const texts = [
    "'); globalThis.ran = 1; ('",
    '*/ ${ran = 1} `\\',
    '__proto__',
    'constructor',
    'a\n\u2028\u202eb',
    '"<b>{x}&amp;',
    'class',
    'Data',
    'row',
    '1 ß',
    '\ud800',
  ]
  const table = (text) => ({
    caption: text,
    extendedProperties: { typedName: text, typedPlural: text },
    columns: Object.fromEntries(
      texts.map((name) => [
        name,
        {
          type: 'string',
          caption: text,
          defaultValue: text,
          extendedProperties: { typedName: name, nullValue: text },
        },
      ]),
    ),
  })
  const end = (name) => ({ table: name, columns: [texts[0]] })
  const source = new DataSet({
    name: texts[1],
    tables: Object.fromEntries(texts.map((text) => [text, table(text)])),
    relations: Object.fromEntries(
      texts.slice(0, 4).map((text, i) => [
        text,
        {
          parent: end(texts[5]),
          child: end(text),
          extendedProperties: { typedParent: text, typedChildren: texts[i] },
        },
      ]),
    ),
  })
  const module = await generated('hostile.tsx', write("a'b.json", JSON.stringify(source)), '--form', texts[5])
  expect(globalThis.ran).toBeUndefined()
  expect(outlineOf(new DataSet(module.schema))).toEqual(outlineOf(source))
  expect(renderToString(createElement(module.BXAmpForm))).toContain('&quot;&lt;b&gt;{x}&amp;amp;</h1>')
})

function outlineOf(dataSet) {
  return Object.values(dataSet.tables).map((table) => [
    table.name,
    table.caption,
    table.childRelations.map(({ name }) => name),
    table.columns.map(({ name, caption, defaultValue, extendedProperties }) => [
      name,
      caption,
      defaultValue,
      extendedProperties,
    ]),
  ])
}

it('has written only modules that compile under strict TypeScript', async () => {
  expect(modules.length).toBeGreaterThan(0)
  expect(await typeErrors(modules)).toEqual([])
})
