// The text that spreadsheets put on the clipboard: tabs between cells, and a line for each row.
import type { Steps } from '../../../values/contract.js'

const ROWS_PER_STEP = 1000
const CELL_END = /[\t\r\n]/g
const NEEDS_QUOTES = /[\t\r\n]|^"/

/** The end of a quoted cell that opens at `start`, or -1 where the quote is only the cell's first character. */
function quotedEnd(text: string, start: number): number {
  let close = text.indexOf('"', start + 1)
  while (close >= 0 && text[close + 1] === '"') close = text.indexOf('"', close + 2)
  return close >= 0 && /^[\t\r\n]?$/.test(text.charAt(close + 1)) ? close + 1 : -1
}

/** A line break at the very end closes the last row, and does not start another. */
export function* readTabText(text: string, readCell = (cell: string): string => cell): Steps<string[][]> {
  const cellEnd = new RegExp(CELL_END)
  const rows: string[][] = [[]]
  for (let start = 0; ;) {
    let end = text[start] === '"' ? quotedEnd(text, start) : -1
    const quoted = end >= 0
    cellEnd.lastIndex = start
    if (!quoted) end = cellEnd.exec(text)?.index ?? text.length
    const cell = quoted ? text.slice(start + 1, end - 1).replaceAll('""', '"') : text.slice(start, end)
    rows.at(-1)!.push(readCell(cell))
    start = end + (text.startsWith('\r\n', end) ? 2 : 1)
    if (text[end] === '\t') continue
    if (start >= text.length) return rows
    if (rows.push([]) % ROWS_PER_STEP === 0) yield start / text.length
  }
}

export function writeTabCell(text: string): string {
  return NEEDS_QUOTES.test(text) ? `"${text.replaceAll('"', '""')}"` : text
}

/** Joins lines of cells that `writeTabCell` has written. A last line that is empty needs a break to be seen at all. */
export function joinTabLines(lines: readonly string[]): string {
  const text = lines.join('\r\n')
  return text === '' || text.endsWith('\n') ? `${text}\r\n` : text
}
