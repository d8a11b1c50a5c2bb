import { useState } from 'react'

export const LOCALES = {
  'en-US': 'United States',
  'en-GB': 'United Kingdom',
  'de-DE': 'Deutschland',
  'fr-FR': 'France',
}
export const THEMES = { system: 'System', light: 'Light', dark: 'Dark' }
export type Locale = keyof typeof LOCALES

/** One of the choices' keys, which the browser remembers if it is allowed to. The default is the first. */
export function usePreference<Key extends string>(
  name: string,
  choices: Record<Key, string>,
): [Key, (key: Key) => void] {
  const item = `rowbind-demo/${name}`
  const [chosen, setChosen] = useState(() => {
    const keys = Object.keys(choices) as Key[]
    return keys.find((key) => key === storage()?.getItem(item)) ?? keys[0]!
  })
  const choose = (key: Key): void => {
    setChosen(key)
    storage()?.setItem(item, key)
  }
  return [chosen, choose]
}

function storage(): Storage | undefined {
  try {
    return localStorage
  } catch {
    return undefined
  }
}
