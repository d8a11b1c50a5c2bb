import { BindingSource, DataSet, DataView } from 'rowbind'
import { makeOrders } from '../support/lines.js'
import { Checksum, checksumOf, type Sample, timed, timedEach } from '../support/sample.js'
import { linesAlone, shop } from '../support/schema.js'
import {
  type Input,
  type Job,
  LEAST_QUANTITY,
  coldAndWarm,
  OTHER_REGIONS,
  plannedEdits,
  plannedOrders,
  readLines,
  REGION,
  settle,
  TOP,
} from './job.js'

function loaded(input: Input, distinct = false) {
  const before = settle()
  const [value, table] = ((lines) => {
    settle()
    return timed(() => {
      const { Lines } = new DataSet(linesAlone).tables
      Lines.load(lines)
      // Finding a row proves that the key's index was not put off.
      Lines.find(input.size)
      return Lines
    })
  })(readLines(input, distinct))
  return { table, value, memory: settle() - before }
}

type Table = ReturnType<typeof loaded>['table']

function readTop(view: { at(index: number): { ID: number } | undefined }, checksum: Checksum): void {
  for (let i = 0; i < TOP; i++) checksum.add(view.at(i)!.ID)
}

function viewed(table: Table, options: { sort?: string; rowFilter?: string }): Sample {
  const [value, view] = timed(() => {
    const opened = new DataView(table, options)
    readTop(opened, new Checksum())
    return opened
  })
  return { value, rows: checksumOf(view) }
}

export const jobs: Record<string, Job> = {
  load(input) {
    const { table, value, memory } = loaded(input)
    return { load: { value, rows: checksumOf(table.rows) }, memory: { value: memory } }
  },
  sortText: (input) => ({ sortText: viewed(loaded(input).table, { sort: 'Product, Quantity DESC' }) }),
  sortPrice: (input) => ({ sortPrice: viewed(loaded(input).table, { sort: 'Price' }) }),
  filter(input) {
    const { table } = loaded(input)
    const matching = (region: string) => ({
      rowFilter: `Region = '${region}' AND Quantity > ${LEAST_QUANTITY}`,
    })
    const filter = viewed(table, matching(REGION))
    const again = (i: number): void =>
      readTop(new DataView(table, matching(OTHER_REGIONS[i]!)), new Checksum())
    return { filter, filterWarm: { value: timedEach(OTHER_REGIONS.length, again) } }
  },
  distinct(input) {
    const { table, value, memory } = loaded(input, true)
    const sortDistinct = viewed(table, { sort: 'Customer' })
    return { loadDistinct: { value }, memoryDistinct: { value: memory }, sortDistinct }
  },
  async live(input) {
    const lines = readLines(input)
    const [edits, orderIds, orderRows] = [
      plannedEdits(lines),
      plannedOrders(input.size),
      makeOrders(input.size),
    ]
    settle()
    const [open, { dataSet, table, view }] = timed(() => {
      const dataSet = new DataSet(shop)
      const table = dataSet.tables.Lines
      dataSet.tables.Orders.load(orderRows)
      table.load(lines)
      const view = new DataView(table, { rowFilter: `Quantity > ${LEAST_QUANTITY}`, sort: 'Weight' })
      return { dataSet, table, view }
    })
    settle()
    const edit = await coldAndWarm('edit', (i, read) => {
      table.find(edits[i]!.ID)!.Weight = edits[i]!.Weight
      readTop(view, read)
    })
    const [bind, { orders, details }] = timed(() => {
      const orders = new BindingSource(dataSet, 'Orders')
      return { orders, details: new BindingSource(orders, 'OrderLines') }
    })
    const detail = await coldAndWarm('detail', (i, read) => {
      orders.position = orderIds[i]! - 1
      for (const line of details) read.add(line.ID)
    })
    return {
      open: { value: open + bind },
      ...edit,
      ...detail,
    }
  },
}
