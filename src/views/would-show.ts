import { compileRowFilter } from '../data/bulk.js'
import { type DataRow, RecordFilter } from '../data/contract.js'
import type { DataView } from './data-view.js'
import { currentRecordOf } from './row-link.js'

/** The records that a view's link and filters pass, whether or not it has them. */
export function thoseShown({ settings, table }: DataView, records: Iterable<number>): number[] {
  const { link, rowFilter, extraFilters } = settings
  let passing = [...records].filter((record) => !link || link.values.has(link.key.of(record)))
  for (const filter of [rowFilter, ...extraFilters]) {
    const { test, scope } =
      filter instanceof RecordFilter
        ? { test: filter.test, scope: undefined }
        : compileRowFilter(table.core, filter)
    if (test) passing = passing.filter((record) => test(record))
    scope?.dispose()
  }
  return passing
}

/** Whether a view's link and filters pass a record that no row points at yet. */
export function wouldShow(view: DataView, record: number): boolean {
  return thoseShown(view, [record]).length > 0
}

/** Whether a row belongs to the parent whose children a view shows, if it shows any. */
export function isLinked({ settings: { link } }: DataView, row: DataRow): boolean {
  return !link || link.values.has(link.key.of(currentRecordOf(row)))
}

/** Differs in some part once a view has been asked for other rows. */
export function filtersOf({ settings }: DataView): unknown[] {
  return [settings.rowFilter, settings.extraFilters, settings.rowStateFilter]
}
