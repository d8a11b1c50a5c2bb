import type { CodedRules, Routine } from '../../codegen/contract.js'
import type { DataSet, DataTable } from '../../data/contract.js'
import { foldName } from '../../sheets/contract.js'
import { RowbindError } from '../../values/contract.js'
import type { Warn } from '../terminal.js'

export interface SourceFile {
  readonly bytes: Uint8Array
  /** The file's name without its extension. */
  readonly stem: string
  readonly warn: Warn
}

export interface Reading {
  readonly dataSet: DataSet
  /** Whether the tables were worked out from rows, and not declared. */
  readonly isSample: boolean
  readonly isOData?: boolean
  readonly routines?: readonly Routine[]
  readonly rules?: CodedRules
}

export const tablesOf = (dataSet: DataSet): DataTable[] => dataSet.core.tables.items.map(({ face }) => face)

export function tableNamed(dataSet: DataSet, name: string): DataTable | undefined {
  const tables = tablesOf(dataSet)
  return (
    tables.find((table) => table.name === name) ??
    tables.find((table) => foldName(table.name) === foldName(name))
  )
}

export function askForTable(tables: readonly DataTable[], why: string): never {
  throw new RowbindError(
    'Argument',
    `${why} Choose one with --table: ${tables.map(({ name }) => name).join(', ')}.`,
  )
}

/** The table for rows that do not name one: the stated one, the file's namesake, or the one that fits them best. */
export function tableFor(
  schema: DataSet,
  stated: string | undefined,
  stem: string,
  score: (table: DataTable) => number,
): DataTable {
  if (stated !== undefined) return schema.getTable(stated)
  const namesake = tableNamed(schema, stem)
  if (namesake) return namesake
  const tables = tablesOf(schema)
  if (tables.length === 0) throw new RowbindError('Argument', 'The schema has no tables.')
  const scores = tables.map((table) => (tables.length > 1 ? score(table) : 1))
  const best = tables.filter((_, i) => scores[i] === Math.max(...scores))
  return best.length === 1 ? best[0]! : askForTable(best, 'Its columns do not show which table it is for.')
}
