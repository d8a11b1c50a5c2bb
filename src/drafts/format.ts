import type { Cells, DataColumn, TableCore, TransportChange } from '../data/contract.js'
import { type ColumnType, type ErrorCode, type JsonValue, valueToJson } from '../values/contract.js'

/** Described in docs/drafts.md. A later version may add parts and members, but gives none of these another meaning. */
export const DRAFT_VERSION = 1

/** A value with its column's name and type, so that it can be read under another schema. */
export type StoredCell = readonly [column: string, type: ColumnType, value: JsonValue]

export interface StoredRow {
  readonly id: number
  readonly table: string
  /** Rises in table order. */
  readonly place: number
  /** An added row has no `original`, and a deleted one no `current`. Columns that were not loaded are left out. */
  readonly original?: readonly StoredCell[]
  readonly current?: readonly StoredCell[]
  readonly unchanged?: boolean
  /** An unchanged child that stays at its parent's saved key, which another row has now. */
  readonly passedOn?: boolean
  /** For an added row, the generated keys whose values are temporary. */
  readonly temporary?: readonly string[]
  /** For a deleted row, the relations whose children were all loaded. */
  readonly allChildren?: readonly string[]
}

export interface StoredText {
  readonly column: string
  readonly text: string
  readonly startText: string
  readonly held: boolean
  /** What the control made of the text: a value, or else a fault. */
  readonly value?: StoredCell
  readonly fault?: { readonly code: ErrorCode; readonly message: string; readonly shown: boolean }
}

/** Where one binding source stood, and what had been entered there. */
export interface StoredPlace {
  /** The tables and relations from the top master down. */
  readonly list: readonly string[]
  /** Which of the sources with that list it was. */
  readonly nth: number
  readonly table: string
  /** Missing for a new row that was not in its table yet. */
  readonly row?: StoredRow
  readonly begun: boolean
  readonly proposed: readonly StoredCell[]
  readonly texts: readonly StoredText[]
}

export interface StoredChange extends Omit<TransportChange, 'original' | 'current'> {
  readonly row: number
  readonly original: readonly StoredCell[]
  readonly current: readonly StoredCell[]
  /** `current` with the temporary keys that the rows have now, after an earlier restore. */
  readonly renumbered?: readonly StoredCell[]
  /** The keys that someone else has given the row's parents since it was sent. */
  readonly carried?: readonly StoredCell[]
}

export interface StoredSave {
  readonly key: string
  /** Whether its request said so. */
  readonly exclusive?: boolean
  readonly changes: readonly StoredChange[]
}

/** Writes that a server answered, but not in full. */
export interface StoredDoubts {
  /** Updates and deletes that may have been saved. */
  readonly unknown: readonly StoredChange[]
  /** Inserts that were saved under keys that are not known. */
  readonly unnamed: readonly StoredChange[]
}

/** A part of a draft that could not be restored. */
export interface DraftProblem {
  /** What stood in the way. */
  readonly reason: 'table' | 'column' | 'value' | 'key' | 'changed' | 'edit' | 'format'
  /** Empty for the reason `format`. */
  readonly table: string
  /** The primary key of the row, where that is known. */
  readonly row?: string
  /** What was not restored, by column. */
  readonly values: readonly (readonly [column: string, text: string])[]
}

export interface Head {
  readonly version: number
  readonly savedAt: number
  /** How many rows had unsaved changes. */
  readonly rows: number
  /** Masters come before their details. */
  readonly places?: readonly StoredPlace[]
  /** The ids of inserts that may have been saved. */
  readonly unconfirmed?: readonly number[]
  /** The commands that have had no answer. */
  readonly commands?: readonly { readonly key: string; readonly print: string }[]
  /** The tables that were cleared after the save was sent. */
  readonly cleared?: readonly string[]
  /** Set once the draft has been restored in part. It is then kept only to be read. */
  readonly problems?: readonly DraftProblem[]
}

/** A draft's records by name: `head`, `save`, `doubts`, and `rows 0`, `rows 1` and so on. */
export type Parts = Map<string, unknown>

export function storeCell({ name, type }: DataColumn, value: unknown): StoredCell {
  return [name, type, valueToJson(type, value)]
}

export function storeCells(table: TableCore, cells: Cells): StoredCell[] {
  return table.columns.items
    .filter(({ ordinal }) => cells[ordinal] !== undefined)
    .map((column) => storeCell(column, cells[column.ordinal]))
}

/** The cells that are not null, as text for a person to read. */
export function cellTexts(cells: readonly StoredCell[]): [string, string][] {
  return cells
    .filter(([, , value]) => value !== null)
    .map(([name, , value]) => [name, typeof value === 'string' ? value : JSON.stringify(value)])
}
