import {
  type CurrencyManager,
  type RowEdit,
  sourcesOn,
  toFieldErrors,
  type TypedText,
} from '../binding/contract.js'
import {
  type DataColumn,
  type DataRow,
  sameCell,
  type SetCore,
  storedColumns,
  type TableCore,
} from '../data/contract.js'
import { storeCell, type StoredPlace, type StoredText } from './format.js'

/** Binding sources have no names, so each is identified by the tables and relations that lead to its list. */
function listOf(source: CurrencyManager): string[] {
  const { master, path } = source.bound
  const relations = [path?.down, path?.up].flatMap((relation) => relation?.name ?? [])
  return [...(master ? listOf(master) : []), ...relations, source.table.name]
}

export function sourcesWith(table: TableCore, list: readonly string[]): CurrencyManager[] {
  return sourcesOn(table).filter((source) => JSON.stringify(listOf(source)) === JSON.stringify(list))
}

/** A place, with its row apart, since a save may yet change that. */
export interface RecordedPlace {
  readonly place: StoredPlace
  readonly row: DataRow | undefined
  readonly edit: RowEdit
}

/** The places whose typing is still not committed, with the rows that lead to them. */
export function stillOpen(places: readonly RecordedPlace[]): RecordedPlace[] {
  if (!places.some(({ edit }) => edit.isDirty)) return []
  return places.map((recorded) => {
    const { place, edit } = recorded
    return edit.isDirty
      ? recorded
      : { edit, row: edit.item.row, place: { ...place, proposed: [], texts: [] } }
  })
}

/** The binding sources that stand on unsaved work, each after its masters. */
export function recordPlaces(set: SetCore): RecordedPlace[] {
  const sources = new Set<CurrencyManager>()
  const add = (source: CurrencyManager | undefined): void => {
    if (!source?.edit || source.table.core.set !== set) return
    add(source.master)
    sources.add(source)
  }
  for (const table of set.tables.items) {
    for (const source of sourcesOn(table)) {
      const { edit } = source
      if (!edit) continue
      const { rowState } = edit.item.row
      const isUnsaved = rowState === 'added' || rowState === 'modified'
      if (isUnsaved || edit.isDirty || hasTyping(edit)) add(source)
    }
  }
  return [...sources].flatMap((source): RecordedPlace | [] => {
    const edit = source.edit!
    const { row, isNew } = edit.item
    if (!row.hasVersion('default')) return []
    const table = source.table.core
    const list = listOf(source)
    const isProposed = (column: DataColumn): boolean =>
      isNew
        ? !column.isTemporary(row.get(column))
        : !sameCell(column, row.get(column), row.get(column, 'current'))
    const place = {
      ...{ list, nth: sourcesWith(table, list).indexOf(source), table: table.name, begun: edit.begun },
      proposed: storedColumns(table)
        .filter(isProposed)
        .map((column) => storeCell(column, row.get(column))),
      texts: [...edit.texts].map(([column, typed]) => storeText(edit, column, typed)),
    }
    return { place, edit, row: isNew ? undefined : row }
  })
}

/** Unlike `isDirty`, this counts text that only `writeValue` would write. */
function hasTyping(edit: RowEdit): boolean {
  return [...edit.texts.values()].some(({ text, start }) => text !== start.text)
}

/** Only the control knows how to read its text, and it may not be on the page when the draft is restored. */
function storeText(edit: RowEdit, column: DataColumn, { text, start, held, read }: TypedText): StoredText {
  const typed = { column: column.name, text, startText: start.text, held }
  try {
    return { ...typed, value: storeCell(column, column.convert(read())) }
  } catch (error) {
    const { code, message } = toFieldErrors(error, edit.item.row)[0]!
    const shown = edit.errors.some((fault) => fault.column === column.name)
    return { ...typed, fault: { code, message, shown } }
  }
}
