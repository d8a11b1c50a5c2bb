'use client'
import { useSettings } from '../../react/contract.js'

interface PortalProps {
  className: string
  'data-rb-theme': string | undefined
  'data-rb-density': string | undefined
  dir: string | undefined
}

/** For the outermost element in a portal, which inherits nothing from the provider's element. */
export function usePortalProps(): PortalProps {
  const { theme, density, direction } = useSettings()
  return { className: 'rb-portal', 'data-rb-theme': theme, 'data-rb-density': density, dir: direction }
}
