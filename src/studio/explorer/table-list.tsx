'use client'
import { type KeyboardEvent, type ReactElement, useCallback, useState } from 'react'
import type { DataSet, DataTable } from '../../data/contract.js'
import { useSelected } from '../../react/contract.js'
import { SearchBox, searchFor } from '../parts/search-box.js'
import { StudioIcon } from '../parts/studio-icon.js'
import { hasKey, isView } from './table-look.js'
import { useStrings } from './use-strings.js'

interface TableListProps {
  readonly dataSet: DataSet
  readonly tables: readonly DataTable[]
  readonly selected: DataTable | undefined
  onSelect(table: DataTable): void
}

function moveFocus(event: KeyboardEvent<HTMLElement>): void {
  const step = { ArrowDown: 1, ArrowUp: -1, PageDown: 10, PageUp: -10 }[event.key]
  if (typeof step !== 'number') return
  event.preventDefault()
  const stops = [...event.currentTarget.querySelectorAll<HTMLElement>('input, li > button')]
  stops[Math.max(0, Math.min(stops.indexOf(event.target as HTMLElement) + step, stops.length - 1))]!.focus()
}

/** The tables and the views, each with the number of its unsaved rows. The list is one tab stop. */
export function TableList({ dataSet, tables, selected, onSelect }: TableListProps): ReactElement {
  const strings = useStrings()
  const [typed, setTyped] = useState('')
  const unsaved = useSelected(
    useCallback((listener) => dataSet.subscribe(listener), [dataSet]),
    () => tables.map(({ core }) => core.changed.size),
  )
  const passes = searchFor(typed)
  const found = tables.filter(({ name, caption }) => passes(`${name} ${caption}`))
  const groups = [
    [strings.explorerTables, found.filter((table) => !isView(table))],
    [strings.explorerViews, found.filter(isView)],
  ] as const
  const first = groups[0][1][0] ?? found[0]
  const stop = selected && found.includes(selected) ? selected : first
  return (
    <nav className="rb-explorer-tables" aria-label={strings.explorerTables} onKeyDown={moveFocus}>
      <SearchBox
        label={strings.explorerFind}
        value={typed}
        onChange={(event) => setTyped(event.target.value)}
        onKeyDown={({ key }) =>
          key === 'Enter' && first && onSelect(found.find(({ name }) => name === typed.trim()) ?? first)
        }
      />
      <div>
        {groups.map(
          ([label, members]) =>
            members.length > 0 && (
              <div key={label} className="rb-explorer-group">
                <p className="rb-studio-heading" aria-hidden>
                  {label} <span>{members.length}</span>
                </p>
                <ul aria-label={label} className="rb-studio-list">
                  {members.map((table) => (
                    <li key={table.name}>
                      <button
                        type="button"
                        aria-current={table === selected || undefined}
                        tabIndex={table === stop ? 0 : -1}
                        onClick={() => onSelect(table)}
                      >
                        <StudioIcon name={isView(table) ? 'view' : hasKey(table) ? 'table' : 'lock'} />
                        <span translate="no">{table.caption}</span>
                        {unsaved[tables.indexOf(table)]! > 0 && (
                          <small
                            className="rb-badge"
                            data-tone="warning"
                            title={strings.unsaved(unsaved[tables.indexOf(table)]!)}
                          >
                            {unsaved[tables.indexOf(table)]}
                          </small>
                        )}
                      </button>
                    </li>
                  ))}
                </ul>
              </div>
            ),
        )}
        <p role="status" className="rb-studio-hint">
          {found.length === 0 && tables.length > 0 && strings.noMatches}
        </p>
      </div>
    </nav>
  )
}
