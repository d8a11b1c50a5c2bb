import { watchCells } from '../data/contract.js'
import type { DataRowView } from './data-row-view.js'
import type { DataView } from './data-view.js'

export interface PropertyChange {
  readonly item: DataRowView
  readonly column: string
}

/** ADO.NET's `DataRowView.PropertyChanged`. It is the view's event, since a new member of a row view would take a column's name. */
export function watchProperties(view: DataView, listener: (change: PropertyChange) => void): () => void {
  const { core } = view.table
  return watchCells(core, (row, { name }) => {
    const item = view.indexOf(row) < 0 ? undefined : view.itemFor(row)
    try {
      if (item?.rowVersion === 'current') listener({ item, column: name })
    } catch (error) {
      core.log.report(error)
    }
  })
}
