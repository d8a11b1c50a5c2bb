// For a server that cannot say whether it applied a save: these functions read the save's rows to find out.
import {
  type Cells,
  cellsOf,
  childrenOf,
  type DataRow,
  isChanged,
  isTakenBack,
  keyIn,
  linksToChildren,
  rowFrom,
  sameCell,
  type Saved,
  type SentRow,
  type SetCore,
  valuesIn,
} from '../../data/contract.js'
import { groupBy, RowbindError } from '../../values/contract.js'
import { queriesMatching } from '../fill/queries.js'
import type { RowFinder } from '../fill/row-finder.js'
import { mayPass } from '../transport-error.js'
import type { TransportQuery } from '../transport.js'

/**
 * Finds which updates and deletes of unknown outcome were saved. Throws if it cannot tell for one that the user took
 * back.
 */
export async function findSaved(
  finder: RowFinder,
  doubts: readonly SentRow[],
  signal: AbortSignal | undefined,
): Promise<Saved[]> {
  const saved: Saved[] = []
  for (const [table, rows] of groupBy(doubts, (doubt) => doubt.table)) {
    const { key } = table.primaryKey!
    const keyAfter = ({ change, original, current }: SentRow): unknown[] =>
      valuesIn(key, change.op === 'delete' ? original : current)
    let found: Cells[]
    try {
      found = await finder.filler.peek(queriesMatching(key, rows.map(keyAfter)), signal)
    } catch (cause) {
      if (mayPass(cause) || !(cause instanceof RowbindError)) throw cause
      const row = rows.find(isTakenBack)?.row
      if (!row) continue
      const message = `A change to ${table.name} that has been taken back here may be saved, and its row cannot be read to tell. ${cause.message}`
      throw new RowbindError('OutcomeUnknown', message, { table: table.name, row, cause })
    }
    const byKey = new Map(found.map((cells) => [keyIn(key, cells), cells]))
    for (const sent of rows) {
      const theirs = byKey.get(key.fromValues(keyAfter(sent)))
      const isAsSent = (name: string, column = table.column(name)): boolean =>
        sameCell(column, theirs![column.ordinal], sent.current[column.ordinal])
      const { op, write, versionColumn } = sent.change
      if (op === 'delete' ? theirs : !theirs || !write.every((name) => isAsSent(name))) continue
      // What someone else has changed since is no part of this save, and a later edit here must still clash with it.
      const isOursAlone = (): boolean =>
        table.columns.items.every(
          ({ name, ordinal, readOnly }) =>
            readOnly ||
            name === versionColumn ||
            [theirs!, sent.current].some((cells) => cells[ordinal] === undefined) ||
            isAsSent(name),
        )
      saved.push({ sent, reply: !theirs ? null : isOursAlone() ? rowFrom(table, theirs) : undefined })
    }
  }
  return saved
}

/** Queries for the rows that were saved without being told their keys, and that a change now needs the keys of. */
export function namingQueries({ journal }: SetCore): TransportQuery[] {
  const isNeeded = (row: DataRow): boolean =>
    isChanged(row) ||
    linksToChildren(row.table.core).some((link) => childrenOf(row, link, 'current').some(isChanged))
  return [...journal.unnamed.values()].flatMap(({ row, table, change }) => {
    const original = cellsOf(row, 'original')
    const columns = change.write
      .map((name) => table.column(name))
      .filter(({ ordinal }) => (original?.[ordinal] ?? null) !== null)
    if (columns.length === 0 || !isNeeded(row)) return []
    const keys = [columns.map(({ ordinal }) => original![ordinal])]
    return { table: table.name, match: { columns: columns.map(({ name }) => name), keys } }
  })
}
