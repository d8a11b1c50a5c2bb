import type { Supplier } from '../core/coverage.js'
import type { TableCore } from '../core/table-core.js'

/** Who to ask for a table's missing rows and values: its own adapter, or else one that has filled another table. */
export function supplierOf(table: TableCore): Supplier {
  const supplier = [table, ...table.set.tables.items].find(({ coverage }) => coverage.supplier)?.coverage
    .supplier
  if (supplier) return supplier
  throw table.error(
    'InvalidOperation',
    `Some of ${table.name} is not loaded, and no adapter has filled its data set yet.`,
  )
}
