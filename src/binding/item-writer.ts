import { SLOT } from '../data/bulk.js'
import type { DataColumn, DataRow } from '../data/contract.js'
import { RowbindError, sameValue } from '../values/contract.js'
import { isPrimitive, readProperty } from './item-columns.js'

interface Property {
  readonly exists: boolean
  readonly value: unknown
}

/** Whether a property's value is the one that a cell holds. */
export function standsFor(column: DataColumn, property: unknown, value: unknown): boolean {
  try {
    return sameValue(column.convert(property), value)
  } catch (error) {
    if (error instanceof RowbindError) return false
    throw error
  }
}

/**
 * Writes one edit of a row to its item. It touches only the properties that the edit has assigned, since the
 * application may have changed the others, and it can put each back exactly as it was.
 */
export class ItemWriter {
  readonly columns = new Set<DataColumn>()
  private readonly before = new Map<DataColumn, Property>()

  constructor(
    private readonly row: DataRow,
    private readonly toProperty: (column: DataColumn, value: unknown) => unknown,
  ) {}

  /** What a property held before this edit. */
  committed(item: unknown, column: DataColumn): unknown {
    const before = this.before.get(column)
    return before ? (before.value ?? null) : readProperty(item, column.name)
  }

  /** Tells whether the item took the value. Its setter may also throw. */
  write(item: unknown, column: DataColumn, value: unknown): boolean {
    const { name } = column
    this.columns.add(column)
    if (column.readOnly || standsFor(column, readProperty(item, name), value)) return true
    if (isPrimitive(item)) return false
    const target = item as Record<string, unknown>
    const exists = name in Object.prototype ? Object.hasOwn(target, name) : name in target
    const before = this.before.get(column) ?? { exists, value: exists ? target[name] : undefined }
    this.before.set(column, before)
    const restores = standsFor(column, before.value, value)
    if (restores && !before.exists) return Reflect.deleteProperty(target, name)
    const property = restores ? before.value : this.toProperty(column, value)
    if (name !== '__proto__') return Reflect.set(target, name, property)
    return Reflect.defineProperty(target, name, {
      value: property,
      writable: true,
      enumerable: true,
      configurable: true,
    })
  }

  refusal(item: unknown, column: DataColumn): RowbindError {
    const why = isPrimitive(item)
      ? 'this place in the list holds no object'
      : 'the item is frozen, or has no setter for it'
    return column.core.error(
      'ReadOnly',
      `${column.name} cannot be set, because ${why}.`,
      this.row[SLOT],
      column,
    )
  }
}
