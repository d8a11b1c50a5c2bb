import {
  acceptSaved,
  type DataRow,
  keyOf,
  type Read,
  type Saved,
  type SentRow,
  SentSave,
  unseenChildrenOf,
} from '../../data/contract.js'
import type { Connection } from '../connection.js'
import type { RowFinder } from '../fill/row-finder.js'
import { mayPass, throwIfCancelled, TransportError } from '../transport-error.js'
import type { TransportResult } from '../transport.js'
import { type CommandCall, Commander } from './commander.js'
import { keepTheirMove } from './conflict.js'
import { findSaved, namingQueries } from './look-up.js'
import type { Part } from './part.js'
import { describeSteps, stepsToSave, validate } from './plan-save.js'
import type { Problems } from './problems.js'
import { SaveError, type SaveIssue, type SaveResult } from './save-error.js'
import { Sender } from './sender.js'
import type { Dispute } from './settlement.js'
import { type Failure, Survey } from './survey.js'

type Tally = { -readonly [Name in keyof SaveResult]: number }

/** One call of `save`. */
interface Run {
  readonly tally: Tally
  readonly signal: AbortSignal | undefined
  readonly part: Part | undefined
  /** Rows that may be out of date after an answer, and are read again before the save goes on. */
  readonly toRead: Set<DataRow>
}

const COUNTED_AS = { insert: 'inserted', update: 'updated', delete: 'deleted' } as const

/** Runs one save at a time, from collecting the changes to taking in the answer. */
export class Saver {
  readonly commander: Commander
  private readonly sender: Sender
  /** A new row that was removed here, and that the server may have. It outlasts a call that fails before telling. */
  private stray: SentRow | undefined

  constructor(
    private readonly connection: Connection,
    private readonly finder: RowFinder,
    private readonly problems: Problems,
    onOffline: (offline: boolean) => void,
  ) {
    this.sender = new Sender(connection, onOffline)
    this.commander = new Commander(connection, this.sender, onOffline)
  }

  /** Unless an earlier save is still unanswered, the changes are captured before this returns its promise. */
  async save(signal: AbortSignal | undefined, part?: Part): Promise<SaveResult> {
    const { connection, problems } = this
    const { journal, set } = connection
    const run = newRun(signal, part)
    throwIfCancelled(signal)
    if (journal.sent) await this.settleFirst(journal.sent, run)
    if (journal.unknownCommands.length > 0) await this.commander.settle(signal)
    for (const query of namingQueries(set)) {
      await this.finder.filler.fill(query, { signal }).catch((error: unknown) => {
        if (mayPass(error)) throw error
      })
    }
    for (let again = true; again;) {
      if (journal.isUnsettled) await this.settleDoubts(run)
      const all = stepsToSave(connection)
      const steps = part?.pick(all) ?? all
      problems.reset(part?.has)
      const faults = steps.flatMap(validate)
      problems.update(() => faults.forEach((fault) => problems.mark(fault)))
      if (faults.length > 0 || steps.length === 0) break
      const deleted = steps
        .filter(({ op, table }) => op === 'delete' && connection.concurrencyOf(table) !== 'lastWriterWins')
        .map(({ row }) => row)
      if (deleted.some((row) => unseenChildrenOf(row).length > 0)) {
        again = await this.askAboutChildren(deleted, run)
        continue
      }
      const sent = new SentSave(this.sender.newKey(), describeSteps(connection, steps, problems.waived))
      again = await this.settle(journal.open(sent), run)
    }
    return this.finish(run)
  }

  /** A command must not overtake a save that has no answer. */
  async run(call: CommandCall, signal: AbortSignal | undefined): Promise<unknown> {
    const { sent } = this.connection.journal
    throwIfCancelled(signal)
    if (sent) await this.settleFirst(sent, newRun(signal))
    return this.commander.run(call, signal)
  }

  /** If the earlier save was refused, its rows are still changed, and go again with the next. */
  private async settleFirst(sent: SentSave, run: Run): Promise<void> {
    await this.settle(sent, run).catch((error: unknown) => {
      if (this.connection.journal.sent || !(error instanceof TransportError)) throw error
    })
  }

  /** Finds out what became of the save that has no answer, and sends nothing newer. */
  async settleEarlier(): Promise<void> {
    const { sent } = this.connection.journal
    const run = newRun(undefined)
    if (sent) await this.settle(sent, run)
    await this.commander.settle(undefined)
    this.finish(run)
  }

  /**
   * Makes conflicts of deletes that would take someone else's new children. Returns true if none is left to ask about.
   */
  private async askAboutChildren(deleted: readonly DataRow[], { signal }: Run): Promise<boolean> {
    const { problems } = this
    const disputes = await new Survey(this.finder, signal).contested(deleted)
    problems.update(() => {
      for (const dispute of disputes) {
        problems.markClash(dispute.row, dispute.theirs)
        problems.addConflict(dispute)
      }
    })
    return disputes.length === 0
  }

  private issuesOf({ part }: Run): SaveIssue[] {
    return this.problems.issues.filter(({ row }) => part?.has(row) ?? true)
  }

  private finish(run: Run): SaveResult {
    const { tally, part } = run
    const { stray } = this
    this.stray = undefined
    const issues = this.issuesOf(run)
    const list = this.problems.list.filter(({ row }) => part?.has(row) ?? true)
    if (stray) {
      const message = `No clear answer came from the server, so a new row of ${stray.table.name} that has been removed here may be saved. Refresh to check.`
      issues.push({ row: stray.row, code: 'OutcomeUnknown', message })
    }
    if (issues.length > 0) throw new SaveError(issues, list, tally)
    return tally
  }

  /** Sends a save and takes in its outcome. It tells whether the rest should be sent again at once. */
  private async settle(sent: SentSave, run: Run): Promise<boolean> {
    const { connection, problems } = this
    const { journal, set } = connection
    const results = await this.sender.send(sent, run.signal)
    if (!results) {
      journal.close()
      return true
    }
    const outcomes = sent.rows.map((row, i) => ({ sent: row, result: results[i]! }))
    const rowsThatAre = (status: TransportResult['status']): SentRow[] =>
      sent.rows.filter((_, i) => results[i]?.status === status)
    const doubts = rowsThatAre('unknown')
    set.log.batch(() => {
      try {
        if (results.length !== sent.rows.length)
          throw new TransportError(
            'BadResponse',
            `The server answered for ${results.length} rows, not ${sent.rows.length}.`,
          )
        const saved = outcomes.flatMap(({ sent: row, result }) =>
          result.status === 'saved' ? { sent: row, reply: result.row } : [],
        )
        this.accept(sent, saved, run)
      } catch (error) {
        // An answer that does not fit the data set counts as none. The save may have been applied, so it must keep its
        // key.
        sent.uncertain = true
        if (!connection.transport.repeatable) journal.close(sent.rows)
        throw error
      }
      journal.close(doubts)
      problems.update(() => doubts.forEach((doubt) => problems.markDoubt(doubt)))
    })
    this.stray ??= doubts.find(
      ({ change, row, table }) =>
        change.op === 'insert' && row.rowState === 'detached' && !sent.cleared.has(table),
    )
    // The answer is as old as the save, and this page may have had later news of its rows.
    for (const { row } of sent.isRestored ? rowsThatAre('saved') : []) run.toRead.add(row)
    if (run.toRead.size > 0) await this.catchUp(run)

    const failures = outcomes.filter(({ result }) => result.status !== 'saved')
    if (failures.length === 0) return false
    if (rowsThatAre('skipped').length === sent.rows.length)
      throw new TransportError('BadResponse', 'The server saved nothing, and gave no reason.')
    await this.report(sent, failures, run)
    const isHeldBack = ({ row }: SaveIssue): boolean => journal.doubts.get(row)?.change.op === 'insert'
    return doubts.length > 0
      ? this.issuesOf(run).length === 0 && journal.isUnsettled
      : this.issuesOf(run).every(isHeldBack)
  }

  private accept(
    sent: SentSave,
    saved: readonly Saved[],
    { tally, toRead }: Run,
    strangers?: ReadonlySet<DataRow>,
  ): void {
    const { set } = this.connection
    const accept = (): void => acceptSaved(set, sent, saved, strangers).forEach((row) => toRead.add(row))
    if (saved.length > 0)
      set.log.batch(() => (set.serverValues ? set.serverValues.acrossSave(accept) : accept()))
    for (const each of saved) tally[COUNTED_AS[each.sent.change.op]]++
  }

  private async report(sent: SentSave, failures: readonly Failure[], run: Run): Promise<void> {
    const { problems } = this
    const markRefusals = (outdated?: ReadonlySet<DataRow>): void => {
      for (const {
        sent: { row },
        result,
      } of failures)
        if (result.status === 'refused' && !outdated?.has(row))
          for (const error of result.errors) problems.mark({ ...error, row })
    }
    const earlier = [...this.connection.journal.reads.before()]
    const findings = await new Survey(this.finder, run.signal)
      .run(failures, problems.thwarted)
      .catch((error: unknown) => {
        problems.update(markRefusals)
        throw error
      })
    for (const { sent } of failures) problems.thwarted.delete(sent.row)
    for (const dispute of findings.disputes) barGoneRows(dispute, earlier)
    problems.update(() => {
      this.accept(
        sent,
        findings.goneAlready.map((row) => ({ sent: row, reply: null })),
        run,
        findings.strangers,
      )
      markRefusals(findings.outdated)
      for (const [row, theirs] of findings.clashes) problems.markClash(row, theirs)
      for (const dispute of findings.disputes) problems.addConflict(dispute)
      for (const issue of findings.takenValues) problems.mark(issue)
      for (const conflict of problems.list)
        if (this.connection.concurrencyOf(conflict.row.table.core) === 'lastWriterWins')
          keepTheirMove(conflict)
    })
    if (run.toRead.size > 0) await this.catchUp(run)
  }

  /** Looks at the rows of updates and deletes that may have been saved, since the user may have taken them back. */
  private async settleDoubts(run: Run): Promise<void> {
    const { journal, set } = this.connection
    const doubts = journal.openDoubts().filter(({ change }) => change.op !== 'insert')
    const saved = await findSaved(this.finder, doubts, run.signal)
    set.log.batch(() => {
      this.accept(new SentSave('', doubts), saved, run)
      for (const { row } of doubts) journal.doubts.delete(row)
      journal.keeper?.changed()
    })
    // The server may have kept a value in a form of its own, which a row that was put back must not hide.
    for (const { row } of doubts) if (row.rowState === 'unchanged') run.toRead.add(row)
    await this.catchUp(run)
  }

  private async catchUp({ signal, toRead }: Run): Promise<void> {
    const readable = [...toRead].filter(({ table }) => table.core.coverage.isOnServer)
    // Live updates read the others, if their tables have been filled by then.
    for (const row of toRead)
      if (!row.table.core.coverage.isOnServer) row.table.core.set.journal.held.doubt(row)
    toRead.clear()
    await this.connection.journal.reads
      .during(async (read) =>
        this.finder.drop(await this.finder.update(readable, { signal }), read, { signal }),
      )
      // The save itself has succeeded, and the next refresh makes up for this.
      .catch(() => {})
  }
}

/** A late reply must not bring back a row that was found deleted, once the user has dropped it or added it anew. */
function barGoneRows({ row, theirs, others }: Dispute, reads: readonly Read[]): void {
  for (const [each, cells] of [[row, theirs] as const, ...others]) {
    const key = each.table.core.primaryKey?.key
    if (key && !cells) for (const read of reads) read.overtake(key, keyOf(key, each, 'original'))
  }
}

function newRun(signal: AbortSignal | undefined, part?: Part): Run {
  return { tally: { inserted: 0, updated: 0, deleted: 0 }, signal, part, toRead: new Set() }
}
