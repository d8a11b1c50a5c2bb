import { type DataColumn, type DataRow, Emitter, type TableCore } from '../../data/contract.js'
import { valueToJson } from '../../values/contract.js'
import { GeneratedKeys } from '../merge/generated-keys.js'
import { type Cells, entryOf } from '../merge/records.js'
import type { TransportBatch, TransportChange } from '../transport.js'

/** A row as it was when it was sent. */
export interface SentRow {
  readonly table: TableCore
  readonly row: DataRow
  readonly original: Cells
  readonly current: Cells
  readonly change: TransportChange
}

/** Tells what a server has made of each row of a table that a save wrote, just before that is taken in. */
export function savedRowEvents(table: TableCore): Emitter<{ written: { sent: SentRow; theirs: Cells } }> {
  return table.attachment(savedRowEvents, () => new Emitter())
}

type Likeness = { readonly columns: readonly DataColumn[]; readonly prints: Set<string> }

/** A save from the moment it is sent until its outcome is known, however many attempts that takes. */
export class SentSave {
  batch: TransportBatch
  /** Whether some attempt may have been saved. */
  uncertain = false
  /** It comes from a draft, so fills that knew nothing of it may have brought its rows. */
  isRestored = false
  /** Tables that have been cleared since. Their rows left without being deleted. */
  readonly cleared = new Set<TableCore>()
  /** Work that waits for the outcome. */
  readonly afterwards: (() => void)[] = []
  private readonly members: ReadonlySet<DataRow | undefined>
  private readonly stops: (() => void)[]
  private likenesses: Map<TableCore, Map<string, Likeness>> | undefined

  constructor(
    key: string,
    readonly rows: readonly SentRow[],
  ) {
    this.batch = { key, changes: rows.map(({ change }) => change) }
    this.members = new Set(rows.map(({ row }) => row))
    this.stops = [...new Set(rows.map(({ table }) => table))].map((table) =>
      table.events.on('tableCleared', () => this.cleared.add(table)),
    )
  }

  has(row: DataRow | undefined): boolean {
    return this.members.has(row)
  }

  /** Whether a server's row looks like one of these under its new key: by that key, or if it is generated, by its values. */
  mayHaveWritten(table: TableCore, cells: Cells): boolean {
    if (this.cleared.has(table)) return false
    const likenesses = (this.likenesses ??= this.findLikenesses()).get(table)?.values() ?? []
    return [...likenesses].some(({ columns, prints }) => prints.has(printOf(columns, cells)))
  }

  close(): void {
    for (const stop of this.stops) stop()
    for (const task of this.afterwards) task()
  }

  private findLikenesses(): Map<TableCore, Map<string, Likeness>> {
    const inserts = this.rows.filter(({ change }) => change.op === 'insert')
    const temporary = new GeneratedKeys()
    for (const { table, current } of inserts) {
      for (const column of table.columns.items)
        if (column.counter) temporary.learn(column, current[column.ordinal], true)
    }
    const likenesses = new Map<TableCore, Map<string, Likeness>>()
    for (const { table, current, change } of this.rows) {
      const key = table.primaryKey?.columns ?? []
      if (change.op !== 'insert' && !key.some(({ name }) => change.write.includes(name))) continue
      const isFinal = (column: DataColumn): boolean => !temporary.realFor(column, current[column.ordinal])
      const columns =
        key.length > 0 && key.every(isFinal)
          ? key
          : change.write.map((name) => table.column(name)).filter(isFinal)
      const name = columns.map(({ ordinal }) => ordinal).join()
      const ofTable = entryOf(likenesses, table, () => new Map())
      entryOf(ofTable, name, () => ({ columns, prints: new Set() })).prints.add(printOf(columns, current))
    }
    return likenesses
  }
}

/** A server may give a key its parent's spelling, and an instant another offset. */
function printOf(columns: readonly DataColumn[], cells: Cells): string {
  const parts = columns.map(({ type, ordinal, keyOf }) => {
    const value = cells[ordinal] ?? null
    const isFolded = value !== null && (type === 'string' || type === 'dateTimeOffset')
    return isFolded ? String(keyOf(value)) : valueToJson(type, value)
  })
  return JSON.stringify(parts)
}
