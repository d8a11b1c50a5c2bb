import { toCondition } from '../../expression/contract.js'
import { RowbindError } from '../../values/contract.js'
import { cast } from './casts.js'
import { constant, derived, mapTerm, only, type SqlTerm, type Typed } from './term.js'

/** Past this, nesting each operand in the one before would strain PostgreSQL's stack. */
const MAX_NESTED = 50

/** Reads a term where a filter, NOT or IIF wants a condition. */
export function conditionOf(term: SqlTerm): Typed {
  const conditions = mapTerm(term, (value) => {
    if (value.constant) return constant('boolean', toCondition(value.constant.value))
    if (value.type === 'boolean' || value.type === 'string') return cast(value, 'boolean')
    throw new RowbindError('Evaluate', `Expected a condition that is true or false, but got a ${value.type}.`)
  })
  return only(conditions, 'boolean')
}

export function operandOf(operator: 'and' | 'or', term: SqlTerm): Typed {
  const other = term.variants.find(({ type }) => type !== 'boolean')
  if (!other) return only(term, 'boolean')
  throw new RowbindError(
    'Evaluate',
    `${operator.toUpperCase()} joins conditions, and cannot take a ${other.type}.`,
  )
}

const sqlOf = (operands: readonly Typed[]): string[] => operands.map(({ sql }) => sql)

/** A chain with ADO.NET's nulls: `null AND false` is null, and `null OR false` is false. */
export function chain(operator: 'and' | 'or', operands: readonly Typed[]): Typed {
  const parts = sqlOf(operands)
  let sql: string
  if (operator === 'or') {
    sql = `greatest(${parts.join(', ')})`
    if (operands.some(({ fallible }) => fallible))
      sql = `case ${parts.map((part) => `when ${part} then true`).join(' ')} else ${sql} end`
  } else if (parts.length <= MAX_NESTED) {
    sql = parts.reduceRight((rest, part) => `case ${part} when true then ${rest} when false then false end`)
  } else {
    sql = `case ${parts.map((part) => `when ${part} is not true then ${part}`).join(' ')} else true end`
  }
  return derived('boolean', `(${sql})`, operands)
}

/**
 * A chain where only being true matters, which SQL's own operators and indexes serve. They keep no order,
 * though, so an operand that can fail runs only where those before it let it.
 */
export function whereChain(operator: 'and' | 'or', operands: readonly Typed[]): Typed {
  if (operands.length === 0) return { type: 'boolean', sql: String(operator === 'and') }
  const parts = sqlOf(operands)
  if (!operands.some(({ fallible }) => fallible))
    return derived('boolean', `(${parts.join(` ${operator} `)})`, operands)
  if (operands.length === 1) return operands[0]!
  if (operator === 'or')
    return derived(
      'boolean',
      `(case ${parts.map((part) => `when ${part} then true`).join(' ')} end)`,
      operands,
    )
  const inTurn = `case ${parts.map((part) => `when ${part} is not true then false`).join(' ')} else true end`
  const safe = parts.slice(
    0,
    operands.findIndex(({ fallible }) => fallible),
  )
  return derived('boolean', `(${[...safe, inTurn].join(' and ')})`, operands)
}
