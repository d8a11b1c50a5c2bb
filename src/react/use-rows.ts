'use client'
import { useMemo } from 'react'
import {
  BindingSourceClass,
  CurrencyManager,
  inputsAreComplete,
  listIsComplete,
  type RowSnapshot,
  snapshotOf,
} from '../binding/contract.js'
import type { DataTable, Shape } from '../data/contract.js'
import type { TypedValue } from '../values/contract.js'
import { computeShown, type DataRowView, type DataView } from '../views/contract.js'
import { keptWhileEqual, useFromSource } from './use-selected.js'

type RowList<T extends Shape> = CurrencyManager<T> | DataView<T> | DataTable<T>

function useAsSource(list: unknown): CurrencyManager {
  return useMemo(
    () => (list instanceof CurrencyManager ? list : new BindingSourceClass(list, undefined, {}, {})),
    [list],
  )
}

/** Runs `read` again only when the source shows other rows, or the revision has risen. */
function perRevision<Value>(
  source: CurrencyManager,
  revisionOf: (view: DataView) => number,
  read: (view: DataView) => Value,
): () => Value {
  let kept: { stamp: unknown[]; value: Value } | undefined
  return () => {
    const { view } = source
    const stamp = [view, view.settings, view.count, revisionOf(view)]
    if (!kept || (!source.isBindingSuspended && stamp.some((part, i) => part !== kept!.stamp[i])))
      kept = { stamp, value: read(view) }
    return kept.value
  }
}

/** Every row of a source, view or table, to render. A row's object is replaced only when its values differ. */
export function useRows<T extends Shape>(list: RowList<T>): readonly RowSnapshot<T>[] {
  const source = useAsSource(list)
  const read = useMemo(() => {
    const rows = keptWhileEqual(() => Array.from(source, (row) => snapshotOf(row)))
    return perRevision(source, (view) => view.table.core.log.revision, rows)
  }, [source])
  return useFromSource(source, read) as readonly RowSnapshot<T>[]
}

/**
 * An aggregate such as `Sum(LineTotal)`, over the rows that a source, view or table shows. It counts the open edit of a
 * source's current row, as a grid's totals do. It is undefined
 * while a server has rows or values that belong in it, unless `partial` asks for the figure over what is loaded.
 */
export function useAggregate<T extends Shape>(
  list: RowList<T>,
  expression: string,
  { partial = false }: { readonly partial?: boolean } = {},
): TypedValue['value'] | undefined {
  const source = useAsSource(list)
  const read = useMemo(() => {
    const edited = (): DataRowView | undefined => (source.tracker.hasEdit ? source.current : undefined)
    const total = perRevision(
      source,
      ({ table: { core } }) => (edited() ? -core.log.revision : core.revision),
      (view) => {
        // A list with no columns yet, such as an empty array, has nothing to check the expression against.
        if (view.table.columns.length === 0) return null
        const item = edited()
        return item ? computeShown(item, expression) : view.compute(expression)
      },
    )
    // A fill that finds no rows changes no table, and yet completes a list.
    const isComplete = perRevision(
      source,
      (view) => view.table.core.log.revision,
      () => inputsAreComplete(source, expression),
    )
    return () => {
      const value = total()
      return partial || (listIsComplete(source) && isComplete()) ? value : undefined
    }
  }, [source, expression, partial])
  return useFromSource(source, read)
}
