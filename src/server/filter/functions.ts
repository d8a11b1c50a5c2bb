import { type FunctionName, typeNamed } from '../../expression/contract.js'
import { type ColumnType, isIntegerType, RowbindError } from '../../values/contract.js'
import { literal, once } from '../sql/statement.js'
import { absolute } from './arithmetic.js'
import { cast, convert, WHITE_SPACE } from './casts.js'
import { conditionOf } from './logic.js'
import {
  derived,
  failure,
  mapTerm,
  only,
  type SqlTerm,
  termOf,
  type Typed,
  unfit,
  untranslatable,
} from './term.js'

type Translation = (args: readonly SqlTerm[], position: number) => SqlTerm

/** .NET counts a character beyond U+FFFF as two, so each is followed by a filler while text is measured or cut. */
const padded = (sql: string): string =>
  `regexp_replace(${sql} collate "C", '[\u{10000}-\u{10ffff}]', ${literal('\\&\uffff')}, 'g')`

function ofText(name: string, term: SqlTerm, type: ColumnType, apply: (sql: string) => string): SqlTerm {
  return mapTerm(term, (text) => {
    if (text.type !== 'string') throw unfit(name, text.type)
    return derived(type, apply(text.sql), [text])
  })
}

function integerOf(term: SqlTerm): Typed {
  const integers = mapTerm(term, (value) => {
    if (isIntegerType(value.type)) return cast(value, 'int32')
    throw new RowbindError('Evaluate', `Substring needs an integer, not a ${value.type}.`)
  })
  return only(integers, 'int32')
}

const substring: Translation = ([text, startTerm, lengthTerm]) => {
  const inputs = [
    only(ofText('Substring', text!, 'string', padded), 'string'),
    integerOf(startTerm!),
    integerOf(lengthTerm!),
  ]
  const sql = once(
    inputs.map((input) => input.sql),
    (whole, start, length) => `case
      when ${whole} is null or ${start} is null or ${length} is null then null
      when ${start} < 1 or ${length} < 0 then ${failure(whole, 'text')}
      when ${length} = 0 or ${start} - 1 <= length(${whole}) then replace(substr(${whole}, ${start}, ${length}), '\uffff', '') end`,
  )
  return termOf([derived('string', sql, inputs, true)], text!.exact)
}

export function isNullSql({ variants }: SqlTerm): Typed {
  return derived(
    'boolean',
    `(${variants.map(({ sql }) => `${sql} is null`).join(' and ') || 'true'})`,
    variants,
  )
}

/** One term where `test` is true, and the other elsewhere. */
function choose(test: Typed, whenTrue: SqlTerm, otherwise: SqlTerm): SqlTerm {
  const types = new Set([...whenTrue.variants, ...otherwise.variants].map(({ type }) => type))
  const variants = [...types].map((type) => {
    const [a, b] = [whenTrue, otherwise].map((term) =>
      only(termOf(term.variants.filter((value) => value.type === type)), type),
    )
    return derived(type, `(case when ${test.sql} then ${a!.sql} else ${b!.sql} end)`, [test, a!, b!])
  })
  return { variants, exact: whenTrue.exact || otherwise.exact }
}

const isNull: Translation = ([preferred, fallback]) => {
  const all = [...preferred!.variants, ...fallback!.variants].map((value) =>
    derived(value.type, value.sql, [value]),
  )
  const alike = termOf(all, preferred!.exact || fallback!.exact)
  if (alike.variants.length <= 1) return alike
  const isExact = all.every(({ type }) => type === 'decimal' || isIntegerType(type))
  return {
    ...choose(isNullSql(preferred!), fallback!, preferred!),
    asDecimal: isExact ? termOf(all.map((value) => convert(value, 'decimal'))).variants[0] : undefined,
  }
}

const conversion: Translation = ([operand, typeName], position) => {
  const type = typeNamed(typeName!.variants[0]?.constant?.value, position)
  return type === 'object' ? operand! : mapTerm(operand!, (value) => convert(value, type))
}

export const FUNCTIONS: Record<FunctionName, Translation> = {
  abs: ([operand]) => mapTerm(operand!, absolute),
  convert: conversion,
  dateTimeOffset: () => {
    throw untranslatable('DateTimeOffset of a column')
  },
  iif: ([test, whenTrue, otherwise]) => choose(conditionOf(test!), whenTrue!, otherwise!),
  isNull,
  len: ([text]) => ofText('Len', text!, 'int32', (sql) => `length(${padded(sql)})`),
  substring,
  trim: ([text]) =>
    ofText('Trim', text!, 'string', (sql) => `btrim(${sql}, ${literal(`${WHITE_SPACE}\u0085`)})`),
}
