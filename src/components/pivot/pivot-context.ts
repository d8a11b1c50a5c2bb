'use client'
import { createContext } from 'react'
import type { PivotWording } from './axis.js'
import type { CrossTab } from './cross-tab.js'

/** What a `PivotGrid` shows, for its children. There is no `tab` while it has no figures. */
export const PivotContext = /* @__PURE__ */ createContext<
  { readonly tab: CrossTab | undefined; readonly name: string; readonly wording: PivotWording } | undefined
>(undefined)
