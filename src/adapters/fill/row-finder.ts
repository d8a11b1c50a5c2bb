import {
  allOwnersOf,
  type Cells,
  cellsFrom,
  cellsOf,
  type DataRow,
  dropGone,
  holdMoved,
  savedHolderOf,
  keyIn,
  keyOf,
  type Read,
  rowFrom,
  rowsUnderWork,
  storedColumns,
  type TableCore,
  takeInTraced,
  unsavedRows,
  valuesIn,
} from '../../data/contract.js'
import { groupBy } from '../../values/contract.js'
import type { Connection } from '../connection.js'
import type { Filler } from './filler.js'
import { KEYS_AT_ONCE, queriesMatching } from './queries.js'

export interface FindCall {
  readonly signal: AbortSignal | undefined
  readonly isUnasked?: boolean
  /** The tables in which someone may have changed a key. Without it, that is any. */
  readonly rekeyed?: ReadonlySet<TableCore>
}

/** Whether a server lets anyone change a key of this table. */
export function hasChangeableKey({ primaryKey }: TableCore): boolean {
  return Boolean(primaryKey?.columns.some(({ autoIncrement }) => !autoIncrement))
}

function withoutLazy(table: TableCore, cells: Cells): Cells {
  return table.columns.items.map((column, i) =>
    column.lazy && !table.isInKey(column) ? undefined : cells[i],
  )
}

/** Asks a server what has become of rows that are loaded. */
export class RowFinder {
  constructor(
    private readonly connection: Connection,
    readonly filler: Filler,
  ) {}

  /** Each row as the server has it now, with the columns that it has here, or null if it is gone. */
  find(rows: Iterable<DataRow>, call: FindCall): Promise<Map<DataRow, Cells | null>> {
    return this.ask(
      rows,
      async (table, originals) =>
        (await this.readTraced(table, originals, call)) ?? this.readByKey(table, originals, call),
    )
  }

  /** As `find`, but only for the rows that the server can follow through a change of key. It notes those that have. */
  async trace(rows: Iterable<DataRow>, call: FindCall): Promise<Map<DataRow, Cells | null>> {
    const traced = await this.ask(rows, (table, originals) => this.readTraced(table, originals, call))
    holdMoved([...traced].flatMap(([row, theirs]) => (theirs ? [[row, theirs] as const] : [])))
    return traced
  }

  private async ask(
    rows: Iterable<DataRow>,
    read: (
      table: TableCore,
      originals: readonly Cells[],
    ) => Promise<readonly (Cells | null | undefined)[] | undefined>,
  ): Promise<Map<DataRow, Cells | null>> {
    const asked = [...rows].flatMap((row) => {
      const original = row.table.core.primaryKey && cellsOf(row, 'original')
      return original ? { row, original: withoutLazy(row.table.core, original) } : []
    })
    const found = new Map<DataRow, Cells | null>()
    const shapeOf = ({ row, original }: (typeof asked)[number]): string =>
      JSON.stringify([row.table.name, original.map((value) => Number(value !== undefined))])
    for (const group of groupBy(asked, shapeOf).values()) {
      const table = group[0]!.row.table.core
      const { key } = table.primaryKey!
      const originals = group.map(({ original }) => original)
      const answers = await read(table, originals)
      group.forEach(({ row, original }, i) => {
        // The answer is about the key that the row had when it was asked for.
        if (answers && keyOf(key, row, 'original') === keyIn(key, original))
          found.set(row, answers[i] ?? null)
      })
    }
    return found
  }

  /** Brings rows up to date, and gives those that are gone, which are still here. */
  async update(rows: Iterable<DataRow>, call: FindCall): Promise<DataRow[]> {
    const { set, journal, versionColumnOf } = this.connection
    return journal.reads.during(async (read) => {
      const found = [...(await this.findWithHolders(rows, call))]
      const there = stillThere(found)
      if (there.size > 0) takeInTraced(set, there, { read, versionColumnOf, isUnasked: call.isUnasked })
      return found.flatMap(([row, cells]) => (cells || isOvertaken(row, read) ? [] : row))
    })
  }

  /** Takes those of these rows that the server has under other keys there, and leaves the rest as they are. */
  async followMoves(rows: readonly DataRow[], call: FindCall): Promise<void> {
    const { set, journal, versionColumnOf } = this.connection
    await journal.reads.during(async (read) => {
      const there = stillThere(await this.trace(rows, call))
      if (there.size > 0) takeInTraced(set, there, { read, versionColumnOf })
    })
  }

  /** As `find`. A row that holds the new key of one of these has moved on as well, or is that row loaded twice. */
  private async findWithHolders(
    rows: Iterable<DataRow>,
    call: FindCall,
  ): Promise<Map<DataRow, Cells | null>> {
    const found = new Map<DataRow, Cells | null>()
    const asked = new Set(rows)
    for (let next = [...asked]; next.length > 0;) {
      const answers = await this.find(next, call)
      next = []
      for (const [row, cells] of answers) {
        found.set(row, cells)
        const holder = cells && savedHolderOf(row, cells)
        if (holder && !asked.has(holder) && asked.add(holder)) next.push(holder)
      }
    }
    return found
  }

  /** Drops rows that were missing under their keys during `read`. Where work is at stake, it first makes sure. */
  async drop(missing: readonly DataRow[], read: Read, call: FindCall): Promise<void> {
    const { set, transport } = this.connection
    const gone = new Set(missing)
    const underWork = gone.size > 0 ? rowsUnderWork(unsavedRows(set)) : new Set<DataRow>()
    const doubtful = new Set<DataRow>()
    for (const row of underWork.size > 0 ? gone : []) {
      const owners = allOwnersOf([row])
      if (![row, ...owners].some((each) => underWork.has(each))) continue
      // It may have gone with an owner, whose family is then kept whole, or it may only have another key.
      for (const owner of owners) if (!gone.has(owner)) doubtful.add(owner)
      if (transport.trace && hasChangeableKey(row.table.core)) doubtful.add(row)
    }
    for (const row of doubtful) gone.delete(row)
    if (doubtful.size > 0)
      for (const row of await this.update(doubtful, { ...call, rekeyed: undefined })) gone.add(row)
    const isThere = (row: DataRow): boolean => isOvertaken(row, read)
    dropGone(
      set,
      [...gone].filter((row) => !isThere(row)),
      isThere,
    )
  }

  private async readTraced(
    table: TableCore,
    originals: readonly Cells[],
    call: FindCall,
  ): Promise<(Cells | null)[] | undefined> {
    if (!this.connection.transport.trace || !hasChangeableKey(table) || call.rekeyed?.has(table) === false)
      return undefined
    const answers: (Cells | null)[] = []
    for (let i = 0; i < originals.length; i += KEYS_AT_ONCE) {
      const asked = originals.slice(i, i + KEYS_AT_ONCE).map((cells) => rowFrom(table, cells))
      const rows = await this.connection.call(
        (transport, context) => transport.trace!(table.name, asked, context),
        call.signal,
      )
      if (!rows) return undefined
      for (const row of rows) answers.push(row && cellsFrom(table, row))
    }
    return answers
  }

  private async readByKey(
    table: TableCore,
    originals: readonly Cells[],
    call: FindCall,
  ): Promise<(Cells | undefined)[]> {
    const { key } = table.primaryKey!
    const stored = storedColumns(table).filter(({ lazy }) => !lazy)
    const loaded = stored.filter(({ ordinal }) => originals[0]![ordinal] !== undefined)
    const columns = loaded.length < stored.length ? loaded.map(({ name }) => name) : undefined
    const keys = originals.map((cells) => valuesIn(key, cells))
    const rows = await this.filler.peek(queriesMatching(key, keys, { columns }), call.signal)
    const byKey = new Map(rows.map((cells) => [keyIn(key, cells), cells]))
    return originals.map((cells) => byKey.get(keyIn(key, cells)))
  }
}

function stillThere(found: Iterable<[DataRow, Cells | null]>): Map<DataRow, Cells> {
  return new Map([...found].filter((entry): entry is [DataRow, Cells] => entry[1] !== null))
}

function isOvertaken(row: DataRow, read: Read): boolean {
  const original = cellsOf(row, 'original')
  return !original || read.isStale(row.table.core, original)
}
