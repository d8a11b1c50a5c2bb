import {
  type Aggregate,
  type Reply,
  throwIfCancelled,
  type Transport,
  type TransportContext,
  TransportError,
  type TransportPage,
  type TransportQuery,
  type TransportResult,
  type TransportRow,
} from '../../adapters/contract.js'
import { checkOptions, type DataSet, type TransportBatch, type TransportChange } from '../../data/contract.js'
import { NONE } from '../../data/bulk.js'
import { quoteName } from '../../expression/contract.js'
import { RowbindError, type TypedValue } from '../../values/contract.js'
import { DIFFGR } from '../syntax/names.js'
import { zoneNamed } from '../cells/time-zone.js'
import type { DiffGramTransportOptions } from './options.js'
import { mayGetNewKey, resultByLooking, resultsFrom } from './outcome.js'
import { fillOperation, Reading } from './reading.js'
import { dataSetIn, scratchCopy } from './reply.js'
import { Service } from './service.js'

const OPTIONS = ['url', 'soap', 'fill', 'save', 'timeZone', 'fetch', 'headers', 'credentials', 'timeout']
const RETURNED_FALSE = /^\s*false\s*$|<(?:[\w.:-]+Result|boolean)\b[^<>]*>\s*false\s*</

/** Lets a `RestAdapter` fill from and save to a .NET service that takes and returns DataSets. */
export class DiffGramTransport implements Transport {
  /** @internal */
  private readonly options: DiffGramTransportOptions
  /** @internal */
  private readonly service: Service
  /** @internal A typed DataSet skips rows in any namespace but its own, so saves use the one that fills came in. */
  private namespace: string | undefined

  constructor(options: DiffGramTransportOptions) {
    checkOptions(options, OPTIONS, 'A DiffGramTransport')
    const { url, fill, soap, save } = options
    if (typeof url !== 'string' || !fill)
      throw new RowbindError('Argument', 'A DiffGramTransport needs a url and a fill.')
    if (soap && (typeof soap.namespace !== 'string' || (save && !save.parameter))) {
      throw new RowbindError(
        'Argument',
        "SOAP needs soap.namespace, and for saving the DataSet's name in save.parameter.",
      )
    }
    zoneNamed(options.timeZone)
    this.options = options
    this.service = new Service(options)
  }

  /** Calls the table's `fill` operation. */
  async fetch(query: TransportQuery, context: TransportContext): Promise<TransportPage> {
    const reading = new Reading(this.service, this.options, context)
    const page = await reading.page(query)
    this.namespace = reading.namespace ?? this.namespace
    return page
  }

  /** Works totals out from the rows that the service gives. */
  async aggregate(
    query: TransportQuery,
    aggregates: readonly Aggregate[],
    context: TransportContext,
  ): Promise<TypedValue[]> {
    const table = await new Reading(this.service, this.options, context).table(query)
    return aggregates.map(({ aggregate, column }) =>
      table.computeTyped(`${aggregate}(${quoteName(column)})`, query.filter),
    )
  }

  /** Sends the changes as a DiffGram. It throws only when nothing can have been saved. */
  async save({ changes }: TransportBatch, context: TransportContext): Promise<TransportResult[]> {
    const { save, timeZone } = this.options
    const { dataSet, signal } = context
    let sent = false
    let reply: Reply
    try {
      if (!save) throw new RowbindError('InvalidOperation', 'The transport has no save operation.')
      const request = this.service.saveRequest(save, this.changesAsDataSet(changes, dataSet))
      throwIfCancelled(signal)
      sent = true
      reply = await this.service.call(request, signal)
    } catch (cause) {
      if (!(cause instanceof RowbindError)) throw cause
      const { code, message, status, outcome, transient, retryAfter } = cause as Partial<TransportError> &
        RowbindError
      if (sent && (code === 'Data' || status === 500)) return this.afterFault(changes, message, context)
      if (sent && outcome === 'unknown') return changes.map(() => ({ status: 'unknown' }))
      throw new TransportError(code, message, { cause, status, transient, retryAfter, outcome: 'notSaved' })
    }
    if (!reply.text.includes(DIFFGR)) {
      if (RETURNED_FALSE.test(reply.text))
        return this.afterFault(changes, `${save.operation} returned false.`, context)
      return changes.map(() => ({ status: 'saved' }))
    }
    let results: TransportResult[]
    try {
      results = resultsFrom(changes, dataSet, dataSetIn(reply, dataSet, timeZone))
    } catch (error) {
      if (!(error instanceof RowbindError)) throw error
      return changes.map(() => ({ status: 'unknown' }))
    }
    if (results.every(({ status }) => status === 'saved')) return results
    const isUndone = save.atomic && results.some(({ status }) => status === 'refused')
    const settled = results.map((result, i): TransportResult => {
      if (isUndone) return result.status === 'refused' ? result : { status: 'skipped' }
      // A service that does not accept its changes also sends a saved row back as it came.
      const isOpen =
        result.status === 'skipped' && changes[i]!.op === 'insert' && !this.canLookUp(changes[i]!, dataSet)
      return isOpen ? { status: 'unknown' } : result
    })
    return this.verified(changes, settled, context)
  }

  /** @internal `DataAdapter.Update` stops at the first fault and keeps what it did before, unless it is in a transaction. */
  private afterFault(
    changes: readonly TransportChange[],
    message: string,
    context: TransportContext,
  ): Promise<TransportResult[]> {
    const refused: TransportResult = { status: 'refused', errors: [{ code: 'Data', message }] }
    const allOrNothing = this.options.save!.atomic || changes.length === 1
    const results = changes.map((change): TransportResult =>
      allOrNothing || change.op !== 'insert' || this.canLookUp(change, context.dataSet)
        ? refused
        : { status: 'unknown' },
    )
    return this.verified(changes, results, context)
  }

  /** @internal An operation with parameters may leave a row out, which would look like its deletion. */
  private canLookUp(change: TransportChange, dataSet: DataSet): boolean {
    const table = dataSet.getTable(change.table)
    const fill = fillOperation(this.options, change.table)
    return (
      fill !== undefined && !fill.parameters && table.primaryKey.length > 0 && !mayGetNewKey(change, table)
    )
  }

  /** @internal Reads rows that seem unsaved again, to tell a conflict from a refusal and to find those that were saved after all. */
  private async verified(
    changes: readonly TransportChange[],
    results: TransportResult[],
    context: TransportContext,
  ): Promise<TransportResult[]> {
    const reading = new Reading(this.service, this.options, context)
    try {
      for (const [i, change] of changes.entries()) {
        if (!['refused', 'skipped'].includes(results[i]!.status) || !this.canLookUp(change, context.dataSet))
          continue
        const theirs = await reading.row(
          change.table,
          change.op === 'insert' ? change.current : change.original,
        )
        results[i] = resultByLooking(change, context.dataSet.getTable(change.table), theirs) ?? results[i]!
      }
    } catch (error) {
      // The refusals stand, and say more than this second failure would.
      if (!(error instanceof RowbindError)) throw error
    }
    return results
  }

  /** @internal */
  private changesAsDataSet(changes: readonly TransportChange[], dataSet: DataSet): DataSet {
    const copy = scratchCopy(dataSet)
    const { core } = copy
    core.settings = { ...core.settings, xml: { namespace: this.namespace, ...copy.xml } }
    copy.transaction(() => {
      for (const { op, table: name, original, current } of changes) {
        const table = core.tables.require(name)
        const slot = table.rows.allocateSlot()
        const recordOf = (values: TransportRow): number => {
          const record = table.newRecord(slot)
          for (const [column, value] of Object.entries(values)) table.column(column).write(record, value)
          return record
        }
        table.setRecords(
          slot,
          op === 'insert' ? NONE : recordOf(original),
          op === 'delete' ? NONE : recordOf(current),
        )
      }
    })
    return copy
  }
}
