'use client'
import { type ReactElement, useCallback, useState } from 'react'
import type { DataSet } from '../../data/contract.js'
import { useToolSettings } from '../../react/contract.js'
import { NotLoaded } from '../parts/not-loaded.js'
import { Pager } from '../parts/pager.js'
import { type InspectedRow, PAGE, readPage, type RowChoice } from './read-rows.js'
import { useLive } from './use-live.js'

const TONES: Readonly<Record<string, string>> = { modified: 'warning', deleted: 'danger' }

function RowVersions({ row: { index, state, error, versions } }: { row: InspectedRow }): ReactElement {
  return (
    <tbody data-state={state}>
      {versions.map(({ name, cells }, i) => (
        <tr key={name} data-version={name}>
          {i === 0 && (
            <>
              <th scope="rowgroup" rowSpan={versions.length}>
                {index}
              </th>
              <td rowSpan={versions.length}>
                {state === 'unchanged' ? (
                  state
                ) : (
                  <span className="rb-badge" data-tone={TONES[state]}>
                    {state}
                  </span>
                )}
                {error && <div className="rb-inspector-error">{error}</div>}
              </td>
            </>
          )}
          <td className="rb-inspector-version">{name}</td>
          {cells.map(({ text, isComplete, differs, error }, column) => {
            const value = !isComplete ? (
              <NotLoaded />
            ) : text === null ? (
              <i className="rb-missing">null</i>
            ) : (
              <bdi>{text}</bdi>
            )
            return (
              <td key={column}>
                {differs ? <mark>{value}</mark> : value}
                {error && <div className="rb-inspector-error">{error}</div>}
              </td>
            )
          })}
        </tr>
      ))}
    </tbody>
  )
}

/** A table's rows, a page at a time, with a line for each version that a row has. */
export function TableRows({ dataSet, name }: { dataSet: DataSet; name: string }): ReactElement {
  const { strings } = useToolSettings()
  const [choice, setChoice] = useState<RowChoice>('all')
  const [place, setPlace] = useState(0)
  const { columns, start, count, rows } = useLive(
    dataSet,
    useCallback(() => readPage(dataSet.getTable(name), choice, place), [dataSet, name, choice, place]),
  )
  const show = (rows: RowChoice, index: number): void => {
    setChoice(rows)
    setPlace(Number.isNaN(index) ? 0 : index)
  }
  return (
    <>
      <div className="rb-tool-row">
        <strong className="rb-inspector-name">{name}</strong>
        <select
          className="rb-select"
          aria-label={strings.inspectorShow}
          value={choice}
          onChange={({ target }) => show(target.value as RowChoice, 0)}
        >
          <option value="all">{strings.inspectorAllRows}</option>
          <option value="changed">{strings.inspectorChangedRows}</option>
          <option value="withErrors">{strings.inspectorErrorRows}</option>
        </select>
        <input
          type="number"
          min={0}
          className="rb-select rb-inspector-index"
          aria-label={strings.inspectorGoTo}
          placeholder={strings.inspectorGoTo}
          onChange={({ target }) => show('all', target.valueAsNumber)}
        />
        <Pager {...{ start, count }} size={PAGE} onMove={setPlace} />
      </div>
      <div role="group" aria-label={name} tabIndex={0} className="rb-table-scroller">
        <table className="rb-table" aria-label={name}>
          <thead>
            <tr>
              <th scope="col">{strings.inspectorIndex}</th>
              <th scope="col">{strings.inspectorState}</th>
              <th scope="col">{strings.inspectorVersion}</th>
              {columns.map(({ name, type }) => (
                <th key={name} scope="col">
                  {name} <small>{type}</small>
                </th>
              ))}
            </tr>
          </thead>
          {rows.map((row) => (
            <RowVersions key={row.index} row={row} />
          ))}
        </table>
        {count === 0 && <p>{strings.gridEmpty}</p>}
      </div>
    </>
  )
}
