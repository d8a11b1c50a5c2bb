import { isDeepStrictEqual } from 'node:util'
import { type ColumnSchema, type ColumnType, DataSet, type RelationSchema, RowbindError } from 'rowbind'

/** A schema as the recorded cases spell it: with lists where rowbind has records. */
export interface RecordedSchema {
  tables: {
    name: string
    columns: (ColumnSchema & { name: string })[]
    primaryKey?: string[]
    unique?: string[][]
  }[]
  relations?: (RelationSchema & { name: string })[]
}

export type RecordedRows = Record<string, Record<string, unknown>[]>

/** Builds a data set at run time, in the order that the oracle does, and accepts its rows. */
export function buildDataSet(schema: RecordedSchema, rows: RecordedRows = {}): DataSet {
  const dataSet = new DataSet()
  for (const { name, columns, primaryKey = [], unique = [] } of schema.tables) {
    const table = dataSet.addTable(name)
    for (const { name: column, ...definition } of columns)
      table.addColumn(column, { ...definition, expression: undefined })
    table.primaryKey = primaryKey
    for (const names of unique) table.addUnique(names)
  }
  for (const { name, ...definition } of schema.relations ?? []) dataSet.addRelation(name, definition)
  for (const { name, columns } of schema.tables) {
    for (const column of columns) {
      if (column.expression) dataSet.getTable(name).getColumn(column.name).expression = column.expression
    }
  }
  for (const { name } of schema.tables)
    for (const values of rows[name] ?? []) dataSet.getTable(name).add(values)
  dataSet.acceptChanges()
  return dataSet
}

/** A value as the recorded cases spell it. */
export function encode(type: ColumnType | undefined, value: unknown): unknown {
  if (typeof value === 'bigint') return String(value)
  if (typeof value === 'number') return Number.isFinite(value) ? value + 0 : String(value)
  return type === 'binary' && value ? Buffer.from(value as Uint8Array).toString('base64') : value
}

/** What `action` gives, or the kind of the RowbindError that it throws. Any other error is a crash, and passes on. */
export function answer(action: () => unknown): unknown {
  try {
    return action() ?? null
  } catch (error) {
    if (error instanceof RowbindError) return { error: error.code }
    throw error
  }
}

/** Null when the two are equal, and otherwise the first place where they differ. */
export function difference(actual: unknown, expected: unknown, path = ''): string | null {
  if (isDeepStrictEqual(actual, expected)) return null
  if (
    isContainer(actual) &&
    isContainer(expected) &&
    isDeepStrictEqual(Object.keys(actual).sort(), Object.keys(expected).sort())
  ) {
    for (const key of Object.keys(expected)) {
      const found = difference(actual[key], expected[key], `${path}/${key}`)
      if (found) return found
    }
  }
  return `${path && `at ${path}: `}expected ${JSON.stringify(expected)}, got ${JSON.stringify(actual)}`
}

function isContainer(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null
}
