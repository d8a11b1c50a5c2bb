import {
  columnFilteringFeature,
  constructTable,
  createFilteredRowModel,
  createSortedRowModel,
  rowSortingFeature,
  tableFeatures,
} from '@tanstack/table-core'
import { storeReactivityBindings } from '@tanstack/table-core/store-reactivity-bindings'
import { checksumOf, timed } from '../support/sample.js'
import { type Job, readLines, settle } from './job.js'

export const jobs: Record<string, Job> = {
  load(input) {
    const data = readLines(input)
    // Only what it takes to sort and filter, as the other tables can.
    const features = tableFeatures({
      coreReactivityFeature: storeReactivityBindings(),
      columnFilteringFeature,
      rowSortingFeature,
      filteredRowModel: createFilteredRowModel(),
      sortedRowModel: createSortedRowModel(),
    })
    const columns = Object.keys(data[0]!).map((accessorKey) => ({ accessorKey }))
    settle()
    const [value, { rows }] = timed(() =>
      constructTable({ features, columns, data, getRowId: ({ ID }) => String(ID) }).getRowModel(),
    )
    return { load: { value, rows: checksumOf(rows.map(({ original }) => original)) } }
  },
}
