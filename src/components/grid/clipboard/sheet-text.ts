import type { GridColumn } from '../columns/grid-column.js'

/** A spreadsheet writes TRUE and FALSE in the language that it runs in, which need not be the page's. */
const TRUE =
  /^(?:wahr|vrai|verdadero|verdadeiro|vero|waar|sant|sann|sand|tosi|prawda|pravda|igaz|doğru|истина)$/iu
const FALSE =
  /^(?:falsch|faux|falso|onwaar|falskt|usann|falsk|epätosi|fałsz|nepravda|hamis|yanl[ıi]ş|ложь)$/iu
/** The accounting format shows zero as a dash, with or without the currency's sign. */
const ACCOUNTING_ZERO = /^(?:\p{Sc}\s*[-–]|[-–](?:\s*\p{Sc})?)$/u

/** The value of a cell that was copied from a spreadsheet, which writes a few things that nobody types. */
export function readSheetCell(column: GridColumn, text: string): unknown {
  const trimmed = text.trim()
  if (text === column.style.nullText) return null
  if (column.kind === 'boolean' && (TRUE.test(trimmed) || FALSE.test(trimmed))) return TRUE.test(trimmed)
  // A dash that is not padded as that format pads it may as well mean "none".
  const isZero = column.kind === 'number' && text !== trimmed && ACCOUNTING_ZERO.test(trimmed)
  return column.parse(isZero ? '0' : text)
}
