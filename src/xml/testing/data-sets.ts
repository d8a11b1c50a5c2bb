import fc from 'fast-check'
import { DataSet } from '../../data/data-set.js'

const text = fc.oneof(
  fc.string({ unit: 'binary', maxLength: 6 }),
  fc.constantFrom('', ' ', '\r\n', ' a\tb\r\n', ']]>', '<&"\'>', '\0'),
)
const VALUES = {
  string: text,
  char: fc.constantFrom('a', '<', ' ', 'é'),
  boolean: fc.boolean(),
  int32: fc.integer(),
  uint64: fc.bigInt(0n, 2n ** 64n - 1n),
  double: fc.double(),
  single: fc.float(),
  decimal: fc.constantFrom('0', '-12.5', '79228162514264337593543950335', '0.0000001'),
  dateTime: fc.constantFrom('0001-01-01T00:00:00', '2024-02-29T13:45:30.1234567'),
  dateTimeOffset: fc.constantFrom('2024-06-01T08:00:00+05:30', '2024-06-01T08:00:00+00:00'),
  timeSpan: fc.constantFrom('00:00:00', '-1.02:03:04.5000000'),
  guid: fc.uuid(),
  binary: fc.uint8Array({ maxLength: 5 }),
}
const name = fc.oneof(
  fc.constantFrom('A', 'a b', '_x0020_', 'xmlns', '1', '名前', 'Id:x'),
  fc.string({ unit: 'grapheme', minLength: 1, maxLength: 3 }).map((text) => `${text}n${text.codePointAt(0)}`),
)
const column = fc.constantFrom(...Object.keys(VALUES)).chain((type) =>
  fc.record({
    name,
    type: fc.constant(type),
    mapping: fc.constantFrom(undefined, undefined, 'attribute', 'hidden'),
    caption: fc.option(text, { nil: undefined }),
    values: fc.array(fc.option(VALUES[type], { freq: 4 }), { minLength: 6, maxLength: 6 }),
  }),
)
const table = fc.record({
  name,
  columns: fc.uniqueArray(column, { maxLength: 4, selector: (each) => each.name.toLowerCase() }),
  parent: fc.nat(3),
  nested: fc.boolean(),
  constraint: fc.boolean(),
  states: fc.array(fc.constantFrom('unchanged', 'added', 'modified', 'deleted', 'faulty'), { maxLength: 5 }),
})

/** Data sets with awkward names and values, every mapping and row state, and relations. */
export const dataSets = fc
  .record({
    namespace: fc.constantFrom(undefined, 'urn:test'),
    tables: fc.uniqueArray(table, {
      minLength: 1,
      maxLength: 3,
      selector: (each) => each.name.toLowerCase(),
    }),
  })
  .map(({ namespace, tables }) => {
    const ds = new DataSet({ name: 'Test Set', tables: {}, xml: namespace && { namespace } })
    tables.forEach(({ name, columns, parent, nested, constraint, states }, index) => {
      const table = ds.addTable(name, {
        columns: { 'Row key': { type: 'int32' }, 'Row parent': { type: 'int32' } },
        primaryKey: ['Row key'],
      })
      for (const { name, type, mapping, caption } of columns)
        table.addColumn(name, { type, caption, xml: mapping && { mapping } })
      const above = index > 0 && parent > 0 ? tables[index - 1] : undefined
      if (above) {
        const ends = {
          parent: { table: above.name, columns: ['Row key'] },
          child: { table: name, columns: ['Row parent'] },
        }
        ds.addRelation(`To ${name}`, {
          ...ends,
          constraint,
          xml: { nested: nested && !ds.getTable(above.name).hasColumn(name) },
        })
      }
      const parentKey = above ? (ds.getTable(above.name).select()[0]?.get('Row key') ?? null) : null
      states.forEach((state, i) => {
        const row = table.add([i, parentKey, ...columns.map(({ values }) => values[i])])
        if (state !== 'added') row.acceptChanges()
        if (state === 'modified')
          row.set(columns[0]?.name ?? 'Row key', columns[0] ? columns[0].values[5] : i)
        if (state === 'deleted') row.delete()
        if (state === 'faulty') row.rowError = 'Line\r\n<two>'
      })
    })
    return ds
  })
