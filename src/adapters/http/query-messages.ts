import type { TableCore } from '../../data/contract.js'
import { parametersToJson, PROTOCOL_VERSION, type SelectRequest } from '../../protocol/contract.js'
import { valueToJson } from '../../values/contract.js'
import { TransportError } from '../transport-error.js'
import type { Aggregate, TransportQuery } from '../transport.js'
import { errorFor } from './http-client.js'
import type { Reply } from './reply.js'
import type { ServerNames } from './server-names.js'

/** A server from before a route was added answers it with 404, which says nothing of what was wanted. */
export function errorAt(path: string, reply: Reply, purpose: string): TransportError {
  const error = errorFor(reply)
  if (reply.status !== 404 || error.message.includes(purpose)) return error
  const message = `The server has no route ${path}, which is needed for ${purpose}. Upgrade it, or check the adapter's url.`
  return new TransportError('NotFound', message, { status: 404, outcome: error.outcome, cause: error })
}

type Selection = Pick<
  SelectRequest,
  'protocol' | 'table' | 'filter' | 'match' | 'aggregates' | 'parameters'
> & { query?: string }

/** The part of a request that says which rows it is about, and what to total over them. */
export function selectionOf(
  names: ServerNames,
  table: TableCore,
  { source, filter, match }: TransportQuery,
  aggregates: readonly Aggregate[],
): Selection {
  const nameOf = (name: string): string => names.column(table.column(name))
  return {
    protocol: PROTOCOL_VERSION,
    ...(source && {
      query: source.name,
      parameters: parametersToJson(table.set.settings.queries![source.name]!.parameters, source.parameters),
    }),
    table: names.table(table),
    filter: filter && names.filter(table, filter),
    match: match && {
      columns: match.columns.map(nameOf),
      values: match.keys.map((key) =>
        key.map((value, i) => valueToJson(table.column(match.columns[i]!).type, value)),
      ),
    },
    aggregates:
      aggregates.length > 0
        ? aggregates.map((each) => ({ ...each, column: nameOf(each.column) }))
        : undefined,
  }
}
