// The language is fixed while a page lasts, since a schema's captions are. Only the chosen one is fetched.
import type { Schema } from 'rowbind'
import type { LocalePack } from 'rowbind/locales'
import { recall, remember } from './shell/preferences.js'

export const LOCALES = {
  'en-US': 'English (US)',
  'en-GB': 'English (UK)',
  'de-DE': 'Deutsch',
  'es-ES': 'Español',
  'fr-FR': 'Français',
  'it-IT': 'Italiano',
  'nl-NL': 'Nederlands',
  'pt-BR': 'Português',
  'ja-JP': '日本語',
  'zh-CN': '中文',
  'ar-AE': 'العربية',
}

export type Locale = keyof typeof LOCALES

/** The demo's own words, by their English. They are model-translated. */
export type Texts = typeof import('./languages/de.js').texts

const asked = new URLSearchParams(location.search).get('locale') ?? recall('locale') ?? ''
export const locale = (Object.hasOwn(LOCALES, asked) ? asked : 'en-US') as Locale
export const direction = locale === 'ar-AE' ? 'rtl' : 'ltr'
remember('locale', locale)

const language = locale.slice(0, 2)
const chosen: { strings?: LocalePack; texts?: Record<string, string> } =
  language === 'en' ? {} : await import(`./languages/${language}.ts`)

export const { strings } = chosen

/** `part` takes the place of `{}`. */
export function t(english: string, part: string | number = ''): string {
  return (chosen.texts?.[english] ?? english).replace('{}', () => String(part))
}

/** Loads the page again. Unsaved work asks first, and is kept as a draft. */
export function switchTo(other: Locale): void {
  const query = new URLSearchParams(location.search)
  query.set('locale', other)
  location.assign(`?${query}${location.hash}`)
}

/** What a rule or a lock gives, with its messages translated. */
function reworded(said: unknown): unknown {
  if (typeof said === 'function') return (...given: unknown[]) => reworded(said(...given))
  if (Array.isArray(said)) return said.map(reworded)
  if (said instanceof Object && 'message' in said) return { ...said, message: reworded(said.message) }
  return typeof said === 'string' ? t(said) : said
}

function translatedEach<Part extends { caption?: string; validate?: unknown; lockedWhen?: unknown }>(
  parts: Readonly<Record<string, Part>>,
  more: (part: Part) => object = () => ({}),
): object {
  const entries = Object.entries(parts).map(([name, part]) => {
    const { caption = name, validate, lockedWhen } = part
    return [
      name,
      {
        ...part,
        caption: t(caption),
        validate: reworded(validate),
        lockedWhen: reworded(lockedWhen),
        ...more(part),
      },
    ]
  })
  return Object.fromEntries(entries)
}

/** The schema with its captions and messages in the page's language. */
export function translated<S extends Schema>(schema: S): S {
  if (!chosen.texts) return schema
  return {
    ...schema,
    tables: translatedEach(schema.tables, ({ columns }) => ({ columns: translatedEach(columns) })),
  }
}
