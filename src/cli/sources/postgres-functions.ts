import { Names, type Routine } from '../../codegen/contract.js'
import type { ParameterSchema } from '../../data/contract.js'
import { type Executor, run, textArray } from '../../server/contract.js'
import type { Warn } from '../terminal.js'
import { typeOf } from './postgres-columns.js'

interface CatalogType {
  readonly typeName: string
  /** `P` for a pseudo-type such as `void` or `anyelement`, and `C` for a row. */
  readonly category: string
}

export interface CatalogFunction {
  readonly schema: string
  readonly name: string
  readonly isProcedure: boolean
  readonly returnsSet: boolean
  readonly result: CatalogType
  /** The table or view whose rows it returns. */
  readonly table: { readonly schema: string; readonly name: string } | null
  readonly inputs: readonly CatalogType[]
  /** The names and the modes of all its parameters, outputs included. */
  readonly names: readonly string[] | null
  readonly modes: readonly string[] | null
  /** How many of the last inputs have defaults. */
  readonly defaults: number
  readonly isVolatile: boolean
  readonly source: string
}

const typeFacts = (oid: string): string => `(
  with recursive chain as (
    select typname, typcategory, typbasetype from pg_type where oid = ${oid}
    union all select y.typname, y.typcategory, y.typbasetype from pg_type y join chain on y.oid = chain.typbasetype)
  select json_build_object('typeName', typname, 'category', typcategory) from chain where typbasetype = 0)`

/** The functions and procedures of some schemas, but for triggers' and those of extensions. */
export async function readFunctions(db: Executor, schemas: readonly string[]): Promise<CatalogFunction[]> {
  const rows = await run(
    db,
    `select json_build_object('schema', n.nspname, 'name', proname, 'isProcedure', prokind = 'p', 'returnsSet', proretset,
       'result', ${typeFacts('prorettype')}, 'names', proargnames, 'modes', proargmodes, 'defaults', pronargdefaults,
       'table', (select json_build_object('schema', nspname, 'name', relname)
         from pg_class join pg_namespace on pg_namespace.oid = relnamespace where reltype = prorettype),
       'inputs', array(select ${typeFacts('input')} from unnest(proargtypes::oid[]) with ordinality as listed(input, place) order by place),
       'isVolatile', provolatile = 'v', 'source', pg_get_functiondef(p.oid))::text as facts
     from pg_proc p join pg_namespace n on n.oid = pronamespace
     where n.nspname = any(${textArray(schemas)}::text[]) and prokind in ('f', 'p')
       and prorettype not in ('trigger'::regtype, 'event_trigger'::regtype)
       and not exists (select from pg_depend where classid = 'pg_proc'::regclass and objid = p.oid and deptype in ('e', 'i'))
     order by array_position(${textArray(schemas)}::text[], n.nspname::text), proname, pronargs, proargtypes::text`,
  )
  return rows.map(({ facts }) => JSON.parse(facts!) as CatalogFunction)
}

const WRITES =
  /\b(?:insert\s+into|delete\s+from|merge\s+into|update\s+\S+(?:\s+\w+){0,2}\s+set|for\s+update|truncate)\b/i

function faultOf(own: CatalogFunction, all: readonly CatalogFunction[]): string | undefined {
  const { schema, name, inputs, isProcedure, modes } = own
  if (inputs.some(({ category }) => category === 'P' || category === 'C'))
    return 'takes a row, or a value of any type'
  if (isProcedure && modes?.some((mode) => mode === 'o' || mode === 'b'))
    return 'is a procedure with output parameters'
  const takesAsMany = (other: CatalogFunction): boolean =>
    inputs.length <= other.inputs.length && inputs.length >= other.inputs.length - other.defaults
  if (
    all.some((other) => other !== own && other.schema === schema && other.name === name && takesAsMany(other))
  )
    return 'has a namesake that takes as many parameters'
  return undefined
}

function parametersOf({ inputs, names, modes, defaults }: CatalogFunction): [string, ParameterSchema][] {
  const given = names?.filter((_, i) => !modes || 'ibv'.includes(modes[i]!)) ?? []
  const taken = new Names([])
  return inputs.map((input, i) => [
    // They are passed by place, and an object would move one that is named like a number.
    taken.take(/\D/.test(given[i] ?? '') ? given[i]! : `arg${i + 1}`),
    { type: typeOf(input), allowNull: i >= inputs.length - defaults || undefined },
  ])
}

function resultOf({ result, returnsSet, isProcedure }: CatalogFunction): ParameterSchema | undefined {
  if (isProcedure || result.typeName === 'void') return undefined
  return returnsSet
    ? { type: 'object' }
    : { type: 'PC'.includes(result.category) ? 'object' : typeOf(result), allowNull: true }
}

/** A function that only reads the rows of a listed table is a query, and any other is a command. */
export function routinesFrom(
  functions: readonly CatalogFunction[],
  tableNamed: (address: { schema: string; name: string }) => string | undefined,
  namesSchemas: boolean,
  warn: Warn,
): Routine[] {
  return functions.flatMap((each): Routine[] => {
    const { name, schema, returnsSet, isVolatile, source } = each
    const fault = faultOf(each, functions)
    if (fault) {
      warn(`The function ${name} was left out, as it ${fault}. Declare a command, and call it from its code.`)
      return []
    }
    const table =
      each.table && returnsSet && !(isVolatile && WRITES.test(source)) ? tableNamed(each.table) : undefined
    const target = { function: name, databaseSchema: namesSchemas ? schema : undefined }
    return [
      { name, table, parameters: parametersOf(each), returns: table ? undefined : resultOf(each), target },
    ]
  })
}
