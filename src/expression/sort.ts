import { describeValue, RowbindError } from '../values/contract.js'

export interface SortTerm {
  column: string
  descending: boolean
}

const DIRECTION = / (?:asc|(desc))$/i
const NAME_WITH_COMMAS = /^\s*\[([^\]\\]*(?:\\[^][^\]\\]*)*)\](?: +(?:asc|(desc)))?\s*(?=,|$)/i

const QUOTED = /^(?:[^\]\\]|\\[\]\\])*$/

/** Tells the names that exist. */
type Names = (name: string) => unknown

/** ADO.NET's brackets have no escapes in a sort, and those of `where.column` have. A name that exists as written wins. */
function nameIn(bracketed: string, exists: Names | undefined): string {
  return QUOTED.test(bracketed) && !exists?.(bracketed) ? bracketed.replace(/\\([\]\\])/g, '$1') : bracketed
}

/** Reads the text between two commas. Null if a bracket is left open. */
function parseTerm(text: string, exists: Names | undefined): SortTerm | null {
  const trimmed = text.trim()
  const direction = DIRECTION.exec(trimmed)
  const name = direction ? trimmed.slice(0, direction.index).trim() : trimmed
  const descending = direction?.[1] !== undefined
  if (!name.startsWith('[')) return { column: name, descending }
  return name.endsWith(']') ? { column: nameIn(name.slice(1, -1), exists), descending } : null
}

/** Reads text such as `City, [Ship Via] DESC`. An unknown name is no fault here. */
export function parseSort(text: string, exists?: Names): SortTerm[] {
  if (typeof text !== 'string')
    throw new RowbindError('Argument', `A sort must be text, not ${describeValue(text)}.`)
  const terms: SortTerm[] = []
  for (let start = 0; text !== '' && start <= text.length;) {
    const comma = text.indexOf(',', start)
    let end = comma < 0 ? text.length : comma
    let term = parseTerm(text.slice(start, end), exists)
    // A quoted name may have an escaped bracket just before a comma.
    const isCut = !term || (term.column.endsWith('\\') && !exists?.(term.column))
    const match = isCut && NAME_WITH_COMMAS.exec(text.slice(start))
    if (match && (!term || start + match[0].length > end)) {
      term = { column: match[1]!.replace(/\\([\]\\,])/g, '$1'), descending: match[2] !== undefined }
      end = start + match[0].length
    }
    if (!term) {
      throw new RowbindError(
        'Argument',
        `In the sort ${describeValue(text)}, a name that starts with [ must end with ].`,
      )
    }
    terms.push(term)
    start = end + 1
  }
  return terms
}

function formatName(name: string): string {
  if (/^[\p{L}\p{N}_]+$/u.test(name)) return name
  const isMisread = name.includes(',')
    ? /[\]\\]/.test(name)
    : name.endsWith('\\') || nameIn(name, undefined) !== name
  return `[${isMisread ? name.replace(/[\]\\,]/g, '\\$&') : name}]`
}

/** Text that `parseSort` reads back as the same terms. */
export function formatSort(terms: readonly Readonly<SortTerm>[]): string {
  return terms.map(({ column, descending }) => formatName(column) + (descending ? ' DESC' : '')).join(', ')
}
