import type { Steps } from '../../../values/contract.js'
import type { Parts } from '../grid-parts.js'
import type { ShownTable } from '../shown-table.js'
import type { Block } from './selection.js'

type Span = Pick<Block, 'top' | 'bottom'>

/** Writing into this many rows, or deleting four times as many, takes about a tenth of a second. */
export const LONG_WRITE = 5000
export const LONG_DELETE = 4 * LONG_WRITE
const LINES_PER_STEP = 1000

export const lineCountOf = (spans: readonly Span[]): number =>
  spans.reduce((sum, { top, bottom }) => sum + bottom - top + 1, 0)

/** Makes the rows' objects, which is the part of changing them that can be done ahead. */
export function* readyRows({ lines, source }: ShownTable, spans: readonly Span[]): Steps<void> {
  const count = lineCountOf(spans)
  let done = 0
  for (const { top, bottom } of spans) {
    for (let line = top; line <= bottom; line++) {
      const found = lines.at(line)
      if (found?.kind === 'row') source.at(found.index)
      if (++done % LINES_PER_STEP === 0) yield done / count
    }
  }
}

/** Writes into the rows of some lines: at once where they are few, and otherwise under a notice. */
export function changeRows(
  { table, work }: Parts<'table' | 'work'>,
  spans: readonly Span[],
  complete: () => void,
): void {
  if (lineCountOf(spans) < LONG_WRITE || !work.canPause) complete()
  else work.start({ notice: 'gridChanging', prepare: readyRows(table, spans), complete })
}
