import type { DataColumn } from '../../data/contract.js'
import { fieldsOn } from '../../react/contract.js'
import { GridColumn, type Wording } from '../grid/columns/grid-column.js'
import type { AnyColumnStyle } from '../grid/grid-styles.js'
import { columnsShownOf } from '../grid/mounted-grids.js'

/** What a person calls a column, and how they see its values. */
export interface ColumnLook {
  readonly caption: string
  textOf(value: unknown): string
}

/** The style of a column that nobody has styled: a foreign key of one column shows its parent's name. */
export function defaultStyle(column: DataColumn): AnyColumnStyle {
  const { parentRelations, foreignKeys } = column.core
  const key = [...parentRelations, ...foreignKeys].find(
    ({ childColumns }) => childColumns.length === 1 && childColumns[0] === column,
  )
  const lookup = key && { dataSource: key.parentTable, valueMember: key.parentColumns[0]!.name }
  return { mappingName: column.name, lookup }
}

/** A column as a control on the page shows it, or else a grid. */
export function shownLookOf(column: DataColumn): ColumnLook | undefined {
  return (
    fieldsOn(column.core).find(({ field }) => field === column.name) ??
    columnsShownOf(column.core).find(({ data }) => data === column)
  )
}

/** A column as the given style shows it, or else the page, or else the schema. */
export function lookOf(column: DataColumn, wording: Wording, style?: AnyColumnStyle): ColumnLook {
  return (
    (style ? undefined : shownLookOf(column)) ??
    new GridColumn(style ?? defaultStyle(column), column, wording)
  )
}
