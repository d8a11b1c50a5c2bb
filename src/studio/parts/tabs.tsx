'use client'
import { type KeyboardEvent, type ReactElement, type ReactNode, useId } from 'react'
import { classNames } from '../../components/contract.js'

interface TabsProps {
  readonly label: string
  readonly tabs: readonly ReactNode[]
  readonly selected: number
  readonly className?: string
  onSelect(index: number): void
  /** What the selected tab shows. */
  readonly children: ReactNode
}

/** A strip of tabs over one panel. The arrow keys move among them. */
export function Tabs({ label, tabs, selected, className, onSelect, children }: TabsProps): ReactElement {
  const id = useId()
  const onKeyDown = (event: KeyboardEvent<HTMLElement>): void => {
    const { key, currentTarget: strip } = event
    const forward = getComputedStyle(strip).direction === 'rtl' ? -1 : 1
    const to = { ArrowLeft: selected - forward, ArrowRight: selected + forward, Home: 0, End: -1 }[key]
    if (typeof to !== 'number') return
    event.preventDefault()
    const index = (to + tabs.length) % tabs.length
    ;(strip.children[index] as HTMLElement).focus()
    onSelect(index)
  }
  return (
    <div className={classNames('rb-tabs', className)}>
      <div role="tablist" aria-label={label} onKeyDown={onKeyDown}>
        {tabs.map((tab, i) => (
          <button
            key={i}
            type="button"
            role="tab"
            id={`${id}-${i}`}
            aria-selected={i === selected}
            aria-controls={id}
            tabIndex={i === selected ? 0 : -1}
            onClick={() => onSelect(i)}
          >
            {tab}
          </button>
        ))}
      </div>
      <div role="tabpanel" id={id} aria-labelledby={`${id}-${selected}`}>
        {children}
      </div>
    </div>
  )
}
