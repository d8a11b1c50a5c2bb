import { DataSet, DataTable } from 'rowbind'
import { readXml, readXmlSchema, writeXml, writeXmlSchema } from 'rowbind/xml'
import { expect, test } from 'vitest'
import { office } from '../../test/office.js'

function open() {
  const ds = new DataSet(office)
  ds.tables.Orders.load([{ OrderID: 1, ShipName: 'North' }])
  ds.tables.Lines.load([{ OrderID: 1, No: 1, Quantity: 4 }])
  return { ds, ...ds.tables }
}

test('a table is written without the others, and read into a blank one with its schema', () => {
  const { Orders } = open()
  const xml = writeXml(Orders, { mode: 'writeSchema' })
  const [table, outline] = [new DataTable('Orders'), new DataTable('Any')]
  readXml(table, xml)
  readXmlSchema(outline, writeXmlSchema(Orders))
  expect([xml.includes('Lines'), table.find(1).toJSON()]).toEqual([false, Orders.find(1).toJSON()])
  expect(outline.primaryKey.map(({ name }) => name)).toEqual(['OrderID'])
  expect(writeXml(table)).toContain('<DocumentElement>')
})

test("a table takes its own rows of a data set's document, all or none, and merges a DiffGram", () => {
  const [{ ds, Lines }, other] = [open(), open()]
  const empty = Lines.clone()
  readXml(empty, writeXml(ds))
  expect(empty.find(1, 1).rowState).toBe('added')
  Lines.insert({ OrderID: 1, No: 2 }, 0)
  expect(() => readXml(other.Lines, writeXml(Lines))).toThrow(/already has/)
  expect(other.ds.hasChanges()).toBe(false)
  Lines.find(1, 1).Quantity = 9
  readXml(other.Lines, writeXml(Lines, { mode: 'diffGram' }))
  expect([other.Orders.find(1).Total, other.Lines.find(1, 1).rowState]).toEqual(['10', 'modified'])
  expect(() => readXml(new DataTable('None'), writeXml(ds))).toThrow(/no table None/)
})
