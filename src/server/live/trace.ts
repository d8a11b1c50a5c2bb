// A key can be changed, so a client's row may be elsewhere now, and another in its place. The journal knows.
import type { KeyValue } from '../../data/contract.js'
import type { QueryResponse, WireRow } from '../../protocol/contract.js'
import { entryOf, valueFromJson } from '../../values/contract.js'
import { asRefusal, checkLimit, Refusal } from '../problems.js'
import { reading } from '../reading.js'
import { malformed, objectOf, type Unchecked } from '../request-body.js'
import type { RequestContext, Visit } from '../request-context.js'
import { looksSame } from '../save/step.js'
import type { StoredTable } from '../sql/stored-table.js'
import { type EntryRow, isRekeyed } from './entry.js'
import type { Journal } from './journal.js'
import { holds } from './notices.js'
import { sightOf } from './sight.js'

/** One write of a row: the position of its save, the row before it, and its key after it. */
interface Move extends EntryRow {
  readonly save: number
}

function keyOf({ core, key }: StoredTable, row: WireRow): KeyValue {
  return core.primaryKey!.key.fromValues(key.map(({ name, type }) => valueFromJson(type, row[name] ?? null)))
}

function rowsIn({ columns, rows }: QueryResponse): WireRow[] {
  return rows.map((values) => Object.fromEntries(columns.map((name, i) => [name, values[i]!])))
}

class Tracer {
  /** By key, the writes of whichever row had it, oldest first. */
  private readonly moves = new Map<KeyValue, Move[]>()
  /** By key, the last save in which a row took it or left it through a change of key. */
  private readonly handovers = new Map<KeyValue, number>()
  /** The keys whose last holder was given them by a change of key. */
  private readonly takenOver = new Set<KeyValue>()

  constructor(
    private readonly context: RequestContext,
    private readonly table: StoredTable,
  ) {}

  /**
   * Reads all that was written under those of these rows' keys that have changed hands, and what followed on from
   * that, as far as the caller could see it.
   */
  async read(visit: Visit, journal: Journal, asked: readonly WireRow[]): Promise<void> {
    const { context, table } = this
    const wanted = new Set(asked.map((row) => keyOf(table, row)))
    // An entry may be from before a migration.
    const keysIn = ({ before, after }: EntryRow): KeyValue[] =>
      holds(before, table.columns) && holds(after, table.key)
        ? [before, after].flatMap((row) => (row ? [keyOf(table, row)] : []))
        : []
    const keys = new Set<KeyValue>()
    for await (const { rows } of journal.history(table.name, { rekeyed: true }))
      for (const key of rows.filter(isRekeyed).flatMap(keysIn)) if (wanted.has(key)) keys.add(key)
    if (keys.size === 0) return
    const moves: Move[] = []
    for await (const { position, rows } of journal.history(table.name)) {
      const near = rows.filter((row) => keysIn(row).some((key) => keys.has(key)))
      for (const { after } of near) if (after) keys.add(keyOf(table, after))
      moves.push(...near.map((row) => ({ ...row, save: position })))
    }
    const sight = await reading(visit, context.limits, (db) =>
      sightOf(db, context, table, moves, visit.enter !== undefined),
    )
    moves.forEach((move, i) => {
      const { before } = sight.rows[i]!
      if (before) entryOf(this.moves, keyOf(table, before), () => []).push(move)
      if (before && isRekeyed(move)) for (const key of keysIn(move)) this.handovers.set(key, move.save)
      if (move.after && (!move.before || isRekeyed(move)))
        this.takenOver[before ? 'add' : 'delete'](keyOf(table, move.after))
    })
  }

  wasMovedHere(row: WireRow): boolean {
    return this.takenOver.has(keyOf(this.table, row))
  }

  /** The key that a row has now, or undefined if it has been deleted. `holder` is the row that has its old key. */
  follow(original: WireRow, holder: WireRow | undefined): WireRow | undefined {
    const key = keyOf(this.table, original)
    const fromKey = this.moves.get(key) ?? []
    let move =
      fromKey.findLast(({ before }) => this.isAsLoaded(original, before!)) ??
      (holder ? undefined : fromKey.at(-1))
    // While a key does not change hands it names one row, even if that is deleted and added again.
    if (!move || move.save > (this.handovers.get(key) ?? 0)) return original
    let place: WireRow | undefined
    while (move) {
      const { save, after }: Move = move
      place = after
      move = after && this.moves.get(keyOf(this.table, after))?.find((next) => next.save > save)
    }
    return place
  }

  /** Comparing what the caller may not read would let them guess it. */
  isAsLoaded(original: WireRow, row: WireRow): boolean {
    return this.table.columns.every((column) => {
      const { name, type } = column
      if (
        !Object.hasOwn(original, name) ||
        !Object.hasOwn(row, name) ||
        this.context.access.hides(this.table.name, name)
      )
        return true
      return looksSame(column, valueFromJson(type, original[name]), valueFromJson(type, row[name]))
    })
  }
}

/**
 * Answers a query that has a `trace` with the rows that its rows have become, and one that says `unmoved` without the
 * rows that came by their keys through a change of key.
 */
export async function runTraced(
  visit: Visit,
  journal: Journal,
  context: RequestContext,
  body: Unchecked,
  query: (body: Unchecked) => Promise<QueryResponse>,
): Promise<QueryResponse> {
  const atOldKeys = await query(body)
  const table = context.catalog.table(atOldKeys.table)
  const { key } = table
  if (key.length === 0) return atOldKeys
  const tracer = new Tracer(context, table)
  const holders = rowsIn(atOldKeys)
  if (body.trace === undefined) {
    if (body.computed !== undefined || body.include !== undefined)
      throw new Refusal('BadRequest', 'A query that says unmoved takes neither computed nor include.')
    await tracer.read(visit, journal, holders)
    return { ...atOldKeys, rows: atOldKeys.rows.filter((_, i) => !tracer.wasMovedHere(holders[i]!)) }
  }
  if (atOldKeys.next) return atOldKeys
  const placesIn = (rows: readonly WireRow[]): Map<KeyValue, number> =>
    new Map(rows.map((row, i) => [keyOf(table, row), i]))
  try {
    if (!Array.isArray(body.trace)) throw malformed('trace', 'a list', body.trace)
    checkLimit(context.limits, 'maxPageSize', body.trace.length, 'rows in a trace')
    const originals = body.trace.map((row) => objectOf('Each of trace', row) as WireRow)
    const held = placesIn(holders)
    const holderOf = (row: WireRow): WireRow | undefined => holders[held.get(keyOf(table, row)) ?? -1]
    const doubtful = new Set(
      originals.filter((row) => !holderOf(row) || !tracer.isAsLoaded(row, holderOf(row)!)),
    )
    if (doubtful.size > 0) await tracer.read(visit, journal, [...doubtful])
    const places = originals.map((row) => (doubtful.has(row) ? tracer.follow(row, holderOf(row)) : row))
    const columns = key.map(({ name }) => name)
    const values = places.flatMap((place) => (place ? [columns.map((name) => place[name])] : []))
    const hasMoved = places.some((place, i) => place !== originals[i])
    const answer = hasMoved ? await query({ ...body, match: { columns, values } }) : atOldKeys
    const found = placesIn(rowsIn(answer))
    return { ...answer, traced: places.map((place) => (place && found.get(keyOf(table, place))) ?? null) }
  } catch (error) {
    throw asRefusal(error)
  }
}
