import {
  type Aggregate,
  aggregateHere,
  type Transport,
  type TransportCommand,
  type TransportContext,
  type TransportPage,
  type TransportQuery,
  type TransportResult,
} from '../adapters/contract.js'
import type { DataSet, TransportBatch } from '../data/contract.js'
import { timeOfKey } from '../protocol/contract.js'
import type { TypedValue } from '../values/contract.js'
import { callOf, requireOperation, runCommand } from './calls.js'
import { Mapping } from './entities.js'
import { ETags } from './etags.js'
import { describeModel } from './metadata/describe.js'
import type { ODataTransportOptions } from './options.js'
import { Reader } from './read/reader.js'
import { Saving } from './save/saving.js'
import { Service, withOutcome } from './service.js'

/** Fills from an OData 4 service and saves to it: `new RestAdapter(ds, { transport: new ODataTransport({ url }) })`. */
export class ODataTransport implements Transport {
  private readonly service: Service
  private readonly etags = new ETags()
  /** The last save of each data set, for when it is repeated. */
  private readonly savings = new WeakMap<DataSet, Saving>()
  private readonly createdAt = Date.now()

  constructor(options: ODataTransportOptions) {
    this.service = new Service(options)
  }

  /** Reads one page of an entity set, or of what a function gives. */
  async fetch(query: TransportQuery, { dataSet, signal }: TransportContext): Promise<TransportPage> {
    const model = await this.service.model(signal)
    const entities = new Mapping(model).of(dataSet.core.tables.require(query.table))
    const source = query.source && callOf(requireOperation(model, query.source.name), query.source.parameters)
    return new Reader(this.service, this.etags, signal).page(entities, query, source)
  }

  /** Reads one page of a query, which is a function of the service. */
  select(query: TransportQuery, context: TransportContext): Promise<TransportPage> {
    return this.fetch(query, context)
  }

  /** Works out figures in the client, since few services have `$apply`. */
  aggregate(
    query: TransportQuery,
    aggregates: readonly Aggregate[],
    context: TransportContext,
  ): Promise<TypedValue[]> {
    const table = context.dataSet.core.tables.require(query.table)
    const needed = [
      ...(table.primaryKey?.columns ?? []),
      ...aggregates.map(({ column }) => table.column(column)),
    ]
    const columns = needed.some(({ isComputed }) => isComputed)
      ? undefined
      : [...new Set(needed.map(({ name }) => name))]
    return aggregateHere(table, aggregates, (after) => this.fetch({ ...query, columns, after }, context))
  }

  /** As `aggregate`, over a query. */
  aggregateSelected(
    query: TransportQuery,
    aggregates: readonly Aggregate[],
    context: TransportContext,
  ): Promise<TypedValue[]> {
    return this.aggregate(query, aggregates, context)
  }

  /** Calls an action, or a function that gives no rows. */
  run(command: TransportCommand, { signal }: TransportContext): Promise<unknown> {
    return runCommand(this.service, command, signal)
  }

  /** The service's tables, for a data set that has no schema. */
  async describe(_tables: readonly string[] | undefined, { signal }: TransportContext): Promise<DataSet> {
    const model = await this.service.model(signal)
    return describeModel(model, model.setNames, () => {})
  }

  /** Saves the changes as one change set. */
  async save(batch: TransportBatch, context: TransportContext): Promise<TransportResult[]> {
    const { dataSet, signal } = context
    let saving = this.savings.get(dataSet)
    if (saving?.key !== batch.key) {
      saving = await this.begin(batch, context).catch(withOutcome('notTried'))
      // Another transport may have sent it, and only that one has the request to repeat.
      if (saving.isRepeatable && (timeOfKey(batch.key) ?? Infinity) < this.createdAt)
        return batch.changes.map(() => ({ status: 'unknown' }))
      this.savings.set(dataSet, saving)
    }
    const results = await saving.attempt(new Reader(this.service, this.etags, signal), signal)
    this.savings.delete(dataSet)
    return results
  }

  private async begin(
    { key, changes }: TransportBatch,
    { dataSet, signal }: TransportContext,
  ): Promise<Saving> {
    const mapping = new Mapping(await this.service.model(signal))
    const writes = changes.map((change) => ({
      change,
      entities: mapping.of(dataSet.core.tables.require(change.table)),
    }))
    const isRepeatable =
      this.service.options.repeatableRequests ?? writes.every(({ entities }) => entities.set.isRepeatable)
    return new Saving(key, writes, isRepeatable, this.service, this.etags)
  }
}
