'use client'
import { createContext } from 'react'

/** Whether a control is a grid cell's editor, where Enter is the grid's too. */
export const InCellContext = createContext(false)
