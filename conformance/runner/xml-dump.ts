import type { DataColumn, DataRelation, DataRow, DataSet, DataTable, ForeignKeyConstraint } from 'rowbind'
import { encode } from './recorded.js'

type Dump = Record<string, unknown>

const unless = <T>(value: T, usual: T): T | undefined => (value === usual ? undefined : value)
const names = (columns: readonly DataColumn[]): string[] => columns.map(({ name }) => name)
const some = <T extends object>(items: T): T | undefined =>
  Object.keys(items).length > 0 ? items : undefined
const namespaceOf = (table: DataTable): string => table.xml.namespace ?? table.dataSet!.xml.namespace ?? ''

/** Relations and foreign keys may come in any order. */
export function inNameOrder(dump: Dump): Dump {
  const schema = dump.schema as Record<string, object[] | undefined> | undefined
  const key = (link: { name?: string; child?: { table: string } }): string =>
    `${link.name} ${link.child?.table}`
  for (const links of [schema?.relations, schema?.foreignKeys])
    links?.sort((a, b) => (key(a) < key(b) ? -1 : 1))
  return dump
}

/** A data set as conformance/xml/FORMAT.md describes it. */
export function dumpDataSet(dataSet: DataSet): Dump {
  const tables = dataSet.toJSON().tables.map(({ name }) => dataSet.getTable(name))
  const keys = tables
    .flatMap((table) => table.constraints.filter((constraint) => constraint.kind === 'foreignKey'))
    .filter((key) => !dataSet.relations.some(({ constraint }) => constraint === key))
  const schema = {
    name: dataSet.name,
    namespace: dataSet.xml.namespace || undefined,
    caseSensitive: unless(dataSet.caseSensitive, false),
    enforceConstraints: unless(dataSet.enforceConstraints, true),
    extendedProperties: some(dataSet.extendedProperties),
    tables: tables.map(dumpTable),
    relations: dataSet.relations.map((relation) => ({
      ...dumpLink(relation, relation.constraint),
      nested: relation.xml.nested || undefined,
      extendedProperties: some(relation.extendedProperties),
    })),
    foreignKeys: some(keys.map((key) => dumpLink(key, key))),
  }
  const rows = Object.fromEntries(
    tables.map((table) => [table.name, [...table.rows].map((row) => dumpRow(table, row))]),
  )
  return inNameOrder(JSON.parse(JSON.stringify({ schema, rows })) as Dump)
}

function dumpTable(table: DataTable): Dump {
  const uniques = table.constraints.filter((constraint) => constraint.kind === 'unique')
  return {
    name: table.name,
    namespace: unless(namespaceOf(table), table.dataSet!.xml.namespace ?? ''),
    caseSensitive: unless(table.caseSensitive, table.dataSet!.caseSensitive),
    columns: table.columns.map(dumpColumn),
    primaryKey: some(names(table.primaryKey)),
    unique: some(
      uniques.filter((key) => !key.isPrimaryKey && key.columns.length > 1).map((key) => names(key.columns)),
    ),
    extendedProperties: some(table.extendedProperties),
  }
}

function dumpColumn(column: DataColumn): Dump {
  const { mapping = 'element', namespace, dateTimeMode } = column.xml
  return {
    name: column.name,
    type: column.type,
    allowNull: unless(column.allowNull, true),
    defaultValue: encode(column.type, column.defaultValue) ?? undefined,
    autoIncrement: column.autoIncrement,
    readOnly: unless(column.readOnly, false),
    unique: unless(column.unique, false),
    maxLength: column.maxLength,
    expression: unless(column.expression, ''),
    caption: unless(column.caption, column.name),
    mapping: unless(mapping, 'element'),
    namespace: unless(namespace, mapping === 'element' ? namespaceOf(column.table) : ''),
    dateTimeMode: unless(dateTimeMode, 'unspecifiedLocal'),
    extendedProperties: some(column.extendedProperties),
  }
}

function dumpLink(link: DataRelation | ForeignKeyConstraint, key: ForeignKeyConstraint | undefined): Dump {
  return {
    name: link.name,
    parent: { table: link.parentTable.name, columns: names(link.parentColumns) },
    child: { table: link.childTable.name, columns: names(link.childColumns) },
    constraints: key ? undefined : false,
    onDelete: key?.onDelete,
    onUpdate: key?.onUpdate,
    onAcceptReject: unless(key?.onAcceptReject, 'none'),
  }
}

function dumpRow({ columns }: DataTable, row: DataRow): Dump {
  const state = row.rowState
  const values = (version: 'current' | 'original'): Dump =>
    Object.fromEntries(
      columns
        .filter(({ expression }) => version === 'current' || !expression)
        .map(({ name, type }) => [name, encode(type, row.get(name, version))]),
    )
  const errors = columns.map(({ name }) => [name, row.getColumnError(name)]).filter(([, text]) => text)
  return {
    state,
    current: state === 'deleted' ? undefined : values('current'),
    original: state === 'modified' || state === 'deleted' ? values('original') : undefined,
    rowError: row.rowError || undefined,
    columnErrors: some(Object.fromEntries(errors)),
  }
}
