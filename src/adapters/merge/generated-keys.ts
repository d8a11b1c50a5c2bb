import type { DataColumn } from '../../data/data-column.js'
import { entryOf, linksToParents } from './records.js'

/** The autoIncrement columns whose numbers a column holds: itself, or those that its relations lead to. */
export function numberSources(column: DataColumn): DataColumn[] {
  const reached = new Set([column])
  for (const near of reached) {
    for (const { parentKey, childKey } of linksToParents(near.core)) {
      const far = parentKey.columns[childKey.columns.indexOf(near)]
      if (far) reached.add(far)
    }
  }
  return [...reached].filter(({ counter }) => counter)
}

/** What became of the temporary keys of one save. */
export class GeneratedKeys {
  private readonly real = new Map<DataColumn, Map<unknown, unknown>>()
  private readonly sources = new Map<DataColumn, DataColumn[]>()

  learn(column: DataColumn, temporary: unknown, real: unknown): void {
    entryOf(this.real, column, () => new Map()).set(temporary, real)
  }

  /** What was learnt for a temporary key, or undefined for any other value. */
  realFor(column: DataColumn, value: unknown): unknown {
    const source = entryOf(this.sources, column, numberSources).find((each) =>
      this.real.get(each)?.has(value),
    )
    return source && this.real.get(source)!.get(value)
  }
}
