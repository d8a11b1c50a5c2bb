import { sql } from 'kysely'
import { DataSet, defineSchema, RestAdapter } from 'rowbind'
import { allowAll, createDataHandler, createTables } from 'rowbind/server'
import { openEmptyDatabase } from './empty-database.js'

const generated = { type: 'int32', autoIncrement: { seed: -1, step: -1 } } as const

export const office = defineSchema({
  name: 'Office',
  tables: {
    Customers: {
      columns: {
        Code: { type: 'string' },
        Name: { type: 'string', allowNull: false },
        Spent: { type: 'decimal', expression: 'Sum(Child(CustomerOrders).Total)' },
      },
      primaryKey: ['Code'],
    },
    Orders: {
      columns: {
        OrderID: generated,
        Code: { type: 'string' },
        ShipName: { type: 'string', allowNull: false },
        City: { type: 'string' },
        Freight: { type: 'decimal' },
        Total: { type: 'decimal', expression: 'Sum(Child(OrderLines).Quantity)' },
      },
      primaryKey: ['OrderID'],
    },
    Lines: {
      columns: {
        OrderID: { type: 'int32' },
        No: { type: 'int32' },
        Quantity: { type: 'int32', defaultValue: 1 },
      },
      primaryKey: ['OrderID', 'No'],
    },
    Staff: {
      columns: { ID: generated, Name: { type: 'string', unique: true }, Boss: { type: 'int32' } },
      primaryKey: ['ID'],
    },
    Readings: {
      columns: {
        ID: generated,
        Note: { type: 'string' },
        Double: { type: 'double' },
        Single: { type: 'single' },
        At: { type: 'dateTime' },
        Big: { type: 'int64' },
        Bytes: { type: 'binary' },
        Extra: { type: 'object' },
      },
      primaryKey: ['ID'],
    },
    Notes: {
      columns: {
        ID: generated,
        Title: { type: 'string' },
        Text: { type: 'string' },
        Version: { type: 'int32' },
      },
      primaryKey: ['ID'],
    },
  },
  relations: {
    CustomerOrders: {
      parent: { table: 'Customers', columns: ['Code'] },
      child: { table: 'Orders', columns: ['Code'] },
      onDelete: 'none',
    },
    OrderLines: {
      parent: { table: 'Orders', columns: ['OrderID'] },
      child: { table: 'Lines', columns: ['OrderID'] },
    },
    Reports: {
      parent: { table: 'Staff', columns: ['ID'] },
      child: { table: 'Staff', columns: ['Boss'] },
      onDelete: 'none',
    },
  },
})

const SEED = `
  truncate "Customers", "Orders", "Lines", "Staff", "Readings", "Notes" restart identity cascade;
  insert into "Customers" values ('ACME', 'Acme'), ('BOLT', 'Bolt');
  insert into "Orders" ("Code", "ShipName", "City", "Freight")
    values ('ACME', 'North', 'Oslo', 1.5), ('ACME', 'South', 'Rome', 20), ('BOLT', 'East', null, null);
  insert into "Lines" values (1, 1, 2), (1, 2, 3), (2, 1, 10);
  insert into "Notes" ("Title", "Text", "Version") values ('a', 'b', 1)`

/** The real handler on an embedded database. Orders 1 to 3 exist, so the next is 4. */
export async function openOffice() {
  const db = await openEmptyDatabase()
  await createTables(db, office)
  const handlerWith = (options = {}) =>
    createDataHandler({
      db,
      schema: office,
      authorize: allowAll,
      tables: { Notes: { versionColumn: 'Version' } },
      ...options,
    })
  const handle = handlerWith()
  const run = async (text: string) => (await sql.raw<Record<string, unknown>>(text).execute(db)).rows
  return {
    db,
    run,
    handlerWith,
    rows: async (text: string) => (await run(text)).map((row) => Object.values(row)),
    async reset() {
      for (const statement of SEED.split(';')) await run(statement)
    },
    client(options = {}, handler = handle) {
      const ds = new DataSet(office)
      const line = new Line(handler)
      const adapter = new RestAdapter(ds, {
        url: 'http://127.0.0.1/api',
        fetch: line.fetch,
        retry: { attempts: 1 },
        ...options,
      })
      return { ds, adapter, line, ...ds.tables }
    },
  }
}

type Trip = (send: () => Promise<Response>) => Promise<Response>

/** The way to a handler, on which the next requests can be made to go wrong. */
export class Line {
  readonly requests: { url: string; key: string | null; body: string }[] = []
  private readonly trips: Trip[] = []

  constructor(private readonly handle: (request: Request) => Promise<Response>) {}

  readonly fetch = (url: string, init: RequestInit) => {
    this.requests.push({
      url,
      key: new Headers(init.headers).get('Idempotency-Key'),
      body: init.body as string,
    })
    const send = () => this.handle(new Request(url, { ...init, signal: null }))
    return this.trips.shift()?.(send) ?? send()
  }

  next(trip: Trip) {
    this.trips.push(trip)
  }

  loseRequest() {
    this.next(() => Promise.reject(new TypeError('fetch failed')))
  }

  loseReply() {
    this.next((send) => send().then(() => Promise.reject(new TypeError('fetch failed'))))
  }

  /** Keeps the next reply back. The result settles once the server has answered, with the function that delivers it. */
  holdReply() {
    return new Promise<() => void>((answered) =>
      this.next((send) =>
        send().then((response) => new Promise((deliver) => answered(() => deliver(response)))),
      ),
    )
  }
}

/** The error that a promise rejects with. */
export function failureOf(promise: Promise<unknown>) {
  return promise.then(
    () => Promise.reject(new Error('Nothing was thrown.')),
    (error) => error as import('rowbind').SaveError,
  )
}
