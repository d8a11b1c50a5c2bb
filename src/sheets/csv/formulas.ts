/** Text that a spreadsheet would run, and text that would look like its escaped form. */
const RUNS = /^'*(?:[\t\r\n]|\s*[=+\-@\uff1d\uff0b\uff0d\uff20])/
const KEPT_AS_TEXT = /^="([^"]*)"$/

/** A leading apostrophe makes a spreadsheet show the text and not run it. */
export function escapeFormula(text: string): string {
  return RUNS.test(text) ? `'${text}` : text
}

/** Undoes `escapeFormula`, and reads `="007"`, which is how other programs protect leading zeros. */
export function unescapeFormula(text: string): string {
  const first = text.charAt(0)
  if (first === "'") return RUNS.test(text) ? text.slice(1) : text
  return first === '=' ? (KEPT_AS_TEXT.exec(text)?.[1] ?? text) : text
}
