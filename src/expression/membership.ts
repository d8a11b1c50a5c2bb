import { type Collation, type ColumnType, keyFor } from '../values/contract.js'
import { mismatch } from './coercion.js'
import { comparedAs, comparisonCaster } from './comparison.js'
import type { Boxed, Operation } from './term.js'

/** Tests values of `from` against `items`, with both converted to `type`. */
export function setOperation(
  from: ColumnType,
  type: ColumnType,
  items: readonly Boxed[],
  collation: Collation,
): Operation {
  const cast = comparisonCaster(from, type)
  const key = keyFor(type, collation)
  const keys = new Set<unknown>()
  let failure: unknown
  try {
    for (const item of items) keys.add(key(comparisonCaster(item.type, type)(item.value)))
  } catch (error) {
    failure = error
  }
  return {
    type: 'boolean',
    apply: (value) => {
      if (keys.has(key(cast(value)))) return true
      // ADO.NET tries the items in turn, so an unfit one fails only the rows that get as far.
      if (failure) throw failure
      return false
    },
  }
}

/** Unlike `=`, IN converts each item to the type on its left. */
export function inOperation(from: ColumnType, items: readonly Boxed[], collation: Collation): Operation {
  const type = comparedAs(from)
  return type === null ? mismatch('boolean', 'IN', from) : setOperation(from, type, items, collation)
}
