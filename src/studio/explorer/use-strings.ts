'use client'
import { useMemo } from 'react'
import {
  type AllStrings,
  defaultExplorerStrings,
  type ExplorerStrings,
  useSettings,
} from '../../react/contract.js'

export function useStrings(): AllStrings & ExplorerStrings {
  const { strings } = useSettings()
  return useMemo(() => ({ ...defaultExplorerStrings, ...strings }), [strings])
}
