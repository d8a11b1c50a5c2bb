import { type DataRow, refusalError, RowMembers } from '../data/contract.js'
import type { DataRowView } from '../views/contract.js'
import type { CurrencyManager } from './currency-manager.js'
import type { SourceEvents } from './source-state.js'

// How rows join and leave a source's list. None of these moves its position.

/** Starts a pending row as `addNew` does, but commits nothing. */
export function startRow(source: CurrencyManager, values?: object): DataRowView {
  const { lockOnNew } = source
  if (lockOnNew) throw refusalError(source.table.core, lockOnNew)
  const event: SourceEvents['addingNew'] = { values: { ...values } }
  source.events.emit('addingNew', event)
  const { view, mirror } = source.bound
  const prepared = mirror?.prepare(event.item)
  return view.table.core.log.operation(() => {
    const added = view.addNew({ ...prepared?.values, ...event.values })
    prepared?.adopt(added.row)
    return added
  })
}

/** Commits any row of the list, the one from `startRow` included. */
export function commitItem(source: CurrencyManager, item: DataRowView): void {
  if (item === source.edit?.item) return source.tracker.commit()
  const { master, include } = source.bound
  const joins = item.isNew
  item.endEdit()
  if (joins) include?.(master!.current!.row, item.row)
}

/** Adds a finished row before the one that is at `index` now. */
export function insertRow(source: CurrencyManager, given: unknown, index: number): DataRowView {
  requireAllowed(source, source.allowNew, 'new rows')
  source.tracker.commitMasters()
  const { view, mirror, master, include } = source.bound
  const next = index < 0 ? undefined : source.at(index)
  const place = next && !next.isNew ? view.table.rows.indexOf(next.row) : index < 0 ? index : Infinity
  const insert = (): DataRow => {
    if (mirror) return mirror.insert(given, place)
    const row = given instanceof RowMembers ? (given as DataRow) : view.table.newRow(given as object)
    const { link } = view.settings
    link?.newKey?.forEach((value, i) => row.set(link.key.columns[i]!, value))
    if (row.rowState === 'detached' || !link) view.table.insert(row, place)
    include?.(master!.current!.row, row)
    return row
  }
  return view.itemFor(view.table.core.log.operation(insert))
}

/** Gives false after a veto. `index` is for the message when there is no such row. */
export function removeItem(source: CurrencyManager, item: DataRowView | undefined, index = -1): boolean {
  const { view, master, exclude } = source.bound
  const { core } = view.table
  requireAllowed(source, source.allowRemove || Boolean(item?.isNew), 'removing rows')
  if (!item) {
    const { count } = source
    if (index >= 0 && index < count)
      throw core.error('InvalidOperation', `The row at position ${index} is not loaded.`)
    const code = count === 0 ? 'InvalidOperation' : 'IndexOutOfRange'
    throw core.error(code, `There is no row at position ${index} to remove: the list has ${count}.`)
  }
  if (!source.permits('removing', { item })) return false
  if (exclude && !item.isNew) core.log.operation(() => exclude(master!.current!.row, item.row))
  else item.delete()
  return true
}

export function requireAllowed({ master, table }: CurrencyManager, allowed: boolean, what: string): void {
  if (allowed) return
  const why =
    master?.count === 0
      ? `has no ${master.table.name} row for ${what} to belong to`
      : `does not allow ${what}`
  throw table.core.error('InvalidOperation', `This list of ${table.name} ${why}.`)
}
