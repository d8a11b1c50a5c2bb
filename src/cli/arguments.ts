import { parseArgs } from 'node:util'
import type { DateOrder, DecimalMark } from '../sheets/contract.js'
import { suggest } from '../values/contract.js'
import { UsageError } from './terminal.js'

type Kinds = Readonly<Record<string, 'string' | 'list' | 'boolean'>>

export type Flags<K extends Kinds> = {
  readonly [Name in keyof K]?: { string: string; list: string[]; boolean: boolean }[K[Name]]
}

/** The options that both commands take. */
export const COMMON_FLAGS = {
  output: 'string',
  table: 'string',
  encoding: 'string',
  delimiter: 'string',
  'header-row': 'string',
  sheet: 'string',
  locale: 'string',
  'date-order': 'string',
  'decimal-mark': 'string',
  'time-zone': 'string',
} as const

/** How to read an input file. */
export interface ReadOptions {
  readonly table: string | undefined
  readonly encoding: string | undefined
  readonly delimiter: string | undefined
  readonly headerRow: number | undefined
  readonly sheet: string | undefined
  readonly locale: string | undefined
  readonly dateOrder: DateOrder | undefined
  readonly decimalMark: DecimalMark | undefined
  readonly timeZone: string | undefined
}

/** A command's operands, one for each name, and its options. Node's own messages run to several lines, so tokens are checked here. */
export function parseCommand<K extends Kinds>(
  args: readonly string[],
  kinds: K,
  ...names: string[]
): { operands: string[]; flags: Flags<K> } {
  const options = Object.fromEntries(
    Object.entries(kinds).map(([name, type]) => [
      name,
      {
        type: type === 'boolean' ? type : ('string' as const),
        multiple: type === 'list',
        ...(name === 'output' && { short: 'o' }),
      },
    ]),
  )
  const { values, positionals, tokens } = parseArgs({ args: [...args], options, strict: false, tokens: true })
  for (const token of tokens) {
    if (token.kind !== 'option') continue
    const { name, rawName, value, inlineValue } = token
    if (!Object.hasOwn(kinds, name)) {
      throw new UsageError(
        `There is no option ${rawName}.${suggest(
          rawName,
          Object.keys(kinds).map((known) => `--${known}`),
        )}`,
      )
    }
    if (kinds[name] === 'boolean' && value !== undefined) throw new UsageError(`${rawName} takes no value.`)
    if (kinds[name] !== 'boolean' && (!value || (!inlineValue && /^-./.test(value))))
      throw new UsageError(`${rawName} needs a value.`)
  }
  if (positionals.length !== names.length || positionals.includes('')) {
    const wanted = names.length === 1 ? `one ${names[0]}` : names.join(' and ')
    throw new UsageError(
      `Give ${wanted}${positionals.length > names.length ? `, not ${positionals.length}` : ''}.`,
    )
  }
  return { operands: positionals, flags: values as Flags<K> }
}

export function choiceOf<const T extends string>(
  flag: string,
  value: string | undefined,
  allowed: readonly T[],
): T | undefined {
  const choice = allowed.find((one) => one === value?.toLowerCase())
  if (value === undefined || choice) return choice
  throw new UsageError(
    `${flag} takes ${allowed.slice(0, -1).join(', ')} or ${allowed.at(-1)}, not '${value}'.`,
  )
}

export function readOptionsOf(flags: Flags<typeof COMMON_FLAGS>): ReadOptions {
  const { table, encoding, delimiter, sheet, locale, 'header-row': headerRow } = flags
  if (headerRow !== undefined && !/^\d{1,9}$/.test(headerRow))
    throw new UsageError(`--header-row takes a number, not '${headerRow}'.`)
  return {
    ...{ table, encoding, sheet, locale },
    delimiter: delimiter === 'tab' || delimiter === '\\t' ? '\t' : delimiter,
    headerRow: headerRow === undefined ? undefined : Number(headerRow),
    dateOrder: choiceOf('--date-order', flags['date-order'], ['dmy', 'mdy', 'ymd']),
    decimalMark: choiceOf('--decimal-mark', flags['decimal-mark'], ['.', ',']),
    timeZone: flags['time-zone'],
  }
}
