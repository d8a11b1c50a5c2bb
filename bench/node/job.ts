import { readFileSync } from 'node:fs'
import { type Line, LINES_PER_ORDER, regionName, seeded } from '../support/lines.js'
import { dataFile } from '../support/paths.js'
import type { Samples } from '../support/sample.js'

/** Work that gets a fresh process, so that it starts cold. */
export type Job = (size: number) => Samples | Promise<Samples>

/** How many rows a screen shows. */
export const TOP = 50
export const REGION = regionName(1)
export const LEAST_QUANTITY = 50
export const OPERATIONS = 1000

export function readLines(size: number, distinct = false): Line[] {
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
  return Array.from({ length: OPERATIONS }, (_, i) => ({
    ID: shown[next(shown.length)]!.ID,
    Weight: i % 10 === 0 ? -1 - i : next(2 ** 30) / 2 ** 20,
  }))
}

export function plannedOrders(size: number): number[] {
  const next = seeded(3)
  return Array.from({ length: OPERATIONS }, () => 1 + next(size / LINES_PER_ORDER))
}
