import { entryOf } from '../../values/contract.js'
import type { Axis } from './axis.js'
import type { Figure, Measure } from './measure.js'

export const MAX_GROUPS = 100_000
export const MAX_COLUMNS = 500

/** The rows that share a value of each field, from a view or from a server. */
export interface Group {
  readonly key: readonly unknown[]
  readonly count: number
  /** The measures' parts, in order. */
  readonly totals: readonly unknown[]
}

/** A row or a column of the cross-tab. One with children holds their totals, and the root the grand total. */
export class Heading {
  readonly children = new Map<unknown, Heading>()
  /** The headings from the outermost to this one, without the root. */
  readonly path: readonly Heading[]

  constructor(
    parent?: Heading,
    readonly axis?: Axis,
    readonly head?: unknown,
  ) {
    this.path = parent ? [...parent.path, this] : []
  }

  get text(): string {
    return this.axis!.textOf(this.head)
  }

  /** The headings under this one, in order, each before or after its own. */
  descendants(totals: 'before' | 'after'): Heading[] {
    const sorted = [...this.children.values()].sort((a, b) => a.axis!.compare(a.head, b.head))
    return sorted.flatMap((child) =>
      totals === 'before' ? [child, ...child.descendants(totals)] : [...child.descendants(totals), child],
    )
  }
}

export interface PivotLayout {
  readonly rows: readonly Axis[]
  readonly columns: readonly Axis[]
  readonly measures: readonly Measure[]
}

/** The root, and then the heading at each level that these values belong under. */
function headingsFor(root: Heading, axes: readonly Axis[], values: readonly unknown[]): Heading[] {
  const found = [root]
  axes.forEach((axis, i) => {
    const [parent, head] = [found[i]!, axis.headOf(values[i])]
    found.push(entryOf(parent.children, axis.keyOf(head), () => new Heading(parent, axis, head)))
  })
  return found
}

/** Groups laid out as rows by columns, with the totals of each level. */
export class CrossTab {
  /** Each ends with its grand total. */
  readonly rows: readonly Heading[]
  readonly columns: readonly Heading[]
  private readonly cells = new Map<Heading, Map<Heading, Figure[]>>()

  constructor(
    readonly layout: PivotLayout,
    groups: readonly Group[],
  ) {
    const { rows, columns, measures } = layout
    const [top, side] = [new Heading(), new Heading()]
    const places = measures.map((_, i) => measures.slice(0, i).flatMap(({ parts }) => parts).length)
    const start = (): Figure[] => measures.map((measure, i) => measure.start(places[i]!))
    for (const { key, count, totals } of groups) {
      const across = headingsFor(top, columns, key.slice(rows.length))
      for (const row of headingsFor(side, rows, key)) {
        const line = entryOf(this.cells, row, () => new Map<Heading, Figure[]>())
        for (const column of across)
          for (const figure of entryOf(line, column, start)) figure.add(count, totals)
      }
    }
    this.rows = [...side.descendants('before'), side]
    this.columns = [...top.descendants('after'), top]
  }

  get isEmpty(): boolean {
    return this.cells.size === 0
  }

  /** Undefined where no row belongs in the cell. */
  valueAt(row: Heading, column: Heading, measure: number): unknown {
    return this.cells.get(row)?.get(column)?.[measure]!.result()
  }
}
