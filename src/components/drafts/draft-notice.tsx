'use client'
import {
  type ComponentProps,
  type ReactElement,
  useCallback,
  useEffect,
  useId,
  useRef,
  useState,
} from 'react'
import { flushSync } from 'react-dom'
import type { Draft, DraftProblem, Drafts, WaitingEntry } from '../../drafts/contract.js'
import type { Schema, SetCore } from '../../data/contract.js'
import { errorText, useSelected, useToolSettings, withRef } from '../../react/contract.js'
import { RowbindError } from '../../values/contract.js'
import { Alert } from '../forms/alert.js'
import { Button } from '../parts/button.js'
import { classNames } from '../parts/class-names.js'
import { lookOf } from '../parts/column-look.js'
import { Icon } from '../parts/icon.js'
import { goToPlace } from './go-to-place.js'

const PROBLEMS_PER_STEP = 50

/** The props of `DraftNotice`. Others go to its outermost element. */
export interface DraftNoticeProps<S extends Schema = Schema> extends ComponentProps<'div'> {
  /** What `useDrafts` gives. */
  drafts: Drafts<S> | undefined
}

function PlainDraftNotice<S extends Schema>({
  drafts,
  className,
  ...rest
}: DraftNoticeProps<S>): ReactElement {
  const { strings } = useToolSettings()
  const {
    found = [],
    waiting = [],
    error,
  } = useSelected(
    useCallback((listener) => drafts?.store.subscribe(listener) ?? (() => {}), [drafts]),
    () => ({ ...drafts?.store.getState() }),
  )
  const [outcome, setOutcome] = useState<{ done?: string; failure?: string }>({})
  const [dismissed, setDismissed] = useState<unknown>()
  const isBusy = useRef(false)
  const status = useRef<HTMLSpanElement>(null)

  const waitingBefore = useRef(0)
  useEffect(() => {
    const hasOpened = waiting.length < waitingBefore.current
    waitingBefore.current = waiting.length
    // React cannot render from within an effect, and a cell's editor must be there to take the focus.
    if (hasOpened && drafts) setTimeout(() => goToPlace(drafts.places))
  }, [drafts, waiting.length])
  const drop = (entry: WaitingEntry): void => {
    waitingBefore.current--
    drafts!.dropWaiting(entry)
    status.current?.focus()
  }

  const choose = async (draft: Draft, choice: 'restore' | 'discard'): Promise<void> => {
    if (!drafts || isBusy.current) return
    isBusy.current = true
    try {
      const problems = (await drafts[choice](draft)) ?? []
      const done = choice === 'restore' ? strings.draftRestored : strings.draftDiscarded
      flushSync(() => setOutcome({ done: problems.length > 0 ? undefined : done }))
      // The button has gone, and a keyboard user must not lose their place with it.
      if (choice === 'discard' || !goToPlace(drafts.places)) status.current?.focus()
    } catch (cause) {
      const isTaken = cause instanceof RowbindError && cause.code === 'NotFound'
      setOutcome({ failure: isTaken ? strings.draftTaken : errorText(cause, strings) })
    }
    isBusy.current = false
  }
  const storageText = error?.code === 'StorageFull' ? strings.draftStorageFull : strings.draftStorageBlocked
  return (
    <div {...rest} className={classNames('rb-drafts', className)}>
      <div aria-live="polite">
        {found.map((draft) => (
          <Offer key={draft.id} draft={draft} set={drafts!.adapter.dataSet.core} onChoose={choose} />
        ))}
        {waiting.map((entry, i) => (
          <Waiting key={i} entry={entry} onDiscard={() => drop(entry)} />
        ))}
      </div>
      <Alert text={outcome.failure} onDismiss={() => setOutcome({})} />
      <Alert
        text={error && error !== dismissed ? storageText : undefined}
        onDismiss={() => setDismissed(error)}
      />
      <span ref={status} role="status" tabIndex={-1} className="rb-hidden">
        {outcome.done}
      </span>
    </div>
  )
}

/** Offers to restore or discard each draft, and reports what could not be restored or stored. It blocks nothing. */
export const DraftNotice = /* @__PURE__ */ withRef(PlainDraftNotice)

interface OfferProps {
  draft: Draft
  set: SetCore
  onChoose: (draft: Draft, choice: 'restore' | 'discard') => void
}

function Offer({ draft, set, onChoose }: OfferProps): ReactElement {
  const { strings, locale } = useToolSettings()
  const id = useId()
  const [shown, setShown] = useState(PROBLEMS_PER_STEP)
  const { problems, rowCount, savedAt } = draft
  const isReport = problems.length > 0
  const when = new Date(savedAt).toLocaleString(locale, { dateStyle: 'medium', timeStyle: 'short' })
  return (
    <div role="group" aria-labelledby={id} className="rb-draft" data-report={isReport || undefined}>
      <Icon name={isReport ? 'error' : 'edit'} />
      <p id={id}>
        <strong>{isReport ? strings.draftPartly : strings.draftFound}</strong>{' '}
        {isReport ? strings.draftKept(when) : strings.draftSummary(rowCount, when)}
      </p>
      <div className="rb-draft-actions">
        {!isReport && (
          <Button variant="primary" onClick={() => onChoose(draft, 'restore')}>
            {strings.draftRestore}
          </Button>
        )}
        <Button onClick={() => onChoose(draft, 'discard')}>{strings.draftDiscard}</Button>
      </div>
      {isReport && (
        <ul tabIndex={0}>
          {problems.slice(0, shown).map((problem, i) => (
            <Problem key={i} problem={problem} set={set} />
          ))}
          {problems.length > shown && (
            <li>
              <button type="button" className="rb-link" onClick={() => setShown(shown * 2)}>
                {strings.draftMore(problems.length - shown)}
              </button>
            </li>
          )}
        </ul>
      )}
    </div>
  )
}

function Waiting({ entry, onDiscard }: { entry: WaitingEntry; onDiscard: () => void }): ReactElement {
  const settings = useToolSettings()
  const { strings } = settings
  const id = useId()
  const { values, texts } = entry.entered
  const shown = entry.table.columns.items.flatMap((column) => {
    const look = lookOf(column, settings)
    const value = values[column.ordinal] ?? null
    const text =
      texts.find((typed) => typed.column === column.name)?.text ?? (value === null ? '' : look.textOf(value))
    return text ? strings.fieldError(look.caption, text) : []
  })
  return (
    <div role="group" aria-labelledby={id} className="rb-draft">
      <Icon name="edit" />
      <p id={id}>
        <strong>{strings.draftWaits(entry.table.face.caption)}</strong> {shown.join(' · ')}
      </p>
      <div className="rb-draft-actions">
        <Button onClick={onDiscard}>{strings.draftDiscard}</Button>
      </div>
    </div>
  )
}

function Problem({ problem, set }: { problem: DraftProblem; set: SetCore }): ReactElement {
  const { strings } = useToolSettings()
  const table = set.tables.find(problem.table)
  const reasons = {
    table: strings.draftNoTable,
    column: strings.draftNoColumn,
    value: strings.draftBadValue,
    key: strings.draftNoKey,
    changed: strings.draftChanged,
    edit: strings.draftNoEdit,
    format: strings.draftFormat,
  }
  return (
    <li>
      <strong>{[table?.face.caption ?? problem.table, problem.row].filter(Boolean).join(' ')}</strong>{' '}
      {reasons[problem.reason]}{' '}
      {problem.values.map(([name, text], i) => (
        <span key={i} className="rb-draft-value">
          {strings.fieldError(table?.columns.find(name)?.caption ?? name, text)}
        </span>
      ))}
    </li>
  )
}
