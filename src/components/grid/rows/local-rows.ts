import type { CurrencyManager } from '../../../binding/contract.js'
import { childrenAreLoaded, type DataColumn, firstNotBefore } from '../../../data/contract.js'
import type { ListChange } from '../../../views/contract.js'
import type { Line } from './lines.js'
import type { RowModel, RowOrder, Total } from './row-model.js'
import type { Group, Outline, Summary } from './summary.js'
import type { GridTotal } from './total.js'

/** The view's own order, with a heading above each group. */
export class GroupedOrder implements RowOrder {
  constructor(readonly outline: Outline) {}

  at(place: number): Line {
    const { groups } = this.outline
    const group = groups[firstNotBefore(groups.length, (i) => groups[i]!.line - place - 1) - 1]
    if (!group) return { kind: 'row', index: place }
    return group.line === place
      ? { kind: 'group', group }
      : { kind: 'row', index: group.start + place - group.line - 1, group }
  }

  placeOf(index: number): number {
    const group = this.groupOf(index)
    if (!group) return index
    return group.expanded ? group.line + 1 + index - group.start : group.line
  }

  isHidden(index: number): boolean {
    return this.groupOf(index)?.expanded === false
  }

  private groupOf(index: number): Group | undefined {
    const { groups } = this.outline
    return groups[firstNotBefore(groups.length, (i) => groups[i]!.start - index - 1) - 1]
  }
}

/** Rows that are all in the source's view. */
export class LocalRows implements RowModel {
  readonly isOnServer = false
  readonly canGroup = true
  readonly awaited = undefined
  readonly revision = undefined

  constructor(
    private readonly source: CurrencyManager,
    private readonly summary: Summary,
  ) {}

  get order(): RowOrder {
    return new GroupedOrder(this.summary.outline)
  }

  get lacksRows(): boolean {
    const { path, master } = this.source.bound
    const parent = master?.current?.row
    return Boolean(path?.down && parent && !childrenAreLoaded(parent, path.down))
  }

  get retry(): (() => void) | undefined {
    return this.source.bound.progress?.retry
  }

  movesRows({ type }: ListChange): boolean {
    return type !== 'itemChanged'
  }

  recordAt(index: number): number {
    return this.source.view.recordAt(index)
  }

  total(kind: GridTotal, column: DataColumn, group: Group | undefined): Total {
    const { source, summary } = this
    if (this.lacksRows || !summary.isComplete(column))
      return source.bound.progress?.loading ? 'loading' : 'missing'
    return { value: summary.total(kind, column, group, source.current) }
  }

  show(): void {}

  stopAwaiting(): void {}

  expandTo(index: number): void {
    this.summary.expandTo(index)
  }

  setExpanded({ path }: Group, expanded: boolean): void {
    this.summary.setExpanded(path, expanded)
  }

  setAllExpanded(expanded: boolean): void {
    this.summary.setAllExpanded(expanded)
  }
}
