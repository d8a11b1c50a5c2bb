import { compileRowFilter } from '../data/bulk.js'
import { RecordFilter } from '../data/contract.js'
import type { DataView } from './data-view.js'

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
