import fc from 'fast-check'
import { expect, test } from 'vitest'
import { dumpDataSet } from '../../conformance/runner/xml-dump.js'
import { DataSet } from '../data/data-set.js'
import { defineSchema } from '../data/define-schema.js'
import { readXml, readXmlSchema, writeXml, writeXmlSchema } from './index.js'
import { dataSets } from './testing/data-sets.js'

test('a schema and a DiffGram bring back everything', () => {
  fc.assert(
    fc.property(dataSets, (ds) => {
      const back = new DataSet()
      const warnings = [
        readXmlSchema(back, writeXmlSchema(ds)),
        readXml(back, writeXml(ds, { mode: 'diffGram' })),
      ]
      expect(warnings.flatMap((result) => result.warnings)).toEqual([])
      expect(dumpDataSet(back)).toEqual(dumpDataSet(ds))
    }),
    { seed: 7, numRuns: 200 },
  )
})

test('writes an offset only for a given zone, by its rules on that day', () => {
  const ds = new DataSet({ tables: { T: { columns: { At: { type: 'dateTime' } } } } })
  ds.tables.T.load([['2024-01-15T00:00:00'], ['2024-03-31T03:00:00'], ['2024-10-27T02:30:00']])
  const offsets = (options) =>
    [...writeXml(ds, options).matchAll(/:00([+-][\d:]+)?</g)].map((match) => match[1])
  expect(offsets({})).toEqual([undefined, undefined, undefined])
  expect(offsets({ timeZone: 'Europe/Paris' })).toEqual(['+01:00', '+02:00', '+01:00'])
})

test('writes nested rows that are their own ancestors', () => {
  const ds = new DataSet({
    tables: { T: { columns: { Id: { type: 'int32' }, Up: { type: 'int32' } } } },
    relations: {
      R: {
        parent: { table: 'T', columns: ['Id'] },
        child: { table: 'T', columns: ['Up'] },
        constraint: false,
        xml: { nested: true },
      },
    },
  })
  ds.tables.T.load([
    [1, 2],
    [2, 1],
    [3, 3],
  ])
  expect(writeXml(ds).match(/<Id>/g)).toHaveLength(3)
})

test('writes a document whose root is a row as it came', () => {
  const ds = new DataSet()
  readXml(ds, '<Settings><Theme>dark</Theme></Settings>')
  expect(writeXml(ds)).toMatch(/\?>\n<Settings>\n {2}<Theme>dark<\/Theme>\n<\/Settings>\n$/)
})

test('refuses what XML cannot hold', () => {
  const ds = new DataSet({ tables: { T: { columns: { V: { type: 'object' } } } } })
  ds.tables.T.add({ V: { a: 1 } })
  expect(() => writeXml(ds)).toThrow(/XML cannot hold/)
  ds.tables.T.addColumn('Text', { type: 'string', xml: { mapping: 'simpleContent' } })
  expect(() => writeXmlSchema(ds)).toThrow(/T.Text is its row's text/)
})

test('XML settings are checked, and survive clone, copy, merge and JSON', () => {
  const ds = new DataSet()
  readXml(ds, '<p:S xmlns:p="urn:s"><p:A k="1"><B><C>x</C></B></p:A></p:S>')
  const merged = new DataSet({ name: 'S', tables: {}, xml: ds.xml })
  merged.merge(ds)
  for (const other of [ds.copy(), merged, DataSet.fromJSON(JSON.stringify(ds))])
    expect(writeXml(other)).toBe(writeXml(ds))
  expect(writeXmlSchema(ds.clone())).toBe(writeXmlSchema(ds))
  const columns = { A: { type: 'string', xml: { mapping: 'attr' } } }
  expect(() => defineSchema({ tables: { T: { columns } } })).toThrow(/'attr' is not a mapping for T.A/)
})
