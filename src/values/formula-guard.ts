/** Text that a spreadsheet would run, and text that would look like its guarded form. */
const RUNS = /^'*(?:[\t\r\n]|\s*[=+\-@\uff1d\uff0b\uff0d\uff20])/

/** A leading apostrophe makes a spreadsheet show the text and not run it. */
export function guardFormula(text: string): string {
  return RUNS.test(text) ? `'${text}` : text
}

export function unguardFormula(text: string): string {
  return text.startsWith("'") && RUNS.test(text) ? text.slice(1) : text
}
