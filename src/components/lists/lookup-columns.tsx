'use client'
import { type CSSProperties, Fragment, type ReactElement, useMemo } from 'react'
import { type DataColumn, isComplete } from '../../data/contract.js'
import { useSettings } from '../../react/contract.js'
import { createFormatter, isNumericType } from '../../values/contract.js'
import type { Lookup } from './lookup.js'

/** How many items are measured to find a column's width, and the bounds of that width in characters. */
const [SAMPLE, NARROWEST, WIDEST] = [100, 5, 36]

export interface ListColumns {
  /** For an element around the header and the options. */
  readonly style: CSSProperties
  readonly header: ReactElement
  cellsAt(index: number): ReactElement
}

function cells(columns: readonly { data: DataColumn }[], texts: readonly string[]): ReactElement[] {
  // The spaces keep the cells apart in an option's name.
  return columns.map(({ data }, i) => (
    <Fragment key={i}>
      {i > 0 && ' '}
      <span data-align={isNumericType(data.type) ? 'right' : undefined}>{texts[i]}</span>
    </Fragment>
  ))
}

/** Draws a lookup's items in columns, if it has any. */
export function useListColumns(lookup: Lookup, isOpen: boolean): ListColumns | undefined {
  const { locale, currency, strings } = useSettings()
  return useMemo(() => {
    const { columns } = lookup
    if (!isOpen || columns.length === 0) return undefined
    const writers = columns.map(({ data, format }) => {
      const formatter = createFormatter({
        type: data.type,
        scale: data.scale,
        format,
        locale,
        currency,
        strings,
      })
      return (index: number): string => {
        const item = lookup.list.source.view.at(index)
        if (!item?.row.hasVersion('current')) return ''
        if (!isComplete(item.row, data)) return strings.notLoaded
        const value = item.row.get(data, 'current')
        return value === null ? '' : formatter.format(value)
      }
    })
    const captions = columns.map(({ data, headerText }) => headerText ?? data.caption)
    const tracks = columns.map(({ width }, i) => {
      if (width !== undefined) return `minmax(0, ${width}px)`
      const sample = Array.from({ length: Math.min(SAMPLE, lookup.count) }, (_, index) => writers[i]!(index))
      const longest = Math.max(NARROWEST, ...[captions[i]!, ...sample].map(({ length }) => length))
      return `minmax(0, ${Math.min(longest + 2, WIDEST)}ch)`
    })
    return {
      style: { '--rb-list-columns': tracks.join(' ') } as CSSProperties,
      header: (
        <div className="rb-list-cells rb-list-header" aria-hidden>
          {cells(columns, captions)}
        </div>
      ),
      cellsAt: (index) => (
        <span className="rb-list-cells">
          {cells(
            columns,
            writers.map((write) => write(index)),
          )}
        </span>
      ),
    }
  }, [lookup, isOpen, locale, currency, strings])
}
