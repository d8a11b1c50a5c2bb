import type { BindingSourceClass, CurrencyManager, RowEdit } from '../binding/contract.js'
import type { DataColumn, DataRow, SetCore, TableCore } from '../data/contract.js'
import { RowbindError } from '../values/contract.js'
import { type CellReader, storedColumn } from './cell-reader.js'
import { cellTexts, type DraftProblem, type StoredCell, type StoredPlace, type StoredText } from './format.js'
import { sourcesWith } from './record-places.js'
import { type Stop, WaitingEntry } from './waiting.js'

/** A binding source that is back on its row, and the field that was typed into last. */
export interface RestoredPlace {
  readonly source: CurrencyManager
  readonly field: string | undefined
}

export function hasEdit({ row, proposed, texts }: StoredPlace): boolean {
  return !row || proposed.length > 0 || texts.some(({ text, startText }) => text !== startText)
}

/** Moves each binding source to its row, and opens its edit again. An edit that has no list here is added to `waiting`. */
export function restorePlaces(
  set: SetCore,
  stops: readonly Stop[],
  reader: CellReader,
  waiting: WaitingEntry[],
): RestoredPlace[] {
  const places = stops.map(({ place }) => place)
  // Every source moves before any edit is reopened, because a move commits, and half-typed text may fail that.
  const moved = stops.map(({ place, row }) => {
    const table = set.tables.find(place.table)
    const source =
      table && (row || !place.row) ? moveTo(table, place, row, reader, places.some(hasEdit)) : undefined
    return { place, table, row, source }
  })
  return moved.flatMap(({ place, table, row, source }) => {
    const texts = place.texts.map(({ column, text }) => [column, text] as const)
    const entered = [...cellTexts(place.proposed), ...texts]
    if (!table) {
      if (entered.length > 0) reader.problems.push({ reason: 'table', table: place.table, values: entered })
      return []
    }
    const isMaster = ({ place: { list } }: Stop): boolean =>
      list.length < place.list.length && list.every((name, i) => name === place.list[i])
    const refuse = (values: DraftProblem['values'], rest: StoredPlace): void => {
      if (values.length > 0) reader.report('edit', table, values, place.row?.current)
      // It waits only for a list that the page lacks, and a row that is there to be edited.
      if (values.length === 0 || source || (place.row && !row)) return
      reader.waits.add(reader.problems.at(-1)!)
      waiting.push(new WaitingEntry(table, { place: rest, row }, stops.filter(isMaster), reader))
    }
    try {
      const item = source?.edit?.item
      if (source && (row ? item?.row === row : item?.isNew)) {
        source.act(() => reopen(source, place, reader))
        return { source, field: place.texts.at(-1)?.column }
      }
      if (!hasEdit(place)) return []
      const unread = place.texts.filter(({ value, held }) => !value || held)
      const unreadTexts = unread.map(({ column, text }) => [column, text] as const)
      // A new row cannot be found again once it is committed, so it waits whole.
      if (!place.row && unread.length > 0) refuse(entered, place)
      else {
        commitUnseen(table, place, row, reader)
        refuse(unreadTexts, { ...place, proposed: [], texts: unread })
      }
    } catch {
      refuse(entered, place)
    }
    return []
  })
}

function moveTo(
  table: TableCore,
  place: StoredPlace,
  row: DataRow | undefined,
  reader: CellReader,
  hasTyping: boolean,
): CurrencyManager | undefined {
  const sources = sourcesWith(table, place.list)
  const candidates = [sources[place.nth] ?? [], sources].flat() as BindingSourceClass[]
  try {
    if (row) {
      const isShown = (each: CurrencyManager): boolean => each.indexOf(row) >= 0
      // A remote list has only some of its rows at hand.
      if (hasTyping && !candidates.some(isShown))
        candidates.find(({ bound }) => bound.remote)?.bound.remote!.admit(row)
      const source = candidates.find(isShown)
      return source?.moveTo(source.indexOf(row)) ? source : undefined
    }
    // Should the master not have found its row, a new detail must not go to another.
    const cells = reader.renumber(table, reader.read(table, place.proposed))
    const source = candidates.find(({ allowNew, view }) => {
      const { link } = view.settings
      const isSameMaster = link?.newKey?.every((value, i) => value === cells[link.key.columns[i]!.ordinal])
      return allowNew && isSameMaster !== false
    })
    source?.addNew()
    return source
  } catch {
    return undefined
  }
}

function valuesOf(
  table: TableCore,
  stored: readonly StoredCell[],
  reader: CellReader,
): [DataColumn, unknown][] {
  const cells = reader.renumber(table, reader.read(table, stored))
  return table.columns.items
    .filter(({ ordinal }) => cells[ordinal] !== undefined)
    .map((column) => [column, cells[column.ordinal]])
}

function reopen(source: CurrencyManager, place: StoredPlace, reader: CellReader): void {
  const table = source.table.core
  const edit = source.edit!
  if (place.begun) source.beginEdit()
  const values = valuesOf(table, place.proposed, reader)
  const untouched = table.columns.items
    .filter((column) => !column.isComputed && !values.some(([written]) => written === column))
    .map((column) => [column, edit.item.get(column)] as const)
  // The second round takes back what listeners did in the first, such as filling in a price over the user's own.
  for (const [column, value] of [...values, ...values, ...untouched]) edit.write(column, value)
  reader.reportMisfits(table, place.proposed, place.row?.current)
  for (const typed of place.texts) {
    const column = storedColumn(table, typed.column)
    if (column) retype(edit, column, typed, reader)
    else reader.report('column', table, [[typed.column, typed.text]], place.row?.current)
  }
}

function retype(edit: RowEdit, column: DataColumn, typed: StoredText, reader: CellReader): void {
  const { text, held, fault } = typed
  const [parsed] = valuesOf(column.core, typed.value ? [typed.value] : [], reader)
  const read = (): unknown => {
    if (fault) throw new RowbindError(fault.code, fault.message)
    return parsed ? parsed[1] : text
  }
  const start = { text: typed.startText, value: edit.item.get(column) }
  edit.type(column, { text, read, held, start, written: false, owner: undefined })
  if (fault?.shown) edit.finish(column)
}

/** No list on the screen has the row, so its edit is committed if it can be. */
function commitUnseen(
  table: TableCore,
  place: StoredPlace,
  row: DataRow | undefined,
  reader: CellReader,
): void {
  if (place.row && !row) throw new RowbindError('RowNotInTable', 'The row was not restored.')
  const entered = [
    ...place.proposed,
    ...place.texts.flatMap(({ value, held }) => (value && !held ? [value] : [])),
  ]
  table.log.operation(() => {
    const target = row ?? (table.face.newRow() as DataRow)
    target.beginEdit()
    const values = valuesOf(table, entered, reader)
    for (const [column, value] of [...values, ...values]) target.set(column, value)
    if (row) row.endEdit()
    else table.face.add(target)
  })
  reader.reportMisfits(table, entered, place.row?.current)
}
