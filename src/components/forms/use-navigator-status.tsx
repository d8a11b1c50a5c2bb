'use client'
import { type ReactElement, type RefObject, useEffect, useId, useState } from 'react'
import type { CurrencyManager } from '../../binding/contract.js'
import { changedElsewhere, type DataRow } from '../../data/contract.js'
import { errorText, useAttempt, useFromSource, useSettings } from '../../react/contract.js'
import type { UndoHistory } from '../../undo/contract.js'
import { gridsOf } from '../grid/mounted-grids.js'
import type { Outcome } from '../history/take-step.js'
import { useSteps } from '../history/use-undo.js'
import { Button, keepFocus } from '../parts/button.js'
import { Icon } from '../parts/icon.js'
import { NoticeBar } from '../status/notice-bar.js'
import type { Notice } from '../status/notices.js'
import { UnsavedChanges } from '../status/unsaved-changes.js'
import { useNotice } from '../status/use-notice.js'
import { Alert } from './alert.js'
import { withDetails } from './edit-commands.js'
import { goToAnywhere, isOnPage, takeUpWantedRow } from './go-to-row.js'
import { SaveProblems, useOpenIssues } from './save-problems.js'
import { type Failure, useFailure } from './use-failure.js'
import { type SavingAdapter, useSave } from './use-save.js'

interface Options {
  readonly source: CurrencyManager
  readonly adapter: SavingAdapter | undefined
  readonly history: UndoHistory | undefined
  readonly onGoTo: ((row: DataRow) => void) | undefined
}

interface Status {
  readonly failure: Failure
  readonly say: (notice: Notice | undefined) => void
  readonly saving: ReturnType<typeof useSave>
  readonly steps: ReturnType<typeof useSteps>
  /** What goes in the toolbar, and what goes under it. */
  readonly inside: ReactElement
  readonly below: ReactElement
}

/** The one owner of what a navigator says: how loads, saves, undos and deletes went, and what is unsaved. */
export function useNavigatorStatus(
  { source, adapter, history, onGoTo }: Options,
  element: RefObject<HTMLElement | null>,
): Status {
  const { strings } = useSettings()
  const attempt = useAttempt()
  const listId = useId()
  const [notice, say] = useNotice(source, history)
  const failure = useFailure(source)
  const [isListed, setListed] = useState(false)
  const saving = useSave(adapter, failure, element, { say, onRefused: () => setListed(true) })
  const tellStep = ({ done, problem, unseen }: Outcome): void => {
    if (problem !== undefined || done === undefined)
      return say(problem ? { text: problem, tone: 'problem' } : undefined)
    if (!unseen || !(onGoTo || isOnPage(unseen))) return say({ text: done, tone: 'done' })
    const run = (): void => {
      say(undefined)
      attempt(() => goToAnywhere(unseen, onGoTo))
    }
    say({ text: done, tone: 'news', action: { label: strings.goThere, run } })
  }
  const steps = useSteps(history, source, tellStep, notice?.tone === 'problem')
  useEffect(() => {
    // The screen may be about to move the focus, and React cannot render from within an effect.
    const timer = setTimeout(() => attempt(() => takeUpWantedRow(source)))
    return () => clearTimeout(timer)
  }, [source, attempt])

  const list = useFromSource(source, () => {
    const { error, loading, retry } = source.bound.progress ?? {}
    const isInGrid = (each: CurrencyManager): boolean => gridsOf(each).length > 0
    const inGrids = withDetails(source).filter(isInGrid)
    return {
      loading,
      retry,
      error: isInGrid(source) ? undefined : error,
      elsewhere: source.current && changedElsewhere(source.current.row),
      // A grid shows the failure of its own load.
      isErrorInGrid: inGrids.some(({ bound }) => bound.progress?.error === saving.adapterError),
    }
  })
  const loadError = list.error ?? saving.loadError
  const isTold = list.isErrorInGrid || saving.adapterError === loadError
  const error = failure.error ?? (isTold ? undefined : saving.adapterError)
  const issues = useOpenIssues(error, source)
  const message = issues || !error ? undefined : (failure.text ?? errorText(error, strings))
  const refusal = issues?.length ? <SaveProblems {...{ issues, source, isListed }} /> : message
  const problem = notice?.tone === 'problem' ? notice.text : refusal
  const dismiss = (): void => {
    if (notice?.tone === 'problem') return say(undefined)
    failure.clear()
    saving.dismiss()
  }
  const retry = (): void => {
    list.retry?.()
    source.bound.remote?.retry()
    adapter?.retry?.()
  }
  const canRetry = Boolean(list.retry ?? source.bound.remote ?? saving.loadError)

  const isLoading = saving.loading || list.loading
  const busy = saving.saving
    ? strings[saving.offline ? 'offline' : 'saving']
    : isLoading
      ? strings.listLoading
      : undefined
  const status = busy ?? (notice?.tone === 'done' ? notice.text : undefined)
  const standing = saving.offline ? strings.offlineSave : saving.unsettled && strings.outcomeUnknown
  const offer = notice?.isDelete && history ? { label: strings.undoDelete, run: steps.undo } : notice?.action
  const action = offer && { ...offer, run: () => void attempt(offer.run) }
  // The list stays while it has the focus, so that putting back the last change does not lose a keyboard user's place.
  const [hasFocus, setFocused] = useState(false)
  if (isListed && saving.unsaved === 0 && !hasFocus) setListed(false)
  const close = (): void => {
    const toolbar = element.current!
    ;(
      toolbar.querySelector<HTMLElement>('.rb-unsaved') ??
      toolbar.querySelector<HTMLElement>('button:enabled')
    )?.focus()
    setFocused(false)
    setListed(false)
  }

  const inside = (
    <>
      <span role="status" className="rb-status" data-done={!busy || undefined}>
        {status && <Icon name={busy ? 'busy' : 'check'} />}
        <span>{status}</span>
      </span>
      {saving.unsaved > 0 && !saving.saving && (
        <button
          type="button"
          className="rb-unsaved"
          aria-expanded={isListed}
          aria-controls={isListed ? listId : undefined}
          onMouseDown={keepFocus}
          onClick={({ detail }) => detail < 2 && setListed(!isListed)}
        >
          {strings.unsaved(saving.unsaved)}
        </button>
      )}
    </>
  )
  const below = (
    <>
      <div aria-live="polite" className="rb-elsewhere-place">
        {list.elsewhere && !problem && (
          <span className="rb-elsewhere">{strings[`${list.elsewhere}ByOther`]}</span>
        )}
      </div>
      <div aria-live="polite">{standing && <p className="rb-offline">{standing}</p>}</div>
      {problem === undefined && loadError !== undefined ? (
        <Alert
          text={strings.gridLoadFailed(errorText(loadError, strings))}
          onRetry={canRetry ? retry : undefined}
        />
      ) : (
        <Alert text={problem} onDismiss={dismiss} />
      )}
      <NoticeBar
        notice={notice?.tone === 'news' ? { ...notice, action } : undefined}
        onDismiss={() => say(undefined)}
      />
      {adapter && isListed && (
        <UnsavedChanges
          {...{ adapter, onGoTo }}
          id={listId}
          onFocus={() => setFocused(true)}
          onBlur={() => setFocused(false)}
          onKeyDown={(event) =>
            event.key === 'Escape' && (event.preventDefault(), event.stopPropagation(), close())
          }
        >
          <Button variant="quiet" icon="close" iconOnly onClick={close}>
            {strings.changesClose}
          </Button>
        </UnsavedChanges>
      )}
    </>
  )
  return { failure, say, saving, steps, inside, below }
}
