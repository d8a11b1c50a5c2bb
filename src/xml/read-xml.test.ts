import { expect, test } from 'vitest'
import { DataSet } from '../data/data-set.js'
import { readXml, readXmlSchema, writeXml } from './index.js'

const items = () =>
  new DataSet({
    name: 'S',
    tables: {
      T: {
        columns: {
          Id: { type: 'int32', autoIncrement: { seed: 1, step: 1 } },
          N: { type: 'string' },
          At: { type: 'dateTime' },
          Day: { type: 'date' },
        },
        primaryKey: ['Id'],
      },
    },
  })
const xsd = (body) => `<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema">${body}</xs:schema>`
const read = (xml, options) => {
  const ds = items()
  return { ...readXml(ds, xml, options), row: ds.tables.T.rows.at(0) }
}

test.each([
  ['<S xmlns="urn:x"><T><N>a</N></T></S>', /<T> was skipped: it is in the namespace 'urn:x'/],
  ['<S><t><N>a</N></t></S>', /the schema spells it <T>/],
  ['<S><T><Z>a</Z></T></S>', /T has no such column/],
  ['<S><T z="1"/></S>', /attribute z of <T>/],
  ['<S><T><N>a</N><N>b</N></T></S>', /second <N>/],
  ['<S><T><N>a<!-- -->b</N></T></S>', /before a comment/],
])('warns of what ADO.NET skips silently: %s', (xml, message) => {
  expect(read(xml).warnings).toMatchObject([
    { code: 'skippedData', line: 1, message: expect.stringMatching(message) },
  ])
})

test('warns once of a repeated skip, and of a DiffGram with no schema', () => {
  expect(read(`<S>${'<T><Z>a</Z></T>'.repeat(3)}</S>`).warnings).toMatchObject([{ count: 3 }])
  const ds = items()
  ds.tables.T.add({ N: 'a' })
  expect(readXml(new DataSet(), writeXml(ds, { mode: 'diffGram' })).warnings[0].message).toMatch(
    /Read its schema first/,
  )
})

test('keeps a clock as written unless it is given a zone', () => {
  const xml = '<S><T><At>2024-07-01T00:00:00+02:00</At><Day>2024-07-01T00:00:00+02:00</Day></T></S>'
  expect(read(xml).row.At).toBe('2024-07-01T00:00:00')
  const { row } = read(xml, { timeZone: 'America/Los_Angeles' })
  expect([row.At, row.Day]).toEqual(['2024-06-30T15:00:00', '2024-07-01'])
  expect(() => read(xml, { timeZone: 'Mars' })).toThrow(/'Mars' is not a time zone/)
})

test('reads bytes in the encoding that they show, declare or are given', () => {
  const xml = (encoding, text) => `<?xml version="1.0" encoding="${encoding}"?><S><T><N>${text}</N></T></S>`
  expect(read(Buffer.from(`\ufeff${xml('utf-16', 'é€')}`, 'utf16le')).row.N).toBe('é€')
  expect(read(Buffer.from(xml('windows-1251', '\xc4\xe0'), 'latin1')).row.N).toBe('Да')
  expect(read(new TextEncoder().encode(xml('utf-16', 'é')).buffer).row.N).toBe('é')
  const mislabelled = Buffer.from(xml('utf-8', '\xc4\xe0'), 'latin1')
  expect(read(mislabelled).warnings).toMatchObject([{ code: 'encoding' }])
  expect(read(mislabelled, { encoding: 'windows-1251' }).row.N).toBe('Да')
  expect(read(`\n  ${xml('utf-8', 'pasted')}`).row.N).toBe('pasted')
})

test('keeps line ends wherever the parser cuts the text', () => {
  const text = 'a&\r\n😀'.repeat(40_000)
  expect(read(`<S><T><N>${text.replaceAll('&', '&amp;')}</N></T></S>`).row.N).toBe(text)
})

test.each([
  ['<S>\n<T><N>a</T></S>', 'Xml', /^Line 2, column 11: .*does not match <N>/],
  ['<S>\n<T><N>Tom & Jerry</N></T>\n</S>', 'Xml', /^Line 2, column 11: This &/],
  ['<!DOCTYPE S [<!ENTITY e "x">]><S><T><N>&e;</N></T></S>', 'Xml', /never expanded/],
  [
    '<S><T><Id>50</Id></T>\n<T><Id>x</Id></T></S>',
    'Format',
    /^Line 2, column 7: T.Id: Expected a whole number/,
  ],
  ['<S><T><Id>50</Id></T><T><Id>1</Id></T></S>', 'Constraint', /Nothing was read/],
  [`<S>${'<a>'.repeat(500)}`, 'Xml', /more than 500 deep/],
  ['', 'Xml', /root element/],
])('refuses bad input and changes nothing: %#', (xml, code, message) => {
  const ds = items()
  ds.tables.T.add({ N: 'mine' })
  const before = ds.toJSON()
  for (const mode of ['auto', 'inferSchema']) {
    expect(() => readXml(ds, xml, { mode })).toThrow(
      expect.objectContaining({ code, message: expect.stringMatching(message) }),
    )
    expect(ds.toJSON()).toEqual(before)
  }
})

test('refuses to infer a column and a nested table of one name', () => {
  const xml = '<S><A><P><T x="1"/></P></A><B><P><T>text</T></P></B></S>'
  expect(() => readXml(new DataSet(), xml)).toThrow(/P has a column and a nested table named 'T'/)
})

test('refuses a file that is too large before reading it', () => {
  expect(() => read(new Uint8Array(257 * 2 ** 20))).toThrow(/257 MB, and the limit is 256 MB/)
})

test('refuses a schema that expands without end', () => {
  const groups = Array.from(
    { length: 40 },
    (_, i) =>
      `<xs:group name="g${i}"><xs:sequence>${`<xs:group ref="g${i + 1}"/>`.repeat(2)}</xs:sequence></xs:group>`,
  )
  const root = '<xs:element name="T"><xs:complexType><xs:group ref="g0"/></xs:complexType></xs:element>'
  expect(() => readXmlSchema(new DataSet(), xsd(`${root}${groups.join('')}<xs:group name="g40"/>`))).toThrow(
    /expands to over/,
  )
  expect(() =>
    readXmlSchema(new DataSet(), xsd(`${root}<xs:group name="g0"><xs:group ref="g0"/></xs:group>`)),
  ).toThrow(/contains itself/)
})

test('says that another schema file is not fetched', () => {
  const include = '<xs:include schemaLocation="other.xsd"/>'
  expect(readXmlSchema(new DataSet(), xsd(include)).warnings[0].message).toMatch(/other.xsd was left out/)
  expect(() => readXmlSchema(new DataSet(), xsd(`${include}<xs:element name="T" type="Far"/>`))).toThrow(
    /never fetched/,
  )
})

test('picks one of several data sets in a SOAP reply', () => {
  const part = (name) => {
    const ds = items()
    ds.tables.T.add({ N: name })
    return `<${name}>${writeXml(ds, { mode: 'diffGram' }).replace(/<\?.*/, '')}</${name}>`
  }
  const reply = `<e:Envelope xmlns:e="http://www.w3.org/2003/05/soap-envelope"><e:Body>${part('A')}${part('B')}</e:Body></e:Envelope>`
  expect(read(reply)).toMatchObject({
    mode: 'diffGram',
    row: { N: 'A' },
    warnings: [{ code: 'skippedData' }],
  })
  expect(read(reply, { element: 'B' })).toMatchObject({ row: { N: 'B' }, warnings: [] })
  expect(() => read(reply, { element: 'C' })).toThrow(/no schema or DiffGram in <C>/)
})

test('reads a fragment, and names that objects have', () => {
  const ds = items()
  readXml(ds, '<T><N>a</N></T><T><N>b</N></T>', { mode: 'fragment' })
  expect(ds.tables.T.rows.count).toBe(2)
  const odd = new DataSet()
  readXml(odd, '<S><__proto__ __proto__="a"><constructor>b</constructor></__proto__></S>')
  expect(writeXml(odd)).toMatch(/<__proto__ __proto__="a">\s*<constructor>b</)
})
