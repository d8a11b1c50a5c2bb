import { basename, dirname, parse, resolve } from 'node:path'
import type { Kysely } from 'kysely'
import { DataSet, type DataTable } from '../../data/contract.js'
import { QUERY_PATH, STUDIO_PATHS, type StudioSession } from '../../protocol/contract.js'
import { allowAll, createDataHandler, run } from '../../server/contract.js'
import { decodeText, RowbindError } from '../../values/contract.js'
import type { ReadOptions } from '../arguments.js'
import { readInput } from '../files.js'
import { describeDatabase, isAddress, isDatabase, withDatabase } from '../sources/database.js'
import { readDataFile, readSchemaFile } from '../sources/read-file.js'
import { tablesOf } from '../sources/source-file.js'
import type { Terminal } from '../terminal.js'
import { exploredSchema } from './explored-schema.js'
import type { ProtectedFile } from './folder.js'

export interface OpenSource {
  readonly session: StudioSession
  /** What the studio will and will not do to the source. */
  readonly promise: string
  /** A database's data handler. */
  readonly handle?: (request: Request) => Promise<Response>
  readonly protectedFile?: ProtectedFile | undefined
}

interface SourceOptions extends ReadOptions {
  readonly readOnly: boolean
  readonly schemas: readonly string[]
  report(error: unknown): void
}

const ADAPTERS_NAMESPACE = 'urn:schemas-microsoft-com:xml-msdatasource'
const READ_ONLY = 'The studio is read-only: it changes no database and writes no file.'
const ADDS =
  'The first save adds the tables rowbind_saves and rowbind_state to the database, so that no save is applied twice. Until then nothing is added, and no table is ever altered.'
const WRITES = 'The studio writes a file only when you save one, and asks before it replaces any.'

async function openDatabase(
  db: Kysely<unknown>,
  source: string,
  { readOnly, schemas, report }: SourceOptions,
): Promise<OpenSource> {
  const promise = readOnly ? READ_ONLY : ADDS
  const notes = [promise]
  const { dataSet } = await describeDatabase(db, schemas, (note) => notes.push(note))
  const [facts] = await run(
    db,
    `select current_database()::text as name, current_setting('server_encoding') as encoding`,
  )
  const name = isAddress(source) ? facts!.name! : basename(resolve(source))
  const schema = exploredSchema(dataSet, facts!.encoding === 'UTF8')
  const readable = Object.fromEntries(tablesOf(dataSet).map((table) => [table.name, { read: true }]))
  const handle = createDataHandler({
    db,
    schema,
    basePath: STUDIO_PATHS.data,
    databaseSchema: schemas[0],
    authorize: readOnly ? () => readable : allowAll,
    onError: (error, { errorId }) => report(`${errorId}: ${(error as Error).message}`),
  })
  // The handler reads the tables' definitions at its first request, which it can do while the page is being opened.
  const body = JSON.stringify({ table: tablesOf(dataSet)[0]!.name, limit: 0 })
  void handle(
    new Request(`http://localhost${STUDIO_PATHS.data}${QUERY_PATH}`, {
      method: 'POST',
      headers: { 'Content-Type': 'application/json' },
      body,
    }),
  )
  const files = { folder: process.cwd(), dataFile: '', schemaFile: 'schema.ts' }
  return {
    promise,
    handle,
    session: {
      name,
      kind: 'database',
      readOnly,
      ...files,
      notes,
      dataSet: new DataSet(schema).toJSON(),
      declared: dataSet.toJSON(),
    },
  }
}

/** A sheet declares no key. One of its columns is taken for it, if it looks like one and has another value in each row. */
function guessKey(table: DataTable): string | undefined {
  const named = table.columns.filter(
    ({ name }) =>
      /(?:^|[\W_])(?:id|key|code|no|number)$/i.test(name) || /\p{Ll}(?:I[Dd]|Key|Code|No)$/u.test(name),
  )
  for (const column of new Set([...named, ...table.columns.slice(0, 1)])) {
    try {
      table.primaryKey = [column]
      return column.name
    } catch (error) {
      if (!(error instanceof RowbindError)) throw error
    }
  }
  return undefined
}

async function openFile(source: string, options: SourceOptions, terminal: Terminal): Promise<OpenSource> {
  const { readOnly } = options
  const promise = readOnly ? READ_ONLY : WRITES
  const notes = [promise]
  const note = (text: string): void => void notes.push(text)
  const isSchema = /\.xsd$/i.test(source)
  const { dataSet, isSample } = isSchema
    ? { dataSet: await readSchemaFile(source, options, terminal, note), isSample: false }
    : await readDataFile(source, options, terminal, note)
  const hasAdapters =
    isSchema && decodeText(await readInput(source, terminal)).text.includes(ADAPTERS_NAMESPACE)
  dataSet.acceptChanges()
  for (const table of isSample ? tablesOf(dataSet) : []) {
    const key = table.primaryKey.length === 0 && guessKey(table)
    if (key) notes.push(`${key} is taken for the key of ${table.name}.`)
  }
  const path = resolve(source)
  const { name, ext, base } = parse(path)
  const kept = /^\.(?:csv|tsv|xlsx|xml|json)$/i.test(ext) ? ext : '.xml'
  const files = {
    folder: dirname(path),
    dataFile: isSchema ? `${name}.xml` : `${name}.edited${kept}`,
    schemaFile: `${name}.ts`,
  }
  const reason = 'it has TableAdapters, which the designer does not write. Choose another name'
  return {
    promise,
    protectedFile: hasAdapters ? { path, reason } : undefined,
    session: { name: base, kind: 'file', readOnly, ...files, notes, dataSet: dataSet.toJSON() },
  }
}

/** Opens a database or a file, for as long as `work` takes. */
export async function withSource(
  source: string,
  options: SourceOptions,
  terminal: Terminal,
  work: (opened: OpenSource) => Promise<void>,
): Promise<void> {
  // What is meant for an address must not be quoted back as the name of a file.
  if ((await isDatabase(source)) || /:\/\/|\bpassword=/i.test(source))
    return withDatabase(source, async (db) => work(await openDatabase(db, source, options)))
  return work(await openFile(source, options, terminal))
}
