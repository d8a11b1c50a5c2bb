import { compare } from '../server/contract.js'
import { RowbindError } from '../values/contract.js'
import { parseCommand, readOptionsOf } from './arguments.js'
import { withDatabase } from './sources/database.js'
import { readSchemaFile } from './sources/read-file.js'
import { isModule, readSchemaModule } from './sources/schema-module.js'
import { oneLine, type Terminal, type Warn } from './terminal.js'

const FLAGS = { export: 'string', 'db-schema': 'string', strict: 'boolean' } as const

export async function check(args: readonly string[], terminal: Terminal, warn: Warn): Promise<void> {
  const { operands, flags } = parseCommand(args, FLAGS, 'FILE', 'DATABASE')
  const [file, database] = operands as [string, string]
  const dataSet = isModule(file)
    ? (await readSchemaModule(file, flags.export)).dataSet
    : await readSchemaFile(file, readOptionsOf({}), terminal, warn)
  const differences = await withDatabase(database, (db) =>
    compare(db, dataSet, { databaseSchema: flags['db-schema'] }),
  )
  for (const { severity, message } of differences) terminal.stdout.write(`${severity}: ${oneLine(message)}\n`)
  const { length } = differences.filter(({ severity }) => flags.strict || severity === 'error')
  if (length > 0)
    throw new RowbindError(
      'InvalidOperation',
      `The schema and the database differ in ${length} ${length === 1 ? 'way' : 'ways'}.`,
    )
}
