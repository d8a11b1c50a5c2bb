import { shallow } from 'zustand/vanilla/shallow'
import type { FieldError } from '../../binding/contract.js'
import {
  allOwnersOf,
  causeOf,
  type Cells,
  cellsFrom,
  cellsOf,
  changedRowWith,
  childrenOf,
  type DataRow,
  deleteRulesOf,
  dropGone,
  familyOf,
  firstCauseOf,
  hasOwnKey,
  keyIn,
  keyOf,
  keySeemedFree,
  type KeyValue,
  parentOf,
  savedHolderOf,
  savedRow,
  type SentRow,
  type TableKey,
  unseenChildrenOf,
  valuesIn,
} from '../../data/contract.js'
import { groupBy, RowbindError } from '../../values/contract.js'
import { queriesMatching } from '../fill/queries.js'
import { type FindCall, hasChangeableKey, type RowFinder } from '../fill/row-finder.js'
import { mayPass } from '../transport-error.js'
import type { TransportResult } from '../transport.js'
import { goneFamilies, groupDisputes, inTurn, sortOut, topmostOf } from './disputes.js'
import type { SaveIssue } from './save-error.js'
import type { Dispute } from './settlement.js'

/** A change that the server did not make, and why. */
export interface Failure {
  readonly sent: SentRow
  readonly result: TransportResult
}

export interface Findings {
  /** Each row that the server's answer was about, with what it has in its place. */
  readonly clashes: ReadonlyMap<DataRow, Cells | null>
  readonly disputes: readonly Dispute[]
  /** Deletes of rows that were gone already, which is no conflict. */
  readonly goneAlready: readonly SentRow[]
  /** Rows that those deletes took when they were loaded, and that are the children of whichever row has the key now. */
  readonly strangers: ReadonlySet<DataRow>
  /** Rows whose keys have changed on the way, so that the answer about them no longer holds. */
  readonly outdated: ReadonlySet<DataRow>
  /** Unsaved rows with a unique value that someone else has given to a row in conflict. */
  readonly takenValues: readonly SaveIssue[]
}

const refusedFor = ({ result }: Failure, test: (error: FieldError) => boolean): boolean =>
  result.status === 'refused' && result.errors.some(test)

/** A save's answer names single rows. This asks what has become of their families, since a choice is about those. */
export class Survey {
  private readonly call: FindCall

  constructor(
    private readonly finder: RowFinder,
    signal: AbortSignal | undefined,
  ) {
    this.call = { signal }
  }

  /** `thwarted` are the rows whose last conflict had a choice refused. */
  async run(failures: readonly Failure[], thwarted: WeakSet<DataRow>): Promise<Findings> {
    const clashes = await this.clashesIn(failures)
    const orphans = failures.filter((failure) =>
      refusedFor(failure, ({ reason }) => reason === 'missingParent'),
    )
    const bereft = [
      ...[...clashes].flatMap(([row, theirs]) => (!theirs && row.hasVersion('current') ? row : [])),
      ...orphans.map(({ sent }) => sent.row),
    ].filter((row) => row.hasVersion('current'))
    const keysBefore = bereft.map(keysOf)
    const gone = await this.goneAround(bereft, clashes)
    const outdated = new Set(bereft.filter((row, i) => !shallow(keysOf(row), keysBefore[i])))
    for (const row of outdated) if (clashes.delete(row)) gone.delete(row)

    const goneAlready = failures.flatMap(({ sent }) =>
      sent.change.op === 'delete' && clashes.get(sent.row) === null ? sent : [],
    )
    const strangers = await this.strangersUnder(new Set(goneAlready.map(({ row }) => row)), failures)
    for (const { row } of goneAlready) clashes.delete(row)
    for (const { row } of goneAlready) gone.delete(row)
    await this.loadNewChildren(failures.flatMap(({ sent }) => (clashes.get(sent.row) ? sent : [])))
    const places = new Map(failures.map(({ sent }, i) => [sent.row, i]))
    const { changed, waiting, takenValues } = sortOut(clashes, places, thwarted)
    for (const row of waiting) clashes.delete(row)
    const found = [
      ...groupDisputes(changed),
      ...goneFamilies(
        bereft.filter((row) => !outdated.has(row)),
        gone,
      ),
      ...(await this.addedByBoth(failures)),
    ]
    const disputes = inTurn(found, changed, places)
    return { clashes, disputes, goneAlready, strangers, outdated, takenValues }
  }

  /** Of these deletes, those that would take children which someone else has added. No save is needed to tell. */
  async contested(deleted: readonly DataRow[]): Promise<Dispute[]> {
    const isContested = (row: DataRow): boolean => unseenChildrenOf(row).length > 0
    const heads = new Set(deleted.filter(isContested).map(firstCauseOf))
    const families = deleted.filter((row) => heads.has(firstCauseOf(row)))
    // Such a child may be one of the family's own, under a new key.
    const found = await this.trace(families)
    // That key has reached the rows below it too, whose own keys cannot change.
    if ([...found].some(([row, theirs]) => theirs && hasMoved(row, theirs)))
      for (const [row, theirs] of await this.find(families.filter((each) => !found.has(each))))
        found.set(row, theirs)
    // The children at a gone row's key are another row's, so its delete cannot take them.
    for (const [row, theirs] of found) if (!theirs) row.table.core.set.journal.contested.delete(row)
    const rows = deleted.flatMap((row) => {
      const theirs = row.rowState === 'deleted' && (found.get(row) ?? cellsOf(row, 'original')!)
      return theirs && (hasMoved(row, theirs) || isContested(row)) ? [[row, theirs] as const] : []
    })
    const bereft = await this.clearTheWay(new Map(rows))
    const gone = await this.goneAround(bereft, new Map(bereft.map((row) => [row, null])))
    return [...goneFamilies(bereft, gone), ...groupDisputes(rows)]
  }

  /**
   * If the server refuses reads, its answer to the save has to do. If it is only out of reach, it is asked again later.
   */
  private async ifPossible<T>(ask: () => Promise<T>, otherwise: T): Promise<T> {
    try {
      return await ask()
    } catch (error) {
      if (!(error instanceof RowbindError) || mayPass(error)) throw error
      return otherwise
    }
  }

  /** A row that seems deleted, or replaced by another, may only have been given a new key. */
  private async clashesIn(failures: readonly Failure[]): Promise<Map<DataRow, Cells | null>> {
    const clashes = new Map<DataRow, Cells | null>()
    for (const { sent, result } of failures)
      if (result.status === 'conflict')
        clashes.set(sent.row, result.theirs && cellsFrom(sent.table, result.theirs))
    // Only the save's answer has a lazy value that clashes.
    for (const [row, traced] of await this.trace(clashes.keys()))
      clashes.set(
        row,
        traced && traced.map((value, i) => (value === undefined ? clashes.get(row)?.[i] : value)),
      )
    for (const row of await this.clearTheWay(clashes)) clashes.set(row, null)
    // A row that names another parent there may not have been moved at all, if that parent has been given a new key.
    const parents = [...clashes].flatMap(([row, theirs]) =>
      theirs && row.rowState === 'modified' ? parentsLeft(row, theirs) : [],
    )
    await this.ifPossible(() => this.finder.update(new Set(parents), this.call), [])
    return clashes
  }

  /**
   * Another row that has one of these rows' new keys here has moved on as well, or is the same row loaded twice, or is
   * gone. This brings those up to date, and gives the gone ones that have edits, which must be settled first.
   */
  private async clearTheWay(clashes: ReadonlyMap<DataRow, Cells | null>): Promise<DataRow[]> {
    const inTheWay = [...clashes].flatMap(([row, theirs]) => {
      const holder = theirs && savedHolderOf(row, theirs)
      return holder && !clashes.has(holder) ? holder : []
    })
    const gone = await this.ifPossible(() => this.finder.update(inTheWay, this.call), [])
    if (gone.length > 0) dropGone(gone[0]!.table.core.set, gone)
    return gone.filter(({ rowState }) => rowState === 'modified')
  }

  private find(rows: Iterable<DataRow>): Promise<Map<DataRow, Cells | null>> {
    return this.ifPossible(() => this.finder.find(rows, this.call), new Map<DataRow, Cells | null>())
  }

  private trace(rows: Iterable<DataRow>): Promise<Map<DataRow, Cells | null>> {
    return this.ifPossible(() => this.finder.trace(rows, this.call), new Map<DataRow, Cells | null>())
  }

  /** Which of these rows' owners, and of the rest of their families, the server has deleted. */
  private async goneAround(
    rows: readonly DataRow[],
    clashes: ReadonlyMap<DataRow, Cells | null>,
  ): Promise<Set<DataRow>> {
    const gone = new Set([...clashes].flatMap(([row, theirs]) => (theirs ? [] : row)))
    const check = async (others: readonly DataRow[], areGoneIfUnknown: boolean): Promise<void> => {
      const asked = [...new Set(others)].filter(
        (row) => row.hasVersion('original') && !clashes.has(row) && !gone.has(row),
      )
      const missing = await this.ifPossible(
        () => this.finder.update(asked, this.call),
        areGoneIfUnknown ? asked : [],
      )
      for (const row of missing) gone.add(row)
    }
    const parents = rows.flatMap((row) =>
      row.table.core.foreignKeys.flatMap((link) => parentOf(row, link, 'current') ?? []),
    )
    await check([...parents, ...allOwnersOf(rows)], false)
    const families = [...new Set(rows.flatMap((row) => topmostOf(row, gone) ?? []))].flatMap((root) =>
      familyOf(root, 'current'),
    )
    await check(families, true)
    const related = families.flatMap((row) =>
      deleteRulesOf(row).flatMap(({ link }) => childrenOf(row, link, 'current')),
    )
    const inFamilies = new Set(families)
    await check(
      related.filter((row) => !inFamilies.has(row)),
      false,
    )
    for (const row of gone)
      if (row.hasVersion('current')) row.table.core.set.journal.held.hold(row, 'deleted')
    return gone
  }

  /** The late children of gone rows that the server still has, and under the same key. */
  private async strangersUnder(
    gone: ReadonlySet<DataRow | undefined>,
    failures: readonly Failure[],
  ): Promise<Set<DataRow>> {
    const late = failures.flatMap(({ sent: { row }, result }) => {
      const cause = causeOf(row)
      return result.status === 'skipped' && cause?.how === 'late' && gone.has(cause.row) ? row : []
    })
    const found = await this.find(late)
    const hasStayed = (row: DataRow, theirs: Cells): boolean =>
      !row.table.core.foreignKeys.some((link) => hasLeft(link.childKey, row, theirs))
    return new Set([...found].flatMap(([row, theirs]) => (theirs && hasStayed(row, theirs) ? row : [])))
  }

  /** Loads the children that others have added to these deleted rows, so that the user sees them before choosing. */
  private async loadNewChildren(rows: readonly SentRow[]): Promise<void> {
    const asked = rows.flatMap((sent) => sent.change.allChildren?.map((name) => ({ name, sent })) ?? [])
    for (const [name, group] of groupBy(asked, (each) => each.name)) {
      const { parentKey, childKey } = group[0]!.sent.table.set.relations.require(name)
      const keys = group.map(({ sent }) => valuesIn(parentKey, sent.original))
      for (const query of queriesMatching(childKey, keys))
        await this.ifPossible(() => this.finder.filler.fill(query, this.call), 0)
    }
  }

  /** A server stops at the first key that is taken, so all the new rows' keys are looked up at once. */
  private async addedByBoth(failures: readonly Failure[]): Promise<Dispute[]> {
    const inserts = failures.filter(({ sent }) => sent.change.op === 'insert')
    if (
      !inserts.some((failure) => refusedFor(failure, ({ code }) => code === 'Constraint' || code === 'Data'))
    )
      return []
    const rows = inserts.flatMap(({ sent: { row }, result }) =>
      result.status !== 'unknown' && hasOwnKey(row) && keySeemedFree(row) ? row : [],
    )
    const disputes: Dispute[] = []
    for (const [table, added] of groupBy(rows, (row) => row.table.core)) {
      const { key } = table.primaryKey!
      const keys = added.map((row) => valuesIn(key, cellsOf(row, 'current')!))
      // Someone may have moved an old row to a new row's key, and the user must not be offered to overwrite that.
      const queries = queriesMatching(key, keys, { unmoved: true })
      for (const theirs of await this.ifPossible(
        () => this.finder.filler.peek(queries, this.call.signal),
        [],
      )) {
        const taken = keyIn(key, theirs)
        const row = changedRowWith(key, taken, 'current')
        if (row?.rowState !== 'added' || savedRow(table, taken)) continue
        table.set.journal.held.holdOther(row, theirs)
        disputes.push({ row, theirs, others: new Map() })
      }
    }
    return disputes
  }
}

function hasLeft(key: TableKey, row: DataRow, theirs: Cells): boolean {
  return keyIn(key, theirs) !== keyOf(key, row, 'original')
}

/** Whether the server has a row under another key or another parent. */
function hasMoved(row: DataRow, theirs: Cells): boolean {
  const { primaryKey, foreignKeys } = row.table.core
  return [primaryKey!.key, ...foreignKeys.map(({ childKey }) => childKey)].some((key) =>
    hasLeft(key, row, theirs),
  )
}

/** The loaded parents whose keys can be changed, and that the server's row no longer names. */
function parentsLeft(row: DataRow, theirs: Cells): DataRow[] {
  return row.table.core.foreignKeys
    .filter((link) => hasLeft(link.childKey, row, theirs) && hasChangeableKey(link.parentKey.table))
    .flatMap((link) => parentOf(row, link, 'original') ?? [])
}

function keysOf(row: DataRow): KeyValue[] {
  return row.table.core.foreignKeys.map(({ childKey }) => keyOf(childKey, row, 'current'))
}
