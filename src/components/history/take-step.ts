import type { CurrencyManager } from '../../binding/contract.js'
import { type DataRow, type Direction, LockError, UndoError } from '../../data/contract.js'
import { errorText, type Settings } from '../../react/contract.js'
import type { UndoHistory } from '../../undo/contract.js'
import { followPath, pathTo } from '../forms/row-path.js'
import { rowName, rowsName } from '../parts/row-name.js'
import { fieldsIn } from './undo-keys.js'

/** What to tell the user. With nothing to undo it has neither text. */
export interface Outcome {
  readonly done?: string
  readonly problem?: string
  /** The step's row, where no screen could move to it. */
  readonly unseen?: DataRow
}

class OutsideDialog extends Error {}

/** The sources whose current row a dialog is about, which must stay where they are while it is open. */
function heldBy(dialog: Element | undefined, history: UndoHistory): CurrencyManager[] {
  const withMasters = (source: CurrencyManager | undefined): CurrencyManager[] =>
    source ? [source, ...withMasters(source.master)] : []
  return fieldsIn(history.set)
    .filter(
      ({ element }) => dialog?.contains(element) && !element.closest('[role="grid"], [role="treegrid"]'),
    )
    .flatMap(({ source }) => withMasters(source))
}

/** Undoes or redoes a step, and moves to its row where a screen can show that. */
export function takeStep(
  history: UndoHistory,
  direction: Direction,
  settings: Settings,
  dialog?: Element,
): Outcome {
  const { strings } = settings
  const held = heldBy(dialog, history)
  let name: string | undefined
  let unseen: DataRow | undefined
  const survey = (rows: readonly DataRow[]): void => void (name = rowsName(rows, settings))
  const visit = (row: DataRow): void => {
    const sources = [...held, ...Array.from(history.screens, ({ source }) => source)]
    const path = sources.map((source) => pathTo(row, source)).find(Boolean)
    unseen = path && followPath(path) ? undefined : row
  }
  // The step must be about the dialog's own row, which has to stay, or about one of its details.
  const allow = (row: DataRow, staysIn: boolean): void => {
    const isShown = held.some((source) => source.current?.row === row)
    const isDetail = (source: CurrencyManager): boolean =>
      [...source.tracker.details].some(
        (detail) => detail.source.table === row.table && !held.includes(detail.source),
      )
    const moves = held.flatMap((source) => (row.hasVersion('current') && pathTo(row, source)) || [])
    const strays = moves.some(([source, to]) => held.includes(source) && source.current?.row !== to)
    if (isShown ? !staysIn : strays || !held.some(isDetail)) throw new OutsideDialog()
  }
  try {
    // Committing a new row and taking it back would leave the dialog on another.
    if (held.some(({ current }) => current?.isNew)) throw new OutsideDialog()
    history.travel(direction, { visit, survey, allow: held.length > 0 ? allow : undefined })
    return {
      done: name && strings[direction === 'undo' ? 'undone' : 'redone'](name),
      unseen: unseen?.hasVersion('current') ? unseen : undefined,
    }
  } catch (error) {
    if (!(error instanceof UndoError || error instanceof OutsideDialog)) settings.reportError(error, true)
    return { problem: strings[`${direction}Failed`](reasonFor(error, settings)) }
  }
}

function reasonFor(error: unknown, settings: Settings): string {
  const { strings } = settings
  if (error instanceof OutsideDialog) return strings.stepOutsideDialog
  if (error instanceof UndoError && error.cause instanceof LockError) return errorText(error.cause, strings)
  if (!(error instanceof UndoError)) return errorText(error, strings)
  if (error.reason === 'editing') return strings.stepEditing
  const row = error.row as DataRow
  const name = row.rowState === 'detached' ? row.table.caption : rowName(row, settings)
  const words = {
    changed: strings.stepChanged,
    gone: strings.stepGone,
    notLoaded: strings.stepNotLoaded,
    childrenNotLoaded: strings.stepChildrenNotLoaded,
    outcomeUnknown: strings.stepOutcomeUnknown,
    constraint: strings.stepClashes,
  }
  return words[error.reason](name)
}
