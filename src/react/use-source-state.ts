'use client'
import { type CurrencyManager, type RowSnapshot, snapshotOf, type SourceState } from '../binding/contract.js'
import type { Shape } from '../data/contract.js'
import { useFromSource } from './use-selected.js'

/** A source's position, count and edit state. With `select`, only a change in its result renders. */
export function useSourceState<T extends Shape, Selected = SourceState<T>>(
  source: CurrencyManager<T>,
  select?: (state: SourceState<T>) => Selected,
): Selected
export function useSourceState(source: CurrencyManager, select?: (state: SourceState) => unknown): unknown {
  return useFromSource(source, () => {
    const state = source.store.getState()
    return select ? select(state) : state
  })
}

/** The current row's values, with any that are proposed. With `select`, only a change in its result renders. */
export function useCurrentRow<T extends Shape, Selected = RowSnapshot<T> | undefined>(
  source: CurrencyManager<T>,
  select?: (row: RowSnapshot<T> | undefined) => Selected,
): Selected
export function useCurrentRow(
  source: CurrencyManager,
  select?: (row: RowSnapshot | undefined) => unknown,
): unknown {
  return useFromSource(source, () => {
    const { current } = source.store.getState()
    const row = current && snapshotOf(current)
    return select ? select(row) : row
  })
}
