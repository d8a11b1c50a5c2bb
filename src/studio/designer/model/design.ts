import {
  type ColumnSchema,
  DataSet,
  layOutSet,
  type RelationSchema,
  type SetLayout,
  setLayoutOf,
  type UniqueSchema,
} from '../../../data/contract.js'

/** A schema as immutable lists. Every design that the designer holds makes a valid data set. */
export type Design = SetLayout
export type TableDesign = Design['tables'][number][1]

/** A relation, or a foreign key that has none. */
export interface Link extends RelationSchema {
  readonly name: string
  readonly list: 'relations' | 'foreignKeys'
}

/** Throws where the design breaks a rule. */
export function dataSetOf(design: Design): DataSet {
  const dataSet = new DataSet({ tables: {} })
  layOutSet(dataSet.core, design)
  return dataSet
}

/** Each unique constraint is listed by its table, the primary key's and those that relations need included. */
export function designOf({ core }: Pick<DataSet, 'core'>): Design {
  const layout = setLayoutOf(core)
  const plain = (table: TableDesign): TableDesign => ({
    ...table,
    columns: table.columns.map(([name, column]) => [name, { ...column, unique: undefined } as ColumnSchema]),
  })
  return { ...layout, tables: layout.tables.map(([name, table]) => [name, plain(table)]) }
}

export const tableIn = (design: Design, name: string): TableDesign =>
  design.tables.find(([each]) => each === name)![1]

export const columnIn = (table: TableDesign, name: string): ColumnSchema =>
  table.columns.find(([each]) => each === name)![1]

export const uniquesOf = (table: TableDesign): UniqueSchema[] =>
  (table.unique ?? []).map((each) => ('columns' in each ? each : { columns: each }))

export const sameNames = (a: readonly string[] = [], b: readonly string[] = []): boolean =>
  a.length === b.length && a.every((name, i) => name === b[i])

export function linksOf({ relations, foreignKeys }: Design): Link[] {
  return [
    ...relations.map(([name, link]): Link => ({ ...link, name, list: 'relations' })),
    ...foreignKeys.map(([name, link]): Link => ({ ...link, name, list: 'foreignKeys' })),
  ]
}

/** `wanted`, or with a number after it where a name that differs at most by its case is taken. */
export function freeName(wanted: string, taken: readonly (readonly [string, unknown])[]): string {
  const names = new Set(taken.map(([name]) => name.toLowerCase()))
  let name = wanted
  for (let count = 2; names.has(name.toLowerCase()); count++) name = `${wanted}${count}`
  return name
}
