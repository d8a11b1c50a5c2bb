'use client'
import { type ComponentProps, type ReactElement, type ReactNode, useId } from 'react'
import type { RowHistoryEntry, RestAdapter } from '../../adapters/contract.js'
import type { CurrencyManager } from '../../binding/contract.js'
import type { ChildRelationName, DataColumn, DataTable, Schema, Shape } from '../../data/contract.js'
import {
  defaultHistoryStrings,
  errorText,
  useFormatValue,
  useSettings,
  withRef,
} from '../../react/contract.js'
import { entryOf } from '../../values/contract.js'
import { Alert } from '../forms/alert.js'
import { Button } from '../parts/button.js'
import { classNames } from '../parts/class-names.js'
import { type ColumnLook, lookOf } from '../parts/column-look.js'
import { ChangedValues } from './changed-values.js'
import { useRowHistory } from './use-row-history.js'

const KINDS = { insert: 'changeAdded', update: 'changeModified', delete: 'changeDeleted' } as const
const TONES = { insert: undefined, update: 'warning', delete: 'danger', command: undefined }

/** The props of `RowHistory`. Any others go to its `<section>`. */
export interface RowHistoryProps<
  T extends Shape = Shape,
  S extends Schema = Schema,
> extends ComponentProps<'section'> {
  /** The binding source whose current row it is about. */
  source: CurrencyManager<T>
  /** Its server needs `audit: true`. */
  adapter: RestAdapter<S>
  /** Relations whose children's changes are listed too. */
  include?: readonly NoInfer<ChildRelationName<T>>[]
  /** Gives the name to show for what the server's `identify` gave. */
  callerText?: (caller: string | null) => string
  /** Goes at the end of the heading. */
  children?: ReactNode
}

interface ItemProps {
  readonly entry: RowHistoryEntry
  readonly table: DataTable
  readonly isChild: boolean
  readonly caller: string | undefined
  readonly look: (column: DataColumn) => ColumnLook
}

function Item({
  entry: { op, command, key, time, changes },
  table,
  isChild,
  caller,
  look,
}: ItemProps): ReactElement {
  const strings = { ...defaultHistoryStrings, ...useSettings().strings }
  const formatValue = useFormatValue()
  const textOf = (column: DataColumn, value: unknown): string | undefined =>
    value === undefined ? undefined : (value === null ? '' : look(column).textOf(value)) || strings.gridBlank
  const values = changes.flatMap(({ column: name, before, after }) => {
    const column = table.getColumn(name)
    if (op !== 'update' && table.primaryKey.includes(column)) return []
    const [was, is] = [textOf(column, before), textOf(column, after)]
    return { caption: look(column).caption, was, is: was === undefined ? (is ?? strings.historyChanged) : is }
  })
  const names = table.primaryKey.flatMap((column) => textOf(column, key[column.name]) ?? [])
  return (
    <li className="rb-change">
      <div>
        <strong translate="no">{caller ?? strings.historyAnonymous}</strong>{' '}
        <span className="rb-badge" data-tone={TONES[op]}>
          {op === 'command' ? strings.historyCommand(command ?? '') : strings[KINDS[op]]}
        </span>
        {isChild && <p>{strings.rowName(table.caption, names.join(', '))}</p>}
        <ChangedValues values={values} />
      </div>
      <time dateTime={time}>{formatValue(new Date(time), { type: 'dateTime', format: 'g' })}</time>
    </li>
  )
}

function PlainRowHistory<T extends Shape, S extends Schema>(props: RowHistoryProps<T, S>): ReactElement
function PlainRowHistory(props: RowHistoryProps): ReactElement {
  const { source, adapter, include = [], callerText, className, children, ...rest } = props
  const settings = useSettings()
  const strings = { ...defaultHistoryStrings, ...settings.strings }
  const id = useId()
  const { page, error, isLoading, retry, showMore } = useRowHistory(source, adapter, include)
  const looks = new Map<DataColumn, ColumnLook>()
  const look = (column: DataColumn): ColumnLook => entryOf(looks, column, () => lookOf(column, settings))
  const isEmpty = error === undefined && !page?.entries.length && !page?.hasMore
  return (
    <section
      aria-labelledby={id}
      aria-busy={isLoading}
      {...rest}
      className={classNames('rb-changes', className)}
    >
      <div className="rb-changes-head">
        <strong id={id}>{strings.history}</strong>
        <span aria-live="polite">{isLoading ? strings.listLoading : isEmpty && strings.historyNone}</span>
        {page?.hasMore && (
          <Button variant="quiet" onClick={showMore}>
            {strings.historyMore}
          </Button>
        )}
        {children}
      </div>
      <Alert text={error === undefined ? undefined : errorText(error, settings.strings)} onRetry={retry} />
      {/* It may scroll, and has nothing else that takes the focus. */}
      <ul tabIndex={page?.entries.length ? 0 : undefined} aria-labelledby={id}>
        {page?.entries.map((entry, i) => (
          <Item
            key={i}
            {...{ entry, look }}
            table={adapter.dataSet.getTable(entry.table)}
            isChild={
              entry.table !== source.table.name ||
              source.table.childRelations.some(
                ({ name, childTable }) => include.includes(name) && childTable === source.table,
              )
            }
            caller={callerText?.(entry.caller) ?? entry.caller ?? undefined}
          />
        ))}
      </ul>
    </section>
  )
}

/** Lists who has changed the current row, when, and from what to what, with the newest change first. */
export const RowHistory = /* @__PURE__ */ withRef(PlainRowHistory)
