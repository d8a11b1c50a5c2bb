import {
  checkOptions,
  type DataRow,
  type RecordFilter,
  type RowFilter,
  type RowStateFilter,
  type Shape,
} from '../data/contract.js'
import type { Arrangement } from '../data/bulk.js'
import type { RowLink } from './row-link.js'

/** A view's settings. Each is also a property that can be assigned later. */
export interface DataViewOptions<T extends Shape = Shape> {
  /** Expression text, or a function of a row's values. Rows that fail it are left out. */
  readonly rowFilter?: RowFilter<T>
  /** Such as `'Country, CompanyName DESC'`. Without one, rows are in table order. */
  readonly sort?: string
  /** Defaults to `currentRows`. */
  readonly rowStateFilter?: RowStateFilter
  /** Whether rows may be added. */
  readonly allowNew?: boolean
  /** Whether rows may be changed. */
  readonly allowEdit?: boolean
  /** Whether rows may be deleted. */
  readonly allowDelete?: boolean
}

/** Decides a view's rows and their order in place of its filters and sort, which are applied elsewhere. */
export interface Ranking {
  /** Undefined for a row that is left out. A row keeps its rank for as long as the ranking is in use. */
  rankOf(record: number): number | undefined
  /** Throws for settings that cannot be applied. */
  check(settings: ViewSettings): void
  /** Whether the view has every row that its settings ask for. */
  isComplete(): boolean
}

/** Those, and what controls and relations add to them. */
export interface ViewSettings extends Required<DataViewOptions>, Required<Arrangement> {
  /** Filters that apply beside `rowFilter`, such as a grid's own. */
  readonly extraFilters: readonly (RowFilter | RecordFilter)[]
  readonly link: RowLink | undefined
  readonly ranking: Ranking | null
  /** A row that stays in the view whatever the filters, the link and its state say. */
  readonly held: DataRow | null
  /** The slots of rows that pass whatever the filters say, as the ancestors of a match in a tree do. */
  readonly spared: ReadonlySet<number> | null
}

export const DEFAULT_SETTINGS: ViewSettings = {
  rowFilter: '',
  sort: '',
  rowStateFilter: 'currentRows',
  allowNew: true,
  allowEdit: true,
  allowDelete: true,
  extraFilters: [],
  groupBy: [],
  comparers: new Map(),
  link: undefined,
  ranking: null,
  held: null,
  spared: null,
}

/** A misspelt filter would otherwise show every row. */
export function checkViewOptions(options: Partial<ViewSettings>): void {
  const known = ['rowFilter', 'sort', 'rowStateFilter', 'allowNew', 'allowEdit', 'allowDelete']
  const given = typeof options === 'object' && options?.link ? { ...options } : options
  if (given?.link) Reflect.deleteProperty(given, 'link')
  checkOptions(given, known, 'A DataView')
}
