import type { ForeignKeyConstraint } from './constraints.js'
import type { DataColumn } from './data-column.js'
import type { DataTable } from './data-table.js'
import type { TableKey } from './indexes/table-key.js'
import type { ExtendedProperties, RelationSchema } from './schema.js'
import type { RelationXml } from './xml-options.js'

/** A named way from parent rows to their children and back. */
export class DataRelation {
  readonly name: string
  /** The foreign key that guards this relation, unless it was made without one. */
  readonly constraint: ForeignKeyConstraint | undefined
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

  get parentTable(): DataTable {
    return this.parentKey.table.face
  }

  get parentColumns(): readonly DataColumn[] {
    return this.parentKey.columns
  }

  get childTable(): DataTable {
    return this.childKey.table.face
  }

  get childColumns(): readonly DataColumn[] {
    return this.childKey.columns
  }
}
