import type { Conflict, Resolution } from '../../adapters/contract.js'
import { childFate, type DataRow, deleteRulesOf, familyOf, sameCell } from '../../data/contract.js'
import type { ToolSettings } from '../../react/contract.js'
import { groupBy } from '../../values/contract.js'
import { lookOf } from '../parts/column-look.js'
import { rowName } from '../parts/row-name.js'

/** More changes of key than this would bury the choice. */
const NAMED_KEYS = 3

/** What a choice would do beyond the fields on show, a sentence for each thing. */
export function consequencesOf(conflict: Conflict, resolution: Resolution, settings: ToolSettings): string[] {
  const { strings, locale } = settings
  const { readded, dropped, deleted, unseen, returning, replaced, values, news } =
    conflict.settlementFor(resolution)
  const listed = (items: Iterable<string>): string => new Intl.ListFormat(locale).format(new Set(items))
  const counted = (rows: Iterable<DataRow>): string => {
    const byTable = groupBy(rows, (row) => (row === conflict.row ? undefined : row.table))
    return listed(
      Array.from(byTable, ([table, { length }]) =>
        table ? strings.conflictRowsOf(length, table.caption) : strings.conflictThisRow,
      ),
    )
  }
  const unloadedUnder = (rows: Iterable<DataRow>): string =>
    listed(
      [...rows]
        .flatMap(deleteRulesOf)
        .flatMap(({ link, isLoaded }) => (isLoaded ? [] : link.childKey.table.face.caption)),
    )
  const numbered = [...readded].flatMap(({ table }) => table.primaryKey.filter((column) => column.counter))
  const added = unseen.flatMap(({ link, row }) =>
    childFate(link) === 'delete' ? familyOf(row, 'current') : [],
  )
  const theirs = [...added, ...[...deleted].filter((row) => row !== conflict.row && news.has(row))]
  const keys = [...values]
    .filter(([row]) => row !== conflict.row && row.hasVersion('current') && !dropped.has(row))
    .flatMap(([row, cells]) =>
      row.table.columns.flatMap((column) => {
        const value = cells[column.ordinal]
        if (value === undefined || sameCell(column, value, row.get(column))) return []
        const look = lookOf(column, settings)
        const text = value === null ? strings.conflictEmpty : look.textOf(value)
        return strings.conflictChangesKey(rowName(row, settings), look.caption, text)
      }),
    )
  const sentences: [(what: string) => string, string][] = [
    [strings.conflictAddsAgain, counted(readded)],
    [strings.conflictNewNumber, listed(numbered.map((column) => lookOf(column, settings).caption))],
    [strings.conflictCannotReturn, unloadedUnder(readded)],
    [strings.conflictRemoves, counted(dropped)],
    [strings.conflictDeletes, counted([...deleted, ...added])],
    [strings.conflictDeletesTheirs, counted(theirs)],
    [strings.conflictDeletesUnloaded, unloadedUnder(deleted)],
    [strings.conflictBringsBack, counted(returning)],
    [strings.conflictKeepsOnServer, counted(replaced.keys())],
  ]
  return [
    ...sentences.flatMap(([say, what]) => (what ? say(what) : [])),
    ...keys.slice(0, NAMED_KEYS),
    ...(keys.length > NAMED_KEYS ? [strings.moreRows(keys.length - NAMED_KEYS)] : []),
  ]
}
