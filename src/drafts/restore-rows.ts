import { type DataRow, numberSources, type SetCore, type TableCore } from '../data/contract.js'
import { announceRowChanged, assign, beginEdit, deleteRow, endEdit, NONE, recordFrom } from '../data/bulk.js'
import {
  type Cells,
  entryOf,
  inBulk,
  keepRows,
  keyIn,
  slotByOriginalKey,
  storedColumns,
} from '../adapters/contract.js'
import type { CellReader } from './cell-reader.js'
import { cellTexts, type StoredCell, type StoredRow, type StoredSave } from './format.js'

interface ReadRow {
  readonly stored: StoredRow
  readonly original: Cells | undefined
  readonly current: Cells | undefined
}

/** Puts a draft's rows into a data set as they were, with no rule or veto: a save checks them. */
export class RowRestorer {
  /** By their ids in the draft. */
  readonly restored = new Map<number, DataRow>()
  private readonly written = new Map<TableCore, Set<number>>()

  /** `landmarks` are the ids of rows that only say where the user was, so a loaded copy will do. */
  constructor(
    private readonly set: SetCore,
    private readonly reader: CellReader,
    private readonly landmarks: ReadonlySet<number>,
  ) {}

  /** It must run inside `reconcile`. */
  restore(rows: readonly StoredRow[], save: StoredSave | undefined): void {
    const byTable = this.read(rows)
    this.renumber(byTable, save)
    for (const [table, ofTable] of byTable) {
      // A row may have given up the key that an added one takes.
      const ordered = [...ofTable.filter((row) => row.original), ...ofTable.filter((row) => !row.original)]
      inBulk(table, ordered.length, () => ordered.forEach((row) => this.put(table, row)))
    }
    const written = [...this.written].flatMap(([table, slots]) =>
      Array.from(slots, (slot) => [table, slot] as const),
    )
    for (const [table, slot] of written) {
      for (const record of [table.rows.original[slot]!, table.rows.current[slot]!])
        if (record !== NONE) for (const foreignKey of table.foreignKeys) foreignKey.trustParentOf(record)
    }
    for (const [table, slot] of written) this.cascade(table, slot)
    for (const [table, slot] of written) announceRowChanged(table, slot, 'changeCurrentAndOriginal')
  }

  private read(rows: readonly StoredRow[]): Map<TableCore, ReadRow[]> {
    const { reader } = this
    const byTable = new Map<TableCore, ReadRow[]>()
    for (const stored of [...rows].sort((a, b) => a.place - b.place)) {
      const table = this.set.tables.find(stored.table)
      if (table) {
        const [original, current] = [stored.original, stored.current].map(
          (of) => of && reader.read(table, of),
        )
        entryOf(byTable, table, () => []).push({ stored, original, current })
      } else if (!stored.unchanged) {
        const values = cellTexts(stored.current ?? stored.original!)
        reader.problems.push({ reason: 'table', table: stored.table, values })
      }
    }
    return byTable
  }

  /** Every temporary key is drawn again from its counter, so none can equal one that is in use or yet to come. */
  private renumber(byTable: Map<TableCore, ReadRow[]>, save: StoredSave | undefined): void {
    const { keys } = this.reader
    const added: [TableCore, Cells][] = []
    for (const [table, rows] of byTable) {
      for (const column of storedColumns(table)) {
        for (const { counter } of numberSources(column))
          for (const { original } of rows) counter!.passOver(original?.[column.ordinal] ?? null)
      }
      for (const { original, current } of rows) if (!original) added.push([table, current!])
    }
    for (const { op, table: name, current, renumbered = current } of save?.changes ?? []) {
      const table = this.set.tables.find(name)
      if (table && op === 'insert') added.push([table, this.reader.read(table, renumbered)])
    }
    for (const [table, cells] of added) {
      for (const column of table.columns.items) {
        const value = cells[column.ordinal] ?? null
        if (column.counter && value !== null && keys.realFor(column, value) === undefined)
          keys.learn(column, value, column.convert(column.counter.take()))
      }
    }
  }

  private put(table: TableCore, { stored, original, current: asStored }: ReadRow): void {
    const { reader } = this
    const current = asStored && reader.renumber(table, asStored, original)
    const refuse = (reason: 'key' | 'changed'): void => {
      const all = stored.current ?? stored.original!
      if (!stored.unchanged)
        reader.report(reason, table, cellTexts(stored.current ? enteredIn(stored) : all), all)
    }
    const primary = table.primaryKey?.key
    if (original && !primary?.columns.every(({ ordinal }) => original[ordinal] !== undefined))
      return refuse('key')
    const loaded = this.slotFor(table, original, current)
    if (loaded !== NONE) {
      const isTaken = table.changed.has(loaded)
      if (stored.unchanged && (isTaken || this.landmarks.has(stored.id)))
        return void this.restored.set(stored.id, table.objects.rowAt(loaded))
      if (isTaken) return refuse('changed')
    }
    reader.reportMisfits(table, enteredIn(stored), stored.current)
    const slot = loaded === NONE ? table.rows.allocateSlot() : loaded
    const row = this.write(table, slot, original, stored.unchanged ? original : current)
    this.restored.set(stored.id, row)
    entryOf(this.written, table, () => new Set()).add(slot)
    if (!stored.unchanged) keepRows(table, [slot])
  }

  /** The row that is here already under the same key. An added row takes its place, and its save then says so. */
  private slotFor(table: TableCore, original: Cells | undefined, current: Cells | undefined): number {
    const primary = table.primaryKey?.key
    if (!primary) return NONE
    if (original) return slotByOriginalKey(table, keyIn(primary, original))
    const key = keyIn(primary, current!)
    return (key === null ? undefined : primary.slots(key)[0]) ?? NONE
  }

  private write(
    table: TableCore,
    slot: number,
    original: Cells | undefined,
    current: Cells | undefined,
  ): DataRow {
    const loaded = table.rows.original[slot]!
    const before = original
      ? recordFrom(table, slot, original, loaded === NONE ? table.newRecord(slot) : loaded)
      : NONE
    const after = !current ? NONE : current === original ? before : recordFrom(table, slot, current, before)
    const row = table.objects.rowAt(slot)
    const known = table.unloaded.get(row)
    const unloaded = storedColumns(table).filter(
      (column) =>
        original && original[column.ordinal] === undefined && (loaded === NONE || known?.has(column)),
    )
    if (unloaded.length > 0) table.unloaded.set(row, new Set(unloaded))
    else table.unloaded.delete(row)
    table.log.record(() => (known ? table.unloaded.set(row, known) : table.unloaded.delete(row)))
    table.setProposed(slot, NONE)
    table.setRecords(slot, before, after)
    return row
  }

  /** Children that were not loaded when their parent was deleted or given another key get the relation's rule now. */
  private cascade(table: TableCore, slot: number): void {
    const [original, current] = [table.rows.original[slot]!, table.rows.current[slot]!]
    if (original === NONE || original === current) return
    for (const { parentKey, childKey, onDelete, onUpdate } of table.referencedBy) {
      const key = parentKey.of(original)
      const rule = current === NONE ? onDelete : onUpdate
      if (key === null || rule === 'none' || parentKey.current.first(key) !== NONE) continue
      const follow = (child: number): void => {
        if (rule === 'cascade' && current === NONE) return deleteRow(childKey.table, child)
        beginEdit(childKey.table, child)
        childKey.columns.forEach((column, i) => {
          const detached = rule === 'setNull' ? null : column.defaultValue
          assign(childKey.table, child, column, rule === 'cascade' ? parentKey.values(current)[i] : detached)
        })
        endEdit(childKey.table, child)
      }
      for (const child of childKey.slots(key)) {
        try {
          table.log.operation(() => follow(child))
        } catch {
          // The rest of the draft must not fail for this. The server applies the rule, or says why it cannot.
        }
      }
    }
  }
}

/** The values that came from the user, and not from the server. */
function enteredIn({ original = [], current = [] }: StoredRow): StoredCell[] {
  const before = new Map(original.map(([name, , value]) => [name, JSON.stringify(value)]))
  return current.filter(([name, , value]) => before.get(name) !== JSON.stringify(value))
}
