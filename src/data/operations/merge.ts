import { announceRowChanged, announceRowChanging } from '../core/announce.js'
import { clearErrors, copyErrors } from '../core/row-errors.js'
import type { TableCore } from '../core/table-core.js'
import { NONE } from '../storage/row-store.js'
import { RecordImporter } from './add-rows.js'
import { matchRows, primaryKeyIn } from './match-rows.js'
import { withNumbersReserved } from './reserve-numbers.js'

/** Merges the rows of tables whose columns are already matched. It must run with constraints deferred. */
export function mergeTables(
  pairs: readonly (readonly [to: TableCore, from: TableCore])[],
  preserveChanges: boolean,
): void {
  withNumbersReserved(
    pairs.map(([to, from]) => [to, () => valuesFrom(to, from)]),
    () => pairs.forEach(([to, from]) => mergeRows(to, from, preserveChanges)),
  )
}

function* valuesFrom(table: TableCore, source: TableCore): Generator<readonly unknown[]> {
  const importer = new RecordImporter(table, source)
  const { order, original, current } = source.rows
  for (const slot of order.toArray())
    yield importer.values(original[slot] === NONE ? current[slot]! : original[slot]!)
}

function mergeRows(table: TableCore, source: TableCore, preserveChanges: boolean): void {
  const { rows } = source
  if (rows.order.length === 0) return
  const importer = new RecordImporter(table, source)
  const canMatch = table.rows.order.length > 0
  table.bulk(() => {
    for (const sourceSlot of rows.order.toArray()) {
      const original = rows.original[sourceSlot]!
      const current = rows.current[sourceSlot]!
      const key = canMatch
        ? primaryKeyIn(table, importer.values(original === NONE ? current : original))
        : undefined
      const [slot] = key === undefined ? [] : matchRows(table.primaryKey!.key, key, 'original')
      if (slot === undefined) {
        importer.row(sourceSlot)
        continue
      }
      mergeRow(table, slot, importer, original, current, preserveChanges)
      const existing = table.objects.existing(slot)
      if (source.withErrors.has(sourceSlot))
        copyErrors(source.objects.rowAt(sourceSlot), table.objects.rowAt(slot))
      else if (existing && !preserveChanges) clearErrors(existing)
    }
  })
}

/** The incoming original always wins. The incoming current version does too, unless changes are preserved. */
function mergeRow(
  table: TableCore,
  slot: number,
  importer: RecordImporter,
  incomingOriginal: number,
  incomingCurrent: number,
  preserveChanges: boolean,
): void {
  const oldOriginal = table.rows.original[slot]!
  const oldCurrent = table.rows.current[slot]!
  const wasUnchanged = oldOriginal === oldCurrent
  const original =
    incomingOriginal === NONE ? oldOriginal : importer.record(slot, incomingOriginal, oldOriginal)

  let current: number
  if (preserveChanges) current = wasUnchanged ? table.newRecord(slot, oldCurrent) : oldCurrent
  else if (wasUnchanged && incomingOriginal === incomingCurrent) current = original
  else current = importer.record(slot, incomingCurrent, oldCurrent)

  // ADO.NET replaces the two versions one after the other, and its events show the state in between.
  if (current === NONE) {
    table.setRecords(slot, original, wasUnchanged ? original : oldCurrent)
    if (oldCurrent === NONE) return
    announceRowChanging(table, slot, 'delete', NONE)
    table.setProposed(slot, NONE)
    table.setRecords(slot, original, NONE)
    announceRowChanged(table, slot, 'delete')
    return
  }
  if (table.isTypedInto(slot)) table.rebaseEdit(slot, oldCurrent, current)
  const stayUnchanged = current === original
  if (oldCurrent === NONE || (wasUnchanged && !stayUnchanged))
    announceRowChanging(table, slot, 'change', current)
  table.setRecords(slot, stayUnchanged ? original : oldOriginal, current)
  announceRowChanged(table, slot, 'change')
  table.setRecords(slot, original, current)
}
