import type { DataColumn, DataTable } from '../../data/contract.js'
import {
  describeValue,
  fromExactJson,
  isIntegerType,
  isNumericType,
  RowbindError,
} from '../../values/contract.js'
import { messagesOf, type Note } from '../phrases.js'
import { isDateType } from '../import/date-cells.js'
import { evidenceFor, fieldFor } from '../import/fields.js'
import { numberSpelling } from '../import/number-spelling.js'
import type { SpellingOptions } from '../import/options.js'

type Item = Readonly<Record<string, unknown>>

const ISO_DATE = /^\d{4}-\d\d-\d\d/

function readerFor(
  column: DataColumn,
  values: readonly unknown[],
  options: SpellingOptions,
  warnings: Note[],
): (value: unknown) => unknown {
  const { type } = column
  const padded = values.findIndex((value) => typeof value === 'string' && value !== value.trim())
  if (type === 'string' && padded >= 0)
    warnings.push({
      message: `Item ${padded + 1}, property ${column.name}: the spaces around ${describeValue(values[padded])} were kept.`,
    })
  if (!isNumericType(type) && !isDateType(type)) return (value) => fromExactJson(type, value)
  const evidence = evidenceFor(0)
  const tally = isDateType(type) ? evidence.orders : evidence.marks
  for (const value of values) if (typeof value === 'string') tally.add(value)
  // Programs write JSON as they write a file with commas: a point is a decimal point.
  const spelling = numberSpelling(
    evidence.marks,
    [],
    { isWhole: isIntegerType(type), delimiter: ',' },
    options,
  )
  const { read } = fieldFor(column, evidence, spelling, options, warnings)
  return (value) => {
    if (typeof value === 'string') return ISO_DATE.test(value) && isDateType(type) ? value : read(value)
    return fromExactJson(type, value)
  }
}

/**
 * The values that JSON objects have for a table's columns. Dates and numbers that are written as text are read as a
 * sheet's are, so that none is guessed at.
 */
export function readItems(
  table: DataTable,
  items: readonly Item[],
  names: readonly string[],
  options: SpellingOptions,
): { rows: Item[]; warnings: string[] } {
  const warnings: Note[] = []
  const readers = names.map((name) => {
    const values = items.map((item) => item[name])
    return [name, readerFor(table.getColumn(name), values, options, warnings)] as const
  })
  const rows = items.map((item, index) => {
    const given = readers.filter(([name]) => Object.hasOwn(item, name))
    return Object.fromEntries(
      given.map(([name, read]) => {
        try {
          return [name, read(item[name])]
        } catch (cause) {
          if (!(cause instanceof RowbindError)) throw cause
          const message = `Item ${index + 1}, property ${name}: ${describeValue(item[name])} cannot be read. ${cause.message}`
          throw new RowbindError('Format', message.replace(/\.?$/, '.'), {
            table: table.name,
            column: name,
            cause,
          })
        }
      }),
    )
  })
  return { rows, warnings: messagesOf(warnings) }
}
