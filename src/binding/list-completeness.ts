import { childrenAreLoaded, type DataColumn, rowsWith } from '../data/contract.js'
import { cellIsComplete, NONE } from '../data/bulk.js'
import { childrenOf, type ExpressionNode, isBlank, parseExpression } from '../expression/contract.js'
import type { DataView } from '../views/contract.js'
import type { CurrencyManager } from './currency-manager.js'

/** Whether a list has every row that belongs in it: none is still on a server, or on its way. */
export function listIsComplete({ bound }: CurrencyManager): boolean {
  const { view, master, path, progress, mirror } = bound
  const { core } = view.table
  const { link, ranking } = view.settings
  if (ranking) return ranking.isComplete()
  if (mirror) return !progress?.loading && progress?.error === undefined
  const isWhole = core.coverage.extent !== 'some'
  if (path?.up) {
    const row = master?.current?.row
    if (path.down && row && !childrenAreLoaded(row, path.down)) return false
    return (
      core.coverage.extent === 'all' ||
      [...link!.values].every((key) => rowsWith(link!.key, key, 'current').length > 0)
    )
  }
  const relation = path?.down ?? core.parentRelations.find(({ childKey }) => childKey === link?.key)
  if (!link || !relation) return isWhole
  return [...link.values].every((key) =>
    rowsWith(relation.parentKey, key, 'current').every((parent) => childrenAreLoaded(parent, relation)),
  )
}

/** Whether a column is complete in all the rows that a view could show, whatever its filters. */
export function columnIsLoaded(
  { table: { core }, settings: { link } }: DataView,
  column: DataColumn,
): boolean {
  if (core.coverage.extent === 'local') return true
  const isLoaded = (record: number): boolean => record === NONE || cellIsComplete(record, column)
  if (link) return [...link.values].every((key) => key === null || link.key.current.all(key).every(isLoaded))
  return core.rows.order.toArray().every((slot) => isLoaded(core.rows.current[slot]!))
}

function aggregatedNames(node: ExpressionNode): string[] {
  return node.kind === 'tableAggregate' ? [node.column] : childrenOf(node).flatMap(aggregatedNames)
}

/** Whether the values that an aggregate such as `Sum(Total)` reads from a list's rows are all complete. */
export function inputsAreComplete(source: CurrencyManager, expression: string): boolean {
  const { core } = source.table
  if (core.coverage.extent === 'local' || isBlank(expression)) return true
  const records = source.view.records()
  return aggregatedNames(parseExpression(expression))
    .map((name) => core.column(name))
    .every((column) => records.every((record) => cellIsComplete(record, column)))
}
