import { createRequire } from 'node:module'
import type * as DuckDB from '@duckdb/duckdb-wasm/blocking'
import { tableFromArrays, tableToIPC, utf8 } from '@uwdata/flechette'
import type { Line } from '../support/lines.js'
import { columnJobs } from './column-engine.js'
import { LEAST_QUANTITY, REGION } from './job.js'

const require = createRequire(import.meta.url)
const { createDuckDB, NODE_RUNTIME, VoidLogger } = require('@duckdb/duckdb-wasm/blocking') as typeof DuckDB
const bundle = (name: string) => ({
  mainModule: require.resolve(`@duckdb/duckdb-wasm/dist/duckdb-${name}.wasm`),
  mainWorker: '',
})

// Starting the engine is not timed.
const database = await createDuckDB({ mvp: bundle('mvp'), eh: bundle('eh') }, new VoidLogger(), NODE_RUNTIME)
await database.instantiate(() => {})
const connection = database.connect()
connection.query('SET autoinstall_known_extensions = false; SET autoload_known_extensions = false')

/** Built in, unlike ICU's collations, which are a download. It orders these texts as a collator does. */
const COLLATION = 'COLLATE NOCASE.NOACCENT'

const firstColumn = (sql: string) => connection.query(sql).getChildAt(0)!.toArray() as Iterable<number>
const ids = (clause: string) => () => firstColumn(`SELECT ID FROM lines ${clause}`)

/** Objects reach DuckDB as Arrow's columns. */
function toArrow(lines: Line[]): Uint8Array {
  const names = Object.keys(lines[0]!) as (keyof Line)[]
  const columns = Object.fromEntries(names.map((name) => [name, lines.map((line) => line[name])]))
  const texts = names.filter((name) => typeof lines[0]![name] === 'string')
  const types = Object.fromEntries(texts.map((name) => [name, utf8()]))
  return tableToIPC(tableFromArrays(columns, { types }), { format: 'stream' })!
}

export const jobs = columnJobs((lines) => {
  connection.insertArrowFromIPCStream(toArrow(lines), { name: 'lines' })
  return {
    memory: () => [...firstColumn('SELECT sum(memory_usage_bytes) / 1e6 FROM duckdb_memory()')][0]!,
    all: ids(''),
    filter: ids(`WHERE Region = '${REGION}' AND Quantity > ${LEAST_QUANTITY}`),
    sortText: ids(`ORDER BY Product ${COLLATION}, Quantity DESC, ID`),
    sortPrice: ids('ORDER BY Price, ID'),
    sortDistinct: ids(`ORDER BY Customer ${COLLATION}`),
  }
})
