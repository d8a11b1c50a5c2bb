'use client'
import type { ReactElement } from 'react'
import { flushSync } from 'react-dom'
import { SaveError, type SaveIssue } from '../../adapters/contract.js'
import type { CurrencyManager } from '../../binding/contract.js'
import type { DataRow } from '../../data/contract.js'
import { focusFault, saveIssueText, useAttempt, useFromSource, useSettings } from '../../react/contract.js'
import { rowName } from '../parts/column-look.js'
import { followPath, pathTo } from './row-path.js'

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
}: {
  issues: readonly SaveIssue[]
  source: CurrencyManager
}): ReactElement {
  const settings = useSettings()
  const { strings } = settings
  const attempt = useAttempt()
  const { log } = source.table.core
  useFromSource(source, () => log.revision)
  const rows = [...new Set(issues.map(({ row }) => row))]
  const goTo = (row: DataRow): void => {
    const path = pathTo(row, source) ?? []
    // The field has its error, and so can take the focus, only once it has rendered the row.
    if (flushSync(() => attempt(() => followPath(path))) && path.length > 0) focusFault(path.at(-1)![0])
  }
  return (
    <>
      {strings.saveFailed(strings.rowsRefused(rows.length))}
      <ul className="rb-save-problems">
        {rows.slice(0, ROWS_NAMED).map((row, i) => (
          <li key={i}>
            {pathTo(row, source) ? (
              <button type="button" className="rb-link" onClick={() => goTo(row)}>
                {rowName(row, settings)}
              </button>
            ) : (
              <strong>{rowName(row, settings)}</strong>
            )}{' '}
            {issues
              .filter((issue) => issue.row === row)
              .map((issue) => saveIssueText(issue, strings))
              .join('\n')}
          </li>
        ))}
        {rows.length > ROWS_NAMED && <li>{strings.moreRows(rows.length - ROWS_NAMED)}</li>}
      </ul>
    </>
  )
}
