import type { BindingSource, RemoteRows } from '../../binding/contract.js'
import { ADDED, type DataColumn, type DataRelation } from '../../data/contract.js'
import { parseSort } from '../../expression/contract.js'
import type { AllStrings } from '../../react/contract.js'
import { isNumericType } from '../../values/contract.js'
import { ColumnLayout, type PlacedColumn } from './columns/column-layout.js'
import { needOf } from './columns/column-needs.js'
import type { GridColumn } from './columns/grid-column.js'
import { resolveColumns } from './columns/resolve-columns.js'
import type { TableLayout } from './columns/saved-layout.js'
import { type GridHost, type GridOptions, styleFault, styleFor } from './grid-options.js'
import type { AnyTableStyle } from './grid-styles.js'
import { Details, type OpenNested } from './rows/details.js'
import { Lines } from './rows/lines.js'
import { LocalRows } from './rows/local-rows.js'
import type { RowModel } from './rows/row-model.js'
import { ServerRows } from './rows/server-rows.js'
import { Summary } from './rows/summary.js'
import type { TallLine } from './rows/scroll-map.js'
import { Viewport } from './rows/viewport.js'

/** What is drawn before there is an element to measure, as on a server. */
const FIRST_MEASURES = { width: 1200, height: 480, rowHeight: 36 }

/** `root` for the grid's own source, and otherwise how the user came to a table. */
export type TableRole = 'root' | 'nested' | 'drilled'

/** A source's columns and lines as a grid lays them out. It knows nothing of the focus or of editing. */
export class ShownTable {
  readonly details: Details
  readonly viewport: Viewport
  layout!: ColumnLayout
  /** What is wrong with the style. It stays the same object for as long as it is the same fault. */
  fault: Error | undefined
  style!: AnyTableStyle
  columns: readonly GridColumn[] = []
  /** Rises whenever rows join, leave or move. */
  revision = 0
  /** Set by a feature that puts the rows in an order of its own. */
  arrange: ((summary: Summary) => RowModel) | undefined
  /** Set while the lines have heights of their own. */
  heights: readonly TallLine[] | undefined
  summary: Summary
  private measured: { inputs: unknown[]; needs: Map<GridColumn, number> } | undefined
  private kept:
    { remote: RemoteRows | undefined; summary: Summary; arrange: unknown; rows: RowModel } | undefined

  constructor(
    readonly source: BindingSource,
    private readonly host: Pick<GridHost, 'options' | 'layouts'>,
    readonly role: TableRole,
    openNested: OpenNested,
  ) {
    this.details = new Details(this, openNested)
    this.summary = new Summary(source.view)
    this.resolve()
    const rowHeight = this.style.rowHeight ?? FIRST_MEASURES.rowHeight
    this.viewport = new Viewport({ ...FIRST_MEASURES, rowHeight }, () => {
      const { count, details } = this.lines
      if (this.heights) return { count, tall: this.heights, flows: true }
      const heightOf = (index: number): number => this.details.of(source.at(index)!)!.height ?? 4 * rowHeight
      return { count, tall: details.map(({ line, index }) => ({ line, height: heightOf(index) })) }
    })
  }

  get options(): GridOptions {
    return this.host.options
  }

  get strings(): AllStrings {
    return this.options.wording.strings
  }

  get rows(): RowModel {
    const { source, summary, arrange, kept } = this
    const { remote } = source.bound
    if (kept?.summary === summary && kept.remote === remote && kept.arrange === arrange) return kept.rows
    kept?.rows.show(undefined)
    const rows = remote
      ? new ServerRows(source, summary, remote)
      : (arrange?.(summary) ?? new LocalRows(source, summary))
    this.kept = { remote, summary, arrange, rows }
    return rows
  }

  get lines(): Lines {
    const { source } = this
    const hasNewLine =
      this.canAdd &&
      (source.view.stateMask & ADDED) !== 0 &&
      this.placed.some(({ column }) => column.isWritable(true))
    return new Lines(source, this.rows.order, this.details.indexes(), hasNewLine)
  }

  get placed(): readonly PlacedColumn[] {
    return this.layout.place(this.rowHeaderWidth, this.viewport.measures.width, this.needs)
  }

  get rowHeaderWidth(): number {
    const status = this.style.rowHeadersVisible === false ? 0 : 32
    const buttons = [this.hasDeleteButtons, this.hasCheckBoxes, this.hasGrips].filter(Boolean).length
    return status + (this.nestedRelations.length > 0 ? 24 : 0) + buttons * 26
  }

  get hasCheckBoxes(): boolean {
    return this.options.selection === 'checkbox' && this.role === 'root'
  }

  get hasGrips(): boolean {
    return this.orderColumn !== undefined && !this.style.readOnly && this.source.allowEdit
  }

  /** The relation by which rows are shown under their parents. */
  get treeRelation(): DataRelation | undefined {
    const { table, bound } = this.source
    const { tree } = this.style
    if (tree === undefined || bound.remote) return undefined
    return table.childRelations.find(({ name, childTable }) => name === tree && childTable === table)
  }

  /** The column that moving a row rewrites. */
  get orderColumn(): DataColumn | undefined {
    const { table, bound } = this.source
    const { reorderBy } = this.style
    const column = reorderBy === undefined || bound.remote ? undefined : table.core.columns.find(reorderBy)
    return column && isNumericType(column.type) && !column.isComputed ? column : undefined
  }

  get wraps(): boolean {
    return this.placed.some(({ column }) => column.style.wrap)
  }

  get canDelete(): boolean {
    return this.source.allowRemove && !this.style.readOnly
  }

  get hasDeleteButtons(): boolean {
    return Boolean(this.style.deleteButtons) && this.canDelete
  }

  get headerRows(): ('groups' | 'header' | 'filter')[] {
    const { columnHeadersVisible = true, filterRow } = this.style
    const hasGroups = columnHeadersVisible && this.placed.some(({ column }) => column.style.headerGroup)
    return (['groups', 'header', 'filter'] as const).filter(
      (_, i) => [hasGroups, columnHeadersVisible, filterRow][i],
    )
  }

  get hasFooter(): boolean {
    return this.placed.some(({ column }) => column.style.total && column.data)
  }

  get isTree(): boolean {
    return (
      this.treeRelation !== undefined ||
      this.nestedRelations.length > 0 ||
      this.source.view.settings.groupBy.length > 0
    )
  }

  get canAdd(): boolean {
    return this.source.allowNew && !this.source.lockOnNew && !this.style.readOnly && !this.source.explicitEdit
  }

  get nestedRelations(): DataRelation[] {
    return this.options.details === 'expand' ? this.relations : []
  }

  get savedLayout(): TableLayout | undefined {
    return this.host.layouts.of(this.source.table.name)
  }

  /** The column with a name, or else the first that shows the field of that name. */
  column(name: string): GridColumn | undefined {
    return (
      this.columns.find((column) => column.name === name) ?? this.columns.find(({ field }) => field === name)
    )
  }

  editLayout(changes?: Omit<TableLayout, 'name'>): void {
    this.host.layouts.edit(this.source.table.name, changes)
  }

  /** Works out the style, the columns and their layout. */
  resolve(): void {
    const { source, options } = this
    this.style = styleFor(options, source.table.name, this.role === 'root')
    const fault = styleFault(this.style, source, this.rows)
    if (fault?.message !== this.fault?.message) this.fault = fault
    const links = options.details === 'drillDown' ? this.relations : []
    this.columns = resolveColumns(source.view, this.style.columns, links, options.wording, this.columns)
    const saved = this.savedLayout?.columns
    if (this.layout?.columns !== this.columns || this.layout.saved !== saved)
      this.layout = new ColumnLayout(this.columns, saved, (columns) => this.editLayout({ columns }))
  }

  /** Follows the view that the source has now, until the result is called. */
  follow(): () => void {
    const stop = (this.summary = new Summary(this.source.view)).follow()
    return () => {
      stop()
      this.kept?.rows.show(undefined)
      this.details.closeAll()
    }
  }

  /** Has the rows that are in view loaded, where they are not all here. */
  askForRows(): void {
    if (this.viewport.isPrinting) return
    this.rows.show(() => {
      const { first, last } = this.viewport.lineWindow()
      const { details } = this.lines
      const indexAt = (line: number): number => line - details.filter((detail) => detail.line <= line).length
      return [indexAt(first), indexAt(last)]
    })
  }

  private get needs(): ReadonlyMap<GridColumn, number> | undefined {
    const { columns, measured } = this
    const { ruler } = this.viewport.measures
    const { sort, groupBy } = this.source.view.settings
    const hasHeaders = this.style.columnHeadersVisible !== false
    const { tree, filterRow } = this.style
    const inputs = [columns, ruler, sort, groupBy, hasHeaders, tree, filterRow]
    if (!ruler || measured?.inputs.every((input, i) => input === inputs[i])) return measured?.needs
    const sorted = parseSort(sort)
    // A sort by several columns shows each one's rank too.
    const marksOf = ({ field, style }: GridColumn): number =>
      (sorted.some(({ column }) => column === field) ? Math.min(sorted.length, 1.5) : 0) +
      Number(groupBy.some(({ column }) => column === field)) +
      Number(style.filterType === 'values' && !filterRow)
    const used = hasHeaders ? ruler : { ...ruler, header: () => 0 }
    this.measured = {
      inputs,
      needs: new Map(
        columns.map((column) => [column, needOf(column, marksOf(column), used, tree !== undefined)]),
      ),
    }
    return this.measured.needs
  }

  private get relations(): DataRelation[] {
    const { childRelations } = this.source.table
    const wanted =
      this.style.relations ?? childRelations.flatMap(({ name }) => (name === this.style.tree ? [] : name))
    return wanted.flatMap((name) => childRelations.filter((relation) => relation.name === name))
  }
}
