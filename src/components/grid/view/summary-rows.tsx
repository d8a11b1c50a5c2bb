'use client'
import { type CSSProperties, memo, type ReactElement } from 'react'
import { useStore } from 'zustand'
import { useSettings } from '../../../react/contract.js'
import type { PlacedColumn } from '../columns/column-layout.js'
import type { Parts } from '../grid-parts.js'
import type { GroupState } from '../grid-state.js'
import { cellProps, columnNumber, focusProps, rowProps } from './cell-props.js'
import type { LineProps } from './data-row.js'
import { Expander, RowHeader } from './row-header.js'

export function Total({
  placed,
  text,
}: {
  placed: PlacedColumn
  text: string | undefined
}): ReactElement | undefined {
  const { strings } = useSettings()
  const names = {
    sum: '',
    avg: strings.gridAverage,
    min: strings.gridMinimum,
    max: strings.gridMaximum,
    count: strings.gridCount,
  }
  const name = names[placed.column.style.total ?? 'sum']
  if (!text) return undefined
  return (
    <>
      {name && <span className="rb-grid-note">{name} </span>}
      {text}
    </>
  )
}

/** A group's heading. Its text spans the columns up to the first subtotal, and has at least one. */
export const GroupRow = memo(function GroupRow({ frame, state }: LineProps<GroupState>): ReactElement {
  const { locale } = useSettings()
  const { totals, level } = state
  const span =
    Object.keys(totals)
      .map(Number)
      .find((index) => index > 0) ?? frame.columnCount
  const cells = columnNumber(frame, span) - 1
  return (
    <div
      {...rowProps(frame, state.line, state.parked)}
      {...focusProps(frame, state.active !== undefined)}
      aria-level={level + 1}
      aria-expanded={state.expanded}
      data-state="group"
    >
      <div
        role="gridcell"
        className="rb-grid-heading"
        aria-colindex={1}
        aria-colspan={cells}
        style={{ gridColumn: `1 / span ${cells}`, '--rb-grid-level': level } as CSSProperties}
      >
        <span>
          <Expander expanded={state.expanded} />
          <span className="rb-grid-note">{state.caption}</span> <bdi>{state.text}</bdi>{' '}
          <span className="rb-grid-badge">{state.count.toLocaleString(locale)}</span>
          {totals[0] && <bdi>{totals[0]}</bdi>}
        </span>
      </div>
      {frame.columns
        .filter(({ index }) => index >= span)
        .map((placed) => (
          <div key={placed.column.name} role="gridcell" {...cellProps(frame, placed)}>
            <Total placed={placed} text={totals[placed.index]} />
          </div>
        ))}
    </div>
  )
})

export const Footer = memo(function Footer({ model }: { model: Parts<'store'> }): ReactElement {
  const { strings } = useSettings()
  const frame = useStore(model.store, (state) => state.frame)
  const footer = useStore(model.store, (state) => state.footer)
  return (
    <div role="rowgroup" className="rb-grid-foot" translate="no" hidden={!footer}>
      {footer && (
        <div {...rowProps(frame, footer.line)}>
          <RowHeader frame={frame} label={strings.gridTotals} />
          {frame.columns.map((placed) => (
            <div
              key={placed.column.name}
              role="gridcell"
              aria-readonly
              {...cellProps(frame, placed)}
              {...focusProps(frame, footer.active === placed.index)}
            >
              {placed.index === 0 && !placed.column.style.total ? (
                strings.gridTotals
              ) : (
                <Total placed={placed} text={footer.totals[placed.index]} />
              )}
            </div>
          ))}
        </div>
      )}
    </div>
  )
})
