'use client'
import { useCallback, useEffect, useState } from 'react'
import type { CurrencyManager } from '../../binding/contract.js'
import type { Direction, Shape } from '../../data/contract.js'
import { isElement, useSelected, useSettings, useStableCallback } from '../../react/contract.js'
import type { UndoHistory } from '../../undo/contract.js'
import { showInDialog } from './dialog-notice.js'
import { type Outcome, takeStep } from './take-step.js'
import { onUndoKeys } from './undo-keys.js'

/** What `useUndo` gives. Its functions never throw. */
export interface Undo {
  /** Whether there is a step to take back. */
  readonly canUndo: boolean
  /** Whether there is a step to make again. */
  readonly canRedo: boolean
  /** Takes back the last step. A refusal goes to `problem`. */
  readonly undo: () => void
  /** Makes the last undone step again. A refusal goes to `problem`. */
  readonly redo: () => void
  /** Names the row that was last undone or redone, until the next step. */
  readonly done: string | undefined
  /** Why the last undo or redo changed nothing, until the next step or `dismiss`. */
  readonly problem: string | undefined
  /** Clears the message. */
  readonly dismiss: () => void
}

/** What was said about a step holds until there is another, or an edit begins or ends. */
const momentOf = ({ version, isEditing }: UndoHistory): string => `${version} ${isEditing}`

type Steps = Pick<Undo, 'canUndo' | 'canRedo' | 'undo' | 'redo'>

/** Undo and redo with their keys. Whoever calls this shows the outcomes, and tells whether a refusal is on show. */
export function useSteps(
  history: UndoHistory | undefined,
  source: CurrencyManager | undefined,
  onOutcome: (outcome: Outcome) => void,
  showsRefusal: boolean,
): Steps {
  const settings = useSettings()
  const possible = useSelected(
    useCallback((listener) => history?.subscribe(listener) ?? (() => {}), [history]),
    () => ({ canUndo: history?.canUndo ?? false, canRedo: history?.canRedo ?? false }),
  )
  const run = useStableCallback((direction: Direction, key?: KeyboardEvent): void => {
    // A key that is held down must not carry on past a refusal, unread.
    if (!history || (key?.repeat && showsRefusal)) return
    const target = isElement(key?.target) ? key.target : undefined
    const dialog = target?.closest('dialog, [role="dialog"]:not(.rb-calendar)') ?? undefined
    const result = takeStep(history, direction, settings, dialog)
    const isShown = dialog && showInDialog(dialog, result.problem)
    onOutcome(isShown ? { done: result.done } : result)
  })
  useEffect(() => history && onUndoKeys(history, run), [history, run])
  useEffect(() => {
    if (!history || !source) return undefined
    const screen = { source }
    history.screens.add(screen)
    return () => void history.screens.delete(screen)
  }, [history, source])
  return { ...possible, undo: () => run('undo'), redo: () => run('redo') }
}

/** Undo and redo with their keys, for a page without a navigator. `source` and its relatives move to each step's row. */
export function useUndo<T extends Shape>(history: UndoHistory | undefined, source?: CurrencyManager<T>): Undo
export function useUndo(history: UndoHistory | undefined, source?: CurrencyManager): Undo {
  const moment = useSelected(
    useCallback((listener) => history?.subscribe(listener) ?? (() => {}), [history]),
    () => history && momentOf(history),
  )
  const [outcome, setOutcome] = useState<Outcome & { moment: string }>()
  if (outcome && outcome.moment !== moment) setOutcome(undefined)
  const note = (result: Outcome): void => setOutcome({ ...result, moment: momentOf(history!) })
  const steps = useSteps(history, source, note, outcome?.problem !== undefined)
  return { ...steps, done: outcome?.done, problem: outcome?.problem, dismiss: () => setOutcome(undefined) }
}
