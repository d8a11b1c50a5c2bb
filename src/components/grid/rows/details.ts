import { type BindingSource, BindingSourceClass, type ResolvedList } from '../../../binding/contract.js'
import { type DataRelation, RecordFilter } from '../../../data/contract.js'
import { SLOT } from '../../../data/bulk.js'
import type { DataRowView } from '../../../views/contract.js'
import type { GridParts } from '../grid-parts.js'
import type { ShownTable } from '../shown-table.js'

/** Starts a grid on a row's children. */
export type OpenNested = (details: BindingSource) => { grid: GridParts; close: () => void }

export interface Detail {
  readonly grids: readonly { readonly relation: DataRelation; readonly model: GridParts }[]
  height: number | undefined
  readonly close: () => void
}

/** The nested grids of expanded rows. They live here, so that an edit in one survives being scrolled away. */
export class Details {
  private readonly open = new Map<DataRowView, Detail>()

  constructor(
    private readonly table: Pick<ShownTable, 'source' | 'nestedRelations'>,
    private readonly openNested: OpenNested,
  ) {}

  of(item: DataRowView): Detail | undefined {
    return this.open.get(item)
  }

  /** Commits what was typed into the nested grids, and throws if that is refused. */
  commit(details: Iterable<Detail> = this.open.values()): void {
    for (const { grids } of details) for (const { model } of grids) model.table.source.endEdit()
  }

  measure(item: DataRowView, height: number): void {
    const detail = this.open.get(item)
    if (detail) detail.height = height
  }

  /** The indexes of the expanded rows that the view shows. Rows that have left their table are forgotten. */
  indexes(): number[] {
    for (const [item, { close }] of this.open) if (!item.row.hasVersion('current')) close()
    return [...this.open.keys()].map((item) => this.table.source.indexOf(item)).filter((index) => index >= 0)
  }

  canExpand(item: DataRowView): boolean {
    return this.table.nestedRelations.length > 0 && !item.isNew && item.rowVersion === 'current'
  }

  setExpanded(item: DataRowView, expanded: boolean): void {
    const detail = this.open.get(item)
    if (expanded && !detail && this.canExpand(item)) this.open.set(item, this.create(item))
    if (expanded || !detail) return
    this.commit([detail])
    detail.close()
  }

  closeAll(): void {
    for (const { close } of this.open.values()) close()
  }

  private create(item: DataRowView): Detail {
    const { tracker, bound } = this.table.source
    const master = sourceOfOneRow(item)
    // A DataViewManager's settings reach every level.
    Object.assign(master.bound, { settingsFor: (bound as ResolvedList).settingsFor })
    const stops: (() => void)[] = []
    const grids = this.table.nestedRelations.map((relation) => {
      const source = new BindingSourceClass(master, relation.name, {}, {})
      // As one of the source's details, it is committed before the source moves.
      tracker.details.add(source.tracker)
      const { grid: model, close } = this.openNested(source)
      stops.push(close, () => tracker.details.delete(source.tracker))
      return { relation, model }
    })
    const close = (): void => {
      this.open.delete(item)
      for (const stop of stops) stop()
    }
    return { grids, height: undefined, close }
  }
}

/** A master that stays on one row, whatever its key becomes and wherever the grid's own source moves. */
function sourceOfOneRow({ row }: DataRowView): BindingSourceClass {
  const { rows } = row.table.core
  const source = new BindingSourceClass(row.table, undefined, {}, {})
  source.view.configure({
    extraFilters: [new RecordFilter((record) => rows.owner[record] === row[SLOT], 'true')],
  })
  return source
}
