import { compileRowFilter } from '../data/bulk.js'
import { type DataRow, RecordFilter } from '../data/contract.js'
import type { DataView } from './data-view.js'
import { currentRecordOf } from './row-link.js'

/** Whether a view's link and filters pass a record that no row points at yet. */
export function wouldShow({ settings, table }: DataView, record: number): boolean {
  const { link, rowFilter, extraFilters } = settings
  if (link && !link.values.has(link.key.of(record))) return false
  return [rowFilter, ...extraFilters].every((filter) => {
    if (filter instanceof RecordFilter) return filter.test(record)
    const { test, scope } = compileRowFilter(table.core, filter)
    const passes = test?.(record) ?? true
    scope.dispose()
    return passes
  })
}

/** Whether a row belongs to the parent whose children a view shows, if it shows any. */
export function isLinked({ settings: { link } }: DataView, row: DataRow): boolean {
  return !link || link.values.has(link.key.of(currentRecordOf(row)))
}

/** Differs in some part once a view has been asked for other rows. */
export function filtersOf({ settings }: DataView): unknown[] {
  return [settings.rowFilter, settings.extraFilters, settings.rowStateFilter]
}
