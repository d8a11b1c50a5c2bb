import type { WireRow } from '../../protocol/contract.js'
import { groupBy, valueToJson } from '../../values/contract.js'
import { touches } from '../save/cascades.js'
import { identityOf, type SaveScope, type Step } from '../save/step.js'
import { givenTuples, run } from '../sql/statement.js'
import {
  type Cells,
  cellsOf,
  equalsGiven,
  refersTo,
  selectList,
  type StoredColumn,
  type StoredForeignKey,
  type StoredTable,
  tupleOf,
} from '../sql/stored-table.js'

/** Past either of these, an entry names a table and not its rows. */
export const MAX_ROWS = 1_000
export const MAX_LENGTH = 500_000
/** Likewise past this many levels of a cascade, each of which costs a statement. */
const MAX_DEPTH = 16

export interface EntryRow {
  /** The whole row before the save, by which to tell who could read it. An insert has none. */
  readonly before?: WireRow
  /** Its key after the save. A delete has none. */
  readonly after?: WireRow
  /** A command has named it, so it may have been there before, and may be gone now. */
  readonly isBeforeUnknown?: true
}

/** What one save did, as the journal stores it. */
export interface Entry {
  /** What triggers reported has none. */
  readonly save?: string
  readonly tables: readonly {
    readonly table: string
    readonly rows?: readonly EntryRow[]
    /** Where `rows` is missing, those that the save itself gave other keys, so that they can still be traced. */
    readonly moved?: readonly EntryRow[]
  }[]
}

export function isRekeyed({ before, after }: EntryRow): boolean {
  return Boolean(before && after && Object.keys(after).some((name) => before[name] !== after[name]))
}

type Touch = { readonly before?: Cells; readonly after?: Cells }

export function pick(cells: Cells | undefined, columns: readonly StoredColumn[]): WireRow | undefined {
  return cells && Object.fromEntries(columns.map((c) => [c.name, valueToJson(c.type, cells.get(c))]))
}

/** Collects the rows that a save writes, with those that the database's cascades reach. */
export class EntryBuilder {
  private readonly touched = new Map<StoredTable, Touch[]>()
  private readonly whole = new Set<StoredTable>()
  private readonly deleted = new Set<string>()
  private readonly givenUp = { onDelete: new Set<StoredForeignKey>(), onUpdate: new Set<StoredForeignKey>() }

  constructor(
    private readonly scope: SaveScope,
    private readonly steps: readonly Step[],
  ) {}

  /** Call it when the rows are locked, and before they are written. */
  async findCascades(): Promise<void> {
    for (const [table, steps] of groupBy(this.steps, (step) => step.table)) {
      for (const key of table.referencedBy) {
        if (
          key.onUpdate !== 'none' &&
          steps.some(({ op, values }) => op === 'update' && touches(key, values))
        )
          this.giveUpOn(key, 'onUpdate')
      }
      const deleted = steps.flatMap(({ op, before }) => (op === 'delete' ? before! : []))
      await this.followDeletes(table, deleted)
    }
  }

  /** Call it when the rows have been read back. */
  build(save: string): Entry {
    for (const { table, before, after } of this.steps) this.add(table, { before, after: after?.cells })
    let room = MAX_LENGTH
    const list = (table: StoredTable, written: readonly Touch[]): EntryRow[] | undefined => {
      const rows: EntryRow[] = []
      let length = 0
      for (const { before, after } of written) {
        rows.push({ before: pick(before, table.columns), after: pick(after, table.key) })
        if ((length += JSON.stringify(rows.at(-1)).length) > room) return undefined
      }
      room -= length
      return rows
    }
    const tables = [...new Set([...this.touched.keys(), ...this.whole])].map((table) => {
      const rows = this.whole.has(table) ? undefined : list(table, this.touched.get(table)!)
      if (rows) return { table: table.name, rows }
      const moved = this.steps
        .filter((step) => step.table === table && step.op === 'update' && step.after)
        .map(({ before, after }) => ({ before, after: after!.cells }))
        .filter(({ before, after }) =>
          isRekeyed({ before: pick(before, table.key), after: pick(after, table.key) }),
        )
      return {
        table: table.name,
        moved: moved.length > 0 ? list(table, moved.slice(0, MAX_ROWS)) : undefined,
      }
    })
    return { save, tables }
  }

  private add(table: StoredTable, touch: Touch): void {
    if (table.key.length === 0 || this.whole.has(table)) return
    if (!this.touched.has(table)) this.touched.set(table, [])
    if (this.touched.get(table)!.push(touch) > MAX_ROWS) this.whole.add(table)
  }

  private async followDeletes(table: StoredTable, rows: readonly Cells[], depth = 0): Promise<void> {
    const parents = rows.filter((row) => {
      const identity = `${table.sql} ${identityOf(row, table.key)}`
      return !this.deleted.has(identity) && this.deleted.add(identity)
    })
    for (const key of parents.length > 0 ? table.referencedBy : []) {
      if (key.onDelete === 'none' || !key.childIsDeclared) continue
      const child = this.scope.catalog.table(key.childTable)
      const isListed =
        depth < MAX_DEPTH && parents.length <= MAX_ROWS && child.key.length > 0 && !this.whole.has(child)
      const children = isListed ? await this.childrenOf(table, key, parents) : undefined
      if (!children) {
        this.giveUpOn(key, 'onDelete')
        continue
      }
      const isDeleted = key.onDelete === 'cascade'
      for (const before of children) this.add(child, { before, after: isDeleted ? undefined : before })
      if (isDeleted) await this.followDeletes(child, children, depth + 1)
      else if (children.length > 0 && child.key.some(({ name }) => key.childColumns.includes(name)))
        this.giveUpOn(key, 'onDelete')
    }
  }

  /** Undefined if they are too many to list. */
  private async childrenOf(
    table: StoredTable,
    key: StoredForeignKey,
    parents: readonly Cells[],
  ): Promise<Cells[] | undefined> {
    const child = this.scope.catalog.table(key.childTable)
    const rows = await run(
      this.scope.db,
      `select ${selectList('child', child.columns).join(', ')}
       from ${givenTuples(parents.map((row) => tupleOf(row, table.key)))}
       join ${table.sql} parent on ${equalsGiven('parent', table.key)}
       join ${child.sql} child on ${refersTo(key, 'child', 'parent')} limit ${MAX_ROWS + 1}`,
    )
    if (rows.length > MAX_ROWS) return undefined
    // The cascade does not reach a child that this same save takes to another parent.
    const leaving = new Set(
      this.steps
        .filter((step) => step.table === child && step.op === 'update')
        .filter(({ values }) => [...values.keys()].some(({ name }) => key.childColumns.includes(name)))
        .map(({ before }) => identityOf(before!, child.key)),
    )
    return rows
      .map((row) => cellsOf(row, child.columns))
      .filter((row) => !leaving.has(identityOf(row, child.key)))
  }

  /** Names every table that a cascade through this key could reach. */
  private giveUpOn(key: StoredForeignKey, rule: 'onDelete' | 'onUpdate'): void {
    if (key[rule] === 'none' || !key.childIsDeclared || this.givenUp[rule].has(key)) return
    this.givenUp[rule].add(key)
    const child = this.scope.catalog.table(key.childTable)
    this.whole.add(child)
    for (const next of child.referencedBy) {
      if (rule === 'onDelete' && key.onDelete === 'cascade') this.giveUpOn(next, 'onDelete')
      else if (next.parentColumns.some((name) => key.childColumns.includes(name)))
        this.giveUpOn(next, 'onUpdate')
    }
  }
}
