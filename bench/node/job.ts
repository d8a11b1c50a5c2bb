import { readFileSync } from 'node:fs'
import { setTimeout } from 'node:timers/promises'
import { buildLines, type Line, LINES_PER_ORDER, regionName, seeded, type Source } from '../support/lines.js'
import { dataFile } from '../support/paths.js'
import { Checksum, type Sample, type Samples } from '../support/sample.js'

/** Work that gets a fresh process, so that it starts cold. */
export type Job = (input: Input) => Samples | Promise<Samples>

export interface Input {
  readonly size: number
  readonly source: Source
}

/** How many rows a screen shows. */
export const TOP = 50
export const REGION = regionName(1)
/** After its first filter, a process runs one for each of these. */
export const OTHER_REGIONS = Array.from({ length: 10 }, (_, i) => regionName(2 + i))
export const LEAST_QUANTITY = 50
export const OPERATIONS = 1000
/** The first `OPERATIONS` are timed cold, and those after them apart. */
const WARM_OPERATIONS = 3000
const SWEEP_PAUSE = 1000

/** The mean times of an operation, with the microtasks that it leaves, and the checksum of the rows that it read. */
export async function coldAndWarm(
  name: string,
  operation: (i: number, read: Checksum) => void | Promise<void>,
): Promise<Samples> {
  // V8 goes on sweeping the set-up's garbage in the background, which would take a core from the first timing.
  await setTimeout(SWEEP_PAUSE)
  const run = async (first: number, count: number): Promise<Sample> => {
    const read = new Checksum()
    const start = performance.now()
    for (let i = first; i < first + count; i++) await operation(i, read)
    return { value: (performance.now() - start) / count, rows: String(read) }
  }
  return { [name]: await run(0, OPERATIONS), [`${name}Warm`]: await run(OPERATIONS, WARM_OPERATIONS) }
}

export function readLines({ size, source }: Input, distinct = false): Line[] {
  if (source === 'code') return buildLines(size, distinct)
  return JSON.parse(readFileSync(dataFile(size, distinct), 'utf8')) as Line[]
}

/** Collects garbage, so that none from the set-up falls into a timing, and gives the megabytes in use. */
export function settle(): number {
  gc!()
  gc!()
  const { heapUsed, arrayBuffers } = process.memoryUsage()
  return (heapUsed + arrayBuffers) / 1e6
}

/** Each gives another weight to a row that the filtered view shows, and every tenth brings its row to the top. */
export function plannedEdits(lines: readonly Line[]): { ID: number; Weight: number }[] {
  const shown = lines.filter(({ Quantity }) => Quantity > LEAST_QUANTITY)
  const next = seeded(2)
  return Array.from({ length: OPERATIONS + WARM_OPERATIONS }, (_, i) => ({
    ID: shown[next(shown.length)]!.ID,
    Weight: i % 10 === 0 ? -1 - i : next(2 ** 30) / 2 ** 20,
  }))
}

export function plannedOrders(size: number): number[] {
  const next = seeded(3)
  return Array.from({ length: OPERATIONS + WARM_OPERATIONS }, () => 1 + next(size / LINES_PER_ORDER))
}
