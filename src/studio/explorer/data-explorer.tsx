'use client'
import { type ComponentProps, type ReactElement, useEffect, useMemo, useState } from 'react'
import type { RestAdapter } from '../../adapters/contract.js'
import { Alert, Button, classNames, Icon } from '../../components/contract.js'
import type { Schema } from '../../data/contract.js'
import { errorText, useSettings, withRef } from '../../react/contract.js'
import { UndoHistory } from '../../undo/contract.js'
import { Explorer } from './explorer.js'

/** The props of `DataExplorer`. Any others go to its outermost element, which fills the height of its parent. */
export interface DataExplorerProps<S extends Schema = Schema> extends Omit<
  ComponentProps<'div'>,
  'children'
> {
  /** Reads and saves the rows. If its data set has no tables, they are asked of its server. */
  adapter: RestAdapter<S>
  /** Offers no way to change anything. Only the server's grants can enforce that. */
  readOnly?: boolean
  /** The undo history of the data set, where the application has one. */
  history?: UndoHistory
  /** The table that is open at first. */
  defaultTable?: string
  /** The user has opened another table. */
  onTableChange?: (name: string) => void
}

function PlainLoaded({
  adapter,
  readOnly = false,
  history: given,
  ...rest
}: DataExplorerProps): ReactElement {
  const history = useMemo(() => given ?? new UndoHistory(adapter.dataSet), [given, adapter])
  const workspace = useMemo(
    () => ({ saver: adapter, server: adapter, history, readOnly }),
    [adapter, history, readOnly],
  )
  return <Explorer {...rest} workspace={workspace} />
}

const Loaded = /* @__PURE__ */ withRef(PlainLoaded)

function PlainDataExplorer<S extends Schema>(props: DataExplorerProps<S>): ReactElement
function PlainDataExplorer(props: DataExplorerProps): ReactElement {
  const { adapter, className, style } = props
  const { strings } = useSettings()
  const [answer, setAnswer] = useState<{ adapter: RestAdapter; error?: unknown }>()
  const outcome = answer?.adapter === adapter ? answer : undefined
  const isReady =
    adapter.dataSet.core.tables.count > 0 || (outcome !== undefined && outcome.error === undefined)
  const isAsking = !isReady && !outcome
  useEffect(() => {
    if (!isAsking) return undefined
    const controller = new AbortController()
    adapter.fillSchema({ signal: controller.signal }).then(
      () => setAnswer({ adapter }),
      (error: unknown) => controller.signal.aborted || setAnswer({ adapter, error }),
    )
    return () => controller.abort()
  }, [adapter, isAsking])
  if (isReady) return <Loaded {...props} />
  return (
    <div
      className={classNames('rb-studio rb-studio-empty', className)}
      style={style}
      aria-busy={isAsking || undefined}
    >
      {isAsking ? (
        <p role="status">
          <Icon name="busy" /> {strings.listLoading}
        </p>
      ) : (
        <>
          <Alert text={errorText(outcome!.error, strings)} />
          <Button onClick={() => setAnswer(undefined)}>{strings.gridRetry}</Button>
        </>
      )}
    </div>
  )
}

/** Every table of a server as an editable grid, with a form, lookups and details. It makes a whole admin page. */
export const DataExplorer = /* @__PURE__ */ withRef(PlainDataExplorer)
