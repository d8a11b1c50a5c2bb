import { fold } from '../../values/contract.js'
import type { DecimalMark, SpellingOptions } from './options.js'

/** One mark before three digits, as in 1,234: a thousand or a fraction, depending on who wrote it. */
const EITHER = /^\D*[1-9]\d{0,2}([.,])\d{3}(?![\d.,e])\D*$/
const MAX_LENGTH = 100

const other = (mark: string): DecimalMark => (mark === '.' ? ',' : '.')

/** The decimal mark that this text proves. It is `either` for ambiguous text such as `1,234`, and undefined for `12`. */
export function markIn(written: string): DecimalMark | 'either' | undefined {
  if (written.length > MAX_LENGTH || !/[.,\uff0c\uff0e]/.test(written)) return undefined
  if (/^-?\d+\.\d\d?$/.test(written)) return '.'
  // 12,- is a price with no cents.
  const text = fold(written).replace(/(?<=\d[.,])-+/, '00')
  if (EITHER.test(text)) return 'either'
  const marks = /[.,]?\d(?:[\d.,' ]*\d)?/.exec(text)?.[0].replace(/[^.,]/g, '')
  if (!marks) return undefined
  const last = marks.at(-1) as DecimalMark
  return marks.length > 1 && marks[0] === last ? other(last) : last
}

export function localeMark(locale: string): DecimalMark {
  const parts = new Intl.NumberFormat(locale).formatToParts(1.5)
  return parts.some(({ type, value }) => type === 'decimal' && value === ',') ? ',' : '.'
}

/** What the cells of a column say about its decimal mark. */
export class MarkTally {
  readonly votes = { '.': 0, ',': 0 }
  /** Marks that cannot be decimal if the column holds whole numbers, as in 1,234. */
  private readonly groups = new Set<string>()

  add(text: string): void {
    const mark = markIn(text)
    if (mark === 'either') {
      if (!/[.,]000/.test(text)) this.groups.add(text.includes(',') ? ',' : '.')
    } else if (mark) this.votes[mark]++
  }

  get isMixed(): boolean {
    return this.votes['.'] > 0 && this.votes[','] > 0
  }

  get group(): string | undefined {
    return this.groups.size === 1 ? [...this.groups][0] : undefined
  }
}

/** A column's decimal mark, and whether it is sure enough to read 1,234 by. */
export interface NumberSpelling {
  readonly mark: DecimalMark
  /** `pointOnly` reads 1.234 and refuses 1,234. */
  readonly certainty: 'sure' | 'pointOnly' | 'unsure'
}

/** Asks the options, the column, the file's other numbers, and then the locale. */
export function numberSpelling(
  own: MarkTally,
  all: readonly MarkTally[],
  { isWhole, delimiter }: { isWhole: boolean; delimiter: string | undefined },
  { decimalMark, locale }: SpellingOptions,
): NumberSpelling {
  const sure = (mark: DecimalMark): NumberSpelling => ({ mark, certainty: 'sure' })
  if (decimalMark) return sure(decimalMark)
  const local = locale === undefined ? undefined : localeMark(locale)
  if (own.isMixed && local) return sure(local)
  if (own.votes['.'] + own.votes[','] > 0) return sure(own.votes[','] > own.votes['.'] ? ',' : '.')
  const seen = (['.', ','] as const).filter((mark) => all.some(({ votes }) => votes[mark] > 0))
  if (seen.length === 1) return sure(seen[0]!)
  // Programs write commas between cells and a point in numbers wherever they run, so a locale is no proof here.
  const isInvariant = delimiter === ','
  if (isWhole && own.group && !(isInvariant && own.group === '.')) return sure(other(own.group))
  if (local && !(isInvariant && local === ',')) return sure(local)
  return { mark: '.', certainty: isInvariant && !local ? 'pointOnly' : 'unsure' }
}
