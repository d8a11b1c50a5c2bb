import { commit, recordFrom } from '../data/bulk.js'
import {
  type ColumnName,
  type ColumnSchema,
  type DataColumn,
  DataTable,
  SetCore,
  type Shape,
  type TableCore,
} from '../data/contract.js'
import { valueToJson } from '../values/contract.js'

/** What `toTable` copies. */
export interface ToTableOptions<T extends Shape = Shape> {
  /** The new table's name. The default is that of the view's table. */
  readonly name?: string
  /** Defaults to all of them. */
  readonly columns?: readonly ColumnName<T>[]
  /** Keeps only the first of each set of equal rows. Text is compared exactly. */
  readonly distinct?: boolean
}

/** Copies records into a table of their own, as added rows. Computed columns become plain values. */
export function toTable(source: TableCore, records: Iterable<number>, options: ToTableOptions): DataTable {
  const columns = options.columns?.length
    ? options.columns.map((name) => source.column(name))
    : source.columns.items
  const layout = { columns: columns.map((column) => [column.name, plainDefinition(column)] as const) }
  const settings = { locale: source.set.locale, caseSensitive: source.caseSensitive }
  const table = new DataTable(options.name ?? source.name, layout, new SetCore(undefined, settings))

  const seen = new Set<string>()
  const objectIds = new Map<unknown, number>()
  const identify = ({ type }: DataColumn, value: unknown): unknown => {
    if (type !== 'object') return valueToJson(type, value)
    return objectIds.get(value) ?? objectIds.set(value, objectIds.size).size - 1
  }
  const isFirst = (values: unknown[]): boolean =>
    seen.size < seen.add(JSON.stringify(columns.map((column, i) => identify(column, values[i])))).size

  const { core } = table
  core.log.operation(() => {
    for (const record of records) {
      const values = columns.map(({ store }) => store.get(record))
      if (options.distinct && !isFirst(values)) continue
      const slot = core.rows.allocateSlot()
      commit(core, slot, recordFrom(core, slot, values), 'add')
    }
  })
  return table
}

function plainDefinition({ definition, extendedProperties }: DataColumn): ColumnSchema {
  return {
    ...definition,
    expression: undefined,
    validate: undefined,
    lockedWhen: undefined,
    choices: undefined,
    extendedProperties,
  }
}
