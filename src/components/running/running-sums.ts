import { columnIsLoaded, type CurrencyManager, listIsComplete, shownValue } from '../../binding/contract.js'
import type { DataColumn, DataRow } from '../../data/contract.js'
import { parseSort } from '../../expression/contract.js'
import { isNumericType } from '../../values/contract.js'
import { DataView, type ViewSettings } from '../../views/contract.js'
import { createTotal } from '../grid/rows/total.js'

/** A sum is kept at every so many rows, so that a cell adds up only the few after the nearest. */
const STRIDE = 128

export interface Summing {
  readonly column: string
  readonly sort: string
}

/** The sums of one column of a list, up to each row in an order that is not the list's own. */
export class RunningSums {
  readonly column: DataColumn
  /** The list's rows, without what a grid's filters hide: a search must not change a balance. */
  private readonly ordered: DataView
  private settings: ViewSettings | undefined
  private revision = -1
  /** The sum before the first row of each stride, as far as any has been asked for. */
  private marks: unknown[] = []
  private loaded: { revision: number; isSo: boolean } | undefined

  private constructor(
    private readonly source: CurrencyManager,
    private readonly summing: Summing,
  ) {
    const { table } = source
    this.column = table.getColumn(summing.column)
    if (!isNumericType(this.column.type))
      throw table.core.error(
        'Argument',
        `A running total needs numbers, and ${table.name}.${summing.column} has none.`,
      )
    this.ordered = new DataView(table, { rowFilter: 'false', sort: summing.sort })
  }

  /** The one that all the cells of a column share. */
  static of(source: CurrencyManager, { column, sort }: Summing): RunningSums {
    const { runningSums } = source
    const key = JSON.stringify([column, sort])
    const kept = runningSums.get(key)
    const sums =
      kept instanceof RunningSums && kept.column.table === source.table
        ? kept
        : new RunningSums(source, { column, sort })
    runningSums.set(key, sums)
    return sums
  }

  /** False while a server may have a row or a value that belongs in a sum. */
  get isComplete(): boolean {
    const { source, column, summing } = this
    const { view, table, bound } = source
    const { log, coverage } = table.core
    if (coverage.extent !== 'all' && bound.remote && view.settings.extraFilters.length > 0) return false
    if (!listIsComplete(source)) return false
    if (this.loaded?.revision !== log.revision) {
      const used = [column, ...parseSort(summing.sort).map((term) => table.getColumn(term.column))]
      this.loaded = { revision: log.revision, isSo: used.every((each) => columnIsLoaded(view, each)) }
    }
    return this.loaded.isSo
  }

  /** With the open edit of the current row, as the cells beside it show that. Null for a row that is not in the list yet. */
  at(row: DataRow, start: number | string | bigint | undefined): unknown {
    const { ordered, column, marks } = this.caughtUp()
    const index = ordered.indexOf(row)
    if (index < 0) return null
    const sumFrom = (stride: number, end: number): ReturnType<typeof createTotal> => {
      const total = createTotal('sum', column, { value: marks[stride], count: 1 })
      for (let i = stride * STRIDE; i < end; i++) total.change(ordered.recordAt(i), 1)
      return total
    }
    const stride = Math.floor(index / STRIDE)
    while (marks.length <= stride) marks.push(sumFrom(marks.length - 1, marks.length * STRIDE).result())
    const { current } = this.source
    const edited = current && !current.isNew ? ordered.indexOf(current.row) : -1
    const swap =
      edited >= 0 && edited <= index
        ? ([column.store.get(ordered.recordAt(edited)), shownValue(current!, column)] as const)
        : undefined
    const sum = sumFrom(stride, index + 1).result(swap)
    return start === undefined
      ? sum
      : createTotal('sum', column, { value: sum, count: 1 }).result([
          null,
          typeof sum === 'number' ? Number(start) : start,
        ])
  }

  private caughtUp(): { ordered: DataView; column: DataColumn; marks: unknown[] } {
    const { ordered, column, source } = this
    const { settings } = source.view
    const { rowFilter, link, rowStateFilter } = settings
    const last = this.settings
    // A filter that is a function may answer differently whenever the list has been set up anew.
    const isOtherList =
      !last ||
      last.link !== link ||
      last.rowFilter !== rowFilter ||
      last.rowStateFilter !== rowStateFilter ||
      (typeof rowFilter === 'function' && last !== settings)
    if (isOtherList) ordered.configure({ rowFilter, link, rowStateFilter })
    // A filter may read other tables.
    const revision = column.core.set.tables.items.reduce(
      (sum, table) => sum + table.revision,
      column.core.revision,
    )
    if (isOtherList || revision !== this.revision) this.marks = [0]
    this.settings = settings
    this.revision = revision
    return { ordered, column, marks: this.marks }
  }
}
