import { removeItem } from '../../../binding/contract.js'
import { MANY_ROWS } from '../../../data/contract.js'
import { errorText } from '../../../react/contract.js'
import type { DataRowView } from '../../../views/contract.js'
import { tellRemoval } from '../../status/removal.js'
import type { Parts } from '../grid-parts.js'
import type { GridCommand, GridCommandContext } from '../grid-styles.js'
import type { ShownTable } from '../shown-table.js'
import { lineCountOf, LONG_DELETE, readyRows } from './change-rows.js'
import { Refusal } from './refusals.js'

type Selecting = Parts<'table' | 'active'>
type Choosing = Selecting & Parts<'features'>
type Grid = Choosing & Parts<'editing' | 'refusals' | 'run'>

/** The positions of the rows between two lines. It refuses a span of which only a part is loaded. */
export function rowsBetween(
  { lines, strings }: Pick<ShownTable, 'lines' | 'strings'>,
  top: number,
  bottom: number,
): number[] {
  const indexes: number[] = []
  for (let line = top; line <= bottom; line++) {
    const found = lines.at(line)
    if (found?.kind === 'gap') throw new Refusal(strings.gridRowsNotLoaded)
    if (found?.kind === 'row') indexes.push(found.index)
  }
  return indexes
}

/** The positions of the rows that the selection touches, or else of the active row. */
export function selectedIndexes(grid: Selecting): number[] {
  const runs = grid.active.blocks.map(({ top, bottom }) => rowsBetween(grid.table, top, bottom))
  return runs.length === 1 ? runs[0]! : runs.flat()
}

/** The rows that a command is for. With nothing selected and the focus on a ticked row, those are the ticked ones in the list. */
export function chosenIndexes(grid: Choosing): number[] {
  const { selection, item } = grid.active
  const { checks } = grid.features.running
  return !selection && item && checks?.has(item) ? checks.indexes : selectedIndexes(grid)
}

/** Deletes all of the chosen rows, or none. Those that a `removing` listener vetoes stay. */
export function deleteRows(grid: Choosing & Parts<'refusals' | 'work'>, choose = chosenIndexes): void {
  const { active, table, work } = grid
  const { blocks } = active
  const complete = (): void => deleteAt(grid, choose(grid))
  const count = active.selection ? lineCountOf(blocks) : choose(grid).length
  if (count < LONG_DELETE || !work.canPause) complete()
  else work.start({ notice: 'gridDeleting', prepare: readyRows(table, blocks), complete })
}

function deleteAt(grid: Selecting & Parts<'refusals'>, indexes: readonly number[]): void {
  const { active } = grid
  const { source, strings, options } = grid.table
  const items = indexes.map((index) => source.at(index)!)
  if (!grid.table.canDelete && items.some((item) => !item.isNew))
    throw new Refusal(strings.deleteFailed(strings.gridNoDeleting))
  let at = 0
  const removeEach = (remove: (item: DataRowView) => unknown): void => {
    // The view may show deleted rows, and a cascade within the table may have taken a later one.
    for (; at < items.length; at++) if (items[at]!.row.hasVersion('default')) remove(items[at]!)
  }
  const { core } = source.table
  const removeMany = (): void => {
    const { position, current } = source
    core.bulk(() => removeEach((item) => removeItem(source, item)))
    // One reset does not tell the source which row comes after the one that it has lost.
    if (current && source.indexOf(current) < 0)
      source.tracker.moveTo(position - indexes.filter((index) => index < position).length)
  }
  const isMany = items.length >= MANY_ROWS && !grid.table.rows.isOnServer
  try {
    const remove = isMany ? removeMany : (): void => removeEach((item) => source.remove(item))
    const rows = items.map(({ row }) => row).filter((row) => row.hasVersion('default'))
    grid.refusals.say(
      tellRemoval(source, rows, options.wording, () => source.act(() => core.log.operation(remove))),
    )
  } catch (error) {
    const reason = errorText(error, strings)
    const place = items.length > 1 && items[at] && grid.refusals.placeOf(items[at]!.row)
    throw new Refusal(strings.deleteFailed(place ? strings.fieldError(place, reason) : reason))
  }
  active.selection = undefined
  active.reveal()
}

/** `rows` is worked out only if the command reads it, since a million may be selected. */
export function commandContext(grid: Choosing): GridCommandContext | undefined {
  const { source } = grid.table
  const row = grid.active.item
  let rows: DataRowView[] | undefined
  return (
    row && {
      row,
      source,
      get rows() {
        return (rows ??= chosenIndexes(grid).map((index) => source.at(index)!))
      },
    }
  )
}

export function isDisabled({ disabled }: GridCommand, context: GridCommandContext): boolean {
  try {
    return typeof disabled === 'function' ? disabled(context) : Boolean(disabled)
  } catch (error) {
    // It has asked for selected rows that are not loaded.
    if (error instanceof Refusal) return true
    throw error
  }
}

/** Runs a command, by default the default one, and tells whether there was one to run. */
export function runCommand(
  grid: Grid,
  command = grid.table.style.commands?.find(({ isDefault }) => isDefault),
): boolean {
  if (!command || !grid.editing.close()) return false
  const context = commandContext(grid)
  if (!context || isDisabled(command, context)) return false
  const result = command.run(context)
  // The command may have moved the source.
  grid.active.reveal()
  if (result instanceof Promise) result.catch((error: unknown) => grid.run(() => grid.refusals.show(error)))
  return true
}

/** Enter or a double click: edits the cell, or else follows its link or runs the default command. */
export function activate(grid: Grid & Parts<'host'>): boolean {
  const { active, editing, host } = grid
  const { placed } = grid.table
  const relation = active.item && placed[active.column]?.column.relation
  if (relation) host.drillInto(relation)
  // A locked row can still be opened to be read.
  return (
    Boolean(relation) ||
    (editing.lock !== undefined && runCommand(grid)) ||
    editing.start() ||
    runCommand(grid)
  )
}

/** Opens or closes a group, a branch or a row's details, and tells whether that changed anything. */
export function setExpanded(grid: Choosing, line: number, wanted?: boolean, ofDetails = false): boolean {
  const { active } = grid
  const { source, rows, details } = grid.table
  const found = grid.table.lines.at(line)
  const item = found?.kind === 'row' ? source.at(found.index)! : undefined
  if (found?.kind === 'row' && !ofDetails && grid.features.running.tree?.setExpanded(found.index, wanted))
    return true
  const isExpanded =
    found?.kind === 'group'
      ? found.group.expanded
      : item && details.canExpand(item)
        ? Boolean(details.of(item))
        : undefined
  if (isExpanded === undefined || isExpanded === wanted) return false
  if (found?.kind === 'group') rows.setExpanded(found.group, !isExpanded)
  else details.setExpanded(item!, !isExpanded)
  active.selection = undefined
  return true
}
