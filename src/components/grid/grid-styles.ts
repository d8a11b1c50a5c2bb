import type { ReactNode } from 'react'
import type { BindingSource, CurrencyManager, ListShape, RowSnapshot } from '../../binding/contract.js'
import type {
  ChildRelationName,
  ColumnName,
  DataRow,
  Schema,
  Shape,
  ShapeOf,
  TableName,
  TableShape,
  Values,
} from '../../data/contract.js'
import type { ColumnType, Format } from '../../values/contract.js'
import type { DataRowView } from '../../views/contract.js'
import type { LookupColumn } from '../lists/list-types.js'
import type { Pin } from './columns/saved-layout.js'
import type { GridTotal } from './rows/total.js'

/** Written as a method, so that a style for one table also passes for a style of any table. */
type Callback<Parameter, Result> = { call(parameter: Parameter): Result }['call']

type Member<List> = unknown extends List ? string : ColumnName<ListShape<List>>
type Item<List> = List extends readonly (infer Own)[]
  ? Own
  : RowSnapshot<unknown extends List ? Shape : ListShape<List>>

/** Shows another list's text in place of a column's value, and edits the value by picking from that list. */
export interface GridLookup<List = unknown, T extends Shape = Shape> {
  /** The list to pick from. */
  readonly dataSource: List
  /** A column, or a function of an item. The default is the list's name column. */
  readonly displayMember?: NoInfer<Member<List> | Callback<Item<List>, string>>
  /** The default is the list's primary key. */
  readonly valueMember?: NoInfer<Member<List>>
  /** Gives the expression that the list's items must pass, for the row that is being edited. */
  readonly filter?: Callback<{ readonly row: RowSnapshot<T> }, string | undefined>
  /** Shows these columns of the list side by side while picking. */
  readonly columns?: NoInfer<readonly (Member<List> | LookupColumn<Member<List>>)[]>
  /** The columns whose values may be typed, scanned or pasted in place of the text. */
  readonly searchMembers?: NoInfer<readonly Member<List>[]>
  /** Asks a server as the person types, as a `ComboBox` does. Fill `dataSource`, which also gives the cells their texts. */
  readonly onSearch?: (text: string, signal: AbortSignal) => Promise<void>
  /** Offers to add text that no item has. Resolve to the new row or item, or to nothing. */
  readonly onCreate?: (text: string) => unknown
}

/** What a custom cell is given. All of it is immutable, so it is safe under `memo` and the React Compiler. */
export interface GridCell<T extends Shape = Shape, Name extends ColumnName<T> = ColumnName<T>> {
  /** In a row that is being added, a required column may still be null. */
  readonly value: Values<T>[Name]
  /** What the grid would show. */
  readonly text: string
  /** The values of the cell's row. */
  readonly row: RowSnapshot<T>
}

/** What a custom editor is given. Spread it on a bound control, or pass `source` and `field` to `useField`. */
export interface GridEditorProps<T extends Shape = Shape, Name extends ColumnName<T> = ColumnName<T>> {
  /** The source whose current row is being edited. */
  readonly source: BindingSource<T>
  /** The column's name. */
  readonly field: Name
  /** Has a bound control leave out its label and message, which the grid shows. */
  readonly bare: true
  /** The column's header. */
  readonly 'aria-label': string
  /** The character that was typed to open the editor, if that is how it opened. */
  readonly initialText: string | undefined
}

/** What any column has, bound or not. */
interface ColumnLayoutStyle {
  /** The default is the column's caption. */
  readonly headerText?: string
  /** A heading above the header, which neighbours with the same text share. */
  readonly headerGroup?: string
  /** In pixels. A flexible column starts from this. */
  readonly width?: number
  /** The narrowest that the user can make it. */
  readonly minWidth?: number
  /** The column's share of any width that is left over. */
  readonly flex?: number
  /** The default suits the type. */
  readonly alignment?: 'start' | 'center' | 'end' | 'left' | 'right'
  /** Keeps the column at one edge while the others scroll. */
  readonly pinned?: Pin
  /** Leaves the column out until the user picks it in the header menu. */
  readonly hidden?: boolean
  /** Wraps the text, and makes each row as tall as it needs. */
  readonly wrap?: boolean
}

export interface ColumnStyleOf<T extends Shape, Name extends ColumnName<T>> extends ColumnLayoutStyle {
  /** The column of the table. */
  readonly mappingName: Name
  /** Tells two columns on one field apart. The default is `mappingName`. */
  readonly id?: string
  /** A .NET format string, Intl options, or a function. */
  readonly format?: Format | Callback<NonNullable<Values<T>[Name]>, string>
  /** What a cell shows for null. */
  readonly nullText?: string
  /** For every row, or by a row's values. The default is true for an autoIncrement column. */
  readonly readOnly?: boolean | Callback<{ readonly row: RowSnapshot<T> }, boolean>
  /** Replaces the table's own setting for this column. */
  readonly allowSorting?: boolean
  /** With `values`, its filter is a list of its values to tick, with their counts. */
  readonly filterType?: 'text' | 'values'
  /** Shown in the footer, in each group's heading, and for each branch of a tree. */
  readonly total?: GridTotal
  /** A class for every cell, or a function that gives one for each. */
  readonly className?: string | Callback<GridCell<T, Name>, string | false | undefined>
  /** Renders a cell in place of its text. */
  readonly cell?: Callback<GridCell<T, Name>, ReactNode>
  /** Renders the control that edits a cell. */
  readonly editor?: Callback<GridEditorProps<T, Name>, ReactNode>
}

interface UnboundCell<T extends Shape> {
  /** The values of the cell's row, to render. */
  readonly row: RowSnapshot<T>
  /** The row itself, for an event handler to change. */
  readonly rowView: DataRowView<T>
  /** @internal */
  readonly source: CurrencyManager
}

/** @internal Gives an unbound column's values in some of a source's rows. */
export type ColumnExport = (
  source: CurrencyManager,
  rows: readonly DataRow[],
) => { type: ColumnType; format: Format | undefined; isComplete: boolean; values: readonly unknown[] }

/** A column that shows no field, such as one of buttons. Copying, pasting and exporting pass over it. */
export interface GridUnboundColumn<T extends Shape = Shape> extends ColumnLayoutStyle {
  /** Names the column in a saved layout, and is its `data-column`. */
  readonly id: string
  /** It has none. */
  readonly mappingName?: undefined
  /** A class for every cell, or a function that gives one for each. */
  readonly className?: string | Callback<UnboundCell<T>, string | false | undefined>
  /** Renders a cell. */
  readonly cell: Callback<UnboundCell<T>, ReactNode>
  /** The column of the table that its cells are worked out from, if any. It is there for the compiler to check. */
  readonly basedOn?: ColumnName<T>
  /** @internal Has an export include it after all. */
  readonly exported?: ColumnExport
}

/** How one column is shown and edited. `List` is the type of its lookup's data source. */
export type GridColumnStyle<T extends Shape = Shape, List = unknown> = NoInfer<
  { [Name in ColumnName<T>]: ColumnStyleOf<T, Name> }[ColumnName<T>]
> & { readonly lookup?: GridLookup<List, NoInfer<T>> }

export type EitherColumn<T extends Shape = Shape, List = unknown> =
  GridColumnStyle<T, List> | NoInfer<GridUnboundColumn<T>>

/** Written as a mapped type, which lets each column's lookup have a list of its own type. */
export type ColumnStyles<T extends Shape, Lists> = {
  readonly [I in keyof Lists]: EitherColumn<T, Lists[I]>
}

/** What a command acts on. */
export interface GridCommandContext<T extends Shape = Shape> {
  /** The current row. */
  readonly row: DataRowView<T>
  /** The selected or ticked rows, or else the current one. */
  readonly rows: readonly DataRowView<T>[]
  /** The source that the rows are in. */
  readonly source: BindingSource<T>
}

/** An entry in a row's context menu. */
export interface GridCommand<T extends Shape = Shape> {
  /** The menu entry's text. */
  readonly label: string
  /** What it throws or rejects with is shown under the grid. */
  readonly run: Callback<GridCommandContext<T>, unknown>
  /** Greys the entry out, always or for some rows. */
  readonly disabled?: boolean | Callback<GridCommandContext<T>, boolean>
  /** Runs on Ctrl+Enter, and on Enter or a double click where there is nothing to edit. */
  readonly isDefault?: boolean
  /** Keys that run it while the focus is on a row, such as `Ctrl+Shift+K` or `F7`. Ctrl is Command on a Mac. */
  readonly shortcut?: string
  /** Goes before the label. */
  readonly icon?: ReactNode
}

/** What a table style can set besides its columns. Given to the grid itself, these are for its own table. */
export interface TableOptions<T extends Shape = Shape> {
  /** In pixels. The default follows the theme's density. */
  readonly rowHeight?: number
  /** In pixels. The default follows the theme's density. */
  readonly headerHeight?: number
  /** A class for each column header. */
  readonly headerClassName?: string
  /** The background of every second row: true for the theme's, or a CSS colour. */
  readonly alternatingRows?: boolean | string
  /** Shows the row of column headers. The default is true. */
  readonly columnHeadersVisible?: boolean
  /** Shows the strip that marks each row's state. The default is true. */
  readonly rowHeadersVisible?: boolean
  /** Adds a button to each row's header that deletes the row. */
  readonly deleteButtons?: boolean
  /** Lets the user sort and group. The default is true. */
  readonly allowSorting?: boolean
  /** Stops editing, adding and deleting in the grid. */
  readonly readOnly?: boolean
  /** Adds a row of filters under the header. */
  readonly filterRow?: boolean
  /** The columns to group the rows by, outermost first. */
  readonly groupBy?: readonly ColumnName<T>[]
  /** A relation of the table to itself, by which rows are shown under their parents. */
  readonly tree?: ChildRelationName<T>
  /** The column of numbers that holds the rows' order, which moving a row rewrites. */
  readonly reorderBy?: ColumnName<T>
  /** The relations to expand or drill into. The default is all in which this table is the parent. */
  readonly relations?: readonly ChildRelationName<T>[]
  /** Gives a row a class from its values. */
  readonly rowClassName?: Callback<RowSnapshot<T>, string | false | undefined>
  /** Entries for a row's context menu. */
  readonly commands?: readonly GridCommand<T>[]
}

type StyleOf<T extends Shape, Name, Lists> = TableOptions<T> & {
  /** The table that this style is for. An array's is `Items`. */
  readonly mappingName: Name
  readonly columns?: unknown extends Lists ? readonly EitherColumn<T>[] : ColumnStyles<T, Lists>
}

type StylesIn<S extends Schema, Lists> = {
  [Name in TableName<S>]: StyleOf<ShapeOf<S, Name>, Name, Lists>
}[TableName<S>]

/** How one table is shown, for any table of the data set that `T` is in. */
export type GridTableStyle<T extends Shape = Shape, Lists = unknown> =
  T extends TableShape<infer S, infer Name>
    ? string extends Name
      ? StyleOf<T, string, Lists>
      : StylesIn<S, Lists>
    : StyleOf<T, string, Lists>

/** No style is one of these. It only shows the compiler where the lookups' lists are, before it knows the tables. */
interface ListFinder<Lists> {
  readonly columns: { readonly [I in keyof Lists]: { readonly lookup?: { readonly dataSource: Lists[I] } } }
}

/** As `ColumnStyles`, one level further down: `Lists` has the lookups' lists by table and then by column. */
export type TableStyles<T extends Shape, Lists> = {
  readonly [I in keyof Lists]: [T] extends [never]
    ? ListFinder<Lists[I]>
    : NoInfer<GridTableStyle<T, Lists[I]>>
}

export type AnyColumnStyle = Omit<GridColumnStyle, 'mappingName'> & {
  readonly mappingName?: string | undefined
  /** @internal */
  readonly exported?: ColumnExport
}
export type AnyTableStyle = TableOptions & { readonly columns?: readonly AnyColumnStyle[] }
