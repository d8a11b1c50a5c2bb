import type { TextRow } from '../sql/statement.js'
import { type StoredColumn, valueOf } from '../sql/stored-table.js'
import { SQL_TYPES } from '../sql/values.js'

/** A page ends with the row that takes its long values past this many bytes. Its related rows have as many again. */
export const PAGE_BYTES = 32 * 1024 * 1024

const SHORT_TEXT = 255

function sizeOf(alias: string, column: StoredColumn): string[] {
  const { type, baseType } = column
  const isText = SQL_TYPES[type] === 'text'
  const isShort = column.labels !== null || Number(/\((\d+)\)/.exec(baseType)?.[1]) <= SHORT_TEXT
  if (isText ? isShort : type !== 'binary' && type !== 'object') return []
  // PostgreSQL knows the length of a text or a binary without reading it.
  return [`coalesce(octet_length(${valueOf(alias, column)}${type === 'object' ? '::text' : ''}), 0)::int8`]
}

/** The bytes of a row's long values. It is empty if no column can have one. */
export function sizeOfRow(alias: string, columns: readonly StoredColumn[]): string {
  return columns.flatMap((column) => sizeOf(alias, column)).join(' + ')
}

/**
 * Selects `list` from the subquery `rows` in `order`, and stops one row after the long values have passed `room`, so
 * that the rest never leave the database. `bytesBefore` tells which row that is.
 */
export function withinBytes(
  list: readonly string[],
  { rows, alias, order }: { rows: string; alias: string; order: string },
  columns: readonly StoredColumn[],
  room: number,
): string {
  const size = sizeOfRow(alias, columns)
  if (!size) return `select ${list.join(', ')} from (${rows}) ${alias} ${order}`
  const upTo = (back: number): string =>
    `coalesce(sum(${size}) over (${order} rows between unbounded preceding and ${back} preceding), 0)`
  return `select ${list.join(', ')}, rowbind_before::text as bytes
    from (select ${alias}.*, ${upTo(1)} as rowbind_before, ${upTo(2)} as rowbind_earlier from (${rows}) ${alias}) ${alias}
    where rowbind_earlier <= ${room} ${order}`
}

export const bytesBefore = (row: TextRow | undefined): number => Number(row?.bytes ?? 0)
