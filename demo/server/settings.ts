import { resolve } from 'node:path'
import { fileURLToPath } from 'node:url'
import { parseArgs } from 'node:util'

const MOST_LINES = 10_000_000

export interface Settings {
  readonly port: number
  /** A PostgreSQL URL or a folder. */
  readonly database: string
  readonly isEmbedded: boolean
  readonly importFolder: string | undefined
  /** How many order lines the database is to have at least. */
  readonly lines: number | undefined
}

export function readSettings(args: string[], env: NodeJS.ProcessEnv): Settings {
  // npm runs a script in the package's folder, and says in INIT_CWD where it was called from.
  const fromCaller = (path: string): string => resolve(env.INIT_CWD ?? '.', path)
  const port = env.PORT?.trim() || '5173'
  if (!/^\d+$/.test(port) || Number(port) > 65_535)
    throw new Error(`PORT must be a number up to 65535, not '${port}'.`)
  if (env.DATABASE_URL && !/^postgres(ql)?:\/\//i.test(env.DATABASE_URL.trim())) {
    throw new Error(
      'DATABASE_URL must start with postgres://. For an embedded database, set DATA_DIR instead.',
    )
  }
  const folder = env.DATA_DIR
    ? fromCaller(env.DATA_DIR)
    : fileURLToPath(new URL('../../.data', import.meta.url))
  const { import: importFolder, lines } = readOptions(args)
  if (lines !== undefined && !(/^\d+$/.test(lines) && Number(lines) <= MOST_LINES))
    throw new Error(`--lines must be a number up to ${MOST_LINES}, not '${lines}'.`)
  return {
    port: Number(port),
    database: env.DATABASE_URL || folder,
    isEmbedded: !env.DATABASE_URL,
    importFolder: importFolder === undefined ? undefined : fromCaller(importFolder),
    lines: lines === undefined ? undefined : Number(lines),
  }
}

function readOptions(args: string[]): { import?: string; lines?: string } {
  try {
    return parseArgs({ args, options: { import: { type: 'string' }, lines: { type: 'string' } } }).values
  } catch (cause) {
    throw new Error(
      `'${args.join(' ')}' is not understood. Use: npm start [-- --import FOLDER] [--lines N]`,
      { cause },
    )
  }
}
