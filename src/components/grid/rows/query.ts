import { shallow } from 'zustand/vanilla/shallow'
import { columnIsLoaded, listIsComplete } from '../../../binding/contract.js'
import type { DataColumn, DataRow, RecordFilter } from '../../../data/contract.js'
import { formatSort, parseSort, type SortTerm } from '../../../expression/contract.js'
import { errorText } from '../../../react/contract.js'
import type { DataView, ViewSettings } from '../../../views/contract.js'
import type { GridColumn } from '../columns/grid-column.js'
import { ShownTexts } from '../columns/shown-texts.js'
import type { ShownTable } from '../shown-table.js'
import { Refusal } from '../interaction/refusals.js'
import { allOf, columnFilter, orAmong, searchFilter } from './filters.js'
import type { GroupTerm } from './summary.js'

/** The values that are ticked in a column's list, or with `isExcept` those that are not. */
export interface ValueChoice {
  readonly isExcept: boolean
  /** By what tells one entry of the list from another, the stored values that it stands for. */
  readonly values: ReadonlyMap<unknown, readonly unknown[]>
  readonly summary: string
  readonly filter: RecordFilter
}

/** The sort, groups, filters and search that the grid has its source's view apply. */
export class Query {
  /** The text in the filter row, and what is wrong with it, by column name. */
  readonly filterTexts = new Map<string, string>()
  readonly filterErrors = new Map<string, string>()
  readonly choices = new Map<string, ValueChoice>()
  search = ''
  /** Rises each time the user asks for other rows. */
  revision = 0
  private filter: RecordFilter | undefined
  /** What the filter is made of. */
  private parts: RecordFilter[] = []
  /** The columns that the user has sorted by, since two may show one field. */
  private sortedBy: string[] = []
  /** The rows that were added under the filter. They stay in sight until the user asks for other rows. */
  private added = new Set<DataRow>()
  /** What the view's filter was made from. */
  private filteredBy: unknown[] = []
  /** The columns that the filter has left out, because some of their values are not loaded. */
  private lacking: GridColumn[] = []
  private groups: ViewSettings['groupBy'] = []
  /** The source's own sort, from before the user's took its place. */
  private replacedSort: string | undefined
  private readonly texts = new Map<string, ShownTexts>()

  constructor(private readonly table: ShownTable) {}

  get isFiltered(): boolean {
    return this.filter !== undefined
  }

  /** A lookup column that code has sorted is in the order of its values, which is not the order that it shows. */
  get sort(): SortTerm[] {
    const { view } = this.table.source
    return parseSort(view.sort).flatMap((term) => {
      const field = view.table.getColumn(term.column).name
      const shown = this.table.columns.filter((column) => column.field === field)
      const fitting = shown.filter(({ lookup }) => !lookup || view.settings.comparers.has(field))
      const column = fitting.find(({ name }) => this.sortedBy.includes(name)) ?? fitting[0]
      return column || shown.length === 0 ? { ...term, column: column?.name ?? field } : []
    })
  }

  get groupBy(): string[] {
    const { savedLayout, style, source, rows } = this.table
    const names =
      rows.canGroup && !this.table.treeRelation ? (savedLayout?.groupBy ?? style.groupBy ?? []) : []
    const usable = names.flatMap((name) => {
      const data = source.table.core.columns.find(this.fieldOf(name))
      return data && this.hasValues(data) ? (this.table.column(name)?.name ?? data.name) : []
    })
    return [...new Set(usable)]
  }

  canSort(column: GridColumn): boolean {
    return column.isPlain && (column.style.allowSorting ?? this.table.style.allowSorting ?? true)
  }

  setSort(sort: readonly SortTerm[]): void {
    const { table } = this
    const refused = sort.find(({ column }) => !this.serverCanSort(column))
    if (refused) throw new Refusal(table.strings.gridNoServerSort(table.column(refused.column)!.caption))
    this.requireValues(sort.map(({ column }) => column))
    this.applySort(sort)
    this.revision++
    this.table.editLayout({ sort })
  }

  setGroupBy(groupBy: readonly string[]): void {
    this.requireValues(groupBy)
    this.revision++
    this.table.editLayout({ groupBy })
  }

  setFilter(name: string, text: string): void {
    if (text === '') this.filterTexts.delete(name)
    else this.filterTexts.set(name, text)
    this.revision++
    this.applyFilter()
  }

  setChoice(name: string, choice: ValueChoice | undefined): void {
    if (choice) this.choices.set(name, choice)
    else this.choices.delete(name)
    this.revision++
    this.applyFilter()
  }

  /** The view's extra filters as they would be without a column's choice of values. */
  filtersWithout(name: string): ViewSettings['extraFilters'] {
    const others = this.table.source.view.settings.extraFilters.filter((other) => other !== this.filter)
    return [...others, ...this.parts.filter((part) => part !== this.choices.get(name)?.filter)]
  }

  setSearch(text: string): void {
    this.search = text
    this.revision++
    this.applyFilter()
  }

  /** Lifts the filters and the search. */
  clear(): void {
    if (!this.isFiltered) return
    this.filterTexts.clear()
    this.choices.clear()
    this.setSearch('')
  }

  noteNewRow(): void {
    const { pendingRow } = this.table.source.view
    if (pendingRow && this.isFiltered) this.added.add(pendingRow)
  }

  /** Applies the layout's sort, or where it has none any more, gives the source its own back. */
  restoreSort(): void {
    const { source, savedLayout } = this.table
    const { replacedSort } = this
    if (savedLayout?.sort) return this.applySort(savedLayout.sort)
    if (replacedSort === undefined) return
    source.view.configure({ sort: replacedSort, comparers: new Map() })
    source.setSort(replacedSort)
    this.replacedSort = undefined
  }

  /** The source shows another list. A sort that has carried over to it is by value, even for a lookup. */
  takeUp(isOtherTable: boolean): void {
    const { source, savedLayout: { sort } = {} } = this.table
    if (isOtherTable) this.replacedSort = undefined
    if (isOtherTable) this.choices.clear()
    if (sort && (isOtherTable || formatSort(this.byField(sort)) === source.sort)) this.applySort(sort)
  }

  private fieldOf(name: string): string {
    return this.table.column(name)?.field ?? name
  }

  private byField(sort: readonly SortTerm[]): SortTerm[] {
    return sort.map((term) => ({ ...term, column: this.fieldOf(term.column) }))
  }

  /** A server has a lookup's texts only where they are a column of a parent. */
  private serverCanSort(name: string): boolean {
    const texts = this.table.rows.isOnServer ? this.lookupTexts(name) : undefined
    return !texts || texts.compare.field !== undefined
  }

  /** Rows that were put in order or picked by a part of their values would pass for the truth. */
  private hasValues(data: DataColumn): boolean {
    return this.table.rows.isOnServer || this.table.summary.isComplete(data)
  }

  private requireValues(names: readonly string[]): void {
    const { source, strings } = this.table
    const lacking = names
      .map((name) => source.table.getColumn(this.fieldOf(name)))
      .find((data) => !this.hasValues(data))
    if (lacking)
      throw new Refusal(strings.gridLacksValues(this.table.column(lacking.name)?.caption ?? lacking.caption))
  }

  /** A lookup's text is sent as the values that have it, which only a whole list can tell. */
  private serverCanFilter({ lookup }: GridColumn): boolean {
    return !this.table.rows.isOnServer || !lookup || listIsComplete(lookup.list.source)
  }

  /** Columns that the table no longer has are left out. */
  private applySort(wanted: readonly SortTerm[]): void {
    const { source } = this.table
    const terms = wanted.filter(
      ({ column }, i) =>
        source.table.core.columns.exactly(this.fieldOf(column)) &&
        this.serverCanSort(column) &&
        wanted.findLastIndex((other) => this.fieldOf(other.column) === this.fieldOf(column)) === i,
    )
    const comparers = new Map(
      terms.flatMap(({ column }) => {
        const texts = this.lookupTexts(column)
        return texts ? [[this.fieldOf(column), texts.compare] as const] : []
      }),
    )
    const sort = formatSort(this.byField(terms))
    this.sortedBy = terms.map(({ column }) => column)
    this.replacedSort ??= source.sort
    source.act(() => {
      source.view.configure({ sort, comparers, groupBy: this.groupTerms(terms) })
      source.setSort(sort)
    })
    this.groups = source.view.settings.groupBy
  }

  /** Catches up with the columns, their lookups and the layout. */
  sync(): void {
    const { source, orderColumn } = this.table
    if (orderColumn && !source.view.sort)
      source.setSort(formatSort([{ column: orderColumn.name, descending: false }]))
    const stale = [...this.texts].filter(([name, texts]) => !texts.follow(this.table.column(name)))
    for (const [name] of stale) this.texts.delete(name)
    const { comparers } = source.view.settings
    const cannotBeSent = this.table.rows.isOnServer && [...comparers.values()].some(({ field }) => !field)
    if (stale.some(([name]) => comparers.has(this.fieldOf(name))) || cannotBeSent) this.applySort(this.sort)
    const groupBy = this.groupTerms(this.sort)
    // Another grid on the same source may have grouped it since, and the last to ask has its way.
    if (groupBy.length !== this.groups.length || groupBy.some((term, i) => !shallow(term, this.groups[i])))
      source.view.configure({ groupBy: (this.groups = groupBy) })
    if (stale.length > 0) this.filteredBy = []
    // A filter that had to wait for a refused edit is applied once that has ended.
    if (!source.tracker.hasEdit) this.applyFilter()
  }

  /** Takes the grid's filter and groups off a view, which may outlive the grid. */
  release(view: DataView): void {
    const { extraFilters, groupBy, comparers } = view.settings
    view.configure({
      extraFilters: this.filter && extraFilters.filter((filter) => filter !== this.filter),
      comparers: [...this.texts].some(([name, { compare }]) => comparers.get(this.fieldOf(name)) === compare)
        ? new Map()
        : undefined,
      groupBy: groupBy === this.groups && groupBy.length > 0 ? [] : undefined,
    })
    this.filter = undefined
    this.filteredBy = []
    this.groups = []
  }

  private readonly textsOf = (column: GridColumn): ShownTexts => {
    if (!this.texts.has(column.name)) this.texts.set(column.name, new ShownTexts(column))
    return this.texts.get(column.name)!
  }

  private lookupTexts(name: string): ShownTexts | undefined {
    const column = this.table.column(name)
    return column?.lookup && column.data ? this.textsOf(column) : undefined
  }

  private groupTerms(sort: readonly SortTerm[]): GroupTerm[] {
    return this.groupBy.map((name) => {
      const column = this.table.column(name)
      const texts = column?.data && (column.lookup || column.mayHideDigits) ? this.textsOf(column) : undefined
      return {
        column: this.fieldOf(name),
        descending: sort.some((term) => this.fieldOf(term.column) === this.fieldOf(name) && term.descending),
        compare: texts?.compareForGroups,
        groupValueOf: texts?.groupValueOf,
      }
    })
  }

  /** Only filters that are on show apply, so that no row is ever missing for a reason that cannot be seen. */
  private applyFilter(): void {
    const { source, rows, placed, headerRows, options } = this.table
    const shown = placed.map(({ column }) => column).filter((column) => column.isPlain)
    const filtered = headerRows.includes('filter')
      ? shown.filter(({ name }) => this.filterTexts.has(name))
      : []
    const search = options.quickSearch ? this.search.trim() : ''
    const usable = search || filtered.length > 0 ? shown.filter((column) => this.serverCanFilter(column)) : []
    const chosen = shown.flatMap(
      ({ name, listsValues }) => (listsValues && this.choices.get(name)?.filter) || [],
    )
    const inputs = [
      search,
      ...chosen,
      // The values that a server is sent are those of each lookup's list as it is now.
      ...(rows.isOnServer ? usable.map(({ lookup }) => lookup?.list.getContents()) : []),
      ...filtered.flatMap(({ name, data }) => [data, this.filterTexts.get(name)]),
      ...(search ? shown.map(({ data }) => data) : []),
    ]
    if (
      shallow(inputs, this.filteredBy) &&
      !this.lacking.some(({ data }) => columnIsLoaded(source.view, data!))
    )
      return
    // The rows that the old filter hides may lack values too.
    const isLacking = ({ data }: GridColumn): boolean =>
      !rows.isOnServer && !columnIsLoaded(source.view, data!)
    this.lacking = (search ? shown : filtered).filter(isLacking)
    this.filterErrors.clear()
    const scope = { textsOf: this.textsOf, isOnServer: rows.isOnServer }
    const parts = filtered.flatMap((column) => {
      try {
        if (!usable.includes(column)) throw new Refusal(column.wording.strings.gridNoServerFilter)
        if (this.lacking.includes(column))
          throw new Refusal(column.wording.strings.gridLacksValues(column.caption))
        return columnFilter(column, this.filterTexts.get(column.name)!, scope) ?? []
      } catch (error) {
        this.filterErrors.set(
          column.name,
          error instanceof Refusal ? error.message : errorText(error, column.wording.strings),
        )
        return []
      }
    })
    const all = [
      ...chosen,
      ...parts,
      searchFilter(
        usable.filter((column) => !this.lacking.includes(column)),
        search,
        scope,
      ) ?? [],
    ].flat()
    const added = new Set(this.filteredBy.length === 0 ? this.added : [])
    const filter = all.length > 0 ? orAmong(allOf(all), added, source.table) : undefined
    const others = source.view.settings.extraFilters.filter((other) => other !== this.filter)
    if (filter ?? this.filter) source.narrow({ extraFilters: filter ? [...others, filter] : others })
    this.filter = filter
    this.parts = all
    this.added = added
    this.filteredBy = inputs
  }
}
