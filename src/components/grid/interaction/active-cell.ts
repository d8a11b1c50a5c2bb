import type { DataRowView } from '../../../views/contract.js'
import type { GridFocus } from '../grid-focus.js'
import type { ShownTable } from '../shown-table.js'
import type { Outline, Group } from '../rows/summary.js'
import { type Block, blockBetween, type Place, Selection } from './selection.js'

/** In a tree grid, the column that stands for the whole row. */
export const WHOLE_ROW = -1

type Spot = 'groups' | 'header' | 'filter' | 'current' | 'gap' | 'detail' | 'new' | 'group' | 'footer'

/**
 * The cell that has the focus, and the selection around it. A row of data is active by being the source's current
 * row, so the two can never disagree. Header rows have negative lines, and the footer follows the last line.
 */
export class ActiveCell {
  selection: Selection | undefined
  private wanted: Spot = 'current'
  private columnName: string | typeof WHOLE_ROW | undefined
  private columnIndex = 0
  private heading: { path: string; outline?: Outline; group?: Group } = { path: '' }

  constructor(
    private readonly table: ShownTable,
    private readonly focus: Pick<GridFocus, 'isWithin'>,
    private readonly closeEditor: () => boolean,
  ) {}

  /** Where the focus is, given that the place it was put in may have gone. */
  get spot(): Spot {
    const { lines, rows, source, details, headerRows, hasFooter } = this.table
    const { wanted } = this
    const exists = {
      groups: () => headerRows.includes('groups'),
      header: () => headerRows.includes('header'),
      filter: () => headerRows.includes('filter'),
      footer: () => hasFooter,
      gap: () => rows.awaited !== undefined,
      new: () => lines.hasNewLine,
      group: () => this.group !== undefined,
      detail: () =>
        lines.details.some(({ index }) => index === source.position) && details.of(source.current!),
      current: () => source.count > 0,
    }
    return ([wanted, 'current', 'new'] as const).find((spot) => exists[spot]()) ?? 'header'
  }

  get line(): number {
    const { lines, source, headerRows } = this.table
    const { spot } = this
    if (spot === 'groups' || spot === 'header' || spot === 'filter')
      return Math.max(0, headerRows.indexOf(spot)) - headerRows.length
    if (spot === 'footer') return lines.count
    if (spot === 'new') return lines.count - 1
    if (spot === 'group') return lines.ofGroup(this.group!)
    if (spot === 'gap') return lines.ofRow(source.heading)
    return lines.ofRow(source.position) + (spot === 'detail' ? 1 : 0)
  }

  get column(): number {
    const { placed, isTree } = this.table
    if (this.columnName === WHOLE_ROW && isTree && ['current', 'group', 'detail'].includes(this.spot))
      return WHOLE_ROW
    const index = placed.findIndex(({ column }) => column.name === this.columnName)
    return index >= 0 ? index : Math.max(0, Math.min(this.columnIndex, placed.length - 1))
  }

  get place(): Place {
    return { line: this.line, column: this.column }
  }

  /** The current row, while the focus is on it. */
  get item(): DataRowView | undefined {
    return this.spot !== 'gap' && this.table.lines.at(this.line)?.kind === 'row'
      ? this.table.source.current
      : undefined
  }

  /** What copying, pasting and filling apply to: the selection, or else the active cell. */
  get blocks(): Block[] {
    const { place } = this
    const count = this.table.placed.length
    if (this.selection) return this.selection.blocks(count)
    const kind = this.table.lines.at(place.line)?.kind
    if (kind !== 'row' && kind !== 'new') return []
    return place.column === WHOLE_ROW
      ? Selection.rows(place.line).blocks(count)
      : [blockBetween(place, place)]
  }

  /** Writes the open cell, commits the row if the move leaves it, and moves. A refused row throws. */
  moveTo(line: number, column = this.column, reveals = true): boolean {
    const { source, rows, lines, headerRows, details } = this.table
    const target = lines.at(line)
    const outside = line < 0 ? headerRows.at(line) : 'footer'
    if (!this.closeEditor()) return false
    rows.stopAwaiting()
    if (!target) this.wanted = outside ?? this.wanted
    else if (target.kind === 'group' || target.kind === 'new' || target.index >= source.count) {
      source.endEdit()
      this.wanted = target.kind === 'group' ? 'group' : 'new'
      if (target.kind === 'group') this.heading = { path: target.group.path }
    } else {
      if (!source.moveTo(target.index)) return false
      if (target.kind === 'row' && this.wanted === 'detail') details.commit()
      this.wanted = target.kind === 'row' ? 'current' : target.kind
    }
    this.selection = undefined
    this.setColumn(column)
    if (reveals) this.reveal()
    return true
  }

  /** As `moveTo`, for a menu. A selection that has the cell stays, since it is what the menu's commands are for. */
  pointAt(line: number, column: number | undefined): boolean {
    const { selection, table } = this
    const { revision } = table
    const [start, end] = selection?.columnsOn(line, table.placed.length) ?? []
    const isSelected = start !== undefined && (column === undefined || (start <= column && column <= end!))
    if (!this.moveTo(line, column, line >= 0)) return false
    if (isSelected && revision === table.revision) this.selection = selection
    return true
  }

  /** Puts the focus on the current row or the new-row line, and commits nothing. */
  settleOn(spot: 'current' | 'new'): void {
    this.wanted = spot
    if (spot === 'current') this.table.rows.expandTo(this.table.source.position)
  }

  /** The source has another current row. The focus follows it, unless it is in the header or the footer. */
  followSource(hasMoved: boolean): void {
    this.selection = undefined
    // The next keys are for a new row, whatever has become of the last one.
    if (this.wanted === 'new' && this.focus.isWithin && !hasMoved && !this.table.source.current?.isNew) return
    if (!['groups', 'header', 'filter', 'footer'].includes(this.wanted) || !this.focus.isWithin)
      this.wanted = 'current'
  }

  setColumn(index: number): void {
    this.columnName = index === WHOLE_ROW ? WHOLE_ROW : this.table.placed[index]?.column.name
    if (index !== WHOLE_ROW) this.columnIndex = index
  }

  /** Moves the far corner of the selection. The active cell stays, as in a spreadsheet. */
  extendTo(line: number, column: number, ofRows = this.selection?.ofRows ?? this.column === WHOLE_ROW): void {
    const { table, place } = this
    if (!table.lines.at(place.line) || !this.closeEditor()) return
    const extent = {
      line: Math.max(0, Math.min(line, table.lines.count - 1)),
      column: Math.max(0, Math.min(column, table.placed.length - 1)),
    }
    const start = ofRows ? Selection.rows(place.line) : Selection.cells(place)
    this.selection = (this.selection?.ofRows === ofRows ? this.selection : start).extendTo(extent)
    this.reveal(ofRows ? { ...extent, column: WHOLE_ROW } : extent)
  }

  /** Makes a row current and selects it, or with `toggle` adds it to the selected rows or takes it out. */
  selectRow(line: number, toggle: boolean): void {
    const { selection, table } = this
    const { revision } = table
    if (!this.moveTo(line)) return
    const kept = toggle && revision === table.revision ? selection : undefined
    this.selection = kept ? kept.toggleRow(this.line) : Selection.rows(this.line)
  }

  selectColumn(): void {
    const { column, table } = this
    this.selection = Selection.cells({ line: 0, column }, { line: table.lines.lastFilled, column })
  }

  selectAll(): void {
    if (this.table.source.count > 0 && this.closeEditor())
      this.selection = Selection.rows(0, this.table.lines.lastFilled)
  }

  reveal({ line, column } = this.place): void {
    const { viewport, placed, lines } = this.table
    const kind = lines.at(line)?.kind
    viewport.revealLine(line)
    if (kind !== 'group' && kind !== 'detail') viewport.revealColumn(placed, column)
  }

  private get group(): Group | undefined {
    const { outline } = this.table.lines
    const { path } = this.heading
    if (this.heading.outline !== outline)
      this.heading = { path, outline, group: outline.groups.find((group) => group.path === path) }
    return this.heading.group
  }
}
