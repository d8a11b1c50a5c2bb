/**
 * Moves those that pass, of the rows from `start` up to `end`, to the front of that stretch, and gives where they end.
 * Rows are numbers here.
 */
export type Sieve = (rows: Int32Array, start: number, end: number) => number

/**
 * A test of one row. `sieve` makes the same test for stretches of rows, good for as long as no row changes. That is
 * one loop over a column's own arrays, and several times quicker than a call for each row.
 */
export type RowTest<Row = number, Result = unknown> = ((row: Row) => Result) & {
  sieve?: (() => Sieve) | undefined
}

export function sieveOf(test: RowTest): Sieve {
  if (test.sieve) return test.sieve()
  return (rows, start, end) => {
    let kept = start
    for (let i = start; i < end; i++) if (test(rows[i]!)) rows[kept++] = rows[i]!
    return kept
  }
}
