'use client'
import { memo, type ReactElement, useContext } from 'react'
import { useStore } from 'zustand'
import { typeDecimalMark, useSettings } from '../../../react/contract.js'
import { classNames } from '../../parts/class-names.js'
import type { PlacedColumn } from '../columns/column-layout.js'
import type { Parts } from '../grid-parts.js'
import type { FilterState, HeaderState, RowFrame } from '../grid-state.js'
import { cellProps, columnNumber, focusProps, rowProps } from './cell-props.js'
import { GridClassesContext } from './grid-classes.js'
import { GridIcon } from './grid-icon.js'
import { RowHeader } from './row-header.js'
import { useFilterText } from './use-filter-text.js'

type Grid = Parts<'table' | 'query' | 'focus' | 'store' | 'run'>

/** In a narrower header the menu button would take most of the room for a click that sorts. */
const WIDTH_FOR_MENU = 80
const MENU_BUTTON_WIDTH = 18

interface CellProps<State> {
  readonly frame: RowFrame
  readonly placed: PlacedColumn
  readonly state: State
}

/** A form is reset after its action, and that must leave the filter on show. */
function resetToValue(select: HTMLSelectElement | null): void {
  for (const option of select?.options ?? []) option.defaultSelected = option.selected
}

function HeaderCell({ frame, placed, state }: CellProps<HeaderState>): ReactElement {
  const { column, index, width, slack } = placed
  const classes = useContext(GridClassesContext)
  const { strings } = useSettings()
  const isChosen = state.chosen?.includes(column.name)
  const rank = state.sort.findIndex((term) => term.column === column.name)
  const order = rank < 0 ? undefined : state.sort[rank]!.descending ? 'descending' : 'ascending'
  return (
    <div
      role="columnheader"
      aria-sort={order}
      aria-haspopup="menu"
      {...cellProps(frame, placed)}
      {...focusProps(frame, state.active === index)}
      className={classNames('rb-grid-cell', classes.header, state.className)}
      aria-description={
        [column.style.headerGroup, isChosen && strings.gridFiltered].filter(Boolean).join(', ') || undefined
      }
      data-sort={order}
    >
      {!column.caption && <span role="img" aria-label={column.name} />}
      {state.groupBy.includes(column.name) && <GridIcon name="grouped" />}
      <span className="rb-grid-title">{column.caption}</span>
      {order && (
        <span className="rb-grid-sort" aria-hidden data-rank={state.sort.length > 1 ? rank + 1 : undefined}>
          <GridIcon name={order} />
        </span>
      )}
      {column.listsValues && state.chosen && (
        <span
          className="rb-grid-funnel"
          aria-hidden
          title={strings.gridFilterValues}
          data-on={isChosen || undefined}
        >
          <GridIcon name="filter" />
        </span>
      )}
      {width >= WIDTH_FOR_MENU && slack >= MENU_BUTTON_WIDTH && (
        <span className="rb-grid-menu-button" aria-hidden>
          <GridIcon name="menu" />
        </span>
      )}
      <span className="rb-grid-resizer" aria-hidden />
    </div>
  )
}

/** The row above the headers. */
function HeaderGroups({
  model,
  frame,
  state,
}: Omit<CellProps<HeaderState>, 'placed'> & { model: Grid }): ReactElement {
  const { active = -1, spans } = state.groups!
  return (
    <div {...rowProps(frame, -frame.headerRowCount)} data-state="groups">
      {frame.rowHeaderWidth > 0 && <div role="gridcell" aria-colindex={1} className="rb-grid-lead" />}
      {spans.map(({ caption, start, end, pinned, inset }) => (
        <div
          key={start}
          role={caption ? 'columnheader' : 'gridcell'}
          className={classNames('rb-grid-cell', state.className)}
          aria-colindex={columnNumber(frame, start)}
          aria-colspan={end - start + 1}
          data-from={model.table.placed[start]?.column.name}
          data-pinned={pinned || undefined}
          style={{
            gridColumn: `${columnNumber(frame, start)} / span ${end - start + 1}`,
            ...(pinned && { [pinned === 'start' ? 'insetInlineStart' : 'insetInlineEnd']: inset }),
          }}
          {...focusProps(frame, start <= active && active <= end)}
        >
          <span className="rb-grid-title">{caption}</span>
        </div>
      ))}
    </div>
  )
}

function FilterCell({ model, frame, placed, state }: CellProps<FilterState> & { model: Grid }): ReactElement {
  const { strings } = useSettings()
  const { column, index } = placed
  const text = state.texts[index] ?? ''
  const apply = (typed: string): void => model.query.setFilter(column.name, typed)
  const input = useFilterText(model, text, apply)
  const focus = focusProps(frame, state.active === index)
  const control = { ...focus, className: 'rb-grid-filter', 'aria-label': strings.gridFilter(column.caption) }
  const isCompared = column.kind === 'number' || column.kind === 'date'
  return (
    <div role="gridcell" {...cellProps(frame, placed)} {...(!column.isPlain && focus)}>
      {!column.isPlain ? null : column.listsValues ? (
        <button
          type="button"
          aria-haspopup="dialog"
          aria-description={text || strings.gridFilterAll}
          {...control}
          onClick={() => model.run(() => model.focus.showMenu({ column: column.name, listsValues: true }))}
        >
          <span>{text || strings.gridFilterAll}</span>
          <GridIcon name="filter" />
        </button>
      ) : column.kind === 'boolean' ? (
        <select
          {...control}
          ref={(select) => resetToValue(select)}
          value={text}
          onChange={({ target }) => model.run(() => apply(target.value))}
        >
          <option value="">{strings.gridFilterAll}</option>
          <option value="true">{strings.trueText}</option>
          <option value="false">{strings.falseText}</option>
          {column.data!.allowNull && <option value="=">{strings.gridBlank}</option>}
        </select>
      ) : (
        <input
          type="text"
          autoComplete="off"
          spellCheck={false}
          placeholder={isCompared ? '=  <  >  ..' : strings.gridFilterText}
          title={state.errors[index]}
          aria-invalid={state.errors[index] !== undefined || undefined}
          {...control}
          {...input}
          onKeyDown={(event) => {
            if (column.kind === 'number') typeDecimalMark(event, column.wording.locale)
            input.onKeyDown(event)
          }}
        />
      )}
    </div>
  )
}

export const Header = memo(function Header({ model }: { model: Grid }): ReactElement {
  const { strings } = useSettings()
  const frame = useStore(model.store, (state) => state.frame)
  const header = useStore(model.store, (state) => state.header)
  const filters = useStore(model.store, (state) => state.filters)
  return (
    <div role="rowgroup" className="rb-grid-head" hidden={!header && !filters}>
      {header?.groups && <HeaderGroups {...{ model, frame }} state={header} />}
      {header && (
        <div {...rowProps(frame, filters ? -2 : -1)} data-state="header">
          <RowHeader
            frame={frame}
            role="columnheader"
            label={strings.gridRowHeaders}
            tick={
              header.allTicked === undefined
                ? undefined
                : { checked: header.allTicked, label: strings.gridTickAll }
            }
          />
          {frame.columns.map((placed) => (
            <HeaderCell key={placed.column.name} {...{ frame, placed }} state={header} />
          ))}
        </div>
      )}
      {filters && (
        <div {...rowProps(frame, -1)} data-state="filter">
          <RowHeader frame={frame} label={strings.gridFilterRow}>
            <GridIcon name="filter" />
          </RowHeader>
          {frame.columns.map((placed) => (
            <FilterCell key={placed.column.name} {...{ model, frame, placed }} state={filters} />
          ))}
        </div>
      )}
    </div>
  )
})
