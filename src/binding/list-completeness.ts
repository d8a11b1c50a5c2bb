import { NONE, SLOT } from '../data/bulk.js'
import { childrenOf, type ExpressionNode, isBlank, parseExpression } from '../expression/contract.js'
import { cellIsComplete, childrenAreLoaded, coverageOf } from './completeness.js'
import type { CurrencyManager } from './currency-manager.js'

/** Whether a list has every row that belongs in it: none is still on a server, or on its way. */
export function listIsComplete({ bound }: CurrencyManager): boolean {
  const { view, master, path, progress, mirror } = bound
  const { core } = view.table
  const { link, ranking } = view.settings
  if (ranking) return ranking.isComplete()
  if (mirror) return !progress?.loading && progress?.error === undefined
  const isWhole = coverageOf(core).extent !== 'some'
  if (path?.up) {
    const slot = master?.current?.row[SLOT] ?? NONE
    if (path.down && slot !== NONE && !childrenAreLoaded(slot, path.down)) return false
    return (
      coverageOf(core).extent === 'all' ||
      [...link!.values].every((key) => link!.key.current.first(key) !== NONE)
    )
  }
  const relation = path?.down ?? core.parentRelations.find(({ childKey }) => childKey === link?.key)
  if (!link || !relation) return isWhole
  const { current, table } = relation.parentKey
  return [...link.values].every((key) => {
    const parent = current.first(key)
    return parent === NONE || childrenAreLoaded(table.rows.owner[parent]!, relation)
  })
}

function aggregatedNames(node: ExpressionNode): string[] {
  return node.kind === 'tableAggregate' ? [node.column] : childrenOf(node).flatMap(aggregatedNames)
}

/** Whether the values that an aggregate such as `Sum(Total)` reads from a list's rows are all complete. */
export function inputsAreComplete(source: CurrencyManager, expression: string): boolean {
  const { core } = source.table
  if (coverageOf(core).extent === 'local' || isBlank(expression)) return true
  const records = source.view.records()
  return aggregatedNames(parseExpression(expression))
    .map((name) => core.column(name))
    .every((column) => records.every((record) => cellIsComplete(record, column)))
}
