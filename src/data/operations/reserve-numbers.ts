import type { TableCore } from '../core/table-core.js'

/** The values of rows that are on their way into a table, by column ordinal. They are read only if need be. */
export type Coming = readonly [table: TableCore, rows: () => Iterable<readonly unknown[]>]

/** Whether a listener may add rows of its own while others are being brought in. */
export function hasRowListeners({ events }: TableCore): boolean {
  return events.has('rowChanging') || events.has('rowChanged')
}

/** Runs a load or a merge. A row that a listener adds meanwhile gets no number that a coming row would then match. */
export function withNumbersReserved(coming: readonly Coming[], action: () => void): void {
  if (!coming.some(([table]) => hasRowListeners(table))) return action()
  const reservations = coming.flatMap(([table, rows]) =>
    table.columns.items.flatMap(({ numbers: counter, ordinal }) => {
      if (!counter) return []
      const numbers = new Set(Array.from(rows(), (values) => String(values[ordinal])))
      return { counter, numbers, before: counter.reserved }
    }),
  )
  for (const { counter, numbers } of reservations) counter.reserved = numbers
  try {
    action()
  } finally {
    for (const { counter, before } of reservations) counter.reserved = before
  }
}
