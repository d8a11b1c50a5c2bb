import {
  type Column,
  type ColumnDef,
  columnOrderingFeature,
  columnPinningFeature,
  columnSizingFeature,
  columnVisibilityFeature,
  constructTable,
  rowSortingFeature,
  type Table,
  tableFeatures,
} from '@tanstack/table-core'
import { storeReactivityBindings } from '@tanstack/table-core/store-reactivity-bindings'
import type { SortTerm } from '../../../expression/contract.js'
import { groupBy } from '../../../values/contract.js'
import type { GridColumn } from './grid-column.js'
import { type PlacedColumn, placeColumns } from './place-columns.js'
import type { Pin, SavedColumn } from './saved-layout.js'

const MAX_WIDTH = 4000

export type { PlacedColumn }

/** A cell of the row above the headers, over the columns from `start` to `end`. Those in no group have no caption. */
export interface HeaderSpan extends Pick<PlacedColumn, 'pinned' | 'inset'> {
  readonly caption: string | undefined
  readonly start: number
  readonly end: number
}

const createFeatures = () =>
  tableFeatures({
    coreReactivityFeature: storeReactivityBindings(),
    columnOrderingFeature,
    columnPinningFeature,
    columnSizingFeature,
    columnVisibilityFeature,
    rowSortingFeature,
  })

type Features = ReturnType<typeof createFeatures>
type Row = Record<string, unknown>

/** TanStack Table keeps ids as keys of plain objects, where a column called `constructor` would not be safe. */
const idOf = (name: string): string => `:${name}`

/** The order, widths, pins and visibility of columns. TanStack Table holds them, and is given no rows. */
export class ColumnLayout {
  private readonly table: Table<Features, Row>
  private readonly byId: ReadonlyMap<string, GridColumn>
  private placed: { key: string; needs: unknown; columns: PlacedColumn[] } | undefined

  constructor(
    readonly columns: readonly GridColumn[],
    readonly saved: readonly SavedColumn[] | undefined,
    private readonly onChange: (columns: SavedColumn[]) => void,
  ) {
    const byId = (this.byId = new Map(columns.map((column) => [idOf(column.name), column])))
    const kept = new Map(saved?.map((column) => [idOf(column.name), column]))
    const order = [...new Set([...kept.keys(), ...byId.keys()])].filter((id) => byId.has(id))
    const pinnedAt = (pin: Pin): string[] =>
      order.filter((id) => (kept.get(id)?.pinned ?? byId.get(id)!.style.pinned) === pin)
    const visibility = order.map((id) => [id, !(kept.get(id)?.hidden ?? byId.get(id)!.style.hidden)] as const)
    this.table = constructTable<Features, Row>({
      features: createFeatures(),
      data: [],
      manualSorting: true,
      sortDescFirst: false,
      columns: [...groupBy(columns, ({ style }) => style.headerGroup || '')].flatMap(
        ([caption, members]): ColumnDef<Features, Row>[] => {
          const leaves = members.map(({ name, width, minWidth }) => ({
            id: idOf(name),
            accessorFn: () => null,
            size: width,
            minSize: minWidth,
            maxSize: MAX_WIDTH,
          }))
          return caption ? [{ id: `group ${caption}`, columns: leaves }] : leaves
        },
      ),
      initialState: {
        columnOrder: order,
        columnPinning: { start: pinnedAt('start'), end: pinnedAt('end') },
        // With every column hidden there would be no header to bring one back from.
        columnVisibility: visibility.some(([, shown]) => shown) ? Object.fromEntries(visibility) : {},
        columnSizing: Object.fromEntries(
          [...kept].flatMap(([id, { width }]) => (width ? [[id, width]] : [])),
        ),
      },
    })
  }

  /** The columns on show, after a row header of width `lead`. `needs` has the widths that they should not go below. */
  place(lead: number, available: number, needs?: ReadonlyMap<GridColumn, number>): readonly PlacedColumn[] {
    const key = `${lead} ${available}`
    if (this.placed?.key === key && this.placed.needs === needs) return this.placed.columns
    const { columnSizing } = this.table.store.state
    const wanted = this.shown().map((shown) => {
      const column = this.byId.get(shown.id)!
      const [size, pinned] = [shown.getSize(), shown.getIsPinned()]
      return { column, size, pinned, isResized: shown.id in columnSizing, need: needs?.get(column) ?? 0 }
    })
    this.placed = { key, needs, columns: placeColumns(wanted, lead, available) }
    return this.placed.columns
  }

  /** A group whose columns are apart, or do not all stay in view, has a cell for each part. */
  spansOver(placed: readonly PlacedColumn[]): HeaderSpan[] {
    let next = 0
    return this.table.getHeaderGroups()[0]!.headers.flatMap(({ colSpan }) =>
      [...groupBy(placed.slice(next, (next += colSpan)), ({ pinned }) => pinned)].map(([pinned, columns]) => {
        const [first, last] = [columns[0]!, columns.at(-1)!]
        const { inset } = pinned === 'end' ? last : first
        return {
          caption: first.column.style.headerGroup || undefined,
          start: first.index,
          end: last.index,
          pinned,
          inset,
        }
      }),
    )
  }

  isHidden(name: string): boolean {
    return !this.find(name).getIsVisible()
  }

  pinOf(name: string): Pin | false {
    return this.find(name).getIsPinned()
  }

  resize(name: string, width: number): void {
    this.table.setColumnSizing((sizes) => ({ ...sizes, [idOf(name)]: Math.round(width) }))
    this.changed()
  }

  pin(name: string, pin: Pin | false): void {
    this.find(name).pin(pin)
    this.changed()
  }

  setHidden(name: string, hidden: boolean): void {
    if (hidden && this.shown().length === 1) return
    this.find(name).toggleVisibility(!hidden)
    this.changed()
  }

  /** Puts a column where `target` is now, and pins it as that one is. */
  move(name: string, target: string): void {
    const ids = this.shown().map(({ id }) => id)
    const after = ids.indexOf(idOf(name)) < ids.indexOf(idOf(target))
    const order = this.table.store.state.columnOrder.filter((id) => id !== idOf(name))
    order.splice(order.indexOf(idOf(target)) + Number(after), 0, idOf(name))
    this.table.setColumnOrder(order)
    this.pin(name, this.pinOf(target))
  }

  /** The sort that a click on a header leads to: ascending, descending, none. */
  nextSort(sort: readonly SortTerm[], name: string, addToSort: boolean): SortTerm[] {
    this.table.setSorting(sort.map(({ column, descending }) => ({ id: idOf(column), desc: descending })))
    this.find(name).toggleSorting(undefined, addToSort)
    return this.table.store.state.sorting.map(({ id, desc }) => ({ column: id.slice(1), descending: desc }))
  }

  private find(name: string): Column<Features, Row> {
    return this.table.getColumn(idOf(name))!
  }

  /** Only the headers are in the order of their pins. */
  private shown(): Column<Features, Row>[] {
    return (
      this.table
        .getHeaderGroups()
        .at(-1)
        ?.headers.map(({ column }) => column) ?? []
    )
  }

  private changed(): void {
    const { columnOrder, columnSizing } = this.table.store.state
    this.onChange(
      columnOrder.map((id) => {
        const { name, style } = this.byId.get(id)!
        const [pinned, hidden] = [this.pinOf(name), this.isHidden(name)]
        return {
          name,
          ...(id in columnSizing && { width: this.find(name).getSize() }),
          ...(pinned !== (style.pinned ?? false) && { pinned }),
          ...(hidden !== (style.hidden ?? false) && { hidden }),
        }
      }),
    )
  }
}
