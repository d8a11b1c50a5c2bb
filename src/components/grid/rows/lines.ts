import { firstNotBefore } from '../../../data/contract.js'
import type { CurrencyManager } from '../../../binding/contract.js'
import { committedCount, type RowOrder } from './row-model.js'
import type { Group, Outline } from './summary.js'

/** One line of the grid's body. `index` is a row's position in the source. A gap is a row that is still on a server. */
export type Line =
  | { readonly kind: 'row'; readonly index: number; readonly group?: Group }
  | { readonly kind: 'detail'; readonly index: number }
  | { readonly kind: 'gap'; readonly index: number }
  | { readonly kind: 'group'; readonly group: Group }
  | { readonly kind: 'new' }

/** What the body shows, in order: group headings, rows with any details under them, the pending row, the new-row line. */
export class Lines {
  readonly count: number
  readonly outline: Outline
  /** The lines that hold details, in order. */
  readonly details: readonly { readonly line: number; readonly index: number }[]
  private readonly committed: number
  private readonly pending: number

  /** `expanded` has the indexes of the rows that show their details. */
  constructor(
    source: CurrencyManager,
    private readonly order: RowOrder,
    expanded: readonly number[],
    readonly hasNewLine: boolean,
  ) {
    this.outline = order.outline
    this.committed = order.hasPending ? source.count : committedCount(source)
    this.pending = source.count - this.committed
    this.details = expanded
      .filter((index) => !order.isHidden(index))
      .map((index) => ({ index, place: this.placeOf(index) }))
      .sort((a, b) => a.place - b.place)
      .map(({ index, place }, before) => ({ index, line: place + before + 1 }))
    this.count = this.outline.lineCount + this.details.length + this.pending + (hasNewLine ? 1 : 0)
  }

  /** The last line before the new-row line, if there is one. */
  get lastFilled(): number {
    return this.count - (this.hasNewLine && this.count > 1 ? 2 : 1)
  }

  at(line: number): Line | undefined {
    if (line < 0 || line >= this.count) return undefined
    const { details } = this
    const { lineCount } = this.outline
    const before = firstNotBefore(details.length, (i) => details[i]!.line - line)
    if (details[before]?.line === line) return { kind: 'detail', index: details[before].index }
    const place = line - before
    if (place >= lineCount + this.pending) return { kind: 'new' }
    return place === lineCount ? { kind: 'row', index: this.committed } : this.order.at(place)
  }

  /** The line of a row, or of the heading of the collapsed group that hides it. */
  ofRow(index: number): number {
    return this.withDetails(this.placeOf(index))
  }

  ofGroup(group: Group): number {
    return this.withDetails(group.line)
  }

  private placeOf(index: number): number {
    return index >= this.committed ? this.outline.lineCount : this.order.placeOf(index)
  }

  private withDetails(place: number): number {
    const { details } = this
    return place + firstNotBefore(details.length, (i) => details[i]!.line - i - place - 1)
  }
}
