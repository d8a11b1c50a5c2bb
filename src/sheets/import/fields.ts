import { type DataColumn, DataTable } from '../../data/contract.js'
import { isNumericType } from '../../values/contract.js'
import { type Note, refuseFile } from '../phrases.js'
import { type Lookup, lookupEntries } from '../lookup.js'
import { type Cell, rowLabel, type Sheet } from '../sheet.js'
import { cellReader, lookupReader, plainReader, textCellReader } from './cell-readers.js'
import { type Extent } from './data-rows.js'
import { dateReader, isDateType } from './date-cells.js'
import { localeOrder, OrderTally } from './date-spelling.js'
import { DamageWatch, isShortened, needsEveryDigit, type Sighting } from './lost-digits.js'
import { type Header } from './match-columns.js'
import { numberReader } from './number-cells.js'
import { MarkTally, type NumberSpelling } from './number-spelling.js'
import type { ImportOptions } from './options.js'

/** A column of the sheet, and how its cells become values. */
export interface Field {
  readonly index: number
  readonly column: DataColumn
  readonly read: (cell: Cell) => unknown
  /** For a column that holds a list's text, the text of a value. */
  readonly textOf?: ((value: unknown) => string) | undefined
  /** Its first cell such as `4.00638E+12`, if the column needs every digit. */
  readonly shortened?: Sighting | undefined
}

/** Everything that has to be known about a sheet before its first cell is converted. */
export interface ImportPlan {
  readonly sheet: Sheet
  readonly header: Header
  readonly extent: Extent
  /** The table that the fields' columns belong to. For a table with no columns, it is a stand-in. */
  readonly model: DataTable
  readonly fields: readonly Field[]
  /** The first cell that is merged down a column, such as `A2:A3`. */
  readonly merged?: string | undefined
  readonly warnings: readonly Note[]
  /** Further warnings, which ask for an option. A dialog asks questions in their place. */
  readonly assumptions?: readonly string[]
}

export interface Evidence {
  readonly index: number
  readonly marks: MarkTally
  readonly orders: OrderTally
  readonly damage: DamageWatch
}

export const evidenceFor = (index: number): Evidence => ({
  index,
  marks: new MarkTally(),
  orders: new OrderTally(),
  damage: new DamageWatch(),
})

export function lookupFor({ name }: DataColumn, { lookups }: ImportOptions): Lookup | undefined {
  return lookups && Object.hasOwn(lookups, name) ? lookups[name] : undefined
}

export function fieldFor(
  column: DataColumn,
  { index, orders }: Evidence,
  spelling: NumberSpelling,
  options: ImportOptions,
  warnings: Note[],
): Field {
  const { type, name } = column
  const { locale } = options
  const lookup = lookupFor(column, options)
  if (lookup) {
    const texts = new Map(Array.from(lookupEntries(lookup), ([value, text]) => [value, text]))
    const textOf = (value: unknown): string => texts.get(value) ?? String(value)
    return { index, column, read: cellReader(lookupReader(column, lookup)), textOf }
  }
  if (isNumericType(type)) return { index, column, read: cellReader(numberReader(column, spelling, locale)) }
  if (!isDateType(type))
    return { index, column, read: textCellReader(column) ?? cellReader(plainReader(column, locale)) }
  const possible = orders.orders(options)
  if (
    locale !== undefined &&
    !options.dateOrder &&
    possible.length === 1 &&
    possible[0] !== localeOrder(locale)
  ) {
    warnings.push({
      message: `The dates in ${name} were read with the ${possible[0] === 'dmy' ? 'day' : possible[0] === 'mdy' ? 'month' : 'year'} first, since some are impossible in the order of ${locale}.`,
      phrase: (say) => say.otherDateOrder(column.caption),
    })
  }
  return { index, column, read: cellReader(dateReader(type, possible, locale)) }
}

/** Refuses the cells whose digits are lost, or where they may be measures or are wanted as they are, warns of them. */
export function guarded(
  field: Field,
  { damage }: Evidence,
  sheet: Sheet,
  choice: ImportOptions['shortenedNumbers'] | 'warn',
  warnings: Note[],
): Field {
  const { type, name } = field.column
  const isStrict = needsEveryDigit(type) && choice !== 'warn'
  warnings.push(
    ...damage.warnings(
      type,
      (row) => `${rowLabel(sheet, row)}, column ${name}`,
      !isStrict && choice !== 'keep',
    ),
  )
  const { shortened } = damage
  if (!isStrict || !shortened) return field
  const read = (cell: Cell): unknown =>
    choice !== 'keep' && typeof cell === 'string' && isShortened(cell)
      ? refuseFile(
          'A spreadsheet has cut off its last digits. Format the column as text there, or state that shortened numbers are kept',
          (say) => say.lacksDigits,
        )
      : field.read(cell)
  return { ...field, read, shortened }
}
