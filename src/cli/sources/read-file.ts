import { parse } from 'node:path'
import { DataSet } from '../../data/contract.js'
import { isMetadata } from '../../odata/contract.js'
import { isZip } from '../../sheets/contract.js'
import { decodeText, RowbindError, sniffEncoding } from '../../values/contract.js'
import { readXml, readXmlSchema } from '../../xml/contract.js'
import type { ReadOptions } from '../arguments.js'
import { readInput } from '../files.js'
import type { Terminal, Warn } from '../terminal.js'
import { readJsonFile } from './json-file.js'
import { readMetadata } from './odata-service.js'
import { readSheets } from './sheet-file.js'
import type { Reading, SourceFile } from './source-file.js'
import { readTableAdapters } from './table-adapters.js'

type FileKind = 'xml' | 'json' | 'sheets'

/** A workbook goes by its content, as does any file whose extension says nothing. */
function kindOf(bytes: Uint8Array, extension: string): FileKind {
  if (isZip(bytes) || /^\.(?:csv|tsv|tab|xlsx?)$/i.test(extension)) return 'sheets'
  if (/^\.(?:xml|xsd|edmx|csdl)$/i.test(extension)) return 'xml'
  if (/^\.json$/i.test(extension)) return 'json'
  const encoding = sniffEncoding(bytes)
  const start = new TextDecoder(encoding?.startsWith('utf-16') ? encoding : 'utf-8').decode(
    bytes.subarray(0, 1000),
  )
  return /^\s*</.test(start) ? 'xml' : /^\s*(?:\{\s*["}]|\[\s*[{\]])/.test(start) ? 'json' : 'sheets'
}

/** Names the file in every warning and error that reading it gives. */
async function withFile<T>(
  path: string,
  terminal: Terminal,
  warn: Warn,
  read: (file: SourceFile, kind: FileKind) => T | Promise<T>,
): Promise<T> {
  const bytes = await readInput(path, terminal)
  const { name, ext } = path === '-' ? { name: 'Table1', ext: '' } : parse(path)
  const label = path === '-' ? 'standard input' : path
  try {
    return await read(
      { bytes, stem: name, warn: (message) => warn(`${label}: ${message}`) },
      kindOf(bytes, ext),
    )
  } catch (cause) {
    if (!(cause instanceof RowbindError)) throw cause
    throw new RowbindError(cause.code, `${label}: ${cause.message}`, { cause })
  }
}

function report({ warn }: SourceFile, warnings: readonly { message: string; count: number }[]): void {
  for (const { message, count } of warnings) warn(count > 1 ? `${message} (${count} times)` : message)
}

export function readSchemaFile(
  path: string,
  { timeZone }: ReadOptions,
  terminal: Terminal,
  warn: Warn,
): Promise<DataSet> {
  return withFile(path, terminal, warn, (file) => {
    const dataSet = new DataSet()
    report(file, readXmlSchema(dataSet, file.bytes, { timeZone }).warnings)
    return dataSet
  })
}

function readXmlFile(
  file: SourceFile,
  schema: DataSet | undefined,
  { encoding, timeZone }: ReadOptions,
  isForTypes: boolean,
): Reading {
  const read = (mode: 'auto' | 'ignoreSchema' | 'inferTypedSchema') => {
    const dataSet = schema ?? new DataSet()
    // Rows that break a rule say nothing against the rule.
    if (isForTypes) dataSet.enforceConstraints = false
    return { dataSet, ...readXml(dataSet, file.bytes, { mode, encoding, timeZone }) }
  }
  const first = read(schema ? 'ignoreSchema' : 'auto')
  const isSample = first.mode === 'inferSchema'
  const { dataSet, warnings } = isSample && isForTypes ? read('inferTypedSchema') : first
  report(file, warnings)
  const tables = dataSet.core.tables.items
  const isEmpty = tables.every(({ rows }) => rows.order.length === 0)
  if (
    tables.length === 0 ||
    (isEmpty && !isForTypes && warnings.some(({ code }) => code === 'skippedData'))
  ) {
    const hint = first.mode === 'readSchema' ? '' : ' A DiffGram needs its schema.'
    throw new RowbindError('Format', schema ? 'No row in it fits the schema.' : `It holds no table.${hint}`)
  }
  return {
    dataSet,
    isSample,
    routines: isForTypes && !isSample ? readTableAdapters(file, encoding, dataSet) : [],
  }
}

/** Reads any file into `schema`, or into tables of its own. `isForTypes` says that only the tables are wanted. */
export function readDataFile(
  path: string,
  options: ReadOptions & {
    readonly schema?: DataSet | undefined
    readonly isForTypes?: boolean
    readonly entitySets?: readonly string[]
  },
  terminal: Terminal,
  warn: Warn,
): Promise<Reading> {
  const { schema, isForTypes = false } = options
  return withFile(path, terminal, warn, async (file, kind) => {
    const text = kind === 'xml' && isForTypes ? decodeText(file.bytes, options.encoding).text : ''
    if (isMetadata(text)) return readMetadata(text, options.entitySets, file.warn)
    if (kind === 'xml') return readXmlFile(file, schema, options, isForTypes)
    if (kind === 'json') return readJsonFile(file, schema, options)
    return { dataSet: await readSheets(file, schema, options, isForTypes), isSample: !schema }
  })
}
