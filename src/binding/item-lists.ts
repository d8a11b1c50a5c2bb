import { DataView } from '../views/contract.js'
import type { BindingList } from './binding-list.js'
import type { BoundList } from './bound-list.js'
import { isPrimitive, type ItemColumns } from './item-columns.js'
import { ItemTable } from './item-table.js'

const READ_ONLY = { new: false, edit: false, remove: false }
/** Items that arrive one by one are shown in groups, at most this many milliseconds apart. */
const SHOW_INTERVAL = 30

function mirrored(mirror: ItemTable, allows?: BoundList['allows']): BoundList {
  return { view: new DataView(mirror.table, { allowEdit: allows?.edit }), mirror, allows }
}

/** Frozen arrays and items, as state libraries hand out, cannot take edits. */
export function arrayList(array: unknown[], columns?: ItemColumns): BoundList {
  const resizable = Object.isExtensible(array)
  const takesEdits = (item: unknown): boolean => !Object.isFrozen(isPrimitive(item) ? array : item)
  const edit = array.length === 0 ? resizable : array.some(takesEdits)
  return mirrored(new ItemTable(array, columns), { new: resizable, remove: resizable, edit })
}

export function bindingList({ mirror, allowNew, allowEdit, allowRemove }: BindingList<unknown>): BoundList {
  return mirrored(mirror, { new: allowNew, edit: allowEdit, remove: allowRemove })
}

export function iterableList(items: Iterable<unknown>, columns?: ItemColumns): BoundList {
  return mirrored(new ItemTable([...items], columns), READ_ONLY)
}

/** Reads only while the binding source is in use, and carries on from where it stopped. */
export function asyncList(items: AsyncIterable<unknown>, columns?: ItemColumns): BoundList {
  const mirror = new ItemTable([], columns)
  const progress = { loading: true, error: undefined as unknown }
  let iterator: AsyncIterator<unknown> | undefined
  let arrived: unknown[] = []
  let active = false
  let reading = false

  const read = async (onProgress: () => void): Promise<void> => {
    const fail = (error: unknown): void => void Object.assign(progress, { loading: false, error })
    const show = (): void => {
      const group = arrived
      arrived = []
      try {
        if (group.length > 0) mirror.append(group)
      } catch (error) {
        fail(error)
      }
      onProgress()
    }
    reading = true
    try {
      iterator ??= items[Symbol.asyncIterator]()
      for (let paused = Date.now(); active && progress.loading;) {
        const next = await iterator.next()
        if (next.done) progress.loading = false
        else if (arrived.push(next.value) === 1) setTimeout(show, SHOW_INTERVAL)
        if (Date.now() - paused < SHOW_INTERVAL) continue
        // A source that always has its next item ready would otherwise never let the page paint.
        await new Promise((resume) => setTimeout(resume))
        paused = Date.now()
      }
    } catch (error) {
      fail(error)
    }
    reading = false
    show()
  }

  return {
    ...mirrored(mirror, READ_ONLY),
    progress,
    setActive(isActive, onProgress) {
      active = isActive
      if (active && progress.loading && !reading) void read(onProgress)
    },
  }
}
