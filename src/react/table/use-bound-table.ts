'use client'
import {
  type ColumnDef,
  columnFilteringFeature,
  type ColumnFiltersState,
  columnOrderingFeature,
  columnPinningFeature,
  columnSizingFeature,
  columnVisibilityFeature,
  functionalUpdate,
  globalFilteringFeature,
  type PaginationState,
  type ReactTable,
  type RowSelectionState,
  rowPaginationFeature,
  rowSelectionFeature,
  rowSortingFeature,
  type SortingState,
  type TableFeatures,
  type TableOptions,
  type Updater,
  useTable,
} from '@tanstack/react-table'
import { useEffect, useMemo, useState } from 'react'
import type { BindingSource, RowSnapshot } from '../../binding/contract.js'
import type { Shape } from '../../data/contract.js'
import type { DataRowView } from '../../views/contract.js'
import { useSettings } from '../settings.js'
import { useAttempt } from '../use-attempt.js'
import { useFromSource } from '../use-selected.js'
import {
  boundColumns,
  type Definition,
  filterFor,
  type FilterOf,
  sortingOf,
  sortOf,
  withAbilities,
} from './columns.js'
import { ShownRows } from './shown-rows.js'

const PAGE_SIZE = 100

const FEATURES = {
  columnFilteringFeature,
  columnOrderingFeature,
  columnPinningFeature,
  columnSizingFeature,
  columnVisibilityFeature,
  globalFilteringFeature,
  rowPaginationFeature,
  rowSelectionFeature,
  rowSortingFeature,
}

/** The features that every bound table has, for `ColumnDef` and `createColumnHelper`. */
export type BoundTableFeatures = typeof FEATURES

/** What the source decides. */
type Taken =
  | `manual${'Sorting' | 'Filtering' | 'Pagination'}`
  | `on${'Sorting' | 'ColumnFilters' | 'GlobalFilter' | 'Pagination' | 'RowSelection'}Change`
  | ('data' | 'features' | 'columns' | 'getRowId' | 'rowCount' | 'pageCount' | 'enableMultiRowSelection')

/** TanStack Table's options, less those that the source decides. */
export type BoundTableOptions<T extends Shape = Shape, F extends TableFeatures = BoundTableFeatures> = Omit<
  TableOptions<F & BoundTableFeatures, RowSnapshot<T>>,
  Taken
> & {
  /** TanStack's column definitions. Those whose `accessorKey` or `id` names a column can sort and filter. */
  readonly columns: TableOptions<F, RowSnapshot<T>>['columns']
  /** Further features, such as those that the columns were typed with. */
  readonly features?: F
  /** The positions of the rows to build, from a virtualiser. It takes the place of pages. */
  readonly range?: readonly [first: number, last: number]
  /** Turns a column's filter value into expression text. Undefined leaves the usual filter. */
  readonly filterOf?: (id: string, value: unknown) => string | undefined
}

/** A TanStack table over the rows that are on show. Its selected row is the source's current one. */
export type BoundTable<T extends Shape = Shape, F extends TableFeatures = BoundTableFeatures> = ReactTable<
  F & BoundTableFeatures,
  RowSnapshot<T>
> & {
  /** The row view behind one of the table's rows, to edit or delete. */
  readonly rowViewOf: (row: { readonly original: RowSnapshot<T> }) => DataRowView<T>
}

interface Filters {
  readonly columnFilters: ColumnFiltersState
  readonly globalFilter: unknown
}

/** Narrows the source beside its own filter, for as long as the table is mounted. */
function useExtraFilter(source: BindingSource, filter: string): void {
  const attempt = useAttempt()
  const view = useFromSource(source, () => source.view)
  // A filter that would hide a refused edit waits for it to end.
  const isRefused = useFromSource(source, () => source.store.getState().errors.length > 0)
  useEffect(() => {
    const { extraFilters } = view.settings
    if (filter && !extraFilters.includes(filter))
      attempt(() => source.narrow({ extraFilters: [...extraFilters, filter] }))
  }, [source, view, filter, isRefused, attempt])
  useEffect(() => {
    if (!filter) return undefined
    return () =>
      source.act(() =>
        view.configure({ extraFilters: view.settings.extraFilters.filter((each) => each !== filter) }),
      )
  }, [source, view, filter])
}

/** A new sort or filter goes to the first page, and a move to another row goes to that row's. */
function usePages(source: BindingSource, query: string, initial: Partial<PaginationState> | undefined) {
  const { count, position, current } = useFromSource(source, () => {
    const { count, position, current } = source.store.getState()
    return { count, position, current }
  })
  const [page, setPage] = useState({ pageIndex: 0, pageSize: PAGE_SIZE, ...initial })
  const [seen, setSeen] = useState({ query, current })
  if (seen.query !== query || seen.current !== current) {
    setSeen({ query, current })
    setPage({
      ...page,
      pageIndex: seen.query === query ? Math.floor(Math.max(0, position) / page.pageSize) : 0,
    })
  }
  const { pageSize } = page
  const pageIndex = Math.max(0, Math.min(page.pageIndex, Math.ceil(count / pageSize) - 1))
  const pagination = useMemo(() => ({ pageIndex, pageSize }), [pageIndex, pageSize])
  return { count, current, pagination, setPage }
}

/** A TanStack Table whose sorting, filters and current row are a binding source's. It builds only the rows on show. */
export function useBoundTable<T extends Shape, F extends TableFeatures = BoundTableFeatures>(
  source: BindingSource<T>,
  options: BoundTableOptions<NoInfer<T>, F>,
): BoundTable<T, F>
export function useBoundTable(source: BindingSource, options: object): object {
  const { columns: definitions, features, range, filterOf, ...rest } = options as BoundTableOptions
  const { initialState } = rest
  const { locale } = useSettings()
  const attempt = useAttempt()
  const [table, columnCount, sort] = useFromSource(
    source,
    () => [source.table, source.table.columns.length, source.sort] as const,
  )
  const bound = useMemo(
    () => boundColumns(columnCount > 0 ? (definitions as readonly Definition[]) : [], table),
    [definitions, table, columnCount],
  )
  const filtersAny = filterOf !== undefined
  const columns = useMemo(
    () =>
      withAbilities(definitions as readonly Definition[], bound, filtersAny) as ColumnDef<
        BoundTableFeatures,
        RowSnapshot
      >[],
    [definitions, bound, filtersAny],
  )
  const sorting = useMemo(() => sortingOf(sort, bound, table), [sort, bound, table])

  const [filters, setFilters] = useState<Filters>({
    columnFilters: initialState?.columnFilters ?? [],
    globalFilter: initialState?.globalFilter,
  })
  const filter = columnCount > 0 ? filterFor(filters, bound, filterOf as FilterOf | undefined, locale) : ''
  useExtraFilter(source, filter)

  const applied = useFromSource(source, () => source.view.settings.extraFilters.includes(filter))
  const { count, current, pagination, setPage } = usePages(
    source,
    JSON.stringify([sort, filter, applied]),
    initialState?.pagination,
  )
  const start = pagination.pageIndex * pagination.pageSize
  const [first, last] = range ?? [start || 0, (start || 0) + pagination.pageSize - 1]
  const shown = useMemo(() => new ShownRows(source), [source])
  const data = useFromSource(source, () => shown.between(Math.max(0, first), last + 1))
  const remote = useFromSource(source, () => source.bound.remote)
  useEffect(() => {
    remote?.show(shown, [[first, last]])
    return () => remote?.show(shown, undefined)
  }, [remote, shown, first, last])

  const currentId = current && shown.idOf(current)
  const rowSelection = useMemo((): RowSelectionState => (currentId ? { [currentId]: true } : {}), [currentId])
  const select = (updater: Updater<RowSelectionState>): void => {
    const wanted = functionalUpdate(updater, rowSelection)
    const view = data
      .map((row) => shown.viewOf(row))
      .find((each) => each !== current && wanted[shown.idOf(each)])
    if (view && source.indexOf(view) >= 0) attempt(() => source.moveTo(source.indexOf(view)))
  }
  const setFilter =
    <Name extends keyof Filters>(name: Name) =>
    (updater: Updater<Filters[Name]>) =>
      setFilters((old) => ({ ...old, [name]: functionalUpdate(updater, old[name]) }))

  const made = useTable({
    sortDescFirst: false,
    ...rest,
    features: { ...features, ...FEATURES },
    ...{ columns, data, rowCount: count },
    ...{ manualSorting: true, manualFiltering: true, manualPagination: true, enableMultiRowSelection: false },
    getRowId: (row) => shown.idOf(shown.viewOf(row)),
    state: { ...rest.state, ...filters, sorting, pagination, rowSelection },
    onSortingChange: (updater: Updater<SortingState>) =>
      attempt(() =>
        source.setSort(sortOf(functionalUpdate(updater, sortingOf(source.sort, bound, table)), bound)),
      ),
    onColumnFiltersChange: setFilter('columnFilters'),
    onGlobalFilterChange: setFilter('globalFilter'),
    onPaginationChange: (updater) => setPage(functionalUpdate(updater, pagination)),
    onRowSelectionChange: select,
  })
  return useMemo(
    (): BoundTable => ({ ...made, rowViewOf: ({ original }) => shown.viewOf(original) }),
    [made, shown],
  )
}
