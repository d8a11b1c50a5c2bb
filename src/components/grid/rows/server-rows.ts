import { type CurrencyManager, listIsComplete, type RemoteRows } from '../../../binding/contract.js'
import { NONE } from '../../../data/bulk.js'
import type { DataColumn } from '../../../data/contract.js'
import type { ListChange } from '../../../views/contract.js'
import { committedCount, type RowModel, type RowOrder, type Total } from './row-model.js'
import { serverTotal } from './server-total.js'
import type { Summary } from './summary.js'
import type { GridTotal } from './total.js'

/** The rows of a remote list, of which the view has only those that are loaded. */
export class ServerRows implements RowModel {
  readonly isOnServer = true

  constructor(
    private readonly source: CurrencyManager,
    private readonly summary: Summary,
    private readonly remote: RemoteRows,
  ) {}

  get order(): RowOrder {
    return {
      outline: { groups: [], depth: 0, lineCount: committedCount(this.source) },
      at: (index) => ({ kind: this.remote.indexAt(index) === -1 ? 'gap' : 'row', index }),
      placeOf: (index) => index,
      isHidden: () => false,
    }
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

  total(kind: GridTotal, column: DataColumn): Total {
    const { source, summary, remote } = this
    if (this.lacksRows || !summary.isComplete(column)) return serverTotal(source, remote, kind, column)
    return { value: summary.total(kind, column, undefined, source.current) }
  }

  show(range: (() => readonly [first: number, last: number]) | undefined): void {
    this.remote.show(this, range?.())
  }

  stopAwaiting(): void {
    this.remote.seek(undefined)
  }

  expandTo(): void {}

  setExpanded(): void {}

  setAllExpanded(): void {}
}
