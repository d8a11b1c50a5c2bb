import type { DataColumn } from '../../data/contract.js'
import { createFormatter, fold, isTextType, parseTimeSpan } from '../../values/contract.js'
import { refuseFile } from '../phrases.js'
import { type Lookup, lookupEntries } from '../lookup.js'
import type { Cell, TypedCell } from '../sheet.js'

/** Gives the values of one column's cells, or throws a `RowbindError` that says what is wrong with one. */
export interface CellReader {
  fromText(text: string): unknown
  fromCell?(cell: TypedCell): unknown
}

const REMEMBERED = 20_000

/** What Excel calls TRUE and FALSE in its commonest languages, and the marks that databases and people use. */
const TRUE_WORDS = 't y x -1 ja oui si sí sim wahr vrai verdadero vero verdadeiro waar sant prawda истина'
const FALSE_WORDS = 'f n nein non nee não falsch faux falso onwaar falskt fałsz ложь'

function booleanReader(): CellReader {
  const { parse } = createFormatter({ type: 'boolean' })
  const words = new Map([
    ...TRUE_WORDS.split(' ').map((word) => [word, true] as const),
    ...FALSE_WORDS.split(' ').map((word) => [word, false] as const),
  ])
  return { fromText: (text) => words.get(fold(text)) ?? parse(text) }
}

/** For every type but numbers and dates, whose spelling has to be worked out from the file. */
export function plainReader(column: DataColumn, locale: string | undefined): CellReader {
  const { type } = column
  if (type === 'boolean') return booleanReader()
  const { parse } = createFormatter({ type, locale })
  if (type !== 'timeSpan') return { fromText: parse }
  const isInvariant = (text: string): boolean => /[:P]/.test(text) && parseTimeSpan(text) !== null
  return { fromText: (text) => (isInvariant(text) ? column.convert(text) : parse(text)) }
}

/** An item's text wins over a code, and a code over a value, which is what an export writes for one that its list lacks. */
export function lookupReader(column: DataColumn, lookup: Lookup): CellReader {
  const newIndex = (): Map<string, Set<unknown>> => new Map()
  const [exact, loose, exactCodes, looseCodes, values] = [
    newIndex(),
    newIndex(),
    newIndex(),
    newIndex(),
    newIndex(),
  ]
  for (const [value, text, codes] of lookupEntries(lookup)) {
    const list = (index: Map<string, Set<unknown>>, key: string): unknown =>
      index.set(key, (index.get(key) ?? new Set()).add(value))
    list(exact, text)
    list(loose, fold(text).trim())
    list(values, String(value))
    for (const code of codes) {
      list(exactCodes, String(code ?? ''))
      list(looseCodes, fold(String(code ?? '')).trim())
    }
  }
  return {
    fromText(text) {
      const found =
        exact.get(text) ??
        loose.get(fold(text)) ??
        exactCodes.get(text) ??
        looseCodes.get(fold(text)) ??
        values.get(text) ??
        refuseFile('It is not in the list', (say) => say.notInList)
      if (found.size > 1)
        refuseFile(
          `The list has ${found.size} items with that text. Use the ${lookup.valueMember} of one`,
          (say) => say.severalInList,
        )
      return column.convert([...found][0])
    },
  }
}

const textOrRefuse = ({ kind, text }: TypedCell): string =>
  kind === 'error' ? refuseFile("It is a formula's error", (say) => say.formulaError) : text

/** Reads a cell as text, for a column that holds text. */
export function textCellReader({ type }: DataColumn): ((cell: Cell) => unknown) | undefined {
  if ((!isTextType(type) && type !== 'object') || type === 'char') return undefined
  return (cell) => (typeof cell === 'string' ? cell || null : textOrRefuse(cell))
}

/** Handles what all readers share: blanks, error cells, and the same text over and over. */
export function cellReader({ fromText, fromCell }: CellReader): (cell: Cell) => unknown {
  const known = new Map<string, unknown>()
  return (cell) => {
    if (typeof cell !== 'string') {
      const text = textOrRefuse(cell)
      return fromCell ? fromCell(cell) : fromText(text)
    }
    let value = known.get(cell)
    if (value !== undefined) return value
    const text = cell.trim()
    value = text === '' || text === 'NULL' || text === '\\N' ? null : fromText(text)
    if (known.size < REMEMBERED) known.set(cell, value)
    return value
  }
}
