import type { GridColumn } from '../columns/grid-column.js'
import { remembering } from './remembering.js'

/** Outside this range a float is shown with an exponent. */
const LEAST_PLAIN = 1e-4
const PLAIN_LIMIT = 1e15

type Writer = (value: unknown) => string

/**
 * A number without a format is its own digits, with the locale's minus sign and point, so it need not be formatted and
 * read back. `otherwise` writes the rest, and all numbers of a locale that has other digits.
 */
function plainNumberWriter(column: GridColumn, otherwise: Writer): Writer {
  const { type, scale = 0 } = column.data!
  const hasFraction = type === 'double' || type === 'decimal'
  const sample = (text: string): string => column.exactTextOf(type === 'double' ? Number(text) : text)
  const [, minus, point = '.'] = /^(\D+)12(?:(\D)50*)?$/.exec(sample(hasFraction ? '-12.5' : '-12')) ?? []
  if (minus === undefined || type === 'single') return otherwise
  const places = type === 'decimal' ? scale : 0
  return (value) => {
    const size = typeof value === 'number' ? Math.abs(value) : 1
    if (value === null || !(size >= LEAST_PLAIN && size < PLAIN_LIMIT)) return otherwise(value)
    let text = String(value)
    if (places > 0) {
      const at = text.indexOf('.')
      text = at < 0 ? `${text}.${'0'.repeat(places)}` : text.padEnd(at + 1 + places, '0')
    }
    if (point !== '.') text = text.replace('.', point)
    return text[0] === '-' ? minus + text.slice(1) : text
  }
}

/** Writes a column's values with every digit, for one copy of any number of rows. */
export function cellWriter(column: GridColumn): Writer {
  const write: Writer = (value) => column.exactTextOf(value)
  if (column.isText && !column.lookup) return write
  const remembered = remembering(write)
  return column.kind === 'number' && !column.style.format ? plainNumberWriter(column, remembered) : remembered
}
