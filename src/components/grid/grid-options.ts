import type { BindingSource } from '../../binding/contract.js'
import { type DataRelation, relationOf } from '../../data/contract.js'
import type { StrayText } from '../../react/contract.js'
import { isNumericType, RowbindError } from '../../values/contract.js'
import type { DataRowView } from '../../views/contract.js'
import type { Wording } from './columns/grid-column.js'
import type { Layouts } from './columns/saved-layout.js'
import type { AnyTableStyle } from './grid-styles.js'
import type { RowModel } from './rows/row-model.js'

/** A grid's props, as its framework-free parts read them. */
export interface GridOptions {
  /** The table options and columns that were given to the grid itself. */
  readonly own: AnyTableStyle
  readonly tableStyles: readonly (AnyTableStyle & { readonly mappingName: string })[] | undefined
  readonly details: 'expand' | 'drillDown' | undefined
  readonly onDetailsOpen: ((details: BindingSource) => unknown) | undefined
  readonly onPathChange?: ((path: string, options: { readonly replace: boolean }) => void) | undefined
  readonly selection?: 'checkbox' | undefined
  readonly onSelectionChange?: ((rows: DataRowView[]) => void) | undefined
  readonly quickSearch: boolean
  /** Whether the grid was given no binding source, so that nothing but the grid can end its edits. */
  readonly isAlone: boolean
  /** Whether the page has switched it off, whatever its styles say. */
  readonly isDisabled: boolean
  readonly wording: Wording
  readonly reportError: (error: unknown) => void
}

/** What all the tables of one grid share. */
export interface GridHost {
  readonly options: GridOptions
  readonly layouts: Layouts
  readonly stray: StrayText
  /** Calls `listener` when the options or the stray text change. */
  subscribe(listener: () => void): () => void
  /** Shows the children of the current row in place of its table. */
  drillInto(relation: DataRelation): void
  /** Returns from `drillInto`, and tells whether there was anywhere to return to. */
  back(): boolean
  /** The focus has left the table on show. */
  leave(): void
}

/** A table's style over the grid's own options, of which those that name columns hold only for the grid's own table. */
export function styleFor(
  { own, tableStyles, isDisabled }: GridOptions,
  table: string,
  isOwnTable: boolean,
): AnyTableStyle {
  const { rowHeight, headerHeight, alternatingRows, allowSorting, readOnly, headerClassName } = own
  const inherited = isOwnTable
    ? own
    : { rowHeight, headerHeight, alternatingRows, allowSorting, readOnly, headerClassName }
  const matched = Object.entries(tableStyles?.find(({ mappingName }) => mappingName === table) ?? {})
  const style = { ...inherited, ...Object.fromEntries(matched.filter(([, value]) => value !== undefined)) }
  if (isDisabled) Object.assign(style, { readOnly: true, commands: undefined })
  return isOwnTable && own.columns ? { ...style, columns: own.columns } : style
}

/**
 * What is wrong with a style's names, if anything. It is reported and not thrown, since the source and the style may
 * change a moment apart, and an array's properties are unknown until it has items.
 */
export function styleFault(
  { columns, groupBy, relations, tree, reorderBy }: AnyTableStyle,
  { table, bound }: BindingSource,
  { canGroup }: Pick<RowModel, 'canGroup'>,
): RowbindError | undefined {
  if (table.columns.length === 0 || (bound.mirror && table.rows.count === 0)) return undefined
  try {
    const ids = (columns ?? []).map(({ id, mappingName }) => {
      const field = mappingName === undefined ? undefined : table.getColumn(mappingName).name
      if ((id ?? field) === undefined) throw new Error('A column needs a mappingName or an id.')
      return id ?? field
    })
    const twice = ids.find((id, i) => ids.indexOf(id) < i)
    if (twice)
      throw new Error(`${twice} has two column styles, and only the last is shown. Give one another id.`)
    if (bound.remote && (tree ?? reorderBy))
      throw new Error('tree and reorderBy need every row, which a remote list lacks.')
    if (tree && relationOf(table.core, 'parent', tree).childTable !== table)
      throw new Error(`tree needs a relation of ${table.name} to itself, which ${tree} is not.`)
    if (tree && groupBy?.length) throw new Error('A tree cannot be grouped. Remove groupBy.')
    if (
      reorderBy &&
      (!isNumericType(table.getColumn(reorderBy).type) || table.getColumn(reorderBy).isComputed)
    )
      throw new Error(`reorderBy needs a stored column of numbers, which ${reorderBy} is not.`)
    for (const name of groupBy ?? []) table.getColumn(name)
    if (!canGroup && groupBy?.length) throw new Error('Its transport has no groups. Remove groupBy.')
    for (const name of relations ?? []) relationOf(table.core, 'parent', name)
    return undefined
  } catch (cause) {
    return new RowbindError(
      'Argument',
      `A DataGrid's style does not fit its table. ${(cause as Error).message}`,
      { table: table.name, cause },
    )
  }
}
