import { type Cell, cellText, type SheetRow } from '../sheet.js'
import { splitCurrency } from './currency.js'

const SUM_WORDS = String.raw`(?:sub|sous|sotto|del)?[- ]?tota(?:l[sei]?|les|al|ux|lt)|(?:zwischen|gesamt|end)?summe|gesamt(?:betrag|ergebnis)?|insgesamt|ergebnis|sum|somme|summa|suma|soma|(?:eind|sub)totaal|razem|celkem|összesen|yhteensä|i alt|(?:ara )?toplam|итого?|всего`
const EASTERN_SUM_WORDS = '合计|合計|小计|小計|总计|總計|総計|총계|합계|소계'
const WHOLE_LABEL = new RegExp(
  String.raw`^(?:(?:grand|gran|page|net|genel|общий) )?(?:${SUM_WORDS}|${EASTERN_SUM_WORDS})(?: (?:général|general|geral|generale))?\s*:?$`,
  'iu',
)
/** As in "North Total", which may as well be a toothpaste. */
const PART_LABEL = new RegExp(
  String.raw`(?:^|[\s*(])(?:${SUM_WORDS})(?:$|[\s:*)])|${EASTERN_SUM_WORDS}`,
  'iu',
)
const STATISTIC = /^(?:average|avg|mean|median|count|durchschnitt|mittelwert|anzahl|moyenne|promedio):?$/i
const LABEL_CELLS = 3
const MAX_LABEL_LENGTH = 80
/** A column with this many cells and no amount among them is not added up any further. */
const ENOUGH_TEXT = 50
/** How many groups one total may span, besides the whole sheet. */
const MAX_GROUPS = 100

/** A cell as a number, with either mark as its decimal point. */
type Amount = readonly [point: number, comma: number]

function amountOf(cell: Cell): Amount | undefined {
  if (typeof cell === 'object') return cell.kind === 'number' ? [cell.exact!, cell.exact!] : undefined
  if (/^-?\d+(?:\.\d\d?)?$/.test(cell)) return [+cell, +cell]
  if (cell.length > 40) return undefined
  const [, before, digits, after] =
    /^([-+(−]?)(\d[\d.,]*)%?([-)]?)$/.exec(splitCurrency(cell).amount.replace(/[\s'’]/g, '')) ?? []
  if (digits === undefined) return undefined
  const sign = /[-(−]/.test(before! + after!) ? -1 : 1
  const point = Number(digits.replaceAll(',', ''))
  const comma = Number(digits.replaceAll('.', '').replace(',', '.'))
  return Number.isNaN(point) && Number.isNaN(comma) ? undefined : [sign * point, sign * comma]
}

const filledIn = (cells: readonly Cell[]): number => cells.filter((cell) => cell !== '').length
const isWord = (cell: Cell): boolean => typeof cell === 'string' && /\p{L}{4}/u.test(cell)

function labelIn(cells: readonly Cell[]): number {
  for (let i = 0, seen = 0; i < cells.length && seen < LABEL_CELLS; i++) {
    const cell = cells[i]!
    if (cell !== '') seen++
    if (typeof cell !== 'string' || cell.length > MAX_LABEL_LENGTH || cell.length < 2) continue
    if (PART_LABEL.test(cell) || (seen === 1 && STATISTIC.test(cell))) return i
  }
  return -1
}

/** The sums of the records so far, two for each column. */
interface Sums {
  count: number
  readonly values: Float64Array
}

/** Adds up a sheet's records as they pass, to tell which of its rows are totals. */
export class TotalsWatch {
  private readonly sums: Sums
  /** The sums at the top, and at the latest totals: the places from which a total may count. */
  private readonly starts: Sums[]
  /** By column, how many cells were no amount, or -1 once one was. */
  private readonly misses: Int8Array
  private previous: readonly Cell[] = []

  constructor(private readonly width: number) {
    this.sums = { count: 0, values: new Float64Array(width * 2) }
    this.starts = [{ count: 0, values: new Float64Array(width * 2) }]
    this.misses = new Int8Array(width)
  }

  addRecord({ cells }: SheetRow): void {
    const { sums, misses } = this
    for (let i = 0; i < this.width && i < cells.length; i++) {
      if (cells[i] === '' || misses[i] === ENOUGH_TEXT) continue
      const amount = amountOf(cells[i]!)
      if (amount) {
        sums.values[2 * i]! += amount[0]
        sums.values[2 * i + 1]! += amount[1]
        misses[i] = -1
      } else if (misses[i]! >= 0) misses[i]!++
    }
    sums.count++
    this.previous = cells
  }

  endGroup(): void {
    const { count, values } = this.sums
    if (this.starts.push({ count, values: values.slice() }) > MAX_GROUPS) this.starts.splice(1, 1)
  }

  /** A customer may be called Total, so a label alone is never `sure`: a formula or the amounts must agree. */
  judge({ cells }: SheetRow, isLast: boolean): 'sure' | 'unsure' | undefined {
    if (cells.some((cell) => typeof cell === 'object' && cell.formula === 'total')) return 'sure'
    const label = labelIn(cells)
    if (label >= 0) return this.judgeLabelled(cells, label)
    const lacksName = cells[0] === '' && cellText(this.previous[0]) !== '' && !cells.some(isWord)
    if (!lacksName && !isLast) return undefined
    const first = lacksName ? 0 : 1
    const { rows, columns, others } = this.addsUp(cells, first)
    if (columns === 0 || others > 0 || rows < 2) return undefined
    if (lacksName) return isLast || rows > 2 || this.starts.length > 1 ? 'sure' : 'unsure'
    // A label in a language that is not known.
    if (rows < 3 || amountOf(cells[0]!)) return undefined
    return columns > 1 && filledIn(cells) < filledIn(this.previous) ? 'sure' : 'unsure'
  }

  private judgeLabelled(cells: readonly Cell[], label: number): 'sure' | 'unsure' | undefined {
    const text = cellText(cells[label])
    const isSparse = filledIn(cells) < filledIn(this.previous)
    if (cells.slice(label + 1).some(isWord) && !isSparse) return undefined
    const hasGroups = this.starts.length > 1
    if (STATISTIC.test(text))
      return hasGroups && this.starts.at(-1)!.count === this.sums.count ? 'sure' : 'unsure'
    const { rows, columns, others } = this.addsUp(cells, label + 1)
    const isWhole = WHOLE_LABEL.test(text)
    if (columns === 0) return isWhole || (isSparse && hasGroups) ? 'unsure' : undefined
    if (isSparse || /^(?:sub|zwischen|sous)/i.test(text)) return 'sure'
    if (!isWhole && others > 0) return undefined
    return rows > 1 || hasGroups ? 'sure' : 'unsure'
  }

  /** The run of records that most of a row's cells are the sums of, and how many other cells it has. */
  private addsUp(cells: readonly Cell[], first: number): { rows: number; columns: number; others: number } {
    const { sums } = this
    const amounts = cells.slice(0, this.width).flatMap((cell, index) => {
      const amount = index < first || cell === '' ? ([0, 0] as const) : amountOf(cell)
      return amount?.[0] === 0 ? [] : [{ index, amount }]
    })
    let best = { rows: 0, columns: 0, others: amounts.length }
    for (const start of this.starts) {
      const columns = amounts.filter(({ index, amount }) =>
        amount?.some((value, mark) => {
          const sum = sums.values[2 * index + mark]! - start.values[2 * index + mark]!
          // The amounts may have been rounded to cents after they were added up.
          return sum !== 0 && Math.abs(sum - value) < 0.011 + Math.abs(value) * 1e-11
        }),
      ).length
      if (columns > best.columns)
        best = { rows: sums.count - start.count, columns, others: amounts.length - columns }
    }
    return best
  }
}
