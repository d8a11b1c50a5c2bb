'use client'
import type { ReactElement } from 'react'
import { useToolSettings } from '../../react/contract.js'
import type { Diagram } from './diagram-layout.js'

interface SchemaDiagramProps {
  diagram: Diagram
  selected: string
  onSelect: (table: string) => void
}

/** A box for each table, whose head picks it, and a line for each relation. */
export function SchemaDiagram({ diagram, selected, onSelect }: SchemaDiagramProps): ReactElement {
  const { strings } = useToolSettings()
  const { width, height, boxes, lines } = diagram
  return (
    <div role="group" aria-label={strings.inspectorDiagram} className="rb-diagram" dir="ltr">
      <div style={{ width, height }}>
        <svg {...{ width, height }} aria-hidden>
          {lines.map(({ name, path, tables }) => (
            <path key={name} d={path} data-selected={tables.includes(selected) || undefined} />
          ))}
        </svg>
        {boxes.map(({ name, columns, unlisted, rows, changed, withErrors, ...place }) => (
          <div key={name} className="rb-diagram-box" style={place}>
            <button type="button" aria-pressed={name === selected} onClick={() => onSelect(name)}>
              <span>
                <strong>{name}</strong> <small>{strings.inspectorRowCount(rows)}</small>
              </span>{' '}
              <span>
                {changed > 0 && (
                  <span className="rb-badge" data-tone="warning">
                    {strings.inspectorChanged(changed)}
                  </span>
                )}{' '}
                {withErrors > 0 && (
                  <span className="rb-badge" data-tone="danger">
                    {strings.inspectorErrors(withErrors)}
                  </span>
                )}
              </span>
            </button>
            <ul>
              {columns.map(({ name, type, mark }) => (
                <li key={name}>
                  <small>{mark}</small> <span>{name}</span> <small>{type}</small>
                </li>
              ))}
              {unlisted > 0 && (
                <li>
                  <small /> <small>{strings.inspectorMoreColumns(unlisted)}</small>
                </li>
              )}
            </ul>
          </div>
        ))}
      </div>
    </div>
  )
}
