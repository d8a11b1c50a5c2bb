import {
  type TransportChange,
  type TransportResult,
  type DataRow,
  DataSet,
  DataView,
  defineSchema,
  type TransportQuery,
  type Transport,
  TransportError,
} from 'rowbind'

export const ledger = defineSchema({
  name: 'Ledger',
  tables: {
    Entries: {
      columns: {
        ID: { type: 'int32', autoIncrement: { seed: -1, step: -1 }, caption: 'No.' },
        Payee: { type: 'string', allowNull: false },
        Day: { type: 'date' },
        Amount: { type: 'decimal', scale: 2 },
      },
      primaryKey: ['ID'],
    },
  },
})

const PAYEES = [
  'Alder & Oak',
  'Brook Dairy',
  'Cedar Mill',
  'Dune Coffee',
  'Elm Bakery',
  'Fjord Fish',
  'Gale Teas',
]

/** How the pretend server behaves now. */
export interface Weather {
  delay: number
  isDown: boolean
}

/** A transport over a second data set, which stands for a server's table. */
export function serveLedger(count: number, weather: Weather): Transport {
  const table = (new DataSet(ledger) as unknown as DataSet).getTable('Entries')
  table.load(
    Array.from({ length: count }, (_, i) => ({
      ID: i + 1,
      Payee: `${PAYEES[i % PAYEES.length]} ${1 + (i % 500)}`,
      Day: `2026-0${1 + (i % 9)}-${10 + (i % 19)}`,
      Amount: (1 + ((i * 7919) % 20_000)) / 4,
    })),
  )
  const view = new DataView(table)
  let lastId = count
  const travel = async (): Promise<void> => {
    await new Promise((resolve) => setTimeout(resolve, weather.delay))
    if (weather.isDown) throw new TransportError('Unavailable', 'The server is not available.')
  }
  const select = ({ filter = '', sort = view.sort }: TransportQuery): DataView =>
    Object.assign(view, { rowFilter: filter, sort })
  const apply = ({ op, original, current, write }: TransportChange): TransportResult => {
    const row = op === 'insert' ? table.add({ ...current, ID: ++lastId }) : table.find(original.ID)!
    if (op === 'delete') row.delete()
    if (op === 'update') for (const name of write) row.set(name, current[name])
    table.acceptChanges()
    return { status: 'saved', row: op === 'delete' ? null : row.toJSON() }
  }
  return {
    async fetch(query) {
      await travel()
      const rows = select({ ...query, sort: query.sort ?? 'ID' })
      const { offset = 0, limit = rows.count } = query
      const length = Math.max(0, Math.min(limit, rows.count - offset))
      return { total: rows.count, rows: Array.from({ length }, (_, i) => rows.at(offset + i)!.row.toJSON()) }
    },
    async aggregate(query, aggregates) {
      await travel()
      return aggregates.map(({ aggregate, column }) => select(query).computeTyped(`${aggregate}(${column})`))
    },
    async groups(query, { by, totals }) {
      await travel()
      const found = new Map<string, DataRow[]>()
      for (const { row } of select({ ...query, sort: by.join() })) {
        const name = JSON.stringify(by.map((column) => row.get(column)))
        found
          .set(name, found.get(name) ?? [])
          .get(name)!
          .push(row)
      }
      return [...found.values()].slice(0, query.limit).map((rows) => {
        const part = table.clone()
        for (const row of totals.length > 0 ? rows : []) part.importRow(row)
        return {
          key: by.map((column) => rows[0]!.get(column)),
          count: rows.length,
          totals: totals.map(({ aggregate, column }) => part.compute(`${aggregate}(${column})`)),
        }
      })
    },
    async save({ changes }) {
      await travel()
      return changes.map(apply)
    },
  }
}
