import type { BindingSource, CurrencyManager, RowEdit } from '../../binding/contract.js'
import { type DataColumn, type DataRow, RowCheckpoint } from '../../data/contract.js'
import { sameValue } from '../../values/contract.js'
import { cancelEdits, withDetails } from './edit-commands.js'

/** Where one source stood, and what had been typed there but not committed. */
interface Mark {
  readonly edit: RowEdit | undefined
  readonly wasNew: boolean
  readonly retype: (() => void) | undefined
}

function markRow(source: CurrencyManager): Mark {
  const { edit } = source
  const wasNew = edit?.item.isNew ?? false
  return { edit, wasNew, retype: edit?.isDirty ? markTyping(source, edit) : undefined }
}

/** The result makes the source's open edit what this one is now. A field that has been saved or loaded since stays. */
function markTyping(source: CurrencyManager, edit: RowEdit): () => void {
  // The control that holds a text, such as a grid's editor, may be gone by the time of going back.
  source.act(() => {
    for (const [column, { held }] of edit.texts) if (!held) edit.finish(column)
  })
  const { item, begun, errors } = edit
  const { link } = source.view.settings
  // A new row has its master's key, which a save may yet replace.
  const inherited = item.isNew && link?.newKey ? link.key.columns : []
  const columns = source.table.columns.filter((column) => !column.readOnly && !inherited.includes(column))
  const committed = (column: DataColumn): unknown =>
    source.current!.isNew ? undefined : source.current!.row.get(column, 'current')
  const before = new Map(source.table.columns.map((column) => [column, committed(column)]))
  const texts = [...edit.texts]
  const values = columns
    .map((column) => [column, item.get(column)] as const)
    .filter(([column, value]) => item.isNew || !sameValue(value, committed(column)))
  return () =>
    source.act(() => {
      const now = source.edit!
      const stands = ([column]: readonly [DataColumn, unknown]): boolean =>
        sameValue(committed(column), before.get(column))
      const [ownValues, ownTexts] = [new Map(values.filter(stands)), texts.filter(stands)]
      if (ownValues.size + ownTexts.length === 0) return source.cancelEdit()
      const writeAll = (): void =>
        columns.forEach((column) =>
          now.write(column, ownValues.has(column) ? ownValues.get(column) : committed(column)),
        )
      now.texts.clear()
      writeAll()
      // A listener may have answered one field by filling in an earlier one.
      writeAll()
      for (const [column, text] of ownTexts) now.texts.set(column, text)
      Object.assign(now, { begun, errors: [...values, ...texts].every(stands) ? errors : [] })
    })
}

/** Puts a source back on its row, and tells whether it could. A new row that has gone is begun again. */
function returnTo(source: CurrencyManager, { edit, wasNew }: Mark): boolean {
  if (!edit) return false
  const { item } = edit
  if (source.current === item) return item.isNew === wasNew
  if (wasNew)
    return item.row.rowState === 'detached' && source.allowNew && Boolean((source as BindingSource).addNew())
  return source.indexOf(item) >= 0 && source.moveTo(source.indexOf(item))
}

/** An array's items are written as each row commits, and no checkpoint can take that back. */
function openCheckpoint(source: CurrencyManager): RowCheckpoint | undefined {
  if (!source.current || source.bound.mirror) return undefined
  const isInDetail = (row: DataRow): boolean =>
    withDetails(source).some(
      (each) => each !== source && each.table.core === row.table.core && each.view.indexOf(row) >= 0,
    )
  return new RowCheckpoint(source.current.row, isInDetail)
}

/** Notes how a source's current row and its details are. `restore` goes back to that, but discards a new row that nobody had typed into. */
export function markEdits(source: CurrencyManager): { restore: () => void; stop: () => void } {
  const marks = new Map(withDetails(source).map((each) => [each, markRow(each)]))
  const checkpoint = openCheckpoint(source)
  const { edit: own, wasNew } = marks.get(source)!
  const isForDialog = wasNew && own!.written.size + own!.texts.size === 0
  const restore = (): void => {
    if (isForDialog) {
      cancelEdits(source)
      return checkpoint?.rollBack()
    }
    // Beginning a new row again would commit whatever its masters had open.
    const beginsAgain = [...marks.values()].some((mark) => mark.wasNew && !mark.edit!.item.isNew)
    for (const each of withDetails(source)) {
      const mark = marks.get(each)
      const staysOpen = mark?.retype && mark.edit === each.edit && (!beginsAgain || each.current?.isNew)
      if (!staysOpen) each.cancelEdit()
    }
    checkpoint?.rollBack()
    // Moving commits, so every source is in its place, masters first, before any gets its typing back.
    const returned = new Set([...marks.keys()].reverse().filter((each) => returnTo(each, marks.get(each)!)))
    for (const [each, { retype }] of marks) {
      if (returned.has(each)) retype?.()
      else each.cancelEdit()
    }
  }
  return { restore: () => source.act(restore), stop: () => checkpoint?.stop() }
}
