import type { DataSet, DataTable, Schema, Shape, ShapeOf, TableName } from '../data/contract.js'
import { DataView } from './data-view.js'
import type { DataViewOptions } from './view-settings.js'

/** View settings for some of a data set's tables. */
export type ViewSettingsByTable<S extends Schema> = {
  readonly [Name in TableName<S>]?: DataViewOptions<ShapeOf<S, Name>>
}

/** Holds a filter and sort for each table, which apply to every view and binding source made through it. */
export class DataViewManager<S extends Schema = Schema> {
  /** The data set whose tables it has settings for. */
  readonly dataSet: DataSet<S>
  private readonly settings = new Map<string, DataViewOptions>()

  constructor(dataSet: DataSet<S>, settings: NoInfer<ViewSettingsByTable<S>> = {}) {
    this.dataSet = dataSet
    for (const name of Object.keys(settings) as TableName<S>[]) this.setViewSettings(name, settings[name]!)
  }

  /** What a new view of this table starts with. */
  getViewSettings<Name extends TableName<S>>(table: Name): DataViewOptions<ShapeOf<S, Name>> {
    return this.settings.get(this.dataSet.core.tables.require(table).name) ?? {}
  }

  /** Replaces a table's settings. As in ADO.NET, views that exist already keep theirs. */
  setViewSettings<Name extends TableName<S>>(table: Name, options: DataViewOptions<ShapeOf<S, Name>>): void {
    const { name, face } = this.dataSet.core.tables.require(table)
    // Showing no rows checks the filter and the sort at no cost.
    new DataView(face, { ...(options as DataViewOptions), rowStateFilter: 'none' }).dispose()
    this.settings.set(name, { ...(options as DataViewOptions) })
  }

  /** A new view of a table, with that table's settings. */
  createDataView<Name extends TableName<S>>(table: Name): DataView<ShapeOf<S, Name>> {
    return new DataView(
      this.dataSet.core.tables.require(table).face as DataTable<ShapeOf<S, Name>>,
      this.getViewSettings(table),
    )
  }
}

/**
 * The one view that all users of a table share: ADO.NET's `DefaultView`. It is a function because tables do not
 * depend on views, which a page that has none need not load.
 */
export function defaultView<T extends Shape>(table: DataTable<T>): DataView<T>
export function defaultView(table: DataTable): DataView {
  const shared = table.core.defaultView
  // One user's dispose must not leave all later ones an empty view.
  if (shared instanceof DataView && !shared.isDisposed) return shared
  return (table.core.defaultView = new DataView(table))
}
