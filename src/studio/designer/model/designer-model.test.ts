import { readdirSync, readFileSync } from 'node:fs'
import fc from 'fast-check'
import { DataSet } from 'rowbind'
import { readXmlSchema, writeXmlSchema } from 'rowbind/xml'
import { expect, test } from 'vitest'
import { openShop } from '../../../../test/shop.js'
import { root, scratch, typeErrors } from '../../../cli/testing/command.js'
import { schemaModule, screenModule } from '../../../codegen/contract.js'
import { dataSetOf, linksOf } from './design.js'
import { DesignerModel } from './designer-model.js'
import * as edits from './edits.js'

const { write } = scratch()
const now = (model) => dataSetOf(model.store.getState().design)
const apply = (model, name, ...args) => model.apply((design) => edits[name](design, ...args))
const linkIn = (model, name) => linksOf(model.store.getState().design).find((link) => link.name === name)

test('a new name reaches every key, relation and expression, and no text or namesake', () => {
  const model = new DesignerModel(openShop())
  const expression = "IIF(Name = 'Name', Len(name), Count(Child(CustomerOrders).OrderID))"
  expect([
    apply(model, 'changeColumn', 'Customers', 'Spent', { expression }),
    apply(model, 'changeTable', 'Lines', { lockedWhen: "Parent(ProductLines).Name = 'x'" }),
    apply(model, 'renameColumn', 'Customers', 'Name', 'Trade name'),
    apply(model, 'renameColumn', 'Orders', 'OrderID', 'Not'),
    apply(model, 'renameLink', linkIn(model, 'CustomerOrders'), 'Sales'),
    apply(model, 'renameTable', 'Orders', 'constructor'),
  ]).toEqual(Array(6).fill(undefined))
  const { tables } = now(model)
  expect(tables.Customers.getColumn('Spent').expression).toBe(
    "IIF([Trade name] = 'Name', Len([Trade name]), Count(Child(Sales).[Not]))",
  )
  expect(
    tables.Lines.parentRelations[0].parentColumns.map(({ table, name }) => `${table.name}.${name}`),
  ).toEqual(['constructor.Not'])
})

test('an edit that would break something changes nothing, and says what', () => {
  const model = new DesignerModel(openShop())
  expect(apply(model, 'removeColumn', 'Lines', 'Quantity')).toMatch(/Quantity/)
  expect(apply(model, 'renameTable', 'Lines', 'Orders')).toMatch(/already/)
  expect(apply(model, 'removeUnique', 'Orders', ['OrderID'])).toMatch(/OrderLines/)
  expect(model.store.getState().past).toEqual([])
  apply(model, 'setType', 'Lines', 'OrderID', 'guid')
  expect(now(model).tables.Orders.getColumn('OrderID')).toMatchObject({
    type: 'guid',
    autoIncrement: undefined,
  })
})

test('picking takes the keys and relations among what is picked', () => {
  const model = new DesignerModel(openShop())
  const pick = (chosen) =>
    apply(
      model,
      'takeFrom',
      model.source,
      new Map(Object.entries(chosen).map(([name, columns]) => [name, new Set(columns)])),
    )
  expect(pick({ Products: ['Name'] })).toBe(undefined)
  expect(Object.values(now(model).tables).map(({ name, primaryKey }) => [name, primaryKey])).toEqual([
    ['Products', []],
  ])
  expect(pick({ Products: ['ProductID', 'Name'], Lines: ['OrderID', 'ProductID'] })).toBe(undefined)
  expect([
    now(model).tables.Products.primaryKey.length,
    linksOf(model.store.getState().design).map(({ name }) => name),
  ]).toEqual([1, ['ProductLines']])
})

test('any edits give a schema that saves and reads back, and undo takes them all back', () => {
  const actions = [
    (table, _, name) => ['renameTable', table, name],
    (table) => ['removeTable', table],
    (_, __, name) => ['addTable', name],
    (table, _, name) => ['addColumn', table, name],
    (table, column, name) => ['renameColumn', table, column, name],
    (table, column) => ['removeColumn', table, column],
    (table, column) => ['setType', table, column, 'int64'],
    (table, column) => ['setPrimaryKey', table, [column]],
    (table, column, name, other) => [
      'addRelation',
      name,
      { parent: { table, columns: [column] }, child: { table: other, columns: [name] } },
    ],
  ]
  const step = fc.tuple(
    fc.constantFrom(...actions),
    fc.nat(),
    fc.nat(),
    fc.constantFrom('A', 'b c', 'Like', 'x]y', '__proto__', 'Name'),
  )
  const start = writeXmlSchema(openShop())
  fc.assert(
    fc.property(fc.array(step), (steps) => {
      const model = new DesignerModel(openShop())
      for (const [action, first, second, name] of steps) {
        const { tables } = model.store.getState().design
        const [table, { columns = [] } = {}] = tables[first % tables.length] ?? []
        if (columns.length > 0)
          apply(
            model,
            ...action(table, columns[second % columns.length][0], name, tables[second % tables.length][0]),
          )
      }
      const { design, places, past } = model.store.getState()
      expect([...places.keys()].sort()).toEqual(design.tables.map(([name]) => name).sort())
      const read = new DataSet()
      readXmlSchema(read, writeXmlSchema(now(model)))
      expect(Object.keys(read.tables)).toEqual(Object.keys(now(model).tables))
      past.forEach(() => model.travel('undo'))
      expect([writeXmlSchema(now(model)), model.isSaved]).toEqual([start, true])
    }),
    { seed: 1, numRuns: 60 },
  )
})

test('each recorded .xsd keeps its meaning through an edit and a save', () => {
  const folder = `${root}conformance/xml/files/`
  const opened = readdirSync(folder)
    .filter((name) => name.endsWith('.xsd'))
    .flatMap((name) => {
      const dataSet = new DataSet()
      try {
        readXmlSchema(dataSet, readFileSync(folder + name))
        return { name, dataSet, saved: writeXmlSchema(dataSet) }
      } catch {
        // Some of the cases are of files that must be refused.
        return []
      }
    })
  expect(opened.length).toBeGreaterThan(10)
  for (const { name, dataSet, saved } of opened) {
    const model = new DesignerModel(dataSet)
    expect([apply(model, 'addTable', 'Extra'), apply(model, 'removeTable', 'Extra')], name).toEqual([
      undefined,
      undefined,
    ])
    expect(writeXmlSchema(now(model)), name).toBe(saved)
  }
})

test('every kind of screen compiles, with its schema or beside it', async () => {
  const dataSet = openShop().clone()
  const table = dataSet.tables.Orders
  write('schema.ts', schemaModule(dataSet))
  const files = ['grid', 'form', 'both'].flatMap((layout) => [
    write(`${layout}.tsx`, screenModule({ table, layout, details: [] }, './schema.js')),
    write(`${layout}-whole.tsx`, screenModule({ table, layout, details: table.childRelations }, undefined)),
  ])
  expect(await typeErrors(files)).toEqual([])
})
