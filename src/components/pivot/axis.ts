import type { DataColumn, DataTable } from '../../data/contract.js'
import { where } from '../../expression/contract.js'
import type { PivotStrings } from '../../react/contract.js'
import { formatValue, pad } from '../../values/contract.js'
import { GridColumn, type Wording } from '../grid/columns/grid-column.js'
import { defaultStyle } from '../parts/column-look.js'
import type { PivotField } from './pivot-types.js'

export type PivotWording = Wording & { readonly strings: PivotStrings }

const MONTHS = { year: 12, quarter: 3, month: 1, day: 0 }

/** A field joined to its column: which values belong together, and how they are ordered, shown and asked for. */
export class Axis {
  readonly data: DataColumn
  readonly look: GridColumn
  private readonly months: number | undefined

  constructor(
    table: DataTable,
    private readonly field: PivotField,
    private readonly wording: PivotWording,
  ) {
    const { interval, ...style } = field
    const data = (this.data = table.getColumn(field.mappingName))
    const refuse = (reason: string): never => {
      throw table.core.error('Argument', `A PivotGrid cannot group by ${table.name}.${data.name}: ${reason}.`)
    }
    if (data.type === 'binary' || data.type === 'object') refuse('its values have no order')
    if (interval && !Object.hasOwn(MONTHS, interval)) refuse('an interval is year, quarter, month or day')
    if (interval && data.type !== 'date' && data.type !== 'dateTime')
      refuse('an interval needs a date or a dateTime')
    this.months = interval && MONTHS[interval]
    this.look = new GridColumn({ ...style, lookup: style.lookup ?? defaultStyle(data).lookup }, data, wording)
  }

  /** The value that heads a value's group. That of an interval is its first day. */
  readonly headOf = (value: unknown): unknown => {
    const { months } = this
    if (months === undefined || value === null) return value
    const day = (value as string).slice(0, 10)
    if (months === 0) return day
    const month = Number(day.slice(5, 7))
    return `${day.slice(0, 5)}${pad(month - ((month - 1) % months), 2)}-01`
  }

  /** The same for two heads that are one group, as text that differs by its case may be. */
  readonly keyOf = (head: unknown): unknown => (this.months === undefined ? this.data.keyOf(head) : head)

  readonly compare = (a: unknown, b: unknown): number => {
    const { lookup } = this.look
    const byName =
      lookup &&
      a !== null &&
      b !== null &&
      this.data.core.collation.compare(lookup.textOf(a), lookup.textOf(b))
    return byName || this.data.compareValues(a, b)
  }

  textOf(head: unknown): string {
    const { interval, format } = this.field
    const { locale, strings } = this.wording
    if (head === null) return strings.gridBlank
    if (!interval) {
      const index = this.look.lookup?.indexOf(head) ?? -1
      const text = index < 0 ? this.look.textOf(head) : this.look.lookup!.labelAt(index)
      return text.trim() ? text : strings.gridEmptyText
    }
    const day = head as string
    if (format === undefined && interval === 'year') return day.slice(0, 4)
    if (format === undefined && interval === 'quarter')
      return strings.pivotQuarter(day.slice(0, 4), Math.ceil(Number(day.slice(5, 7)) / 3))
    return formatValue(day, {
      type: 'date',
      locale,
      format: format ?? (interval === 'month' ? 'MMM yyyy' : undefined),
    })
  }

  /** Expression text for the rows of one group. */
  filterFor(head: unknown): string {
    const { months, data } = this
    const column = where.column(data.name)
    if (head === null) return where`${column} IS NULL`
    if (months === undefined) return where`${column} = ${head as string | number}`
    const next = new Date(`${head as string}T00:00:00Z`)
    if (months === 0) next.setUTCDate(next.getUTCDate() + 1)
    else next.setUTCMonth(next.getUTCMonth() + months)
    const from = where`${column} >= ${head as string}`
    return next.getUTCFullYear() > 9999
      ? from
      : `${from} AND ${where`${column} < ${next.toISOString().slice(0, 10)}`}`
  }
}
