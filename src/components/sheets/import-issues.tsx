'use client'
import { type ReactElement, useState } from 'react'
import { fieldErrorText, useSettings } from '../../react/contract.js'
import type { ImportIssue } from '../../sheets/contract.js'
import { Pager, pageStart } from '../parts/pager.js'
import type { ImportTarget } from './import-target.js'

const PAGE = 20

/** The bad cells of a file, by row and column. */
export function ImportIssues({
  issues,
  target,
}: {
  issues: readonly ImportIssue[]
  target: ImportTarget
}): ReactElement {
  const { strings } = useSettings()
  const [place, setPlace] = useState(0)
  const start = pageStart(place, PAGE, issues.length)
  const textOf = (issue: ImportIssue): string => {
    if (issue.column === undefined) return issue.message
    const { maxLength } = target.source.table.getColumn(issue.column)
    return fieldErrorText(
      issue,
      { caption: target.captionOf(issue.column), value: issue.text, maxLength },
      strings,
    )
  }
  return (
    <>
      <div className="rb-table-scroller">
        <table className="rb-table" aria-label={strings.importIssues}>
          <thead>
            <tr>
              <th scope="col">{strings.importIssueRow}</th>
              <th scope="col">{strings.importIssueColumn}</th>
              <th scope="col">{strings.importIssueMessage}</th>
            </tr>
          </thead>
          <tbody>
            {issues.slice(start, start + PAGE).map((issue, i) => (
              <tr key={i}>
                <th scope="row">{issue.row}</th>
                <td>{issue.column !== undefined && target.captionOf(issue.column)}</td>
                <td className="rb-import-issue">{textOf(issue)}</td>
              </tr>
            ))}
          </tbody>
        </table>
      </div>
      <Pager start={start} size={PAGE} count={issues.length} onMove={setPlace} />
    </>
  )
}
