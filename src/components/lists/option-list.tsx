'use client'
import { type ComponentProps, type ReactElement, type ReactNode, useRef, useState } from 'react'
import { useLayoutEffect, withRef } from '../../react/contract.js'
import { Icon } from '../parts/icon.js'
import { useMergedRef } from '../parts/use-merged-ref.js'

/** A list up to this long is drawn whole. Of a longer one, this many options around the scroll position are. */
const WINDOW = 100
const OVERSCAN = 20
const PAGE = 8

interface OptionListProps extends Omit<ComponentProps<'div'>, 'children'> {
  id: string
  count: number
  /** The option that the keys are on, or -1. */
  active: number
  textAt(index: number): ReactNode
  isSelected(index: number): boolean
  onPick(index: number): void
}

export function optionId(listId: string, index: number): string | undefined {
  return index < 0 ? undefined : `${listId}-${index}`
}

/** Where a key moves the active option, if it does. */
export function movedIndex(key: string, from: number, count: number): number | undefined {
  const step = { ArrowDown: 1, ArrowUp: -1, PageDown: PAGE, PageUp: -PAGE, Home: -Infinity, End: Infinity }[
    key
  ]
  return typeof step === 'number' && count > 0 ? Math.min(Math.max(from + step, 0), count - 1) : undefined
}

const rows = (count: number): string => `calc(var(--rb-option-height) * ${count})`

function PlainOptionList(props: OptionListProps): ReactElement {
  const { count, active, textAt, isSelected, onPick, onScroll, ref, ...rest } = props
  const listRef = useRef<HTMLDivElement>(null)
  const mergedRef = useMergedRef(ref, listRef)
  const [top, setTop] = useState(0)
  useLayoutEffect(() => {
    const list = listRef.current!
    const option = list.querySelector<HTMLElement>('[data-active]')
    if (!option) return
    // scrollIntoView would scroll the page as well.
    const lowest = option.offsetTop + option.offsetHeight - list.clientHeight
    list.scrollTop = Math.min(Math.max(list.scrollTop, lowest), option.offsetTop)
  }, [active, count])

  const first = Math.max(0, Math.min(top - OVERSCAN, count - WINDOW))
  const shown = Array.from({ length: Math.min(WINDOW, count) }, (_, i) => first + i)
  if (active >= 0 && active < first) shown.unshift(active)
  else if (active >= first + WINDOW && active < count) shown.push(active)
  return (
    <div
      {...rest}
      ref={mergedRef}
      role="listbox"
      onScroll={(event) => {
        const { scrollTop, scrollHeight } = event.currentTarget
        setTop(Math.floor((scrollTop / scrollHeight) * count) || 0)
        onScroll?.(event)
      }}
    >
      <div className="rb-options" translate="no" style={{ height: rows(count) }}>
        {shown.map((index) => (
          <div
            key={index}
            id={optionId(rest.id, index)}
            role="option"
            className="rb-option"
            style={{ top: rows(index) }}
            aria-selected={isSelected(index)}
            aria-posinset={index + 1}
            aria-setsize={count}
            data-active={index === active || undefined}
            onClick={() => onPick(index)}
          >
            {rest['aria-multiselectable'] && (
              <span className="rb-check" data-checked={isSelected(index) || undefined} />
            )}
            <span className="rb-option-text">{textAt(index)}</span>
            {!rest['aria-multiselectable'] && isSelected(index) && <Icon name="check" />}
          </div>
        ))}
      </div>
    </div>
  )
}

/** A `listbox` of any length. Options have one height, so the stylesheet places them and nothing is measured. */
export const OptionList = /* @__PURE__ */ withRef(PlainOptionList)
