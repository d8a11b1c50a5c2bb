import { Binding, BindingSource, DataView, RestAdapter } from 'rowbind'
import { afterAll, beforeEach, describe, expect, test } from 'vitest'
import { failureOf, openOffice } from '../../test/office.js'

const server = await openOffice()
beforeEach(() => server.reset())
afterAll(() => server.db.destroy())

async function filled(options = {}, handler?) {
  const client = server.client(options, handler)
  await client.adapter.fill('Orders', { include: ['OrderLines', 'CustomerOrders'] })
  return client
}

/** Saves, and runs `action` after the server has committed and before its reply arrives. */
async function during({ adapter, line }, action) {
  const held = line.holdReply()
  const saving = adapter.save()
  const deliver = await held
  await action()
  deliver()
  return saving
}

const shipNames = async () => (await server.rows('select "ShipName" from "Orders" order by "OrderID"')).flat()

describe('a save', () => {
  test('sends inserts, updates and deletes in one request', async () => {
    const { ds, adapter, line, Orders, Lines } = await filled()
    Lines.add({ OrderID: Orders.add({ ShipName: 'West' }).OrderID, No: 1 })
    Orders.find(2)!.ShipName = 'Down'
    Orders.find(1)!.delete()
    expect(await adapter.save()).toEqual({ inserted: 2, updated: 1, deleted: 3 })
    expect(await adapter.save()).toEqual({ inserted: 0, updated: 0, deleted: 0 })
    expect(line.requests).toHaveLength(2)
    expect(ds.hasChanges()).toBe(false)
    expect(await shipNames()).toEqual(['Down', 'East', 'West'])
  })

  test('gives a new row its real key: the same object, children following, positions kept', async () => {
    const { ds, adapter, Orders } = await filled()
    const orders = new BindingSource(ds, 'Orders', { sort: 'OrderID' })
    const lines = new BindingSource(orders, 'OrderLines')
    const order = orders.addNew({ ShipName: 'West' })
    lines.addNew({ No: 1 })
    const second = lines.addNew({ No: 2, Quantity: 4 })
    const moves: unknown[] = []
    for (const source of [orders, lines]) source.on('currentChanged', (event) => moves.push(event))
    await adapter.save()
    expect(Orders.find(4)).toBe(order.row)
    expect([orders.current, lines.current, lines.count]).toEqual([order, second, 2])
    expect([second.OrderID, second.row.rowState, order.Total, moves]).toEqual([4, 'unchanged', '5', []])
  })

  test('takes the text that is still being typed, and stops on text that is no value', async () => {
    const { ds, adapter, line } = await filled()
    const freight = new Binding(new BindingSource(ds, 'Orders'), 'Freight')
    freight.setText('abc')
    expect((await failureOf(adapter.save())).column).toBe('Freight')
    expect([freight.text, line.requests.length, adapter.store.getState().saving]).toEqual(['abc', 1, false])
    freight.setText('7.25')
    await adapter.save()
    expect(await server.rows('select "Freight"::text from "Orders" where "OrderID" = 1')).toEqual([['7.25']])
  })

  test('checks rows that were changed with constraints off', async () => {
    const { ds, adapter, line, Orders } = await filled()
    ds.enforceConstraints = false
    Orders.find(1)!.set('ShipName', null as never)
    expect(await failureOf(adapter.save())).toMatchObject({ code: 'NoNullAllowed', column: 'ShipName' })
    expect(line.requests).toHaveLength(1)
  })

  test('brings back defaults and what the server did to a row', async () => {
    await server.run(`alter table "Orders" alter "City" set default 'Home'`)
    const beforeSave = ({ changes }) =>
      changes.forEach(({ values }) => (values.ShipName = values.ShipName.toUpperCase()))
    const { adapter, Orders } = await filled({}, server.handlerWith({ beforeSave }))
    const order = Orders.add({ ShipName: 'west' })
    await adapter.save()
    await server.run('alter table "Orders" alter "City" drop default')
    expect([order.ShipName, order.City, order.rowState]).toEqual(['WEST', 'Home', 'unchanged'])
  })

  test('frees a deleted key for reuse', async () => {
    const { adapter, Lines } = await filled()
    Lines.find(1, 2)!.delete()
    Lines.find(1, 1)!.No = 2
    Lines.add({ OrderID: 1, No: 1, Quantity: 9 })
    await adapter.save()
    expect(await server.rows('select "No", "Quantity" from "Lines" where "OrderID" = 1 order by 1')).toEqual([
      [1, 9],
      [2, 2],
    ])
  })

  test('moves children to a new parent before it deletes the old one', async () => {
    const { ds, adapter, Customers, Orders } = await filled()
    Customers.add({ Code: 'CORE', Name: 'Core' })
    Orders.find(3)!.Code = 'CORE'
    Customers.find('BOLT')!.delete()
    Customers.find('ACME')!.Code = 'BOLT'
    await adapter.save()
    expect(ds.hasChanges()).toBe(false)
    expect((await server.rows('select "Code" from "Orders" order by "OrderID"')).flat()).toEqual([
      'BOLT',
      'BOLT',
      'CORE',
    ])
  })

  test('orders a self-relation, cycles included', async () => {
    const { ds, adapter, Staff } = server.client()
    const [clerk, head, chief, left, right] = ['clerk', 'head', 'chief', 'left', 'right'].map((Name) =>
      Staff.add({ Name }),
    )
    for (const [row, boss] of [
      [clerk, head],
      [head, chief],
      [chief, chief],
      [left, right],
      [right, left],
    ])
      row.Boss = boss.ID
    await adapter.save()
    expect(ds.hasChanges()).toBe(false)
    expect(
      await server.rows(
        'select a."Name", b."Name" boss from "Staff" a join "Staff" b on b."ID" = a."Boss" order by 1',
      ),
    ).toEqual([
      ['chief', 'chief'],
      ['clerk', 'head'],
      ['head', 'chief'],
      ['left', 'right'],
      ['right', 'left'],
    ])
    for (const row of [clerk, head, chief]) row.delete()
    expect((await adapter.save()).deleted).toBe(3)
  })

  test('finds no false conflict in floats, nulls, fine timestamps, bytes or objects', async () => {
    const values = { Double: 0.1 + 0.2, Single: 0.1, At: '2026-03-01T09:30:00.123456', Big: 2n ** 60n + 1n }
    const writer = server.client()
    writer.Readings.add({ ...values, Bytes: new Uint8Array([0, 255]), Extra: { b: 1, a: [null] } })
    writer.Readings.add({ Double: NaN })
    await writer.adapter.save()
    expect(writer.ds.hasChanges()).toBe(false)
    const { adapter, Readings } = server.client()
    await adapter.fill('Readings')
    for (const row of Readings.rows) row.Note = 'seen'
    expect((await adapter.save()).updated).toBe(2)
    expect([Readings.hasChanges(), Readings.find(1)!.Big, Readings.find(1)!.At]).toEqual([
      false,
      values.Big,
      values.At,
    ])
  })

  test('puts a refusal on its row and column, keeps every edit, and takes the mark off again', async () => {
    const beforeSave = ({ changes }) =>
      changes.forEach((change) => change.values.City === 'Mars' && change.refuse('Too far', 'City'))
    const { adapter, Orders } = await filled({}, server.handlerWith({ beforeSave }))
    const [north, south] = Orders.rows
    north.City = 'Bern'
    south.City = 'Mars'
    const error = await failureOf(adapter.save())
    expect([error.code, error.row, south.getColumnError('City'), north.rowState]).toEqual([
      'Validation',
      south,
      'Too far',
      'modified',
    ])
    expect(adapter.store.getState()).toMatchObject({ error, saving: false, unsettled: false })
    south.City = 'Pisa'
    await adapter.save()
    expect([Orders.hasErrors, adapter.store.getState().error]).toEqual([false, undefined])
  })

  test('says why a row that others use cannot be deleted', async () => {
    const { adapter, Customers } = server.client()
    await adapter.fill('Customers')
    const acme = Customers.find('ACME')!
    acme.delete()
    expect(await failureOf(adapter.save())).toMatchObject({ code: 'InvalidConstraint', table: 'Customers' })
    expect(acme.rowError).toContain('Orders')
    acme.rejectChanges()
    expect(acme.hasErrors).toBe(false)
  })
})

describe('during a save', () => {
  test('an edit stays changed', async () => {
    const { adapter, Orders } = await filled()
    const order = Orders.find(1)!
    order.City = 'A'
    const saving = adapter.save()
    order.City = 'B'
    await saving
    expect([order.City, order.get('City', 'original'), order.rowState]).toEqual(['B', 'A', 'modified'])
  })

  test('a second save waits, and sends only what is left', async () => {
    const client = await filled()
    const order = client.Orders.add({ ShipName: 'West' })
    let second
    await during(client, async () => {
      order.City = 'Bern'
      second = client.adapter.save()
      // A later request has been there and back, and the second save has still not gone.
      await client.adapter.count('Orders')
      expect(client.line.requests.filter(({ url }) => url.endsWith('/save'))).toHaveLength(1)
    })
    expect(await second).toEqual({ inserted: 0, updated: 1, deleted: 0 })
  })

  test('an added row that is deleted becomes a deletion, with its children', async () => {
    const client = await filled()
    const order = client.Orders.add({ ShipName: 'West' })
    client.Lines.add({ OrderID: order.OrderID, No: 1 })
    await during(client, () => order.delete())
    expect([order.rowState, order.get('OrderID', 'original')]).toEqual(['deleted', 4])
    expect((await client.adapter.save()).deleted).toBe(2)
    expect(await shipNames()).toEqual(['North', 'South', 'East'])
  })

  test('rejectChanges leaves the way back as unsaved changes', async () => {
    const client = await filled()
    const { ds, adapter, Orders } = client
    Orders.add({ ShipName: 'West' })
    Orders.find(2)!.ShipName = 'Down'
    Orders.find(1)!.delete()
    await during(client, () => ds.rejectChanges())
    expect(Orders.select().map((order) => [order.ShipName, order.rowState])).toEqual([
      ['North', 'added'],
      ['South', 'modified'],
      ['East', 'unchanged'],
    ])
    await adapter.save()
    expect(await shipNames()).toEqual(['South', 'East', 'North'])
    expect(await server.rows('select count(*)::int from "Lines" where "OrderID" = 5')).toEqual([[2]])
  })

  test('clear deletes nothing', async () => {
    const client = await filled()
    client.Orders.add({ ShipName: 'West' })
    client.Orders.find(2)!.ShipName = 'Down'
    await during(client, () => client.ds.clear())
    expect([client.Orders.rows.count, client.ds.hasChanges()]).toEqual([0, false])
    expect(await shipNames()).toEqual(['North', 'Down', 'East', 'West'])
  })

  test('typed text, open edits and pending rows go on, and get the real key', async () => {
    const client = await filled()
    const { ds, adapter, Lines } = client
    const orders = new BindingSource(ds, 'Orders')
    const lines = new BindingSource(orders, 'OrderLines')
    const order = orders.addNew({ ShipName: 'West' })
    const first = lines.addNew({ No: 1 }).row
    const [city, quantity] = [new Binding(orders, 'City'), new Binding(lines, 'Quantity')]
    let view, loose
    await during(client, () => {
      lines.addNew({ No: 2 })
      quantity.setText('1')
      first.beginEdit()
      first.Quantity = 7
      order.row.beginEdit()
      order.Freight = '3'
      city.setText('Be')
      loose = Lines.newRow({ OrderID: order.OrderID, No: 3 })
      view = new DataView(Lines, { rowFilter: 'OrderID < 0' })
      view.addNew({ OrderID: order.OrderID, No: 4 })
    })
    expect([city.text, quantity.text, order.OrderID, order.Freight, lines.current!.isNew]).toEqual([
      'Be',
      '1',
      4,
      '3',
      true,
    ])
    expect([first.rowState, first.OrderID, first.Quantity, first.get('Quantity', 'current')]).toEqual([
      'unchanged',
      4,
      7,
      1,
    ])
    first.endEdit()
    Lines.add(loose)
    view.at(0).endEdit()
    expect(await adapter.save()).toEqual({ inserted: 3, updated: 2, deleted: 0 })
    expect(await server.rows('select "No", "Quantity" from "Lines" where "OrderID" = 4 order by 1')).toEqual([
      [1, 7],
      [2, 1],
      [3, 1],
      [4, 1],
    ])
  })

  test.each([true, false])(
    'a fill that brings the new row shows it once in the end (altered: %s)',
    async (altered) => {
      const beforeSave = ({ changes }) =>
        altered && changes[0].op === 'insert' && (changes[0].values.ShipName = 'West Ltd')
      const client = await filled({}, server.handlerWith({ beforeSave }))
      const { ds, adapter, Orders, Lines } = client
      const order = Orders.add({ ShipName: 'West' })
      Lines.add({ OrderID: order.OrderID, No: 1 })
      await during(client, async () => {
        await adapter.refresh()
        expect(Orders.rows.count).toBe(altered ? 5 : 4)
        if (altered) Orders.find(4)!.City = 'Bern'
      })
      expect([Orders.rows.count, Orders.find(4), order.getChildRows('OrderLines').length]).toEqual([
        4,
        order,
        1,
      ])
      expect([order.City, ds.hasChanges()]).toEqual(altered ? ['Bern', true] : [null, false])
    },
  )
})

describe('an unknown outcome', () => {
  test.each(['loseReply', 'loseRequest'] as const)(
    'is settled under its own key before anything newer (%s)',
    async (fault) => {
      const { ds, adapter, line, Orders } = await filled()
      const order = Orders.add({ ShipName: 'West' })
      line[fault]()
      expect((await failureOf(adapter.save())).code).toBe('Network')
      expect([order.rowState, adapter.store.getState().unsettled]).toEqual(['added', true])
      order.ShipName = 'Far west'
      line.next(async () => new Response('', { status: 401 }))
      expect((await failureOf(adapter.save())).code).toBe('Unauthorized')
      expect(await adapter.save()).toEqual({ inserted: 1, updated: 1, deleted: 0 })
      const [, first, second, third, newer] = line.requests
      expect([second, third]).toEqual([first, first])
      expect(newer.key).not.toBe(first.key)
      expect([await shipNames(), ds.hasChanges()]).toEqual([['North', 'South', 'East', 'Far west'], false])
    },
  )

  test('that turns out to be a refusal does not block the mended row', async () => {
    const { adapter, line, Customers } = server.client()
    const customer = Customers.add({ Code: 'ACME', Name: 'Another' })
    line.loseReply()
    await failureOf(adapter.save())
    customer.Code = 'CORE'
    expect((await adapter.save()).inserted).toBe(1)
    expect(customer.hasErrors).toBe(false)
  })

  test('is settled also by another adapter on the same data set', async () => {
    const { ds, adapter, line, Orders } = await filled()
    Orders.add({ ShipName: 'West' })
    line.loseReply()
    const another = new RestAdapter(ds, { url: 'http://127.0.0.1/api', fetch: line.fetch })
    await Promise.all([failureOf(adapter.save()), another.save()])
    expect([await shipNames(), ds.hasChanges()]).toEqual([['North', 'South', 'East', 'West'], false])
  })

  test('follows a cancelled save', async () => {
    const { adapter, line, Orders } = await filled()
    const controller = new AbortController()
    Orders.add({ ShipName: 'West' })
    void line.holdReply().then(() => controller.abort())
    expect((await failureOf(adapter.save({ signal: controller.signal }))).code).toBe('Cancelled')
    await adapter.save()
    expect(await shipNames()).toHaveLength(4)
  })
})

describe('a conflict', () => {
  async function clash(mine, theirs: string, options = {}) {
    const client = await filled(options)
    const order = client.Orders.find(1)!
    mine(order, client)
    await server.run(theirs)
    const error = await failureOf(client.adapter.save())
    expect(error.code).toBe('Concurrency')
    expect(client.adapter.store.getState().conflicts).toEqual(error.conflicts)
    return { ...client, order, conflict: error.conflicts[0] }
  }
  const edit = (order) => Object.assign(order, { ShipName: 'Mine', City: 'Bern' })
  const update = `update "Orders" set "ShipName" = 'Theirs', "Freight" = 9 where "OrderID" = 1`
  const remove = 'delete from "Orders" where "OrderID" = 1'

  test('has original, mine and theirs for each field', async () => {
    const { conflict, order } = await clash(edit, update)
    expect([conflict.kind, conflict.row, conflict.isMerged, order.hasErrors]).toEqual([
      'bothChanged',
      order,
      false,
      true,
    ])
    expect(
      conflict.fields
        .slice(1)
        .map((field) => [field.state, field.original, field.mine, field.theirs, field.merged]),
    ).toEqual([
      ['unchanged', 'ACME', 'ACME', 'ACME', 'ACME'],
      ['conflict', 'North', 'Mine', 'Theirs', 'Mine'],
      ['mine', 'Oslo', 'Bern', 'Oslo', 'Bern'],
      ['theirs', '1.5', '1.5', '9', '9'],
    ])
  })

  test.each([
    ['mine', ['Mine', 'Bern', 9]],
    ['theirs', ['Theirs', 'Bern', 9]],
    [{ ShipName: { value: 'Ours' }, City: 'theirs', Freight: 'mine' }, ['Ours', 'Oslo', 1.5]],
  ] as const)('is resolved by %j', async (resolution, stored) => {
    const { adapter, conflict, order } = await clash(edit, update)
    conflict.resolve(resolution)
    expect([adapter.store.getState().conflicts, adapter.store.getState().error, order.hasErrors]).toEqual([
      [],
      undefined,
      false,
    ])
    await adapter.save()
    expect(
      await server.rows('select "ShipName", "City", "Freight"::float from "Orders" where "OrderID" = 1'),
    ).toEqual([stored])
  })

  test('stays open when a chosen value is refused, follows edits, and goes when the row is rejected', async () => {
    const { adapter, conflict, order } = await clash(edit, update)
    expect(() => conflict.resolve({ ShipName: { value: null } })).toThrow('needs a value')
    expect([order.get('ShipName', 'original'), order.hasErrors]).toEqual(['North', true])
    order.City = 'Pisa'
    expect(adapter.store.getState().conflicts[0].mine!.City).toBe('Pisa')
    order.rejectChanges()
    expect([adapter.store.getState().conflicts, order.hasErrors]).toEqual([[], false])
  })

  test.each([
    ['theyDeleted', 'mine', edit, remove, ['South', 'East', 'Mine'], 3],
    ['theyDeleted', 'theirs', edit, remove, ['South', 'East'], 1],
    ['iDeleted', 'mine', (order) => order.delete(), update, ['South', 'East'], 1],
    ['iDeleted', 'theirs', (order) => order.delete(), update, ['Theirs', 'South', 'East'], 3],
  ] as const)(
    '%s, resolved as %s, takes the children along',
    async (kind, side, mine, theirs, names, lines) => {
      const { ds, adapter, conflict, Lines } = await clash(mine, theirs)
      expect([conflict.kind, conflict.theirs === null, conflict.mine === null]).toEqual([
        kind,
        kind === 'theyDeleted',
        kind === 'iDeleted',
      ])
      conflict.resolve(side)
      await adapter.save()
      expect([await shipNames(), Lines.rows.count, ds.hasChanges()]).toEqual([names, lines, false])
      expect(await server.rows('select count(*)::int from "Lines"')).toEqual([[lines]])
    },
  )

  test('is not raised when both sides deleted the row', async () => {
    const { ds, adapter, Orders } = await filled()
    Orders.find(1)!.delete()
    Orders.find(2)!.City = 'Pisa'
    await server.run(remove)
    expect(await adapter.save()).toEqual({ inserted: 0, updated: 1, deleted: 3 })
    expect(ds.hasChanges()).toBe(false)
  })

  test('is not raised for the last writer, who overwrites only what they changed', async () => {
    const { adapter, Orders } = await filled({ concurrency: 'lastWriterWins' })
    const order = edit(Orders.find(1))
    await server.run(update)
    await adapter.save()
    expect([order.ShipName, order.Freight, order.rowState]).toEqual(['Mine', '9', 'unchanged'])
  })

  test('is found by a version column, which a partial fill does not advance', async () => {
    const [a, b] = [0, 1].map(() => server.client({ concurrency: { versionColumn: 'Version' } }))
    for (const { adapter } of [a, b]) await adapter.fill('Notes')
    a.Notes.find(1)!.Text = 'from a'
    await a.adapter.save()
    await b.adapter.fill('Notes', { columns: ['Title'] })
    b.Notes.find(1)!.Text = 'from b'
    const [conflict] = (await failureOf(b.adapter.save())).conflicts
    conflict.resolve('mine')
    await b.adapter.save()
    expect(b.Notes.find(1)!.toJSON()).toEqual({ ID: 1, Title: 'a', Text: 'from b', Version: 3 })
  })
})

describe('after a save', () => {
  test('text that is no value outlasts a reply that moves its row out of the list', async () => {
    const beforeSave = ({ changes }) => void (changes[0].values.City = 'Bern')
    const client = await filled({}, server.handlerWith({ beforeSave }))
    const orders = new BindingSource(client.ds, 'Orders')
    orders.filter = "City = 'Oslo'"
    const freight = new Binding(orders, 'Freight')
    const errors = []
    orders.on('dataError', ({ error }) => errors.push(error.column))
    client.Orders.find(1).ShipName = 'West'
    const saving = client.adapter.save()
    freight.setText('12x')
    await saving
    expect([orders.current.OrderID, freight.text, errors]).toEqual([1, '12x', ['Freight']])
    await expect(client.adapter.save()).rejects.toMatchObject({ column: 'Freight' })
    orders.cancelEdit()
    expect(orders.count).toBe(0)
  })

  test('children have the new spelling of their parent, and no false conflict', async () => {
    const { ds, adapter, Customers, Orders } = await filled()
    Customers.find('ACME').Code = 'Acme'
    await adapter.save()
    expect([Orders.find(1).Code, ds.hasChanges()]).toEqual(['Acme', false])
    Orders.find(1).City = 'Bern'
    expect((await adapter.save()).updated).toBe(1)
  })

  test('refresh leaves out a table that may only be written', async () => {
    const authorize = () => ({ Staff: { insert: true } })
    const { adapter, Staff } = server.client({}, server.handlerWith({ authorize }))
    const ann = Staff.add({ Name: 'Ann' })
    await adapter.save()
    await adapter.refresh()
    expect([ann.Name, ann.rowState]).toEqual(['Ann', 'unchanged'])
  })

  test('refresh covers rows that were added here, in a table that was never filled', async () => {
    const { adapter, Staff } = server.client()
    const [ann, bob] = ['Ann', 'Bob'].map((Name) => Staff.add({ Name }))
    await adapter.save()
    await server.run(`update "Staff" set "Name" = 'Anne' where "ID" = 1`)
    await server.run('delete from "Staff" where "ID" = 2')
    await adapter.refresh()
    expect([ann.Name, bob.rowState]).toEqual(['Anne', 'detached'])
  })
})
