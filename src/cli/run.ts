import { createRequire } from 'node:module'
import { suggest } from '../values/contract.js'
import { check } from './check.js'
import { convert } from './convert.js'
import { generate } from './generate.js'
import { CHECK_HELP, CONVERT_HELP, GENERATE_HELP, HELP, STUDIO_HELP } from './help.js'
import { studio } from './studio.js'
import { oneLine, type Terminal, UsageError } from './terminal.js'

const COMMANDS = new Map([
  ['generate', { action: generate, help: GENERATE_HELP }],
  ['check', { action: check, help: CHECK_HELP }],
  ['convert', { action: convert, help: CONVERT_HELP }],
  ['studio', { action: studio, help: STUDIO_HELP }],
])

/** The readers' messages ask for a setting in words. Here each has a flag. */
const FLAG_HINTS = [
  [/state its encoding/i, '--encoding'],
  [/State the locale or the date order/, '--locale, --date-order'],
  [/State the decimal mark/, '--decimal-mark'],
  [/State the header row/, '--header-row'],
] as const

function withHints(message: string): string {
  const flags = FLAG_HINTS.filter(([asked]) => asked.test(message)).map(([, flag]) => flag)
  return flags.length > 0 ? `${message} (${flags.join(', ')})` : message
}

function version(): string {
  return (createRequire(import.meta.url)('../../package.json') as { version: string }).version
}

/** Runs a command line, and gives its exit code. */
export async function run(args: readonly string[], terminal: Terminal): Promise<number> {
  const say = (message: string): void =>
    void terminal.stderr.write(`rowbind: ${oneLine(withHints(message))}\n`)
  const [name = '', ...rest] = args
  const command = COMMANDS.get(name)
  try {
    if (name === 'help' || args.includes('--help') || args.includes('-h')) {
      terminal.stdout.write((command ?? COMMANDS.get(rest[0] ?? ''))?.help ?? HELP)
    } else if (name === '--version' || name === '-v') terminal.stdout.write(`${version()}\n`)
    else if (command) await command.action(rest, terminal, (message) => say(`warning: ${message}`))
    else
      throw new UsageError(
        `The command is studio, check, generate or convert.${suggest(name, COMMANDS.keys())}`,
      )
    return 0
  } catch (error) {
    const message = error instanceof Error ? error.message : String(error)
    say(error instanceof UsageError ? `${message} See rowbind ${command ? `${name} ` : ''}--help.` : message)
    return error instanceof UsageError ? 2 : 1
  }
}
