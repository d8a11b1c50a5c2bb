import type { DataColumn } from '../../data/contract.js'
import { valueFromJson } from '../../values/contract.js'

/** Columns convert the JSON of every type but these two by themselves. */
export function readValue({ type }: DataColumn, json: unknown): unknown {
  return type === 'object' || type === 'binary' ? valueFromJson(type, json) : json
}
