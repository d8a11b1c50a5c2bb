import { RowbindError } from '../values/contract.js'
import { NONE } from './storage/row-store.js'

/** A row's standing since changes were last accepted. */
export type RowState = 'detached' | 'unchanged' | ChangeState

/** The states that count as a change. */
export type ChangeState = 'added' | 'modified' | 'deleted'

/** Which of a row's values to read. `default` is the proposed ones during an edit, and otherwise the current. */
export type RowVersion = 'original' | 'current' | 'proposed' | 'default'

const UNCHANGED = 1
export const ADDED = 2
const DELETED = 4
export const MODIFIED_CURRENT = 8
export const MODIFIED_ORIGINAL = 16
export const CURRENT_ROWS = UNCHANGED | ADDED | MODIFIED_CURRENT

const viewStateBits = {
  none: 0,
  unchanged: UNCHANGED,
  added: ADDED,
  deleted: DELETED,
  modifiedCurrent: MODIFIED_CURRENT,
  modifiedOriginal: MODIFIED_ORIGINAL,
  currentRows: CURRENT_ROWS,
  originalRows: UNCHANGED | DELETED | MODIFIED_ORIGINAL,
}

/** A kind of row, and which version of it, for a view or `select` to show. */
export type ViewRowState = keyof typeof viewStateBits

/** One kind of row, or the union of several. */
export type RowStateFilter = ViewRowState | readonly ViewRowState[]

export const CHANGE_STATES: readonly ChangeState[] = ['added', 'modified', 'deleted']

export function stateOf(original: number, current: number): RowState {
  if (original === NONE) return current === NONE ? 'detached' : 'added'
  return current === NONE ? 'deleted' : current === original ? 'unchanged' : 'modified'
}

/** The view state of one of a row's records, as a bit of a mask. It is 0 when the row lacks the record. */
export function recordState(record: number, original: number, current: number): number {
  if (record === NONE) return 0
  if (record === current)
    return original === NONE ? ADDED : original === current ? UNCHANGED : MODIFIED_CURRENT
  return record !== original ? 0 : current === NONE ? DELETED : MODIFIED_ORIGINAL
}

export function showsUnchanged(mask: number): boolean {
  return (mask & UNCHANGED) !== 0
}

export function stateMask(filter: RowStateFilter): number {
  const names = checkedChoices(filter, Object.keys(viewStateBits) as ViewRowState[], 'row state')
  return names.reduce((mask, name) => mask | viewStateBits[name], 0)
}

/** One or several of `allowed`, as a list. The types say the same, but not every caller has types. */
export function checkedChoices<T extends string>(
  chosen: T | readonly T[],
  allowed: readonly T[],
  what: string,
): readonly T[] {
  const list = Array.isArray(chosen) ? (chosen as readonly T[]) : [chosen as T]
  for (const choice of list) {
    if (allowed.includes(choice)) continue
    throw new RowbindError('Argument', `'${choice}' is not a ${what}. Use one of: ${allowed.join(', ')}.`)
  }
  return list
}

/** What is being done to a row. `commit` accepts and `rollback` rejects; the last three come from `load`. */
export type RowAction =
  | 'add'
  | 'change'
  | 'delete'
  | 'commit'
  | 'rollback'
  | 'changeOriginal'
  | 'changeCurrentAndOriginal'
  | 'nothing'

/** An event that comes before its change. */
export interface Vetoable {
  /** Refuses the change, which then fails with the code `Vetoed` and this reason. Throwing refuses it too. */
  veto(reason?: string): void
}
