'use client'
import type { ReactElement } from 'react'
import { useSettings } from '../../react/contract.js'

/** Stands in for a value that `isComplete` denies: one that is not loaded, or a total over rows that are not. */
export function NotLoaded(): ReactElement {
  return <span className="rb-missing">{useSettings().strings.notLoaded}</span>
}
