import type { DataRow, DataTable } from '../../data/contract.js'
import { valueToJson } from '../../values/contract.js'

/** One level of a drill-down: a parent's key and a relation's name, each as it is written in a path. */
export type PathStep = readonly [key: string, relation: string]

export function stepTo(row: DataRow, relation: string): PathStep {
  const { primaryKey, rows } = row.table
  const values = primaryKey.map((column) => String(valueToJson(column.type, row.get(column, 'current'))))
  const key = values.length > 0 ? values.map(encodeURIComponent).join(',') : String(rows.indexOf(row))
  return [key, encodeURIComponent(relation)]
}

export function writePath(steps: readonly PathStep[]): string {
  return steps.flat().join('/')
}

export function readPath(path: string): PathStep[] {
  const parts = path === '' ? [] : path.split('/')
  return parts.flatMap((key, i): PathStep[] => (i % 2 === 0 ? [[key, parts[i + 1] ?? '']] : []))
}

/** A path comes from an address, so its key may be anything. */
export function rowAt(table: DataTable, [key]: PathStep): DataRow | undefined {
  try {
    if (table.primaryKey.length === 0) return /^\d+$/.test(key) ? table.rows.at(Number(key)) : undefined
    return table.find(...key.split(',').map(decodeURIComponent))
  } catch {
    return undefined
  }
}
