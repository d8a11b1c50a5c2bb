import type { DataSet, DataTable } from '../data/contract.js'
import { outputTable } from '../sheets/contract.js'
import { isNumericType, valueToJson } from '../values/contract.js'

// Both forms put each row on a line of its own, which suits people, diff and grep.

function* listOf(count: number, item: (index: number) => string, indent: string): Generator<string> {
  yield '['
  for (let i = 0; i < count; i++) yield `${i > 0 ? ',' : ''}\n${indent}  ${item(i)}`
  yield count > 0 ? `\n${indent}]` : ']'
}

function* membersOf(object: object, indent: string): Generator<string> {
  for (const [name, value] of Object.entries(object)) {
    if (value === undefined) continue
    yield `${indent}${JSON.stringify(name)}: `
    if (Array.isArray(value) && typeof value[0] === 'object')
      yield* listOf(value.length, (i) => JSON.stringify(value[i]), indent)
    else yield JSON.stringify(value)
    yield ',\n'
  }
}

/** What `DataSet.fromJSON` reads. */
export function* dataSetJson(dataSet: DataSet): Generator<string> {
  const { tables, ...settings } = dataSet.toJSON()
  yield '{\n'
  yield* membersOf(settings, '  ')
  yield '  "tables": ['
  for (const [index, { rows, ...table }] of tables.entries()) {
    yield `${index > 0 ? ',' : ''}\n    {\n`
    yield* membersOf(table, '      ')
    yield '      "rows": '
    yield* listOf(rows.length, (i) => JSON.stringify(rows[i]), '      ')
    yield '\n    }'
  }
  yield '\n  ]\n}\n'
}

function plainRows(table: DataTable, indent: string): Generator<string> {
  const { columns, count } = outputTable(table, { headers: 'names' })
  const writers = columns.map(({ header, type, valueAt }) => {
    const key = JSON.stringify(header)
    return (row: number): string => {
      const json = valueToJson(type, valueAt(row))
      // A decimal or a 64-bit integer is written as a number with all of its digits.
      return `${key}: ${isNumericType(type) && typeof json === 'string' && /\d$/.test(json) ? json : JSON.stringify(json)}`
    }
  })
  return listOf(count, (row) => `{ ${writers.map((write) => write(row)).join(', ')} }`, indent)
}

/** The current rows as objects: a list for one table, and an object of lists for several. */
export function* plainJson(tables: readonly DataTable[]): Generator<string> {
  if (tables.length === 1) yield* plainRows(tables[0]!, '')
  else {
    yield '{'
    for (const [index, table] of tables.entries()) {
      yield `${index > 0 ? ',' : ''}\n  ${JSON.stringify(table.name)}: `
      yield* plainRows(table, '  ')
    }
    yield '\n}'
  }
  yield '\n'
}
