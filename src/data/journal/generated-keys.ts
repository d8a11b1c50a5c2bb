import { entryOf } from '../../values/contract.js'
import { numberSources } from '../core/links.js'
import type { DataColumn } from '../data-column.js'

/** What became of the temporary keys of one save. */
export class GeneratedKeys {
  private readonly real = new Map<DataColumn, Map<unknown, unknown>>()
  private readonly sources = new Map<DataColumn, DataColumn[]>()

  learn(column: DataColumn, temporary: unknown, real: unknown): void {
    entryOf(this.real, column, () => new Map()).set(column.keyOf(temporary ?? null), real)
  }

  /** What was learnt for a temporary key, or undefined for any other value. */
  realFor(column: DataColumn, value: unknown): unknown {
    const source = entryOf(this.sources, column, numberSources).find((each) =>
      this.real.get(each)?.has(each.keyOf(value ?? null)),
    )
    return source && this.real.get(source)!.get(source.keyOf(value ?? null))
  }
}
