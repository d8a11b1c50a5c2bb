'use client'
import { DirectionProvider } from '@base-ui/react/direction-provider'
import { type ReactElement, type ReactNode, useMemo, useState } from 'react'
import { BindingContext } from '../binding/contract.js'
import { type Settings, SettingsContext, useSettings } from './settings.js'
import type { Strings } from './strings.js'
import { useStableCallback } from './use-stable-callback.js'

/** Whatever is left out comes from the provider above, or is the default. */
export interface RowbindProviderProps {
  /** A BCP 47 tag. The default is `en-US`. */
  locale?: string
  /** An ISO 4217 code. The default is the currency of the locale's region. */
  currency?: string
  /** Replaces any of the English strings. */
  strings?: Partial<Strings>
  /** Hears of every error that no field shows. The default writes it to the console. */
  onError?: (error: unknown) => void
  /** The default follows `prefers-color-scheme`. */
  theme?: 'light' | 'dark'
  /** How tall and how far apart controls are. The default is `comfortable`. */
  density?: 'comfortable' | 'compact'
  /** The direction of text and layout. The default is the page's. */
  direction?: 'ltr' | 'rtl'
  /** Where `useBindingContext` finds shared sources. The outermost provider makes one. */
  bindingContext?: BindingContext
  /** The part of the page that the settings are for. */
  children?: ReactNode
}

/** Sets the locale, strings, theme and error handler for the controls inside it, and for their popups. */
export function RowbindProvider(props: RowbindProviderProps): ReactElement {
  const { locale, currency, strings, onError, theme, density, direction, bindingContext, children } = props
  const outer = useSettings()
  const [ownContext] = useState(() => new BindingContext())
  const reportError = useStableCallback(onError ? (error: unknown) => onError(error) : outer.reportError)
  const settings = useMemo((): Settings => {
    const given = Object.entries(strings ?? {}).filter(([, text]) => text !== undefined)
    return {
      locale: locale ?? outer.locale,
      currency: currency ?? outer.currency,
      strings: { ...outer.strings, ...Object.fromEntries(given) },
      theme: theme ?? outer.theme,
      density: density ?? outer.density,
      direction: direction ?? outer.direction,
      bindingContext: bindingContext ?? outer.bindingContext ?? ownContext,
      updateMode: outer.updateMode,
      reportError,
    }
  }, [outer, locale, currency, strings, theme, density, direction, bindingContext, ownContext, reportError])
  return (
    <SettingsContext.Provider value={settings}>
      <DirectionProvider direction={settings.direction}>
        <div className="rb-provider" data-rb-theme={theme} data-rb-density={density} dir={direction}>
          {children}
        </div>
      </DirectionProvider>
    </SettingsContext.Provider>
  )
}
