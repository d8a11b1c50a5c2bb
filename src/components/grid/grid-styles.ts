import type { ReactNode } from 'react'
import type { BindingSource, ListShape, RowSnapshot } from '../../binding/contract.js'
import type {
  ChildRelationName,
  ColumnName,
  Schema,
  Shape,
  ShapeOf,
  TableName,
  TableShape,
  Values,
} from '../../data/contract.js'
import type { Format } from '../../values/contract.js'
import type { DataRowView } from '../../views/contract.js'
import type { LookupColumn } from '../lists/lookup.js'
import type { Pin } from './columns/saved-layout.js'
import type { GridTotal } from './rows/total.js'

/** Written as a method, so that a style for one table also passes for a style of any table. */
type Callback<Parameter, Result> = { call(parameter: Parameter): Result }['call']

type Member<List> = unknown extends List ? string : ColumnName<ListShape<List>>
type Item<List> = List extends readonly (infer Own)[]
  ? Own
  : RowSnapshot<unknown extends List ? Shape : ListShape<List>>

/** Shows another list's text in place of a column's value, and edits the value by picking from that list. */
export interface GridLookup<List = unknown> {
  /** The list to pick from. */
  readonly dataSource: List
  /** A column, or a function of an item. The default is the list's name column. */
  readonly displayMember?: NoInfer<Member<List> | Callback<Item<List>, string>>
  /** The default is the list's primary key. */
  readonly valueMember?: NoInfer<Member<List>>
  /** Shows these columns of the list side by side while picking. */
  readonly columns?: NoInfer<readonly (Member<List> | LookupColumn<Member<List>>)[]>
  /** The columns whose values may be typed, scanned or pasted in place of the text. */
  readonly searchMembers?: NoInfer<readonly Member<List>[]>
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

export interface ColumnStyleOf<T extends Shape, Name extends ColumnName<T>> {
  /** The column of the table. */
  readonly mappingName: Name
  /** The default is the column's caption. */
  readonly headerText?: string
  /** In pixels. A flexible column starts from this. */
  readonly width?: number
  /** The narrowest that the user can make it. */
  readonly minWidth?: number
  /** The column's share of any width that is left over. */
  readonly flex?: number
  /** The default suits the type. */
  readonly alignment?: 'start' | 'center' | 'end' | 'left' | 'right'
  /** A .NET format string, Intl options, or a function. */
  readonly format?: Format | Callback<NonNullable<Values<T>[Name]>, string>
  /** What a cell shows for null. */
  readonly nullText?: string
  /** The default is true for an autoIncrement column. */
  readonly readOnly?: boolean
  /** Replaces the table's own setting for this column. */
  readonly allowSorting?: boolean
  /** Keeps the column at one edge while the others scroll. */
  readonly pinned?: Pin
  /** Leaves the column out until the user picks it in the header menu. */
  readonly hidden?: boolean
  /** Shown in the footer and in each group's heading. */
  readonly total?: GridTotal
  /** A class for every cell, or a function that gives one for each. */
  readonly className?: string | Callback<GridCell<T, Name>, string | false | undefined>
  /** Renders a cell in place of its text. */
  readonly cell?: Callback<GridCell<T, Name>, ReactNode>
  /** Renders the control that edits a cell. */
  readonly editor?: Callback<GridEditorProps<T, Name>, ReactNode>
}

/** How one column is shown and edited. `List` is the type of its lookup's data source. */
export type GridColumnStyle<T extends Shape = Shape, List = unknown> = NoInfer<
  { [Name in ColumnName<T>]: ColumnStyleOf<T, Name> }[ColumnName<T>]
> & { readonly lookup?: GridLookup<List> }

/** Written as a mapped type, which lets each column's lookup have a list of its own type. */
export type ColumnStyles<T extends Shape, Lists> = {
  readonly [I in keyof Lists]: GridColumnStyle<T, Lists[I]>
}

/** What a command acts on. */
export interface GridCommandContext<T extends Shape = Shape> {
  /** The current row. */
  readonly row: DataRowView<T>
  /** The selected rows, or else the current one. */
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
}

/** What a table style can set besides its columns. Given to the grid itself, these are for its own table. */
export interface TableOptions<T extends Shape = Shape> {
  /** In pixels. The default follows the theme's density. */
  readonly rowHeight?: number
  /** In pixels. The default follows the theme's density. */
  readonly headerHeight?: number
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
  readonly columns?: unknown extends Lists ? readonly GridColumnStyle<T>[] : ColumnStyles<T, Lists>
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

export type AnyColumnStyle = GridColumnStyle
export type AnyTableStyle = Omit<StyleOf<Shape, string, unknown>, 'mappingName'>
