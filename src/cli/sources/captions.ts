import type { DataColumn, DataSet } from '../../data/contract.js'
import { tablesOf } from './source-file.js'

const INITIALS = /^(?:id|ip|iban|isbn|sku|url|uri|uuid|vat)$/

/** `unit_price` and `UnitPrice` give `Unit price`. */
function inWords(name: string): string {
  const words = name.split(/[\s_]+|(?<=\p{Ll})(?=\p{Lu})/u).filter(Boolean)
  const cased = words.map((word) => {
    const lower = word.toLowerCase()
    if (INITIALS.test(lower)) return word.toUpperCase()
    return /^\p{Lu}\p{Ll}+$/u.test(word) ? lower : word
  })
  return cased.join(' ').replace(/^./u, (first) => first.toUpperCase()) || name
}

/** A lookup shows the parent's name and not its key, so `pet_id` gives `Pet`. */
function captionOf(column: DataColumn): string {
  const isLookup = column.table.parentRelations.some(
    ({ childColumns }) => childColumns.length === 1 && childColumns[0] === column,
  )
  return isLookup ? inWords(column.name).replace(/ ID$/, '') : inWords(column.name)
}

/** Short values such as `kg` and `en` are codes, which people know as they are. */
const areWords = (values: readonly unknown[]): values is string[] =>
  values.every((value) => typeof value === 'string' && /^[a-z]+(?:_[a-z]+)*$/.test(value)) &&
  values.some((value) => (value as string).length > 3)

/** Gives tables, columns and choices the words that a person would use for their names in SQL. */
export function addCaptions(dataSet: DataSet): void {
  for (const table of tablesOf(dataSet)) {
    const { core, columns } = table
    core.settings = { ...core.settings, caption: inWords(table.name) }
    const captions = columns.map(captionOf)
    for (const [i, column] of columns.entries()) {
      const isShared = captions.indexOf(captions[i]!) !== captions.lastIndexOf(captions[i]!)
      column.caption = isShared ? inWords(column.name) : captions[i]!
      const values = column.choices?.map(({ value }) => value) ?? []
      if (areWords(values)) column.choices = values.map((value) => ({ value, text: inWords(value) }))
    }
  }
}
