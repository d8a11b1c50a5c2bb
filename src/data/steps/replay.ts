import { entryOf } from '../../values/contract.js'
import { refusalError } from '../core/checks.js'
import { inspectRow, orphansOf } from '../core/enforcement.js'
import type { DataRow } from '../core/faces.js'
import { judgeRecordLocks } from '../core/lock-checks.js'
import { setColumnError } from '../core/row-errors.js'
import { SLOT } from '../core/row-objects.js'
import type { SetCore } from '../core/set-core.js'
import type { TableCore } from '../core/table-core.js'
import type { DataColumn } from '../data-column.js'
import { inBulk } from '../reconcile/records.js'
import { isChanged, sameCell } from '../rows/cells.js'
import { NONE } from '../storage/row-store.js'
import { KeyNumber, valueIn } from './key-numbers.js'
import type { Recorder } from './recorder.js'
import { type Direction, matchesOriginal, type RowImage, type Step, UNLOADED } from './step.js'
import { UndoError } from './undo-error.js'

interface Move {
  readonly row: DataRow
  readonly from: RowImage | undefined
  readonly to: RowImage | undefined
}

/**
 * Takes each row of a step to its other side, or throws and changes nothing. It must run inside an operation.
 * The step holds what cascades and listeners did, so none of them runs again.
 */
export function replay(set: SetCore, { rows }: Step, direction: Direction, recorder: Recorder): void {
  const moves = rows.map(({ row, before, after }): Move =>
    direction === 'undo' ? { row, from: after, to: before } : { row, from: before, to: after },
  )
  moves.forEach(checkRow)
  const numbers = returningNumbers(moves)
  const byTable = new Map<TableCore, Move[]>()
  for (const move of moves) entryOf(byTable, move.row.table.core, () => []).push(move)
  const { departures } = recorder
  const written: [DataRow, oldCurrent: number][] = []
  set.computed.deferred(() => {
    for (const [table, own] of byTable) {
      const returning = own.filter(({ from }) => !from)
      returning.sort((a, b) => departures.leftAt(b.row) - departures.leftAt(a.row))
      inBulk(table, own.length, () => {
        for (const move of own.filter(({ from }) => from).concat(returning))
          written.push([move.row, write(move, numbers, recorder)])
      })
    }
  })
  if (set.origin === 'undo') for (const [row, oldCurrent] of written) checkLocks(row, oldCurrent)
  if (set.enforceConstraints) for (const [row, oldCurrent] of written) checkConstraints(row, oldCurrent)
  recorder.numbers.renumber(numbers)
  for (const { row, cause } of rows)
    if (isChanged(row)) row.table.core.setCause(row[SLOT], direction === 'redo' ? cause : undefined)
  for (const { row, from, to } of moves) if (!to) recorder.absent.set(row, from!)
}

/** The row must be as the step left it, in the columns that the step is about. */
function checkRow({ row, from, to }: Move): void {
  if (row.hasVersion('current') !== Boolean(from)) throw new UndoError(from ? 'gone' : 'changed', row)
  if (!from) return
  if (!to && row.hasVersion('proposed')) throw new UndoError('editing', row)
  for (const column of row.table.columns) {
    const cell = from.cells[column.ordinal]
    if (
      cell !== undefined &&
      cell !== UNLOADED &&
      !sameCell(column, valueIn(cell), row.get(column, 'current'))
    )
      throw new UndoError('changed', row, { column: column.name })
  }
}

/** The generated number of each row that comes back: its old one, unless another row has that by now. */
function returningNumbers(moves: readonly Move[]): Map<KeyNumber, unknown> {
  const numbers = new Map<KeyNumber, unknown>()
  const moving = new Set<DataRow | undefined>(moves.map(({ row }) => row))
  for (const { row, from, to } of moves) {
    for (const cell of from ? [] : to!.cells) {
      if (!(cell instanceof KeyNumber) || to!.cells[cell.column.ordinal] !== cell) continue
      const { column, value } = cell
      const table = row.table.core
      if (column.core !== table) continue
      const holders = row.rowState === 'detached' ? table.key([column]).slots(column.keyOf(value)) : []
      const isTaken =
        column.isTemporary(value) && holders.some((slot) => !moving.has(table.objects.existing(slot)))
      numbers.set(cell, isTaken ? column.convert(column.counter!.take()) : value)
    }
  }
  return numbers
}

/** Gives the record that was current. */
function write(move: Move, numbers: ReadonlyMap<KeyNumber, unknown>, { departures }: Recorder): number {
  const { row, from, to } = move
  const table = row.table.core
  const joins = row.rowState === 'detached'
  const slot = table.objects.occupy(row)
  const original = table.rows.original[slot]!
  const current = table.rows.current[slot]!
  if (!to) {
    table.setRecords(slot, original, NONE)
    return current
  }
  const record = table.newRecord(slot, from ? current : original)
  for (const column of table.columns.items) {
    const cell = to.cells[column.ordinal]
    if (cell === undefined) continue
    if (cell === UNLOADED) column.store.set(record, unloadedValue(move, column))
    else column.store.set(record, cell instanceof KeyNumber ? (numbers.get(cell) ?? cell.value) : cell)
    // What was set on this field described its other value.
    if (from) setColumnError(row, column, '')
  }
  if (joins) table.setProposed(slot, NONE)
  else table.rebaseEdit(slot, current, record)
  const isUnchanged = !to.isTouched && matchesOriginal(table, original, record)
  const [index, sequence] = joins ? departures.takePlace(row) : []
  table.setRecords(slot, original, isUnchanged ? original : record, index, sequence)
  return current
}

/** A value that was never loaded can be put back only while the server still has it. */
function unloadedValue({ row, from }: Move, column: DataColumn): unknown {
  if (row.hasVersion('original') && (!from || column.core.unloaded.get(row)?.has(column)))
    return row.get(column, 'original')
  throw new UndoError('notLoaded', row, { column: column.name })
}

function checkLocks(row: DataRow, oldCurrent: number): void {
  const table = row.table.core
  const refusal = judgeRecordLocks(table, row[SLOT], oldCurrent, table.rows.current[row[SLOT]]!)
  if (refusal) throw new UndoError('constraint', row, { cause: refusalError(table, refusal) })
}

function checkConstraints(row: DataRow, oldCurrent: number): void {
  const table = row.table.core
  const refuse = (message: string): never => {
    throw new UndoError('constraint', row, { cause: table.error('Constraint', message) })
  }
  inspectRow(table, row[SLOT], ({ message }) => refuse(message))
  orphansOf(table, oldCurrent).forEach(refuse)
}
