import type { ColumnSchema, DataColumn } from '../data/contract.js'
import type { ColumnType } from '../values/contract.js'

/** The name of the one column in a list of primitives. */
export const VALUE_COLUMN = 'value'

export type ItemColumns = Readonly<Record<string, ColumnSchema>>

export function isPrimitive(item: unknown): boolean {
  return typeof item !== 'object' || item === null || item instanceof Date
}

export function readProperty(item: unknown, name: string): unknown {
  if (isPrimitive(item)) return name === VALUE_COLUMN ? (item ?? null) : null
  // A missing property named `constructor` or `toString` must not find the one that all objects inherit.
  const inherited = name in Object.prototype && !Object.hasOwn(item as object, name)
  return inherited ? null : ((item as Record<string, unknown>)[name] ?? null)
}

/** Works out a column for each property that the items have, getters of their class included. */
export function inferColumns(items: readonly unknown[]): Map<string, ColumnSchema> {
  const types = new Map<string, ColumnType | undefined>()
  const gettersOf = new Map<unknown, string[]>()
  const readOnly = new Set<string>()
  for (const item of items) {
    const prototype: unknown = isPrimitive(item) ? null : Object.getPrototypeOf(item)
    if (!gettersOf.has(prototype)) gettersOf.set(prototype, classGetters(prototype, readOnly))
    const names = isPrimitive(item)
      ? [VALUE_COLUMN]
      : [...Object.keys(item as object), ...gettersOf.get(prototype)!]
    for (const name of names) {
      const value = readProperty(item, name)
      if (typeof value === 'function' || name === '') continue
      const [known, found] = [types.get(name), typeOf(value)]
      types.set(name, known && found && known !== found ? 'object' : (known ?? found))
    }
  }
  return new Map(
    Array.from(types, ([name, type = 'string']) => [name, { type, readOnly: readOnly.has(name) }]),
  )
}

/** A cell's value as a property holds it: dates go back to being `Date`s where they came as such. */
export function toProperty(column: DataColumn, value: unknown, asDate: boolean): unknown {
  if (!asDate || value === null) return value
  return new Date(column.type === 'date' ? `${value as string}T00:00:00` : (value as string))
}

function classGetters(prototype: unknown, readOnly: Set<string>): string[] {
  const names: string[] = []
  for (let level = prototype; level && level !== Object.prototype; level = Object.getPrototypeOf(level)) {
    for (const [name, { get, set }] of Object.entries(Object.getOwnPropertyDescriptors(level))) {
      if (get) names.push(name)
      if (get && !set) readOnly.add(name)
    }
  }
  return names
}

function typeOf(value: unknown): ColumnType | undefined {
  if (value === null) return undefined
  if (typeof value === 'string') return 'string'
  if (typeof value === 'number') return 'double'
  if (typeof value === 'boolean') return 'boolean'
  if (typeof value === 'bigint') return BigInt.asIntN(64, value) === value ? 'int64' : 'object'
  if (value instanceof Date) return Number.isNaN(value.getTime()) ? 'object' : 'dateTime'
  return value instanceof Uint8Array ? 'binary' : 'object'
}
