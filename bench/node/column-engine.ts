import type { Line } from '../support/lines.js'
import { Checksum, type Sample, timed } from '../support/sample.js'
import { type Input, type Job, readLines, settle } from './job.js'

/** Rows that a column engine has loaded. Each query gives the ids of its rows, in order. */
export interface LoadedLines {
  /** Megabytes, if the rows are kept where the collector does not count them. */
  memory?(): number
  all(): Iterable<number>
  filter(): Iterable<number>
  sortText(): Iterable<number>
  sortPrice(): Iterable<number>
  sortDistinct(): Iterable<number>
}

function checksumOfIds(ids: Iterable<number>): string {
  const checksum = new Checksum()
  for (const id of ids) checksum.add(id)
  return String(checksum)
}

function queried(query: () => Iterable<number>): Sample {
  settle()
  const [value, ids] = timed(query)
  return { value, rows: checksumOfIds(ids) }
}

/** The jobs of an engine that keeps no key, no changes and no live view: the limit for the steps that it shares. */
export function columnJobs(load: (lines: Line[]) => LoadedLines): Record<string, Job> {
  function loaded(input: Input, distinct: boolean) {
    const before = settle()
    const [value, table] = ((lines) => {
      settle()
      return timed(() => load(lines))
    })(readLines(input, distinct))
    return { table, value, memory: { value: table.memory?.() ?? settle() - before } }
  }
  return {
    columns(input) {
      const { table, value, memory } = loaded(input, false)
      return {
        filter: queried(table.filter),
        sortPrice: queried(table.sortPrice),
        sortText: queried(table.sortText),
        load: { value, rows: checksumOfIds(table.all()) },
        memory,
      }
    },
    distinct(input) {
      const { table, value, memory } = loaded(input, true)
      return { loadDistinct: { value }, memoryDistinct: memory, sortDistinct: queried(table.sortDistinct) }
    },
  }
}
