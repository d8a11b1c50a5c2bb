import type { DataRowView } from '../../../views/contract.js'
import type { GridModel } from '../grid-model.js'
import type { Outline, Group } from '../rows/summary.js'
import { type Block, blockBetween, type Place, Selection } from './selection.js'

/** In a tree grid, the column that stands for the whole row. */
export const WHOLE_ROW = -1

type Spot = 'header' | 'filter' | 'current' | 'gap' | 'detail' | 'new' | 'group' | 'footer'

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

  constructor(private readonly grid: GridModel) {}

  /** Where the focus is, given that the place it was put in may have gone. */
  get spot(): Spot {
    const { lines, source, details, headerRows, hasFooter } = this.grid
    const { wanted } = this
    const exists = {
      header: () => headerRows.includes('header'),
      filter: () => headerRows.includes('filter'),
      footer: () => hasFooter,
      gap: () => source.bound.remote?.seeking !== undefined,
      new: () => lines.hasNewLine,
      group: () => this.group !== undefined,
      detail: () =>
        lines.details.some(({ index }) => index === source.position) && details.of(source.current!),
      current: () => source.count > 0,
    }
    return ([wanted, 'current', 'new'] as const).find((spot) => exists[spot]()) ?? 'header'
  }

  get line(): number {
    const { lines, source, headerRows } = this.grid
    const { spot } = this
    if (spot === 'header') return -headerRows.length
    if (spot === 'filter') return -1
    if (spot === 'footer') return lines.count
    if (spot === 'new') return lines.count - 1
    if (spot === 'group') return lines.ofGroup(this.group!)
    if (spot === 'gap') return lines.ofRow(source.heading)
    return lines.ofRow(source.position) + (spot === 'detail' ? 1 : 0)
  }

  get column(): number {
    const { placed, isTree } = this.grid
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
    return this.spot !== 'gap' && this.grid.lines.at(this.line)?.kind === 'row'
      ? this.grid.source.current
      : undefined
  }

  /** What copying, pasting and filling apply to: the selection, or else the active cell. */
  get blocks(): Block[] {
    const { place } = this
    const count = this.grid.placed.length
    if (this.selection) return this.selection.blocks(count)
    const kind = this.grid.lines.at(place.line)?.kind
    if (kind !== 'row' && kind !== 'new') return []
    return place.column === WHOLE_ROW
      ? Selection.rows(place.line).blocks(count)
      : [blockBetween(place, place)]
  }

  /** Writes the open cell, commits the row if the move leaves it, and moves. A refused row throws. */
  moveTo(line: number, column = this.column, reveals = true): boolean {
    const { grid } = this
    const { source, lines, headerRows } = grid
    const target = lines.at(line)
    const outside = line < 0 ? headerRows.at(line) : 'footer'
    if (!grid.editing.close()) return false
    source.bound.remote?.seek(undefined)
    if (!target) this.wanted = outside ?? this.wanted
    else if (target.kind === 'group' || target.kind === 'new' || target.index >= source.count) {
      source.endEdit()
      this.wanted = target.kind === 'group' ? 'group' : 'new'
      if (target.kind === 'group') this.heading = { path: target.group.path }
    } else {
      if (!source.moveTo(target.index)) return false
      if (target.kind === 'row' && this.wanted === 'detail') grid.details.commit()
      this.wanted = target.kind === 'row' ? 'current' : target.kind
    }
    this.selection = undefined
    this.setColumn(column)
    if (reveals) this.reveal()
    return true
  }

  /** Puts the focus on the current row or the new-row line, and commits nothing. */
  settleOn(spot: 'current' | 'new'): void {
    this.wanted = spot
    if (spot === 'current') this.grid.summary.expandTo(this.grid.source.position)
  }

  /** The source has another current row. The focus follows it, unless it is in the header or the footer. */
  followSource(): void {
    this.selection = undefined
    if (!['header', 'filter', 'footer'].includes(this.wanted) || !this.grid.hasFocus) this.wanted = 'current'
  }

  setColumn(index: number): void {
    this.columnName = index === WHOLE_ROW ? WHOLE_ROW : this.grid.placed[index]?.column.name
    if (index !== WHOLE_ROW) this.columnIndex = index
  }

  /** Moves the far corner of the selection. The active cell stays, as in a spreadsheet. */
  extendTo(line: number, column: number, ofRows = this.selection?.ofRows ?? this.column === WHOLE_ROW): void {
    const { grid, place } = this
    if (!grid.lines.at(place.line) || !grid.editing.close()) return
    const extent = {
      line: Math.max(0, Math.min(line, grid.lines.count - 1)),
      column: Math.max(0, Math.min(column, grid.placed.length - 1)),
    }
    const start = ofRows ? Selection.rows(place.line) : Selection.cells(place)
    this.selection = (this.selection?.ofRows === ofRows ? this.selection : start).extendTo(extent)
    this.reveal(ofRows ? { ...extent, column: WHOLE_ROW } : extent)
  }

  /** Makes a row current and selects it, or with `toggle` adds it to the selected rows or takes it out. */
  selectRow(line: number, toggle: boolean): void {
    const { selection, grid } = this
    const { revision } = grid
    if (!this.moveTo(line)) return
    const kept = toggle && revision === grid.revision ? selection : undefined
    this.selection = kept ? kept.toggleRow(this.line) : Selection.rows(this.line)
  }

  selectColumn(): void {
    const { column, grid } = this
    this.selection = Selection.cells({ line: 0, column }, { line: grid.lines.lastFilled, column })
  }

  selectAll(): void {
    const { editing, source } = this.grid
    if (source.count > 0 && editing.close()) this.selection = Selection.rows(0, this.grid.lines.lastFilled)
  }

  reveal({ line, column } = this.place): void {
    const { viewport, placed, lines } = this.grid
    const kind = lines.at(line)?.kind
    viewport.revealLine(line)
    if (kind !== 'group' && kind !== 'detail') viewport.revealColumn(placed, column)
  }

  private get group(): Group | undefined {
    const { outline } = this.grid.lines
    const { path } = this.heading
    if (this.heading.outline !== outline)
      this.heading = { path, outline, group: outline.groups.find((group) => group.path === path) }
    return this.heading.group
  }
}
