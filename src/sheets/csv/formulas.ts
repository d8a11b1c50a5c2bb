import { unguardFormula } from '../../values/contract.js'

export { guardFormula as escapeFormula } from '../../values/contract.js'

const KEPT_AS_TEXT = /^="([^"]*)"$/

/** Undoes `escapeFormula`, and reads `="007"`, which is how other programs protect leading zeros. */
export function unescapeFormula(text: string): string {
  return text.startsWith('=') ? (KEPT_AS_TEXT.exec(text)?.[1] ?? text) : unguardFormula(text)
}
