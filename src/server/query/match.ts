import type { Typed } from '../filter/term.js'
import { givenText, givenTuples, isStorable } from '../sql/statement.js'
import { isAmongStored, valueOf } from '../sql/stored-table.js'
import { folded, textModeOf, type TextRules } from '../sql/text.js'
import { encode, SQL_TYPES } from '../sql/values.js'
import type { Match } from './plan.js'

/** True of the rows whose columns equal one of the tuples, as keys do in memory. */
export function matches({ columns, tuples }: Match, alias: string, rules: TextRules): Typed {
  const distinct = new Map<string, (string | null)[]>()
  for (const tuple of tuples) {
    const texts = columns.map(({ type, declared }, i) =>
      encode(type, type === 'string' ? declared.keyOf(tuple[i]) : tuple[i]),
    )
    if (texts.every((text) => text !== null && isStorable(text))) distinct.set(JSON.stringify(texts), texts)
  }
  const [first] = columns
  const indexed =
    columns.length === 1 &&
    textModeOf(first!.declared) === 'exact' &&
    isAmongStored(
      alias,
      first!,
      [...distinct.values()].map(([text]) => text!),
    )
  if (indexed) return { type: 'boolean', sql: indexed }
  const own = columns.map((column) => folded(valueOf(alias, column), textModeOf(column.declared), rules))
  const given = columns.map(({ type }, i) => `${givenText(i)}::${SQL_TYPES[type]}`)
  const sql = `((${own.join(', ')}) in (select ${given.join(', ')} from ${givenTuples([...distinct.values()])}))`
  return { type: 'boolean', sql }
}
