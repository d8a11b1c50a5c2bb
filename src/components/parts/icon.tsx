import type { ReactElement } from 'react'
import { drawIcon } from './draw-icon.js'

const PATHS = {
  first: 'M4 3.5v9M12 3.5 7.5 8 12 12.5',
  previous: 'M10 3.5 5.5 8 10 12.5',
  next: 'M6 3.5 10.5 8 6 12.5',
  last: 'M12 3.5v9M4 3.5 8.5 8 4 12.5',
  down: 'M4 6l4 4 4-4',
  add: 'M8 3v10M3 8h10',
  delete: 'M2.5 4.5h11M6 4.5v-2h4v2M4 4.5l.6 9h6.8l.6-9M6.75 7v4M9.25 7v4',
  edit: 'M2.5 13.5l.7-3.2L11 2.5 13.5 5l-7.8 7.8zM9.5 4 12 6.5',
  undo: 'M5.5 3 2.5 6l3 3M2.5 6h7a3.5 3.5 0 0 1 0 7H7',
  redo: 'M10.5 3l3 3-3 3M13.5 6h-7a3.5 3.5 0 0 0 0 7H9',
  save: 'M2.5 2.5H11L13.5 5v8.5h-11zM5 13.5V9h6v4.5M5.5 2.5v3h4',
  check: 'M3 8.5l3.25 3.25L13 4.75',
  close: 'M4.5 4.5l7 7M11.5 4.5l-7 7',
  calendar: 'M2.5 3.5h11v10h-11zM2.5 6.75h11M5.5 2v3M10.5 2v3',
  error: 'M8 1.75a6.25 6.25 0 1 0 0 12.5 6.25 6.25 0 0 0 0-12.5M8 5v3.5M8 11v.01',
  download: 'M8 2.5v8M4.75 7.5 8 10.75l3.25-3.25M2.5 13.5h11',
  upload: 'M8 10.75v-8M4.75 5.75 8 2.5l3.25 3.25M2.5 13.5h11',
  busy: 'M8 2a6 6 0 1 1-6 6',
}

export type IconName = keyof typeof PATHS

const MIRRORED: readonly IconName[] = ['first', 'previous', 'next', 'last', 'undo', 'redo']

/** A decoration: whatever holds it gives the name. */
export function Icon({ name }: { name: IconName }): ReactElement {
  return drawIcon(name, PATHS[name], MIRRORED.includes(name))
}
