import { extname } from 'node:path'
import { DataSet, type DataTable } from '../data/contract.js'
import { csvLines, outputTable, writeXlsx } from '../sheets/contract.js'
import { writeXml, writeXmlSchema } from '../xml/contract.js'
import { choiceOf, COMMON_FLAGS, type Flags, parseCommand, readOptionsOf } from './arguments.js'
import { type Content, refuseOverwriting, writeOutput } from './files.js'
import { dataSetJson, plainJson } from './json-output.js'
import { readDataFile, readSchemaFile } from './sources/read-file.js'
import { askForTable, tablesOf } from './sources/source-file.js'
import { type Terminal, UsageError, type Warn } from './terminal.js'

const FLAGS = { ...COMMON_FLAGS, to: 'string', schema: 'string', plain: 'boolean', bom: 'boolean' } as const
const FORMATS = ['json', 'xml', 'diffgram', 'xsd', 'csv', 'tsv', 'xlsx'] as const

type OutputFormat = (typeof FORMATS)[number]

function formatOf({ to, output = '', plain, bom }: Flags<typeof FLAGS>): OutputFormat {
  const format =
    choiceOf('--to', to, FORMATS) ?? FORMATS.find((one) => `.${one}` === extname(output).toLowerCase())
  if (!format) throw new UsageError(`Say what to write with --to: ${FORMATS.join(', ')}.`)
  if (plain && format !== 'json') throw new UsageError('--plain goes with --to json.')
  if (bom && format !== 'csv' && format !== 'tsv') throw new UsageError('--bom goes with --to csv or tsv.')
  return format
}

function onlyTable(tables: readonly DataTable[]): DataTable {
  const filled = tables.filter(({ rows }) => rows.count > 0)
  const candidates = filled.length > 0 ? filled : tables
  return candidates.length === 1 ? candidates[0]! : askForTable(candidates, 'A text file holds one table.')
}

/** A data set with one of its tables. Columns that are computed across relations keep their values. */
function narrowed(dataSet: DataSet, table: DataTable): DataSet {
  if (tablesOf(dataSet).length === 1) return dataSet
  const alone = new DataSet({ ...dataSet.core.settings, tables: {} })
  alone.addTable(table.copy())
  return alone
}

async function contentOf(
  dataSet: DataSet,
  format: OutputFormat,
  flags: Flags<typeof FLAGS>,
): Promise<Content> {
  const { plain, bom, 'time-zone': timeZone } = flags
  const stated = flags.table === undefined ? undefined : dataSet.getTable(flags.table)
  const tables = stated ? [stated] : tablesOf(dataSet)
  if (format === 'csv' || format === 'tsv') {
    return csvLines(outputTable(onlyTable(tables), { headers: 'names' }), {
      bom,
      delimiter: format === 'tsv' ? '\t' : ',',
    })
  }
  if (plain) return plainJson(tables)
  const chosen = stated ? narrowed(dataSet, stated) : dataSet
  if (format === 'xlsx') return writeXlsx(chosen, { headers: 'names' })
  if (format === 'json') return dataSetJson(chosen)
  if (format === 'xsd') return [writeXmlSchema(chosen, { timeZone })]
  return [writeXml(chosen, { mode: format === 'xml' ? 'ignoreSchema' : 'diffGram', timeZone })]
}

export async function convert(args: readonly string[], terminal: Terminal, warn: Warn): Promise<void> {
  const { operands, flags } = parseCommand(args, FLAGS, 'FILE')
  const source = operands[0]!
  const { output } = flags
  const format = formatOf(flags)
  const options = readOptionsOf(flags)
  if (format === 'xlsx' && (output ?? '-') === '-' && terminal.stdout.isTTY)
    throw new UsageError('A workbook is not text. Write it to a file with -o.')
  await refuseOverwriting(output, source, flags.schema)
  const schema =
    flags.schema === undefined ? undefined : await readSchemaFile(flags.schema, options, terminal, warn)
  const { dataSet } = await readDataFile(source, { ...options, schema }, terminal, warn)
  await writeOutput(output, await contentOf(dataSet, format, flags), terminal)
}
