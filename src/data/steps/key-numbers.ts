import { entryOf } from '../../values/contract.js'
import { numberSources } from '../core/links.js'
import type { DataColumn } from '../data-column.js'
import { NONE } from '../storage/row-store.js'
import type { Step } from './step.js'

/** An autoIncrement number. Every step that holds it, as a key or a foreign key, shares this and so follows it. */
export class KeyNumber {
  constructor(
    readonly column: DataColumn,
    public value: unknown,
  ) {}
}

export function valueIn(cell: unknown): unknown {
  return cell instanceof KeyNumber ? cell.value : cell
}

/** The numbers that steps hold, by the value that each has in the data set now. */
export class KeyNumbers {
  private readonly byColumn = new Map<DataColumn, Map<unknown, KeyNumber>>()
  private count = 0
  private pruneAt = 0

  find(column: DataColumn, value: unknown): KeyNumber | undefined {
    return this.byColumn.get(column)?.get(value)
  }

  /** Replaces each generated number in the steps' cells by its `KeyNumber`. */
  share({ rows }: Pick<Step, 'rows'>): void {
    const sources = new Map<DataColumn, DataColumn[]>()
    for (const { row, before, after } of rows) {
      for (const column of row.table.columns) {
        const [source] = entryOf(sources, column, numberSources)
        for (const image of source ? [before, after] : []) {
          const value = image?.cells[column.ordinal] ?? null
          if (value === null || typeof value === 'symbol') continue
          image!.cells[column.ordinal] = this.find(source!, value) ?? this.list(new KeyNumber(source!, value))
        }
      }
    }
  }

  /** All move together, since one's new value may be another's old one. */
  renumber(moves: ReadonlyMap<KeyNumber, unknown>): void {
    for (const number of moves.keys()) {
      if (this.find(number.column, number.value) === number)
        this.byColumn.get(number.column)!.delete(number.value)
    }
    for (const [number, value] of moves) this.list(Object.assign(number, { value }))
  }

  /** A number whose row has left may go to another row, which the old steps are not about. */
  release(column: DataColumn, value: unknown): void {
    if (this.find(column, value) && !isInUse(column, value)) this.byColumn.get(column)!.delete(value)
  }

  /** Now and then, forgets the numbers that none of these steps holds. */
  prune(steps: readonly Step[]): void {
    if (steps.length > 0 && this.count <= this.pruneAt) return
    const held = new Set<unknown>()
    for (const { before, after } of steps.flatMap(({ rows }) => rows)) {
      for (const cell of [...(before?.cells ?? []), ...(after?.cells ?? [])])
        if (cell instanceof KeyNumber) held.add(cell)
    }
    for (const numbers of this.byColumn.values())
      for (const [value, number] of numbers) if (!held.has(number)) numbers.delete(value)
    this.count = held.size
    this.pruneAt = 2 * held.size + 1000
  }

  private list(number: KeyNumber): KeyNumber {
    entryOf(this.byColumn, number.column, () => new Map()).set(number.value, number)
    this.count++
    return number
  }
}

function isInUse(column: DataColumn, value: unknown): boolean {
  const { current, superseded } = column.core.key([column])
  const key = column.keyOf(value)
  return current.first(key) !== NONE || superseded.first(key) !== NONE
}
