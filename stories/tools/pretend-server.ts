import {
  type TransportChange,
  type TransportResult,
  DataSet,
  type TransportQuery,
  RestAdapter,
  type Transport,
} from 'rowbind'
import { loadShop, type Shop, shop } from '../controls/sample.js'

/** A transport over a second data set, so that the stories have a real adapter and need no server. */
export function connect(client: Shop) {
  const server = new DataSet(shop)
  loadShop(server)
  const stored = server as unknown as DataSet
  const rowOf = ({ table, original, current }: TransportChange) => {
    const target = stored.getTable(table)
    return target.find(...target.primaryKey.map(({ name }) => original[name] ?? current[name]))
  }
  const check = (change: TransportChange): TransportResult => {
    const row = rowOf(change)
    const isStale =
      change.op !== 'insert' && (!row || change.check.some((name) => row.get(name) !== change.original[name]))
    return isStale ? { status: 'conflict', theirs: row?.toJSON() ?? null } : { status: 'skipped' }
  }
  const apply = (change: TransportChange): TransportResult => {
    if (change.op === 'insert') stored.getTable(change.table).add(change.current)
    else if (change.op === 'delete') rowOf(change)?.delete()
    else for (const name of change.write) rowOf(change)!.set(name, change.current[name])
    stored.acceptChanges()
    return { status: 'saved' }
  }
  const select = ({ table, filter, match }: TransportQuery) =>
    stored
      .getTable(table)
      .select(filter)
      .filter(
        (row) =>
          match?.keys.some((key) => match.columns.every((name, i) => row.get(name) === key[i])) ?? true,
      )
  const transport: Transport = {
    fetch: async (query) => ({
      rows: select(query).map((row) =>
        query.columns ? Object.fromEntries(query.columns.map((name) => [name, row.get(name)])) : row.toJSON(),
      ),
    }),
    async save({ changes }) {
      const results = changes.map(check)
      return results.some(({ status }) => status === 'conflict') ? results : changes.map(apply)
    },
  }
  return { server, adapter: new RestAdapter(client, { transport }) }
}
