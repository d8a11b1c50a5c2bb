import { shallow } from 'zustand/vanilla/shallow'
import type { CurrencyManager } from '../../binding/currency-manager.js'

/** Discards the open edits of a source and of its details, as `endEdit` would commit them all. */
export function cancelEdits(source: CurrencyManager): void {
  source.act(() => withDetails(source).forEach((each) => each.cancelEdit()))
}

export function canRevertRow({ current, allowEdit, allowRemove }: CurrencyManager): boolean {
  const state = current?.row.rowState
  return state === 'modified' ? allowEdit : state === 'added' && (allowEdit || allowRemove)
}

/** Cancels the open edit or, where there is none, takes back the current row's unsaved changes. */
export function cancelOrRevert(source: CurrencyManager): void {
  if (source.tracker.hasEdit) return cancelEdits(source)
  source.act(() => {
    const row = source.current?.row
    cancelEdits(source)
    row?.rejectChanges()
    row?.clearErrors()
  })
}

/** Notes the edit of one source's current row. The result goes back to it. */
function markRow(source: CurrencyManager): () => void {
  const { edit } = source
  if (!edit?.isDirty) return () => source.cancelEdit()
  // The control that holds a text, such as a grid's editor, may be gone by the time of going back.
  source.act(() => {
    for (const [column, { held }] of edit.texts) if (!held) edit.finish(column)
  })
  const { item, begun, errors } = edit
  const texts = [...edit.texts]
  const columns = source.table.columns.filter((column) => !column.readOnly)
  const values = columns.map((column) => item.get(column))
  const committed = (): unknown[] =>
    item.isNew ? [] : columns.map((column) => item.row.get(column, 'current'))
  const before = committed()
  return () => {
    // A save or a move in the meantime has committed the earlier edit, and there is nothing to go back to.
    if (source.edit !== edit || !shallow(committed(), before)) return source.cancelEdit()
    source.act(() => {
      edit.texts.clear()
      columns.forEach((column, i) => edit.write(column, values[i]))
      for (const [column, text] of texts) edit.texts.set(column, text)
      Object.assign(edit, { begun, errors })
    })
  }
}

function withDetails(source: CurrencyManager): CurrencyManager[] {
  return [...[...source.tracker.details].flatMap((detail) => withDetails(detail.source)), source]
}

/** Notes the open edits of a source and its details. The result goes back to them, but discards a new row of the source. */
export function markEdits(source: CurrencyManager): () => void {
  const marks = new Map(withDetails(source).map((each) => [each, markRow(each)]))
  return () =>
    source.act(() => {
      if (source.current?.isNew) return cancelEdits(source)
      for (const each of withDetails(source)) (marks.get(each) ?? (() => each.cancelEdit()))()
    })
}
