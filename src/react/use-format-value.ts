'use client'
import { useCallback } from 'react'
import { type FormatOptions, formatValue } from '../values/contract.js'
import { useSettings } from './settings.js'

/** Gives `formatValue` with the provider's locale, currency and strings, for values that no control shows. */
export function useFormatValue(): (value: unknown, options: FormatOptions) => string {
  const { locale, currency, strings } = useSettings()
  return useCallback(
    (value, options) =>
      formatValue(value, {
        ...options,
        locale: options.locale ?? locale,
        currency: options.currency ?? currency,
        strings: { ...strings, ...options.strings },
      }),
    [locale, currency, strings],
  )
}
