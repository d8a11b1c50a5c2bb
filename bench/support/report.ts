import type { Source } from './lines.js'
import { IMPORT_SIZE, IMPORTS, type Measure } from './measures.js'
import type { Results, Side } from './results.js'

/** Bundles have no rows, and are filed under this size. */
export const NO_ROWS = 0

export const SOURCE_TITLES: Record<Source, string> = { json: 'from JSON', code: 'built by code' }

const figure = (value: number | undefined, unit = ''): string =>
  value === undefined
    ? ''
    : `${value.toLocaleString('en-US', { maximumSignificantDigits: Math.abs(value) < 10 ? 2 : 3 })} ${unit}`.trim()

const quotient = (a: number | undefined, b: number | undefined): number | undefined =>
  a === undefined || b === undefined ? undefined : a / b

function markdown(header: readonly string[], rows: readonly (readonly string[])[]): string {
  const widths = header.map((title, i) => Math.max(title.length, ...rows.map((row) => row[i]!.length)))
  const lines = [header, widths.map((width) => '-'.repeat(width)), ...rows]
  return lines.map((cells) => `| ${cells.map((cell, i) => cell.padEnd(widths[i]!)).join(' | ')} |`).join('\n')
}

/** Our medians beside the peers', at one size. */
export function comparison(
  title: string,
  measures: readonly Measure[],
  results: Results,
  size: number,
): string {
  const rows = measures.flatMap(({ name, label, unit = 'ms', peer = '' }) => {
    const [ours, theirs] = [results.median('ours', size, name), results.median('peer', size, name)]
    if (ours === undefined && theirs === undefined) return []
    return [[label, figure(ours, unit), peer, figure(theirs, unit), figure(quotient(theirs, ours))]]
  })
  return markdown([title, 'rowbind', 'Peer', "Peer's", 'Ratio'], rows)
}

/** Our medians beside those of several peers, for the measures that any of them has. */
export function besideEach(
  title: string,
  measures: readonly Measure[],
  results: Results,
  size: number,
  peers: readonly Side[],
): string {
  const rows = measures.flatMap(({ name, label, unit = 'ms' }) => {
    const ours = results.median('ours', size, name)
    const theirs = peers.map((peer) => results.median(peer, size, name))
    if (theirs.every((value) => value === undefined)) return []
    const cells = theirs.flatMap((value) => [figure(value, unit), figure(quotient(value, ours))])
    return [[label, figure(ours, unit), ...cells]]
  })
  return rows.length === 0
    ? ''
    : markdown([title, 'rowbind', ...peers.flatMap((peer) => [peer, 'Ratio'])], rows)
}

/** Our medians at each size, and how many times the last is the first. */
export function growth(
  title: string,
  measures: readonly Measure[],
  results: Results,
  sizes: readonly number[],
): string {
  const rows = measures.flatMap(({ name, label, unit = 'ms', job }) => {
    const values = sizes.map((size) => results.median('ours', size, name))
    if (values.every((value) => value === undefined)) return []
    const factor = job ? quotient(values.at(-1), values[0]) : undefined
    return [[label, ...values.map((value) => figure(value, unit)), figure(factor), job ?? '']]
  })
  return markdown([title, ...sizes.map((size) => size.toLocaleString('en-US')), 'Growth', 'Job'], rows)
}

export function importTimes(results: Results): string {
  const rows = IMPORTS.map(({ name, label }) => [
    label,
    ...['Ready', 'Frame', 'Commit'].map((part) =>
      figure(results.median('ours', IMPORT_SIZE, name + part), 'ms'),
    ),
  ])
  const title = `Import, ${IMPORT_SIZE.toLocaleString('en-US')} rows`
  return markdown([title, 'To the preview', 'Its longest frame', 'Commit'], rows)
}
