import {
  type Cell,
  cellText,
  dataRows,
  type OutputColumn,
  type OutputTable,
  pacer,
  type Steps,
} from '../../sheets/contract.js'
import type { ImportTarget } from './import-target.js'
import type { Review } from './review.js'

const isQuantity = (cell: Cell | undefined): boolean =>
  typeof cell === 'object' && cell.kind === 'number' && !cell.isCode && !cell.text.includes('e')

/** The refused rows as the file has them, with their reasons after them. It can be corrected and imported. */
export function* refusedTable({ comparison }: Review, target: ImportTarget): Steps<OutputTable> {
  const { strings } = target
  const { sheet, header, extent } = comparison.staged.plan
  const rows: { cells: readonly Cell[]; number: number; reason: string }[] = []
  const isTime = pacer()
  let index = 0
  let width = header.headers.length
  for (const { cells, number, progress } of dataRows(sheet, header, extent)) {
    const reasons = comparison.issues.get(index++)?.map((issue) => {
      const text = target.issueText(issue)
      const caption = issue.column && target.captionOf(issue.column)
      return caption && !text.includes(caption) ? strings.fieldError(caption, text) : text
    })
    if (reasons) {
      rows.push({ cells, number, reason: reasons.join('\n') })
      width = Math.max(width, cells.length)
    }
    if (isTime(cells.length)) yield progress
  }
  const columns = Array.from({ length: width }, (_, i): OutputColumn => ({
    header: header.headers[i] ?? '',
    type: rows.every(({ cells }) => !cells[i] || isQuantity(cells[i])) ? 'decimal' : 'string',
    valueAt: (row) => cellText(rows[row]!.cells[i]) || null,
  }))
  columns.push(
    { header: strings.importIssueRow, type: 'int32', valueAt: (row) => rows[row]!.number },
    { header: strings.importIssueMessage, type: 'string', valueAt: (row) => rows[row]!.reason },
  )
  return { name: sheet.name || target.source.table.caption, count: rows.length, columns }
}
