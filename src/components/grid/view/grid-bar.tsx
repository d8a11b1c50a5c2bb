'use client'
import { type ReactElement, type ReactNode, useId, useState } from 'react'
import { useStore } from 'zustand'
import { snapshotOf } from '../../../binding/contract.js'
import { useFromSource, useSettings } from '../../../react/contract.js'
import { Button } from '../../parts/button.js'
import { captionOfRelation } from '../columns/resolve-columns.js'
import type { Parts } from '../grid-parts.js'
import type { Level } from '../grid-session.js'
import { GridIcon } from './grid-icon.js'
import { useFilterText } from './use-filter-text.js'

type Grid = Parts<'table' | 'query' | 'store' | 'run'>

interface GridBarProps {
  readonly levels: readonly Level[]
  readonly caption: ReactNode
  readonly quickSearch: boolean
  readonly parentRowsVisible: boolean
  /** The grid, given the id of whatever names it. */
  readonly children: (labelledBy: string | undefined) => ReactNode
}

/** What goes above the grid: its caption, the search box, and in drill-down the Back button and the parent rows. */
export function GridBar({
  levels,
  caption,
  quickSearch,
  parentRowsVisible,
  children,
}: GridBarProps): ReactElement {
  const { strings } = useSettings()
  const id = useId()
  const [toggled, setToggled] = useState<boolean>()
  const showsParents = toggled ?? parentRowsVisible
  const { model, relation } = levels.at(-1)!
  const title = relation ? captionOfRelation(relation) : caption
  return (
    <>
      {(title || quickSearch) && (
        <div className="rb-grid-bar">
          {relation && (
            <Button variant="quiet" icon="previous" onClick={() => model.run(() => model.host.back())}>
              {strings.gridBack}
            </Button>
          )}
          <div id={id} className="rb-grid-caption">
            {title}
          </div>
          {relation && (
            <Button variant="quiet" aria-pressed={showsParents} onClick={() => setToggled(!showsParents)}>
              {strings.gridParentRows}
            </Button>
          )}
          {quickSearch && <SearchBox key={levels.length} model={model} />}
        </div>
      )}
      {relation && showsParents && (
        <ul className="rb-grid-parents" aria-label={strings.gridParentRows}>
          {levels.slice(0, -1).map((level, depth) => (
            <ParentRow key={depth} model={level.model} />
          ))}
        </ul>
      )}
      {children(title ? id : undefined)}
    </>
  )
}

function SearchBox({ model }: { model: Grid }): ReactElement {
  const { strings } = useSettings()
  const applied = useStore(model.store, (state) => state.search)
  const input = useFilterText(model, applied, (text) => model.query.setSearch(text))
  return (
    <div className="rb-box rb-grid-search">
      <GridIcon name="search" />
      <input
        type="search"
        className="rb-input"
        aria-label={strings.gridSearch}
        placeholder={strings.gridSearch}
        {...input}
      />
    </div>
  )
}

function ParentRow({ model }: { model: Grid }): ReactElement {
  const { source } = model.table
  const columns = useStore(model.store, (state) => state.frame.columns)
  const values = useFromSource(source, () => source.current && snapshotOf(source.current))
  const caption = useFromSource(source, () => source.table.caption)
  return (
    <li>
      <strong>{caption}</strong>
      {values &&
        columns.map(({ column }) =>
          !column.data || (values[column.field!] ?? null) === null ? null : (
            <span key={column.name}>
              <span className="rb-grid-note">{column.caption}</span>{' '}
              <bdi translate="no">{column.textOf(values[column.field!])}</bdi>
            </span>
          ),
        )}
    </li>
  )
}
