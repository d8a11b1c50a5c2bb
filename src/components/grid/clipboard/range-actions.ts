import { shallow } from 'zustand/vanilla/shallow'
import { shownValue } from '../../../binding/contract.js'
import { isComplete } from '../../../data/contract.js'
import { cellIsComplete, NONE } from '../../../data/bulk.js'
import { runNow, type Steps, within } from '../../../values/contract.js'
import type { GridColumn } from '../columns/grid-column.js'
import type { Parts } from '../grid-parts.js'
import { changeRows, lineCountOf, LONG_WRITE, readyRows } from '../interaction/change-rows.js'
import { Refusal } from '../interaction/refusals.js'
import { rowsBetween, selectedIndexes } from '../interaction/row-actions.js'
import { type Block, Selection } from '../interaction/selection.js'
import type { ShownTable } from '../shown-table.js'
import { type Copied, type Pasted, readCopied, writeCopied } from './copied-cells.js'
import { remembering } from './remembering.js'
import { readSheetCell } from './sheet-text.js'
import { checkSize, writeCells } from './write-cells.js'

type Grid = Parts<'table' | 'active' | 'editing' | 'refusals' | 'work'>

/** Rows copied at a time. Their cells' texts are then dropped young, which costs the garbage collector nothing. */
const BATCH_ROWS = 1000
/** Copying this many cells takes about a tenth of a second. Such a copy is text alone. */
const LONG_COPY = 300_000

function columnsOf({ placed }: ShownTable, { start, end }: Pick<Block, 'start' | 'end'>): GridColumn[] {
  return placed.slice(start, end + 1).flatMap(({ column }) => (column.field === undefined ? [] : column))
}

/** Reads some rows a column at a time, as they are shown, and a cell that is not loaded as undefined. */
function columnReader(
  { source, rows }: ShownTable,
  indexes: readonly number[],
): (column: GridColumn) => unknown[] {
  const { view, position, current } = source
  const isLocal = view.table.core.coverage.extent === 'local'
  // Only the current row, which may have an edit open, needs a row object.
  const currentAt = indexes.indexOf(position)
  const records = indexes.map((index) => (index === position ? NONE : rows.recordAt(index)))
  return ({ data }) => {
    const values = records.map((record) =>
      data && record !== NONE && (isLocal || cellIsComplete(record, data))
        ? data.store.get(record)
        : undefined,
    )
    if (data && currentAt >= 0 && isComplete(current!.row, data))
      values[currentAt] = shownValue(current!, data)
    return values
  }
}

export function isLongCopy({ active: { blocks }, work }: Grid): boolean {
  const [first] = blocks
  return (
    first !== undefined && lineCountOf(blocks) * (first.end - first.start + 1) >= LONG_COPY && work.canPause
  )
}

/** The selection for the clipboard, or undefined where there is nothing to copy. */
export const copyCells = (grid: Grid): Copied | undefined => runNow(copyInSteps(grid))

export function* copyInSteps(grid: Grid): Steps<Copied | undefined> {
  const [block] = grid.active.blocks
  const indexes = selectedIndexes(grid)
  const columns = block ? columnsOf(grid.table, block) : []
  if (indexes.length === 0 || columns.length === 0) return undefined
  checkSize(grid.table, indexes.length * columns.length)
  function* batches(): Generator<unknown[][]> {
    for (let start = 0; start < indexes.length; start += BATCH_ROWS)
      yield columns.map(columnReader(grid.table, indexes.slice(start, start + BATCH_ROWS)))
  }
  return yield* writeCopied(columns, indexes.length, batches())
}

export function clearCells(grid: Grid): void {
  changeRows(grid, grid.active.blocks, () => clearSelected(grid))
}

function clearSelected(grid: Grid): void {
  const [block] = grid.active.blocks
  const indexes = selectedIndexes(grid)
  const columns = block ? columnsOf(grid.table, block) : []
  if (indexes.length === 0 || columns.length === 0) return
  const valueAt = (_: number, i: number): unknown =>
    columns[i]!.kind === 'boolean' && !columns[i]!.data!.allowNull ? false : null
  writeCells(grid, { indexes, columns, valueAt, refusal: grid.table.strings.gridNotChanged })
}

/** Pastes from the selection's first cell on. A selection that is a multiple of the text in size is tiled with it. */
export function pasteCells(grid: Grid, text: string, html?: string): void {
  const { table, work } = grid
  const { blocks } = grid.active
  const complete = (pasted: Pasted): void => paste(grid, pasted)
  const isLong = Math.max(lineCountOf(blocks), text.split('\n', LONG_WRITE).length) >= LONG_WRITE
  if (!isLong || !blocks[0] || !work.canPause) return complete(runNow(readCopied({ text, html })))
  function* prepare({ top }: Block): Steps<Pasted> {
    const pasted = yield* within(0, 0.5, readCopied({ text, html }))
    const { length } = pasted.cells
    const spans = length > lineCountOf(blocks) ? [{ top, bottom: top + length - 1 }] : blocks
    yield* within(0.5, 1, readyRows(table, spans))
    return pasted
  }
  work.start({ notice: 'gridChanging', prepare: prepare(blocks[0]), complete })
}

function paste(grid: Grid, { cells, keys }: Pasted): void {
  const { active, editing } = grid
  const { source, strings } = grid.table
  const [block] = active.blocks
  if (!block || cells.length === 0) return
  const width = cells.reduce(
    (widest, row) => Math.max(widest, row.findLastIndex((cell) => cell !== '') + 1),
    1,
  )
  const room = columnsOf(grid.table, { start: block.start, end: Infinity })
  if (width > room.length) throw new Refusal(strings.gridNotPasted(strings.gridTooWide(width, room.length)))
  // Blank cells past the last column are dropped, and any others clear theirs.
  const copied = Math.min(
    room.length,
    cells.reduce((widest, row) => Math.max(widest, row.length), 1),
  )
  const selected = { indexes: selectedIndexes(grid), width: columnsOf(grid.table, block).length }
  const tiles = selected.indexes.length > 0 && selected.indexes.length % cells.length === 0
  const spreads = tiles && !active.selection?.ofRows && selected.width % copied === 0
  const columns = room.slice(0, spreads ? selected.width : copied)
  const startsRow =
    active.spot === 'new' && !active.selection && cells.length === 1 && copied === 1 && editing.target
  if (startsRow) editing.startRow()
  const indexes = startsRow
    ? [source.position]
    : tiles
      ? selected.indexes
      : rowsFrom(grid, block.top, cells.length)
  const parsers = columns.map((column) => remembering((cell: string) => readSheetCell(column, cell)))
  const valueAt: Parameters<typeof writeCells>[1]['valueAt'] = (row, i, item) => {
    const column = columns[i]!
    const [line, place] = [row % cells.length, i % copied]
    const cell = cells[line]![place]
    if (cell === undefined) return undefined
    const lookup = column.lookupFor(item)
    const index = lookup?.indexOf(keys?.[place]?.[line]) ?? -1
    if (index >= 0 && lookup!.textAt(index) === cell) return lookup!.valueAt(index)
    // The text that a cell already has needs no reading, unless it may mean another item of the same name.
    const value = item.get(column.data!)
    if (column.isText && cell === column.exactTextOf(value) && !lookup?.hasNamesake(lookup.indexOf(value)))
      return undefined
    return cell === '' && column.data!.type === 'boolean' && !column.data!.allowNull
      ? false
      : lookup === column.lookup
        ? parsers[i]!(cell)
        : column.parse(cell, lookup)
  }
  const textAt = (row: number, i: number): string | undefined => cells[row % cells.length]![i % copied]
  const first = source.at(indexes[0]!)
  try {
    writeCells(grid, { indexes, columns, valueAt, textAt, refusal: strings.gridNotPasted })
  } catch (error) {
    if (startsRow) editing.cancel()
    throw error
  }
  if (first) active.reveal()
  else active.moveTo(grid.table.lines.count - 1)
  // Where the rows have kept their places, what was pasted is selected.
  const { view } = source
  if (
    first &&
    !view.sort &&
    !grid.table.isTree &&
    !active.selection &&
    indexes.length * columns.length > 1 &&
    active.line === block.top
  )
    active.selection = Selection.cells(active.place, {
      line: Math.min(block.top + indexes.length, source.count) - 1,
      column: block.start + columns.length - 1,
    })
}

/** The indexes of `count` rows from a line on, which go past the end of the view where it has too few. */
function rowsFrom(grid: Grid, top: number, count: number): number[] {
  // The table works its lines out afresh at each reading.
  const { lines, source, strings } = grid.table
  const indexes: number[] = []
  for (let line = top; line < lines.count && indexes.length < count; line++)
    indexes.push(...rowsBetween({ lines, strings }, line, line))
  for (let index = source.count; indexes.length < count; index++) indexes.push(index)
  return indexes
}

/** Repeats the rows of `pattern` over `indexes`, which are in order of their distance from it. */
function repeat(grid: Grid, block: Block, pattern: readonly number[], indexes: readonly number[]): void {
  const columns = columnsOf(grid.table, block)
  if (pattern.length === 0 || indexes.length === 0 || columns.length === 0) return
  const values = columns.map(columnReader(grid.table, pattern))
  const valueAt = (row: number, column: number): unknown => values[column]![row % pattern.length]
  writeCells(grid, { indexes, columns, valueAt, refusal: grid.table.strings.gridNotChanged })
}

/** The index of the nearest row above a line that is on show, if there is one. */
function rowAbove(grid: Grid, line: number): number[] {
  for (let above = line - 1; above >= 0; above--) {
    const found = rowsBetween(grid.table, above, above)
    if (found.length > 0) return found
  }
  return []
}

/** Copies the selection's first row into the rest of it. A selection of one row takes from the row above. */
export function fillDown(grid: Grid): void {
  changeRows(grid, grid.active.blocks, () => fillSelected(grid))
}

function fillSelected(grid: Grid): void {
  const { active, editing } = grid
  const { source } = grid.table
  if (active.spot === 'new' && !active.selection && editing.target && source.count > 0) editing.startRow()
  const [block] = active.blocks
  const [first, ...rest] = selectedIndexes(grid)
  if (!block || first === undefined) return
  if (rest.length > 0) repeat(grid, block, [first], rest)
  else repeat(grid, block, rowAbove(grid, block.top), [first])
}

/** The fill handle: repeats a block of cells up or down as far as a line. */
export function fillTo(grid: Grid, block: Block, line: number): void {
  const isDown = line > block.bottom
  const [top, bottom] = isDown ? [block.bottom + 1, line] : [line, block.top - 1]
  changeRows(grid, [{ top, bottom }], () => {
    const pattern = rowsBetween(grid.table, block.top, block.bottom)
    const indexes = rowsBetween(grid.table, top, bottom)
    if (isDown) repeat(grid, block, pattern, indexes)
    else repeat(grid, block, pattern.reverse(), indexes.reverse())
  })
}

/** Gives the second half of a cut. It clears the cells only if they are still the selected ones, as they were copied. */
export function clearingLater(grid: Grid & Parts<'run'>): () => void {
  const { active, editing, table, work } = grid
  const subject = (): unknown[] => [
    active.selection,
    active.item,
    active.column,
    table.source.table.core.revision,
  ]
  const copied = subject()
  return () => {
    if (shallow(copied, subject()) && !editing.open && !work.isRunning) grid.run(() => clearCells(grid))
  }
}
