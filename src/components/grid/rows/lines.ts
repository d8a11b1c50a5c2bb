import { firstNotBefore } from '../../../data/contract.js'
import type { CurrencyManager } from '../../../binding/contract.js'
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
  /** The lines that hold details, in order. */
  readonly details: readonly { readonly line: number; readonly index: number }[]
  private readonly committed: number
  private readonly pending: number

  /** `expanded` has the indexes of the rows that show their details. */
  constructor(
    private readonly source: CurrencyManager,
    readonly outline: Outline,
    expanded: readonly number[],
    readonly hasNewLine: boolean,
  ) {
    this.pending = source.view.pendingRow ? 1 : 0
    this.committed = source.count - this.pending
    this.details = expanded
      .filter((index) => this.groupOf(index)?.expanded ?? true)
      .sort((a, b) => a - b)
      .map((index, before) => ({ index, line: this.outlineLineOf(index) + before + 1 }))
    this.count = outline.lineCount + this.details.length + this.pending + (hasNewLine ? 1 : 0)
  }

  /** The last line before the new-row line, if there is one. */
  get lastFilled(): number {
    return this.count - (this.hasNewLine && this.count > 1 ? 2 : 1)
  }

  at(line: number): Line | undefined {
    if (line < 0 || line >= this.count) return undefined
    const { details } = this
    const { groups, lineCount } = this.outline
    const before = firstNotBefore(details.length, (i) => details[i]!.line - line)
    if (details[before]?.line === line) return { kind: 'detail', index: details[before].index }
    const place = line - before
    if (place >= lineCount + this.pending) return { kind: 'new' }
    if (place === lineCount) return { kind: 'row', index: this.committed }
    const group = groups[firstNotBefore(groups.length, (i) => groups[i]!.line - place - 1) - 1]
    if (!group) return { kind: this.source.bound.remote?.indexAt(place) === -1 ? 'gap' : 'row', index: place }
    return group.line === place
      ? { kind: 'group', group }
      : { kind: 'row', index: group.start + place - group.line - 1, group }
  }

  /** The line of a row, or of the heading of the collapsed group that hides it. */
  ofRow(index: number): number {
    return this.withDetails(this.outlineLineOf(index))
  }

  ofGroup(group: Group): number {
    return this.withDetails(group.line)
  }

  private groupOf(index: number): Group | undefined {
    const { groups } = this.outline
    return groups[firstNotBefore(groups.length, (i) => groups[i]!.start - index - 1) - 1]
  }

  private outlineLineOf(index: number): number {
    if (index >= this.committed) return this.outline.lineCount
    const group = this.groupOf(index)
    if (!group) return index
    return group.expanded ? group.line + 1 + index - group.start : group.line
  }

  private withDetails(place: number): number {
    const { details } = this
    return place + firstNotBefore(details.length, (i) => details[i]!.line - i - place - 1)
  }
}
