import {
  checkedChoices,
  checkOptions,
  type DataSet,
  DataTable,
  type Schema,
  type SetCore,
  type Shape,
} from '../data/contract.js'
import { mapTables } from './rows/table-map.js'
import { RowWriter } from './rows/write-rows.js'
import { SchemaWriter } from './schema/write-schema.js'
import { aroundTable } from './single-table.js'
import { DECLARATION, Markup } from './syntax/markup.js'
import { zoneNamed } from './cells/time-zone.js'

const MODES = ['ignoreSchema', 'writeSchema', 'diffGram'] as const

/** What to write, as ADO.NET's `XmlWriteMode`. */
export type XmlWriteMode = (typeof MODES)[number]

/** How to write a schema. */
export interface WriteXmlSchemaOptions {
  /** The IANA zone whose offset is written after each dateTime. By default there is none, and no reader moves it. */
  readonly timeZone?: string
}

/** How to write a document. */
export interface WriteXmlOptions extends WriteXmlSchemaOptions {
  /** Defaults to `ignoreSchema`: the current rows alone. */
  readonly mode?: XmlWriteMode
}

/** A data set's or a table's schema as an XSD. */
export function writeXmlSchema<S extends Schema, T extends Shape = Shape>(
  source: DataSet<S> | DataTable<T>,
  options: WriteXmlSchemaOptions = {},
): string {
  const { core } =
    source instanceof DataTable ? aroundTable(source.clone() as DataTable, source as DataTable) : source
  checkOptions(options, ['timeZone'], 'writeXmlSchema')
  return documentOf(core, (out) => new SchemaWriter(core, out, zoneNamed(options.timeZone)).write())
}

/** A data set's or a table's rows: alone, after their schema, or as a DiffGram with their states, originals and errors. */
export function writeXml<S extends Schema, T extends Shape = Shape>(
  source: DataSet<S> | DataTable<T>,
  options: WriteXmlOptions = {},
): string {
  const { core } =
    source instanceof DataTable ? aroundTable(source.copy() as DataTable, source as DataTable) : source
  checkOptions(options, ['mode', 'timeZone'], 'writeXml')
  const { mode = 'ignoreSchema' } = options
  checkedChoices(mode, MODES, 'mode for writing XML')
  const zone = zoneNamed(options.timeZone)
  return documentOf(core, (out) => {
    const rows = new RowWriter(core, out, zone)
    if (mode === 'diffGram') rows.diffGram()
    else rows.document(mode === 'writeSchema' ? () => new SchemaWriter(core, out, zone).write() : undefined)
  })
}

export function checkWritable(set: SetCore): void {
  for (const { table, text, columns, nestedChildren } of mapTables(set).values()) {
    const twin = nestedChildren.find(({ childTable }) =>
      columns.some(({ column }) => column.name === childTable.name),
    )
    if (twin) {
      throw table.error(
        'DuplicateName',
        `${table.name} has a column and a nested table named '${twin.childTable.name}'. Rename one.`,
      )
    }
    const content = columns.filter(({ mapping }) => mapping === 'element' || mapping === 'simpleContent')
    if (!text || content.length + nestedChildren.length === 1) continue
    const message = `${table.name}.${text.column.name} is its row's text, so the other columns must be attributes and no table can nest in it.`
    throw table.error('Argument', message)
  }
}

function documentOf(set: SetCore, write: (out: Markup) => void): string {
  checkWritable(set)
  const out = new Markup()
  write(out)
  return `${DECLARATION}\n${out.toString()}\n`
}
