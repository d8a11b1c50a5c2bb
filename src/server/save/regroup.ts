import type { TableCore } from '../../data/contract.js'
import { groupBy } from '../../values/contract.js'
import { touches } from './cascades.js'
import { type Step } from './step.js'

/** Undefined if they refer to each other in a circle. A table may refer to itself. */
function parentsFirst(tables: readonly TableCore[]): TableCore[] | undefined {
  const waiting = new Set(tables)
  const ordered: TableCore[] = []
  const isReady = (table: TableCore): boolean =>
    [...table.foreignKeys, ...table.parentRelations].every(
      ({ parentKey }) => parentKey.table === table || !waiting.has(parentKey.table),
    )
  while (waiting.size > 0) {
    const next = [...waiting].find(isReady)
    if (!next) return undefined
    waiting.delete(next)
    ordered.push(next)
  }
  return ordered
}

function regroupRun(run: readonly Step[]): readonly Step[] {
  const { op } = run[0]!
  const byTable = groupBy(run, ({ table }) => table.core)
  const stretches = run.filter(({ table }, i) => table !== run[i - 1]?.table).length
  if (stretches === byTable.size) return run
  if (
    op === 'update' &&
    run.some(({ table, values }) => table.referencedBy.some((key) => touches(key, values)))
  )
    return run
  const tables = parentsFirst([...byTable.keys()])
  if (op === 'delete') tables?.reverse()
  return tables?.flatMap((table) => byTable.get(table)!) ?? run
}

/**
 * Brings each table's rows together within a run of one operation, where no foreign key can mind. Otherwise
 * orders and their lines, sent by turns, would take a statement each.
 */
export function regroup(steps: readonly Step[]): Step[] {
  const runs: Step[][] = []
  for (const step of steps) {
    if (runs.at(-1)?.[0]!.op === step.op) runs.at(-1)!.push(step)
    else runs.push([step])
  }
  return runs.flatMap(regroupRun)
}
