import type { ColumnXml, DataColumn, DataRelation, SetCore, TableCore } from '../../data/contract.js'
import { encodeName } from '../syntax/names.js'

/** A column as XML has it. */
export interface ColumnMap {
  readonly column: DataColumn
  readonly tag: string
  readonly namespace: string
  readonly mapping: NonNullable<ColumnXml['mapping']>
}

/** A table as XML has it, with every default filled in. */
export class TableMap {
  readonly tag: string
  readonly namespace: string
  readonly columns: readonly ColumnMap[]
  readonly text: ColumnMap | undefined
  /** The relations through which other tables nest in this one, and this one in others. */
  readonly nestedChildren: readonly DataRelation[]
  readonly nestedParents: readonly DataRelation[]

  constructor(readonly table: TableCore) {
    this.tag = encodeName(table.name)
    this.namespace = table.face.xml.namespace ?? table.set.settings.xml?.namespace ?? ''
    this.columns = table.columns.items.map((column) => {
      const { mapping = 'element', namespace = mapping === 'element' ? this.namespace : '' } = column.xml
      // An attribute of this one name would declare a namespace.
      const tag = column.name === 'xmlns' && mapping !== 'element' ? '_x0078_mlns' : encodeName(column.name)
      return { column, tag, namespace, mapping }
    })
    this.text = this.columns.find(({ mapping }) => mapping === 'simpleContent')
    this.nestedChildren = table.childRelations.filter(({ xml }) => xml.nested)
    this.nestedParents = table.parentRelations.filter(({ xml }) => xml.nested)
  }
}

export function mapTables(set: SetCore): Map<TableCore, TableMap> {
  return new Map(set.tables.items.map((table) => [table, new TableMap(table)]))
}
