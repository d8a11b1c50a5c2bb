import { type ErrorCode, RowbindError } from '../../values/contract.js'
import { type Phrase } from '../phrases.js'
import { rowLabel, type Sheet } from '../sheet.js'

/** A cell or a row that cannot be imported. */
export interface ImportIssue {
  /** The kind of fault. */
  readonly code: ErrorCode
  /** The line on which the row starts in a text file, or its number in a workbook. */
  readonly row: number
  /** The table's column. There is none when the whole row is at fault. */
  readonly column?: string | undefined
  /** The cell as the file has it. */
  readonly text?: string | undefined
  /** What is wrong, in words for a person. */
  readonly message: string
  /** @internal The earlier row of the file that has the same key. */
  readonly sameAs?: number | undefined
  /** @internal The lock or the grant that a preview has met. */
  readonly lock?: RowbindError | undefined
  /** @internal */
  readonly phrase?: Phrase | undefined
}

const MAX_ISSUES = 100_000
const ISSUES_IN_MESSAGE = 3

/** A file has bad cells or rows, so none of it was imported. `code` and `column` are those of the first. */
export class ImportError extends RowbindError {
  override readonly name: string = 'ImportError'
  /** Every fault in file order. Reading stops at the 100,000th. */
  readonly issues: readonly ImportIssue[]

  /** @internal */
  constructor(issues: readonly ImportIssue[], table: string, sheet: Pick<Sheet, 'kind'>) {
    const shown = issues
      .slice(0, ISSUES_IN_MESSAGE)
      .map(
        ({ row, column, message }) =>
          `${rowLabel(sheet, row)}${column ? `, column ${column}` : ''}: ${message}`,
      )
    const count = `${issues.length >= MAX_ISSUES ? 'at least ' : ''}${issues.length.toLocaleString('en-US')}`
    const total = issues.length > shown.length ? ` There are ${count} faults in all.` : ''
    super(issues[0]!.code, `Nothing was imported into ${table}. ${shown.join(' ')}${total}`, {
      table,
      column: issues[0]!.column,
    })
    // A function would keep an issue from being posted to another thread.
    this.issues = issues.map(({ phrase, sameAs, ...issue }) => (void [phrase, sameAs], issue))
  }
}

/** Gathers faults, so that a person can mend them all before trying again. */
export class IssueList {
  private readonly issues: ImportIssue[] = []

  constructor(
    private readonly table: string,
    private readonly sheet: Pick<Sheet, 'kind'>,
  ) {}

  /** Gives the issue as it is listed. */
  add(found: ImportIssue): ImportIssue {
    const issue = /[.?!]$/.test(found.message) ? found : { ...found, message: `${found.message}.` }
    if (this.issues.push(issue) >= MAX_ISSUES) this.throwIfAny()
    return issue
  }

  throwIfAny(): void {
    if (this.issues.length === 0) return
    throw new ImportError(
      this.issues.toSorted((a, b) => a.row - b.row),
      this.table,
      this.sheet,
    )
  }
}
