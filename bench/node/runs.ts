import type { Side } from '../support/results.js'

/** The contenders, each a file of this folder, with the side that its readings are filed under. */
const SIDES: Record<string, Side> = {
  rowbind: 'ours',
  arrays: 'peer',
  'table-core': 'peer',
  'tanstack-db': 'peer',
  arquero: 'Arquero',
  duckdb: 'DuckDB-Wasm',
}

/** Each job, and who does it. `columns` is a column engine's load, filter and sorts, in one process. */
const DOERS = {
  load: ['rowbind', 'table-core', 'arrays'],
  sortText: ['rowbind', 'arrays'],
  sortPrice: ['rowbind', 'arrays'],
  filter: ['rowbind', 'arrays'],
  columns: ['arquero', 'duckdb'],
  distinct: ['rowbind', 'arrays', 'arquero', 'duckdb'],
  live: ['rowbind', 'tanstack-db'],
}

export const CONTENDERS = Object.keys(SIDES)
export const COLUMN_ENGINES: readonly Side[] = ['Arquero', 'DuckDB-Wasm']
export const NODE_JOBS = Object.keys(DOERS)
export const CLIFF_JOBS = ['edits', 'largeGroup', 'memory']

/** The processes of one round, in order. */
export const NODE_RUNS = Object.entries(DOERS).flatMap(([job, contenders]) =>
  contenders.map((contender) => ({ job, contender, side: SIDES[contender]! })),
)
