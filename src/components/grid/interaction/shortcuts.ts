import { isFunctionKey } from '../../../react/contract.js'
import type { Parts } from '../grid-parts.js'
import type { GridCommand } from '../grid-styles.js'
import type { Key } from './keys.js'

const KEY_NAMES: Readonly<Record<string, string>> = {
  space: ' ',
  del: 'delete',
  ins: 'insert',
  esc: 'escape',
}

/** Whether a key press is the one that text such as `Ctrl+Shift+K` names. */
export function isShortcut(shortcut: string, { key, code = '', ctrl, shift, alt }: Key): boolean {
  const parts = shortcut.toLowerCase().split(/\s*\+\s*(?!$)/)
  const name = parts.pop()!
  const has = (modifier: RegExp): boolean => parts.some((part) => modifier.test(part))
  // Shift and Option make another character of a letter or a digit, so its place counts then.
  const place = shift || alt ? /^(?:Key|Digit)(.)$/.exec(code)?.[1] : undefined
  const pressed = (/^[a-z]/i.test(key) ? key : (place ?? key)).toLowerCase()
  return (
    pressed === (Object.hasOwn(KEY_NAMES, name) ? KEY_NAMES[name] : name) &&
    ctrl === has(/^(ctrl|control|cmd|meta)$/) &&
    shift === has(/^shift$/) &&
    alt === has(/^(alt|option)$/)
  )
}

/** The command that a key runs. A key that types, or that an editor uses, stays with a cell that can be edited. */
export function commandFor(
  { table, active, editing }: Parts<'table' | 'active' | 'editing'>,
  press: Key,
): GridCommand | undefined {
  const isPlain = !press.ctrl && !press.alt && !isFunctionKey(press.key)
  if (!active.item || (isPlain && (editing.open || (press.text !== undefined && editing.target))))
    return undefined
  return table.style.commands?.find(({ shortcut }) => shortcut && isShortcut(shortcut, press))
}
