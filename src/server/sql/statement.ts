import { randomUUID } from 'node:crypto'
import type { CompiledQuery, Kysely, QueryResult } from 'kysely'
import { RowbindError } from '../../values/contract.js'

/** A Kysely instance or transaction, whatever its tables. */
export type Executor = Pick<Kysely<unknown>, 'executeQuery'>

/** SQL of the application's own, with the values of its numbered parameters. */
export interface Fragment {
  readonly sql: string
  readonly parameters: readonly unknown[]
}

/** Every column is selected as text, so that no type parser of the driver's touches it. */
export type TextRow = Record<string, string | null>

/** PostgreSQL has no NUL in any text, so it can set a parameter's value apart from the SQL around it. */
const FENCE = '\0'
const UNSTORABLE = /[\0\p{Surrogate}]/u

/** PGlite counts parameters in a signed 16-bit number. */
export const MAX_PARAMETERS = 32_000

export function isStorable(text: string): boolean {
  return !UNSTORABLE.test(text)
}

function storable(text: string): string {
  if (isStorable(text)) return text
  throw new RowbindError(
    'Untranslatable',
    'PostgreSQL has no text with a NUL or half a surrogate pair in it.',
  )
}

export function identifier(...names: (string | undefined)[]): string {
  return names
    .filter((name) => name !== undefined)
    .map((name) => `"${storable(name).replaceAll('"', '""')}"`)
    .join('.')
}

/** For the server's own constants and for definitions, which take no parameters. Never for a client's text. */
export function literal(text: string): string {
  const quoted = `'${storable(text).replaceAll("'", "''")}'`
  return text.includes('\\') ? `E${quoted.replaceAll('\\', '\\\\')}` : quoted
}

/** A bound parameter of type text. It carries its value with it, so a piece of SQL may be repeated or dropped. */
export function parameter(text: string): string {
  return `${FENCE}${storable(text)}${FENCE}::text`
}

/** Any number of values in one parameter, to be cast to an array. */
export function textArray(texts: readonly string[]): string {
  return parameter(`{${texts.map((text) => `"${text.replace(/["\\]/g, '\\$&')}"`).join(',')}}`)
}

/** What `CompiledQuery.raw` gives, without the import that would keep this module from loading without Kysely. */
function rawQuery(sql: string, parameters: unknown[]): CompiledQuery {
  const query = { kind: 'RawNode', sqlFragments: [sql], parameters: [] } as const
  return { sql, parameters, query, queryId: { queryId: randomUUID() } }
}

function execute(db: Executor, sql: string, start?: Fragment): Promise<QueryResult<unknown>> {
  const numbers = new Map<string, number>()
  const own = start?.parameters ?? []
  const pieces = ((start?.sql ?? '') + sql).split(FENCE)
  for (let i = 1; i < pieces.length; i += 2) {
    const value = pieces[i]!
    if (!numbers.has(value)) numbers.set(value, own.length + numbers.size + 1)
    pieces[i] = `$${numbers.get(value)}`
  }
  if (numbers.size > MAX_PARAMETERS) {
    throw new RowbindError(
      'Untranslatable',
      `A filter may hold at most ${MAX_PARAMETERS} values outside IN lists.`,
    )
  }
  return db.executeQuery(rawQuery(pieces.join(''), [...own, ...numbers.keys()]))
}

/** `start` goes in front of the statement. */
export async function run<Row = TextRow>(db: Executor, sql: string, start?: Fragment): Promise<Row[]> {
  return (await execute(db, sql, start)).rows as Row[]
}

/** Gives how many rows a statement wrote, or NaN if the driver does not say. */
export async function runCounting(db: Executor, sql: string): Promise<number> {
  return Number((await execute(db, sql)).numAffectedRows)
}

/** Any number of tuples in one parameter, as the table `given`. `given.place` counts from 1. */
export function givenTuples(tuples: readonly unknown[]): string {
  return `jsonb_array_elements(${parameter(JSON.stringify(tuples))}::jsonb) with ordinality as given(tuple, place)`
}

/** The text at an index of a tuple of `givenTuples`. */
export function givenText(index: number): string {
  return `(given.tuple->>${index})`
}

const CHEAP = /^(?:(?:\w+\.)?"(?:[^"]|"")+"|\w+\.\w+|\0[^\0]*\0)(?:::\w+)*$/

/**
 * Lets `write` mention values many times, while each is written and computed once. Whatever else `write` mentions
 * must not come from an outer call, whose names this one would hide.
 */
export function once(values: readonly string[], write: (...names: string[]) => string): string {
  if (values.every((value) => value.length < 300 && CHEAP.test(value))) return `(${write(...values)})`
  const held = values.map((value, i) => `${value} as v${i}`).join(', ')
  return `(select ${write(...values.map((_, i) => `held.v${i}`))} from (select ${held} offset 0) held)`
}
