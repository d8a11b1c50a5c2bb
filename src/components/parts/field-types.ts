import type { ComponentProps, ElementType, ReactNode } from 'react'
import type { CurrencyManager } from '../../binding/contract.js'
import type { ColumnName, Inputs, Shape, Values } from '../../data/contract.js'
import type { PartClasses } from './part-classes.js'

type Read<T extends Shape, Name extends ColumnName<T>> = NonNullable<Values<T>[Name]>

/**
 * Decimals and dates are read as text, so what a column takes tells them apart. Nothing does for a computed
 * column or an array's property, whose text may stand for either.
 */
type TextTaking<T extends Shape, Name extends ColumnName<T>, Input> =
  Read<T, Name> extends string
    ? readonly unknown[] extends T['key']
      ? true
      : Name extends keyof Inputs<T>
        ? Input extends Inputs<T>[Name]
          ? true
          : false
        : true
    : false

type Holding<T extends Shape, Value, Input = never> = {
  [Name in ColumnName<T>]: unknown extends Values<T>[Name]
    ? Name
    : Read<T, Name> extends Value
      ? Name
      : [Input] extends [never]
        ? never
        : true extends TextTaking<T, Name, Input>
          ? Name
          : never
}[ColumnName<T>]

export type NumberColumn<T extends Shape> = Holding<T, number | bigint, number>
export type DateColumn<T extends Shape> = Holding<T, never, Date>
export type BinaryColumn<T extends Shape> = Holding<T, Uint8Array>
export type BooleanColumn<T extends Shape> = Holding<T, boolean>

/** What every control takes, bound or not. `className` and `style` go to its outermost element. */
export interface ControlProps {
  /** The default is the column's caption, unless `aria-label` or `aria-labelledby` names the control. */
  label?: ReactNode
  /** Marks the control as required. The schema is what refuses a missing value. */
  required?: boolean
  /** Makes the control read-only even where its field could be edited. */
  readOnly?: boolean
  /** Locks the control and takes it out of the tab order. */
  disabled?: boolean
  /** A message of your own, shown while the field has none. It refuses nothing. */
  error?: string
  /** Leaves out the label and the message, for a control in a cell or a toolbar. */
  bare?: boolean
  /** Classes for the control's parts. `input` is what takes the focus, and `box` draws its border. */
  classNames?: PartClasses<'label' | 'box' | 'input' | 'error' | 'popup'>
}

export interface BoundProps<T extends Shape, Name> extends ControlProps {
  /** The binding source whose current row is shown. */
  source: CurrencyManager<T>
  /** The column that is shown. */
  field: Name
}

/** An element's own props, but for those that the control sets or gives another meaning. */
export type DomProps<Tag extends ElementType, Taken extends PropertyKey = never> = Omit<
  ComponentProps<Tag>,
  Taken | keyof ControlProps | 'value' | 'defaultValue' | 'checked' | 'defaultChecked' | 'children'
>
