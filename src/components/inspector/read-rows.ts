import { cellIsComplete, NONE, SLOT } from '../../data/bulk.js'
import type { DataTable, RowState } from '../../data/contract.js'
import { sameValue } from '../../values/contract.js'
import { pageStart } from '../parts/pager.js'

export const PAGE = 25
const LONGEST_TEXT = 200

export type RowChoice = 'all' | 'changed' | 'withErrors'

export interface InspectedCell {
  /** Null stands for null. */
  readonly text: string | null
  readonly isComplete: boolean
  /** Whether it differs from the version above it. */
  readonly differs: boolean
  readonly error: string
}

export interface InspectedRow {
  readonly index: number
  readonly state: RowState
  readonly error: string
  readonly versions: readonly { readonly name: string; readonly cells: readonly InspectedCell[] }[]
}

export interface RowPage {
  readonly columns: readonly { readonly name: string; readonly type: string }[]
  readonly start: number
  readonly count: number
  readonly rows: readonly InspectedRow[]
}

/** A developer wants the value as the program has it, not as a person would see it. */
function rawText(value: unknown): string | null {
  if (value === null) return null
  if (value instanceof Uint8Array) return `Uint8Array(${value.length})`
  let text: string
  try {
    text = typeof value === 'object' || value === '' ? JSON.stringify(value) : String(value)
  } catch {
    // It has a cycle or a bigint in it.
    text = Object.prototype.toString.call(value)
  }
  return text.length > LONGEST_TEXT ? `${text.slice(0, LONGEST_TEXT)}…` : text
}

function inspect({ core, columns, rows }: DataTable, slot: number): InspectedRow {
  const row = core.objects.rowAt(slot)
  const [original, current] = [core.rows.original[slot]!, core.rows.current[slot]!]
  const records = Object.entries({
    original: original === current ? NONE : original,
    current,
    proposed: core.rows.proposedOf(slot),
  }).filter(([, record]) => record !== NONE)
  const versions = records.map(([name, record], i) => ({
    name,
    cells: columns.map((column) => {
      const value = row.get(column, name as 'original' | 'current' | 'proposed')
      return {
        text: rawText(value),
        isComplete: name === 'original' ? !core.isUnloaded(record, column) : cellIsComplete(record, column),
        differs: i > 0 && !sameValue(value, column.store.get(records[i - 1]![1])),
        error: i === records.length - 1 ? row.getColumnError(column) : '',
      }
    }),
  }))
  return { index: rows.indexOf(row), state: row.rowState, error: row.rowError, versions }
}

/** One page of a table's rows, deleted ones included. With `all` its cost does not depend on the table's size. */
export function readPage(table: DataTable, choice: RowChoice, place: number): RowPage {
  const { core } = table
  const chosen = choice === 'all' ? undefined : core.inTableOrder(core[choice])
  const count = chosen?.length ?? table.rows.count
  const start = pageStart(place, PAGE, count)
  const rows = Array.from({ length: Math.min(PAGE, count - start) }, (_, i) =>
    inspect(table, chosen ? chosen[start + i]! : table.rows.at(start + i)![SLOT]),
  )
  return { columns: table.columns.map(({ name, type }) => ({ name, type })), start, count, rows }
}
