import { existsSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { DataView, RowbindError, type ColumnType, type DataTable } from 'rowbind'
import { buildDataSet, difference, encode } from './recorded.js'

/** One line of a case file. conformance/expressions/FORMAT.md describes it. */
export interface ExpressionCase {
  id: string
  kind: 'filter' | 'sort' | 'column' | 'compute'
  table: string
  expression?: string
  filter?: string
  sort?: string
  type?: ColumnType
  caseSensitive?: boolean
  define?: { table: string; name: string; type: ColumnType; expression: string }[]
  expected?: Answer
}

interface Answer {
  rows?: number[]
  values?: unknown[]
  type?: ColumnType
  value?: unknown
  error?: string
}

const OWN_FIXTURE = new URL('../expressions/fixture.json', import.meta.url)

function readFixture(directory: string) {
  const beside = join(directory, 'fixture.json')
  return JSON.parse(readFileSync(existsSync(beside) ? beside : OWN_FIXTURE, 'utf8'))
}

/** A double within the format's tolerance counts as the recorded one. So does the same single in more digits. */
function encodeNear(type: ColumnType, value: unknown, recorded: unknown): unknown {
  if (typeof value === 'number' && typeof recorded === 'number') {
    if (type === 'double' && Math.abs(value - recorded) <= 1e-9 * Math.max(1, Math.abs(recorded)))
      return recorded
    if (type === 'single' && Math.fround(value) === Math.fround(recorded)) return recorded
  }
  return encode(type, value)
}

function queryOf({ kind, expression, filter, sort }: ExpressionCase): { rowFilter: string; sort: string } {
  return { rowFilter: (kind === 'filter' ? expression : filter) ?? '', sort: sort ?? '' }
}

function answerOfTable(table: DataTable, testCase: ExpressionCase): Answer {
  const { kind, expression = '', expected } = testCase
  switch (kind) {
    case 'filter':
    case 'sort': {
      const { rowFilter, sort } = queryOf(testCase)
      const rows = table.select(rowFilter, sort).map((row) => table.rows.indexOf(row))
      return { rows: kind === 'filter' ? rows.sort((a, b) => a - b) : rows }
    }
    case 'column': {
      const type = testCase.type!
      table.addColumn('Result', { type, expression })
      return {
        values: [...table.rows].map((row, index) =>
          encodeNear(type, row.get('Result'), expected?.values?.[index]),
        ),
      }
    }
    case 'compute': {
      const { type, value } = table.computeTyped(expression, testCase.filter)
      return type === undefined ? { value: null } : { type, value: encodeNear(type, value, expected?.value) }
    }
    default:
      throw new Error(`Unknown kind of case: ${kind}`)
  }
}

function answerOfView(table: DataTable, testCase: ExpressionCase): Answer {
  const view = new DataView(table, queryOf(testCase))
  return { rows: [...view].map((item) => table.rows.indexOf(item.row)) }
}

function compare(testCase: ExpressionCase, directory: string, ask: typeof answerOfTable): string | null {
  const { schema, rows } = readFixture(directory)
  const dataSet = buildDataSet(schema, rows)
  if (testCase.caseSensitive) dataSet.caseSensitive = true
  let answer: Answer
  try {
    for (const { table, name, type, expression } of testCase.define ?? []) {
      dataSet.getTable(table).addColumn(name, { type, expression })
    }
    answer = ask(dataSet.getTable(testCase.table), testCase)
  } catch (error) {
    if (!(error instanceof RowbindError)) return `threw ${error instanceof Error ? error.stack : error}`
    answer = { error: error.code }
  }
  return difference(answer, testCase.expected)
}

/** Null when rowbind gives the recorded answer, otherwise the difference. */
export function runExpressionCase(testCase: ExpressionCase, directory: string): string | null {
  const direct = compare(testCase, directory, answerOfTable)
  if (direct !== null || (testCase.kind !== 'filter' && testCase.kind !== 'sort')) return direct
  const throughView = compare(testCase, directory, answerOfView)
  return throughView && `through a DataView: ${throughView}`
}
