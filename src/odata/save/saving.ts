import {
  inParallel,
  isItem,
  type Reply,
  TransportError,
  type TransportResult,
  type TransportRow,
} from '../../adapters/contract.js'
import { groupBy, RowbindError } from '../../values/contract.js'
import { type ETags, isBasisOf, type Version } from '../etags.js'
import type { Reader } from '../read/reader.js'
import { failureOf, repeatabilityHeaders, type Service, throwIfRejected, withOutcome } from '../service.js'
import { keyInAddress } from '../values.js'
import { type Answer, answersIn, type Batch, jsonBatch, multipartBatch, type Part } from './batch-format.js'
import { ChangeSet, idOf, type Write } from './change-set.js'
import { indexOf, refusalsIn } from './refusals.js'

/** The results of the changes that failed, by index. */
type Failures = Map<number, TransportResult>

/** Statuses that are about the caller or the service, and not about a row. */
const GENERAL_FAILURES = [401, 408, 429, 503]

/** One save, through all its attempts. */
export class Saving {
  private readonly changeSet: ChangeSet
  /** Kept once it has been sent, since a repeat must be the same request. */
  private request: Batch | undefined
  /** The writes that only a read has checked, since the service gave no ETag. */
  private readonly unguarded = new Set<Write>()

  constructor(
    readonly key: string,
    private readonly writes: readonly Write[],
    readonly isRepeatable: boolean,
    private readonly service: Service,
    private readonly etags: ETags,
  ) {
    this.changeSet = new ChangeSet(writes)
  }

  async attempt(reader: Reader, signal: AbortSignal | undefined): Promise<TransportResult[]> {
    if (!this.request) {
      const prepared = await this.prepare(reader).catch(withOutcome('notTried'))
      if (prepared instanceof Map) return this.nothingSaved(prepared)
      this.request = prepared
    } else if (await this.wouldOverwrite(reader).catch(withOutcome('notTried')))
      return this.writes.map(() => ({ status: 'unknown' }))
    let answers: Answer[]
    try {
      answers = this.answersIn(
        await this.service.post('$batch', this.request.body, this.request.headers, signal),
      )
    } catch (error) {
      if (this.isRepeatable || (error instanceof TransportError && error.outcome !== 'unknown')) throw error
      return this.writes.map(() => ({ status: 'unknown' }))
    }
    // A service may report success for a part that it then rolled back.
    const failed = answers.filter(({ status }) => status >= 400)
    if (failed.length > 0)
      return this.nothingSaved(await this.failuresIn(failed, reader).catch(withOutcome('notSaved')))
    const byId = new Map(answers.map((answer, i) => [answer.id ?? idOf(i), answer]))
    return inParallel([...this.writes.keys()], async (index) => ({
      status: 'saved',
      row: await this.rowAfter(index, byId.get(idOf(index))!, reader).catch(() => undefined),
    }))
  }

  /** A repeat may come hours after the check. Each such row must still be as it was, or as this save leaves it. */
  private async wouldOverwrite(reader: Reader): Promise<boolean> {
    const areChanged = await inParallel([...this.unguarded], async ({ change, entities }) => {
      const theirs = await reader.entity(entities, change.original)
      const versions = [change, { ...change, original: { ...change.original, ...change.current } }]
      return theirs !== null && !versions.some((each) => stillStands({ change: each, entities }, theirs))
    })
    return areChanged.includes(true)
  }

  private nothingSaved(failures: Failures): TransportResult[] {
    return this.writes.map((_, index) => failures.get(index) ?? { status: 'skipped' })
  }

  private async prepare(reader: Reader): Promise<Batch | Failures> {
    const failures: Failures = new Map()
    const parts = await inParallel([...this.writes.entries()], async ([index, write]): Promise<Part[]> => {
      try {
        const condition = await this.conditionOf(write, reader)
        if ('status' in condition) failures.set(index, condition)
        else
          return [
            this.changeSet.part(index, {
              ...condition,
              ...(this.isRepeatable && repeatabilityHeaders(this.key)),
            }),
          ]
      } catch (error) {
        if (error instanceof TransportError || !(error instanceof RowbindError)) throw error
        const { code, column, message } = error
        failures.set(index, { status: 'refused', errors: [{ code, column, message }] })
      }
      return []
    })
    if (failures.size > 0) return failures
    return this.service.options.batch === 'json'
      ? jsonBatch(parts.flat())
      : multipartBatch(parts.flat(), this.key)
  }

  /** Without `If-Match`, an update of a row that is gone would make it again. */
  private async conditionOf(
    write: Write,
    reader: Reader,
  ): Promise<{ 'If-Match'?: string } | TransportResult> {
    const { change, entities } = write
    if (change.op === 'insert') return {}
    const known = change.check.length === 0 ? '*' : this.etags.of(change, entities)
    if (known) return { 'If-Match': known }
    const theirs = await reader.entity(entities, change.original)
    const conflict = { status: 'conflict', theirs: theirs && theirs.row } as const
    if (theirs?.etag === undefined) this.unguarded.add(write)
    return stillStands(write, theirs) ? { 'If-Match': theirs?.etag ?? '*' } : conflict
  }

  /** Throws unless the reply shows that a part failed, or that every one succeeded. */
  private answersIn(reply: Reply): Answer[] {
    const answers = reply.redirectedTo === undefined ? answersIn(reply) : undefined
    for (const each of [reply, ...(answers ?? [])]) throwIfRejected(each)
    if (answers?.some(({ status }) => status >= 400)) return answers
    const done = new Set(answers?.map(({ id, ok, status }, i) => ok && status !== 202 && (id ?? idOf(i))))
    if (reply.ok && answers && this.writes.every((_, index) => done.has(idOf(index)))) return answers
    if (reply.status === 405 || reply.status === 501)
      throw new TransportError(
        'BadRequest',
        `The service takes no $batch, which a save needs. ${failureOf(reply).message}`,
        { status: reply.status, outcome: 'notSaved' },
      )
    throw failureOf(reply)
  }

  private async failuresIn(failed: readonly Answer[], reader: Reader): Promise<Failures> {
    const general = failed.find(({ status }) => GENERAL_FAILURES.includes(status))
    if (general) throw failureOf(general)
    // The other parts then fail only because these did.
    const causes = failed.filter(({ status }) => status < 500 && status !== 424)
    const faults = failed.filter(({ status }) => status >= 500)
    const telling = [causes, faults.slice(0, 1), failed.slice(0, 1)].find((list) => list.length > 0)!
    const stale = telling.filter(({ status }) => [404, 410, 412].includes(status))
    const failures: Failures = stale.length > 0 ? await this.conflictsAfter(stale, reader) : new Map()
    const refused = telling.filter((answer) => failures.size === 0 || !stale.includes(answer))
    const refusals = refused.flatMap((answer) => refusalsIn(this.writes, answer))
    for (const [index, errors] of groupBy(refusals, ([at]) => at))
      failures.set(index, { status: 'refused', errors: errors.map(([, error]) => error) })
    return failures
  }

  /** A service stops at the first old ETag, so every row is read, and the user sees all the conflicts at once. */
  private async conflictsAfter(stale: readonly Answer[], reader: Reader): Promise<Failures> {
    const conflicts: Failures = new Map()
    const outdated = new Set(
      stale.filter(({ status }) => status === 412).map((answer) => indexOf(this.writes, answer)),
    )
    await inParallel([...this.writes.entries()], async ([index, write]) => {
      const { change, entities } = write
      if (change.op === 'insert') return
      const sentTag = this.etags.of(change, entities)
      const theirs = await reader.entity(entities, change.original)
      const isOld = change.check.length > 0 && (outdated.has(index) || (sentTag && sentTag !== theirs?.etag))
      if (isOld || !stillStands(write, theirs))
        conflicts.set(index, { status: 'conflict', theirs: theirs && theirs.row })
    })
    return conflicts
  }

  /** A service need not send the row back, and then it is read. */
  private async rowAfter(index: number, answer: Answer, reader: Reader): Promise<TransportRow | undefined> {
    const { change, entities } = this.writes[index]!
    const { json, headers } = answer
    if (change.op !== 'insert') this.etags.forget(entities, change.original)
    if (change.op === 'delete') return undefined
    const told = isItem(json) ? this.etags.take(entities, json, headers.get('ETag')).row : {}
    if (entities.key.every(({ name }) => told[name] !== undefined)) return told
    const address = change.op === 'insert' && (headers.get('OData-EntityId') ?? headers.get('Location'))
    const named = address ? keyInAddress(entities.key, address) : undefined
    const key = { ...this.changeSet.knownKey(index), ...(named && entities.rowOf(named)) }
    const now = await reader.entity(entities, key).catch(() => null)
    if (now?.etag !== undefined && now.etag === headers.get('ETag')) return now.row
    // Someone else may have changed it since, and that must still be a conflict.
    const isMade = (name: string): boolean =>
      entities.property(name).isComputed || (change.op === 'insert' && !change.write.includes(name))
    const made = Object.entries(now?.row ?? {}).filter(([name]) => isMade(name))
    return { ...Object.fromEntries(made), ...key, ...told }
  }
}

/** A property that the service leaves out of an entity cannot be compared. */
function stillStands({ change, entities }: Write, theirs: Version | null): boolean {
  return theirs !== null && isBasisOf(change, { ...change.original, ...theirs.row }, entities)
}
