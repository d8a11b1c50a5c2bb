import type { Warnings } from '../problems.js'
import { DIFFGR } from '../syntax/names.js'
import { attributeOf, type XmlElement, type XmlHandler } from '../syntax/parse.js'
import type { IncomingRow, IncomingTable } from './incoming-table.js'
import type { RowLoader } from './row-loader.js'

/** Reads the DiffGram that is a document's element number `start`: its rows, their originals and their errors. */
export class DiffGramLoader implements XmlHandler {
  private elements = 0
  /** 1 inside the DiffGram's own element, 2 inside one of its parts, and 0 outside it. */
  private depth = 0
  private inErrors = false
  private faulty: { target: IncomingTable; row: IncomingRow } | undefined

  constructor(
    private readonly start: number,
    private readonly rows: RowLoader,
    private readonly warnings: Warnings,
  ) {}

  open(element: XmlElement): void {
    if (this.depth === 0 && this.elements++ !== this.start) return
    if (++this.depth === 1) return
    if (this.depth === 2) {
      const part = element.namespace === DIFFGR ? element.name : ''
      this.inErrors = part === 'errors'
      this.rows.source = part === 'before' ? 'before' : 'current'
    }
    if (!this.inErrors) this.rows.open(element)
    else if (this.depth > 2) this.readError(element)
  }

  text(text: string): void {
    if (this.depth > 1 && !this.inErrors) this.rows.text(text)
  }

  aside(): void {
    this.rows.aside()
  }

  close(): void {
    if (this.depth > 1 && !this.inErrors) this.rows.close()
    if (this.depth > 0) this.depth--
  }

  private readError(element: XmlElement): void {
    const isRow = this.depth === 3
    if (isRow) {
      const target = this.rows.tableFor(element)
      const row = target?.byId.get(attributeOf(element, 'id', DIFFGR) ?? '')
      this.faulty = target && row && { target, row }
    }
    const text = attributeOf(element, 'Error', DIFFGR)
    if (!text) return
    const column = isRow ? undefined : this.faulty?.target.columnNamed(element.name)?.column
    if (this.faulty && (isRow || column)) (this.faulty.row.errors ??= []).push([column, text])
    else
      this.warnings.add(
        'skippedData',
        `The error '${text}' was skipped: its row or column is not there.`,
        element,
      )
  }
}
