import type { RowSnapshot } from '../../binding/contract.js'
import type { DataRowView } from '../../views/contract.js'
import type { Notice } from '../status/notices.js'
import type { HeaderSpan, PlacedColumn } from './columns/column-layout.js'
import type { TreeNode } from './features/tree.js'
import type { MenuRequest } from './grid-focus.js'
import type { WorkState } from './interaction/long-work.js'
import type { GridParts } from './grid-parts.js'
import type { OpenEditor } from './interaction/editing.js'

/** Text by the index of its column. */
export type ByColumn = Readonly<Record<number, string>>

export interface LineBase {
  readonly key: string
  readonly line: number
  /** The active column, on the line that has the focus. */
  readonly active: number | undefined
  /** The active line stays in the page when it is scrolled away, so that its focus and its editor stay too. */
  readonly parked: boolean
  readonly selected: readonly [start: number, end: number] | undefined
  readonly rowSelected: boolean
  readonly level: number
}

export interface RowState extends LineBase {
  readonly kind: 'row'
  readonly index: number
  readonly item: DataRowView
  readonly values: RowSnapshot
  readonly lookupTexts: ByColumn
  /** What stands in for each value that is not loaded. */
  readonly missing: ByColumn
  readonly originals: ByColumn
  /** Why each locked cell is. */
  readonly locks: ByColumn
  /** Whether a lock or a grant keeps it from being deleted. */
  readonly isKept: boolean
  readonly errors: ByColumn
  readonly rowError: string | undefined
  /** Says what someone else has done to a row that is being edited here. */
  readonly elsewhere: string | undefined
  readonly status: 'unchanged' | 'added' | 'modified' | 'deleted'
  readonly isCurrent: boolean
  readonly isNew: boolean
  readonly isEditing: boolean
  readonly readOnly: boolean
  readonly editor: Pick<OpenEditor, 'name' | 'initialText'> | undefined
  /** Whether its details are open, if it has any. */
  readonly expanded: boolean | undefined
  readonly node: TreeNode | undefined
  readonly isTicked: boolean | undefined
  /** The column whose cell has the fill handle. */
  readonly handle: number | undefined
  readonly className: string | undefined
}

export interface NewLineState extends LineBase {
  readonly kind: 'new'
}

export interface GapState extends LineBase {
  readonly kind: 'gap'
}

export interface GroupState extends LineBase {
  readonly kind: 'group'
  readonly caption: string
  readonly text: string
  readonly count: number
  readonly expanded: boolean
  readonly totals: ByColumn
}

export interface DetailState extends LineBase {
  readonly kind: 'detail'
  readonly item: DataRowView
  readonly grids: readonly { readonly caption: string; readonly model: GridParts }[]
}

export type LineState = RowState | NewLineState | GapState | GroupState | DetailState

/** What every row needs to know of the grid. */
export interface RowFrame {
  readonly columns: readonly PlacedColumn[]
  readonly columnCount: number
  readonly headerRowCount: number
  readonly rowHeaderWidth: number
  readonly hasDeleteButtons: boolean
  readonly hasGrips: boolean
  readonly hasCheckBoxes: boolean
  readonly wraps: boolean
  /** The column that shows a tree's levels. */
  readonly treeColumn: number | undefined
  readonly isTree: boolean
  readonly isNested: boolean
}

export interface HeaderState {
  readonly active: number | undefined
  readonly sort: readonly { readonly column: string; readonly descending: boolean }[]
  readonly groupBy: readonly string[]
  readonly className: string | undefined
  readonly allTicked: boolean | 'mixed' | undefined
  /** The columns that a choice of values filters. Undefined where the filter row shows that. */
  readonly chosen: readonly string[] | undefined
  readonly groups: { readonly active: number | undefined; readonly spans: readonly HeaderSpan[] } | undefined
}

export interface FilterState {
  readonly active: number | undefined
  readonly texts: ByColumn
  readonly errors: ByColumn
}

export interface FooterState {
  readonly active: number | undefined
  readonly line: number
  readonly totals: ByColumn
}

/** What to draw. It is immutable, and each part is replaced only when it differs. */
export interface GridState {
  readonly frame: RowFrame
  readonly header: HeaderState | undefined
  readonly filters: FilterState | undefined
  readonly footer: FooterState | undefined
  readonly body: { readonly lines: readonly LineState[]; readonly shift: number; readonly height: number }
  readonly outer: {
    readonly widths: readonly number[]
    /** Whether all the columns are in view at once. */
    readonly fits: boolean
    readonly rowCount: number
    readonly hasFooter: boolean
    readonly isEmpty: boolean
    readonly isFiltered: boolean
    readonly lacksRows: boolean
    readonly isScaled: boolean
    /** While the page is printed: how many of the rows are, if some are too many or not loaded. */
    readonly unprinted: { readonly printed: number; readonly count: number } | undefined
    readonly readOnly: boolean
    readonly loading: boolean
    readonly loadError: string | undefined
    readonly canRetry: boolean
    readonly messages: readonly string[]
    readonly notice: Notice | undefined
    /** Typing that had no cell to go to, with the reason. */
    readonly strayTexts: readonly string[]
    readonly rowHeight: number | undefined
    readonly headerHeight: number | undefined
    readonly alternatingRows: boolean | string
    readonly fault: Error | undefined
  }
  readonly work: WorkState | undefined
  readonly scrollRequests: number
  readonly menu: MenuRequest | undefined
  readonly hasFocus: boolean
  readonly search: string
}
