'use client'
import { type KeyboardEvent, type ReactElement, useEffect, useMemo, useState } from 'react'
import { errorText, isComposing, useSettings } from '../../../react/contract.js'
import { foldText } from '../../lists/text-search.js'
import { Button } from '../../parts/button.js'
import type { Anchor } from '../../parts/place-popup.js'
import { Popup } from '../../parts/popup.js'
import type { GridColumn } from '../columns/grid-column.js'
import type { Parts } from '../grid-parts.js'
import { countValues, type ValueEntry, valueFilter } from './value-counts.js'

/** A longer list is cut, and its search box finds the rest. */
const MOST_DRAWN = 300

export interface ValueFilterProps {
  readonly model: Parts<'table' | 'query' | 'refusals' | 'run'>
  readonly column: GridColumn
  readonly grid: HTMLElement
  readonly anchor: Anchor
  readonly onClose: (returnFocus: boolean) => void
}

type Counted = Awaited<ReturnType<typeof countValues>> & { readonly failure?: unknown }

/** Up and Down go from control to control. Tab passes over the values as one, and stays within the popup. */
function moveFocus(event: KeyboardEvent<HTMLElement>): void {
  const { key, shiftKey, currentTarget, target } = event
  const by = { ArrowDown: 1, ArrowUp: -1, Tab: shiftKey ? -1 : 1 }[key]
  if (!by) return
  event.preventDefault()
  const stops = [...currentTarget.querySelectorAll<HTMLElement>(':is(input, button):enabled')].filter(
    (stop) => key !== 'Tab' || stop === target || stop.tabIndex >= 0,
  )
  stops.at((stops.indexOf(target as HTMLElement) + by) % stops.length)!.focus()
}

/** A column's values with their counts, to tick. Each tick filters the grid at once. */
export function ValueFilter({ model, column, grid, anchor, onClose }: ValueFilterProps): ReactElement {
  const { strings, locale } = useSettings()
  const { query } = model
  const [counted, setCounted] = useState<Counted>()
  const [attempt, setAttempt] = useState(0)
  const [search, setSearch] = useState('')
  const [choice, setChoice] = useState(query.choices.get(column.name))
  const numbers = useMemo(() => new Intl.NumberFormat(locale), [locale])
  useEffect(() => {
    const stopper = new AbortController()
    const { signal } = stopper
    countValues(model, column, signal).then(
      (result) => signal.aborted || setCounted(result),
      (failure: unknown) => signal.aborted || setCounted({ entries: [], isCut: false, failure }),
    )
    return () => stopper.abort()
  }, [model, column, attempt])

  const { entries = [], isCut, failure } = counted ?? {}
  const wanted = foldText(search)
  const found = wanted ? entries.filter(({ text }) => foldText(text).includes(wanted)) : entries
  const isTicked = ({ key }: ValueEntry): boolean => !choice || choice.values.has(key) !== choice.isExcept
  const apply = (isExcept: boolean, values: ReadonlyMap<unknown, readonly unknown[]>): void => {
    const ticked = entries.filter(({ key }) => values.has(key) !== isExcept)
    const isAll = isExcept ? values.size === 0 : !isCut && ticked.length === entries.length
    const summary =
      ticked.length === 1 ? ticked[0]!.text : strings.gridValuesTicked(numbers.format(ticked.length))
    const next = isAll
      ? undefined
      : { isExcept, values, summary, filter: valueFilter(column, values, isExcept) }
    model.run(() => query.setChoice(column.name, next))
    setChoice(query.choices.get(column.name))
  }
  const tick = (some: readonly ValueEntry[], isOn: boolean): void => {
    const { isExcept = true, values: before } = choice ?? {}
    const values = new Map(before)
    for (const { key, values: stored } of some) {
      if (isOn === isExcept) values.delete(key)
      else values.set(key, stored)
    }
    apply(isExcept, values)
  }
  const onKeyDown = (event: KeyboardEvent<HTMLElement>): void => {
    const { key, target } = event
    const ends = key === 'Escape' || (key === 'Enter' && !(target as Element).matches('button'))
    if (isComposing(event)) return
    if (!ends) return moveFocus(event)
    event.preventDefault()
    event.stopPropagation()
    // As in a spreadsheet, Enter in the search box keeps what it has found.
    if (key === 'Enter' && wanted && found.length > 0 && (target as Element).matches('[type=search]'))
      apply(false, new Map(found.map(({ key, values }) => [key, values])))
    onClose(true)
  }
  const tickedCount = found.filter(isTicked).length
  const isAll = tickedCount === found.length
  const note =
    failure !== undefined
      ? errorText(failure, strings)
      : !counted
        ? strings.gridLoading
        : found.length === 0
          ? strings.noMatches
          : (isCut || found.length > MOST_DRAWN) &&
            strings.gridValuesCut(numbers.format(Math.min(found.length, MOST_DRAWN)))
  return (
    <Popup
      owner={grid}
      anchor={anchor}
      onShown={(popup) => popup.querySelector('input')!.focus({ preventScroll: true })}
      onPressOutside={() => onClose(false)}
    >
      <div
        role="dialog"
        aria-label={strings.gridFilter(column.caption)}
        tabIndex={-1}
        className="rb-popup rb-grid-values"
        onKeyDown={onKeyDown}
      >
        <div className="rb-box">
          <input
            type="search"
            className="rb-input"
            aria-label={strings.gridSearch}
            placeholder={strings.gridSearch}
            value={search}
            onChange={({ target }) => setSearch(target.value)}
          />
        </div>
        <div className="rb-grid-value-list">
          {found.length > 0 && (
            <label>
              <input
                type="checkbox"
                checked={isAll}
                ref={(box) => void (box && (box.indeterminate = !isAll && tickedCount > 0))}
                onChange={() => (wanted ? tick(found, !isAll) : apply(!isAll, new Map()))}
              />
              <strong>{strings.gridTickAll}</strong>
            </label>
          )}
          {found.slice(0, MOST_DRAWN).map((entry, i) => (
            <label key={i}>
              <input
                type="checkbox"
                tabIndex={-1}
                checked={isTicked(entry)}
                onChange={({ target }) => tick([entry], target.checked)}
              />
              <bdi translate="no">{entry.text}</bdi>{' '}
              <span className="rb-grid-note">{numbers.format(entry.count)}</span>
            </label>
          ))}
        </div>
        <div className="rb-list-note" aria-live="polite">
          {note}
        </div>
        <div className="rb-grid-value-buttons">
          {failure !== undefined && (
            <Button onClick={() => setAttempt(attempt + 1)}>{strings.gridRetry}</Button>
          )}
          <Button variant="quiet" disabled={!choice} onClick={() => apply(true, new Map())}>
            {strings.gridClearFilter}
          </Button>
          <Button variant="primary" onClick={() => onClose(true)}>
            {strings.ok}
          </Button>
        </div>
      </div>
    </Popup>
  )
}
