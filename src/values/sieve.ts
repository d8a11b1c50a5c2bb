/** Keeps some of a list of rows, which are numbers, in their order. It may overwrite the list. */
export type Sieve = (rows: Int32Array) => Int32Array

/**
 * A test of one row. Its `sieve` keeps the rows that pass, all in one loop over a column's own arrays, which is
 * several times quicker than a call for each.
 */
export type RowTest<Row = number, Result = unknown> = ((row: Row) => Result) & { sieve?: Sieve | undefined }

export function sift(rows: Int32Array, test: RowTest): Int32Array {
  if (test.sieve) return test.sieve(rows)
  let count = 0
  for (let i = 0; i < rows.length; i++) if (test(rows[i]!)) rows[count++] = rows[i]!
  return rows.subarray(0, count)
}
