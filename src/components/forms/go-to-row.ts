import { flushSync } from 'react-dom'
import { type CurrencyManager, sourcesOn } from '../../binding/contract.js'
import { type DataRow, linksToParents, parentOf } from '../../data/contract.js'
import { fieldsOf, focusFirst } from '../../react/contract.js'
import { enterGrid, gridsOn } from '../grid/mounted-grids.js'
import { followPath, pathTo } from './row-path.js'

/** Milliseconds for which a row waits for its screen to open. */
const PATIENCE = 10_000

class Wanted {
  constructor(readonly row: DataRow) {}
}

/** A deleted row is nowhere, so the way leads to its parent. */
function standInFor(row: DataRow): DataRow | undefined {
  if (row.hasVersion('default')) return row
  const [link] = linksToParents(row.table.core)
  const parent = link && row.hasVersion('original') ? parentOf(row, link, 'original') : undefined
  return parent && parent.table !== row.table ? standInFor(parent) : undefined
}

/** Whether a grid or a form has the source, which a lookup's list does not. */
function isOnShow(source: CurrencyManager): boolean {
  return (
    gridsOn(source.table.core).some(({ table }) => table.source === source) || fieldsOf(source).length > 0
  )
}

/** Whether the page has a list of the row's table. */
export function isOnPage(row: DataRow): boolean {
  return sourcesOn(row.table.core).some(isOnShow)
}

/** Makes a row current where the page shows it, and gives it the focus. It tells whether it could, and may throw. */
export function goToRow(wanted: DataRow): boolean {
  const row = standInFor(wanted)
  const sources = row ? sourcesOn(row.table.core).filter(isOnShow) : []
  const find = (): ReturnType<typeof pathTo> => sources.map((source) => pathTo(row!, source)).find(Boolean)
  // A grid's search may be all that hides it.
  for (const grid of row && !find() ? gridsOn(row.table.core) : []) grid.run(() => grid.query.clear())
  const path = find()
  // A field has its error, and so can take the focus, only once it has rendered the row.
  if (!path || !flushSync(() => followPath(path))) return false
  const [source] = path.at(-1)!
  const fields = fieldsOf(source)
  if (!focusFirst(fields.filter((field) => field.hasError())) && !enterGrid(source)) focusFirst(fields)
  return true
}

/** Goes to a row here, or else has the application open its screen, whose navigator then takes it up. */
export function goToAnywhere(row: DataRow, onGoTo: ((row: DataRow) => void) | undefined): void {
  if (!goToRow(row)) {
    const { viewers } = row.table.core
    const wanted = new Wanted(row)
    viewers.add(wanted)
    setTimeout(() => viewers.delete(wanted), PATIENCE)
  }
  onGoTo?.(row)
}

/** Goes to the row that a screen has been opened for, if there is one. */
export function takeUpWantedRow({ table }: CurrencyManager): void {
  for (const { viewers } of table.core.set.tables.items)
    for (const entry of viewers) if (entry instanceof Wanted && goToRow(entry.row)) viewers.delete(entry)
}
