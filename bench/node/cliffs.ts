import { DataSet, DataView, RestAdapter, type Transport } from 'rowbind'
import { LINES_PER_ORDER, makeOrders, productName, seeded } from '../support/lines.js'
import { expectEqual, type Samples, timed, timedEach } from '../support/sample.js'
import { shop } from '../support/schema.js'
import { type Input, type Job, OPERATIONS, readLines, settle } from './job.js'

const CHANGED = 10
const REPEATS = 50
const EDITS = 1_000_000

const transport: Transport = {
  fetch: async () => ({ rows: [] }),
  save: async ({ changes }) => changes.map(() => ({ status: 'saved' })),
}

function openShop(input: Input) {
  const dataSet = new DataSet(shop)
  const { Orders, Lines } = dataSet.tables
  const lines = readLines(input)
  Orders.load(makeOrders(input.size))
  Lines.load(lines)
  const views = [
    new DataView(Lines, { sort: 'Product, Quantity DESC' }),
    new DataView(Lines, { sort: 'Price', rowFilter: 'Quantity > 50' }),
    new DataView(Lines, { rowFilter: 'Shipped' }),
  ] as const
  return { dataSet, Orders, Lines, views, spare: lines.slice(0, 10 * OPERATIONS) }
}

type Shop = ReturnType<typeof openShop>

async function withTenChanges({ dataSet, Lines }: Shop, size: number): Promise<Samples> {
  const next = seeded(5)
  const adapter = new RestAdapter(dataSet, { transport })
  const actions: Record<string, () => unknown> = {
    hasChanges: () => expectEqual(dataSet.hasChanges(), true, 'hasChanges'),
    getChanges: () => expectEqual(dataSet.getChanges()!.tables.Lines.rows.count, CHANGED, 'The copy'),
    save: async () => expectEqual((await adapter.save()).updated, CHANGED, 'The saved count'),
    rejectChanges: () => dataSet.rejectChanges(),
  }
  const samples: Samples = {}
  for (const [name, action] of Object.entries(actions)) {
    let total = 0
    for (let i = 0; i < REPEATS; i++) {
      dataSet.rejectChanges()
      const first = 1 + next(size - CHANGED)
      for (let id = first; id < first + CHANGED; id++) Lines.find(id)!.Quantity! += 1
      const start = performance.now()
      await action()
      total += performance.now() - start
    }
    samples[name] = { value: total / REPEATS }
  }
  return samples
}

/** Every row that has been touched keeps its object, so the edits go round a fixed set of rows. */
function growthOverEdits({ Lines }: Shop): number {
  const next = seeded(6)
  const rows = Array.from({ length: OPERATIONS }, (_, i) => Lines.rows.at(i)!)
  const edit = (i: number): void => {
    const row = rows[i % rows.length]!
    if (i % 7 === 0) row.Customer = `Customer ${i}`
    else row.Weight = next(1000) / 8
  }
  timedEach(10 * OPERATIONS, edit)
  const before = settle()
  timedEach(EDITS, edit)
  return settle() - before
}

export const jobs: Record<string, Job> = {
  async edits(input) {
    const { size } = input
    const opened = openShop(input)
    const { dataSet, Orders, Lines, views, spare } = opened
    const next = seeded(4)
    settle()
    const childEdit = timedEach(OPERATIONS, () => (Lines.find(1 + next(size))!.Price = String(next(1000))))
    const changes = await withTenChanges(opened, size)
    const cascade = timedEach(OPERATIONS, (i) => Orders.find(i + 1)!.delete())
    expectEqual(views[0].count, size - OPERATIONS * LINES_PER_ORDER, 'The count after the deletions')
    dataSet.rejectChanges()
    const add = timedEach(spare.length, (i) =>
      Lines.add({ ...spare[i]!, ID: size + i + 1, Product: productName(i) }),
    )
    expectEqual(views[0].count, size + spare.length, 'The count after the additions')
    return { childEdit: { value: childEdit }, ...changes, cascade: { value: cascade }, add: { value: add } }
  },
  /** One parent has every row, and totals that cannot be taken back a value at a time. */
  largeGroup(input) {
    const dataSet = new DataSet(shop)
    const { Orders, Lines } = dataSet.tables
    Orders.addColumn('Weight', { type: 'double', expression: 'Sum(Child(OrderLines).Weight)' })
    Orders.addColumn('Last', { type: 'int32', expression: 'Min(Child(OrderLines).ID)' })
    Orders.load([{ OrderID: 1 }])
    Lines.load(readLines(input).map((line) => ({ ...line, OrderID: 1 })))
    settle()
    const doubleSum = timedEach(5, (i) => (Lines.find(i + 1)!.Weight = i))
    const [cascadeAll] = timed(() => Orders.find(1)!.delete())
    expectEqual(new DataView(Lines).count, 0, 'The count after the deletion')
    return { doubleSum: { value: doubleSum }, cascadeAll: { value: cascadeAll } }
  },
  memory(input) {
    const opened = openShop(input)
    const value = growthOverEdits(opened)
    expectEqual(opened.views[0].count, input.size, 'The count after the edits')
    return { editGrowth: { value } }
  },
}
