import { operandsOf, ServerValues, type SetCore } from '../../data/contract.js'
import type { Filler } from './filler.js'

/** Makes an adapter the source of the rows that came from another data set's, as if it had filled them. */
export function takeOver(set: SetCore, filler: Filler): void {
  for (const table of set.tables.items.filter(({ coverage }) => coverage.isHandedOver)) {
    table.coverage.supplier ??= filler
    for (const [text, answers] of table.coverage.handedValues.splice(0)) {
      const values = (set.serverValues ??= new ServerValues(set))
      const operand = table.columns.items.flatMap(operandsOf).find((each) => each.text === text)
      if (operand) set.log.batch(() => values.take(operand, answers, values.now()))
    }
  }
}
