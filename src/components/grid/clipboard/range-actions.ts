import { shownValue } from '../../../binding/contract.js'
import { isComplete } from '../../../data/contract.js'
import { cellIsComplete, NONE } from '../../../data/bulk.js'
import type { GridColumn } from '../columns/grid-column.js'
import type { GridModel } from '../grid-model.js'
import { Refusal } from '../interaction/refusals.js'
import { rowsBetween, selectedIndexes } from '../interaction/row-actions.js'
import { type Block, Selection } from '../interaction/selection.js'
import { cellWriter } from './cell-writer.js'
import { remembering } from './remembering.js'
import { readSheetCell } from './sheet-text.js'
import { joinTabCells, readTabText, unguardFormula } from './tab-text.js'
import { checkSize, writeCells } from './write-cells.js'

/** Rows copied at a time. Their cells' texts are then dropped young, which costs the garbage collector nothing. */
const BATCH_ROWS = 1000

function columnsOf({ placed }: GridModel, { start, end }: Pick<Block, 'start' | 'end'>): GridColumn[] {
  return placed.slice(start, end + 1).flatMap(({ column }) => (column.relation ? [] : column))
}

/** Reads some rows a column at a time, as they are shown, and a cell that is not loaded as undefined. */
function columnReader({ source }: GridModel, indexes: readonly number[]): (column: GridColumn) => unknown[] {
  const { view, position, current } = source
  const { remote } = source.bound
  const isLocal = view.table.core.coverage.extent === 'local'
  // Only the current row, which may have an edit open, needs a row object.
  const currentAt = indexes.indexOf(position)
  const records = indexes.map((index) => {
    const loaded = index === position ? -1 : (remote?.indexAt(index) ?? index)
    return loaded < 0 ? NONE : view.recordAt(loaded)
  })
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

/** The selection as a spreadsheet would copy it, or undefined where there is nothing to copy. */
export function copyCells(grid: GridModel): string | undefined {
  const [block] = grid.active.blocks
  const indexes = selectedIndexes(grid)
  if (!block || indexes.length === 0) return undefined
  const columns = columnsOf(grid, block)
  checkSize(grid, indexes.length * columns.length)
  const writers = columns.map(cellWriter)
  const batches: string[] = []
  for (let start = 0; start < indexes.length; start += BATCH_ROWS) {
    const batch = indexes.slice(start, start + BATCH_ROWS)
    const read = columnReader(grid, batch)
    const texts = columns.map((column, i) => read(column).map((value) => writers[i]!(value ?? null)))
    batches.push(batch.map((_, row) => joinTabCells(texts.map((cells) => cells[row]!))).join('\r\n'))
  }
  return batches.join('\r\n')
}

export function clearCells(grid: GridModel): void {
  const [block] = grid.active.blocks
  const indexes = selectedIndexes(grid)
  const columns = block ? columnsOf(grid, block) : []
  if (indexes.length === 0 || columns.length === 0) return
  const valueAt = (_: number, i: number): unknown =>
    columns[i]!.kind === 'boolean' && !columns[i]!.data!.allowNull ? false : null
  writeCells(grid, { indexes, columns, valueAt, refusal: grid.strings.gridNotChanged })
}

/** Pastes from the selection's first cell on. A selection that is a multiple of the text in size is tiled with it. */
export function pasteCells(grid: GridModel, text: string): void {
  const { active, source, strings, editing } = grid
  const [block] = active.blocks
  if (!block || text === '') return
  const cells = readTabText(text)
  const width = cells.reduce(
    (widest, row) => Math.max(widest, row.findLastIndex((cell) => cell !== '') + 1),
    1,
  )
  const room = columnsOf(grid, { start: block.start, end: Infinity })
  if (width > room.length) throw new Refusal(strings.gridNotPasted(strings.gridTooWide(width, room.length)))
  // Blank cells past the last column are dropped, and any others clear theirs.
  const copied = Math.min(
    room.length,
    cells.reduce((widest, row) => Math.max(widest, row.length), 1),
  )
  const selected = { indexes: selectedIndexes(grid), width: columnsOf(grid, block).length }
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
    const given = cells[row % cells.length]![i % copied]
    const cell = given === undefined ? undefined : unguardFormula(given)
    // The text that a cell already has needs no reading, even where two items of a lookup share it.
    if (cell === undefined || (column.isText && cell === column.exactTextOf(item.get(column.data!))))
      return undefined
    return cell === '' && column.data!.type === 'boolean' && !column.data!.allowNull
      ? false
      : parsers[i]!(cell)
  }
  const first = source.at(indexes[0]!)
  try {
    writeCells(grid, { indexes, columns, valueAt, refusal: strings.gridNotPasted })
  } catch (error) {
    if (startsRow) editing.cancel()
    throw error
  }
  if (first) active.reveal()
  else active.moveTo(grid.lines.count - 1)
  // Where the rows have kept their places, what was pasted is selected.
  const { view } = source
  if (
    first &&
    !view.sort &&
    !grid.isTree &&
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
function rowsFrom(grid: GridModel, top: number, count: number): number[] {
  const { lines, source } = grid
  const indexes: number[] = []
  for (let line = top; line < lines.count && indexes.length < count; line++)
    indexes.push(...rowsBetween(grid, line, line))
  for (let index = source.count; indexes.length < count; index++) indexes.push(index)
  return indexes
}

/** Repeats the rows of `pattern` over `indexes`, which are in order of their distance from it. */
function repeat(grid: GridModel, block: Block, pattern: readonly number[], indexes: readonly number[]): void {
  const columns = columnsOf(grid, block)
  if (pattern.length === 0 || indexes.length === 0 || columns.length === 0) return
  const values = columns.map(columnReader(grid, pattern))
  const valueAt = (row: number, column: number): unknown => values[column]![row % pattern.length]
  writeCells(grid, { indexes, columns, valueAt, refusal: grid.strings.gridNotChanged })
}

/** Copies the selection's first row into the rest of it. A selection of one row takes from the row above. */
export function fillDown(grid: GridModel): void {
  const { active, editing, source } = grid
  if (active.spot === 'new' && !active.selection && editing.target && source.count > 0) editing.startRow()
  const [block] = active.blocks
  const [first, ...rest] = selectedIndexes(grid)
  if (!block || first === undefined) return
  if (rest.length > 0) repeat(grid, block, [first], rest)
  else if (first > 0) repeat(grid, block, [first - 1], [first])
}

/** The fill handle: repeats a block of cells up or down as far as a line. */
export function fillTo(grid: GridModel, block: Block, line: number): void {
  const pattern = rowsBetween(grid, block.top, block.bottom)
  if (line > block.bottom) repeat(grid, block, pattern, rowsBetween(grid, block.bottom + 1, line))
  else repeat(grid, block, pattern.reverse(), rowsBetween(grid, line, block.top - 1).reverse())
}
