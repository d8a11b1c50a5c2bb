'use client'
import {
  type ComponentProps,
  type ReactElement,
  type ReactNode,
  useCallback,
  useId,
  useMemo,
  useRef,
  useState,
} from 'react'
import type { DataColumn, DataRow, DataSet, Schema, ShapeOf, TableName } from '../../data/contract.js'
import { errorText, useSelected, useSettings, withRef } from '../../react/contract.js'
import { Alert } from '../forms/alert.js'
import { goToAnywhere, isOnPage } from '../forms/go-to-row.js'
import type { AnyColumnStyle, EitherColumn } from '../grid/grid-styles.js'
import { Button } from '../parts/button.js'
import { classNames } from '../parts/class-names.js'
import { type ColumnLook, lookOf } from '../parts/column-look.js'
import { Pager, pageStart } from '../parts/pager.js'
import { useMergedRef } from '../parts/use-merged-ref.js'
import { ChangedValues } from './changed-values.js'
import { type Change, describeChange, takeBack, unsavedInOrder } from './list-changes.js'

const PAGE = 25
const TONES = { Added: undefined, Modified: 'warning', Deleted: 'danger' }

/** The props of `UnsavedChanges`. Any others go to its `<section>`. */
export interface UnsavedChangesProps<S extends Schema = Schema> extends ComponentProps<'section'> {
  /** The adapter whose data set's changes are listed. */
  adapter: { readonly dataSet: DataSet<S> }
  /** The user wants to see a row. One that this page shows is current by then. For another, open its screen. */
  onGoTo?: (row: DataRow) => void
  /** By table, a grid's columns, for their captions, formats and lookups. Those that have been on show are found unasked. */
  columns?: NoInfer<{ readonly [Name in TableName<S>]?: readonly EitherColumn<ShapeOf<S, Name>>[] }>
  /** Goes at the end of the heading. */
  children?: ReactNode
}

interface ItemProps {
  readonly change: Change
  readonly onGoTo: (() => void) | undefined
  readonly onPutBack: () => void
}

function Item({ change, onGoTo, onPutBack }: ItemProps): ReactElement {
  const { strings } = useSettings()
  const { name, kind, values, cause, refusals } = change
  return (
    <li className="rb-change">
      <div>
        {onGoTo ? (
          <button type="button" className="rb-link" onClick={onGoTo}>
            {name}
          </button>
        ) : (
          <strong>{name}</strong>
        )}{' '}
        <span className="rb-badge" data-tone={TONES[kind]}>
          {strings[`change${kind}`]}
        </span>
        {refusals.map((text) => (
          <p key={text} data-refusal>
            {text}
          </p>
        ))}
        {cause && <p>{strings.changeFollows(cause)}</p>}
        <ChangedValues values={values} />
      </div>
      <Button icon="undo" aria-description={name} onClick={onPutBack}>
        {strings.putBack}
      </Button>
    </li>
  )
}

function PlainUnsavedChanges<S extends Schema>(props: UnsavedChangesProps<S>): ReactElement
function PlainUnsavedChanges(props: UnsavedChangesProps): ReactElement {
  const { adapter, onGoTo, columns = {}, className, children, ref, ...rest } = props
  const settings = useSettings()
  const { strings, reportError } = settings
  const { dataSet } = adapter
  const id = useId()
  const element = useRef<HTMLElement>(null)
  const mergedRef = useMergedRef(ref, element)
  const revision = useSelected(
    useCallback((listener) => dataSet.subscribe(listener), [dataSet]),
    () => dataSet.core.log.revision,
  )
  const { rows } = useMemo(() => ({ revision, rows: unsavedInOrder(dataSet.core) }), [dataSet, revision])
  const [place, setPlace] = useState(0)
  const [outcome, setOutcome] = useState<{ revision: number; done?: string; failure?: string }>()
  const { done, failure } = outcome?.revision === revision ? outcome : {}
  const start = pageStart(place, PAGE, rows.length)

  const looks = new Map<DataColumn, ColumnLook>()
  const look = (column: DataColumn): ColumnLook => {
    const { name } = column.table
    const styles = Object.hasOwn(columns, name) ? (columns[name] as readonly AnyColumnStyle[]) : []
    const style = styles.find(({ mappingName }) => mappingName === column.name)
    return looks.get(column) ?? looks.set(column, lookOf(column, settings, style)).get(column)!
  }
  const attempt = (action: () => string | void, word = (reason: string): string => reason): void => {
    try {
      const done = action() ?? undefined
      setOutcome({ done, revision: dataSet.core.log.revision })
    } catch (error) {
      reportError(error, true)
      setOutcome({ failure: word(errorText(error, strings)), revision: dataSet.core.log.revision })
    }
  }
  const putBack = ({ row, name }: Change): void =>
    attempt(() => {
      // The button goes with its row, and a keyboard user must not lose their place with it.
      element.current!.focus({ preventScroll: true })
      takeBack(row)
      return strings.putBackRow(name)
    }, strings.putBackFailed)
  return (
    <section
      aria-labelledby={id}
      tabIndex={-1}
      {...rest}
      ref={mergedRef}
      className={classNames('rb-changes', className)}
    >
      <div className="rb-changes-head">
        <strong id={id}>{strings.changes}</strong>
        <span aria-live="polite">{done ?? (rows.length === 0 && strings.changesNone)}</span>
        <Pager start={start} size={PAGE} count={rows.length} onMove={setPlace} />
        {children}
      </div>
      <Alert text={failure} />
      <ul key={start}>
        {rows.slice(start, start + PAGE).map((row, i) => {
          const change = describeChange(row, settings, look)
          const canGo = onGoTo !== undefined || (change.kind !== 'Deleted' && isOnPage(row))
          const goTo = (): void => attempt(() => goToAnywhere(row, onGoTo))
          return (
            <Item
              key={i}
              change={change}
              onGoTo={canGo ? goTo : undefined}
              onPutBack={() => putBack(change)}
            />
          )
        })}
      </ul>
    </section>
  )
}

/** Lists each unsaved row with its old and new values and any refusal, and can put back one change at a time. */
export const UnsavedChanges = /* @__PURE__ */ withRef(PlainUnsavedChanges)
