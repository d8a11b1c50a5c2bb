import { describeValue, RowbindError } from '../values/contract.js'

export interface SortTerm {
  column: string
  descending: boolean
}

const DIRECTION = / (?:asc|(desc))$/i
const NAME_WITH_COMMAS = /^\s*\[([^\]\\]*(?:\\[^][^\]\\]*)*)\](?: +(?:asc|(desc)))?\s*(?=,|$)/i

/** ADO.NET's reading of the text between two commas, where brackets have no escapes. Null if one is left open. */
function parseTerm(text: string): SortTerm | null {
  const trimmed = text.trim()
  const direction = DIRECTION.exec(trimmed)
  const name = direction ? trimmed.slice(0, direction.index).trim() : trimmed
  const descending = direction?.[1] !== undefined
  if (!name.startsWith('[')) return { column: name, descending }
  return name.endsWith(']') ? { column: name.slice(1, -1), descending } : null
}

/** Reads text such as `City, [Ship Via] DESC`. Names are not looked up. */
export function parseSort(text: string): SortTerm[] {
  if (typeof text !== 'string')
    throw new RowbindError('Argument', `A sort must be text, not ${describeValue(text)}.`)
  const terms: SortTerm[] = []
  for (let start = 0; text !== '' && start <= text.length;) {
    const comma = text.indexOf(',', start)
    let end = comma < 0 ? text.length : comma
    let term = parseTerm(text.slice(start, end))
    if (!term) {
      const match = NAME_WITH_COMMAS.exec(text.slice(start))
      if (!match) {
        throw new RowbindError(
          'Argument',
          `In the sort ${describeValue(text)}, a name that starts with [ must end with ].`,
        )
      }
      term = { column: match[1]!.replace(/\\([\]\\,])/g, '$1'), descending: match[2] !== undefined }
      end = start + match[0].length
    }
    terms.push(term)
    start = end + 1
  }
  return terms
}

function formatName(name: string): string {
  if (/^[\p{L}\p{N}_]+$/u.test(name)) return name
  return `[${name.includes(',') && /[\]\\]/.test(name) ? name.replace(/[\]\\,]/g, '\\$&') : name}]`
}

/** Text that `parseSort` reads back as the same terms. */
export function formatSort(terms: readonly Readonly<SortTerm>[]): string {
  return terms.map(({ column, descending }) => formatName(column) + (descending ? ' DESC' : '')).join(', ')
}
