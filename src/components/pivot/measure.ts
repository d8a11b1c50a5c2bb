import type { DataColumn, DataTable } from '../../data/contract.js'
import { type ColumnType, decimal, type Format, isNumericType } from '../../values/contract.js'
import { GridColumn } from '../grid/columns/grid-column.js'
import { ExactSum } from '../grid/rows/exact-sum.js'
import { type GridTotal, totalType } from '../grid/rows/total.js'
import type { PivotWording } from './axis.js'
import type { PivotValue } from './pivot-types.js'

/** A total that is asked for in each group. An average is not one, since averages do not add up. */
export interface Part {
  readonly aggregate: Exclude<GridTotal, 'avg'>
  readonly column: string
}

/** A figure over several groups, to which each adds its row count and its parts. */
export interface Figure {
  add(count: number, parts: readonly unknown[]): void
  result(): unknown
}

/** A `PivotValue` joined to its column. */
export class Measure {
  readonly caption: string
  readonly type: ColumnType
  readonly format: Format | undefined
  readonly parts: readonly Part[]
  readonly data: DataColumn | undefined
  private readonly kind: GridTotal
  private readonly look: GridColumn

  constructor(
    table: DataTable,
    { aggregate, column, headerText, format }: PivotValue,
    wording: PivotWording,
  ) {
    const data = (this.data = column === undefined ? undefined : table.getColumn(column))
    const refuse = (reason: string): never => {
      throw table.core.error(
        'Argument',
        `A PivotGrid cannot show the ${aggregate} of ${column ?? 'no column'}: ${reason}.`,
      )
    }
    if (!['sum', 'avg', 'min', 'max', 'count'].includes(aggregate))
      refuse('an aggregate is sum, avg, min, max or count')
    if (!data && aggregate !== 'count') refuse('name one')
    if (data && (aggregate === 'sum' || aggregate === 'avg') && !isNumericType(data.type))
      refuse('it does not hold numbers')
    const { strings } = wording
    this.kind = aggregate
    this.format = format
    this.caption = headerText ?? (data ? strings.pivotValue(aggregate, data.caption) : strings.pivotRowCount)
    this.type = data ? totalType(aggregate, data) : 'int32'
    const asked = aggregate === 'avg' ? (['sum', 'count'] as const) : [aggregate]
    this.parts = data ? asked.map((each) => ({ aggregate: each, column: data.name })) : []
    this.look = new GridColumn({ mappingName: column ?? '', format, total: aggregate }, data, wording)
  }

  textOf(value: unknown): string {
    return value === undefined ? '' : this.look.totalTextOf(value)
  }

  /** `at` is the place of its own parts among a group's. */
  start(at: number): Figure {
    const { kind, data, type } = this
    let count = 0
    if (kind === 'count')
      return { add: (rows, parts) => void (count += data ? Number(parts[at]) : rows), result: () => count }
    if (kind === 'min' || kind === 'max') {
      let best: unknown = null
      const beats = (value: unknown): boolean =>
        data!.compareValues(value, best) * (kind === 'min' ? -1 : 1) > 0
      return {
        add: (_, parts) =>
          void (parts[at] !== null && (best === null || beats(parts[at])) && (best = parts[at])),
        result: () => best,
      }
    }
    const sum = new ExactSum()
    return {
      add(_, parts) {
        if (parts[at] === null) return
        count += kind === 'avg' ? Number(parts[at + 1]) : 1
        if (type === 'double') sum.addFloat(Number(parts[at]), 1)
        else sum.addExact(parts[at] as string, 1)
      },
      result() {
        if (count === 0) return null
        if (type === 'double') return sum.toNumber() / (kind === 'avg' ? count : 1)
        return kind === 'avg' ? decimal.divide(sum.toText(), count) : sum.toText()
      },
    }
  }
}
