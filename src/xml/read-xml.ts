import { findViolations, violationError } from '../data/bulk.js'
import {
  checkedChoices,
  checkOptions,
  type DataSet,
  DataTable,
  type Schema,
  type SetCore,
  type Shape,
} from '../data/contract.js'
import { Warnings, XmlError, type XmlWarning } from './problems.js'
import { DiffGramLoader } from './rows/diffgram-loader.js'
import { RowLoader, type RowSource } from './rows/row-loader.js'
import { inferSchema } from './schema/infer-schema.js'
import { readSchemas } from './schema/read-schema.js'
import { readIntoTable } from './single-table.js'
import { isSchema, survey } from './survey.js'
import { textOf, type XmlInput } from './syntax/input.js'
import { parse } from './syntax/parse.js'
import { type TimeZone, zoneNamed } from './cells/time-zone.js'

const MODES = [
  'auto',
  'readSchema',
  'ignoreSchema',
  'inferSchema',
  'inferTypedSchema',
  'diffGram',
  'fragment',
] as const

/** How to treat a document's schema, as ADO.NET's `XmlReadMode`. */
export type XmlReadMode = (typeof MODES)[number]

/** How to read a schema. */
export interface ReadXmlSchemaOptions {
  /** The IANA zone that dates with an offset are moved into. By default their clock is kept as written. */
  readonly timeZone?: string
  /** The code page of bytes, in place of the one that the document declares. */
  readonly encoding?: string
  /** The name of the element that holds the data set, in a service's reply with several. */
  readonly element?: string
}

/** How to read a document. */
export interface ReadXmlOptions extends ReadXmlSchemaOptions {
  /** Defaults to `auto`. */
  readonly mode?: XmlReadMode
}

/** What a read found. */
export interface XmlReadResult {
  /** How the document was read. */
  readonly mode: Exclude<XmlReadMode, 'auto'>
  /** Everything that was skipped or guessed. */
  readonly warnings: readonly XmlWarning[]
}

const OPTIONS = ['timeZone', 'encoding', 'element']

/** Adds the tables and relations of an XSD, or of a document's inline schema. On an error nothing changes. */
export function readXmlSchema<S extends Schema, T extends Shape = Shape>(
  dataSet: DataSet<S> | DataTable<T>,
  input: XmlInput,
  options: ReadXmlSchemaOptions = {},
): XmlReadResult {
  if (dataSet instanceof DataTable)
    return readIntoTable(dataSet as DataTable, (set) => readXmlSchema(set, input, options))
  checkOptions(options, OPTIONS, 'readXmlSchema')
  const warnings = new Warnings()
  const { root, schemas } = survey(
    textOf(input, options.encoding, warnings),
    options.element,
    false,
    warnings,
  )
  if (schemas.length === 0) {
    throw new XmlError(
      'XmlSchema',
      `<${root.name}> is not an XSD schema and does not start with one. readXml infers a schema from data.`,
      root,
    )
  }
  dataSet.transaction(() => readSchemas(dataSet.core, schemas, warnings, zoneNamed(options.timeZone)))
  return { mode: 'readSchema', warnings: warnings.list() }
}

/** Reads DataSet XML, a DiffGram or a SOAP reply, with its schema or inferring one. On an error nothing changes. */
export function readXml<S extends Schema, T extends Shape = Shape>(
  dataSet: DataSet<S> | DataTable<T>,
  input: XmlInput,
  options: ReadXmlOptions = {},
): XmlReadResult {
  if (dataSet instanceof DataTable)
    return readIntoTable(dataSet as DataTable, (set) => readXml(set, input, options))
  checkOptions(options, ['mode', ...OPTIONS], 'readXml')
  const { mode: asked = 'auto' } = options
  checkedChoices(asked, MODES, 'mode for reading XML')
  const set = dataSet.core
  const zone = zoneNamed(options.timeZone)
  const warnings = new Warnings()
  const source = textOf(input, options.encoding, warnings)
  const { root, schemas, diffGram, embedded } = survey(
    source,
    options.element,
    asked === 'fragment',
    warnings,
  )

  let mode: XmlReadResult['mode']
  if (diffGram !== undefined) mode = 'diffGram'
  else if (asked !== 'auto') mode = asked
  else if (schemas.length > 0) mode = 'readSchema'
  else mode = set.tables.items.length > 0 ? 'ignoreSchema' : 'inferSchema'
  const infers = mode === 'inferSchema' || mode === 'inferTypedSchema'

  dataSet.transaction(() => {
    if (schemas.length > 0 && asked !== 'ignoreSchema' && !infers) readSchemas(set, schemas, warnings, zone)
    if (diffGram !== undefined) return readDiffGram(dataSet, source, diffGram, warnings, zone)
    if (embedded || (isSchema(root) && mode !== 'fragment')) return
    if (mode === 'diffGram')
      return warnings.add('skippedData', `<${root.name}> was skipped: it is not a DiffGram.`, root)
    if (infers) inferSchema(set, source, mode === 'inferTypedSchema', warnings)
    const kind: RowSource = infers ? 'inferred' : mode === 'fragment' ? 'fragment' : 'plain'
    const rows = new RowLoader(set, kind, warnings, zone)
    parse(source, rows, mode === 'fragment')
    checkedAfter(set, () => addRows(set, rows))
  })
  return { mode, warnings: warnings.list() }
}

/** A DiffGram is merged with the rows that are already there. */
function readDiffGram<S extends Schema>(
  dataSet: DataSet<S>,
  source: string,
  start: number,
  warnings: Warnings,
  zone?: TimeZone,
): void {
  const isEmpty = dataSet.core.tables.items.every((table) => table.rows.order.length === 0)
  const target = isEmpty ? dataSet : dataSet.clone()
  if (!isEmpty) target.enforceConstraints = false
  target.transaction(() => {
    const rows = new RowLoader(target.core, 'current', warnings, zone)
    parse(source, new DiffGramLoader(start, rows, warnings))
    checkedAfter(target.core, () => addRows(target.core, rows))
  })
  if (!isEmpty) checkedAfter(dataSet.core, () => dataSet.merge(target))
}

function addRows(set: SetCore, rows: RowLoader): void {
  set.computed.deferred(() => rows.tables.forEach((table) => table.addRows()))
}

function checkedAfter(set: SetCore, change: () => void): void {
  if (!set.enforceConstraints) return change()
  set.assign(set, 'enforceConstraints', false)
  change()
  const violations = findViolations(set)
  if (violations.length > 0) {
    throw violationError(
      violations,
      ' Nothing was read. To load the rows and mend them, switch enforceConstraints off first.',
    )
  }
  set.assign(set, 'enforceConstraints', true)
}
