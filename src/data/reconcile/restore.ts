import { groupBy } from '../../values/contract.js'
import { announceRowChanged } from '../core/announce.js'
import type { DataRow } from '../core/faces.js'
import { childFate } from '../core/links.js'
import { SLOT } from '../core/row-objects.js'
import type { SetCore } from '../core/set-core.js'
import type { TableCore } from '../core/table-core.js'
import type { DataColumn } from '../data-column.js'
import type { DataRelation } from '../data-relation.js'
import { recordFrom } from '../operations/add-rows.js'
import {
  type Cells,
  cellsOf,
  isChanged,
  keyIn,
  rowsWith,
  savedRow,
  storedColumns,
  unloadedAt,
  valuesIn,
} from '../rows/cells.js'
import { rowsUnderWork, unsavedRows } from '../rows/family.js'
import { NONE } from '../storage/row-store.js'
import { followUnsavedChanges } from './late-children.js'
import { reconcile } from './reconciliation.js'
import { inBulk, trustParents } from './records.js'

/** A row as a draft has it. An added one has no `original`, and a deleted one no `current`. */
export interface DraftRow {
  readonly table: TableCore
  readonly original: Cells | undefined
  /** The same object as `original` if the row is unchanged. */
  readonly current: Cells | undefined
  /** The user has entered nothing in it, so a loaded copy will do. */
  readonly isLandmark: boolean
  /** It is not to follow its parent's change. */
  readonly isPassedOn: boolean
  /** For a deleted row, the relations whose children were all loaded. */
  readonly allChildren: readonly DataRelation[]
}

/**
 * Puts a draft's rows back as they were, with no rule or veto: a save checks them. It gives the row for each. One is
 * left out, with the rest of its family's change, where it would cost the page an unsaved change of its own.
 */
export function restoreRows(set: SetCore, drafted: readonly DraftRow[]): Map<DraftRow, DataRow> {
  const restored = new Map<DraftRow, DataRow>()
  const loaded = new Map(drafted.map((row) => [row, loadedCopyOf(row)]))
  const causes = causesAmong(drafted)
  const refused = refusedAmong(set, loaded, causes)
  const written: DraftRow[] = []
  for (const [row, copy] of loaded) {
    if (copy && row.original === row.current && (row.isLandmark || isChanged(copy))) restored.set(row, copy)
    else if (!refused.has(row) && !isGoneLandmark(row)) written.push(row)
  }

  const putAll = (): void => {
    const claimed = new Set([...written.map((row) => loaded.get(row)), ...restored.values()])
    for (const [table, rows] of groupBy(written, (row) => row.table))
      inBulk(table, rows.length, () =>
        rows.forEach((row) => restored.set(row, put(row, loaded.get(row), claimed))),
      )
    for (const [row, cause] of causes) {
      const [child, parent] = [restored.get(row), restored.get(cause)]
      if (child && parent && !refused.has(row)) row.table.setCause(child[SLOT], { row: parent, how: 'late' })
    }
    const staying = [...written, ...drafted.filter(({ isPassedOn }) => isPassedOn)]
    const own = new Set<DataRow | undefined>(staying.flatMap((row) => restored.get(row) ?? []))
    const places = written.map((row) => ({
      table: row.table,
      slot: restored.get(row)![SLOT],
      allChildren: row.allChildren,
    }))
    for (const place of places)
      followUnsavedChanges({ ...place, oldOriginal: NONE, oldCurrent: NONE }, (table, slot) =>
        own.has(table.objects.existing(slot)),
      )
    for (const { table, slot } of places) {
      for (const record of [table.rows.original[slot]!, table.rows.current[slot]!])
        if (record !== NONE) for (const foreignKey of table.foreignKeys) foreignKey.trustParentOf(record)
      announceRowChanged(table, slot, 'changeCurrentAndOriginal')
    }
  }
  reconcile(set, 'changeCurrentAndOriginal', putAll, 'restore')
  return restored
}

/** A child that was stored only to keep its parent, and that the server has deleted since, must not come back. */
function isGoneLandmark({ table, isLandmark, isPassedOn }: DraftRow): boolean {
  return isLandmark && isPassedOn && table.coverage.extent === 'all'
}

function loadedCopyOf({ table, original }: DraftRow): DataRow | undefined {
  return original && savedRow(table, keyIn(table.primaryKey!.key, original))
}

function holdersOf({ table, current }: DraftRow): DataRow[] {
  const primary = table.primaryKey?.key
  return primary && current ? rowsWith(primary, keyIn(primary, current), 'current') : []
}

/** For each row that is as a relation's rule would leave it, the parent whose change it follows. */
function causesAmong(drafted: readonly DraftRow[]): Map<DraftRow, DraftRow> {
  const byTable = groupBy(
    drafted.filter(({ original, current }) => original && original !== current),
    (row) => row.table,
  )
  const causes = new Map<DraftRow, DraftRow>()
  for (const [table, children] of byTable) {
    for (const link of table.foreignKeys) {
      const { parentKey, childKey } = link
      const parents = new Map(
        byTable.get(parentKey.table)?.map((row) => [keyIn(parentKey, row.original!), row]),
      )
      for (const child of children) {
        const key = keyIn(childKey, child.original!)
        const parent = key === null ? undefined : parents.get(key)
        if (!parent || parent === child || (parent.current && keyIn(parentKey, parent.current) === key))
          continue
        const fate = childFate(link, parent.current && valuesIn(parentKey, parent.current))
        const follows =
          typeof fate === 'string'
            ? fate === 'delete' && !child.current
            : child.current && keyIn(childKey, child.current) === childKey.fromValues(fate)
        if (follows) causes.set(child, parent)
      }
    }
  }
  return causes
}

function refusedAmong(
  set: SetCore,
  loaded: ReadonlyMap<DraftRow, DataRow | undefined>,
  causes: ReadonlyMap<DraftRow, DraftRow>,
): Set<DraftRow> {
  const underWork = rowsUnderWork(unsavedRows(set))
  const refused = new Set<DraftRow>()
  for (const [row, copy] of loaded) {
    const clashes = copy && (row.current ? isChanged(copy) : underWork.has(copy))
    if (clashes || holdersOf(row).some(isChanged)) refused.add(row)
  }
  const followers = groupBy(causes.keys(), (row) => causes.get(row))
  for (const row of refused) for (const follower of followers.get(row) ?? []) refused.add(follower)
  return refused
}

function put(drafted: DraftRow, copy: DataRow | undefined, claimed: Set<DataRow | undefined>): DataRow {
  const { table, original, current } = drafted
  const { coverage, rows, set } = table
  // The page may have this very row under the key that an unanswered save gave it. If not, its save will clash.
  const inTheWay = holdersOf(drafted).filter((other) => !claimed.has(other))
  const displaced = inTheWay.map((other) => cellsOf(other, 'original')!)
  const slot = (copy ?? inTheWay.shift())?.[SLOT] ?? rows.allocateSlot()
  for (const other of inTheWay) table.setRecords(other[SLOT], NONE, NONE)

  const loaded = copy ? rows.original[slot]! : NONE
  const before = original
    ? recordFrom(table, slot, original, loaded === NONE ? table.newRecord(slot) : loaded)
    : NONE
  const after = !current ? NONE : current === original ? before : recordFrom(table, slot, current, before)
  const known = unloadedAt(table, slot)
  const isUnloaded = (column: DataColumn): boolean =>
    original !== undefined && original[column.ordinal] === undefined && (!copy || Boolean(known?.has(column)))
  table.setUnloaded(slot, storedColumns(table).filter(isUnloaded))
  if (copy && after !== NONE) table.rebaseEdit(slot, rows.current[slot]!, after)
  else table.setProposed(slot, NONE)
  table.setRecords(slot, before, after)

  const row = table.objects.rowAt(slot)
  claimed.add(row)
  if (original) coverage.noteServerRows()
  if (original !== current) coverage.borrowed.delete(row)
  for (const relation of drafted.allChildren) relation.childKey.table.coverage.addChildrenOf(row, relation)
  // A draft is old news.
  if (original) set.journal.held.hold(row)
  for (const cells of displaced) {
    set.journal.held.holdOther(row, cells)
    for (const { parentKey, childKey } of table.referencedBy)
      for (const child of rowsWith(childKey, keyIn(parentKey, cells), 'original'))
        trustParents(childKey.table, child[SLOT])
  }
  return row
}
