import type { ReactElement } from 'react'

const PATHS = {
  system: 'M2 3h12v8H2zM5.5 13.5h5M8 11v2.5',
  light:
    'M8 5.5a2.5 2.5 0 1 0 0 5 2.5 2.5 0 0 0 0-5M8 1.5v1M8 13.5v1M1.5 8h1M13.5 8h1M3.4 3.4l.7.7M11.9 11.9l.7.7M3.4 12.6l.7-.7M11.9 4.1l.7-.7',
  dark: 'M13.5 9.5a5.75 5.75 0 1 1-7-7 5.5 5.5 0 0 0 7 7',
  keyboard: 'M1.5 3.5h13v9h-13zM4.5 6.5h.01M8 6.5h.01M11.5 6.5h.01M5 9.75h6',
  globe: 'M8 2a6 6 0 1 0 0 12A6 6 0 0 0 8 2M2 8h12M8 2c-3 3.5-3 8.5 0 12M8 2c3 3.5 3 8.5 0 12',
  user: 'M8 2.5a2.75 2.75 0 1 0 0 5.5 2.75 2.75 0 0 0 0-5.5M2.75 13.5c.5-4.5 10-4.5 10.5 0',
  down: 'M4.5 6.5 8 10l3.5-3.5',
  upload: 'M8 10.75v-8M4.75 5.75 8 2.5l3.25 3.25M2.5 13.5h11',
}

export function Icon({ name }: { name: keyof typeof PATHS }): ReactElement {
  return (
    <svg className="rb-icon" viewBox="0 0 16 16" aria-hidden>
      <path d={PATHS[name]} />
    </svg>
  )
}
