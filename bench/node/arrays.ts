import type { Line } from '../support/lines.js'
import { checksumOf, type Sample, timed } from '../support/sample.js'
import { type Input, type Job, LEAST_QUANTITY, readLines, REGION, settle } from './job.js'

const { compare } = new Intl.Collator('en-US', { sensitivity: 'accent' })

function arranged(lines: Line[], arrange: (lines: Line[]) => Line[]): Sample {
  settle()
  const [value, result] = timed(() => arrange(lines))
  return { value, rows: checksumOf(result) }
}

function weighed(input: Input, distinct: boolean): [Sample, Line[]] {
  const before = settle()
  const lines = readLines(input, distinct)
  return [{ value: settle() - before }, lines]
}

export const jobs: Record<string, Job> = {
  load: (input) => ({ memory: weighed(input, false)[0] }),
  sortText: (input) => ({
    sortText: arranged(readLines(input), (lines) =>
      lines.sort((a, b) => compare(a.Product, b.Product) || b.Quantity - a.Quantity),
    ),
  }),
  sortPrice: (input) => ({
    sortPrice: arranged(readLines(input), (lines) => lines.sort((a, b) => a.Price - b.Price)),
  }),
  filter: (input) => ({
    filter: arranged(readLines(input), (lines) =>
      lines.filter((line) => line.Region === REGION && line.Quantity > LEAST_QUANTITY),
    ),
  }),
  distinct(input) {
    const [memoryDistinct, lines] = weighed(input, true)
    const sortDistinct = arranged(lines, () => lines.sort((a, b) => compare(a.Customer, b.Customer)))
    return { memoryDistinct, sortDistinct }
  },
}
