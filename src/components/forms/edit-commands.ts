import type { CurrencyManager } from '../../binding/contract.js'
import { putBack } from '../../data/contract.js'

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
    if (row) putBack(row)
    row?.clearErrors()
  })
}

/** A source's details at any depth, each before its master, and then the source. */
export function withDetails(source: CurrencyManager): CurrencyManager[] {
  return [...[...source.tracker.details].flatMap((detail) => withDetails(detail.source)), source]
}
