import { groupBy, INTEGER_RANGES, isIntegerType } from '../../values/contract.js'
import { givenText, givenTuples, identifier, run } from '../sql/statement.js'
import {
  type StoredColumn,
  storedColumns,
  type StoredTable,
  toStored,
  tupleOf,
  valueOf,
} from '../sql/stored-table.js'
import { asText, decode, SQL_TYPES } from '../sql/values.js'
import type { Link } from './references.js'
import { identityOf, type SaveScope, type Step } from './step.js'

/** One column of a unique constraint. */
interface Site {
  readonly table: StoredTable
  readonly column: StoredColumn
  readonly unique: readonly StoredColumn[]
  /** The parents whose values to take. Without it, values are made up. */
  readonly link: Link | undefined
}

/** More than are needed are made up, since a few may be in use. */
const MARGIN = 256
const COUNT = '(given.tuple->>-1)::int4'
const RANDOM = 'md5(random()::text || n)'

/** SQL for the values of a column that a row might hold, as `v`, or undefined for a type that has none to spare. */
function madeUp({ table, column }: Site, isPeer: string): string | undefined {
  const { type, declared, fullType } = column
  const each = (value: string): string =>
    `select ${value} as v from generate_series(1, ${COUNT} + ${MARGIN}) n`
  const top = `(select max(${valueOf('peer', column)}) from ${table.sql} peer where ${isPeer})`
  if (isIntegerType(type) || type === 'decimal' || type === 'single' || type === 'double') {
    const digits = (declared.precision ?? 28) - (declared.scale ?? 0)
    const greatest = isIntegerType(type) ? INTEGER_RANGES[type][1] : 10n ** BigInt(digits) - 1n
    return `select v::${SQL_TYPES[type]} from (${each(`${top}::numeric + n`)} union all ${each('n')}) numbers
      where v <= ${greatest}`
  }
  switch (type) {
    case 'string':
    case 'char':
    case 'uri':
      // A column of another type, such as an enum, takes no made-up text.
      if (!['text', 'varchar', 'bpchar', 'citext'].includes(column.typeName)) return undefined
      return each(`left(${RANDOM}, ${/\((\d+)\)/.exec(fullType)?.[1] ?? (declared.maxLength || 32)})`)
    case 'guid':
      return each(`${RANDOM}::uuid`)
    case 'binary':
      return each(`decode(${RANDOM}, 'hex')`)
    case 'date':
      return each(`${top} + n`)
    case 'dateTime':
    case 'dateTimeOffset':
    case 'timeSpan':
      return each(`${top} + n * interval '1 second'`)
    default:
      return undefined
  }
}

/**
 * For each row, values of a column that no row with the same rest of the constraint has. Rows that compete share an
 * iterator. Together they get `extra` more values than they need, if there are as many.
 */
export async function sparesFor(
  { db, catalog }: SaveScope,
  site: Site,
  steps: readonly Step[],
  extra: number,
): Promise<Map<Step, Iterator<unknown>>> {
  const { table, column, unique, link } = site
  const linked = link ? storedColumns(table, link.childColumns) : []
  const fixed = [...new Set([...unique, ...linked])].filter((other) => other !== column)
  const holds = (alias: string, own: StoredColumn, like: StoredColumn): string => {
    const [name, given] = [`${alias}.${identifier(own.name)}`, givenText(fixed.indexOf(like))]
    // No index would serve `is not distinct from`.
    const equals = `${name} = ${toStored(given, own)}`
    return own.notNull ? equals : `(${equals} or ${name} is null and ${given} is null)`
  }
  const isPeer = unique
    .map((other) => (other === column ? 'true' : holds('peer', other, other)))
    .join(' and ')
  let candidates = madeUp(site, isPeer)
  if (link) {
    const parent = catalog.table(link.parentKey.table.name)
    const columns = storedColumns(parent, link.parentColumns)
    const fits = columns.map((own, i) => (linked[i] === column ? 'true' : holds('parent', own, linked[i]!)))
    candidates = `select ${valueOf('parent', columns[linked.indexOf(column)]!)} as v
      from ${parent.sql} parent where ${fits.join(' and ')}`
  }

  const groups = [...groupBy(steps, ({ place }) => identityOf(place!, fixed)).values()]
  const share = Math.ceil(extra / groups.length)
  const tuples = groups.map((group) => [...tupleOf(group[0]!.place!, fixed), group.length + share])
  const rows =
    candidates === undefined
      ? []
      : await run(
          db,
          `select given.place::text as place, ${asText(column.type, 'spare.v')} as spare from ${givenTuples(tuples)},
           lateral (select v from (${candidates}) candidate where v is not null and not exists (
             select from ${table.sql} peer where ${isPeer} and ${valueOf('peer', column)} = candidate.v)
           limit ${COUNT}) spare`,
        )
  const found = groupBy(rows, ({ place }) => Number(place) - 1)
  return new Map(
    groups.flatMap((group, i) => {
      const spares = (found.get(i) ?? []).map(({ spare }) => decode(column.type, spare)).values()
      return group.map((step) => [step, spares] as const)
    }),
  )
}
