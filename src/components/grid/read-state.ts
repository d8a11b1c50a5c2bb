import { lockOn, snapshotOf } from '../../binding/contract.js'
import { ID } from '../../data/bulk.js'
import { changedElsewhere, isComplete, savedIsComplete } from '../../data/contract.js'
import { errorText, strayMessages } from '../../react/contract.js'
import { sameValue } from '../../values/contract.js'
import type { DataRowView } from '../../views/contract.js'
import type { PlacedColumn } from './columns/column-layout.js'
import { captionOfRelation } from './columns/resolve-columns.js'
import type { Parts } from './grid-parts.js'
import type { ByColumn, GridState, GroupState, LineBase, LineState, RowState } from './grid-state.js'
import { reuse } from './reuse.js'
import type { Line } from './rows/lines.js'
import type { Group } from './rows/summary.js'
import type { ShownTable } from './shown-table.js'

type Grid = Parts<
  'table' | 'query' | 'focus' | 'active' | 'editing' | 'refusals' | 'work' | 'features' | 'host'
>

function byColumn(
  columns: readonly PlacedColumn[],
  read: (placed: PlacedColumn) => string | undefined,
): ByColumn {
  const texts: Record<number, string> = {}
  for (const placed of columns) {
    const text = read(placed)
    if (text !== undefined) texts[placed.index] = text
  }
  return texts
}

function totalsOf({ rows, strings }: ShownTable, columns: readonly PlacedColumn[], group?: Group): ByColumn {
  return byColumn(columns, ({ column }) => {
    if (!column.style.total || !column.data) return undefined
    const total = rows.total(column.style.total, column.data, group)
    if (typeof total === 'string') return total === 'loading' ? '' : strings.notLoaded
    const text = column.totalTextOf(total.value)
    return total.savedOnly ? strings.gridSavedOnly(text) : text
  })
}

function groupState(grid: Grid, group: Group, base: Omit<LineBase, 'key' | 'level'>): GroupState {
  const { view } = grid.table.source
  const { level, count, expanded, path, onServer } = group
  const data = onServer?.column ?? view.table.getColumn(view.settings.groupBy[level]!.column)
  const column = [grid.query.groupBy[level] ?? '', data.name]
    .map((name) => grid.table.column(name))
    .find((each) => each?.data === data)
  const value = onServer ? onServer.value : data.store.get(view.recordAt(group.start))
  const index = column?.lookup?.indexOf(value) ?? -1
  const shown =
    index >= 0
      ? column!.lookup!.labelAt(index)
      : String(onServer?.name ?? column?.textOf(value) ?? value ?? '')
  const text = shown.trim()
    ? shown
    : value === null
      ? grid.table.strings.gridBlank
      : grid.table.strings.gridEmptyText
  const totals = totalsOf(grid.table, grid.table.placed, group)
  return {
    ...base,
    kind: 'group',
    key: `group ${path}`,
    level,
    caption: column?.caption ?? data.caption,
    text,
    count,
    expanded,
    totals,
  }
}

function rowState(
  grid: Grid,
  columns: readonly PlacedColumn[],
  index: number,
  base: Omit<LineBase, 'key'>,
  current: DataRowView | undefined,
  handle: number | undefined,
): RowState {
  const { editing, refusals } = grid
  const { source, details, style } = grid.table
  const { tree, checks } = grid.features.running
  const item = source.at(index)!
  const { row, isNew } = item
  const values = snapshotOf(item)
  const isCurrent = item === current
  const isOriginal = item.rowVersion === 'original'
  const errors = refusals.errorsOf(item)
  const open = editing.open?.edit.item === item ? editing.open : undefined
  const mayDiffer =
    !isOriginal &&
    (row.rowState === 'modified' || (row.rowState === 'unchanged' && row.hasVersion('proposed')))
  const readOnly = !editing.allows(item, current)
  const elsewhere = changedElsewhere(row)
  return {
    ...base,
    ...{ kind: 'row', index, item, values, isCurrent, isNew, readOnly },
    node: tree?.nodeAt(index, columns),
    isTicked: isNew ? undefined : checks?.has(item),
    // A view that shows both versions of a row has two lines for it.
    key: `${row[ID]}${isOriginal ? ' original' : ''}`,
    lookupTexts: byColumn(columns, ({ column }) => column.lookup && column.textOf(values[column.field!])),
    missing: byColumn(columns, ({ column: { data } }) =>
      data && !isComplete(row, data) ? grid.table.strings.notLoaded : undefined,
    ),
    originals: byColumn(mayDiffer ? columns : [], ({ column }) => {
      const original = column.data && !column.data.isComputed ? row.get(column.data, 'original') : undefined
      return original === undefined || sameValue(original, values[column.field!])
        ? undefined
        : savedIsComplete(row, column.data!)
          ? column.textOf(original)
          : grid.table.strings.notLoaded
    }),
    isKept: grid.table.hasDeleteButtons && lockOn(row) !== undefined,
    locks: byColumn(readOnly ? [] : columns, ({ column }) => {
      const mayVary = typeof column.style.readOnly === 'function' || !row.table.core.locks.isEmpty
      if (!mayVary || !column.isWritable(isNew)) return undefined
      if (!column.isWritableIn(item)) return grid.table.strings.readOnlyField(column.caption)
      const lock = lockOn(row, column.data)
      return lock && refusals.textOf(lock, row)
    }),
    errors: byColumn(errors.length > 0 ? columns : [], ({ column }) => {
      const error = errors.find((fault) => fault.column === column.field)
      return error && refusals.textOf(error, row)
    }),
    rowError: errors.length > 0 ? errors.map((error) => refusals.textOf(error, row)).join('\n') : undefined,
    elsewhere: elsewhere && grid.table.strings[`${elsewhere}ByOther`],
    status: row.rowState === 'detached' ? 'added' : row.rowState,
    isEditing: isCurrent && Boolean(open ?? source.edit?.isDirty),
    editor: open && { name: open.name, initialText: open.initialText },
    expanded: details.canExpand(item) ? Boolean(details.of(item)) : undefined,
    handle: open || readOnly ? undefined : handle,
    className: style.rowClassName?.(values) || undefined,
  }
}

function readLines(grid: Grid, columns: readonly PlacedColumn[], first: number, last: number): LineState[] {
  const { active } = grid
  const { lines, source, details, placed } = grid.table
  const { place, selection } = active
  const { current } = source
  const corner = selection?.ofRows ? undefined : active.blocks[0]
  const level = lines.outline.depth
  const stateOf = (found: Line, line: number): LineState => {
    const selected = selection?.columnsOn(line, placed.length)
    const base = {
      ...{ line, level, selected },
      active: line === place.line ? place.column : undefined,
      parked: line < first || line > last,
      rowSelected: Boolean(selected && selection!.ofRows),
    }
    if (found.kind === 'new') return { ...base, kind: 'new', key: 'new', level: 0 }
    if (found.kind === 'gap') return { ...base, kind: 'gap', key: `gap ${line}` }
    if (found.kind === 'group') return groupState(grid, found.group, base)
    if (found.kind === 'row')
      return rowState(
        grid,
        columns,
        found.index,
        base,
        current,
        corner?.bottom === line ? corner.end : undefined,
      )
    const item = source.at(found.index)!
    const grids = details
      .of(item)!
      .grids.map(({ relation, model }) => ({ caption: captionOfRelation(relation), model }))
    return { ...base, kind: 'detail', key: `detail ${item.row[ID]}`, level: level + 1, item, grids }
  }
  const shown = new Set([...Array.from({ length: last - first + 1 }, (_, i) => first + i), place.line])
  return [...shown]
    .sort((a, b) => a - b)
    .flatMap((line) => {
      const found = lines.at(line)
      return found ? stateOf(found, line) : []
    })
}

export function readState(grid: Grid, previous?: GridState): GridState {
  const { active, query } = grid
  const { source, viewport, placed, style, lines, headerRows, hasFooter } = grid.table
  const { spot, column } = active
  const columns = viewport.columnWindow(placed, column)
  const { first, last, shift, height, isScaled } = viewport.lineWindow()
  const activeIn = (row: string): number | undefined => (spot === row ? column : undefined)
  const { loading = false, error } = source.bound.progress ?? {}
  const before = new Map(previous?.body.lines.map((line) => [line.key, line]))
  const shown = grid.features.hidesRows ? [] : readLines(grid, columns, first, last)
  const isCutShort =
    viewport.isPrinting && (last < lines.lastFilled || shown.some(({ kind }) => kind === 'gap'))
  const printed = isCutShort ? shown.filter(({ kind, parked }) => kind === 'row' && !parked).length : 0
  const state: GridState = {
    frame: {
      hasDeleteButtons: grid.table.hasDeleteButtons,
      hasGrips: grid.table.hasGrips,
      hasCheckBoxes: grid.table.hasCheckBoxes,
      wraps: grid.features.running.wrapping !== undefined,
      treeColumn: grid.features.running.tree?.column,
      ...{ columns, columnCount: placed.length, headerRowCount: headerRows.length },
      ...{
        rowHeaderWidth: grid.table.rowHeaderWidth,
        isTree: grid.table.isTree,
        isNested: grid.table.role === 'nested',
      },
    },
    header: headerRows.includes('header')
      ? {
          ...{ active: activeIn('header'), sort: query.sort, groupBy: query.groupBy },
          className: style.headerClassName,
          allTicked: grid.features.running.checks?.all,
          chosen: style.filterRow ? undefined : [...query.choices.keys()],
          groups: headerRows.includes('groups')
            ? { active: activeIn('groups'), spans: grid.table.layout.spansOver(placed) }
            : undefined,
        }
      : undefined,
    filters: headerRows.includes('filter')
      ? {
          active: activeIn('filter'),
          texts: byColumn(
            columns,
            ({ column: { name } }) => query.choices.get(name)?.summary ?? query.filterTexts.get(name),
          ),
          errors: byColumn(columns, ({ column: { name } }) => query.filterErrors.get(name)),
        }
      : undefined,
    footer: hasFooter
      ? { active: activeIn('footer'), line: lines.count, totals: totalsOf(grid.table, columns) }
      : undefined,
    // Frozen, so that they are not matched again by place, which scrolling changes.
    body: {
      shift,
      height,
      lines: shown.map((line) => Object.freeze(reuseLine(before.get(line.key), line))),
    },
    outer: {
      ...{ isScaled, hasFooter, loading: loading || grid.features.hidesRows, fault: grid.table.fault },
      widths: placed.map(({ width }) => width),
      fits: placed.every(({ start, width }) => start + width <= viewport.measures.width),
      rowCount: headerRows.length + lines.count + Number(hasFooter),
      unprinted: isCutShort ? { printed, count: source.count } : undefined,
      isEmpty: source.count === 0,
      isFiltered: query.isFiltered,
      lacksRows: grid.table.rows.lacksRows,
      readOnly: Boolean(style.readOnly) || (!source.allowEdit && !source.allowNew),
      loadError: error === undefined ? undefined : errorText(error, grid.table.strings),
      canRetry: grid.table.rows.retry !== undefined,
      messages: grid.refusals.messages,
      notice: grid.refusals.notice && Object.freeze(grid.refusals.notice),
      strayTexts:
        grid.table.role === 'nested' ? [] : strayMessages(grid.host.stray.state, grid.table.strings),
      rowHeight: style.rowHeight,
      headerHeight: style.headerHeight,
      alternatingRows: style.alternatingRows ?? false,
    },
    work: grid.work.state,
    scrollRequests: viewport.requests,
    menu: grid.focus.menu,
    hasFocus: grid.focus.isWithin,
    search: query.search,
  }
  // A request for the focus must be heard even when it is the second in a row.
  return reuse(grid.focus.isWanted ? previous && { ...previous } : previous, state)
}

function reuseLine(previous: LineState | undefined, next: LineState): LineState {
  const thawed = previous && { ...previous }
  return reuse(thawed, next) === thawed ? previous! : next
}
