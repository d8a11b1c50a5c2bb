import type { ReactElement } from 'react'
import { drawIcon } from '../../components/contract.js'

const PATHS = {
  table: 'M2.5 3h11v10h-11zM2.5 6.5h11M6.5 6.5V13',
  view: 'M1.5 8S4 3.75 8 3.75 14.5 8 14.5 8 12 12.25 8 12.25 1.5 8 1.5 8M8 6.25a1.75 1.75 0 1 0 0 3.5 1.75 1.75 0 0 0 0-3.5',
  search: 'M7 2.5a4.5 4.5 0 1 0 0 9 4.5 4.5 0 0 0 0-9M10.25 10.25 13.5 13.5',
  lock: 'M3.5 7h9v6.5h-9zM5.5 7V5a2.5 2.5 0 0 1 5 0v2',
  key: 'M5 5.5a2.5 2.5 0 1 0 0 5 2.5 2.5 0 0 0 0-5M7.5 8H14M12.5 8v2.5M10.25 8v1.75',
  link: 'M6.5 9.5l3-3M7 4.75l1-1a3 3 0 0 1 4.25 4.25l-1 1M9 11.25l-1 1A3 3 0 0 1 3.75 8l1-1',
  formula: 'M10.5 3C8.5 2.5 8.25 4 7.75 7s-.75 6.5-3 6M5.5 6.5h5',
  refresh: 'M13 8a5 5 0 1 1-1.75-3.8M13 2.5v3h-3',
  minus: 'M3 8h10',
  fit: 'M2.5 6V2.5H6M10 2.5h3.5V6M13.5 10v3.5H10M6 13.5H2.5V10',
  arrange: 'M2 6h4v4H2zM10 2.5h4V6h-4zM10 10h4v3.5h-4zM6 8h2M10 4.25H8v7.5h2',
  info: 'M8 1.75a6.25 6.25 0 1 0 0 12.5 6.25 6.25 0 0 0 0-12.5M8 7.5V11M8 5v.01',
  theme: 'M13.25 9.5A5.5 5.5 0 0 1 6.5 2.75a5.5 5.5 0 1 0 6.75 6.75',
}

export function StudioIcon({ name }: { name: keyof typeof PATHS }): ReactElement {
  return drawIcon(name, PATHS[name], false)
}
