export type KeyPress = Pick<KeyboardEvent, 'key' | 'code' | 'ctrlKey' | 'metaKey' | 'altKey' | 'shiftKey'>

export const isModifier = (key: string): boolean => /^(Shift|Control|Alt|AltGraph|Meta|CapsLock)$/.test(key)

export const isNavigation = (key: string): boolean => /^(Arrow|Page|Home$|End$)/.test(key)

export const isFunctionKey = (key: string): boolean => /^F\d+$/.test(key)

/** Whether Control or Command is down. AltGr arrives as Ctrl and Alt, and is neither. */
export const hasCommand = ({ ctrlKey, altKey, metaKey }: KeyPress): boolean => (ctrlKey && !altKey) || metaKey

/** The character that a key types, if any. With AltGr or Option it may type one too. */
export function characterOf(press: KeyPress): string | undefined {
  const { key, altKey, ctrlKey } = press
  const types = [...key].length === 1 && !hasCommand(press) && (!altKey || ctrlKey || !/[a-z\d]/i.test(key))
  return types ? key : undefined
}

/** The letter of a shortcut, in lower case. On a keyboard without Latin letters it goes by the key's place. */
export function shortcutOf(press: KeyPress): string | undefined {
  const { key, code } = press
  return hasCommand(press)
    ? (/^[a-z]$/i.test(key) ? key : /^Key(.)$/.exec(code)?.[1])?.toLowerCase()
    : undefined
}
