'use client'
import type { ReactElement } from 'react'
import { useSettings } from '../../react/contract.js'
import type { Change } from './list-changes.js'

/** Each column of a change, with its old text and its new one. */
export function ChangedValues({ values }: Pick<Change, 'values'>): ReactElement | false {
  const { strings } = useSettings()
  return (
    values.length > 0 && (
      <dl>
        {values.map(({ caption, was, is }, i) => (
          <div key={i}>
            <dt>{caption}</dt>
            <dd translate="no">
              {was !== undefined && <del>{was}</del>}{' '}
              {was !== undefined && is !== undefined && (
                <span className="rb-hidden">{strings.changeBecomes} </span>
              )}
              {is !== undefined && <ins>{is}</ins>}
            </dd>
          </div>
        ))}
      </dl>
    )
  )
}
