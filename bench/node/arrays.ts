import type { Line } from '../support/lines.js'
import { checksumOf, type Sample, timed } from '../support/sample.js'
import { type Job, LEAST_QUANTITY, readLines, REGION, settle } from './job.js'

const { compare } = new Intl.Collator('en-US', { sensitivity: 'accent' })

function arranged(lines: Line[], arrange: (lines: Line[]) => Line[]): Sample {
  settle()
  const [value, result] = timed(() => arrange(lines))
  return { value, rows: checksumOf(result) }
}

function weighed(size: number, distinct: boolean): [Sample, Line[]] {
  const before = settle()
  const lines = readLines(size, distinct)
  return [{ value: settle() - before }, lines]
}

export const jobs: Record<string, Job> = {
  load: (size) => ({ memory: weighed(size, false)[0] }),
  sortText: (size) => ({
    sortText: arranged(readLines(size), (lines) =>
      lines.sort((a, b) => compare(a.Product, b.Product) || b.Quantity - a.Quantity),
    ),
  }),
  sortPrice: (size) => ({
    sortPrice: arranged(readLines(size), (lines) => lines.sort((a, b) => a.Price - b.Price)),
  }),
  filter: (size) => ({
    filter: arranged(readLines(size), (lines) =>
      lines.filter((line) => line.Region === REGION && line.Quantity > LEAST_QUANTITY),
    ),
  }),
  distinct(size) {
    const [memoryDistinct, lines] = weighed(size, true)
    const sortDistinct = arranged(lines, () => lines.sort((a, b) => compare(a.Customer, b.Customer)))
    return { memoryDistinct, sortDistinct }
  },
}
