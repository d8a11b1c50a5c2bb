import { Emitter } from '../../../data/contract.js'
import { describeValue, RowbindError } from '../../../values/contract.js'

export type Pin = 'start' | 'end'

/** A column's place in a layout. What is left out is as its style has it. */
export interface SavedColumn {
  /** The column's `id`, or else its `mappingName`. */
  readonly name: string
  /** In pixels. */
  readonly width?: number
  /** The edge that it stays at, or false for none. */
  readonly pinned?: Pin | false
  /** Whether the user has hidden it. */
  readonly hidden?: boolean
}

export interface TableLayout {
  /** The table's name. */
  readonly name: string
  /** In order. */
  readonly columns?: readonly SavedColumn[]
  /** The columns to sort by, first to last. */
  readonly sort?: readonly { readonly column: string; readonly descending: boolean }[]
  /** The columns to group by, outermost first. */
  readonly groupBy?: readonly string[]
}

/** How the user has arranged a grid, for each table that it has shown. It is plain JSON. */
export interface GridLayout {
  /** The format's version. */
  readonly version: 1
  /** A layout for each table that the grid has shown. */
  readonly tables: readonly TableLayout[]
}

type Check = (value: unknown, path: string) => void

const is =
  (what: string, passes: (value: unknown) => boolean): Check =>
  (value, path) => {
    if (!passes(value))
      throw new RowbindError('Argument', `The grid's ${path} must be ${what}, not ${describeValue(value)}.`)
  }
const optional =
  (check: Check): Check =>
  (value, path) =>
    value === undefined ? undefined : check(value, path)
const listOf =
  (check: Check): Check =>
  (value, path) => {
    is('an array', Array.isArray)(value, path)
    for (const [i, item] of (value as unknown[]).entries()) check(item, `${path}[${i}]`)
  }
const objectOf =
  (checks: Record<string, Check>): Check =>
  (value, path) => {
    is('an object', (given) => typeof given === 'object' && given !== null)(value, path)
    for (const [key, check] of Object.entries(checks))
      check((value as Record<string, unknown>)[key], `${path}.${key}`)
  }

function checkLayout(layout: unknown): void {
  const text = is('text', (value) => typeof value === 'string')
  const flag = is('true or false', (value) => typeof value === 'boolean')
  const column = objectOf({
    name: text,
    width: optional(is('a positive number', (value) => Number.isFinite(value) && (value as number) > 0)),
    pinned: optional(
      is("'start', 'end' or false", (value) => value === 'start' || value === 'end' || value === false),
    ),
    hidden: optional(flag),
  })
  const table = objectOf({
    name: text,
    columns: optional(listOf(column)),
    sort: optional(listOf(objectOf({ column: text, descending: flag }))),
    groupBy: optional(listOf(text)),
  })
  objectOf({ version: is('1', (value) => value === 1), tables: listOf(table) })(layout, 'layout')
}

/** The layouts of one grid, which its nested grids and drill-down levels share. */
export class Layouts {
  readonly events = new Emitter<{ edited: GridLayout; restored: void }>()
  private tables: readonly TableLayout[] = []

  of(name: string): TableLayout | undefined {
    return this.tables.find((table) => table.name === name)
  }

  /** Notes what the user has done. Without `changes` the table goes back to its style. */
  edit(name: string, changes?: Omit<TableLayout, 'name'>): void {
    const others = this.tables.filter((table) => table.name !== name)
    this.tables = changes ? [...others, { ...this.of(name), name, ...changes }] : others
    if (!changes) this.events.emit('restored', undefined)
    this.events.emit('edited', { version: 1, tables: this.tables })
  }

  /** Throws, and changes nothing, if the layout is not one of ours. */
  restore(layout: GridLayout | null | undefined): void {
    if (layout !== undefined && layout !== null) checkLayout(layout)
    const tables = layout?.tables ?? []
    if (JSON.stringify(tables) === JSON.stringify(this.tables)) return
    this.tables = tables
    this.events.emit('restored', undefined)
  }
}
