import { guardFormula, type Steps, unguardFormula } from '../../../values/contract.js'
import type { GridColumn } from '../columns/grid-column.js'
import { cellWriter } from './cell-writer.js'
import { joinTabLines, readTabText, writeTabCell } from './tab-text.js'

/** A text box takes `text`. A spreadsheet prefers `html`, in which a grid also finds what text cannot say. */
export interface Copied {
  readonly text: string
  readonly html?: string | undefined
}

interface Remarks {
  /** The text is one cell's, exactly as it is. */
  readonly isOneCell?: boolean
  /** For each lookup column, its values by row, since two items may have one name. */
  readonly keys?: readonly (readonly string[] | null)[]
}

/** Some rows' values, a column at a time. */
type Batch = readonly (readonly unknown[])[]

/** A larger copy is text alone, since HTML takes many times the room. */
const MOST_HTML_CELLS = 50_000
/** Such as a phone number. A spreadsheet that is told that it is text shows it so, and at worst takes it for a sum. */
const HARMLESS = /^[+-][\d ().,/-]*$/
const AS_TEXT = String.raw` style="mso-number-format:'\@'" sdnum="0;0;@"`

const holdsText = (column: GridColumn): boolean => column.kind === 'text' || column.isText
const guardHarmful = (text: string): string => (HARMLESS.test(text) ? text : guardFormula(text))

function htmlCell(column: GridColumn, text: string): string {
  const escaped = (holdsText(column) ? guardHarmful(text) : text)
    .replace(/[&<>]/g, (character) => `&#${character.charCodeAt(0)};`)
    .replace(/\r\n?|\n/g, '<br style="mso-data-placement:same-cell">')
  return `<td${holdsText(column) ? AS_TEXT : ''}>${escaped}</td>`
}

/** Turns columns of texts into a line for each row. */
function rowsOf(texts: readonly (readonly string[])[], between: string): string[] {
  return (texts[0] ?? []).map((_, row) => texts.map((cells) => cells[row]!).join(between))
}

export function* writeCopied(
  columns: readonly GridColumn[],
  rowCount: number,
  batches: Iterable<Batch>,
): Steps<Copied> {
  const cellCount = rowCount * columns.length
  const hasHtml = cellCount <= MOST_HTML_CELLS
  const guard = hasHtml ? guardHarmful : guardFormula
  const writers = columns.map(cellWriter)
  const keys = columns.map(({ lookup }): string[] | null => (lookup && hasHtml ? [] : null))
  const [lines, rows]: [string[], string[]] = [[], []]
  let firstText = ''
  let written = 0
  for (const batch of batches) {
    yield written / rowCount
    written += batch[0]!.length
    const texts = batch.map((values, i) => values.map((value) => writers[i]!(value ?? null)))
    const plain = texts.map((cells, i) =>
      holdsText(columns[i]!) ? cells.map((text) => writeTabCell(guard(text))) : cells,
    )
    lines.push(rowsOf(plain, '\t').join('\r\n'))
    if (!hasHtml) continue
    firstText = texts[0]?.[0] ?? ''
    rows.push(
      ...rowsOf(
        texts.map((cells, i) => cells.map((text) => htmlCell(columns[i]!, text))),
        '',
      ),
    )
    batch.forEach((values, i) => keys[i]?.push(...values.map(String)))
  }
  if (!hasHtml) return { text: joinTabLines(lines) }
  const remarks: Remarks = { isOneCell: cellCount === 1, keys }
  // Of what could end an attribute, only the apostrophe is left as it is, and that does not end this one.
  const attribute = encodeURIComponent(JSON.stringify(remarks))
  return {
    text: remarks.isOneCell ? firstText : joinTabLines(lines),
    html: `<meta charset="utf-8"><table data-rowbind="${attribute}"><tr>${rows.join('</tr><tr>')}</tr></table>`,
  }
}

function remarksIn(html = ''): Remarks {
  try {
    return { ...JSON.parse(decodeURIComponent(/ data-rowbind="([^"]*)"/.exec(html)![1]!)) } as Remarks
  } catch {
    // Another program has written it.
    return {}
  }
}

/** The texts of the cells by row, and for cells that a grid has copied from a lookup, their values as text. */
export interface Pasted extends Remarks {
  readonly cells: string[][]
}

export function* readCopied({ text, html }: Copied): Steps<Pasted> {
  const remarks = remarksIn(html)
  if (remarks.isOneCell) return { ...remarks, cells: [[text]] }
  return { ...remarks, cells: text === '' ? [] : yield* readTabText(text, unguardFormula) }
}
