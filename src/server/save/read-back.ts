import type { WireRow } from '../../protocol/contract.js'
import { groupBy } from '../../values/contract.js'
import type { Access } from '../access.js'
import { refuseIfAny } from '../problems.js'
import { fetchRows } from './fetch-rows.js'
import { issueAt, type SaveScope, type Step, wireRowOf, type WrittenRow } from './step.js'

/** Reads the written rows again, since RETURNING misses what later statements and AFTER triggers do. */
export async function readBack(scope: SaveScope, rows: readonly WrittenRow[]): Promise<void> {
  const keyed = rows.filter(({ table }) => table.key.length > 0)
  for (const row of keyed) row.after = undefined
  for (const group of groupBy(
    keyed.filter(({ place }) => place),
    ({ table }) => table,
  ).values()) {
    for (const [row, after] of await fetchRows(scope, group)) row.after = after
  }
}

export function checkNewVersions(rows: readonly WrittenRow[]): void {
  const refused = rows.filter(({ after }) => after && !after.allowed)
  refuseIfAny(
    [...groupBy(refused, ({ index }) => index).values()].map(([row]) => {
      const { cause, table } = row!
      return cause
        ? issueAt(
            cause,
            'Forbidden',
            `This change to ${cause.table.name} would give rows of ${table.name} values that you may not save.`,
          )
        : issueAt(row!, 'Forbidden', `You may not save a row of ${table.name} with these values.`)
    }),
  )
}

export function resultOf({ table, after }: Step, access: Access): WireRow | null {
  return after ? wireRowOf(table, after.cells, after.readable, access) : null
}
