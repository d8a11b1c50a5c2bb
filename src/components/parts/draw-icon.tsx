import type { ReactElement } from 'react'

/** An icon's markup. One that `mirrors` is flipped in a right-to-left page. */
export function drawIcon(name: string, path: string, mirrors: boolean): ReactElement {
  return (
    <svg
      className="rb-icon"
      viewBox="0 0 16 16"
      aria-hidden
      data-icon={name}
      data-mirrors={mirrors || undefined}
    >
      <path d={path} />
    </svg>
  )
}
