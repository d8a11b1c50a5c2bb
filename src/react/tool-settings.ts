'use client'
import { useMemo } from 'react'
import { type Settings, useSettings } from './settings.js'
import type { AllStrings } from './strings.js'
import { defaultToolStrings, type ToolStrings } from './tool-strings.js'

export interface ToolSettings extends Settings {
  readonly strings: AllStrings & ToolStrings
}

/** The settings, with the English strings of the tools. A page that has no tool does not carry those. */
export function useToolSettings(): ToolSettings {
  const settings = useSettings()
  const { strings: given } = settings
  const strings = useMemo(() => ({ ...defaultToolStrings, ...given }), [given])
  return useMemo(() => ({ ...settings, strings }), [settings, strings])
}
