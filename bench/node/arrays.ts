import type { Line } from '../support/lines.js'
import { checksumOf, type Sample, timed, timedEach } from '../support/sample.js'
import { type Input, type Job, LEAST_QUANTITY, OTHER_REGIONS, readLines, REGION, settle } from './job.js'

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
  filter(input) {
    const lines = readLines(input)
    const matching = (region: string): Line[] =>
      lines.filter((line) => line.Region === region && line.Quantity > LEAST_QUANTITY)
    const filter = arranged(lines, () => matching(REGION))
    return {
      filter,
      filterWarm: { value: timedEach(OTHER_REGIONS.length, (i) => matching(OTHER_REGIONS[i]!)) },
    }
  },
  distinct(input) {
    const [memoryDistinct, lines] = weighed(input, true)
    const sortDistinct = arranged(lines, () => lines.sort((a, b) => compare(a.Customer, b.Customer)))
    return { memoryDistinct, sortDistinct }
  },
}
