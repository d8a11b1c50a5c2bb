import type { CommandSchema } from '../../data/contract.js'
import { type Executor, identifier, parameter, run } from '../sql/statement.js'
import { type Typing, toStored, valueOf } from '../sql/stored-table.js'
import { asText, decode, encode } from '../sql/values.js'
import type { DatabaseFunction } from './options.js'

type TypeFacts = Pick<Typing, 'typeName' | 'cast'>

interface Signature {
  readonly schema: string
  readonly isProcedure: boolean
  readonly returnsSet: boolean
  readonly result: TypeFacts
  readonly inputs: readonly TypeFacts[]
  /** How many of the last inputs have defaults. */
  readonly defaults: number
  readonly isVariadic: boolean
}

const typeFacts = (oid: string): string => `(
  with recursive chain as (
    select oid, typname, typbasetype from pg_type where oid = ${oid}
    union all select y.oid, y.typname, y.typbasetype from pg_type y join chain on y.oid = chain.typbasetype)
  select json_build_object('typeName', typname, 'cast', format_type(oid, -1)) from chain where typbasetype = 0)`

async function signatureOf(
  db: Executor,
  { function: name, databaseSchema }: DatabaseFunction,
  count: number,
): Promise<Signature> {
  const rows = await run(
    db,
    `select json_build_object('schema', nspname, 'isProcedure', prokind = 'p', 'returnsSet', proretset,
       'result', ${typeFacts('prorettype')}, 'defaults', pronargdefaults, 'isVariadic', provariadic <> 0,
       'inputs', array(select ${typeFacts('input')} from unnest(proargtypes::oid[]) with ordinality as listed(input, place) order by place))::text as facts
     from pg_proc p join pg_namespace n on n.oid = pronamespace
     where proname = ${parameter(name)} and ${count} between pronargs - pronargdefaults and pronargs
       and ${databaseSchema === undefined ? 'pg_function_is_visible(p.oid)' : `nspname = ${parameter(databaseSchema)}`}`,
  )
  if (rows.length === 1) return JSON.parse(rows[0]!.facts!) as Signature
  const found = rows.length === 0 ? 'no function' : 'several functions'
  throw new Error(`The database has ${found} ${identifier(databaseSchema, name)} with ${count} parameters.`)
}

/** The SQL that calls it. Last parameters that are null and have defaults are left out. */
export async function callOf(
  db: Executor,
  target: DatabaseFunction,
  { parameters = {} }: CommandSchema,
  values: Readonly<Record<string, unknown>>,
): Promise<Signature & { readonly sql: string }> {
  const texts = Object.entries(parameters).map(([name, { type }]) => ({
    type,
    text: encode(type, values[name]),
  }))
  const signature = await signatureOf(db, target, texts.length)
  const { inputs, defaults, isVariadic, schema } = signature
  while (texts.length > inputs.length - defaults && texts.at(-1)!.text === null) texts.pop()
  const list = texts.map(({ type, text }, i) => {
    const value =
      text === null ? `null::${inputs[i]!.cast}` : toStored(parameter(text), { ...inputs[i]!, type })
    return isVariadic && i === inputs.length - 1 ? `variadic ${value}` : value
  })
  return { ...signature, sql: `${identifier(schema, target.function)}(${list.join(', ')})` }
}

/** Runs it as a command. Rows and sets come back as JSON. */
export async function runFunction(
  db: Executor,
  target: DatabaseFunction,
  definition: CommandSchema,
  values: Readonly<Record<string, unknown>>,
): Promise<unknown> {
  const { sql, isProcedure, returnsSet, result } = await callOf(db, target, definition, values)
  const type = definition.returns?.type
  if (isProcedure || !type)
    return void (await run(db, isProcedure ? `call ${sql}` : `select count(*) from ${sql}`))
  const value = asText(type, valueOf('called', { ...result, type, name: 'result', looselyCollated: false }))
  const selected = returnsSet ? `coalesce(jsonb_agg(item), '[]')::text` : value
  const [row] = await run(
    db,
    `select ${selected} as value from (select ${sql} as ${returnsSet ? 'item' : 'result'} offset 0) called`,
  )
  return decode(type, row!.value)
}
