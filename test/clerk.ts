import { type Kysely, sql } from 'kysely'
import { Binding, BindingSource, DataSet, defineSchema, RestAdapter, RowbindError, where } from 'rowbind'

// Clerks edit at random while their requests go wrong, and note what they meant in a model of their own.
// The fault test and the soak run both use this.

export const books = defineSchema({
  name: 'Books',
  tables: {
    Accounts: {
      columns: { ID: { type: 'int32' }, Balance: { type: 'int32', allowNull: false } },
      primaryKey: ['ID'],
    },
    // No constraint guards Tag, so an insert that is saved twice shows.
    Orders: {
      columns: {
        ID: { type: 'int32', autoIncrement: { seed: -1, step: -1 } },
        Clerk: { type: 'int32', allowNull: false },
        Tag: { type: 'string', allowNull: false },
        Note: { type: 'string' },
      },
      primaryKey: ['ID'],
    },
    Lines: {
      columns: { OrderID: { type: 'int32' }, No: { type: 'int32' }, Quantity: { type: 'int32' } },
      primaryKey: ['OrderID', 'No'],
    },
  },
  relations: {
    OrderLines: {
      parent: { table: 'Orders', columns: ['ID'] },
      child: { table: 'Lines', columns: ['OrderID'] },
    },
  },
})

const MOST_ORDERS = 30
const NETWORK_CODES = ['Network', 'BadResponse', 'Unavailable', 'Timeout']
const FAULTS = [
  'lostRequest',
  'lostReply',
  'cutReply',
  'gatewayPage',
  'duplicate',
  'lateCopy',
  'delay',
] as const

type Fetch = (url: string, init: RequestInit) => Promise<Response>

const sleep = (milliseconds: number) => new Promise((resolve) => setTimeout(resolve, milliseconds))

/** Whole numbers below a bound, from a linear congruential sequence. */
export function dice(seed: number) {
  let state = Math.imul(seed, 0x9e3779b1)
  return (below: number) =>
    Math.floor((((state = Math.imul(state, 1664525) + 1013904223) >>> 0) / 2 ** 32) * below)
}

export async function openAccounts(db: Kysely<unknown>, count: number) {
  await sql`insert into "Accounts" select n, 0 from generate_series(1, ${sql.lit(count)}) n`.execute(db)
}

export class Clerk {
  readonly counts = { saves: 0, failedSaves: 0, conflicts: 0, edits: 0, requests: 0, faults: 0, replays: 0 }
  readonly saveTimes: number[] = []
  readonly orders = new Map<string, { note: string | null; lines: Map<number, number> }>()
  readonly paid = new Map<number, number>()
  private readonly ds = new DataSet(books)
  private readonly adapter: RestAdapter<typeof books>
  private readonly screen = new BindingSource(this.ds, 'Orders')
  private readonly note = new Binding(this.screen, 'Note')
  private readonly roll: (below: number) => number
  private readonly strays: Promise<unknown>[] = []
  private faultsPerHundred = 0

  constructor(
    private readonly id: number,
    seed: number,
    private readonly send: Fetch,
  ) {
    this.roll = dice(seed * 1000 + id)
    const retry = { attempts: 2, delay: 2 }
    this.adapter = new RestAdapter(this.ds, {
      url: 'http://127.0.0.1/api',
      fetch: (url, init) => this.fetch(url, init),
      retry,
    })
  }

  /** Edits until `saves` saves have written something, or the deadline passes. It goes on editing during each. */
  async work(saves: number, faultsPerHundred: number, deadline: number) {
    await this.untilDone(() => this.adapter.fill('Accounts'), deadline)
    await this.untilDone(
      () => this.adapter.fill('Orders', { filter: where`Clerk = ${this.id}`, include: ['OrderLines'] }),
      deadline,
    )
    this.faultsPerHundred = faultsPerHundred
    while (this.counts.saves < saves && Date.now() < deadline) {
      for (let i = this.roll(4); i >= 0; i--) this.edit()
      const refreshing = this.roll(12) === 0 ? this.tolerate(this.adapter.refresh()) : undefined
      const saving = this.save()
      for (let i = this.roll(3); i > 0; i--) await sleep(this.roll(4)).then(() => this.edit())
      await Promise.all([saving, refreshing])
    }
  }

  /** Saves what is left over a sound line, and waits for the copies of requests that are still astray. */
  async finish(deadline: number) {
    this.faultsPerHundred = 0
    do await this.save()
    while ((this.ds.hasChanges() || this.adapter.store.getState().unsettled) && Date.now() < deadline)
    await Promise.all(this.strays)
  }

  /** The orders on screen, in the model's form. */
  shown() {
    return this.ds.tables.Orders.select().map((order) =>
      describe(
        order.Tag,
        order.Note,
        order.getChildRows('OrderLines').map((line) => [line.No, line.Quantity]),
      ),
    )
  }

  private edit() {
    const { ds, roll, screen } = this
    const { Accounts, Orders, Lines } = ds.tables
    const stamp = ++this.counts.edits
    const choice = roll(10)
    if (choice === 0) {
      const account = Accounts.find(1 + roll(Accounts.rows.count))!
      const amount = 1 + roll(1000)
      account.Balance += amount
      this.paid.set(account.ID, (this.paid.get(account.ID) ?? 0) + amount)
      return
    }
    if (screen.count === 0 || (choice <= 2 && screen.count < MOST_ORDERS)) {
      const Tag = `${this.id}/${stamp}`
      const order = Orders.add({ Clerk: this.id, Tag })
      Lines.add({ OrderID: order.ID, No: 1, Quantity: stamp })
      this.orders.set(Tag, { note: null, lines: new Map([[1, stamp]]) })
      return
    }
    screen.moveTo(roll(screen.count))
    const { ID, Tag } = screen.current!
    const meant = this.orders.get(Tag)
    if (!meant) throw new Error(`The order ${Tag} was deleted, and is on screen again.`)
    const No = 1 + roll(3)
    const line = Lines.find(ID, No)
    if (choice <= 3) {
      screen.removeCurrent()
      this.orders.delete(Tag)
    } else if (choice <= 5) {
      // The text stays in the field, so that replies arrive while it is being typed.
      this.note.setText((meant.note = `note ${stamp}`))
      if (choice === 5) this.note.writeValue()
    } else if (choice === 6) {
      line?.delete()
      meant.lines.delete(No)
    } else {
      if (choice === 7) line?.delete()
      if (line && choice !== 7) line.Quantity = stamp
      else Lines.add({ OrderID: ID, No, Quantity: stamp })
      meant.lines.set(No, stamp)
    }
  }

  private async save() {
    const start = performance.now()
    const result = await this.tolerate(this.adapter.save())
    if (!result) this.counts.failedSaves++
    else if (result.inserted + result.updated + result.deleted > 0)
      this.counts.saves = this.saveTimes.push(performance.now() - start)
    for (const conflict of this.adapter.store.getState().conflicts) {
      // Only accounts are shared. Any other conflict is with the clerk's own save, which is a fault.
      if (conflict.row.table.name !== 'Accounts')
        throw new Error(
          `A false conflict: ${JSON.stringify([conflict.original, conflict.mine, conflict.theirs])}`,
        )
      const [original, mine, theirs] = [conflict.original, conflict.mine, conflict.theirs].map(
        (row) => row!.Balance as number,
      )
      conflict.resolve({ Balance: { value: theirs! + mine! - original! } })
      this.counts.conflicts++
    }
  }

  private async tolerate<T>(work: Promise<T>) {
    try {
      return await work
    } catch (error) {
      if (error instanceof RowbindError && [...NETWORK_CODES, 'Concurrency'].includes(error.code))
        return undefined
      throw error
    }
  }

  private async untilDone(action: () => Promise<number>, deadline: number) {
    while ((await this.tolerate(action())) === undefined)
      if (Date.now() > deadline) throw new Error('The server never answered.')
  }

  private async fetch(url: string, init: RequestInit) {
    const { roll, counts } = this
    const send = async () => {
      const response = await this.send(url, { ...init, signal: null })
      if (response.headers.has('Idempotency-Replayed')) counts.replays++
      return new Response(await response.text(), response)
    }
    counts.requests++
    if (roll(100) >= this.faultsPerHundred) return send()
    counts.faults++
    const fault = FAULTS[roll(FAULTS.length)]
    if (fault === 'duplicate' || fault === 'lateCopy')
      this.strays.push(
        sleep(fault === 'lateCopy' ? roll(200) : 0)
          .then(send)
          .catch(() => {}),
      )
    if (fault === 'lostRequest' || fault === 'lateCopy') throw new TypeError('fetch failed')
    const response = await send()
    if (fault === 'lostReply') throw new TypeError('fetch failed')
    if (fault === 'cutReply') return new Response((await response.text()).slice(0, -2), response)
    if (fault === 'gatewayPage') return new Response('<h1>Bad Gateway</h1>', { status: 502 })
    if (fault === 'delay') await sleep(roll(60))
    return response
  }
}

function describe(tag: string, note: string | null, lines: Iterable<readonly unknown[]>) {
  return `${tag}: ${note} [${[...lines].map((line) => line.join('x')).sort()}]`
}

/** Every difference between what the clerks meant, what the database holds and what their screens show. */
export async function differences(db: Kysely<unknown>, clerks: readonly Clerk[]) {
  const orders = await sql<{ Tag: string; Note: string | null; lines: number[][] }>`
    select "Tag", "Note",
      (select coalesce(json_agg(json_build_array("No", "Quantity")), '[]') from "Lines" where "OrderID" = "ID") as lines
    from "Orders"`.execute(db)
  const accounts = await sql<{ ID: number; Balance: number }>`select * from "Accounts"`.execute(db)
  const meant = clerks.flatMap((clerk) =>
    [...clerk.orders].map(([tag, { note, lines }]) => describe(tag, note, lines)),
  )
  const compare = (place: string, found: readonly string[]) => {
    const unmatched = new Set(meant)
    const extra = found.filter((order) => !unmatched.delete(order))
    return [
      ...extra.map((order) => `extra ${place}: ${order}`),
      ...[...unmatched].map((order) => `missing ${place}: ${order}`),
    ]
  }
  return [
    ...compare(
      'in the database',
      orders.rows.map(({ Tag, Note, lines }) => describe(Tag, Note, lines)),
    ),
    ...compare(
      'on screen',
      clerks.flatMap((clerk) => clerk.shown()),
    ),
    ...accounts.rows.flatMap(({ ID, Balance }) => {
      const paid = clerks.reduce((sum, clerk) => sum + (clerk.paid.get(ID) ?? 0), 0)
      return paid === Balance ? [] : `account ${ID} holds ${Balance}, not ${paid}`
    }),
  ]
}
