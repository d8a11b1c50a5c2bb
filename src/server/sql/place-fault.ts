import type { Catalog } from './catalog.js'
import type { DatabaseError } from './database-error.js'
import { type Executor, parameter, run } from './statement.js'
import type { StoredTable } from './stored-table.js'
import { columnNames, constraintsOf, family } from './table-facts.js'

/** An error whose `table` is as the schema names it, with the columns of the constraint that it is about. */
export type PlacedFault = DatabaseError & { readonly columns: readonly string[] }

/** PostgreSQL names the partition that a row went to, and that partition's own constraint. */
export async function placeFault(
  db: Executor,
  catalog: Catalog,
  error: DatabaseError,
  written?: StoredTable,
): Promise<PlacedFault> {
  const { schema, table, constraint } = error
  const known = table === written?.name ? written?.constraints.get(constraint ?? '') : undefined
  if (known || !schema || !table) return Object.assign(error, { columns: known ?? [] })
  // With no constraint to blame, there was no partition for the row.
  const columns = constraint
    ? `select columns from (${constraintsOf('t.oid')}) c where name = ${parameter(constraint)} limit 1`
    : `select ${columnNames('t.oid', 'partattrs::int2[]')} from pg_partitioned_table where partrelid = t.oid`
  const [found] = await run(
    db,
    `select array_to_string(array(${family('t.oid', 'up')}), ' ') as ids, (${columns})::text as columns
     from pg_class t join pg_namespace n on n.oid = relnamespace
     where relname = ${parameter(table)} and nspname = ${parameter(schema)}`,
  )
  return Object.assign(error, {
    table: catalog.nameOf(found?.ids?.split(' ') ?? []) ?? table,
    columns: JSON.parse(found?.columns ?? '[]') as string[],
  })
}
