'use client'
import type { ReactElement } from 'react'
import { SaveError, type SaveIssue } from '../../adapters/contract.js'
import type { CurrencyManager } from '../../binding/contract.js'
import type { DataRow } from '../../data/contract.js'
import { saveIssueText, useAttempt, useFromSource, useSettings } from '../../react/contract.js'
import { rowName } from '../parts/row-name.js'
import { goToRow } from './go-to-row.js'
import { pathTo } from './row-path.js'

const ROWS_NAMED = 5

/** The issues of a save's error whose rows are still unsaved. For any other error it is undefined. */
export function useOpenIssues(error: unknown, source: CurrencyManager): readonly SaveIssue[] | undefined {
  return useFromSource(source, () =>
    error instanceof SaveError
      ? error.issues.filter(({ row }) => row.rowState !== 'unchanged' && row.rowState !== 'detached')
      : undefined,
  )
}

/** Names each row that a save refused, and says why. A name leads to its row, where the page can show it. */
export function SaveProblems({
  issues,
  source,
  isListed,
}: {
  issues: readonly SaveIssue[]
  source: CurrencyManager
  /** The list of unsaved changes shows the same, so here it is only for screen readers. */
  isListed: boolean
}): ReactElement {
  const settings = useSettings()
  const { strings } = settings
  const attempt = useAttempt()
  const { log } = source.table.core
  useFromSource(source, () => log.revision)
  const rows = [...new Set(issues.map(({ row }) => row))]
  const reasonsOf = (row: DataRow): string =>
    issues
      .filter((issue) => issue.row === row)
      .map((issue) => saveIssueText(issue, strings))
      .join('\n')
  const named = rows.slice(0, ROWS_NAMED)
  const heading = strings.saveFailed(strings.rowsRefused(rows.length))
  if (isListed)
    return (
      <>
        {/* The heading's colon would lead to nothing here. */}
        {heading.replace(/\s*[:：]$/u, '')}{' '}
        <span className="rb-hidden">
          {named.map((row) => `${rowName(row, settings)}\n${reasonsOf(row)}`).join('\n')}
        </span>
      </>
    )
  return (
    <>
      {heading}
      <ul className="rb-save-problems">
        {named.map((row, i) => (
          <li key={i}>
            {pathTo(row, source) ? (
              <button type="button" className="rb-link" onClick={() => attempt(() => goToRow(row))}>
                {rowName(row, settings)}
              </button>
            ) : (
              <strong>{rowName(row, settings)}</strong>
            )}{' '}
            {reasonsOf(row)}
          </li>
        ))}
        {rows.length > ROWS_NAMED && <li>{strings.moreRows(rows.length - ROWS_NAMED)}</li>}
      </ul>
    </>
  )
}
