'use client'
import type { CurrencyManager } from '../binding/currency-manager.js'
import { type RowSnapshot, snapshotOf } from '../binding/row-snapshot.js'
import type { SourceState } from '../binding/source-state.js'
import type { Shape } from '../data/shape.js'
import { useFromSource } from './use-selected.js'

/** A source's position, count and edit state. With `select`, only a change in its result renders. */
export function useSourceState<T extends Shape, Selected = SourceState<T>>(
  source: CurrencyManager<T>,
  select?: (state: SourceState<T>) => Selected,
): Selected {
  return useFromSource(source as unknown as CurrencyManager, () => {
    const state = source.store.getState()
    return select ? select(state) : (state as Selected)
  })
}

/** The current row's values, with any that are proposed. With `select`, only a change in its result renders. */
export function useCurrentRow<T extends Shape, Selected = RowSnapshot<T> | undefined>(
  source: CurrencyManager<T>,
  select?: (row: RowSnapshot<T> | undefined) => Selected,
): Selected {
  return useFromSource(source as unknown as CurrencyManager, () => {
    const { current } = source.store.getState()
    const row = current && snapshotOf(current)
    return select ? select(row) : (row as Selected)
  })
}
