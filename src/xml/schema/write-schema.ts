import type {
  DataRelation,
  ForeignKeyConstraint,
  SetCore,
  TableCore,
  TableKey,
  UniqueConstraint,
} from '../../data/contract.js'
import { type ColumnMap, mapTables, type TableMap } from '../rows/table-map.js'
import type { Attributes, Markup } from '../syntax/markup.js'
import { encodeName, MSDATA, MSPROP, XS } from '../syntax/names.js'
import type { TimeZone } from '../cells/time-zone.js'
import { setNotes, tableNotes } from './rules.js'
import {
  capitalised,
  formOf,
  properties,
  textTypeName,
  writeColumn,
  writeSimpleContent,
  writeSimpleType,
} from './write-columns.js'

const MANY = { minOccurs: 0, maxOccurs: 'unbounded' }

/**
 * ADO.NET cannot read keyrefs that nest one table in several parents. Such a relation is left unsaid, with its
 * hidden column, when it is the very one that a reader makes for a nested table.
 */
function isImplied({ name, xml, constraint, parentKey, childKey }: DataRelation): boolean {
  const [parent, child] = [parentKey.table, childKey.table]
  const [key, reference] = [parentKey.columns[0]!, childKey.columns[0]!]
  return (
    xml.nested === true &&
    child.parentRelations.filter((other) => other.xml.nested).length > 1 &&
    name === `${parent.name}_${child.name}` &&
    parent.primaryKey?.key === parentKey &&
    parentKey.columns.length === 1 &&
    reference.xml.mapping === 'hidden' &&
    [reference.name, reference.name.replace(/_\d+$/, '')].includes(key.name) &&
    !child.uniques.some(({ columns }) => columns.includes(reference)) &&
    constraint?.onDelete === 'cascade' &&
    constraint.onUpdate === 'cascade'
  )
}

/** Writes a data set's schema as the XSD that ADO.NET would. */
export class SchemaWriter {
  private readonly maps: Map<TableCore, TableMap>
  private readonly namespace: string
  private readonly declared = new Set<TableMap>()
  /** Tables that nest in several places, which share a named type. Unlike a `ref`, that keeps the tables' order. */
  private readonly shared = new Set<TableMap>()
  private readonly keyNames = new Set<string>()

  constructor(
    private readonly set: SetCore,
    private readonly out: Markup,
    private readonly zone: TimeZone | undefined,
  ) {
    this.maps = mapTables(set)
    this.namespace = set.settings.xml?.namespace ?? ''
  }

  write(): void {
    const { set, out, namespace } = this
    const { locale, xml } = set.settings
    const name = encodeName(set.name)
    const qualified = namespace ? 'qualified' : undefined
    const schema = {
      id: name,
      targetNamespace: namespace || undefined,
      'xmlns:mstns': namespace || undefined,
      xmlns: namespace,
      'xmlns:xs': XS,
      'xmlns:msdata': MSDATA,
      'xmlns:msprop': MSPROP,
      attributeFormDefault: qualified,
      elementFormDefault: qualified,
    }
    const root = {
      name,
      'msdata:IsDataSet': true,
      'msdata:CaseSensitive': set.caseSensitive || undefined,
      'msdata:Locale': locale,
      'msdata:UseCurrentLocale': locale ? undefined : true,
      'msdata:EnforceConstraints': set.enforceConstraints ? undefined : 'False',
      'msdata:Prefix': xml?.prefix,
      ...properties(setNotes(set)),
    }
    out.element('xs:schema', schema, () => {
      out.element('xs:element', root, () => {
        out.element('xs:complexType', {}, () => out.element('xs:choice', MANY, () => this.topLevelTables()))
        this.constraints()
      })
      for (const map of this.shared) this.type(map, `${map.tag}Type`)
      for (const { text } of this.maps.values())
        if (text) writeSimpleType(text.column, out, textTypeName(text.column))
      this.relationships(
        set.relations.items.filter((relation) => !relation.constraint && !relation.xml.nested),
      )
    })
  }

  private topLevelTables(): void {
    const reached = new Set<TableCore>()
    const reach = ({ table, nestedChildren }: TableMap): void => {
      if (reached.has(table)) return
      reached.add(table)
      for (const { childKey } of nestedChildren) reach(this.maps.get(childKey.table)!)
    }
    const maps = [...this.maps.values()]
    for (const map of maps) if (map.nestedParents.length === 0) reach(map)
    for (const map of maps) {
      if (map.nestedParents.length > 0 && reached.has(map.table)) continue
      if (map.nestedParents.length > 0) this.shared.add(map)
      reach(map)
      this.table(map)
    }
  }

  private table(map: TableMap, relations: DataRelation[] = []): void {
    const { table, tag } = map
    if (map.nestedParents.length > 1 || this.declared.has(map)) this.shared.add(map)
    this.declared.add(map)
    const isShared = this.shared.has(map)
    const attributes = {
      name: tag,
      type: isShared ? `${tag}Type` : undefined,
      ...formOf(map.namespace, this.namespace),
      'msdata:CaseSensitive':
        table.caseSensitive === this.set.caseSensitive ? undefined : capitalised(String(table.caseSensitive)),
      'msdata:Prefix': table.face.xml.prefix,
      ...properties(tableNotes(table)),
      nillable: map.text?.column.allowNull || undefined,
      ...(relations.length > 0 && MANY),
    }
    this.out.element('xs:element', attributes, () => {
      this.relationships(relations.filter((relation) => !relation.constraint))
      if (!isShared) this.type(map)
    })
  }

  private type(map: TableMap, name?: string): void {
    const { out, namespace, zone } = this
    const implied = map.nestedParents.filter(isImplied).map(({ childColumns }) => childColumns[0])
    const columns = map.columns.filter(({ column }) => !implied.includes(column))
    const elements = columns.filter(({ mapping }) => mapping === 'element')
    const others = columns.filter(({ mapping }) => mapping === 'attribute' || mapping === 'hidden')
    const ordinalOf = (column: ColumnMap): number | undefined =>
      others.length > 0 ? columns.indexOf(column) : undefined
    const context = { out, namespace, zone, ordinalOf }
    const attributes = (): void => others.forEach((column) => writeColumn(column, context))
    out.element('xs:complexType', { name }, () => {
      if (map.text) return writeSimpleContent(map.text, context, attributes)
      if (elements.length + map.nestedChildren.length > 0) {
        out.element('xs:sequence', {}, () => {
          for (const column of elements) writeColumn(column, context)
          for (const child of this.maps.values()) {
            const relations = map.nestedChildren.filter(({ childKey }) => childKey.table === child.table)
            if (relations.length > 0) this.table(child, relations)
          }
        })
      }
      attributes()
    })
  }

  private constraints(): void {
    const tables = this.set.tables.items
    const names = new Map<UniqueConstraint, string>()
    for (const unique of tables.flatMap((table) => table.uniques)) {
      const naming = this.naming(unique.name, unique.name, unique.key)
      names.set(unique, naming.name)
      this.identity(
        'xs:unique',
        { ...naming, 'msdata:PrimaryKey': unique.isPrimaryKey || undefined },
        unique.key,
      )
    }
    const relations = this.set.relations.items.filter((relation) => relation.constraint)
    const alone = tables
      .flatMap((table) => table.foreignKeys)
      .filter((key) => !relations.some(({ constraint }) => constraint === key))
    for (const key of alone) this.reference(key, names)
    for (const relation of relations)
      if (!isImplied(relation)) this.reference(relation.constraint!, names, relation)
  }

  private reference(
    key: ForeignKeyConstraint,
    names: Map<UniqueConstraint, string>,
    relation?: DataRelation,
  ): void {
    const { parentKey, childKey } = key
    const unique = parentKey.table.uniques.find(
      ({ columns }) =>
        columns.length === parentKey.columns.length &&
        columns.every((column) => parentKey.columns.includes(column)),
    )!
    const naming = this.naming(relation?.name ?? key.name, key.name, childKey)
    const rule = (value: string, usual: string): string | undefined =>
      value === usual ? undefined : capitalised(value)
    const attributes = {
      ...naming,
      refer: names.get(unique),
      'msdata:RelationName':
        relation && naming.name !== encodeName(relation.name) ? encodeName(relation.name) : undefined,
      'msdata:ConstraintOnly': relation ? undefined : true,
      'msdata:IsNested': relation?.xml.nested || undefined,
      'msdata:AcceptRejectRule': rule(key.onAcceptReject, 'none'),
      'msdata:UpdateRule': rule(key.onUpdate, 'cascade'),
      'msdata:DeleteRule': rule(key.onDelete, 'cascade'),
      ...properties(relation?.extendedProperties, 'rel_'),
    }
    // XSD pairs the fields with those of the key in its own order.
    const columns = unique.columns.map((column) => childKey.columns[parentKey.columns.indexOf(column)]!)
    this.identity('xs:keyref', attributes, { table: childKey.table, columns })
  }

  /** A constraint's name need only be unique in its table, but an XSD's must be in the schema. */
  private naming(wanted: string, own: string, { table }: TableKey): Attributes & { name: string } {
    let name = wanted
    while (this.keyNames.has(name)) name = `${table.name}_${name}`
    this.keyNames.add(name)
    return { name: encodeName(name), 'msdata:ConstraintName': name === own ? undefined : own }
  }

  private identity(
    kind: string,
    attributes: Attributes,
    { table, columns }: Pick<TableKey, 'table' | 'columns'>,
  ): void {
    const map = this.maps.get(table)!
    const prefixed = ({ tag, namespace }: { tag: string; namespace: string }): string =>
      namespace && this.namespace ? `mstns:${tag}` : tag
    this.out.element(kind, attributes, () => {
      this.out.element('xs:selector', { xpath: `.//${prefixed(map)}` })
      for (const column of columns.map(({ ordinal }) => map.columns[ordinal]!)) {
        this.out.element('xs:field', { xpath: (column.mapping === 'element' ? '' : '@') + prefixed(column) })
      }
    })
  }

  private relationships(relations: DataRelation[]): void {
    if (relations.length === 0) return
    const { out } = this
    const columnsOf = ({ columns }: TableKey): string => columns.map(({ name }) => encodeName(name)).join(' ')
    const write = ({ name, parentKey, childKey, extendedProperties }: DataRelation): void =>
      out.element('msdata:Relationship', {
        name: encodeName(name),
        'msdata:parent': encodeName(parentKey.table.name),
        'msdata:child': encodeName(childKey.table.name),
        'msdata:parentkey': columnsOf(parentKey),
        'msdata:childkey': columnsOf(childKey),
        ...properties(extendedProperties),
      })
    out.element('xs:annotation', {}, () => out.element('xs:appinfo', {}, () => relations.forEach(write)))
  }
}
