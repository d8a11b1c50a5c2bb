import { once } from 'node:events'
import { createServer } from 'node:http'
import { expect, test } from 'vitest'
import { metadata } from '../odata/testing/shop.js'
import { rowbind, scratch, typeErrors } from './testing/command.js'

const { path, write } = scratch()

test('metadata gives a schema, and what cannot be mapped is named', async () => {
  const file = write('metadata.xml', metadata)
  const { code, err } = await rowbind(['generate', file, '-o', path('shop.ts')])
  expect(code).toBe(0)
  expect(err.match(/(?<=metadata\.xml: ).*?(?=[:,] )/g)).toEqual([
    'Customers.Address is a Our.Shop.Address',
    'Customers.Logo is left out',
    'Customers.Friends is no relation',
    'Me is left out',
    'The properties of Our.Shop.KeyCustomer are left out',
  ])
  expect((await import(path('shop.ts'))).schema).toMatchObject({
    tables: {
      Customers: { columns: { Code: { type: 'string', maxLength: 5, exact: true } }, primaryKey: ['Code'] },
      Orders: {
        columns: {
          ID: { type: 'int64', autoIncrement: { seed: -1, step: -1 } },
          Freight: { type: 'decimal', precision: 32, scale: 4 },
          Status: { type: 'string', choices: ['draft', 'posted'], defaultValue: 'draft' },
          ChangedAt: { type: 'dateTimeOffset', generated: true, readOnly: true },
        },
      },
      Lines: { columns: { Quantity: { allowNull: false, defaultValue: 1 } }, primaryKey: ['OrderID', 'No'] },
    },
    relations: {
      Customers_Orders: { onDelete: 'none' },
      Orders_Lines: { child: { table: 'Lines', columns: ['OrderID'] } },
    },
    queries: { Late: { table: 'Orders', parameters: { note: { type: 'string', allowNull: true } } } },
    commands: { Orders_Ship: { parameters: { ID: { type: 'int64' }, fee: { type: 'decimal' } } } },
  })
  await rowbind(['generate', file, '--form', 'Orders', '-o', path('form.tsx')])
  expect(await typeErrors([path('form.tsx')])).toEqual([])
})

test("a service's address is read with the headers that are given", async () => {
  const server = createServer(({ url, headers }, reply) => {
    reply
      .writeHead(headers.authorization === 'Bearer t' && url === '/shop/$metadata' ? 200 : 401)
      .end(metadata)
  })
  await once(server.listen(0, '127.0.0.1'), 'listening')
  const args = ['generate', `http://127.0.0.1:${server.address().port}/shop`, '--entity-set', 'Lines']
  const [refused, read] = [
    await rowbind(args),
    await rowbind([...args, '--header', 'Authorization: Bearer t']),
  ]
  server.close()
  expect(refused).toMatchObject({ code: 1, err: expect.stringContaining('not signed in') })
  expect(read.out.match(/export type \w+/g)).toEqual(['export type LinesRow'])
})

test.each([
  [
    metadata.replace('docs.oasis-open.org/odata/ns/edmx', 'schemas.microsoft.com/ado/2007/06/edmx'),
    'OData 2 or 3',
  ],
  [metadata.replace('EntityType="S.Line"', 'EntityType="S.Lost"'), 'Our.Shop.Lost is not declared'],
  [metadata.replace('Abstract="true"', 'BaseType="S.Customer"'), 'derives from itself'],
  [metadata.replace('Name="Rush"', 'Name="a eq 1"'), "'a eq 1' is not a valid name"],
])('faulty metadata is refused with its reason (%#)', async (text, reason) => {
  expect(await rowbind(['generate', '-'], text)).toMatchObject({
    code: 1,
    err: expect.stringContaining(reason),
  })
})
