import type { MenuItem, MenuSections } from '../../parts/menu.js'
import type { Copied } from '../clipboard/copied-cells.js'
import { clearingLater, fillDown, pasteCells } from '../clipboard/range-actions.js'
import type { GridColumn } from '../columns/grid-column.js'
import type { Parts } from '../grid-parts.js'
import { Refusal } from './refusals.js'
import { chosenIndexes, commandContext, deleteRows, isDisabled, runCommand } from './row-actions.js'

function sections(...runs: (MenuItem | false | undefined)[][]): MenuSections {
  return runs
    .map((run) => run.filter((item) => item !== false && item !== undefined))
    .filter((run) => run.length > 0)
}

export function headerMenu(
  grid: Parts<'table' | 'query' | 'focus' | 'active'>,
  column: GridColumn,
  fit: () => void,
): MenuSections {
  const { query } = grid
  const { strings, rows } = grid.table
  const { name } = column
  const { sort, groupBy } = query
  const isGrouped = groupBy.includes(name)
  const pinned = grid.table.layout.pinOf(name)
  const sortBy = (descending: boolean) => () => query.setSort([{ column: name, descending }])
  const expandAll = (expanded: boolean) => () => {
    grid.table.source.endEdit()
    grid.active.selection = undefined
    rows.setAllExpanded(expanded)
  }
  const choices = grid.table.columns.map((other): MenuItem => {
    const checked = !grid.table.layout.isHidden(other.name)
    return {
      label: other.caption || other.name,
      checked,
      disabled: checked && grid.table.placed.length === 1,
      run: () => grid.table.layout.setHidden(other.name, checked),
    }
  })
  return sections(
    query.canSort(column)
      ? [
          { label: strings.gridSortAscending, run: sortBy(false) },
          { label: strings.gridSortDescending, run: sortBy(true) },
          sort.length > 0 && { label: strings.gridClearSort, run: () => query.setSort([]) },
        ]
      : [],
    [
      column.listsValues && {
        label: strings.gridFilterValues,
        run: () => grid.focus.showMenu({ column: name, listsValues: true }),
      },
      !grid.table.treeRelation &&
        (isGrouped || (query.canSort(column) && rows.canGroup)) && {
          label: isGrouped ? strings.gridUngroup : strings.gridGroup,
          run: () =>
            query.setGroupBy(isGrouped ? groupBy.filter((other) => other !== name) : [...groupBy, name]),
        },
      groupBy.length > 0 && { label: strings.gridExpandAll, run: expandAll(true) },
      groupBy.length > 0 && { label: strings.gridCollapseAll, run: expandAll(false) },
    ],
    [
      pinned !== 'start' && { label: strings.gridPinStart, run: () => grid.table.layout.pin(name, 'start') },
      pinned !== 'end' && { label: strings.gridPinEnd, run: () => grid.table.layout.pin(name, 'end') },
      pinned && { label: strings.gridUnpin, run: () => grid.table.layout.pin(name, false) },
      { label: strings.gridFit, run: fit },
    ],
    [
      {
        label: strings.gridHide,
        disabled: grid.table.placed.length === 1,
        run: () => grid.table.layout.setHidden(name, true),
      },
      { label: strings.gridColumns, items: choices },
      {
        label: strings.gridResetLayout,
        disabled: !grid.table.savedLayout,
        run: () => grid.table.editLayout(),
      },
    ],
  )
}

export interface MenuClipboard {
  /** Copies the selection, and tells whether a cut may now clear it. */
  copy(): Promise<boolean>
  read(): Promise<Copied>
}

export function rowMenu(
  grid: Parts<'table' | 'active' | 'editing' | 'refusals' | 'work' | 'features' | 'run'>,
  clipboard: MenuClipboard,
): MenuSections {
  const { active, editing } = grid
  const { strings, style } = grid.table
  const context = commandContext(grid)
  const canEdit = editing.allows(active.item)
  const [first, ...others] = active.blocks
  const isOneRow = others.length === 0 && first?.top === first?.bottom
  const blocked = (): void => grid.run(() => grid.refusals.show(new Refusal(strings.gridUseKeys)))
  const copy = (): void => void clipboard.copy().catch(blocked)
  const cut = (): void => {
    const clear = clearingLater(grid)
    clipboard.copy().then((mayClear) => mayClear && clear(), blocked)
  }
  const paste = (): void =>
    void clipboard.read().then(({ text, html }) => grid.run(() => pasteCells(grid, text, html)), blocked)
  return sections(
    (context ? (style.commands ?? []) : []).map((command) => ({
      ...{
        label: command.label,
        isDefault: command.isDefault,
        shortcut: command.shortcut,
        icon: command.icon,
        disabled: isDisabled(command, context!),
      },
      run: () => void runCommand(grid, command),
    })),
    context ? grid.features.all.flatMap((feature) => feature.menu?.() ?? []) : [],
    [
      context && canEdit && { label: strings.gridCut, shortcut: 'Ctrl+X', run: cut },
      context && { label: strings.gridCopy, shortcut: 'Ctrl+C', run: copy },
      canEdit && { label: strings.gridPaste, shortcut: 'Ctrl+V', run: paste },
      canEdit &&
        (!isOneRow || (first?.top ?? 0) > 0) && {
          label: strings.gridFillDown,
          shortcut: 'Ctrl+D',
          run: () => fillDown(grid),
        },
    ],
    [
      context &&
        grid.table.canDelete && {
          label: strings.gridDeleteRows(isOneRow ? chosenIndexes(grid).length : 2),
          run: () => deleteRows(grid),
        },
    ],
  )
}
