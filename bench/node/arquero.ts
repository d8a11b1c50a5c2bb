import { type ColumnTable, desc, from } from 'arquero'
import { columnJobs } from './column-engine.js'
import { LEAST_QUANTITY, REGION } from './job.js'

const { compare } = new Intl.Collator('en-US', { sensitivity: 'accent' })

/** Arquero has no collation. Its best case is to sort by the rank of each distinct text. */
function withRank(table: ColumnTable, column: string): ColumnTable {
  const texts = table.column(column) as string[]
  const ranks = new Map([...new Set(texts)].sort(compare).map((text, rank) => [text, rank]))
  return table.assign({ Rank: texts.map((text) => ranks.get(text)) })
}

const ids = (table: ColumnTable) => table.array('ID', Int32Array) as Int32Array

export const jobs = columnJobs((lines) => {
  const table = from(lines)
  return {
    all: () => ids(table),
    filter: () => ids(table.filter(`d.Region === '${REGION}' && d.Quantity > ${LEAST_QUANTITY}`)),
    sortText: () => ids(withRank(table, 'Product').orderby('Rank', desc('Quantity'), 'ID')),
    sortPrice: () => ids(table.orderby('Price', 'ID')),
    sortDistinct: () => ids(withRank(table, 'Customer').orderby('Rank')),
  }
})
