import {
  type AggregateName,
  aggregateType,
  compileColumn,
  compileCondition,
  createAggregator,
  type ExistsNode,
  type Operand,
  type Scope,
} from '../../expression/contract.js'
import type { Collation } from '../../values/contract.js'
import { typeOf } from '../computed/record-scope.js'
import { resolveRelation } from '../computed/references.js'
import type { TableCore } from '../core/table-core.js'
import type { DataColumn } from '../data-column.js'
import type { DataRelation } from '../data-relation.js'

/** A row as a lock sees it. Whatever is not at hand throws `NotAtHand`. */
export interface LockSubject {
  cell(column: DataColumn): unknown
  parent(relation: DataRelation): LockSubject | null
  children(relation: DataRelation): readonly LockSubject[]
}

export class NotAtHand {}

/** What an expression reads, at any distance. */
export interface Reach {
  readonly columns: Set<DataColumn>
  readonly relations: Set<DataRelation>
  /** The tables whose rows it reads as children. */
  readonly childTables: Set<TableCore>
}

/** Resolves a lock's names. A computed column is worked out anew, since the one in the table follows unsaved edits. */
export class LockScope implements Scope<LockSubject> {
  readonly collation: Collation
  /** The relations that lead from the row itself to a parent. */
  readonly parents = new Set<DataRelation>()

  constructor(
    private readonly table: TableCore,
    private readonly reach: Reach,
  ) {
    this.collation = table.collation
  }

  column(name: string): Operand<LockSubject> {
    const column = this.table.columns.require(name, 'Evaluate')
    this.reach.columns.add(column)
    const read = column.isComputed
      ? compileColumn(column.expression, this, column.definition)
      : (row: LockSubject) => row.cell(column)
    return { ...typeOf(column), read }
  }

  parent(relationName: string | null, name: string): Operand<LockSubject> {
    const relation = resolveRelation(this.table, 'parent', relationName)
    const operand = this.across(relation, relation.parentKey.table, name)
    this.parents.add(relation)
    const read = (row: LockSubject): unknown => {
      const parent = row.parent(relation)
      return parent && operand.read(parent)
    }
    return { ...operand, read }
  }

  childAggregate(aggregate: AggregateName, relationName: string | null, name: string): Operand<LockSubject> {
    const relation = resolveRelation(this.table, 'children', relationName)
    const { table } = relation.childKey
    const operand = this.across(relation, table, name)
    this.reach.childTables.add(table)
    const read = (row: LockSubject): unknown => {
      const aggregator = createAggregator(aggregate, operand.type, operand.collation ?? table.collation)
      for (const child of row.children(relation)) aggregator.add(operand.read(child))
      return aggregator.result()
    }
    return { ...operand, type: aggregateType(aggregate, operand.type), read }
  }

  exists(node: ExistsNode): Operand<LockSubject> {
    const relation = resolveRelation(this.table, 'children', node.relation)
    this.reach.relations.add(relation)
    this.reach.childTables.add(relation.childKey.table)
    const test = compileCondition(node.condition, new LockScope(relation.childKey.table, this.reach))
    return { type: 'boolean', read: (row) => row.children(relation).some(test) }
  }

  tableAggregate(): never {
    throw this.table.error('Evaluate', 'A lock cannot read a total over a whole table.')
  }

  private across(relation: DataRelation, table: TableCore, name: string): Operand<LockSubject> {
    this.reach.relations.add(relation)
    return new LockScope(table, this.reach).column(name)
  }
}
