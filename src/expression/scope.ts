import type { Collation, ColumnType, RowTest, Sieve } from '../values/contract.js'
import type { ExistsNode } from './syntax-tree.js'

export type AggregateName = 'sum' | 'avg' | 'min' | 'max' | 'count' | 'stDev' | 'var'

/** Something an expression reads from outside itself. `read` gives a value of `type`, or null. */
export interface Operand<Row> {
  readonly type: ColumnType
  readonly read: (row: Row) => unknown
  /** How this operand's text compares, where that differs from the scope's. */
  readonly collation?: Collation
  /** Reads `compute(value)` for a row, calling it once for each distinct value, null included, on first need. */
  memoize?<T>(compute: (value: unknown) => T): RowTest<Row, T>
  /** Keeps the rows whose number is below, at or above `bound`, as bits 0, 1 and 2 of `sides` say. NaN is below. */
  readonly numberSieve?: ((bound: number, sides: number) => Sieve) | undefined
  /** For a decimal: `Number(read(row))` where that is known without making the text, and otherwise null. */
  readonly nearestDouble?: ((row: Row) => number | null) | undefined
}

/**
 * Resolves the names in an expression. Each method is called while compiling, and throws `Evaluate` for a
 * name that it does not know. A `relation` of null stands for the table's only relation in that direction.
 */
export interface Scope<Row> {
  readonly collation: Collation
  column(name: string): Operand<Row>
  parent(relation: string | null, column: string): Operand<Row>
  childAggregate(aggregate: AggregateName, relation: string | null, column: string): Operand<Row>
  tableAggregate(aggregate: AggregateName, column: string): Operand<Row>
  exists(node: ExistsNode): Operand<Row>
}
