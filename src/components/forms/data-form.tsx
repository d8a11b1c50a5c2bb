'use client'
import { type ComponentProps, Fragment, isValidElement, type ReactElement, type ReactNode } from 'react'
import { type CurrencyManager, type RowSnapshot, snapshotOf } from '../../binding/contract.js'
import type { ColumnName, DataColumn, Shape, Values } from '../../data/contract.js'
import { type FieldOptions, useFromSource, withRef } from '../../react/contract.js'
import { CheckBox } from '../inputs/check-box.js'
import { DateBox } from '../inputs/date-box.js'
import { NumberBox } from '../inputs/number-box.js'
import { TextBox } from '../inputs/text-box.js'
import { ComboBox } from '../lists/combo-box.js'
import { classNames } from '../parts/class-names.js'
import { ErrorSummary } from './error-summary.js'

/** Text that may be longer than this gets several lines. */
const ONE_LINE = 255

interface FieldOverride<Value = unknown, T extends Shape = Shape> extends Pick<
  FieldOptions<Value>,
  'format' | 'nullText'
> {
  /** Replaces the column's caption. */
  label?: ReactNode
  /** Shows the value and refuses typing, always or by the row's values. */
  readOnly?: boolean | ((context: { readonly row: RowSnapshot<T> }) => boolean)
  /** For a list: gives the expression that its items must pass, for the current row. */
  filter?: (context: { readonly row: RowSnapshot<T> }) => string | undefined
  /** Gives text several lines. */
  multiline?: boolean
  /** For a foreign key: the parent's column to show. */
  displayMember?: string
}

/** The props of `DataForm`. Any others go to its `<div>`. */
export interface DataFormProps<T extends Shape = Shape> extends ComponentProps<'div'> {
  /** The binding source whose current row is edited. */
  source: CurrencyManager<T>
  /** The columns to show, in order. The default is all but binary and object ones, and a detail's link to its master. */
  fields?: NoInfer<readonly ColumnName<T>[]>
  /** For any column: props for its control, an element to show instead, or false to leave it out. */
  overrides?: NoInfer<{
    readonly [Name in ColumnName<T>]?: FieldOverride<Values<T>[Name], T> | ReactElement | false
  }>
  /** Locks the controls that the form makes. */
  readOnly?: boolean
}

function defaultColumns({ table, view, master }: CurrencyManager): DataColumn[] {
  const key = master && view.settings.link?.key
  const link = table.parentRelations.find(({ childKey }) => childKey === key)?.childColumns ?? []
  return table.columns.filter(
    (column) => !['binary', 'object'].includes(column.type) && !link.includes(column),
  )
}

function controlFor(
  source: CurrencyManager,
  column: DataColumn,
  override: FieldOverride & { readOnly?: boolean },
): ReactElement {
  const { type, name, core } = column
  const {
    label,
    readOnly,
    displayMember,
    filter,
    multiline = (column.maxLength ?? 0) > ONE_LINE,
    ...formats
  } = override
  const isSupplied = Boolean(column.autoIncrement) || (column.generated && column.readOnly)
  const props = { source, field: name, label, readOnly: readOnly ?? isSupplied }
  const parent = [...core.parentRelations, ...core.foreignKeys].find(
    ({ childKey }) => childKey.columns.length === 1 && childKey.columns[0] === column,
  )?.parentKey
  if (column.choices) return <ComboBox {...props} filter={filter} />
  if (parent)
    return (
      <ComboBox
        {...props}
        dataSource={parent.table.face}
        displayMember={displayMember}
        filter={filter}
        valueMember={parent.columns[0]!.name}
      />
    )
  if (type === 'boolean') return <CheckBox {...props} className="rb-form-check" />
  if (type.startsWith('date')) return <DateBox {...props} {...formats} />
  if (/int|byte|single|double|decimal/.test(type)) return <NumberBox {...props} {...formats} />
  return (
    <TextBox
      {...props}
      {...formats}
      multiline={multiline}
      className={multiline ? 'rb-form-wide' : undefined}
    />
  )
}

function PlainDataForm<T extends Shape>(props: DataFormProps<T>): ReactElement
function PlainDataForm(props: DataFormProps): ReactElement {
  const { source, fields, overrides = {}, readOnly, className, children, ...rest } = props
  const columns = useFromSource(source, () => {
    const { columns } = source.table.core
    if (!fields) return defaultColumns(source)
    // An array has no column for a property until an item has it.
    return fields.map((name) =>
      source.bound.mirror || columns.items.length === 0
        ? (columns.exactly(name) ?? name)
        : columns.require(name),
    )
  })
  const closed = useFromSource(source, () => {
    const { current } = source
    const asks = Object.entries(overrides as Record<string, FieldOverride | undefined>)
    return asks.flatMap(([name, given]) =>
      current && typeof given?.readOnly === 'function' && given.readOnly({ row: snapshotOf(current) })
        ? name
        : [],
    )
  })
  return (
    <div {...rest} className={classNames('rb-form', className)}>
      <div className="rb-form-fields">
        {columns.map((column) => {
          const name = typeof column === 'string' ? column : column.name
          const override = (Object.hasOwn(overrides, name) ? overrides[name] : undefined) ?? {}
          if (override === false || isValidElement(override))
            return <Fragment key={name}>{override}</Fragment>
          const own = (override as FieldOverride).readOnly
          const given = {
            ...(override as FieldOverride),
            readOnly: readOnly || (typeof own === 'function' ? closed.includes(name) : own),
          }
          return (
            <Fragment key={name}>
              {typeof column === 'string' ? (
                <TextBox source={source} field={name} label={given.label} readOnly={given.readOnly} />
              ) : (
                controlFor(source, column, given)
              )}
            </Fragment>
          )
        })}
        {children}
      </div>
      <ErrorSummary source={source} />
    </div>
  )
}

/** A whole form from a source: a control for each type, a lookup for each foreign key, and a summary of errors. */
export const DataForm = /* @__PURE__ */ withRef(PlainDataForm)
