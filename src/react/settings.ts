'use client'
import { createContext, useContext } from 'react'
import type { BindingContext, UpdateMode } from '../binding/contract.js'
import { type AllStrings, defaultStrings } from './strings.js'

/** What the nearest provider has set, over the defaults. */
export interface Settings {
  readonly locale: string
  readonly currency?: string
  readonly strings: AllStrings
  readonly theme?: 'light' | 'dark'
  readonly density?: 'comfortable' | 'compact'
  readonly direction?: 'ltr' | 'rtl'
  readonly bindingContext?: BindingContext
  /** For fields that name none of their own. */
  readonly updateMode?: UpdateMode
  /** `isShown` says that a control has already put the error on the page. */
  readonly reportError: (error: unknown, isShown?: boolean) => void
}

export const SettingsContext = createContext<Settings>({
  // Not the browser's locale, which a server cannot know and would render differently from.
  locale: 'en-US',
  strings: defaultStrings,
  reportError: (error, isShown) => void (isShown || console.error(error)),
})

export function useSettings(): Settings {
  return useContext(SettingsContext)
}

/** Gives a stable function that sends an error to the provider's `onError`, or without one to the console. */
export function useErrorReporter(): (error: unknown) => void {
  return useSettings().reportError
}
