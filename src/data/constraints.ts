import type { DataColumn } from './data-column.js'
import type { DataTable } from './core/faces.js'
import type { KeyValue } from './indexes/hash-index.js'
import type { TableKey } from './indexes/table-key.js'
import { KeyPair } from './key-pair.js'
import type { RuleRefusal } from './rules/refusals.js'
import type { AcceptRejectRule, ForeignKeySchema, Rule } from './schema.js'
import { NONE } from './storage/row-store.js'

/** Keeps any two rows from having the same values in some columns. */
export class UniqueConstraint {
  /** Tells this from a foreign key. */
  readonly kind = 'unique'
  /** Unique within the table. */
  readonly name: string
  /** Whether any number of rows may hold null. */
  readonly distinctNulls: boolean
  /** @internal */
  readonly key: TableKey

  /** @internal */
  constructor(name: string, key: TableKey, distinctNulls: boolean) {
    this.name = name
    this.key = key
    this.distinctNulls = distinctNulls
  }

  /** The table that it constrains. */
  get table(): DataTable {
    return this.key.table.face
  }

  /** The columns whose values, taken together, differ in every row. */
  get columns(): readonly DataColumn[] {
    return this.key.columns
  }

  /** Whether it is the table's primary key. */
  get isPrimaryKey(): boolean {
    return this.key.table.primaryKey === this
  }

  /** @internal */
  exempts(record: number): boolean {
    return this.distinctNulls && this.key.values(record).includes(null)
  }

  /** @internal */
  refusalOf(record: number): RuleRefusal {
    const { key } = this
    return {
      reason: 'duplicate',
      table: key.table.name,
      column: key.columns.at(-1)!.name,
      key: key.describe(record),
    }
  }
}

/** Keeps each child row tied to a parent, and says what a change to the parent does to its children. */
export class ForeignKeyConstraint extends KeyPair {
  /** Tells this from a unique constraint. */
  readonly kind = 'foreignKey'
  /** That of its relation, if it has one. */
  readonly name: string
  /** What deleting a parent does to its children. The default is `cascade`. */
  readonly onDelete: Rule
  /** What changing a parent's key does to its children. The default is `cascade`. */
  readonly onUpdate: Rule
  /** Whether accepting or rejecting a parent does the same to its children. The default is `none`. */
  readonly onAcceptReject: AcceptRejectRule
  /** @internal The keys of parents that a server is known to have, although they are not loaded. */
  readonly unloadedParents = new Set<KeyValue>()

  /** @internal */
  constructor(name: string, parentKey: TableKey, childKey: TableKey, rules: ForeignKeySchema) {
    super(parentKey, childKey)
    this.name = name
    this.onDelete = rules.onDelete ?? 'cascade'
    this.onUpdate = rules.onUpdate ?? 'cascade'
    this.onAcceptReject = rules.onAcceptReject ?? 'none'
  }

  /** @internal Whether a child's record has a parent, or needs none. */
  hasParent(record: number): boolean {
    const key = this.childKey.of(record)
    if (key === null || this.parentKey.current.first(key) !== NONE) return true
    return this.unloadedParents.has(key) && this.parentKey.superseded.first(key) === NONE
  }

  /** @internal Takes it on trust that the parent of a child's record exists elsewhere. */
  trustParentOf(record: number): void {
    if (!this.hasParent(record)) this.unloadedParents.add(this.childKey.of(record))
  }

  /** @internal */
  refusalOf(record: number): RuleRefusal {
    const { childKey, parentKey } = this
    return {
      reason: 'missingParent',
      table: childKey.table.name,
      column: childKey.columns[0]!.name,
      key: childKey.describe(record),
      parent: parentKey.table.name,
    }
  }
}

/** A constraint of either kind. */
export type Constraint = UniqueConstraint | ForeignKeyConstraint
