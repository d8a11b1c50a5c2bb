import type { ReactElement, ReactNode } from 'react'
import { Icon } from '../../parts/icon.js'
import type { RowFrame } from '../grid-state.js'

interface RowHeaderProps {
  readonly frame: RowFrame
  readonly label: string
  readonly role?: 'rowheader' | 'columnheader'
  readonly title?: string
  readonly expanded?: boolean
  readonly children?: ReactNode
}

/** The cell at the start of a row. What it shows is an icon, so its words add nothing to the row's text. */
export function RowHeader({
  frame,
  label,
  role = 'rowheader',
  title,
  expanded,
  children,
}: RowHeaderProps): ReactElement | null {
  if (frame.rowHeaderWidth === 0) return null
  return (
    <div role={role} aria-colindex={1} className="rb-grid-lead" title={title}>
      <span role="img" aria-label={label} className="rb-grid-status">
        {children}
      </span>
      {expanded !== undefined && <Expander />}
    </div>
  )
}

/** For the pointer. The keyboard and screen readers use the row itself, which has `aria-expanded`. */
export function Expander(): ReactElement {
  return (
    <span className="rb-grid-expander" aria-hidden>
      <Icon name="next" />
    </span>
  )
}
