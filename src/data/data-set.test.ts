import { DataRow, DataSet, DataTable, DataView, defineSchema, ValidationError, where } from 'rowbind'
import { describe, expect, test, vi } from 'vitest'
import { z } from 'zod'
import { openShop, shop, thrownBy } from '../../test/shop.js'

describe('names', () => {
  test('resolve exactly, else without case when only one matches', () => {
    const table = new DataTable('T', {
      columns: { name: { type: 'string' }, Name: { type: 'string' }, Age: { type: 'int32' } },
    })
    const row = table.add({ name: 'lower', Name: 'upper', age: 3 })
    expect([row.get('name'), row.get('Name'), row.get('AGE'), row.get(2)]).toEqual(['lower', 'upper', 3, 3])
    expect(() => row.get('NAME')).toThrow("could mean 'name' or 'Name'")
    expect(openShop().getTable('orders').name).toBe('Orders')
  })

  test('find a relation, with its ends and its foreign key', () => {
    const ds = openShop()
    const { Orders, Lines } = ds.tables
    const relation = ds.getRelation('orderlines')
    expect([relation.name, relation.constraint.onDelete]).toEqual(['OrderLines', 'cascade'])
    expect(relation).toBe(Orders.childRelations[0])
    expect(relation.parentColumns[0]).toBe(Orders.getColumn('OrderID'))
    expect(relation.childTable).toBe(Lines)
    expect(() => ds.getRelation('OrderLine')).toThrow("Did you mean 'OrderLines'?")
  })

  test('that are unknown suggest the nearest', () => {
    const { Orders } = openShop().tables
    expect(() => Orders.select('Frieght > 1')).toThrow("Did you mean 'Freight'?")
    expect(() => Orders.find(1).getChildRows('OrderLine')).toThrow("Did you mean 'OrderLines'?")
    expect(() => Orders.load([{ OrderID: 8, ShipName: 'A' }, { ShipNam: 'B' }])).toThrow(
      /index 1.*Did you mean 'ShipName'/,
    )
    expect(Orders.find(8)).toBeUndefined()
    expect(() => new DataTable('T', { columns: { a: { type: 'string', allowNul: false } } })).toThrow(
      "Did you mean 'allowNull'?",
    )
  })

  test.each(['__proto__', 'constructor', 'toString', 'hasOwnProperty', 'table', 'delete', '2024', 'a b'])(
    '%s is safe',
    (name) => {
      const ds = new DataSet()
      const table = ds.addTable(name)
      table.addColumn('first', { type: 'int32' })
      table.addColumn(name, { type: 'string' })
      expect(table.add({ first: 1 }).get(name)).toBeNull()
      const row = table.add({ [name]: 'one' })
      row.set(name, 'two')
      expect(table.select(where`${where.column(name)} = 'two'`)).toEqual([row])
      expect(table.select((values) => values[name] === 'two')).toEqual([row])
      if (name !== 'table' && name !== 'delete')
        expect([row[name], new DataView(table).at(1)[name]]).toEqual(['two', 'two'])
      expect(row).toBeInstanceOf(DataRow)
      expect(Object.keys(ds.tables)).toEqual([name])
      expect(DataSet.fromJSON(JSON.stringify(ds)).tables[name].rows.at(1).itemArray).toEqual([null, 'two'])
    },
  )

  test('of members are a closed list', () => {
    const { Orders } = openShop().tables
    const members = (object) =>
      Object.getOwnPropertyNames(Object.getPrototypeOf(Object.getPrototypeOf(object)))
        .sort()
        .join(' ')
    expect(members(Orders.find(1))).toBe(
      'acceptChanges beginEdit cancelEdit clearErrors constructor delete endEdit get getChildRows getColumnError getColumnsInError getParentRow getParentRows hasErrors hasVersion isNull itemArray rejectChanges rowError rowState set setAdded setColumnError setModified setParentRow table toJSON',
    )
    expect(members(new DataView(Orders).at(0))).toBe(
      'beginEdit cancelEdit constructor createChildView dataView delete endEdit get isEdit isNew row rowVersion set toJSON',
    )
  })
})

describe('a schema built at run time', () => {
  test('keeps a relation apart from a later foreign key on its columns when it is copied', () => {
    const table = { columns: { ID: { type: 'int32' } } }
    const link = { parent: { table: 'A', columns: ['ID'] }, child: { table: 'B', columns: ['ID'] } }
    const ds = new DataSet({
      tables: { A: table, B: table },
      relations: { AB: { ...link, constraint: false } },
    })
    ds.addForeignKey('FK', link)
    for (const copy of [ds.clone(), DataSet.fromJSON(ds.toJSON())]) expect(copy.toJSON()).toEqual(ds.toJSON())
  })

  test('gives existing rows a new column, with its default, number or computed value', () => {
    const { Orders } = openShop().tables
    const order = Orders.find(2)
    Orders.addColumn('Rush', { type: 'boolean', defaultValue: false, allowNull: false })
    Orders.addColumn('Ticket', { type: 'int64', autoIncrement: { seed: 10, step: 5 }, unique: true })
    Orders.addColumn('Gross', { type: 'decimal', expression: 'Total + Freight' })
    expect([order.Rush, order.Ticket, order.Gross, order.rowState]).toEqual([false, 15n, '50', 'unchanged'])
    Orders.getColumn('Gross').expression = 'Total - Freight'
    expect(order.Gross).toBe('10')
  })

  test('refuses what the rows contradict, and stays as it was', () => {
    const ds = openShop()
    const { Orders } = ds.tables
    const before = ds.toJSON()
    expect(thrownBy(() => Orders.addColumn('Code', { type: 'string', allowNull: false })).code).toBe('Data')
    expect(
      thrownBy(() => Orders.addColumn('Bad', { type: 'int32', expression: '1 % (OrderID - 3)' })),
    ).toMatchObject({
      code: 'DivideByZero',
      column: 'Bad',
      row: Orders.find(3),
    })
    expect(() => Orders.addUnique(['CustomerID'])).toThrow("already has a row with CustomerID = 'ACME'")
    expect(() => (Orders.getColumn('ShipName').maxLength = 4)).toThrow('at most 4 characters')
    expect(() => (Orders.primaryKey = ['OrderDate'])).toThrow()
    const link = {
      parent: { table: 'Customers', columns: ['Name'] },
      child: { table: 'Orders', columns: ['ShipName'] },
    }
    expect(() => ds.addRelation('ByName', link)).toThrow("ShipName = 'North', but Customers has no such row")
    expect(ds.toJSON()).toEqual(before)
    expect('Code' in Orders.find(1)).toBe(false)
    ds.addRelation('ByName', { ...link, constraint: false })
    Orders.find(1).ShipName = 'bolt'
    expect(Orders.find(1).getParentRow('ByName').CustomerID).toBe('BOLT')
  })

  test('refuses a cycle of computed columns, also across tables', () => {
    const { Lines } = openShop().tables
    expect(() => (Lines.getColumn('LineTotal').expression = 'Parent(OrderLines).Total')).toThrow(
      'Orders.Total reads Lines.LineTotal reads Orders.Total',
    )
    Lines.find(1, 1).Quantity = 4
    expect(Lines.find(1, 1).getParentRow('OrderLines').Total).toBe('28')
  })

  test('takes in a table that stood alone, with its views', () => {
    const notes = new DataTable('Notes', {
      columns: { OrderID: { type: 'int32' }, Twice: { type: 'int32', expression: 'OrderID * 2' } },
    })
    const view = new DataView(notes, { rowFilter: 'Twice > 2' })
    const note = notes.add({ OrderID: 1 })
    const ds = openShop()
    ds.addTable(notes)
    ds.addForeignKey('OrderNotes', {
      parent: { table: 'Orders', columns: ['OrderID'] },
      child: { table: 'Notes', columns: ['OrderID'] },
    })
    ds.tables.Orders.find(1).OrderID = 9
    expect([note.Twice, view.count, notes.dataSet]).toEqual([18, 1, ds])
    expect(() => openShop().addTable(notes)).toThrow('already belongs to Shop')
  })
})

test('exact keys and distinct nulls behave as in PostgreSQL', () => {
  const table = new DataTable('T', {
    columns: { code: { type: 'string', exact: true }, email: { type: 'string' } },
    primaryKey: ['code'],
    unique: [{ columns: ['email'], distinctNulls: true }],
  })
  table.load([{ code: 'a' }, { code: 'A' }, { code: 'a ', email: 'x' }])
  expect([table.find('A').code, table.select("code = 'a'").length]).toEqual(['A', 1])
  expect(thrownBy(() => table.add({ code: 'b', email: 'X' })).code).toBe('Constraint')
})

describe('validation rules', () => {
  const stays = defineSchema({
    tables: {
      Stays: {
        columns: {
          Email: { type: 'string', validate: z.email('Not an address') },
          From: { type: 'date' },
          To: { type: 'date' },
        },
        validate: [
          (row) => (row.To < row.From ? { column: 'To', message: 'Leave after you arrive' } : undefined),
          z.object({ From: z.string('Say when') }),
        ],
      },
    },
  })

  test('refuse a commit and name the column', () => {
    const { Stays } = new DataSet(stays).tables
    const error = thrownBy(() => Stays.add({ Email: 'nope', From: '2026-01-02' }))
    expect(error).toBeInstanceOf(ValidationError)
    expect(error).toMatchObject({
      code: 'Validation',
      table: 'Stays',
      column: 'Email',
      message: 'Email: Not an address',
    })
    expect(thrownBy(() => Stays.add({ From: '2026-01-02', To: '2026-01-01' })).column).toBe('To')
    expect(thrownBy(() => Stays.add({})).issues).toEqual([{ column: 'From', message: 'Say when' }])
    expect(Stays.rows.count).toBe(0)
  })

  test('let in stored values, and do not hold one against an edit of another column', () => {
    const { Stays } = new DataSet(stays).tables
    Stays.load([{ Email: 'legacy', From: '2026-01-02' }])
    Stays.rows.at(0).To = '2026-01-03'
    expect(Stays.rows.at(0).rowState).toBe('modified')
  })

  test('must answer at once', () => {
    const table = new DataTable('T', { columns: { a: { type: 'int32', validate: async () => 'no' } } })
    expect(() => table.add({ a: 1 })).toThrow('returned a promise')
  })
})

describe('events', () => {
  test('a veto deep in a cascade undoes all of it', () => {
    const ds = openShop()
    const before = ds.toJSON()
    ds.tables.Lines.on('rowDeleting', ({ row, veto }) => row.ProductID === 2 && veto('Rice has shipped'))
    expect(thrownBy(() => ds.tables.Orders.find(1).delete())).toMatchObject({
      code: 'Vetoed',
      message: 'Rice has shipped',
    })
    expect(ds.toJSON()).toEqual(before)
    expect(ds.tables.Customers.find('ACME').Spent).toBe('49')
  })

  test('columnChanging can replace the value, and columnChanged can fill in another', () => {
    const { Lines, Orders } = openShop().tables
    Orders.on('columnChanging', (event) => (event.value = event.value.toUpperCase()))
    Lines.on('columnChanged', ({ row, column }) => column.name === 'ProductID' && row.set('UnitPrice', 7))
    Orders.find(1).ShipName = 'quiet'
    Lines.find(1, 1).ProductID = 3
    expect([Orders.find(1).ShipName, Lines.find(1, 3).LineTotal]).toEqual(['QUIET', '14'])
  })

  test('a listener that throws after the change stops neither the change nor other listeners', () => {
    const ds = openShop()
    const view = new DataView(ds.tables.Lines, { sort: 'Quantity' })
    const heard = vi.fn()
    view.on('listChanged', () => {
      throw new Error('Broken listener')
    })
    ds.tables.Lines.on('rowChanged', heard)
    ds.subscribe(heard)
    expect(() => (ds.tables.Lines.find(1, 2).Quantity = 50)).toThrow('Broken listener')
    expect([view.at(-1).Quantity, ds.tables.Orders.find(1).Total, heard.mock.calls.length]).toEqual([
      50,
      '509',
      2,
    ])
  })

  test('a row cannot be changed from its own rowChanging', () => {
    const { Orders } = openShop().tables
    Orders.on('rowChanging', ({ row }) => row.set('Freight', 1))
    expect(thrownBy(() => (Orders.find(1).ShipName = 'X')).code).toBe('InRowChangingEvent')
    expect(Orders.find(1).hasVersion('proposed')).toBe(false)
  })

  test('subscribers hear once, after the outermost batch, also when it throws', () => {
    const ds = openShop()
    const heard = vi.fn()
    ds.subscribe(heard)
    const edit = () => {
      ds.batch(() => (ds.tables.Orders.find(1).Freight = '2'))
      ds.tables.Orders.find(2).Freight = '3'
      expect(heard).not.toHaveBeenCalled()
      throw new Error('Stop')
    }
    expect(() => ds.batch(edit)).toThrow('Stop')
    expect([heard.mock.calls.length, ds.tables.Orders.find(2).Freight]).toEqual([1, '3'])
  })
})

test('a refused delete says what uses the row', () => {
  expect(() => openShop().tables.Products.find(1).delete()).toThrow(
    'The Products row with ProductID = 1 cannot be deleted, because it is used by 2 rows of Lines.',
  )
})

test('an item array commits once, and skips what is undefined or computed', () => {
  const { Lines } = openShop().tables
  const changed = vi.fn()
  Lines.on('rowChanged', changed)
  const line = Lines.find(1, 1)
  line.itemArray = [2, 3, undefined, 5, 'ignored']
  expect([line.itemArray, changed.mock.calls.length]).toEqual([[2, 3, '4.5', 5, '22.5'], 1])
})

test('a row keeps its identity, and one that has left never shows the row that took its place', () => {
  const { Products } = openShop().tables
  const salt = Products.find(3)
  Products.remove(salt)
  const pepper = Products.add({ ProductID: 4, Name: 'Pepper' })
  expect(Products.rows.at(-1)).toBe(pepper)
  expect([salt.rowState, thrownBy(() => salt.Name).code]).toEqual(['detached', 'RowNotInTable'])
})

test('a copy of one table keeps the values that it computed across relations', () => {
  const { Orders } = openShop().tables
  Orders.find(2).Freight = '1'
  const changes = Orders.getChanges()
  expect([changes.rows.count, changes.find(2).Total, changes.getColumn('Total').readOnly]).toEqual([
    1,
    '30',
    true,
  ])
})

test('merge adds the schema that its target lacks, unless told otherwise', () => {
  const ds = new DataSet()
  ds.merge(openShop(), { missingSchema: 'ignore' })
  expect(Object.keys(ds.tables)).toEqual([])
  expect(() => ds.merge(openShop(), { missingSchema: 'error' })).toThrow('the table Customers')
  ds.merge(openShop())
  expect(ds.tables.Customers.find('acme').Spent).toBe('49')
  const other = new DataTable('Orders', { columns: { OrderID: { type: 'string' } } })
  expect(() => ds.merge(other)).toThrow('Orders.OrderID is int32 here but string in the source')
})

test('a tree of any depth is deleted without overflowing the stack', () => {
  const ds = new DataSet({
    tables: { T: { columns: { id: { type: 'int32' }, up: { type: 'int32' } }, primaryKey: ['id'] } },
    relations: { Tree: { parent: { table: 'T', columns: ['id'] }, child: { table: 'T', columns: ['up'] } } },
  })
  ds.tables.T.load(Array.from({ length: 20_000 }, (_, id) => ({ id, up: id === 0 ? null : id - 1 })))
  ds.tables.T.find(0).delete()
  expect([ds.tables.T.select().length, ds.getChanges().tables.T.rows.count]).toEqual([0, 20_000])
})

describe('JSON', () => {
  const values = {
    string: 'é\0"',
    char: 'x',
    uri: 'https://example.com/',
    guid: '00000001-1111-2222-3333-44445555aaaa',
    boolean: true,
    byte: 255,
    sbyte: -128,
    int16: -32768,
    uint16: 65535,
    int32: -2147483648,
    uint32: 4294967295,
    single: 0.1,
    double: -Infinity,
    int64: -9223372036854775808n,
    uint64: 18446744073709551615n,
    decimal: '0.0000000000000000000000000001',
    date: '0001-01-01',
    dateTime: '2026-03-01T09:30:00.1234567',
    dateTimeOffset: '2026-03-01T09:30:00+05:30',
    timeSpan: '-1.02:03:04',
    binary: new Uint8Array([0, 255]),
    object: { list: [1, 'two'] },
  }

  test('keeps every type, as a value and as a default', () => {
    const columns = Object.fromEntries(
      Object.entries(values).map(([type, defaultValue]) => [type, { type, defaultValue }]),
    )
    const ds = new DataSet({ tables: { T: { columns, extendedProperties: { note: 1 } } } })
    ds.tables.T.add({})
    const { T } = DataSet.fromJSON(JSON.stringify(ds)).tables
    expect([T.rows.at(0).itemArray, T.newRow().itemArray]).toEqual([
      Object.values(values),
      Object.values(values),
    ])
    expect(T.extendedProperties).toEqual({ note: 1 })
  })

  test('with the schema brings back its rules, and temporary keys carry on', () => {
    const ds = openShop()
    ds.tables.Orders.add({ ShipName: 'Gone' }).delete()
    const { Orders, Lines } = DataSet.fromJSON(ds.toJSON(), shop).tables
    expect(Orders.add({ ShipName: 'Next' }).OrderID).toBe(-2)
    expect(() => (Lines.find(1, 1).Quantity = 0)).toThrow('Order at least one')
  })

  test('of version 1 opens', () => {
    const stored = `{"format":"rowbind.dataset","version":1,"name":"S","enforceConstraints":true,"foreignKeys":[],"relations":[],
      "tables":[{"name":"T","primaryKey":["id"],"columns":[{"name":"id","type":"int64"},{"name":"twice","type":"int64","expression":"id * 2"}],
      "rows":[{"state":"modified","original":["1"],"current":["2"],"proposed":["3"],"rowError":"Odd","columnErrors":[["id","Taken"]]}]}]}`
    const row = DataSet.fromJSON(stored).tables.T.find(2)
    expect([
      row.get('id', 'original'),
      row.id,
      row.get('twice', 'current'),
      row.rowError,
      row.getColumnError('id'),
    ]).toEqual([1n, 3n, 4n, 'Odd', 'Taken'])
  })

  test.each([
    ['text that is not JSON', () => '{"format":', 'at the text'],
    ['some other JSON', () => ({ rows: [] }), 'not a serialised data set'],
    ['a later version', (json) => ({ ...json, version: 2 }), 'version 2'],
    ['a missing part', (json) => ({ ...json, relations: undefined }), 'at the schema'],
    ['a bad value', (json) => ((json.tables[2].rows[1].current[3] = 'many'), json), 'at Lines, row 1'],
  ])('refuses %s, and says where', (_, spoil, message) => {
    expect(thrownBy(() => DataSet.fromJSON(spoil(openShop().toJSON())))).toMatchObject({
      code: 'Format',
      message: expect.stringContaining(message),
    })
  })
})
