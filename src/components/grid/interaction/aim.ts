import type { RowEdit } from '../../../binding/contract.js'
import { hasVanished, type StrayReason, type StrayText, whyRowLeft } from '../../../react/contract.js'
import type { DataRowView } from '../../../views/contract.js'
import type { GridFocus } from '../grid-focus.js'
import type { ShownTable } from '../shown-table.js'
import type { ActiveCell } from './active-cell.js'
import type { Editing } from './editing.js'

interface Target {
  /** The edit of the row that has the focus. There is none on the new-row line. */
  readonly edit: RowEdit | undefined
  readonly master: DataRowView | undefined
  readonly column: string | undefined
}

/** The row and the column that the user's keys are meant for. If either goes away, the typing becomes stray text. */
export class Aim {
  private target: Target | undefined

  constructor(
    private readonly table: Pick<ShownTable, 'source' | 'placed'>,
    private readonly focus: Pick<GridFocus, 'isWithin'>,
    private readonly active: Pick<ActiveCell, 'item' | 'spot' | 'column'>,
    private readonly editing: Pick<Editing, 'open' | 'entry' | 'isEntering' | 'lastEdited' | 'target'>,
    private readonly stray: Pick<StrayText, 'interrupt'>,
  ) {}

  /** The focus is where the user wants it. */
  take(): void {
    const { active } = this
    const { source, placed } = this.table
    const edit = active.item && source.edit
    const column = placed[active.column]?.column.name
    this.target = edit || active.spot === 'new' ? { edit, master: source.master?.current, column } : undefined
  }

  /** Catches up with changes that the user did not make here. */
  check(): void {
    const { editing } = this
    const { source } = this.table
    const reason = this.fault()
    const edit = this.target?.edit?.latest
    const name = editing.open?.field
    if (reason && this.interrupt(reason) && edit && edit === source.edit && name !== undefined) {
      // Half an entry must not be committed out of sight.
      for (const column of edit.texts.keys()) if (column.name === name) source.act(() => edit.revert(column))
    }
    this.take()
  }

  /** Keeps what was being typed, and tells whether there was reason to. */
  interrupt(reason: StrayReason): boolean {
    const { editing, stray } = this
    const hasFocus = this.focus.isWithin
    const { open, entry, isEntering } = editing
    const edit = this.target?.edit?.latest
    const isRowLost = reason !== 'columnGone' && reason !== 'cellLocked'
    // Without the focus, a form beside the grid may be going on with the text.
    if (!hasFocus && !(isRowLost && edit && edit.item === editing.lastEdited)) return false
    const texts = [...(edit?.uncommittedTexts ?? [])]
    const lost = [
      ...texts.filter(([{ name }]) => isRowLost && name !== open?.field),
      ...texts.filter(([{ name }]) => name === open?.field),
    ].map(([, text]) => text)
    const expectsKeys =
      Boolean(open) ||
      hasVanished(reason) ||
      (isEntering && (reason !== 'rowNotCurrent' || Boolean(edit?.lastWritten)))
    return stray.interrupt(reason, { lost, entry, expectsKeys, hasFocus })
  }

  private fault(): StrayReason | undefined {
    const { editing } = this
    const { source, placed } = this.table
    if (!this.target) return undefined
    const { master, column } = this.target
    const edit = this.target.edit?.latest
    const isOtherMaster = master !== source.master?.current
    if (edit ? edit.item.row !== source.current?.row : isOtherMaster) {
      if (isOtherMaster && master && (source.master?.indexOf(master) ?? -1) >= 0) return 'rowNotCurrent'
      return edit ? whyRowLeft(source, edit) : 'listReplaced'
    }
    if (column !== undefined && !placed.some((each) => each.column.name === column)) return 'columnGone'
    return editing.open && !editing.target ? 'cellLocked' : undefined
  }
}
