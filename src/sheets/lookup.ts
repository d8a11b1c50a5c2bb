import { DataRow, DataTable, isComplete } from '../data/contract.js'
import { DataRowView } from '../views/contract.js'

/** A list that gives text for a column's values, as a combo box's does. */
export interface Lookup {
  /** A table, a view, a binding source or an array of objects. */
  readonly dataSource: { readonly rows: Iterable<object> } | Iterable<object>
  /** The list's column whose text stands in the file. */
  readonly displayMember: string
  /** The list's column whose value is stored. */
  readonly valueMember: string
  /** Further columns, such as a code, by which a file may name an item. */
  readonly searchMembers?: readonly string[]
}

/** A member of a row, a row view or a plain object. One that is not loaded whole is null. */
export function memberOf(item: object, name: string): unknown {
  const { get } = item as { get?: unknown }
  const row = item instanceof DataRowView ? item.row : item
  if (row instanceof DataRow && !isComplete(row, name)) return null
  return typeof get === 'function' ? get.call(item, name) : (item as Record<string, unknown>)[name]
}

export function* lookupEntries({
  dataSource,
  displayMember,
  valueMember,
  searchMembers = [],
}: Lookup): Generator<[value: unknown, text: string, codes: unknown[]]> {
  const items =
    dataSource instanceof DataTable
      ? dataSource.select(() => true)
      : 'rows' in dataSource
        ? dataSource.rows
        : dataSource
  for (const item of items) {
    const codes = searchMembers.flatMap((name) => memberOf(item, name))
    yield [memberOf(item, valueMember), String(memberOf(item, displayMember) ?? ''), codes]
  }
}
