import {
  type AggregateName,
  aggregateType,
  compileColumn,
  compileCondition,
  type Operand,
  type Scope,
} from '../../expression/contract.js'
import { RowbindError } from '../../values/contract.js'
import type { SetCore } from '../core/set-core.js'
import type { TableCore } from '../core/table-core.js'
import type { DataColumn } from '../data-column.js'
import type { DataRelation } from '../data-relation.js'
import { type KeyValue, sameKey } from '../indexes/hash-index.js'
import { NONE } from '../storage/row-store.js'
import { aggregate } from './aggregate-cache.js'
import { typeOf } from './record-scope.js'
import { type Reference, resolveRelation, textOf } from './references.js'
import type { Swap } from './tally.js'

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
      const evaluate = compileColumn(
        column.expression,
        this.scopeOf(column.core, references),
        column.definition,
      )
      this.compiled.set(references, (preview = { evaluate, tables: [...new Set([column.core, ...inputs])] }))
    }
    return preview
  }

  private scopeOf(table: TableCore, references: readonly Reference[]): Scope<number> {
    /** Where the rows that it reads are not all here, a server may have told the value. */
    const orTold = (
      text: string,
      local: Operand<number>,
      edits?: (record: number) => Swap,
    ): Operand<number> => {
      const far = references.find(({ operand }) => operand?.text === text)?.operand
      const read = (record: number): unknown => {
        const told = far && this.set.serverValues?.valueOf(far, record, edits)
        return told === undefined ? local.read(record) : told
      }
      return { ...local, read }
    }
    return {
      collation: table.collation,
      column: (name) => {
        const column = table.columns.require(name)
        return { ...typeOf(column), read: (record) => this.value(column, record) }
      },
      parent: (relationName, name) => {
        const relation = resolveRelation(table, 'parent', relationName)
        const { parentKey, childKey } = relation
        const column = parentKey.table.columns.require(name)
        const read = (record: number): unknown => {
          const key = childKey.of(record)
          const [parent] = key === null ? [] : parentKey.slots(key)
          return parent === undefined ? null : this.value(column, parentKey.table.rows.latestOf(parent))
        }
        return orTold(textOf({ from: 'parent', relation, column }), { ...typeOf(column), read })
      },
      childAggregate: (name, relationName, columnName) => {
        const relation = resolveRelation(table, 'children', relationName)
        const column = relation.childKey.table.columns.require(columnName)
        return orTold(
          textOf({ from: 'children', relation, column }, name),
          this.aggregateOf(name, column, (record) => latestChildren(relation, record)),
          (record) => this.swap(column, childSlots(relation, record), latestChildren(relation, record)),
        )
      },
      exists: (node) => {
        const relation = resolveRelation(table, 'children', node.relation)
        const test = compileCondition(node.condition, this.scopeOf(relation.childKey.table, []))
        return orTold(node.text, {
          type: 'boolean',
          read: (record) => latestChildren(relation, record).some(test),
        })
      },
      tableAggregate: (name, columnName) => {
        const column = table.columns.require(columnName)
        const operand = this.aggregateOf(name, column, () => latestRecords(table, table.rows.order.toArray()))
        const read = this.perRevision(operand.read)
        const edits = this.perRevision(() => {
          const slots = table.rows.order.toArray()
          return this.swap(column, slots, latestRecords(table, slots))
        })
        return orTold(textOf({ from: 'table', column }, name), { ...operand, read }, edits)
      },
    }
  }

  /** For what is the same in every row. */
  private perRevision<T>(read: (record: number) => T): (record: number) => T {
    let kept: { revision: number; value: T } | undefined
    return (record) => {
      const { revision } = this.set.log
      if (kept?.revision !== revision) kept = { revision, value: read(record) }
      return kept.value
    }
  }

  private swap(column: DataColumn, slots: Iterable<number>, latest: readonly number[]): Swap {
    const committed = Array.from(slots, (slot) => column.core.rows.current[slot]!)
    return {
      out: committed.flatMap((record) => (record === NONE ? [] : [column.store.get(record)])),
      into: latest.map((record) => this.value(column, record)),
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

/** Children keep the committed key until their parent's edit ends. */
function committedKey({ parentKey }: DataRelation, record: number): KeyValue {
  const { current, owner } = parentKey.table.rows
  return parentKey.of(current[owner[record]!] === NONE ? record : current[owner[record]!]!)
}

function childSlots(relation: DataRelation, record: number): readonly number[] {
  const key = committedKey(relation, record)
  return key === null ? [] : relation.childKey.slots(key)
}

function latestChildren(relation: DataRelation, record: number): number[] {
  const { childKey } = relation
  const key = committedKey(relation, record)
  const children = key === null ? [] : latestRecords(childKey.table, childKey.slots(key))
  return children.filter((child) => sameKey(childKey.of(child), key))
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
