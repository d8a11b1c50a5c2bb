import { Binding } from '../../../binding/contract.js'
import type { DataRowView } from '../../../views/contract.js'
import { nextCheckState } from '../../inputs/check-box.js'
import type { GridColumn } from '../columns/grid-column.js'
import type { GridModel } from '../grid-model.js'

export interface OpenEditor {
  readonly item: DataRowView
  readonly name: string
  readonly initialText: string | undefined
  /** What the cell held when the editor opened. */
  readonly value: unknown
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
  private isEntering = false
  private positionWhileEdited = -1
  private wasDirty = false
  /** A row that opening an editor has started, and the values that it started with. */
  private started: { item: DataRowView; values: unknown[] } | undefined

  constructor(private readonly grid: GridModel) {}

  /** Whether a row takes changes. No row stands for the new-row line. */
  allows(item: DataRowView | undefined, current = this.grid.source.current): boolean {
    const { source, style, canAdd } = this.grid
    if (!item) return canAdd
    if (style.readOnly || item.rowVersion === 'original') return false
    return item === current ? !source.isReadOnly : source.allowEdit && !source.explicitEdit
  }

  /** The active cell's column, if it can be edited. */
  get target(): GridColumn | undefined {
    const { active, placed } = this.grid
    const { item, spot } = active
    const column = placed[active.column]?.column
    return (item || spot === 'new') && this.allows(item) && column?.isWritable(item?.isNew ?? true)
      ? column
      : undefined
  }

  get isTyping(): boolean {
    return [...(this.grid.source.edit?.texts.keys() ?? [])].some(({ name }) => name === this.open?.name)
  }

  /** Opens the active cell's editor, or toggles its check box, and tells whether the cell can be edited. */
  start(initialText?: string): boolean {
    const { source, active } = this.grid
    const column = this.target
    if (!column || this.open) return Boolean(column)
    const toggles = column.kind === 'boolean' && !column.style.editor
    if (toggles && initialText !== undefined) return true
    if (active.spot === 'new') this.startRow()
    const item = source.current!
    if (toggles) {
      const threeState = column.data!.allowNull && !source.bound.mirror
      new Binding(source, column.name).setValue(nextCheckState(item.get(column.name), threeState))
    } else this.open = { item, name: column.name, initialText, value: item.get(column.name) }
    this.isEntering = true
    this.noteEdit()
    active.selection = undefined
    active.reveal()
    return true
  }

  /** Takes the focus to the current row. With a column's name, it opens that cell's editor, if there is one. */
  enter(name: string | undefined): boolean {
    const { active, placed } = this.grid
    const index = placed.findIndex(({ column }) => column.name === name)
    if (name !== undefined && index < 0) return false
    active.settleOn('current')
    if (index >= 0) active.setColumn(index)
    if (index >= 0 && !this.start()) return false
    active.reveal()
    this.grid.requestFocus()
    return true
  }

  /** Takes the focus to the current row's first cell that can be edited, and tells whether there is one. */
  enterForEntry(): boolean {
    this.grid.active.settleOn('current')
    return (this.isEntering = this.toFirstWritable() && this.enter(undefined))
  }

  /** Makes the active line's first cell that can be edited the active one, and tells whether there is one. */
  toFirstWritable(): boolean {
    const { active } = this.grid
    const [first] = this.writableColumns(active.line)
    if (first !== undefined) active.setColumn(first)
    return first !== undefined
  }

  /** Turns the new-row line into a row. */
  startRow(): void {
    const item = this.grid.source.addNew()
    this.started = { item, values: item.row.itemArray }
    this.grid.active.settleOn('current')
  }

  /** Writes the editor's text into the row's edit and closes it. Text that is refused stays, with its message. */
  close(): boolean {
    if (this.tryToClose()) return true
    this.grid.active.reveal()
    this.grid.requestFocus()
    return false
  }

  /** The focus has left the grid. The row's edit stays open, since a form beside it may go on with it. */
  leave(): void {
    this.isEntering = false
    if (this.open) this.tryToClose()
  }

  /** Esc: drops the cell's text, or else the row's edit. It tells whether there was either. */
  cancel(): boolean {
    const { source, active } = this.grid
    const column = this.open && source.table.core.columns.find(this.open.name)
    const { item } = active
    this.isEntering = false
    if (column) {
      const { value } = this.open!
      source.act(() => {
        source.edit?.revert(column)
        // A pick from a list or a calendar has been written already, unless a commit has come since.
        if (item?.row.hasVersion('proposed')) source.edit?.write(column, value)
      })
      this.shut()
      return true
    }
    if (!item || !(source.edit?.isDirty || source.edit?.begun)) return false
    if (item.isNew) active.settleOn('new')
    source.cancelEdit()
    return true
  }

  /** Enter: commits the row and moves down. A row that the commit has moved elsewhere stays current instead. */
  commitAndMove(by: 1 | -1): void {
    const { grid } = this
    const { source, active } = grid
    if (!this.close()) return
    const { item, line } = active
    if (!item) return
    const wasNew = item.isNew
    source.endEdit()
    const { lines } = grid
    if (wasNew && by === 1 && lines.hasNewLine)
      active.moveTo(lines.count - 1, this.writableColumns(lines.count - 1)[0])
    else if (active.item !== item || active.line !== line) {
      active.settleOn('current')
      active.reveal()
    } else active.moveTo(this.nextLine(line, by) ?? line)
  }

  /** Tab: moves to the next cell that can be edited. It gives false where the focus is to leave the grid instead. */
  tab(by: 1 | -1): boolean {
    const { source, active } = this.grid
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
    this.lastEdited = this.grid.source.current
    this.positionWhileEdited = this.grid.source.position
  }

  /** Catches up with what has happened to the source. */
  sync(): void {
    const { source, active, placed, viewport } = this.grid
    const { open, lastEdited } = this
    const { current, position, edit } = source
    if (
      open &&
      (open.item !== active.item || placed[active.column]?.column.name !== open.name || !this.target)
    )
      this.open = undefined
    if (!lastEdited) return
    const isOver = !edit?.isDirty
    // A commit from elsewhere, such as Save, may move the row that the user has just typed into.
    if (lastEdited === current && isOver && this.wasDirty && position !== this.positionWhileEdited)
      viewport.revealLine(this.grid.lines.ofRow(position))
    this.positionWhileEdited = position
    this.wasDirty = !isOver
    if (lastEdited !== current || (isOver && !this.open && !edit?.errors.length)) this.lastEdited = undefined
  }

  private tryToClose(): boolean {
    const { source } = this.grid
    const column = this.open && source.table.core.columns.find(this.open.name)
    if (column && source.act(() => source.edit?.finish(column))) return false
    this.shut()
    return true
  }

  /** A row that was started only by opening an editor goes again if nothing was entered. */
  private shut(): void {
    const { source, active } = this.grid
    const { started } = this
    this.open = this.started = undefined
    if (!started?.item.isNew || source.edit?.texts.size) return
    if (started.item.row.itemArray.some((value, i) => value !== started.values[i])) return
    source.cancelEdit()
    active.settleOn('new')
  }

  /** The nearest row or new-row line in a direction. */
  private nextLine(from: number, by: 1 | -1): number | undefined {
    const { lines } = this.grid
    for (let line = from + by; line >= 0 && line < lines.count; line += by) {
      const { kind } = lines.at(line)!
      if (kind === 'row' || kind === 'gap' || kind === 'new') return line
    }
    return undefined
  }

  private writableColumns(line: number): number[] {
    const { lines, source, placed } = this.grid
    const found = lines.at(line)
    const item = found?.kind === 'row' ? source.at(found.index) : undefined
    if (!this.allows(item) && found?.kind !== 'gap') return []
    return placed
      .filter(({ column }) => column.isWritable(item?.isNew ?? found?.kind !== 'gap'))
      .map(({ index }) => index)
  }
}
