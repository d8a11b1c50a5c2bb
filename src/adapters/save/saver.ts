import { createIdempotencyKey } from '../../protocol/contract.js'
import type { Connection } from '../connection.js'
import { cellsFrom } from '../merge/records.js'
import { reconcile } from '../merge/rewrite.js'
import { KeyExpiredError, throwIfCancelled, TransportError } from '../transport-error.js'
import type { TransportResult } from '../transport.js'
import { acceptSaved, type Saved } from './accept-saved.js'
import { describeSteps, stepsToSave, validate } from './plan-save.js'
import type { Problems } from './problems.js'
import { SaveError, type SaveResult } from './save-error.js'
import { type SentRow, SentSave } from './sent-save.js'

type Tally = { -readonly [Name in keyof SaveResult]: number }

const COUNTED_AS = { insert: 'inserted', update: 'updated', delete: 'deleted' } as const

/** Runs one save at a time, from collecting the changes to taking in the answer. */
export class Saver {
  /** How far the server's clock is ahead of ours, once it has had to say so. */
  private clockSkew = 0

  constructor(
    private readonly connection: Connection,
    private readonly problems: Problems,
    private readonly onOffline: (offline: boolean) => void,
  ) {}

  /** With nothing to settle first, the changes are taken down before this returns. */
  async save(signal: AbortSignal | undefined): Promise<SaveResult> {
    const { connection, problems } = this
    const tally = { inserted: 0, updated: 0, deleted: 0 }
    throwIfCancelled(signal)
    if (connection.traffic.sent) {
      // If the earlier save was refused, its rows are still changed, and go again as they are now.
      await this.settle(connection.traffic.sent, tally, signal).catch((error: unknown) => {
        if (connection.traffic.sent || !(error instanceof TransportError)) throw error
      })
    }
    for (let again = true; again;) {
      problems.reset()
      const steps = stepsToSave(connection, connection.traffic.unconfirmed)
      const faults = steps.flatMap(validate)
      if (faults.length > 0) problems.update(() => faults.forEach((fault) => problems.mark(fault)))
      if (faults.length > 0 || steps.length === 0) break
      connection.traffic.sent = new SentSave(this.newKey(), describeSteps(connection, steps))
      again = await this.settle(connection.traffic.sent, tally, signal)
    }
    const { issues } = problems
    if (issues.length > 0) throw new SaveError(issues, problems.list, tally)
    return tally
  }

  /** Finds out what became of the save that has no answer, and sends nothing newer. */
  async settleEarlier(): Promise<void> {
    const { connection, problems } = this
    const tally = { inserted: 0, updated: 0, deleted: 0 }
    if (connection.traffic.sent) await this.settle(connection.traffic.sent, tally, undefined)
    if (problems.issues.length > 0) throw new SaveError(problems.issues, problems.list, tally)
  }

  /** Sends a save and takes in its outcome. It tells whether the rest should be sent again at once. */
  private async settle(sent: SentSave, tally: Tally, signal: AbortSignal | undefined): Promise<boolean> {
    const { connection } = this
    const results = await this.send(sent, signal)
    const saved = sent.rows.flatMap((row, i): Saved | [] => {
      const result = results[i]!
      if (result.status === 'saved') return { sent: row, reply: result.row }
      return isGoneAlready(row, result) ? { sent: row, reply: null } : []
    })
    const failed = sent.rows.flatMap((row, i) => {
      const result = results[i]!
      return result.status === 'saved' || result.status === 'skipped' || isGoneAlready(row, result)
        ? []
        : { row, result }
    })
    connection.set.log.batch(() => {
      // Should the answer not fit the data set, the save stays unsettled, and is never sent under a new key.
      sent.uncertain = true
      reconcile(connection.set, () => acceptSaved(sent, saved, connection.traffic.reads.before()))
      for (const { sent: row, reply } of saved) {
        tally[COUNTED_AS[row.change.op]]++
        if (isReadable(row, reply)) connection.traffic.savedTables.add(row.table)
      }
      this.close(sent)
      this.problems.update(() => failed.forEach(({ row, result }) => this.report(row, result)))
    })
    if (
      saved.length === sent.rows.length ||
      this.problems.issues.length > this.connection.traffic.unconfirmed.size
    )
      return false
    if (saved.length > 0 || failed.length > 0)
      return failed.every(({ result }) => result.status !== 'unknown')
    throw new TransportError('BadResponse', 'The server saved nothing, and gave no reason.')
  }

  private async send(
    sent: SentSave,
    signal: AbortSignal | undefined,
    redated = false,
  ): Promise<readonly TransportResult[]> {
    const noteFailure = (error: unknown): void => {
      const outcome = error instanceof TransportError ? error.outcome : 'unknown'
      if (outcome !== 'notTried') sent.uncertain = outcome === 'unknown'
    }
    try {
      const attempt = (): Promise<readonly TransportResult[]> =>
        this.connection.call((transport, context) => transport.save(sent.batch, context), signal, noteFailure)
      const results = await (this.connection.traffic.keeper?.send(attempt, this.onOffline, signal) ??
        attempt())
      if (results.length === sent.rows.length) return results
      sent.uncertain = true
      throw new TransportError(
        'BadResponse',
        `The server answered for ${results.length} rows, not ${sent.rows.length}.`,
      )
    } catch (error) {
      if (error instanceof KeyExpiredError && error.serverTime !== undefined)
        this.clockSkew = error.serverTime - Date.now()
      if (sent.uncertain && willNeverTell(error)) return sent.rows.map(() => ({ status: 'unknown' }))
      if (error instanceof KeyExpiredError && !redated) {
        sent.batch = { ...sent.batch, key: this.newKey() }
        return this.send(sent, signal, true)
      }
      if (!sent.uncertain) this.close(sent)
      throw error
    }
  }

  private report({ row, table, change }: SentRow, result: TransportResult): void {
    const { problems } = this
    if (result.status === 'conflict') {
      problems.addConflict(row, result.theirs && cellsFrom(table, result.theirs))
    } else if (result.status === 'refused') {
      for (const error of result.errors) problems.mark({ ...error, row })
    } else if (change.op === 'insert') {
      problems.addConflict(row, null)
    } else {
      const message = `No clear answer came from the server, so this ${change.op} in ${table.name} may or may not be saved. It is safe to save again.`
      problems.mark({ row, code: 'OutcomeUnknown', message })
    }
  }

  private close(sent: SentSave): void {
    this.connection.traffic.sent = undefined
    this.connection.traffic.keeper?.changed()
    sent.close()
  }

  private newKey(): string {
    return createIdempotencyKey(Date.now() + this.clockSkew)
  }
}

/** Of a row that the caller may write but not read, a server sends the key alone. */
function isReadable({ table }: SentRow, reply: Saved['reply']): boolean {
  return Object.keys(reply ?? {}).length > (table.primaryKey?.columns.length ?? Infinity)
}

/** Deleting a row that someone else has deleted is no conflict. */
function isGoneAlready({ change }: SentRow, result: TransportResult): boolean {
  return change.op === 'delete' && result.status === 'conflict' && result.theirs === null
}

/** Whether repeating the save would get the same answer for ever, without ever learning of earlier attempts. */
function willNeverTell(error: unknown): boolean {
  return error instanceof TransportError && ['KeyExpired', 'KeyReused', 'BadRequest'].includes(error.code)
}
