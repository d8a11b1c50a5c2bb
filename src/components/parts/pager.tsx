'use client'
import type { ReactElement } from 'react'
import { useSettings } from '../../react/contract.js'
import { Button } from './button.js'

interface PagerProps {
  /** The index of the first item on show. */
  start: number
  size: number
  count: number
  onMove: (start: number) => void
}

/** Where the page that holds an item starts. An index past either end counts as that end. */
export function pageStart(index: number, size: number, count: number): number {
  return Math.floor(Math.max(0, Math.min(index, count - 1)) / size) * size
}

/** Steps through a list that is too long to draw whole. For a single page it is nothing. */
export function Pager({ start, size, count, onMove }: PagerProps): ReactElement | null {
  const { strings } = useSettings()
  if (count <= size) return null
  const move = (name: 'first' | 'previous' | 'next' | 'last', index: number): ReactElement => {
    const to = pageStart(index, size, count)
    return (
      <Button variant="quiet" icon={name} iconOnly repeats disabled={to === start} onClick={() => onMove(to)}>
        {strings[name]}
      </Button>
    )
  }
  return (
    <div role="group" aria-label={strings.pages} className="rb-pager">
      {move('first', 0)}
      {move('previous', start - size)}
      <span aria-live="polite">{strings.pageRange(start + 1, Math.min(start + size, count), count)}</span>
      {move('next', start + size)}
      {move('last', count)}
    </div>
  )
}
