import type { CurrencyManager, ListShape, RowSnapshot } from '../../binding/contract.js'
import type { ColumnName, DataTable, Inputs, Shape, Values } from '../../data/contract.js'
import type { Format } from '../../values/contract.js'
import type { DataView } from '../../views/contract.js'
import type { ControlProps } from '../parts/field-types.js'

/** Anything that has rows or items of its own: a table, a view, a binding source, an array or an iterable. */
export type ListSource = Iterable<unknown> | AsyncIterable<unknown> | { readonly rows: Iterable<unknown> }

type ShapeIn<List> = ListShape<List> extends infer T extends Shape ? T : never
export type MemberOf<List> = ColumnName<ShapeIn<List>>

/** An array's own item, or a row's values. */
export type ItemIn<List> =
  List extends CurrencyManager<infer T>
    ? RowSnapshot<T>
    : List extends DataTable<infer T>
      ? RowSnapshot<T>
      : List extends DataView<infer T>
        ? RowSnapshot<T>
        : List extends Iterable<infer Item> | AsyncIterable<infer Item>
          ? Item
          : unknown

export type ValueIn<List, Member extends MemberOf<List>> = NonNullable<Values<ShapeIn<List>>[Member]>

/** The list's columns whose values the field could hold. */
type Fitting<List, T extends Shape, Name extends ColumnName<T>> = {
  [Member in MemberOf<List>]: unknown extends Values<ShapeIn<List>>[Member]
    ? Member
    : ValueIn<List, Member> extends Values<T>[Name] | Inputs<T>[Name & keyof Inputs<T>]
      ? Member
      : never
}[MemberOf<List>]

/** One of the columns that a lookup's list shows. */
export interface LookupColumn<Name extends string = string> {
  /** The column of the list. */
  readonly mappingName: Name
  /** The default is the column's caption. */
  readonly headerText?: string
  /** In pixels. The default suits the type. */
  readonly width?: number
  /** A .NET format string, or Intl options. */
  readonly format?: Format
}

export interface ListProps<List, Member extends MemberOf<List>> extends ControlProps {
  /** The items to choose from. */
  dataSource: List
  /** The column to show, or a function of the item. The default is a column that looks like a name. */
  displayMember?: NoInfer<MemberOf<List> | ((item: ItemIn<List>) => string)>
  /** The column that is the value. The default is the primary key, or else the column that is shown. */
  valueMember?: Member
}

interface BoundChoice<List, T extends Shape, Name extends ColumnName<T>> {
  /** The binding source whose current row holds the value. */
  source: CurrencyManager<T>
  /** The items to choose from. The default is the `choices` of the field's column. */
  dataSource?: List
  /** The column that holds the value. */
  field: Name
  /** The list's column whose value is stored in `field`. */
  valueMember?: NoInfer<Fitting<List, T, Name>>
  /** Gives the expression that the list's items must pass, for the current row. */
  filter?: NoInfer<(context: { readonly row: RowSnapshot<T> }) => string | undefined>
  value?: never
  movesPosition?: never
}

interface UnboundChoice<List, Value> {
  /** The items to choose from. */
  dataSource: List
  source?: never
  field?: never
  filter?: never
  /** The chosen value. Without it, or `source` and `field`, the control keeps its own. */
  value?: Value | null
  /** Shows the current row of `dataSource`, which must be a binding source, and moves it to what is picked. */
  movesPosition?: boolean
}

/** What the controls that choose one item share. */
export type ChoiceProps<
  T extends Shape,
  Name extends ColumnName<T>,
  List,
  Member extends MemberOf<List>,
> = Omit<ListProps<List, Member>, 'dataSource'> & {
  /** A person has chosen another item, or with null, none. */
  onChange?: NoInfer<(value: ValueIn<List, Member> | null, item: ItemIn<List> | undefined) => void>
} & (BoundChoice<List, T, Name> | UnboundChoice<List, NoInfer<ValueIn<List, Member>>>)
