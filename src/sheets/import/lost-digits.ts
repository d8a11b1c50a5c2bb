import { type ColumnType, describeValue, isIntegerType, isTextType } from '../../values/contract.js'
import { type Note } from '../phrases.js'
import type { Cell } from '../sheet.js'

/** What a spreadsheet leaves of a long number that it showed in a narrow column. */
const SHORTENED = /^\d(?:[.,]\d{1,14})?E\+(?:1[1-9]|[2-9]\d)$/
/** A spreadsheet keeps 15 digits of a number that is typed into it, and makes zeros of the rest. */
const ROUNDED = /^\d{12}(?!000)\d{3}0+$/

export function isShortened(text: string): boolean {
  return text.charAt(text.length - 3) === '+' && SHORTENED.test(text)
}

/** Whether a column holds codes and counts, in which every digit matters, and not measures. */
export const needsEveryDigit = (type: ColumnType): boolean => isTextType(type) || isIntegerType(type)

export interface Sighting {
  readonly row: number
  readonly text: string
}

/** Watches a column for values that a spreadsheet may have spoilt before the file was saved. */
export class DamageWatch {
  shortened: Sighting | undefined
  private rounded: Sighting | undefined
  private stale: number | undefined
  private hasLongNumbers = false

  add(cell: Cell, row: number): void {
    if (typeof cell === 'string') {
      if (isShortened(cell)) this.shortened ??= { row, text: cell }
      return
    }
    if (cell.formula === 'stale') this.stale ??= row
    if (cell.kind !== 'number' || cell.text.length < 16) return
    if (ROUNDED.test(cell.text)) this.rounded ??= { row, text: cell.text }
    else this.hasLongNumbers ||= /^\d{15,}[1-9]$/.test(cell.text)
  }

  /** `place` words a row of the column. */
  warnings(type: ColumnType, place: (row: number) => string, withShortened: boolean): Note[] {
    const rounded = this.hasLongNumbers ? undefined : this.rounded
    const cut =
      type === 'double' || type === 'single' ? undefined : (withShortened && this.shortened) || rounded
    const warnings: Note[] = []
    if (cut) {
      warnings.push({
        message: `${place(cut.row)}: A spreadsheet may have cut off the last digits of ${describeValue(cut.text)}. If it is a code, format the column as text there and enter it again.`,
        phrase: (say) => say.mayLackDigits(cut.row, cut.text),
      })
    }
    if (this.stale !== undefined) {
      warnings.push({
        message: `${place(this.stale)}: The formula's result is stored as 0, and may never have been calculated. Open the workbook in a spreadsheet and save it.`,
        phrase: (say) => say.notCalculated(this.stale!),
      })
    }
    return warnings
  }
}
