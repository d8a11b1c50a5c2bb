import { IMPORT_SIZE, IMPORTS, type Measure } from './measures.js'
import type { Results } from './results.js'

/** The size at which the goals apply. Bundles, which have no rows, are filed under it too. */
export const GOAL_SIZE = 1_000_000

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
  const rows = measures.map(({ name, label, unit = 'ms', peer = '', goal }) => {
    const [ours, theirs] = [results.median('ours', size, name), results.median('peer', size, name)]
    const ratio = quotient(theirs, ours)
    const verdict = goal && ratio ? `${figure(goal)}, ${ratio >= goal ? 'met' : 'missed'}` : ''
    return [label, figure(ours, unit), peer, figure(theirs, unit), figure(ratio), verdict]
  })
  const header = [title, 'rowbind', 'Peer', "Peer's", 'Ratio', 'Goal']
  return markdown(
    size === GOAL_SIZE ? header : header.slice(0, -1),
    size === GOAL_SIZE ? rows : rows.map((row) => row.slice(0, -1)),
  )
}

export function growth(measures: readonly Measure[], results: Results, sizes: readonly number[]): string {
  const rows = measures.map(({ name, label, unit = 'ms', job }) => {
    const values = sizes.map((size) => results.median('ours', size, name))
    const factor = job ? quotient(values.at(-1), values[0]) : undefined
    return [label, ...values.map((value) => figure(value, unit)), figure(factor), job ?? '']
  })
  return markdown(['No cliffs', ...sizes.map((size) => size.toLocaleString('en-US')), 'Growth', 'Job'], rows)
}

export function importTimes(results: Results): string {
  const rows = IMPORTS.map(({ name, label }) => [
    label,
    ...['Ready', 'Frame', 'Commit'].map((part) =>
      figure(results.median('ours', IMPORT_SIZE, name + part), 'ms'),
    ),
  ])
  const title = `Import, ${IMPORT_SIZE.toLocaleString('en-US')} rows`
  return markdown([title, 'To the preview', 'Its longest frame (goal 100)', 'Commit (goal 500)'], rows)
}
