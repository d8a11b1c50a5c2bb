import type { ReactElement, ReactNode } from 'react'
import { Icon } from '../../parts/icon.js'
import type { RowFrame } from '../grid-state.js'
import { GridIcon } from './grid-icon.js'

interface RowHeaderProps {
  readonly frame: RowFrame
  readonly label: string
  readonly role?: 'rowheader' | 'columnheader'
  readonly title?: string
  readonly expanded?: boolean
  /** Adds a button that deletes the row. The keyboard has Delete and the menu for that. */
  readonly deleteLabel?: string
  readonly tick?: { readonly checked: boolean | 'mixed'; readonly label: string } | undefined
  /** Adds a grip to drag the row by. The keyboard has keys and the menu for that. */
  readonly gripLabel?: string
  readonly children?: ReactNode
}

/** The cell at the start of a row. What it shows is an icon, so its words add nothing to the row's text. */
export function RowHeader({
  frame,
  label,
  role = 'rowheader',
  title,
  expanded,
  deleteLabel,
  tick,
  gripLabel,
  children,
}: RowHeaderProps): ReactElement | null {
  if (frame.rowHeaderWidth === 0) return null
  return (
    <div role={role} aria-colindex={1} className="rb-grid-lead" title={title}>
      <span role="img" aria-label={label} className="rb-grid-status">
        {children}
      </span>
      {frame.hasGrips && (
        <span className={gripLabel ? 'rb-grid-grip' : 'rb-grid-slot'} title={gripLabel} aria-hidden>
          {gripLabel && <GridIcon name="grip" />}
        </span>
      )}
      {frame.hasCheckBoxes && (
        <span className={tick ? 'rb-grid-tick' : 'rb-grid-slot'}>
          {tick && (
            <span
              role="checkbox"
              className="rb-check"
              aria-label={tick.label}
              aria-checked={tick.checked}
              data-checked={tick.checked === true || undefined}
            />
          )}
        </span>
      )}
      {deleteLabel && (
        <span role="button" className="rb-grid-delete" aria-label={deleteLabel} title={deleteLabel}>
          <Icon name="delete" />
        </span>
      )}
      {expanded !== undefined && <Expander expanded={expanded} />}
    </div>
  )
}

/** For the pointer. The keyboard and screen readers use the row itself, which has `aria-expanded`. */
export function Expander({ expanded }: { expanded: boolean }): ReactElement {
  return (
    <span className="rb-grid-expander" aria-hidden data-open={expanded || undefined}>
      <Icon name="next" />
    </span>
  )
}
