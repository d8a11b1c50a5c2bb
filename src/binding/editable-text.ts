import { type Formatter, sameValue } from '../values/contract.js'

/** The text on show where `read` makes the same value of it, and otherwise a text with every digit. */
export function editableText(
  value: unknown,
  shown: string,
  read: (text: string) => unknown,
  formatter: Formatter,
): string {
  try {
    if (sameValue(read(shown), value)) return shown
  } catch {
    // Some formats cannot be read back at all.
  }
  return formatter.editText(value)
}
