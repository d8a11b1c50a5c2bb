import { readFile } from 'node:fs/promises'
import { basename } from 'node:path'
import { quote, moduleCode } from '../codegen/contract.js'
import type { DataSet } from '../data/contract.js'
import { foldName } from '../sheets/contract.js'
import { RowbindError } from '../values/contract.js'
import { COMMON_FLAGS, parseCommand, readOptionsOf } from './arguments.js'
import { refuseOverwriting, writeOutput } from './files.js'
import { isDatabase, readDatabase } from './sources/database.js'
import { fetchMetadata, isService, readMetadata } from './sources/odata-service.js'
import { readDataFile } from './sources/read-file.js'
import { type Reading, tablesOf } from './sources/source-file.js'
import { type Terminal, UsageError, type Warn } from './terminal.js'

const FLAGS = {
  ...COMMON_FLAGS,
  check: 'boolean',
  form: 'string',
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

export async function generate(args: readonly string[], terminal: Terminal, warn: Warn): Promise<void> {
  const { operands, flags } = parseCommand(args, FLAGS, 'SOURCE')
  const source = operands[0]!
  const { output, form } = flags
  const options = readOptionsOf(flags)
  if (flags.check && output === undefined)
    throw new UsageError('--check needs -o FILE, the file to compare with.')
  if (form !== undefined && /\.[cm]?ts$/i.test(output ?? ''))
    throw new UsageError('A form is JSX, so its file must end in .tsx.')
  await refuseOverwriting(output, source)
  let reading: Reading
  let origin: string
  const entitySets = flags['entity-set']
  if (isService(source)) {
    reading = readMetadata(await fetchMetadata(source, flags.header ?? []), entitySets, warn)
    origin = 'an OData service'
  } else if (await isDatabase(source)) {
    reading = await readDatabase(source, flags['db-schema'] ?? [], warn)
    // An address may hold a password, and differs from one machine to the next.
    origin = 'a PostgreSQL database'
  } else {
    reading = await readDataFile(source, { ...options, isForTypes: true, entitySets }, terminal, warn)
    origin = source === '-' ? 'standard input' : quote(basename(source))
    if (reading.isSample) warnOfMissingKeys(reading.dataSet, warn)
  }
  const code = moduleCode(reading, origin, form, warn)
  await (flags.check ? check(output!, code) : writeOutput(output, [code], terminal))
}
