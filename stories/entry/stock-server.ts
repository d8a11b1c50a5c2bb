import {
  type DataRow,
  DataSet,
  where,
  type Transport,
  type TransportChange,
  type TransportQuery,
  type TransportResult,
} from 'rowbind'
import { loadStock, stock } from './stock.js'

/** A transport over a second data set, so that the stories have a real adapter and need no server. */
export function serveStock(): Transport {
  const typed = new DataSet(stock)
  loadStock(typed)
  const stored = typed as DataSet
  let lastId = 1000
  const select = ({ table, filter, sort, match }: TransportQuery) =>
    stored
      .getTable(table)
      .select(filter, sort)
      .filter(
        (row) =>
          match?.keys.some((key) => match.columns.every((name, i) => row.get(name) === key[i])) ?? true,
      )
  const apply = ({ table: name, op, original, current, write }: TransportChange): TransportResult => {
    const table = stored.getTable(name)
    const row = op === 'insert' ? table.add({ ...current, ID: ++lastId }) : table.find(original.ID)
    if (op === 'delete') row?.delete()
    if (op === 'update') for (const column of write) row!.set(column, current[column])
    stored.acceptChanges()
    return { status: 'saved', row: op === 'delete' ? null : row!.toJSON() }
  }
  return {
    async fetch(query) {
      const { offset = 0, limit = Infinity } = query
      const rows = select(query)
      return { total: rows.length, rows: rows.slice(offset, offset + limit).map((row) => row.toJSON()) }
    },
    async groups(query, { by, totals }) {
      const table = stored.getTable(query.table)
      const groups = new Map<string, DataRow[]>()
      for (const row of select(query)) {
        const key = JSON.stringify(by.map((name) => row.get(name)))
        groups.set(key, [...(groups.get(key) ?? []), row])
      }
      return Array.from(groups, ([key, rows]) => ({
        key: JSON.parse(key) as unknown[],
        count: rows.length,
        totals: totals.map(({ aggregate, column }) =>
          table.compute(
            `${aggregate}([${column}])`,
            where`ID IN ${rows.map((row) => row.get('ID') as number)}`,
          ),
        ),
      }))
    },
    describe: async () => stored.clone(),
    save: async ({ changes }) => changes.map(apply),
  }
}
