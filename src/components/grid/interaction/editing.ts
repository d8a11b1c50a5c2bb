import { Binding, type RowEdit } from '../../../binding/contract.js'
import { lockOf, refusalError, type RuleRefusal } from '../../../data/contract.js'
import { lastTextIn, type StrayText } from '../../../react/contract.js'
import type { DataRowView } from '../../../views/contract.js'
import { nextCheckState } from '../../inputs/check-box.js'
import type { GridColumn } from '../columns/grid-column.js'
import type { GridFocus } from '../grid-focus.js'
import type { ShownTable } from '../shown-table.js'
import type { ActiveCell } from './active-cell.js'

export interface OpenEditor {
  /** The edit of the row that it belongs to. */
  readonly edit: RowEdit
  readonly name: string
  readonly field: string
  readonly initialText: string | undefined
  /** What the cell held when the editor opened. */
  readonly value: unknown
  /** The text that it had from earlier typing. */
  readonly earlierText: string | undefined
}

/**
 * Which cell has an editor, and where Tab, Enter and Esc lead. The editor is an ordinary bound control, so its text
 * and the row's proposed values are the source's, shared with any form beside the grid.
 */
export class Editing {
  open: OpenEditor | undefined
  /** The row whose edit was made here, until that edit ends. */
  lastEdited: DataRowView | undefined
  /** From the first edit until Esc or an arrow key, Tab goes from cell to cell. Otherwise it leaves the grid. */
  isEntering = false
  private positionWhileEdited = -1
  private wasDirty = false
  /** A row that opening an editor has started, and the values that it started with. */
  private started: { item: DataRowView; values: unknown[] } | undefined

  constructor(
    private readonly table: ShownTable,
    private readonly focus: Pick<GridFocus, 'request'>,
    private readonly active: ActiveCell,
    private readonly stray: Pick<StrayText, 'add' | 'keep'>,
  ) {}

  /** Whether a row takes changes. No row stands for the new-row line. */
  allows(item: DataRowView | undefined, current = this.table.source.current): boolean {
    const { source, style, canAdd } = this.table
    if (!item) return canAdd
    if (style.readOnly || item.rowVersion === 'original') return false
    return item === current ? !source.isReadOnly : source.allowEdit && !source.explicitEdit
  }

  /** The active cell's column, if it can be edited. */
  get target(): GridColumn | undefined {
    const { active } = this
    const { placed } = this.table
    const { item, spot } = active
    const column = placed[active.column]?.column
    return (item || spot === 'new') &&
      this.allows(item) &&
      (item ? column?.isWritableIn(item) : column?.isWritable(true))
      ? column
      : undefined
  }

  /** The lock on the active cell, if it could be edited otherwise. */
  get lock(): RuleRefusal | undefined {
    const [item, data] = [this.active.item, this.target?.data]
    return item && data && lockOf(item.row, data)
  }

  get isTyping(): boolean {
    return [...(this.table.source.edit?.texts.keys() ?? [])].some(({ name }) => name === this.open?.field)
  }

  /** What has been typed into the open editor, even if a commit has taken it or its row has gone. */
  get entry(): string | undefined {
    const { open } = this
    const text = open && lastTextIn(open.edit.latest, open.field)
    return text === open?.earlierText && open?.initialText === undefined ? undefined : text
  }

  /** Opens the active cell's editor, or toggles its check box, and tells whether the cell can be edited. */
  start(initialText?: string): boolean {
    const { active, stray } = this
    const { source } = this.table
    const column = this.target
    if (initialText !== undefined && stray.add(initialText)) return true
    if (!column || this.open) return Boolean(column)
    const { lock } = this
    if (lock) throw refusalError(source.table.core, lock)
    const toggles = column.kind === 'boolean' && !column.style.editor
    if (toggles && initialText !== undefined) return true
    try {
      if (active.spot === 'new') this.startRow()
    } catch (error) {
      if (!initialText) throw error
      // A master's refusal has sent the focus to its own field, which the rest of the word is not meant for.
      stray.keep({ error }, [initialText])
      this.focus.request()
      return true
    }
    const edit = source.edit!
    const { item } = edit
    const { name, field = name } = column
    if (toggles) {
      const threeState = column.data!.allowNull && !source.bound.mirror
      new Binding(source, field).setValue(nextCheckState(item.get(field), threeState))
    } else {
      this.open = {
        edit,
        name,
        field,
        initialText,
        value: item.get(field),
        earlierText: lastTextIn(edit, field),
      }
    }
    this.isEntering = true
    this.noteEdit()
    active.selection = undefined
    active.reveal()
    return true
  }

  /** Takes the focus to the current row. With a field's name, it opens that cell's editor, if there is one. */
  enter(name: string | undefined): boolean {
    const { active } = this
    const { placed } = this.table
    const shown = placed.filter(({ column }) => name !== undefined && column.field === name)
    const { index = -1 } = shown.find(({ column }) => column.isWritable(true)) ?? shown[0] ?? {}
    if (name !== undefined && index < 0) return false
    active.settleOn('current')
    if (index >= 0) active.setColumn(index)
    if (index >= 0 && (this.lock || !this.start())) return false
    active.reveal()
    this.focus.request()
    return true
  }

  /** Takes the focus to the current row's first cell that can be edited, and tells whether there is one. */
  enterForEntry(): boolean {
    this.active.settleOn('current')
    return (this.isEntering = this.toFirstWritable() && this.enter(undefined))
  }

  /** Makes the active line's first cell that can be edited the active one, and tells whether there is one. */
  toFirstWritable(): boolean {
    const { active } = this
    const [first] = this.writableColumns(active.line)
    if (first !== undefined) active.setColumn(first)
    return first !== undefined
  }

  /** Turns the new-row line into a row. */
  startRow(): void {
    const item = this.table.source.addNew()
    this.started = { item, values: item.row.itemArray }
    this.active.settleOn('current')
  }

  /** Writes the editor's text into the row's edit and closes it. Text that is refused stays, with its message. */
  close(): boolean {
    if (this.tryToClose()) return true
    this.active.reveal()
    this.focus.request()
    return false
  }

  /** The focus has left the grid. The row's edit stays open, since a form beside it may go on with it. */
  leave(): void {
    this.isEntering = false
    if (this.open) this.tryToClose()
  }

  /** Esc: drops the cell's text, or else the row's edit. It tells whether there was either. */
  cancel(): boolean {
    const { active } = this
    const { source } = this.table
    const column = this.open && source.table.core.columns.find(this.open.field)
    const { item } = active
    this.isEntering = false
    if (column) {
      const { edit, value } = this.open!
      source.act(() => {
        edit.revert(column)
        // A pick from a list or a calendar has been written already, unless a commit has come since.
        if (edit.item.row.hasVersion('proposed')) edit.write(column, value)
      })
      this.shut()
      return true
    }
    if (!item || !(source.edit?.isDirty || source.edit?.begun)) return false
    if (this.isOnLastNewRow) active.settleOn('new')
    source.cancelEdit()
    return true
  }

  /** Enter: commits the row and moves down. A row that the commit has moved elsewhere stays current instead. */
  commitAndMove(by: 1 | -1): void {
    const { active } = this
    const { source } = this.table
    if (!this.close()) return
    const { item, line } = active
    if (!item) return
    const wasNew = this.isOnLastNewRow
    source.endEdit()
    const { lines } = this.table
    if (wasNew && by === 1 && lines.hasNewLine)
      active.moveTo(lines.count - 1, this.writableColumns(lines.count - 1)[0])
    else if (active.item !== item || active.line !== line) {
      active.settleOn('current')
      active.reveal()
    } else active.moveTo(this.nextLine(line, by) ?? line)
  }

  /** Tab: moves to the next cell that can be edited. It gives false where the focus is to leave the grid instead. */
  tab(by: 1 | -1): boolean {
    const { active } = this
    const { source } = this.table
    const isEntering = this.isEntering || Boolean(active.item && source.edit?.isDirty)
    if (!isEntering || !(active.item || active.spot === 'new')) return false
    if (!this.close()) return true
    const { line, column } = active.place
    const ahead = (at: number): number[] =>
      by === 1 ? this.writableColumns(at) : this.writableColumns(at).reverse()
    const next = ahead(line).find((index) => (index - column) * by > 0)
    if (next !== undefined) return (active.moveTo(line, next), true)
    // Going back out of a refused row keeps its edit, so that nobody has to discard it to get out.
    if (by === -1 && source.edit?.errors.length) return false
    const following = this.nextLine(line, by)
    const [first] = following === undefined ? [] : ahead(following)
    if (first !== undefined) return (active.moveTo(following!, first), true)
    source.endEdit()
    this.isEntering = false
    return false
  }

  stopEntering(): void {
    this.isEntering = false
  }

  noteEdit(): void {
    this.lastEdited = this.table.source.current
    this.positionWhileEdited = this.table.source.position
  }

  /** Keeps an open editor with its row, where that is now in another list or in a collapsed group. */
  followRow(): void {
    const { active } = this
    const { source } = this.table
    const { open, entry } = this
    const { edit } = source
    if (!open || !edit || open.edit.latest.item.row !== edit.item.row) return
    if (active.item !== edit.item) active.settleOn('current')
    if (edit === open.edit) return
    this.open = { ...open, edit, initialText: entry }
    this.noteEdit()
  }

  /** Catches up with what has happened to the source. */
  sync(): void {
    const { active } = this
    const { source, placed, viewport } = this.table
    const { open, lastEdited } = this
    const { current, position, edit } = source
    if (
      open &&
      (open.edit.item !== active.item || placed[active.column]?.column.name !== open.name || !this.target)
    )
      this.open = undefined
    if (!lastEdited) return
    const isOver = !edit?.isDirty
    // A commit from elsewhere, such as Save, may move the row that the user has just typed into.
    if (lastEdited === current && isOver && this.wasDirty && position !== this.positionWhileEdited)
      viewport.revealLine(this.table.lines.ofRow(position))
    this.positionWhileEdited = position
    this.wasDirty = !isOver
    if (lastEdited !== current || (isOver && !this.open && !edit?.errors.length)) this.lastEdited = undefined
  }

  /** Whether the focus is on a new row that has taken the new-row line's place, as a new child in a tree has not. */
  private get isOnLastNewRow(): boolean {
    const { item, line } = this.active
    return Boolean(item?.isNew) && line >= this.table.lines.lastFilled
  }

  private tryToClose(): boolean {
    const { source } = this.table
    const column = this.open && source.table.core.columns.find(this.open.field)
    if (column && source.act(() => this.open!.edit.finish(column))) return false
    this.shut()
    return true
  }

  /** A row that was started only by opening an editor goes again if nothing was entered. */
  private shut(): void {
    const { active } = this
    const { source } = this.table
    const { started } = this
    this.open = this.started = undefined
    if (!started?.item.isNew || source.edit?.texts.size) return
    if (started.item.row.itemArray.some((value, i) => value !== started.values[i])) return
    source.cancelEdit()
    active.settleOn('new')
  }

  /** The nearest row or new-row line in a direction. */
  private nextLine(from: number, by: 1 | -1): number | undefined {
    const { lines } = this.table
    for (let line = from + by; line >= 0 && line < lines.count; line += by) {
      const { kind } = lines.at(line)!
      if (kind === 'row' || kind === 'gap' || kind === 'new') return line
    }
    return undefined
  }

  private writableColumns(line: number): number[] {
    const { lines, source, placed } = this.table
    const found = lines.at(line)
    const item = found?.kind === 'row' ? source.at(found.index) : undefined
    if (!this.allows(item) && found?.kind !== 'gap') return []
    return placed
      .filter(({ column }) => (item ? column.isWritableIn(item) : column.isWritable(found?.kind !== 'gap')))
      .filter(({ column }) => !item || !lockOf(item.row, column.data))
      .map(({ index }) => index)
  }
}
