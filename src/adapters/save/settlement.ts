import {
  causeOf,
  type Cells,
  cellsOf,
  changedRowWith,
  childFate,
  childrenOf,
  type DataRow,
  duplicateOf,
  explain,
  extendDeletes,
  familyOf,
  firstCauseOf,
  followersIn,
  keyCells,
  keyIn,
  keyOf,
  type Link,
  parentOf,
  type RowNews,
  savedHolderOf,
  savedKeyCells,
  type TableKey,
  type UnseenChild,
  unseenChildrenOf,
  valuesIn,
} from '../../data/contract.js'
import { RowbindError } from '../../values/contract.js'

export type Side = 'mine' | 'theirs'

/** What the server has of a row that could not be saved, and of the others in its family that are not as they were. */
export interface Dispute {
  readonly row: DataRow
  readonly theirs: Cells | null
  readonly others: ReadonlyMap<DataRow, Cells | null>
}

/** What a choice does, row by row. The dialog describes this, and `settle` carries it out. */
export class Settlement {
  /** The server's values, which become these rows' original ones. */
  readonly news = new Map<DataRow, Cells>()
  /** Rows that the server has deleted, and that are added again. */
  readonly readded = new Set<DataRow>()
  /** Rows that leave the data set, with their changes. */
  readonly dropped = new Set<DataRow>()
  /** Rows whose deletion stands. */
  readonly deleted = new Set<DataRow>()
  /** Someone else's children of those, which go with them. */
  unseen: readonly UnseenChild[] = []
  /** Deleted rows that come back. */
  readonly returning = new Set<DataRow>()
  /** Rows that get other current values. */
  readonly values = new Map<DataRow, Cells>()
  /** Deleted rows that cannot come back, each with the unsaved row that has its key. That one's save will clash. */
  readonly replaced = new Map<DataRow, DataRow>()

  put(row: DataRow, cells: Cells): void {
    this.values.set(row, Object.assign([...(this.values.get(row) ?? [])], cells))
  }

  /** Gives a row's key its original values. */
  putBack(row: DataRow, key: TableKey): void {
    this.put(row, savedKeyCells(key, row))
  }
}

export function rowsIn({ news, readded, dropped, deleted, returning, replaced }: Settlement): DataRow[] {
  return [...news.keys(), ...readded, ...dropped, ...deleted, ...returning, ...replaced.keys()]
}

/** Settles a conflict in which both sides have the row. `picked` has the values that it is to get. */
export function settleFields({ row, theirs }: Dispute, picked: Cells): Settlement {
  const settlement = new Settlement()
  settlement.news.set(row, theirs!)
  settlement.put(row, picked)
  for (const link of causeOf(row) ? row.table.core.foreignKeys : [])
    followTheirMove(settlement, row, link, theirs!)
  // Their value may put the row under a parent that is deleted here, which would take my edit with it.
  const moves = row.table.core.foreignKeys.filter(({ childKey }) => {
    const key = keyIn(childKey, picked)
    return key !== null && key !== keyOf(childKey, row, 'current') && key === keyIn(childKey, theirs!)
  })
  bringBack(
    settlement,
    deletedParents(
      moves.filter((link) => childFate(link) === 'delete'),
      theirs!,
    ),
  )
  return settlement
}

/** They have moved a row to a parent whose key I have since passed on to its old one. So the two values only look alike. */
function followTheirMove(
  settlement: Settlement,
  row: DataRow,
  { parentKey, childKey }: Link,
  theirs: Cells,
): void {
  const key = keyIn(childKey, theirs)
  if (key !== keyOf(childKey, row, 'current') || key === keyOf(childKey, row, 'original')) return
  const parent = changedRowWith(parentKey, key, 'original')
  const cells = parent && cellsOf(parent, 'current')
  if (cells) settlement.put(row, keyCells(childKey, valuesIn(parentKey, cells)))
}

/** Settles a conflict in which one side has no row. The family is kept or dropped whole. */
export function settleFamily(dispute: Dispute, side: Side): Settlement {
  const { row, theirs, others } = dispute
  const settlement = new Settlement()
  if (row.rowState === 'deleted') {
    for (const [each, cells] of [[row, theirs] as const, ...others])
      if (cells && each.rowState === 'deleted') settlement.news.set(each, cells)
    const deletes = [row, ...settlement.news.keys()].map(firstCauseOf)
    if (side === 'theirs') bringBack(settlement, deletes)
    else
      for (const each of followersOf(deletes)) if (each.rowState === 'deleted') settlement.deleted.add(each)
    settlement.unseen = [...settlement.deleted].flatMap(unseenChildrenOf)
    return settlement
  }
  const isGone = (each: DataRow): boolean => each === row || others.get(each) === null
  if (side === 'theirs') dropFamily(settlement, row, isGone)
  else if (row.rowState !== 'added')
    for (const each of familyOf(row, 'current').filter(isGone)) {
      settlement.readded.add(each)
      releaseStrangers(settlement, each, isGone)
    }
  return settlement
}

/** A child that has outlived its parent on the server is another row's, so it does not follow that parent's new key. */
function releaseStrangers(settlement: Settlement, parent: DataRow, isGone: (row: DataRow) => boolean): void {
  for (const link of parent.table.core.referencedBy.filter((each) => childFate(each) === 'delete'))
    for (const child of childrenOf(parent, link, 'current'))
      if (causeOf(child)?.row === parent && parentOf(child, link, 'original') === parent && !isGone(child))
        settlement.putBack(child, link.childKey)
}

/** These rows, and all whose changes follow from theirs. */
function followersOf(rows: readonly DataRow[]): Set<DataRow> {
  const all = new Set(rows)
  const followers = rows.length > 0 ? followersIn(rows[0]!.table.core.set) : undefined
  for (const row of all) for (const follower of followers!.get(row) ?? []) all.add(follower)
  return all
}

function deletedParents(links: readonly Link[], child: Cells): DataRow[] {
  return links.flatMap(({ parentKey, childKey }) => {
    const parent = changedRowWith(parentKey, keyIn(childKey, child), 'original')
    return parent?.rowState === 'deleted' ? firstCauseOf(parent) : []
  })
}

/** Takes back deletes with all that followed from them, and those of any parents that the rows would lack. */
function bringBack(settlement: Settlement, first: readonly DataRow[]): void {
  const seen = new Set<DataRow>()
  for (let roots = first; roots.length > 0;) {
    const rows = [...followersOf(roots)].filter((row) => !seen.has(row) && seen.add(row))
    roots = rows.flatMap((row) => {
      const cells = [
        ...(settlement.news.get(row) ?? cellsOf(row, row.rowState === 'deleted' ? 'original' : 'current')!),
      ]
      const parent = causeOf(row)?.row
      // Someone else may have deleted that parent too, and then it is no longer here.
      const link = parent && parent.hasVersion('original') && linkBetween(parent, row)
      // It goes back under the parent that took it, unless someone else has moved it.
      if (
        link &&
        (!settlement.news.has(row) || keyIn(link.childKey, cells) === keyOf(link.childKey, row, 'original'))
      ) {
        const key = keyCells(
          link.childKey,
          valuesIn(link.parentKey, settlement.news.get(parent) ?? cellsOf(parent, 'original')!),
        )
        const moved = Object.assign([...cells], key)
        if (keyIn(link.childKey, key) !== keyIn(link.childKey, cells) && !isTaken(row, moved, link, seen)) {
          settlement.put(row, key)
          Object.assign(cells, key)
        }
      }
      if (row.rowState !== 'deleted') return []
      makeRoom(settlement, row, cells)
      return deletedParents(row.table.core.foreignKeys, cells).filter((each) => !seen.has(each))
    })
  }
}

/** Whether a row was moved to the key of a saved one that was not loaded then, and that is there or returns there. */
function isTaken(row: DataRow, moved: Cells, link: Link, returning: ReadonlySet<DataRow>): boolean {
  const key = row.table.core.primaryKey?.key
  const holder = key && savedHolderOf(row, moved)
  if (!holder || holder === row) return false
  if (holder.rowState !== 'deleted') return keyOf(key, holder, 'current') === keyIn(key, moved)
  return returning.has(holder) && causeOf(holder)?.row === parentOf(holder, link, 'original')
}

/** The foreign key by which a parent's delete has changed a row. */
function linkBetween(parent: DataRow, row: DataRow): Link | undefined {
  const links = row.table.core.foreignKeys.filter(
    (link) =>
      link.parentKey.table === parent.table.core &&
      (childFate(link) === 'delete') === (row.rowState === 'deleted'),
  )
  return links.find((link) => parentOf(row, link, 'original') === parent) ?? links[0]
}

/**
 * A row that has taken a returning row's key gets its own back, and so on. If that ends at a new row, which has no other
 * key, all stay as they are.
 */
function makeRoom(settlement: Settlement, row: DataRow, cells: Cells): void {
  const primary = row.table.core.primaryKey!.key
  const holders = new Set<DataRow>()
  let holder = changedRowWith(primary, keyIn(primary, cells), 'current')
  while (holder && !holders.has(holder)) {
    holders.add(holder)
    holder = changedRowWith(primary, keyOf(primary, holder, 'original'), 'current')
  }
  const [first] = holders
  if ([...holders].some(({ rowState }) => rowState === 'added'))
    return void settlement.replaced.set(row, first!)
  for (const each of holders) settlement.putBack(each, primary)
  settlement.returning.add(row)
}

/** New children go with their parent, and those that the server has elsewhere go back there. */
function dropFamily(settlement: Settlement, first: DataRow, isGone: (row: DataRow) => boolean): void {
  settlement.dropped.add(first)
  for (const parent of settlement.dropped) {
    for (const link of parent.table.core.referencedBy) {
      const fate = childFate(link)
      for (const child of childrenOf(parent, link, 'current')) {
        const original = cellsOf(child, 'original')
        const wasMoved = original && keyIn(link.childKey, original) !== keyOf(link.childKey, child, 'current')
        if (original && !isGone(child)) {
          // If someone else has moved it, its own save will say where to.
          if (wasMoved) settlement.putBack(child, link.childKey)
        } else if (fate === 'delete') settlement.dropped.add(child)
        else if (fate !== 'none' && !original) settlement.put(child, keyCells(link.childKey, fate))
      }
    }
  }
}

/** These rows, and those that the server has moved out of their way, as in a swap, and that have waited for them. */
function withMovesAside(news: ReadonlyMap<DataRow, Cells>): Map<DataRow, Cells> {
  const moves = new Map(news)
  for (const [row, theirs] of moves) {
    const { primaryKey, set } = row.table.core
    const { key } = primaryKey!
    const holder = savedHolderOf(row, theirs)
    const newKey =
      holder && !moves.has(holder) && !set.journal.awaits(holder) && set.journal.held.keyElsewhere(holder)
    if (!newKey) continue
    const cells = keyCells(key, newKey)
    const taker = changedRowWith(key, keyIn(key, cells), 'current')
    if (!taker || taker === holder || moves.has(taker) || keyOf(key, taker, 'original') === keyIn(key, cells))
      moves.set(holder, cells)
  }
  return moves
}

/** The edited row that the server has deleted, if it still holds the saved key that `theirs` has. */
export function goneHolderOf(row: DataRow, theirs: Cells): DataRow | undefined {
  const holder = savedHolderOf(row, theirs)
  const isGone =
    holder?.rowState === 'modified' && row.table.core.set.journal.held.keyElsewhere(holder) === null
  return isGone ? holder : undefined
}

/** Two rows on one saved key could be neither saved nor put back, so the gone one must be settled first. */
function refuseSharedKey({ news }: Settlement): void {
  for (const [row, theirs] of news) {
    const holder = goneHolderOf(row, theirs)
    if (!holder || news.has(holder)) continue
    const { name } = row.table
    throw new RowbindError(
      'Constraint',
      `This row now has the key of another row of ${name}, which you have changed and someone else has deleted. Save all your changes, and settle that row first.`,
      { table: name, row: holder },
    )
  }
}

export function settle(news: RowNews, settlement: Settlement): void {
  const { readded, dropped, returning, replaced, values } = settlement
  refuseSharedKey(settlement)
  const moves = withMovesAside(settlement.news)
  for (const row of returning) news.put(row)
  for (const [row, theirs] of moves) if (!replaced.has(row)) news.isNow(row, theirs)
  for (const [row, cells] of values) if (!dropped.has(row) && !replaced.has(row)) news.put(row, cells)
  for (const [row, holder] of replaced)
    row.table.core.set.journal.held.holdOther(holder, cellsOf(row, 'original')!)
  for (const row of [...dropped, ...replaced.keys()]) news.isGone(row)
  for (const row of readded) news.isGone(row, true)
  news.apply()
  // The conflict may have been open for long, so live updates read its rows again.
  for (const row of moves.keys()) row.table.core.set.journal.held.doubt(row)
  extendDeletes(settlement.unseen)
  for (const row of [...returning, ...values.keys(), ...moves.keys()]) {
    const refusal = row.table.core.set.enforceConstraints && duplicateOf(row)
    if (!refusal) continue
    const { code, message } = explain(refusal)
    throw new RowbindError(code, `${message} Remove it to bring theirs back.`, { table: row.table.name, row })
  }
}
