'use client'
import { type ComponentProps, type ReactElement, type ReactNode, useMemo, useRef, useState } from 'react'
import { useStore } from 'zustand'
import {
  type BindingSource,
  BindingSourceClass,
  type CheckedMember,
  type DataMember,
  type DataSource,
  type SourceShape,
} from '../../binding/contract.js'
import {
  useBindingSource,
  useLayoutEffect,
  useSettings,
  useStableCallback,
  withRef,
} from '../../react/contract.js'
import type { DataRowView } from '../../views/contract.js'
import { classNames } from '../parts/class-names.js'
import { useDisabledByFieldset } from '../parts/use-disabled-by-fieldset.js'
import { type GridLayout, Layouts } from './columns/saved-layout.js'
import type { GridOptions } from './grid-options.js'
import { GridSession } from './grid-session.js'
import type { ColumnStyles, TableOptions, TableStyles } from './grid-styles.js'
import { GridBar } from './view/grid-bar.js'
import { type GridClasses, GridClassesContext, useSteadyClasses } from './view/grid-classes.js'
import { GridView } from './view/grid-view.js'

/** The props of `DataGrid`. `className` and `style` go to its outermost element, and any others to the grid itself. */
export interface DataGridProps<
  Source extends DataSource = DataSource,
  Member extends DataMember | undefined = undefined,
  Lists extends readonly unknown[] = readonly unknown[],
  TableLists extends readonly unknown[] = readonly unknown[],
>
  extends
    TableOptions<NoInfer<SourceShape<Source, Member>>>,
    Omit<ComponentProps<'div'>, 'children' | 'role'> {
  /** A binding source, whose current row and edit the grid shares, or anything that one can show. */
  dataSource: Source
  /** The table, relation or path to show within `dataSource`. */
  dataMember?: CheckedMember<Source, Member>
  /** The columns of the grid's own table. Without any, they come from the schema. */
  columns?: ColumnStyles<SourceShape<Source, Member>, Lists>
  /** A style for each table that the grid may come to show. */
  tableStyles?: TableStyles<SourceShape<Source, Member>, TableLists>
  /** A title above the grid, which also names it. */
  caption?: ReactNode
  /** Pixels for the part that scrolls, or a CSS length for the whole. Without it the grid grows with its rows. */
  height?: number | string
  /** Shows child rows in a nested grid under their parent, or in its place. */
  details?: 'expand' | 'drillDown'
  /** Hears of each list of child rows that `details` opens, to load or sort it. A function that it returns is called on closing. */
  onDetailsOpen?: (details: BindingSource) => unknown
  /** Where the drill-down is, as text for an address, such as `ALDBI/CustomerOrders`. The grid goes there whenever it differs. */
  path?: string
  /** Hears the new path. `replace` is true where the user made no move, as when a save gives a parent its key. */
  onPathChange?: (path: string, options: { readonly replace: boolean }) => void
  /** Whether drill-down starts with its strip of parent rows shown. The default is true. */
  parentRowsVisible?: boolean
  /** Adds a box that searches every column. */
  quickSearch?: boolean
  /** Gives each row of the grid's own table a check box. */
  selection?: 'checkbox'
  /** Hears the ticked rows whenever they differ, those that a filter hides included. */
  onSelectionChange?: NoInfer<(rows: DataRowView<SourceShape<Source, Member>>[]) => void>
  /** A layout to restore, at first and whenever it differs. */
  layout?: GridLayout | null
  /** Hears the new layout, to store, whenever the user changes it. */
  onLayoutChange?: (layout: GridLayout) => void
  /** Classes for the element that scrolls, and for each header cell, row of data and cell in one. */
  classNames?: GridClasses
  /** Shows that rows are on their way. The grid knows that by itself where its source does. */
  loading?: boolean
  /** Why the rows could not be loaded. */
  error?: unknown
  /** What to show when there are no rows. */
  empty?: ReactNode
}

type AnyProps = DataGridProps<BindingSource, undefined>

function useLayouts(layout: AnyProps['layout'], onLayoutChange: AnyProps['onLayoutChange']): Layouts {
  const { reportError } = useSettings()
  const [layouts] = useState(() => {
    const created = new Layouts()
    try {
      created.restore(layout)
    } catch {
      // It is reported below, once the grid is on the page.
    }
    return created
  })
  const notify = useStableCallback((edited: GridLayout) => onLayoutChange?.(edited))
  useLayoutEffect(() => layouts.events.on('edited', notify), [layouts, notify])
  // A layout that is parsed anew by each render is still the same one.
  const text = JSON.stringify(layout ?? null)
  useLayoutEffect(() => {
    try {
      layouts.restore(JSON.parse(text) as GridLayout | null)
    } catch (error) {
      reportError(error)
    }
  }, [layouts, text, reportError])
  return layouts
}

function useSession(source: BindingSource, options: GridOptions, layouts: Layouts): GridSession {
  const [kept, keep] = useState(() => ({ source, session: new GridSession(source, options, layouts) }))
  const current =
    kept.source === source ? kept : { source, session: new GridSession(source, options, layouts) }
  if (current !== kept) keep(current)
  const { session } = current
  useLayoutEffect(() => session.configure(options))
  useLayoutEffect(() => session.attach(), [session])
  return session
}

function PlainDataGrid<
  Source extends DataSource,
  const Member extends DataMember | undefined = undefined,
  const Lists extends readonly unknown[] = readonly unknown[],
  const TableLists extends readonly unknown[] = readonly unknown[],
>(props: DataGridProps<Source, Member, Lists, TableLists>): ReactElement
function PlainDataGrid(props: AnyProps): ReactElement {
  // prettier-ignore
  const {
    dataSource, dataMember, tableStyles, caption, height, details, parentRowsVisible = true, quickSearch = false,
    onDetailsOpen, layout, onLayoutChange, className, style, columns, rowHeight, headerHeight, alternatingRows,
    columnHeadersVisible, rowHeadersVisible, allowSorting, readOnly, filterRow, groupBy, relations, rowClassName,
    commands, deleteButtons, path, onPathChange, tree, reorderBy, headerClassName, selection, onSelectionChange,
    classNames: parts, ...rest
  } = props
  // prettier-ignore
  const own = {
    columns, rowHeight, headerHeight, alternatingRows, columnHeadersVisible, rowHeadersVisible, allowSorting, readOnly,
    filterRow, groupBy, relations, rowClassName, commands, deleteButtons, tree, reorderBy, headerClassName,
  }
  const { locale, currency, strings, reportError } = useSettings()
  const wording = useMemo(() => ({ locale, currency, strings }), [locale, currency, strings])
  const isAlone = !(dataSource instanceof BindingSourceClass)
  const isShared = !isAlone && !dataMember
  const ownSource = useBindingSource((isShared ? null : dataSource) as null, dataMember as undefined)
  const frame = useRef<HTMLDivElement>(null)
  const isDisabled = useDisabledByFieldset(frame)
  const session = useSession(
    isShared ? dataSource : ownSource,
    {
      ...({ own, tableStyles } as Pick<GridOptions, 'own' | 'tableStyles'>),
      details,
      onDetailsOpen,
      onPathChange,
      selection,
      onSelectionChange,
      quickSearch,
      isAlone,
      isDisabled,
      wording,
      reportError,
    },
    useLayouts(layout, onLayoutChange),
  )
  useLayoutEffect(() => void (path !== undefined && session.showPath(path)), [session, path])
  const { levels } = useStore(session.store)
  const { model } = levels.at(-1)!
  const classes = useSteadyClasses(parts)
  const grid = (
    <div
      ref={frame}
      className={classNames('rb-grid-frame', className)}
      style={{ height: typeof height === 'string' ? height : undefined, ...style }}
    >
      <GridBar {...{ levels, caption, quickSearch, parentRowsVisible }}>
        {(labelledBy) => (
          <GridView
            key={levels.length}
            tabIndex={-1}
            aria-labelledby={rest['aria-label'] === undefined ? labelledBy : undefined}
            {...rest}
            {...(levels.length > 1 && { 'aria-label': undefined, 'aria-labelledby': labelledBy })}
            {...{ model, height }}
          />
        )}
      </GridBar>
    </div>
  )
  return <GridClassesContext.Provider value={classes}>{grid}</GridClassesContext.Provider>
}

/** An editable grid of any size, bound to the same current row and the same edit as the controls beside it. */
export const DataGrid = /* @__PURE__ */ withRef(PlainDataGrid)
