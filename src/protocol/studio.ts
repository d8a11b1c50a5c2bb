import type { DataSetJson } from '../data/contract.js'

// What `rowbind studio` and its page say to each other. They ship together, so this has no version.

export const STUDIO_PATHS = {
  data: '/api',
  session: '/studio/session',
  sql: '/studio/sql',
  file: '/studio/file',
} as const

/** What the studio has open. */
export interface StudioSession {
  /** The name of the database or the file. It is never an address, which may hold a password. */
  readonly name: string
  readonly kind: 'database' | 'file'
  readonly readOnly: boolean
  /** Where files are written. */
  readonly folder: string
  /** The names to propose for the rows of a file, and for the schema. */
  readonly dataFile: string
  readonly schemaFile: string
  /** What a save adds to the database, and what could not be read as it is. */
  readonly notes: readonly string[]
  /** The tables, and for a file their rows too. */
  readonly dataSet: DataSetJson
  /** The tables as a database has them, where the explorer's differ. */
  readonly declared?: DataSetJson
}
