import {
  compareRows,
  type Comparison,
  foreseeRefusals,
  type ImportIssue,
  type Outcome,
  refuseRow,
  type StagedRows,
  type Steps,
  within,
} from '../../sheets/contract.js'
import type { ImportMode, ImportTarget } from './import-target.js'

/** What an import would do, for the person to see first. */
export interface Review {
  readonly comparison: Comparison
  /** The places of the staged rows, by what would become of them. */
  readonly rows: Readonly<Record<Outcome, readonly number[]>>
  readonly warnings: readonly string[]
}

export interface Intent {
  readonly mode: ImportMode
  readonly matchBy: readonly string[]
}

/** `known` are the refusals that only an attempt to import could show, such as a listener's veto. */
export function* reviewRows(
  target: ImportTarget,
  read: StagedRows,
  { mode, matchBy: names }: Intent,
  known: readonly ImportIssue[],
): Steps<Review> {
  const { strings, isPartlyLoaded } = target
  const { table } = target.source
  const keyed = target.withMasterKey(read)
  const chosen = names.map((name) => table.getColumn(name))
  const generated = keyed.columns.filter(
    ({ column }) => chosen.includes(column) && target.isGenerated(column),
  )
  const captions = names.map((name) => target.captionOf(name))
  const whyNotNew = (index: number): string | undefined => {
    // A generated key in the file is that of a row that exists, so such a row must not be added a second time.
    const isElsewhere = isPartlyLoaded && generated.some(({ store }) => store.get(index) !== null)
    if (mode !== 'updateOnly' && !isElsewhere) return undefined
    return (isPartlyLoaded ? strings.importRowNotLoaded : strings.importNoSuchRow)(captions)
  }
  const options = {
    matchBy: mode === 'add' ? [] : target.keyColumns(chosen),
    whyNotNew,
    among: mode === 'add' ? undefined : target.linkedRows,
  }
  const compared = yield* within(0, 0.6, compareRows(table, keyed, options))
  // A new row is given its number, whatever the file says.
  const comparison = {
    ...compared,
    staged: { ...keyed, columns: keyed.columns.filter((one) => !generated.includes(one)) },
  }
  const places = new Map(known.length > 0 ? Array.from(read.numbers, (number, index) => [number, index]) : [])
  for (const issue of known) refuseRow(comparison, places.get(issue.row)!, issue)
  yield* within(0.6, 1, foreseeRefusals(table, comparison, target.mayLackParents))
  const rows: Record<Outcome, number[]> = { added: [], updated: [], unchanged: [], refused: [] }
  comparison.outcomes.forEach((outcome, index) => rows[outcome].push(index))
  const mayExist = mode === 'update' && isPartlyLoaded && generated.length === 0 && rows.added.length > 0
  return { comparison, rows, warnings: mayExist ? [strings.importNotLoaded] : [] }
}
