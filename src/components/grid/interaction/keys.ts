import { clearCells, fillDown } from '../clipboard/range-actions.js'
import type { Parts } from '../grid-parts.js'
import { WHOLE_ROW } from './active-cell.js'
import { commandFor } from './shortcuts.js'
import { activate, deleteRows, runCommand, setExpanded } from './row-actions.js'

type Grid = Parts<
  'table' | 'query' | 'focus' | 'active' | 'editing' | 'refusals' | 'work' | 'host' | 'features' | 'run'
>

const RESIZE_STEP = 10

/** A key press. In a right-to-left grid the left and right arrows are already swapped. */
export interface Key {
  readonly key: string
  readonly code?: string
  /** Control, or Command. */
  readonly ctrl: boolean
  readonly shift: boolean
  readonly alt: boolean
  /** The character that it types, if any. */
  readonly text?: string
}

const sideways = (key: string): 1 | -1 | 0 => (key === 'ArrowRight' ? 1 : key === 'ArrowLeft' ? -1 : 0)

/** Does what a key asks, and tells whether it was the grid's to handle. A refusal is thrown. */
export function handleKey(grid: Grid, press: Key): boolean {
  const { active, editing } = grid
  const { key, shift, alt } = press
  const command = commandFor(grid, press)
  if (command) return (runCommand(grid, command), true)
  if (editing.open) return editorKey(grid, press)
  if (grid.features.all.some((feature) => feature.key?.(press))) return true
  const line = grid.table.lines.at(active.line)
  if ((key === 'F10' && shift) || key === 'ContextMenu') return openMenu(grid)
  if (active.spot === 'header' && headerKey(grid, press)) return true
  if (active.spot === 'groups' && headerGroupKey(grid, press)) return true
  if (alt && (key === 'ArrowLeft' || key === 'ArrowUp') && grid.table.role === 'drilled')
    return grid.host.back()
  if (line && treeKey(grid, press)) return true
  if (line?.kind === 'row' || line?.kind === 'new') return cellKey(grid, press) || navigationKey(grid, press)
  if (key === 'Tab' && active.spot === 'filter') return tabThroughFilters(grid, shift ? -1 : 1)
  return selectionKey(grid, press) || navigationKey(grid, press)
}

/** Opens the menu of the active header or row. */
export function openMenu(
  grid: Parts<'table' | 'active' | 'focus'>,
  point?: { x: number; y: number },
): boolean {
  const { active } = grid
  const { placed } = grid.table
  const column = active.spot === 'header' ? placed[active.column]?.column.name : undefined
  if (column === undefined && !active.item && active.spot !== 'new') return false
  grid.focus.showMenu({ column, point })
  return true
}

function editorKey(grid: Grid, { key, shift, ctrl, alt }: Key): boolean {
  const { editing, active } = grid
  if (key === 'Escape') return editing.cancel()
  if (key === 'Tab') return editing.tab(shift ? -1 : 1)
  if (key === 'F2') editing.close()
  else if (key === 'Enter') editing.commitAndMove(shift ? -1 : 1)
  else if (key.startsWith('Arrow') && !shift && !ctrl && !alt) {
    if (editing.close()) navigationKey(grid, { key, shift, ctrl, alt })
  } else {
    // Typing into an editor that has been scrolled away brings it back.
    if (!ctrl && key !== 'Shift' && key !== 'Alt') active.reveal()
    return false
  }
  return true
}

function headerKey(grid: Grid, { key, shift, alt, ctrl }: Key): boolean {
  const { active } = grid
  const { placed, layout } = grid.table
  const { column, width, index } = placed[active.column] ?? {}
  const by = sideways(key)
  if (!column || ctrl) return false
  if (key === 'Enter' || key === ' ') toggleSort(grid, column.name, shift)
  else if (key === 'ArrowDown' && alt) openMenu(grid)
  else if (by && alt) layout.resize(column.name, width! + by * RESIZE_STEP)
  else if (by && shift) {
    const neighbour = placed[index! + by]
    active.setColumn(index!)
    if (neighbour) layout.move(column.name, neighbour.column.name)
    grid.table.viewport.revealColumn(placed, index! + by)
  } else return false
  return true
}

/** Left and Right go from group to group. */
function headerGroupKey({ active, table }: Grid, { key, shift, alt, ctrl }: Key): boolean {
  const by = sideways(key)
  if (!by || shift || alt || ctrl) return false
  const spans = table.layout.spansOver(table.placed)
  const next = spans[spans.findIndex(({ end }) => end >= active.column) + by]
  if (next) active.moveTo(active.line, next.start)
  return true
}

export function toggleSort(grid: Parts<'table' | 'query'>, name: string, addToSort: boolean): void {
  const { query } = grid
  const { layout } = grid.table
  if (query.canSort(grid.table.column(name)!)) query.setSort(layout.nextSort(query.sort, name, addToSort))
}

/** The tree grid pattern: with the focus on a whole row, the arrows open and close it. */
function treeKey(grid: Grid, { key, ctrl, shift, alt }: Key): boolean {
  const { active } = grid
  const { lines } = grid.table
  const line = lines.at(active.line)!
  if (!grid.table.isTree || ctrl || shift || alt || line.kind === 'new' || line.kind === 'gap') return false
  if (line.kind === 'detail') {
    const nested = grid.table.details.of(grid.table.source.current!)!.grids[0]!.model
    if (key === 'Enter' || key === 'F2' || key === 'ArrowRight') nested.update(() => nested.focus.request())
    else if (key === 'ArrowLeft') active.moveTo(active.line - 1, WHOLE_ROW)
    else return false
    return true
  }
  const isGroup = line.kind === 'group'
  if (!isGroup && active.column !== WHOLE_ROW)
    return key === 'ArrowLeft' && active.column === 0 && active.moveTo(active.line, WHOLE_ROW)
  if (key === 'ArrowRight') {
    if (!setExpanded(grid, active.line, true))
      active.moveTo(active.line + Number(isGroup), isGroup ? undefined : 0)
  } else if (key === 'ArrowLeft') {
    const group = isGroup ? line.group.parent : line.group
    const parent = isGroup ? -1 : (grid.features.running.tree?.parentOf(line.index) ?? -1)
    if (setExpanded(grid, active.line, false)) return true
    if (group || parent >= 0) active.moveTo(group ? lines.ofGroup(group) : lines.ofRow(parent))
  } else if (key === 'Home' || key === 'End') active.moveTo(key === 'Home' ? 0 : lines.lastFilled)
  else
    return (
      (key === 'Enter' || key === ' ') &&
      (setExpanded(grid, active.line, undefined, true) || setExpanded(grid, active.line))
    )
  return true
}

function cellKey(grid: Grid, press: Key): boolean {
  const { active, editing } = grid
  const { source } = grid.table
  const { key, ctrl, shift, alt, text } = press
  if (selectionKey(grid, press)) return true
  if (key === 'Tab') return editing.tab(shift ? -1 : 1)
  if (key === 'Escape') return editing.cancel() || grid.host.stray.dismiss()
  if (key === 'F2' || (key === 'ArrowDown' && alt)) return editing.start()
  if (key === 'Enter') {
    const isDirty = active.item && source.edit?.isDirty
    const onCheckBox = editing.target?.kind === 'boolean' && !editing.target.style.editor
    if (ctrl) return runCommand(grid)
    if (onCheckBox || (isDirty && !editing.target) || !activate(grid)) editing.commitAndMove(shift ? -1 : 1)
    return true
  }
  if (key === 'Backspace' && !active.selection && editing.target?.kind !== 'boolean') return editing.start('')
  if (key === 'Delete' || key === 'Backspace') clearCells(grid)
  else if (ctrl && key === 'd' && !shift) fillDown(grid)
  // A space would otherwise scroll the grid.
  else if (key === ' ') editing.start()
  else return text !== undefined && editing.start(text)
  return true
}

function selectionKey(grid: Grid, { key, ctrl, shift }: Key): boolean {
  const { active } = grid
  const { lines, source } = grid.table
  const onLine = lines.at(active.line) !== undefined
  if (key === 'Delete' && (active.selection?.ofRows ?? (active.item && active.column === WHOLE_ROW)))
    deleteRows(grid)
  else if (ctrl && key === 'a' && active.spot !== 'filter') active.selectAll()
  else if (key === ' ' && shift && onLine)
    active.extendTo(active.selection?.extent.line ?? active.line, 0, true)
  else if (key === ' ' && ctrl && onLine && source.count > 0) active.selectColumn()
  else if (key === 'Escape' && active.selection) active.selection = undefined
  else return false
  return true
}

function navigationKey(grid: Grid, { key, ctrl, shift, alt }: Key): boolean {
  const { active } = grid
  const { lines, placed, viewport, headerRows } = grid.table
  const extending = shift && lines.at(active.line) !== undefined
  const { line, column } = extending ? (active.selection?.extent ?? active.place) : active.place
  const lastColumn = placed.length - 1
  const lastLine = Math.max(lines.lastFilled, line < lines.count ? line : 0)
  const targets: Record<string, [line: number, column: number]> = {
    ArrowUp: [ctrl ? 0 : line - 1, column],
    ArrowDown: [ctrl ? lastLine : line + 1, column],
    ArrowLeft: [line, ctrl ? 0 : Math.max(0, column - 1)],
    ArrowRight: [line, ctrl ? lastColumn : Math.min(lastColumn, column + 1)],
    Home: [ctrl ? 0 : line, 0],
    End: [ctrl ? lines.lastFilled : line, lastColumn],
    PageUp: [Math.max(Math.min(0, line), line - viewport.pageSize), column],
    PageDown: [Math.min(lastLine, line + viewport.pageSize), column],
  }
  if (alt || !Object.hasOwn(targets, key) || (ctrl && key.startsWith('Page'))) return false
  const [toLine, toColumn] = targets[key]!
  const within = Math.max(-headerRows.length, Math.min(toLine, lines.count - (grid.table.hasFooter ? 0 : 1)))
  grid.editing.stopEntering()
  if (key.startsWith('Page')) viewport.scrollBy(viewport.map.topOf(toLine) - viewport.map.topOf(line))
  if (extending) active.extendTo(toLine, toColumn)
  else active.moveTo(within, toColumn)
  return true
}

function tabThroughFilters({ active, table: { placed } }: Parts<'table' | 'active'>, by: 1 | -1): boolean {
  return placed[active.column + by] !== undefined && active.moveTo(active.line, active.column + by)
}
