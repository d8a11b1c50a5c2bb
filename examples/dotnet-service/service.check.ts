// The DiffGram transport against the real service. `npm run test:dotnet` runs it, since it needs the .NET SDK.
import { execFileSync, spawn } from 'node:child_process'
import { join } from 'node:path'
import { DataSet, RestAdapter } from 'rowbind'
import { DiffGramTransport } from 'rowbind/xml'
import { afterEach, beforeAll, beforeEach, describe, expect, test } from 'vitest'

const dotnet = process.env.DOTNET_ROOT ? join(process.env.DOTNET_ROOT, 'dotnet') : 'dotnet'
const cwd = import.meta.dirname
const env = {
  ...process.env,
  DOTNET_NOLOGO: '1',
  DOTNET_GENERATE_ASPNET_CERTIFICATE: 'false',
  DOTNET_CLI_TELEMETRY_OPTOUT: '1',
  DOTNET_CLI_WORKLOAD_UPDATE_NOTIFY_DISABLE: '1',
}

const schema = {
  name: 'Shop',
  tables: {
    Orders: {
      columns: {
        OrderID: { type: 'int32', autoIncrement: { seed: -1, step: -1 } },
        ShipName: { type: 'string' },
        OrderDate: { type: 'dateTime' },
        Total: { type: 'decimal', expression: 'Sum(Child.UnitPrice)' },
      },
      primaryKey: ['OrderID'],
    },
    Lines: {
      columns: {
        OrderID: { type: 'int32' },
        ProductID: { type: 'int32' },
        UnitPrice: { type: 'decimal' },
        Quantity: { type: 'int16', defaultValue: 1 },
      },
      primaryKey: ['OrderID', 'ProductID'],
    },
  },
  relations: {
    OrderLines: {
      parent: { table: 'Orders', columns: ['OrderID'] },
      child: { table: 'Lines', columns: ['OrderID'] },
    },
  },
}

let service
let origin

beforeAll(() => {
  execFileSync(dotnet, ['build', '--output', 'bin', '--disable-build-servers', '--verbosity', 'quiet'], {
    cwd,
    env,
    stdio: 'inherit',
  })
}, 600_000)

beforeEach(async () => {
  service = spawn(dotnet, ['bin/ShopService.dll', '--urls', 'http://127.0.0.1:0'], { cwd, env })
  origin = await new Promise((resolve, reject) => {
    let output = ''
    service.on('error', reject).on('exit', () => reject(new Error(output)))
    service.stdout.on('data', (text) => {
      const address = /listening on: (\S+)\s/.exec((output += text))
      if (address) resolve(address[1])
    })
  })
})

afterEach(() => void service.kill())

describe.each([
  ['plain XML', { path: '/shop' }],
  ['SOAP', { path: '/Shop.asmx', soap: { namespace: 'http://tempuri.org/' } }],
])('over %s', (_, { path, soap }) => {
  async function clerk() {
    const ds = new DataSet(schema)
    const save = { operation: 'Save', parameter: 'changes', atomic: true }
    const transport = new DiffGramTransport({ url: origin + path, soap, fill: 'GetShop', save })
    const adapter = new RestAdapter(ds, { transport })
    await adapter.fill('Orders', { include: ['OrderLines'] })
    return { ds, adapter, ...ds.tables }
  }

  const contents = ({ Orders, Lines }) =>
    [Orders, Lines].map((table) => table.select('', 'OrderID').map((row) => row.toJSON()))

  async function expectSaved(one) {
    expect(one.ds.hasChanges()).toBe(false)
    expect(contents(await clerk())).toEqual(contents(one))
  }

  test('saves every kind of change, and takes the keys that the server makes', async () => {
    const ann = await clerk()
    expect(ann.Orders.find(1)).toMatchObject({ OrderDate: '2026-03-01T09:30:00', Total: '4.5' })
    const orders = ['Nook', 'Cove'].map((ShipName) => ann.Orders.add({ ShipName }))
    const lines = orders.map(({ OrderID }) =>
      ann.Lines.add({ OrderID, ProductID: 7, UnitPrice: '12345678901234567.89' }),
    )
    ann.Lines.find(1, 1).ProductID = 5
    ann.Orders.find(2).delete()
    expect(await ann.adapter.save()).toEqual({ inserted: 4, updated: 1, deleted: 2 })
    expect([...orders, ...lines].map(({ OrderID }) => OrderID)).toEqual([3, 4, 3, 4])
    await expectSaved(ann)
  })

  test('keeps awkward values through one save after another', async () => {
    const ann = await clerk()
    for (const ShipName of ['', ' ', 'a\r\nb\t', '<&> 名前 😀', null, 'plain']) {
      Object.assign(ann.Orders.find(1), { ShipName, OrderDate: '2026-03-29T02:30:00.1234567' })
      await ann.adapter.save()
      expect(ann.Orders.find(1).ShipName).toBe(ShipName)
      await expectSaved(ann)
    }
  })

  test('shows a row error, and keeps the other changes of the save that it stopped', async () => {
    const ann = await clerk()
    const order = ann.Orders.add({ ShipName: 'Nook' })
    const line = ann.Lines.add({ OrderID: order.OrderID, ProductID: 7, Quantity: 0 })
    ann.Orders.find(1).ShipName = 'Renamed'
    ann.Lines.find(2, 1).delete()
    await expect(ann.adapter.save()).rejects.toThrow(/Order at least one/)
    expect([line.getColumnError('Quantity'), order.rowState, order.hasErrors]).toEqual([
      'Order at least one.',
      'added',
      false,
    ])
    line.Quantity = 3
    expect(await ann.adapter.save()).toEqual({ inserted: 2, updated: 1, deleted: 1 })
    await expectSaved(ann)
  })

  test.each([
    ['changed', (row) => (row.ShipName = 'Mine')],
    ['deleted', (row) => row.delete()],
  ])('finds the conflict on a row that was %s, and saves once it is settled', async (_, change) => {
    const [ann, bob] = [await clerk(), await clerk()]
    bob.Orders.find(1).ShipName = 'Theirs'
    await bob.adapter.save()
    change(ann.Orders.find(1))
    ann.Orders.find(2).ShipName = 'Also mine'
    await expect(ann.adapter.save()).rejects.toMatchObject({ code: 'Concurrency' })
    const { conflicts } = ann.adapter.store.getState()
    expect(conflicts.map(({ theirs }) => theirs.ShipName)).toEqual(['Theirs'])
    conflicts[0].resolve('mine')
    await ann.adapter.save()
    await expectSaved(ann)
  })

  test('keeps every change when the service throws', async () => {
    const ann = await clerk()
    const order = ann.Orders.add({ ShipName: 'x'.repeat(41) })
    ann.Orders.find(1).ShipName = 'Renamed'
    await expect(ann.adapter.save()).rejects.toThrow()
    order.ShipName = 'Nook'
    expect(await ann.adapter.save()).toMatchObject({ inserted: 1, updated: 1 })
    await expectSaved(ann)
  })
})
