import { shallow } from 'zustand/vanilla/shallow'
import {
  type CurrencyManager,
  listIsComplete,
  type RemoteRows,
  type Span,
} from '../../../binding/contract.js'
import { NONE } from '../../../data/bulk.js'
import type { DataColumn } from '../../../data/contract.js'
import type { ListChange } from '../../../views/contract.js'
import { committedCount, type RowModel, type Total } from './row-model.js'
import { ServerOrder } from './server-order.js'
import { serverTotal } from './server-total.js'
import type { Group, Summary } from './summary.js'
import type { GridTotal } from './total.js'

/** The rows of a remote list, of which the view has only those that are loaded. */
export class ServerRows implements RowModel {
  readonly isOnServer = true
  private kept: { inputs: unknown[]; order: ServerOrder } | undefined

  constructor(
    private readonly source: CurrencyManager,
    private readonly summary: Summary,
    private readonly remote: RemoteRows,
  ) {}

  get canGroup(): boolean {
    return this.remote.canGroup
  }

  get order(): ServerOrder {
    const { remote, summary } = this
    const count = committedCount(this.source)
    const inputs = [remote.outermostGroups, remote.revision, count]
    if (!this.kept || !shallow(inputs, this.kept.inputs))
      this.kept = { inputs, order: new ServerOrder(remote, count, (path) => summary.isExpanded(path)) }
    return this.kept.order
  }

  get lacksRows(): boolean {
    return !listIsComplete(this.source)
  }

  get awaited(): number | undefined {
    return this.remote.seeking
  }

  get revision(): number {
    return this.remote.revision
  }

  readonly retry = (): void => this.remote.retry()

  /** A page that arrives resets the view, and moves no row. */
  movesRows({ type }: ListChange): boolean {
    return type !== 'itemChanged' && type !== 'reset'
  }

  recordAt(index: number): number {
    const loaded = this.remote.indexAt(index)
    return loaded < 0 ? NONE : this.source.view.recordAt(loaded)
  }

  total(kind: GridTotal, column: DataColumn, group: Group | undefined): Total {
    const { source, summary, remote } = this
    if (group || this.lacksRows || !summary.isComplete(column))
      return serverTotal(source, remote, kind, column, group?.onServer)
    return { value: summary.total(kind, column, undefined, source.current) }
  }

  show(range: (() => Span) | undefined): void {
    this.remote.show(this, range && this.order.spansIn(range()))
  }

  stopAwaiting(): void {
    this.remote.seek(undefined)
  }

  expandTo(index: number): void {
    const hides = ({ start, count, expanded }: Group): boolean =>
      !expanded && index >= start && index < start + count
    for (let group; (group = this.order.outline.groups.find(hides));) this.setExpanded(group, true)
  }

  setExpanded({ path }: Group, expanded: boolean): void {
    this.summary.setExpanded(path, expanded)
    this.kept = undefined
  }

  setAllExpanded(expanded: boolean): void {
    this.summary.setAllExpanded(expanded)
    this.kept = undefined
  }
}
