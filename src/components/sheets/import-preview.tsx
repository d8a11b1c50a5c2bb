'use client'
import type { ReactElement } from 'react'
import { useToolSettings } from '../../react/contract.js'
import { cellText, columnLetters, type ColumnMatch } from '../../sheets/contract.js'
import type { ImportSession, ImportState } from './import-session.js'

const PREVIEW_ROWS = 3
/** How many rows below the proposed header are offered in its place. */
const HEADER_CHOICES = 5

interface PartProps {
  session: ImportSession
  state: ImportState
}

/** The choice of sheet and of header row. */
export function SheetChoices({ session, state: { sheets = [], sheet, match } }: PartProps): ReactElement {
  const { strings } = useToolSettings()
  const around = match
    ? [...match.skipped, { number: match.headerRow }, ...match.preview.slice(0, HEADER_CHOICES)]
    : []
  return (
    <>
      {sheets.length > 1 && (
        <label className="rb-tool-row">
          {strings.importSheet}
          <select
            className="rb-select"
            value={sheet?.name}
            onChange={({ target }) => session.chooseSheet(sheets[target.selectedIndex]!)}
          >
            {sheets.map(({ name }) => (
              <option key={name} value={name}>
                {name}
              </option>
            ))}
          </select>
        </label>
      )}
      {match && (
        <label className="rb-tool-row">
          {strings.importHeaderRow}
          <select
            className="rb-select"
            value={match.headerRow}
            onChange={({ target }) => session.chooseSheet(sheet!, Number(target.value))}
          >
            <option value={0}>{strings.importNoHeader}</option>
            {around.map(({ number }) => number > 0 && <option key={number}>{number}</option>)}
          </select>
        </label>
      )}
    </>
  )
}

/** The first rows as the file has them, under a choice of what each column stands for. */
export function Preview({
  session,
  match,
  rowCount = 0,
}: {
  session: ImportSession
  match: ColumnMatch
  rowCount: number | undefined
}): ReactElement {
  const { target } = session
  const { strings } = target
  const used = session.usedMatch.columns
  const isAdding = session.intent.mode === 'add'
  const offered = target.columns.filter(({ name }) => !isAdding || target.isFilled(name))
  const names = match.headers.map((header, i) => header || strings.importColumn(columnLetters(i)))
  return (
    <div className="rb-table-scroller">
      <table className="rb-table rb-import-preview" aria-label={strings.importPreview}>
        <thead>
          <tr>
            {names.map((name, i) => (
              <th key={i} scope="col">
                <div>{name}</div>
                <select
                  className="rb-select"
                  aria-label={strings.importTarget(name)}
                  value={(isAdding ? used : match.columns)[i] ?? ''}
                  onChange={(event) => session.chooseColumn(i, event.target.value || null)}
                >
                  <option value="">{strings.importLeaveOut}</option>
                  {offered.map(({ name, caption }) => (
                    <option key={name} value={name}>
                      {caption}
                    </option>
                  ))}
                </select>
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {match.preview.slice(0, PREVIEW_ROWS).map(({ number, cells }) => (
            <tr key={number}>
              {used.map((name, i) => (
                <td key={i} data-left-out={name === null || undefined}>
                  {cellText(cells[i]).slice(0, 100)}
                </td>
              ))}
            </tr>
          ))}
        </tbody>
        {rowCount > PREVIEW_ROWS && (
          <tfoot>
            <tr>
              <td colSpan={names.length}>{strings.moreRows(rowCount - PREVIEW_ROWS)}</td>
            </tr>
          </tfoot>
        )}
      </table>
    </div>
  )
}
