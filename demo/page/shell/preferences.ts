import { useState } from 'react'

export const THEMES = { system: 'System', light: 'Light', dark: 'Dark' }

/** One of the choices' keys, which the browser remembers if it is allowed to. The default is the first. */
export function usePreference<Key extends string>(
  name: string,
  choices: Record<Key, string>,
): [Key, (key: Key) => void] {
  const [chosen, setChosen] = useState(() => {
    const keys = Object.keys(choices) as Key[]
    return keys.find((key) => key === recall(name)) ?? keys[0]!
  })
  const choose = (key: Key): void => {
    setChosen(key)
    remember(name, key)
  }
  return [chosen, choose]
}

export const recall = (name: string): string | null | undefined => storage()?.getItem(`rowbind-demo/${name}`)
export const remember = (name: string, value: string): void =>
  storage()?.setItem(`rowbind-demo/${name}`, value)

function storage(): Storage | undefined {
  try {
    return localStorage
  } catch {
    return undefined
  }
}
