export { allowAll } from './access.js'
export { openDatabase, type OpenDatabaseOptions } from './database/open-database.js'
export { createDataHandler } from './handler.js'
export { installLiveTriggers, removeLiveTriggers } from './live/triggers.js'
export type { CommandContext, QueryContext } from './routines/options.js'
export { checkDatabase, type SchemaDifference } from './tables/differences.js'
export { createTables } from './tables/create-tables.js'
export type { Limits } from '../protocol/contract.js'
export type { Grants, TableGrant } from './access.js'
export type {
  AfterSaveContext,
  DataHandlerOptions,
  SaveChange,
  SaveContext,
  TransactionContext,
} from './options.js'
