import { choiceNamed, type DataColumn, explain, judgeValue } from '../../data/contract.js'
import { type ColumnStore, createStore } from '../../data/bulk.js'
import { describeValue, RowbindError } from '../../values/contract.js'
import { type Note, phraseOf } from '../phrases.js'
import { type Cell, cellText, columnLetters, rowLabel, type SheetRow } from '../sheet.js'
import { pacer, type Steps } from '../steps.js'
import { dataRows } from './data-rows.js'
import { type ImportIssue, IssueList } from './import-error.js'
import type { Field, ImportPlan } from './fields.js'
import { isSupplied } from './match-columns.js'

export interface StagedColumn extends Pick<Field, 'column' | 'textOf'> {
  readonly store: ColumnStore
  /** Whether it is a master's key, which is the same in every row. */
  readonly isImplied?: boolean
}

/** A sheet's values, checked one by one but not yet in the table. They are stored by column, as a table's are. */
export interface StagedRows {
  readonly plan: ImportPlan
  /** Each row's number in the file. */
  readonly numbers: Int32Array
  readonly columns: readonly StagedColumn[]
  /** The bad cells, by their row's place in `numbers`. */
  readonly faults: ReadonlyMap<number, readonly ImportIssue[]>
  readonly warnings: readonly Note[]
}

/** The column to name when a key is at fault: the first that the person can mend in the file. */
export function columnToBlame(key: readonly DataColumn[], { columns }: StagedRows): string | undefined {
  const isInFile = (part: DataColumn): boolean =>
    columns.some(({ column, isImplied }) => column.name === part.name && !isImplied)
  return (key.find(isInFile) ?? key[0])?.name
}

function valueOf(
  { column, read }: Field,
  cell: Cell,
  row: number,
  report: (issue: ImportIssue) => void,
): unknown {
  let value: unknown
  try {
    value = (column.choices && typeof cell === 'string' ? choiceNamed(column, cell) : undefined) ?? read(cell)
  } catch (error) {
    if (!(error instanceof RowbindError)) throw error
    const text = cellText(cell)
    report({
      code: 'Format',
      row,
      column: column.name,
      text,
      message: `${describeValue(text)} cannot be read. ${error.message}`,
      phrase: phraseOf(error),
    })
    return null
  }
  if (value === null && isSupplied(column)) return null
  if (value === null && !column.allowNull) value = column.defaultValue
  const refusal = judgeValue(column, value)
  if (refusal) report({ ...explain(refusal), row, text: cellText(cell) })
  return value
}

/** Watches for rows whose cells do not line up with the header. */
class ShapeCheck {
  private readonly unnamed: number[]
  private firstShort: number | undefined
  private firstStray: { row: number; index: number } | undefined

  constructor(private readonly plan: ImportPlan) {
    const read = new Set(plan.fields.map(({ index }) => index))
    const { headers, headerRow } = plan.header
    this.unnamed = headers.flatMap((header, index) =>
      header === '' && headerRow > 0 && !read.has(index) ? [index] : [],
    )
  }

  /** What is wrong with a row of a text file, where one delimiter too many or too few shifts every cell. */
  faultIn({ cells, number }: SheetRow): string | undefined {
    const { sheet, header } = this.plan
    const width = header.headers.length
    const beyond = cells.length > width ? cells.findIndex((cell, index) => index >= width && cell !== '') : -1
    if (sheet.kind === 'text') {
      if (beyond >= 0)
        return `It has ${cells.length} cells, but the header has ${width}. Put quotes around a cell that holds '${sheet.delimiter}'`
      if (cells.length === 1 && width > 2)
        return `${describeValue(cells[0])} is not a row of ${width} cells. Remove the line`
      if (cells.length < width) this.firstShort ??= number
    }
    const stray = this.unnamed.find((index) => cellText(cells[index]) !== '') ?? beyond
    if (stray >= 0) this.firstStray ??= { row: number, index: stray }
    return undefined
  }

  get warnings(): Note[] {
    const { firstShort, firstStray } = this
    const { sheet } = this.plan
    const warnings: Note[] = []
    if (firstShort)
      warnings.push({
        message: `${rowLabel(sheet, firstShort)} has fewer cells than the header. Missing cells were read as empty.`,
        phrase: (say) => say.shortRow(firstShort),
      })
    if (firstStray) {
      warnings.push({
        message: `${rowLabel(sheet, firstStray.row)} has a cell in column ${columnLetters(firstStray.index)}, which has no header. Such cells were left out.`,
        phrase: (say) => say.strayCell(firstStray.row, columnLetters(firstStray.index)),
      })
    }
    return warnings
  }
}

/** Converts every cell without touching the table. It gives up with an `ImportError` if very many are bad. */
export function* convertRows(plan: ImportPlan): Steps<StagedRows> {
  const { sheet, header, extent, model, fields } = plan
  const issues = new IssueList(model.name, sheet)
  const shape = new ShapeCheck(plan)
  const numbers = new Int32Array(extent.count)
  const columns = fields.map((field) => ({ ...field, store: createStore(field.column.type) }))
  for (const { store } of columns) store.resize(extent.count)
  const isTime = pacer()
  const faults = new Map<number, ImportIssue[]>()
  let record = 0
  const report = (found: ImportIssue): void => {
    const issue = issues.add(found)
    if (!faults.get(record)?.push(issue)) faults.set(record, [issue])
  }
  for (const row of dataRows(sheet, header, extent)) {
    const { cells, number } = row
    const fault = shape.faultIn(row)
    if (fault) report({ code: 'Format', row: number, message: fault, phrase: (say) => say.misalignedRow })
    else
      for (const field of columns)
        field.store.set(record, valueOf(field, cells[field.index] ?? '', number, report))
    numbers[record++] = number
    if (isTime(fields.length)) yield row.progress
  }
  return { plan, numbers, columns, faults, warnings: [...plan.warnings, ...shape.warnings] }
}
