import { entryOf } from '../../values/contract.js'
import type { DataRow } from '../core/faces.js'
import type { TableCore } from '../core/table-core.js'
import type { KeyValue } from '../indexes/hash-index.js'
import type { TableKey } from '../indexes/table-key.js'
import { type Cells, cellsOf, keyIn, sameCell } from '../rows/cells.js'
import { reachOf } from '../rows/completeness.js'
import type { TransportBatch, TransportChange } from './batch.js'
import { Likenesses } from './likenesses.js'

/** A row as it was when it was sent. */
export interface SentRow {
  readonly table: TableCore
  readonly row: DataRow
  readonly original: Cells
  readonly current: Cells
  readonly change: TransportChange
}

/** For each key of children, by its old value, the cells that it has now. */
export type NewKeys = Map<TableKey, Map<KeyValue, Cells>>

/** Whether the user has since put the row back as it was before, or one of the values that were sent. */
export function isTakenBack({ table, row, original, change }: SentRow): boolean {
  if (change.op === 'insert') return row.rowState === 'detached'
  const current = cellsOf(row, 'current')
  if (!current || change.op === 'delete') return current !== undefined
  return change.write.some((name) => {
    const column = table.column(name)
    const [before, now] = [original[column.ordinal], current[column.ordinal]]
    return sameCell(column, before, now) && !sameCell(column, before, change.current[name])
  })
}

/** Whether a database may pass a change on through children that are not loaded, and so to rows that are. */
function mayCascadeUnseen({ table, row, change: { op, write } }: SentRow): boolean {
  return table.referencedBy.some((link) => {
    const isPassedOn =
      op === 'delete'
        ? link.onDelete === 'cascade'
        : op === 'update' &&
          link.onUpdate === 'cascade' &&
          link.parentColumns.some(({ name }) => write.includes(name))
    return isPassedOn && !reachOf(row, link).isLoaded && hasRowsBelow(link.childKey.table)
  })
}

function hasRowsBelow(table: TableCore): boolean {
  const below = new Set(table.referencedBy.map(({ childKey }) => childKey.table))
  for (const each of below) for (const { childKey } of each.referencedBy) below.add(childKey.table)
  return [...below].some(({ coverage }) => coverage.isOnServer)
}

/** One save, from when its changes are captured until its outcome is known, however many attempts that takes. */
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
  /** By row, the new keys of its parents, which someone else has changed while this save had no answer. */
  carried: ReadonlyMap<DataRow, Cells> = new Map()
  private readonly members: ReadonlySet<DataRow | undefined>
  private readonly announced = new Map<TableCore, Set<KeyValue>>()
  private likenesses: Likenesses | undefined

  constructor(
    key: string,
    readonly rows: readonly SentRow[],
  ) {
    this.batch = { key, changes: rows.map(({ change }) => change) }
    this.members = new Set(rows.map(({ row }) => row))
  }

  get isTakenBack(): boolean {
    return this.rows.some((sent) => !this.cleared.has(sent.table) && isTakenBack(sent))
  }

  /** Whether its answer tells what it has done to every row that is loaded. */
  get tellsAll(): boolean {
    return !this.rows.some(mayCascadeUnseen)
  }

  has(row: DataRow | undefined): boolean {
    return this.members.has(row)
  }

  /** Notes that the server has passed parents' new keys on to their children, some of which this save may have. */
  noteCarried(newKeys: NewKeys): void {
    const carried = new Map(this.carried)
    for (const sent of this.rows) {
      const { table, row } = sent
      const cells = this.withCarried(sent).current
      for (const [childKey, byOldKey] of newKeys) {
        const newKey = childKey.table === table && byOldKey.get(keyIn(childKey, cells))
        if (newKey) carried.set(row, Object.assign([], carried.get(row), newKey))
      }
    }
    this.carried = carried
    this.likenesses = undefined
  }

  /**
   * Notes the keys that the server announces ahead of this save's answer. They are its own, or else those of someone's
   * change of key, which may have moved one of its rows to any of them.
   */
  noteAnnounced(table: TableCore, values: readonly (readonly unknown[])[], isOwn: boolean): void {
    const primary = table.primaryKey?.key
    if (!primary || !this.rows.some((sent) => sent.table === table)) return
    const keys = values.map((each) => primary.fromValues([...each]))
    const known = entryOf(this.announced, table, () => new Set())
    if (isOwn || keys.some((key) => known.has(key))) for (const key of keys) known.add(key)
  }

  wasAnnounced(table: TableCore, key: KeyValue): boolean {
    return Boolean(this.announced.get(table)?.has(key))
  }

  /** Whether a server's row is, or looks like, one of these under its new key. */
  mayHaveWritten(table: TableCore, cells: Cells): boolean {
    if (this.cleared.has(table)) return false
    if (this.wasAnnounced(table, keyIn(table.primaryKey!.key, cells))) return true
    const { rows, carried } = this
    this.likenesses ??= new Likenesses([
      ...rows,
      ...rows.filter(({ row }) => carried.has(row)).map((sent) => this.withCarried(sent)),
    ])
    return this.likenesses.find(table, cells).length > 0
  }

  private withCarried(sent: SentRow): SentRow {
    const carried = this.carried.get(sent.row)
    return carried ? { ...sent, current: sent.current.map((value, i) => carried[i] ?? value) } : sent
  }
}
