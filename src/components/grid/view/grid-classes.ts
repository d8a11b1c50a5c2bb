'use client'
import { createContext, useMemo } from 'react'
import type { PartClasses } from '../../parts/part-classes.js'

export type GridClasses = PartClasses<'grid' | 'header' | 'row' | 'cell'>

export const GridClassesContext = createContext<GridClasses>({})

/** The same object while the classes are the same, so that one written inline draws no row again. */
export function useSteadyClasses({ grid, header, row, cell }: GridClasses = {}): GridClasses {
  return useMemo(() => ({ grid, header, row, cell }), [grid, header, row, cell])
}
