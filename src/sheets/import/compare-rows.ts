import { type DataColumn, type DataRow, type DataTable, explain, judgeWrite } from '../../data/contract.js'
import { sameValue } from '../../values/contract.js'
import { rowLabel } from '../sheet.js'
import { pacer, type Steps, within } from '../steps.js'
import { columnToBlame, type StagedColumn, type StagedRows } from './convert-rows.js'
import type { ImportIssue } from './import-error.js'
import { revisionOf, type RowFinder, rowFinder } from './table-probe.js'

export type Outcome = 'added' | 'updated' | 'unchanged' | 'refused'

export interface CellChange {
  readonly column: DataColumn
  readonly before: unknown
  readonly after: unknown
}

/** What an import would do with each staged row. The lists go by the rows' places among the staged ones. */
export interface Comparison {
  readonly staged: StagedRows
  readonly outcomes: Outcome[]
  /** The table's row that each stands for. */
  readonly matches: (DataRow | undefined)[]
  readonly changes: (readonly CellChange[] | undefined)[]
  /** Why rows are refused. */
  readonly issues: Map<number, ImportIssue[]>
  /** Whether any of those is a bad cell. */
  hasBadCells: boolean
  /** That of the data set when the comparison began. */
  readonly revision: number
}

export interface CompareOptions {
  /** With none, every row is new. */
  readonly matchBy: readonly DataColumn[]
  /** Why a row that matches none may not be added, if it may not. */
  readonly whyNotNew?: (index: number) => string | undefined
  /** Narrows the rows that can be matched. */
  readonly among?: ReadonlySet<DataRow> | undefined
}

const withPlainLines = (text: unknown): string => String(text ?? '').replaceAll('\r\n', '\n')
const milliseconds = (dateTime: unknown): number => Date.parse(`${String(dateTime).slice(0, 23)}Z`)

/** Whether a value is only what a file makes of the one that the table has, which is no change that anybody meant. */
function isSameInFile({ type }: DataColumn, before: unknown, after: unknown): boolean {
  if (sameValue(before, after)) return true
  if (type === 'string' && before !== null)
    return [withPlainLines(before), withPlainLines(before).trim()].includes(withPlainLines(after))
  if (before === null || after === null) return false
  if (type === 'double') return Number((before as number).toPrecision(15)) === after
  // A workbook keeps milliseconds.
  const isFiner = type === 'dateTime' && (before as string).length > 23 && (after as string).length <= 23
  return isFiner && Math.abs(milliseconds(before) - milliseconds(after)) <= 1
}

export function refuseRow(comparison: Comparison, index: number, issue: Omit<ImportIssue, 'row'>): void {
  const placed = { ...issue, row: comparison.staged.numbers[index]! }
  comparison.outcomes[index] = 'refused'
  if (!comparison.issues.get(index)?.push(placed)) comparison.issues.set(index, [placed])
}

class RowComparer {
  readonly result: Comparison
  private readonly keyColumns: readonly StagedColumn[]
  private readonly otherColumns: readonly StagedColumn[]
  /** For each key in the file, the number of its first row. */
  private readonly seen = new Map<unknown, number>()

  constructor(
    private readonly staged: StagedRows,
    private readonly options: CompareOptions,
    revision: number,
  ) {
    this.result = {
      staged,
      outcomes: [],
      matches: [],
      changes: [],
      issues: new Map(),
      hasBadCells: false,
      revision,
    }
    this.keyColumns = options.matchBy.map((key) => staged.columns.find(({ column }) => column === key)!)
    // The key found the row, perhaps in another case, and stays as it is spelt there.
    this.otherColumns = staged.columns.filter((one) => !this.keyColumns.includes(one))
  }

  compare(index: number, finder: RowFinder | undefined): void {
    const { result, keyColumns } = this
    result.outcomes[index] = 'added'
    result.matches[index] = result.changes[index] = undefined
    const faults = this.staged.faults.get(index) ?? []
    const isKeyBad = faults.some(
      ({ column }) => column === undefined || keyColumns.some((key) => key.column.name === column),
    )
    const row = finder && !isKeyBad ? this.match(index, finder) : undefined
    const kept = faults.filter((fault) => !row || !this.standsForItsValue(row, fault))
    for (const fault of kept) refuseRow(result, index, fault)
    result.hasBadCells ||= kept.length > 0
    if (result.issues.has(index)) return
    if (row) return this.compareCells(index, row, faults)
    const message = this.options.whyNotNew?.(index)
    if (message) refuseRow(result, index, { code: 'RowNotInTable', message })
  }

  private match(index: number, finder: RowFinder): DataRow | undefined {
    const { result, staged, keyColumns } = this
    const values = keyColumns.map(({ store }) => store.get(index))
    if (keyColumns.some(({ column }, i) => values[i] === null && column.counter)) return undefined
    const key = finder.keyOf(values)
    if (key === null) return undefined
    const earlier = this.seen.get(key)
    if (earlier !== undefined) {
      const message = `${rowLabel(staged.plan.sheet, earlier)} has the same key.`
      const column = columnToBlame(this.options.matchBy, staged)
      return void refuseRow(result, index, { code: 'Constraint', column, message, sameAs: earlier })
    }
    this.seen.set(key, staged.numbers[index]!)
    const { among } = this.options
    const rows = among ? finder.rowsWith(key).filter((row) => among.has(row)) : finder.rowsWith(key)
    if (rows.length <= 1) return (result.matches[index] = rows[0])
    const names = keyColumns.map((one) => one.column.caption).join(', ')
    refuseRow(result, index, {
      code: 'Constraint',
      message: `${rows.length} rows have this ${names}. Match by other columns.`,
      phrase: (say) => say.severalRows,
    })
    return undefined
  }

  /** A list's text that two items share cannot be read, but is no fault where the row has one of them already. */
  private standsForItsValue(row: DataRow, { column, text }: ImportIssue): boolean {
    const { textOf } = this.staged.columns.find((one) => one.column.name === column) ?? {}
    return textOf !== undefined && textOf(row.get(column!, 'current')) === text
  }

  private compareCells(index: number, row: DataRow, forgiven: readonly ImportIssue[]): void {
    const { result } = this
    const changes: CellChange[] = []
    for (const { column, store } of this.otherColumns) {
      const [before, after] = [row.get(column, 'current'), store.get(index)]
      if (
        isSameInFile(column, before, after) ||
        (after === null && (column.autoIncrement || column.generated))
      )
        continue
      if (forgiven.every((fault) => fault.column !== column.name)) changes.push({ column, before, after })
    }
    result.outcomes[index] = changes.length > 0 ? 'updated' : 'unchanged'
    if (changes.length > 0) result.changes[index] = changes
    if (row.hasVersion('proposed'))
      refuseRow(result, index, {
        code: 'InvalidOperation',
        message: BEING_EDITED,
        phrase: (say) => say.rowEdited,
      })
    for (const { column } of changes) {
      const refusal = judgeWrite(column)
      if (refusal) refuseRow(result, index, explain(refusal))
    }
  }
}

export const BEING_EDITED = 'Its row is being edited. Finish or cancel that edit first.'

/** Finds the row that each of the file's stands for, and what differs. It changes nothing. */
export function* compareRows(
  table: DataTable,
  staged: StagedRows,
  options: CompareOptions,
): Steps<Comparison> {
  const comparer = new RowComparer(staged, options, revisionOf(table))
  const finder =
    options.matchBy.length > 0 ? yield* within(0, 0.2, rowFinder(table, options.matchBy)) : undefined
  const isTime = pacer()
  const count = staged.numbers.length
  for (let index = 0; index < count; index++) {
    comparer.compare(index, finder)
    if (isTime(staged.columns.length)) yield 0.2 + (0.8 * index) / count
  }
  return comparer.result
}
