import {
  type AggregateName,
  compileCondition,
  type ExistsNode,
  type Operand,
  type Scope,
} from '../../expression/contract.js'
import { type Collation, entryOf } from '../../values/contract.js'
import type { TableObserver } from '../core/observers.js'
import type { TableCore } from '../core/table-core.js'
import type { DataColumn } from '../data-column.js'
import { NONE } from '../storage/row-store.js'
import { AggregateCache } from './aggregate-cache.js'
import { type Reference, resolveRelation, textOf, watchReference } from './references.js'

/** Resolves an expression's names against a table's committed records, and notes what it refers to. */
export class RecordScope implements Scope<number> {
  readonly collation: Collation
  readonly references: Reference[] = []
  private readonly caches: AggregateCache[] = []
  /** Tables hold their observers weakly, so these last as long as this scope does. */
  private watchers: [TableCore, TableObserver][] = []
  /** A filter may name one column thousands of times. */
  private readonly operands = new Map<string, Operand<number>>()

  /** `adapt` may put another reading in the place of each operand's own. */
  constructor(
    private readonly table: TableCore,
    private readonly adapt?: (operand: Operand<number>, reference: Reference) => Operand<number>,
  ) {
    this.collation = table.collation
  }

  column(name: string): Operand<number> {
    const column = this.table.columns.require(name, 'Evaluate')
    const { store } = column
    return this.once({ from: 'row', column }, undefined, () => ({
      ...typeOf(column),
      read: (record) => store.get(record),
      memoize: store.memoize?.bind(store),
      numberSieve: store.numberSieve?.bind(store),
      nearestDouble: store.nearestDouble?.bind(store),
    }))
  }

  parent(relationName: string | null, name: string): Operand<number> {
    const relation = resolveRelation(this.table, 'parent', relationName)
    const { parentKey, childKey } = relation
    const column = parentKey.table.columns.require(name, 'Evaluate')
    const read = (record: number): unknown => {
      const key = childKey.of(record)
      if (key === null) return null
      let parent = parentKey.current.first(key)
      if (parent === NONE) return null
      if (parentKey.current.hasTwin(parent)) parent = parentKey.table.rows.current[parentKey.slots(key)[0]!]!
      return column.store.get(parent)
    }
    return this.once({ from: 'parent', column, relation }, undefined, () => ({ ...typeOf(column), read }))
  }

  childAggregate(aggregate: AggregateName, relationName: string | null, name: string): Operand<number> {
    const relation = resolveRelation(this.table, 'children', relationName)
    const column = relation.childKey.table.columns.require(name, 'Evaluate')
    return this.once({ from: 'children', column, relation }, aggregate, () => {
      const cache = new AggregateCache(aggregate, column, relation.childKey)
      this.caches.push(cache)
      return {
        ...typeOf(column),
        type: cache.type,
        read: (record) => cache.result(relation.parentKey.of(record)),
      }
    })
  }

  tableAggregate(aggregate: AggregateName, name: string): Operand<number> {
    const column = this.table.columns.require(name, 'Evaluate')
    return this.once({ from: 'table', column }, aggregate, () => {
      const cache = new AggregateCache(aggregate, column)
      this.caches.push(cache)
      return { ...typeOf(column), type: cache.type, read: () => cache.result() }
    })
  }

  exists({ relation: relationName, condition, text }: ExistsNode): Operand<number> {
    const relation = resolveRelation(this.table, 'children', relationName)
    const { parentKey, childKey } = relation
    const inner = new RecordScope(childKey.table)
    const test = compileCondition(condition, inner)
    this.caches.push(...inner.caches)
    const references = [{ from: 'row', column: childKey.columns[0]! } as const, ...inner.references].map(
      (each: Reference): Reference =>
        each.from === 'row'
          ? { from: 'children', column: each.column, relation }
          : { ...each, via: [relation, ...(each.via ?? [])] },
    )
    const read = (record: number): boolean => {
      const key = parentKey.of(record)
      return key !== null && childKey.current.all(key).some(test)
    }
    return this.note({ type: 'boolean', read }, references, text)
  }

  /** From now on keeps aggregates current, and marks each row for which one of `references` may read anew. */
  watch(references: readonly Reference[], mark: (slot: number) => void, isAllMarked?: () => boolean): void {
    for (const cache of this.caches) this.watchers.push([cache.column.core, cache])
    for (const reference of references)
      this.watchers.push([reference.column.core, watchReference(reference, mark, isAllMarked)])
    for (const [table, watcher] of this.watchers) table.observers.add(watcher)
  }

  dispose(): void {
    for (const [table, watcher] of this.watchers) table.observers.remove(watcher)
    for (const cache of this.caches) cache.clear()
    this.watchers = []
  }

  private once(
    reference: Reference,
    aggregate: AggregateName | undefined,
    create: () => Operand<number>,
  ): Operand<number> {
    const text = textOf(reference, aggregate)
    return entryOf(this.operands, text, () => this.note(create(), [reference], text, aggregate))
  }

  private note(
    operand: Operand<number>,
    references: Reference[],
    text: string,
    aggregate?: AggregateName,
  ): Operand<number> {
    if (references[0]!.from !== 'row') {
      const far = { table: this.table, text, type: operand.type, aggregate, references }
      references.forEach((reference, i) => (references[i] = { ...reference, operand: far }))
    }
    for (const reference of references) this.references.push(reference)
    return this.adapt?.(operand, references[0]!) ?? operand
  }
}

export function typeOf(column: DataColumn): Pick<Operand<number>, 'type' | 'collation'> {
  const { type, exact, collation } = column
  return exact ? { type, collation } : { type }
}
