import type { DataColumn, DataTable } from '../../data/contract.js'
import { isIntegerType } from '../../values/contract.js'

/** Likeliest first. */
const WORDS = ['displayname', 'fullname', 'name', 'title', 'label', 'subject', 'number']

const folded = (name: string): string => name.toLowerCase().replace(/[^\p{L}\p{N}]/gu, '')

/** The column that most likely names a row, by its name or else by being unique. */
export function guessDisplayMember(table: DataTable): string | undefined {
  const links = table.parentRelations.flatMap(({ childColumns }) => childColumns)
  const texts = table.columns.filter(
    (column) => column.type === 'string' && !column.choices && !links.includes(column),
  )
  const stem = folded(table.name).replace(/(?:ies|e?s|[ey])$/, '')
  const tests: ((name: string, column: DataColumn) => boolean)[] = [
    ...WORDS.map((word) => (name: string) => name === word || (name.startsWith(stem) && name.endsWith(word))),
    (name) => /^(?:company|user|last|sur)name$/.test(name),
    (name, { allowNull }) => name === 'description' && !allowNull,
    (name) => name === 'code' || (name.startsWith(stem) && name.endsWith('code')),
    (name, { unique, allowNull }) => unique && !allowNull && !/id$|password|secret|token|hash|key/.test(name),
    (name) => name === 'email' || name === 'description',
  ]
  const text = tests.flatMap((test) => texts.filter((column) => test(folded(column.name), column)))[0]
  const isNumbering = ({ name, type, unique }: DataColumn): boolean =>
    isIntegerType(type) && unique && /(?:no|nr|num|number)$/.test(folded(name))
  return (text ?? table.columns.find(isNumbering))?.name
}
