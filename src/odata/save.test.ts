import { expect, test } from 'vitest'
import { connect } from './testing/shop.js'

const partsOf = ({ body }) => JSON.parse(body).requests
const answers = (...responses) => ({ responses: responses.map((each, i) => ({ id: `${i + 1}`, ...each })) })
const created = { status: 201, body: { ID: '9007199254740993' } }
const lost = new TypeError('fetch failed')

async function withNewOrder(options) {
  const site = await connect(options)
  const order = site.Orders.add({ ShipName: 'Acme' })
  return { ...site, order }
}

async function withEdit(options) {
  const site = await connect(options)
  site.replies.push({
    value: [{ '@odata.etag': 'W/"1"', ID: 1, ShipName: 'Old', Rush: false, ChangedAt: null }],
  })
  await site.adapter.fill('Orders')
  site.requests.length = 0
  site.Orders.find(1).ShipName = 'Mine'
  return { ...site, order: site.Orders.find(1) }
}

test('a new parent and its child go in one change set, and the key reaches the child', async () => {
  const { adapter, order, Lines, requests, replies } = await withNewOrder()
  Object.assign(order, { Freight: '1234567890123456789012345678.1234', Weight: Infinity, Lead: '1.00:00:00' })
  const line = Lines.add({ OrderID: order.ID, No: 1 })
  replies.push({
    responses: answers(created, {
      status: 201,
      body: { OrderID: '9007199254740993', No: 1 },
    }).responses.reverse(),
  })
  await adapter.save()
  expect(requests.map(({ path }) => path)).toEqual(['$batch'])
  expect(
    partsOf(requests[0]).map(({ url, body, dependsOn, atomicityGroup }) => [
      url,
      body,
      dependsOn,
      atomicityGroup,
    ]),
  ).toEqual([
    [
      'Orders',
      {
        ShipName: 'Acme',
        Freight: '1234567890123456789012345678.1234',
        Weight: 'INF',
        Lead: 'P1D',
        Status: 'draft',
      },
      undefined,
      'save',
    ],
    ['$1/Lines', { No: 1, Quantity: 1 }, ['1'], 'save'],
  ])
  expect([line.OrderID, line.rowState]).toEqual([9007199254740993n, 'unchanged'])
})

test('if one part fails nothing is saved, and its targets mark the cells', async () => {
  const { adapter, order, Lines, replies } = await withNewOrder()
  const line = Lines.add({ OrderID: order.ID, No: 1 })
  const details = [
    { message: 'Too many', target: 'Quantity' },
    { message: 'Too late', target: '$1/Day', '@Core.ContentID': '1' },
  ]
  replies.push(answers(created, { status: 400, body: { error: { message: 'Several errors', details } } }))
  await expect(adapter.save()).rejects.toMatchObject({ code: 'Validation', saved: { inserted: 0 } })
  expect([order.rowState, order.ID, order.getColumnError('Day')]).toEqual(['added', -1n, 'Too late'])
  expect([line.getColumnError('Quantity'), line.rowError]).toEqual(['Too many', ''])
})

test('an old ETag is a conflict, although a refresh has seen a newer one', async () => {
  const theirs = {
    '@odata.etag': 'W/"2"',
    ID: 1,
    ShipName: 'Theirs',
    Rush: true,
    ChangedAt: '2024-01-01T00:00:00Z',
  }
  const { adapter, order, requests, replies } = await withEdit()
  replies.push(answers({ status: 412 }), theirs)
  await expect(adapter.save()).rejects.toMatchObject({ code: 'Concurrency' })
  expect(partsOf(requests[0])[0]).toMatchObject({
    method: 'PATCH',
    url: 'Orders(1)',
    headers: { 'if-match': 'W/"1"' },
  })

  replies.push({ value: [theirs] }, theirs)
  await adapter.refresh()
  const { conflicts } = await adapter.save().catch((error) => error)
  expect(conflicts[0].fields.map(({ column }) => column.name)).not.toContain('ChangedAt')
  conflicts[0].resolve('mine')
  replies.push(answers({ status: 204, headers: { etag: 'W/"3"' } }), {
    ...theirs,
    '@odata.etag': 'W/"3"',
    ShipName: 'MINE',
  })
  await adapter.save()
  expect(partsOf(requests.at(-2))[0]).toMatchObject({
    headers: { 'if-match': 'W/"2"' },
    body: { ShipName: 'Mine' },
  })
  expect([order.ShipName, order.Rush, order.rowState]).toEqual(['MINE', true, 'unchanged'])
})

test('a change of key is refused, since a service would ignore it', async () => {
  const { adapter, Customers, requests, replies } = await connect()
  Customers.load([{ Code: 'A/1', Name: 'x' }])
  Customers.find('A/1').Code = 'B'
  replies.push({ Code: 'A/1', Name: 'x' })
  await expect(adapter.save()).rejects.toMatchObject({ code: 'ReadOnly', column: 'Code' })
  expect(requests.map(({ method }) => method)).not.toContain('POST')
})

test.each([
  ['a lost reply', () => lost],
  ['a gateway page', () => new Response('<h1>Bad Gateway</h1>', { status: 502 })],
  ['a sign-in page', () => new Response('<html>')],
  ['a reply without the part', () => answers()],
  ['a part that is only accepted', () => answers({ status: 202 })],
  [
    'a multipart reply that is cut off',
    () =>
      new Response('--b\r\n\r\nHTTP/1.1 201 Created\r\n\r\n{', {
        headers: { 'Content-Type': 'multipart/mixed; boundary=b' },
      }),
  ],
])('after %s the outcome is unknown, and nothing is sent twice', async (_, reply) => {
  const { adapter, order, requests, replies } = await withNewOrder()
  replies.push(reply)
  for (let i = 0; i < 2; i++) await expect(adapter.save()).rejects.toMatchObject({ code: 'OutcomeUnknown' })
  expect([requests.length, order.rowState]).toEqual([1, 'added'])
})

test('a repeatable save is sent again as it was, with its headers on each part', async () => {
  const { adapter, order, requests, replies } = await withNewOrder({ repeatableRequests: true })
  replies.push(lost, answers(created))
  await adapter.save()
  expect(requests[1].body).toBe(requests[0].body)
  expect(Object.keys(partsOf(requests[0])[0].headers)).toEqual(
    expect.arrayContaining(['repeatability-request-id', 'repeatability-first-sent']),
  )
  expect(requests[0].headers).not.toHaveProperty('repeatability-request-id')
  expect(order.rowState).toBe('unchanged')
})

test('a repeat that the service rejects leaves the outcome unknown', async () => {
  const { adapter, replies } = await withNewOrder({ repeatableRequests: true })
  replies.push(lost, answers({ status: 412, headers: { 'Repeatability-Result': 'rejected' } }))
  await expect(adapter.save()).rejects.toMatchObject({ code: 'OutcomeUnknown' })
})

test('a save signs in, fetches a CSRF token when asked to, and waits out a 429', async () => {
  const { adapter, order, requests, replies } = await withNewOrder({
    headers: async () => ({ Authorization: 'Bearer t' }),
  })
  replies.push(
    new Response('', { status: 403, headers: { 'X-CSRF-Token': 'Required' } }),
    new Response('{}', { headers: { 'X-CSRF-Token': 'token' } }),
    new Response('', { status: 429, headers: { 'Retry-After': '0.01' } }),
    answers({ status: 429, headers: { 'retry-after': '0' } }),
    answers(created),
  )
  await adapter.save()
  expect(requests.map(({ headers }) => headers['x-csrf-token'])).toEqual([
    undefined,
    'Fetch',
    'token',
    'token',
    'token',
  ])
  expect(requests.every(({ headers }) => headers.authorization === 'Bearer t')).toBe(true)
  expect(order.rowState).toBe('unchanged')
})

test('a failed read before a save leaves no doubt', async () => {
  const { adapter, Orders, replies } = await connect()
  Orders.load([{ ID: 1, ShipName: 'Old' }])
  Orders.find(1).ShipName = 'Mine'
  replies.push(Response.json({ error: { message: 'Your session has ended' } }, { status: 401 }))
  await expect(adapter.save()).rejects.toMatchObject({ code: 'Unauthorized', outcome: 'notTried' })
  expect(Orders.find(1).rowError).toBe('')
})

test('an action is a command, which is repeated only where the service knows it again', async () => {
  const call = ['Orders_Ship', { ID: 7, fee: '0.1' }]
  const plain = await connect()
  plain.replies.push({ value: '9007199254740993' }, lost)
  expect(await plain.adapter.run(...call)).toBe(9007199254740993n)
  expect(plain.requests[0]).toMatchObject({ path: 'Orders(7)/Our.Shop.Ship', body: '{"fee":"0.1"}' })
  await expect(plain.adapter.run(...call)).rejects.toMatchObject({ code: 'OutcomeUnknown' })
  expect(plain.requests).toHaveLength(2)

  const { adapter, requests, replies } = await connect({ repeatableRequests: true })
  replies.push(lost, { value: 1 })
  expect(await adapter.run(...call)).toBe(1n)
  expect(requests[1].headers).toEqual(requests[0].headers)
})
