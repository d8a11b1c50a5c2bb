import type { ReactElement } from 'react'
import { drawIcon } from '../../parts/draw-icon.js'

const PATHS = {
  current: 'M6 4.5v7L11 8z',
  ascending: 'M8 13V3M4 7l4-4 4 4',
  descending: 'M8 3v10M4 9l4 4 4-4',
  menu: 'M8 3.5v.01M8 8v.01M8 12.5v.01',
  search: 'M7 2.5a4.5 4.5 0 1 0 0 9 4.5 4.5 0 0 0 0-9M10.5 10.5l3 3',
  filter: 'M2.5 4h11M4.5 8h7M6.5 12h3',
  grouped: 'M2.5 3.5h11M6 8h7.5M6 12.5h7.5',
  elsewhere: 'M8 2.5a2.5 2.5 0 1 0 0 5 2.5 2.5 0 0 0 0-5M3 13.5c0-2.2 2.2-3.5 5-3.5s5 1.3 5 3.5',
  grip: 'M6 4v.01M10 4v.01M6 8v.01M10 8v.01M6 12v.01M10 12v.01',
  modified: 'M8 6a2 2 0 1 0 0 4 2 2 0 0 0 0-4',
}

/** The icons that only the grid has, which a page without one need not carry. */
export function GridIcon({ name }: { name: keyof typeof PATHS }): ReactElement {
  return drawIcon(name, PATHS[name], name === 'current')
}
