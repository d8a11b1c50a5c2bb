import {
  type AggregateName,
  aggregateType,
  compileColumn,
  type Operand,
  type Scope,
} from '../../expression/contract.js'
import { RowbindError } from '../../values/contract.js'
import type { SetCore } from '../core/set-core.js'
import type { TableCore } from '../core/table-core.js'
import type { DataColumn } from '../data-column.js'
import { sameKey } from '../indexes/hash-index.js'
import { NONE } from '../storage/row-store.js'
import { aggregate } from './aggregate-cache.js'
import { typeOf } from './record-scope.js'
import { type Reference, resolveRelation } from './references.js'

interface Preview {
  readonly evaluate: (record: number) => unknown
  /** The tables in which an open edit can change the result. */
  readonly tables: readonly TableCore[]
}

/** Works out what computed columns would hold if every open edit were committed. Nothing is stored. */
export class Previews {
  // Keyed by the formula's references, which are replaced whenever its expression is compiled again.
  private readonly compiled = new WeakMap<readonly Reference[], Preview>()

  constructor(private readonly set: SetCore) {}

  /** The value of any column in `record`, which is its row's proposed or current one. */
  value(column: DataColumn, record: number): unknown {
    if (!column.isComputed) return column.store.get(record)
    const { evaluate, tables } = this.previewOf(column)
    if (tables.every(({ rows }) => rows.proposed.size === 0)) return column.store.get(record)
    try {
      return evaluate(record)
    } catch (error) {
      // Half-typed values may divide by zero, say. The commit reports that; until then there is no result.
      if (error instanceof RowbindError) return null
      throw error
    }
  }

  private previewOf(column: DataColumn): Preview {
    const references = this.set.computed.referencesOf(column)
    let preview = this.compiled.get(references)
    if (!preview) {
      const inputs = references.flatMap(({ column: input }) =>
        input.isComputed ? this.previewOf(input).tables : [input.core],
      )
      const evaluate = compileColumn(column.expression, this.scopeOf(column.core), column.definition)
      this.compiled.set(references, (preview = { evaluate, tables: [...new Set([column.core, ...inputs])] }))
    }
    return preview
  }

  private scopeOf(table: TableCore): Scope<number> {
    return {
      collation: table.collation,
      column: (name) => {
        const column = table.columns.require(name)
        return { ...typeOf(column), read: (record) => this.value(column, record) }
      },
      parent: (relation, name) => {
        const { parentKey, childKey } = resolveRelation(table, 'parent', relation)
        const column = parentKey.table.columns.require(name)
        const read = (record: number): unknown => {
          const key = childKey.of(record)
          const [parent] = key === null ? [] : parentKey.slots(key)
          return parent === undefined ? null : this.value(column, parentKey.table.rows.latestOf(parent))
        }
        return { ...typeOf(column), read }
      },
      childAggregate: (name, relation, columnName) => {
        const { parentKey, childKey } = resolveRelation(table, 'children', relation)
        return this.aggregateOf(name, childKey.table.columns.require(columnName), (record) => {
          // Children keep the committed key until their parent's edit ends.
          const current = table.rows.current[table.rows.owner[record]!]!
          const key = parentKey.of(current === NONE ? record : current)
          if (key === null) return []
          const children = latestRecords(childKey.table, childKey.slots(key))
          return children.filter((child) => sameKey(childKey.of(child), key))
        })
      },
      tableAggregate: (name, columnName) => {
        const operand = this.aggregateOf(name, table.columns.require(columnName), () =>
          latestRecords(table, table.rows.order.toArray()),
        )
        let kept = { revision: -1, value: null as unknown }
        const read = (record: number): unknown => {
          const { revision } = this.set.log
          if (kept.revision !== revision) kept = { revision, value: operand.read(record) }
          return kept.value
        }
        return { ...operand, read }
      },
    }
  }

  private aggregateOf(
    name: AggregateName,
    column: DataColumn,
    recordsOf: (record: number) => number[],
  ): Operand<number> {
    return {
      ...typeOf(column),
      type: aggregateType(name, column.type),
      read: (record) =>
        aggregate(name, column, recordsOf(record), (other) => this.value(column, other)).result(),
    }
  }
}

/** The latest records of `slots`, then those of the table's other edited rows, the new rows of views included. */
function latestRecords(table: TableCore, slots: Iterable<number>): number[] {
  const { rows, pending, objects } = table
  const records = new Set<number>()
  for (const slot of slots) if (rows.current[slot] !== NONE) records.add(rows.latestOf(slot))
  for (const [slot, record] of rows.proposed) {
    if (rows.current[slot] !== NONE || pending.has(objects.existing(slot)!)) records.add(record)
  }
  return [...records]
}
