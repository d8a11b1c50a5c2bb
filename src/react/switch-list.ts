import type { BindingSourceClass, DataMember, RowEdit } from '../binding/contract.js'
import { sameValue } from '../values/contract.js'

type Item = Readonly<Record<string, unknown>>

const isItem = (value: unknown): value is Item => typeof value === 'object' && value !== null

/** The index in `array` of the item that is being edited, or of the one copy of it. Otherwise -1. */
function indexOfSame(
  source: BindingSourceClass,
  { item, written }: RowEdit,
  array: readonly unknown[],
): number {
  const own = source.itemOf(item)
  if (!isItem(own) || item.isNew) return -1
  if (array.includes(own)) return array.indexOf(own)
  const columns = source.table.columns.filter(({ type }) => type !== 'object' && type !== 'binary')
  const plain = (value: unknown): unknown => (value instanceof Date ? value.getTime() : value)
  // A copy made here has what was typed, and one from a server has not.
  const isCopy = (other: unknown): boolean =>
    isItem(other) &&
    columns.length > 0 &&
    columns.every(
      (column) =>
        Object.is(plain(other[column.name]), plain(own[column.name])) ||
        (written.has(column) && sameValue(other[column.name] ?? null, item.row.get(column, 'current'))),
    )
  const place = source.table.rows.indexOf(item.row)
  if (isCopy(array[place])) return place
  const first = array.findIndex(isCopy)
  return first === array.findLastIndex(isCopy) ? first : -1
}

/** `setDataSource`, for an array that may have been fetched again. The same item stays current, and its typing goes on. */
export function switchList(source: BindingSourceClass, dataSource: unknown, dataMember?: DataMember): void {
  const { edit } = source
  if (!edit || !source.bound.mirror || !Array.isArray(dataSource) || dataMember !== undefined)
    return source.setDataSource(dataSource, dataMember)
  const index = indexOfSame(source, edit, dataSource)
  const [handOver, texts] = [edit.handOver(), edit.uncommittedTexts]
  const [own, isEditing] = [
    source.itemOf(edit.item),
    source.tracker.hasEdit || edit.lastWritten !== undefined,
  ]
  // Controls must not see the moment in which the list is new and its current row is not yet the old one.
  if (isEditing) source.suspendBinding()
  try {
    source.setDataSource(dataSource, dataMember)
    const row = index < 0 ? undefined : source.table.rows.at(index)
    const position = row ? source.indexOf(row) : -1
    if (position >= 0 && source.moveTo(position)) source.act(() => handOver(source.edit!))
    // The commit has gone to an item that the new array does not have.
    else if (!dataSource.includes(own)) edit.abandon(texts)
  } finally {
    if (isEditing) source.resumeBinding()
  }
}
