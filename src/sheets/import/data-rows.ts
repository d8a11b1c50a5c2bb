import { describeValue } from '../../values/contract.js'
import { FileError } from '../phrases.js'
import { cellText, limitError, MAX_CELLS, MAX_ROWS, rowLabel, type Sheet, type SheetRow } from '../sheet.js'
import { pacer, type Steps } from '../steps.js'
import { foldName, type Header } from './match-columns.js'
import type { RowOptions } from './options.js'
import { TotalsWatch } from './totals.js'

/** A row that may be no record. */
export interface SuspectRow {
  readonly number: number
  readonly kind: 'totals' | 'header' | 'note'
  /** Its first cells. */
  readonly text: string
  readonly isLeftOut: boolean
}

/** The extent of a sheet's data. */
export interface Extent {
  /** How many records there are. */
  readonly count: number
  readonly leftOut: ReadonlySet<number>
  readonly suspects: readonly SuspectRow[]
}

type Verdict = Pick<SuspectRow, 'kind' | 'isLeftOut'>

const ROWS_IN_WARNING = 10
const KIND_WORDS = {
  totals: 'a row of totals',
  header: 'the header or a title again',
  note: 'a note or a heading',
}

const filledTexts = ({ cells }: SheetRow): string[] => cells.map(cellText).filter(Boolean)

/** Tells records from what reports put between and below them. */
class RowJudge {
  private readonly totals: TotalsWatch
  /** The header and the titles above it, which a report repeats on each page. */
  private readonly headings: readonly { first: string; texts: string[] }[]
  private readonly names: ReadonlySet<string>
  private previous: SheetRow | undefined
  private isBelowGap = false

  constructor(
    private readonly sheet: Sheet,
    private readonly header: Header,
  ) {
    this.totals = new TotalsWatch(header.headers.length)
    this.headings = [...header.rows, ...header.skipped].map((row) => ({
      first: filledTexts(row)[0]?.trim().toLowerCase() ?? '',
      texts: row.cells.map((cell) => foldName(cellText(cell))),
    }))
    this.names = new Set(header.headers.filter(Boolean).map((name) => name.toLowerCase()))
  }

  judge(row: SheetRow, isLast: boolean): Verdict | undefined {
    if (this.repeatsHeading(row)) return { kind: 'header', isLeftOut: true }
    const totals = this.totals.judge(row, isLast)
    if (totals) return { kind: 'totals', isLeftOut: totals === 'sure' }
    const standsAlone = this.standsAlone(row)
    if (row.isBanner && filledTexts(row).length === 1) return { kind: 'note', isLeftOut: true }
    return standsAlone ? { kind: 'note', isLeftOut: false } : undefined
  }

  pass(row: SheetRow, isRecord: boolean, verdict: Verdict | undefined): void {
    // A total that was kept for want of proof would spoil the sums for those below it.
    if (verdict?.kind === 'totals') this.totals.endGroup()
    else if (isRecord) this.totals.addRecord(row)
    this.previous = row
  }

  /** The header in another order means that the columns below it have moved. */
  refuseOtherHeader(row: SheetRow): void {
    const { names } = this
    const isName = (text: string): boolean => names.has(text.toLowerCase())
    if (names.size < 2 || !isName(cellText(row.cells[0]))) return
    const texts = filledTexts(row)
    if (new Set(texts).size < names.size || !texts.every(isName)) return
    throw new FileError(
      'Format',
      `${rowLabel(this.sheet, row.number)} is a second header, with the columns in another order. Make a file of each table.`,
      (say) => say.secondHeader(row.number),
    )
  }

  private repeatsHeading({ cells }: SheetRow): boolean {
    // Where files were joined, a byte order mark keeps the first cell's quotes from being taken off.
    const start = cellText(cells.find((cell) => cell !== '')).toLowerCase()
    const first = start[0] === '"' ? start.slice(1, -1) : start
    return this.headings.some(
      (heading) =>
        heading.first === first &&
        cells.every((cell, i) => foldName(cellText(cell)) === (heading.texts[i] ?? '')) &&
        !heading.texts.slice(cells.length).some(Boolean),
    )
  }

  /** One cell of words below an empty row, as "Printed by Ann" is. */
  private standsAlone(row: SheetRow): boolean {
    const { previous } = this
    if (!previous || this.header.headers.length < 2) return false
    const hasGap =
      row.number > previous.number + 1 &&
      !(this.sheet.kind === 'text' && previous.cells.some((cell) => /[\r\n]/.test(cellText(cell))))
    if (!hasGap && !this.isBelowGap) return false
    const texts = filledTexts(row)
    return (this.isBelowGap = texts.length === 1 && /\p{L}/u.test(texts[0]!))
  }
}

function* rowsBelow(sheet: Sheet, { headerRow }: Header): Generator<SheetRow> {
  for (const row of sheet.rows()) if (row.number > headerRow) yield row
}

/** Shows `visit` each record, and refuses a sheet that is too large before anything is kept. */
export function* surveyRows(
  sheet: Sheet,
  header: Header,
  { keepRows, skipRows }: RowOptions,
  visit: (row: SheetRow) => void,
): Steps<Extent> {
  const isTime = pacer()
  const width = header.headers.length
  const judge = new RowJudge(sheet, header)
  const [kept, skipped] = [new Set(keepRows), new Set(skipRows)]
  const extent = { count: 0, leftOut: new Set<number>(), suspects: [] as SuspectRow[] }

  function take(row: SheetRow, isLast: boolean): void {
    const { number } = row
    const verdict = judge.judge(row, isLast)
    const isLeftOut = skipped.has(number) || (verdict?.isLeftOut === true && !kept.has(number))
    if (!verdict && !isLeftOut && !kept.has(number)) judge.refuseOtherHeader(row)
    judge.pass(row, !isLeftOut, kept.has(number) ? undefined : verdict)
    if (verdict) {
      const text = filledTexts(row).slice(0, 4).join(', ').slice(0, 60)
      extent.suspects.push({ number, kind: verdict.kind, text, isLeftOut })
    }
    if (isLeftOut) extent.leftOut.add(number)
    else {
      extent.count++
      visit(row)
    }
  }

  let count = 0
  let last: SheetRow | undefined
  for (const row of rowsBelow(sheet, header)) {
    if (last) take(last, false)
    last = row
    if (++count > MAX_ROWS)
      throw limitError(`The file has more than ${MAX_ROWS.toLocaleString('en-US')} rows`)
    if (count * width > MAX_CELLS)
      throw limitError(`The file has more than ${MAX_CELLS.toLocaleString('en-US')} cells`)
    if (isTime(width)) yield row.progress
  }
  if (last) take(last, true)
  return extent
}

export function* dataRows(sheet: Sheet, header: Header, { leftOut }: Extent): Generator<SheetRow> {
  for (const row of rowsBelow(sheet, header)) if (!leftOut.has(row.number)) yield row
}

/** Says what was done with the suspect rows that the options did not decide. */
export function suspectWarnings(
  sheet: Sheet,
  { suspects }: Extent,
  { keepRows = [], skipRows = [] }: RowOptions,
): string[] {
  const decided = new Set([...keepRows, ...skipRows])
  const groups = new Map<string, SuspectRow[]>()
  for (const row of suspects) {
    const key = `${row.kind} ${row.isLeftOut}`
    if (!decided.has(row.number) && !groups.get(key)?.push(row)) groups.set(key, [row])
  }
  return [...groups.values()].map(([first, ...others]) => {
    const { number, text, kind, isLeftOut } = first!
    const place = `${rowLabel(sheet, number)} (${describeValue(text)})`
    const listed = others.slice(0, ROWS_IN_WARNING).map((row) => row.number)
    const more = others.length > listed.length ? ` and ${others.length - listed.length} more` : ''
    const rest = others.length > 0 ? ` The same goes for ${listed.join(', ')}${more}.` : ''
    return isLeftOut
      ? `${place} was left out, as it looks like ${KIND_WORDS[kind]}.${rest} If it is a record, state the rows to keep.`
      : `${place} was read as a record, but may be ${KIND_WORDS[kind]}.${rest} If so, state the rows to skip.`
  })
}
