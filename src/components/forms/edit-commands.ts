import { shallow } from 'zustand/vanilla/shallow'
import type { CurrencyManager } from '../../binding/currency-manager.js'

/** Discards the open edits of a source and of its details, as `endEdit` would commit them all. */
export function cancelEdits(source: CurrencyManager): void {
  source.act(() => {
    for (const detail of source.tracker.details) cancelEdits(detail.source)
    source.cancelEdit()
  })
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

/** Notes the current row's edit as it is now. The result goes back to that, or discards the row if it is new. */
export function markEdit(source: CurrencyManager): () => void {
  const { edit } = source
  if (!edit?.isDirty || edit.item.isNew) return () => cancelEdits(source)
  const { item, begun, errors } = edit
  const texts = [...edit.texts]
  const values = source.table.columns
    .filter((column) => !column.readOnly)
    .map((column) => [column, item.get(column)] as const)
  const committed = (): unknown[] => values.map(([column]) => item.row.get(column, 'current'))
  const before = committed()
  return () =>
    source.act(() => {
      cancelEdits(source)
      // A save in the meantime has committed the earlier edit, and there is nothing to go back to.
      if (source.edit !== edit || !shallow(committed(), before)) return
      for (const [column, value] of values) edit.write(column, value)
      for (const [column, text] of texts) edit.texts.set(column, text)
      Object.assign(edit, { begun, errors })
    })
}
