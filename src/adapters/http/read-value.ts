import type { DataColumn } from '../../data/contract.js'
import { valueFromJson } from '../../values/contract.js'

/** Columns convert the JSON of every type but these two by themselves. */
const needsReading = ({ type }: DataColumn): boolean => type === 'object' || type === 'binary'

export function readValue(column: DataColumn, json: unknown): unknown {
  return needsReading(column) ? valueFromJson(column.type, json) : json
}

export function readValues(column: DataColumn, list: unknown[]): unknown[] {
  return needsReading(column) ? list.map((json) => valueFromJson(column.type, json)) : list
}
