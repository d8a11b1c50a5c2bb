import type { ForeignKeyConstraint } from './constraints.js'
import type { DataColumn } from './data-column.js'
import type { DataTable } from './data-table.js'
import type { TableKey } from './indexes/table-key.js'
import type { ExtendedProperties, RelationSchema } from './schema.js'
import type { RelationXml } from './xml-options.js'

/** A named way from parent rows to their children and back. */
export class DataRelation {
  /** Unique within the data set. */
  readonly name: string
  /** The foreign key that guards this relation, unless it was made without one. */
  readonly constraint: ForeignKeyConstraint | undefined
  /** The application's own notes. rowbind keeps and copies them, and does not read them. */
  readonly extendedProperties: ExtendedProperties
  /** @internal */
  readonly definition: RelationSchema
  /** @internal */
  readonly parentKey: TableKey
  /** @internal */
  readonly childKey: TableKey

  /** @internal */
  constructor(
    name: string,
    definition: RelationSchema,
    parentKey: TableKey,
    childKey: TableKey,
    constraint: ForeignKeyConstraint | undefined,
  ) {
    this.name = name
    this.extendedProperties = { ...definition.extendedProperties }
    this.definition = definition
    this.parentKey = parentKey
    this.childKey = childKey
    this.constraint = constraint
  }

  /** How the relation appears in XML. */
  get xml(): RelationXml {
    return this.definition.xml ?? {}
  }

  /** The table that holds the key. */
  get parentTable(): DataTable {
    return this.parentKey.table.face
  }

  /** The key's columns. */
  get parentColumns(): readonly DataColumn[] {
    return this.parentKey.columns
  }

  /** The table that refers to the key. */
  get childTable(): DataTable {
    return this.childKey.table.face
  }

  /** The columns that refer to it, in the key's order. */
  get childColumns(): readonly DataColumn[] {
    return this.childKey.columns
  }
}
