import { linkOf, tableOf } from './databases.js'

const computed = (type, expression) => ({ type, expression })

/** Totals of every kind: plain, nested, through a parent, and over a whole table. */
export const stock = {
  tables: {
    makers: tableOf({
      name: 'string',
      spent: computed('decimal', 'Sum(Child(sent).total)'),
    }),
    items: tableOf({
      name: 'string',
      price: 'decimal',
      photo: { type: 'binary', lazy: true },
      held: computed('int64', 'Sum(Child(moves).n)'),
      uses: computed('int32', 'Count(Child(moves).n)'),
      most: computed('int32', 'Max(Child(moves).n)'),
      worth: computed('decimal', 'IsNull(held, 0) * price'),
      isBulky: computed('boolean', 'Exists(Child(moves), n > 2 AND Parent(has).maker = 1)'),
    }),
    receipts: tableOf({
      maker: 'int32',
      note: 'string',
      total: computed('decimal', 'Sum(Child(has).amount)'),
      cost: computed('decimal', 'Sum(Child(has).cost)'),
      makerName: computed('string', 'Parent(sent).name'),
    }),
    lines: tableOf({
      receipt: 'int32',
      item: 'int32',
      n: 'int32',
      amount: computed('decimal', 'n * 1.5'),
      cost: computed('decimal', 'n * Parent(moves).price'),
      all: computed('int64', 'Sum(n)'),
    }),
  },
  relations: {
    sent: linkOf('makers', 'receipts', 'maker'),
    has: linkOf('receipts', 'lines', 'receipt'),
    moves: linkOf('items', 'lines', 'item'),
  },
}

export const stockRows = {
  makers: [
    { id: 1, name: 'Zed' },
    { id: 2, name: 'acme' },
  ],
  items: [
    { id: 1, name: 'Tea', price: '2', photo: Buffer.alloc(30_000, 1) },
    { id: 2, name: 'Jam', price: '3.5', photo: null },
    { id: 3, name: 'Oil', price: '1', photo: null },
  ],
  receipts: [
    { id: 1, maker: 1, note: 'a' },
    { id: 2, maker: 2, note: 'A ' },
    { id: 3, maker: 1, note: 'b' },
    { id: 4, maker: null, note: null },
  ],
  lines: [
    { id: 1, receipt: 1, item: 1, n: 5 },
    { id: 2, receipt: 1, item: 2, n: 1 },
    { id: 3, receipt: 2, item: 1, n: 7 },
    { id: 4, receipt: 3, item: 1, n: null },
    { id: 5, receipt: 3, item: 2, n: 2 },
  ],
}

export const idsOf = (rows) => Array.from(rows, (row) => row.id)

/** An adapter's `fetch` for a server from before the routes and members that came later. */
export const asReleased = (handle) => (url, init) => {
  const body = JSON.stringify({ ...JSON.parse(init.body), computed: undefined })
  return handle(new Request(/\/(query|save)$/.test(url) ? url : `${url}-gone`, { ...init, body }))
}
