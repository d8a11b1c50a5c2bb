import type { ForeignKeyConstraint } from './constraints.js'
import type { TableKey } from './indexes/table-key.js'
import { KeyPair } from './key-pair.js'
import type { ExtendedProperties, RelationSchema } from './schema.js'
import type { RelationXml } from './xml-options.js'

/** A named way from parent rows to their children and back. */
export class DataRelation extends KeyPair {
  /** Unique within the data set. */
  readonly name: string
  /** The foreign key that guards this relation, unless it was made without one. */
  readonly constraint: ForeignKeyConstraint | undefined
  /** The application's own notes. Copies, JSON and XSD keep them. */
  readonly extendedProperties: ExtendedProperties
  /** @internal */
  readonly definition: RelationSchema

  /** @internal */
  constructor(
    name: string,
    definition: RelationSchema,
    parentKey: TableKey,
    childKey: TableKey,
    constraint: ForeignKeyConstraint | undefined,
  ) {
    super(parentKey, childKey)
    this.name = name
    this.extendedProperties = { ...definition.extendedProperties }
    this.definition = definition
    this.constraint = constraint
  }

  /** How the relation appears in XML. */
  get xml(): RelationXml {
    return this.definition.xml ?? {}
  }
}
