import type { DataColumn } from './data-column.js'
import type { DataTable } from './core/faces.js'
import type { TableKey } from './indexes/table-key.js'

/** The two ends of a relation or a foreign key. */
export abstract class KeyPair {
  /** @internal */
  readonly parentKey: TableKey
  /** @internal */
  readonly childKey: TableKey

  /** @internal */
  constructor(parentKey: TableKey, childKey: TableKey) {
    this.parentKey = parentKey
    this.childKey = childKey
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
