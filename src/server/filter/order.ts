import type { DataColumn } from '../../data/contract.js'
import { isFloatType } from '../../values/contract.js'
import { ordered, textModeOf, type TextRules } from '../sql/text.js'
import { derived, type Typed, untranslatable } from './term.js'

/** Values whose order in SQL, taken in turn, is that of a column's values in memory. */
export function orderKeys(value: Typed, column: DataColumn, rules: TextRules): Typed[] {
  const { type } = column
  const { sql } = value
  if (type === 'object') throw untranslatable(`the order of ${column.name}, which holds objects,`)
  if (type === 'string') return [derived(type, ordered(sql, textModeOf(column), rules), [value])]
  if (type === 'char' || type === 'uri') return [derived('string', `(${sql} collate "C")`, [value])]
  if (type === 'binary') return [derived('int32', `length(${sql})`, [value]), value]
  return isFloatType(type) ? [derived('boolean', `(${sql} <> 'NaN')`, [value]), value] : [value]
}
