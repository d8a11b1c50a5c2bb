import type { SetCore } from '../data/contract.js'
import { RowbindError } from '../values/contract.js'
import { HttpClient } from './http/http-client.js'
import { ProtocolTransport } from './http/protocol-transport.js'
import { ServerNames } from './http/server-names.js'
import type { Concurrency, RestAdapterOptions } from './options.js'
import { ResourceTransport } from './resources/resource-transport.js'
import type { Transport } from './transport.js'

export function createTransport(options: RestAdapterOptions): Transport {
  if (options.transport) return options.transport
  const http = new HttpClient(options, options.resources !== undefined)
  const names = new ServerNames(options)
  return options.resources ? new ResourceTransport(http, names, options) : new ProtocolTransport(http, names)
}

/** A misspelt name would otherwise be ignored, and with it a check for conflicts. */
export function checkOptions(set: SetCore, options: RestAdapterOptions | undefined): void {
  if (typeof options?.url !== 'string' && !options?.transport)
    throw new RowbindError('Argument', "A RestAdapter needs a url, as in { url: '/api' }, or a transport.")
  const exactly = <Item extends { name: string }>(
    list: { require(name: string): Item },
    name: string,
  ): Item => {
    const item = list.require(name)
    if (item.name === name) return item
    throw new RowbindError('Argument', `In an adapter's options, write '${name}' as '${item.name}'.`)
  }
  // A data set with no schema takes its tables later, under the server's own names.
  const isToCome = (name: string): boolean => set.adopted !== undefined && !set.tables.find(name)
  for (const name of Object.keys(options.resources ?? {})) if (!isToCome(name)) exactly(set.tables, name)
  for (const name of Object.keys(options.relations ?? {})) exactly(set.relations, name)
  for (const [name, { columns = {}, concurrency } = {}] of Object.entries(options.tables ?? {})) {
    const table = exactly(set.tables, name)
    for (const column of Object.keys(columns)) exactly(table.columns, column)
    const version = versionColumnIn(concurrency)
    if (version !== undefined) table.column(version)
  }
  const version = versionColumnIn(options.concurrency)
  if (
    version !== undefined &&
    !(set.adopted && set.tables.items.length === 0) &&
    !set.tables.items.some(({ columns }) => columns.find(version))
  )
    throw new RowbindError('Argument', `No table has the version column '${version}'.`)
}

function versionColumnIn(concurrency: Concurrency | undefined): string | undefined {
  if (concurrency === undefined || concurrency === 'originalValues' || concurrency === 'lastWriterWins')
    return undefined
  if (typeof concurrency?.versionColumn === 'string') return concurrency.versionColumn
  throw new RowbindError(
    'Argument',
    "concurrency is 'originalValues', 'lastWriterWins' or { versionColumn }.",
  )
}
