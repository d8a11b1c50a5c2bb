import { readFile } from 'node:fs/promises'
import { basename, dirname, relative, sep } from 'node:path'
import { formModule, moduleCode, quote } from '../codegen/contract.js'
import type { DataSet } from '../data/contract.js'
import { foldName } from '../sheets/contract.js'
import { RowbindError } from '../values/contract.js'
import { COMMON_FLAGS, type Flags, parseCommand, readOptionsOf } from './arguments.js'
import { refuseOverwriting, writeOutput } from './files.js'
import { addCaptions } from './sources/captions.js'
import { isDatabase, readDatabase } from './sources/database.js'
import { fetchMetadata, isService, readMetadata } from './sources/odata-service.js'
import { readDataFile } from './sources/read-file.js'
import { isModule, readSchemaModule } from './sources/schema-module.js'
import { type Reading, tablesOf } from './sources/source-file.js'
import { type Terminal, UsageError, type Warn } from './terminal.js'

const FLAGS = {
  ...COMMON_FLAGS,
  check: 'boolean',
  form: 'string',
  export: 'string',
  'no-captions': 'boolean',
  'db-schema': 'list',
  'entity-set': 'list',
  header: 'list',
} as const

/** A sample cannot prove a key, so one is only proposed. */
function warnOfMissingKeys(dataSet: DataSet, warn: Warn): void {
  const keyless = tablesOf(dataSet).filter(({ primaryKey }) => primaryKey.length === 0)
  if (keyless.length === 0) return
  const example =
    keyless[0]!.columns.find(({ name }) => foldName(name).endsWith('id')) ?? keyless[0]!.columns[0]
  const names = keyless.map(({ name }) => name).join(', ')
  warn(
    `A sample shows no keys. Before saving rows, give ${names} one${example ? `, such as primaryKey: [${quote(example.name)}]` : ''}.`,
  )
}

/** Lookups and messages have to guess what to call such a table's rows. */
function warnOfNamelessRows(dataSet: DataSet, warn: Warn): void {
  const names = tablesOf(dataSet)
    .filter(({ childRelations, displayMember }) => childRelations.length > 0 && displayMember === undefined)
    .map(({ name }) => name)
  if (names.length > 0)
    warn(`No column seems to name the rows of ${names.join(', ')}. Choose one with displayMember.`)
}

/** Git may have given the file other line ends. */
async function check(path: string, code: string): Promise<void> {
  const existing = await readFile(path, 'utf8').catch(() => undefined)
  const lines = existing?.replace(/^\ufeff/, '').split(/\r?\n/)
  if (lines?.join('\n') === code) return
  const wanted = code.split('\n')
  const index = wanted.findIndex((line, i) => line !== lines?.[i])
  const state = lines
    ? `is out of date, from line ${(index < 0 ? wanted.length : index) + 1} on`
    : 'does not exist or cannot be read'
  throw new RowbindError('InvalidOperation', `${path} ${state}. Run the command again without --check.`)
}

async function codeFromSource(
  source: string,
  flags: Flags<typeof FLAGS>,
  terminal: Terminal,
  warn: Warn,
): Promise<string> {
  const options = readOptionsOf(flags)
  let reading: Reading
  let origin: string
  const entitySets = flags['entity-set']
  if (isService(source)) {
    reading = readMetadata(await fetchMetadata(source, flags.header ?? []), entitySets, warn)
    origin = 'an OData service'
  } else if (await isDatabase(source)) {
    reading = await readDatabase(source, flags['db-schema'] ?? [], warn)
    if (!flags['no-captions']) addCaptions(reading.dataSet)
    warnOfNamelessRows(reading.dataSet, warn)
    // An address may hold a password, and differs from one machine to the next.
    origin = 'a PostgreSQL database'
  } else if (isModule(source)) {
    return formOverModule(source, flags, warn)
  } else {
    reading = await readDataFile(source, { ...options, isForTypes: true, entitySets }, terminal, warn)
    origin = source === '-' ? 'standard input' : quote(basename(source))
    if (reading.isSample) warnOfMissingKeys(reading.dataSet, warn)
  }
  return moduleCode(reading, origin, flags.form, warn)
}

/** A screen that imports a schema module, so that it follows whatever is added to the schema. */
async function formOverModule(source: string, flags: Flags<typeof FLAGS>, warn: Warn): Promise<string> {
  if (flags.form === undefined)
    throw new UsageError(`${source} is a schema module already. Add --form TABLE to write a screen for it.`)
  const { dataSet, exportName } = await readSchemaModule(source, flags.export)
  const path = relative(dirname(flags.output ?? '.'), source)
    .replaceAll(sep, '/')
    .replace(/\.([cm]?)tsx?$/i, '.$1js')
  return formModule(
    dataSet.getTable(flags.form),
    path.startsWith('../') ? path : `./${path}`,
    exportName,
    warn,
  )
}

export async function generate(args: readonly string[], terminal: Terminal, warn: Warn): Promise<void> {
  const { operands, flags } = parseCommand(args, FLAGS, 'SOURCE')
  const source = operands[0]!
  const { output, form } = flags
  if (flags.check && output === undefined)
    throw new UsageError('--check needs -o FILE, the file to compare with.')
  if (form !== undefined && /\.[cm]?ts$/i.test(output ?? ''))
    throw new UsageError('A form is JSX, so its file must end in .tsx.')
  await refuseOverwriting(output, source)
  const code = await codeFromSource(source, flags, terminal, warn)
  await (flags.check ? check(output!, code) : writeOutput(output, [code], terminal))
}
