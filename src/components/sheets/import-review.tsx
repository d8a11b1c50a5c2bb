'use client'
import { type ReactElement, type ReactNode, useId, useState } from 'react'
import type { Outcome } from '../../sheets/contract.js'
import { Button } from '../parts/button.js'
import { rowIdentity } from '../parts/row-name.js'
import { Pager, pageStart } from '../parts/pager.js'
import type { ImportSession, ImportState } from './import-session.js'
import type { ImportTarget } from './import-target.js'
import type { Review } from './review.js'

const PAGE = 20

interface TableProps<Item> {
  label: string
  headers: readonly string[]
  items: readonly Item[]
  rowsOf: (item: Item) => ReactNode[][]
}

/** Each item's rows start with its number in the file. */
function PagedTable<Item>({ label, headers, items, rowsOf }: TableProps<Item>): ReactElement {
  const [place, setPlace] = useState(0)
  const start = pageStart(place, PAGE, items.length)
  return (
    <>
      <div className="rb-table-scroller" role="group" aria-label={label} tabIndex={0}>
        <table className="rb-table rb-import-rows" aria-label={label}>
          <thead>
            <tr>
              {headers.map((header, i) => (
                <th key={i} scope="col">
                  {header}
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {items
              .slice(start, start + PAGE)
              .flatMap(rowsOf)
              .map(([number, ...cells], i) => (
                <tr key={i}>
                  <th scope="row">{number}</th>
                  {cells.map((cell, j) => (
                    <td key={j}>{cell}</td>
                  ))}
                </tr>
              ))}
          </tbody>
        </table>
      </div>
      <Pager start={start} size={PAGE} count={items.length} onMove={setPlace} />
    </>
  )
}

function tableOf(outcome: Outcome, { comparison, rows }: Review, target: ImportTarget): TableProps<number> {
  const { strings } = target
  const { staged, matches, changes, issues } = comparison
  const items = rows[outcome]
  const number = (index: number): number => staged.numbers[index]!
  const identity = (index: number): string =>
    matches[index]!.rowState === 'detached' ? '' : rowIdentity(matches[index]!, target.wording)
  const shown = (name: string, value: unknown): string =>
    value === null ? strings.conflictEmpty : target.textOf(name, value)
  // The dialog says above which master the rows will belong to.
  const filled = staged.columns.filter(({ isImplied }) => !isImplied)
  switch (outcome) {
    case 'added':
      return {
        ...{ items, label: strings.importNewRows },
        headers: [strings.importIssueRow, ...filled.map(({ column }) => target.captionOf(column.name))],
        rowsOf: (i) => [
          [number(i), ...filled.map(({ column, store }) => target.textOf(column.name, store.get(i)))],
        ],
      }
    case 'updated':
      return {
        ...{ items, label: strings.importChanges },
        headers: [
          strings.importIssueRow,
          strings.importRecord,
          strings.importIssueColumn,
          strings.importOldValue,
          strings.importNewValue,
        ],
        rowsOf: (i) =>
          changes[i]!.map(({ column: { name }, before, after }) => [
            ...[number(i), identity(i), target.captionOf(name)],
            <del key="old">{shown(name, before)}</del>,
            <ins key="new">{shown(name, after)}</ins>,
          ]),
      }
    case 'unchanged':
      return {
        ...{ items, label: strings.importUnchangedRows },
        headers: [strings.importIssueRow, strings.importRecord],
        rowsOf: (i) => [[number(i), identity(i)]],
      }
    case 'refused':
      return {
        ...{ items, label: strings.importIssues },
        headers: [strings.importIssueRow, strings.importIssueColumn, strings.importIssueMessage],
        rowsOf: (i) =>
          issues
            .get(i)!
            .map((issue) => [
              issue.row,
              issue.column && target.captionOf(issue.column),
              target.issueText(issue),
            ]),
      }
  }
}

/** How many rows are new, changed, unchanged and refused, and the rows of one of those kinds. */
export function ImportReview({
  session,
  state: { skipsRefused = false },
  review,
}: {
  session: ImportSession
  state: ImportState
  review: Review
}): ReactElement {
  const { strings } = session.target
  const { rows } = review
  const name = useId()
  const [chosen, setChosen] = useState<Outcome>()
  const shown = [chosen, ...(['refused', 'updated', 'added', 'unchanged'] as const)].find(
    (one) => one && rows[one].length > 0,
  )
  const counts = [
    ['added', strings.importNew],
    ['updated', strings.importChanged],
    ['unchanged', strings.importUnchanged],
    ['refused', strings.importRefused],
  ] as const
  return (
    <>
      <div role="radiogroup" aria-labelledby={name} className="rb-import-question">
        <strong id={name}>{strings.importOutcomes}</strong>
        <div className="rb-option-cards">
          {counts.map(([outcome, label]) => (
            <label key={outcome} className="rb-option-card" data-outcome={outcome}>
              <input
                type="radio"
                name={name}
                checked={outcome === shown}
                disabled={rows[outcome].length === 0}
                onChange={() => setChosen(outcome)}
              />
              {label(rows[outcome].length)}
            </label>
          ))}
        </div>
      </div>
      {rows.refused.length > 0 && (
        <div className="rb-tool-row">
          {rows.added.length + rows.updated.length > 0 && (
            <label className="rb-option-card">
              <input
                type="checkbox"
                checked={skipsRefused}
                onChange={({ target }) => session.skipRefused(target.checked)}
              />
              {strings.importSkipRefused(rows.refused.length)}
            </label>
          )}
          <Button icon="download" onClick={() => void session.downloadRefused()}>
            {strings.importDownloadRefused}
          </Button>
        </div>
      )}
      {shown && <PagedTable key={shown} {...tableOf(shown, review, session.target)} />}
    </>
  )
}
