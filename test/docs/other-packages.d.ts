// The little that the manual uses of packages that this project does not install.
declare module 'react-router' {
  export function useBlocker(shouldBlock: () => boolean): { state: string; reset?(): void }
}

declare module 'next/link' {
  import type { FC } from 'react'
  const Link: FC<{ href: string; onNavigate(event: Event): void; children: string }>
  export default Link
}
