'use client'
import { type ComponentProps, type KeyboardEvent, type ReactElement, type Ref, useRef } from 'react'
import { useSettings } from '../../react/contract.js'
import { classNames } from '../parts/class-names.js'
import { useDisabledByFieldset } from '../parts/use-disabled-by-fieldset.js'
import type { Frame, FramedProps } from '../parts/use-frame.js'
import { useMergedRef } from '../parts/use-merged-ref.js'
import type { Lookup } from './lookup.js'
import { movedIndex, optionId, OptionList } from './option-list.js'

/** Letters typed within this many milliseconds of each other are one search. */
const TYPING_PAUSE = 800

interface ListViewProps {
  frame: Frame<FramedProps>
  lookup: Lookup
  active: number
  multiple?: boolean
  /** Shown below the options, for a value that is not among them. */
  note?: string
  register?: Ref<HTMLDivElement>
  isSelected(index: number): boolean
  onMove(index: number): void
  onPick(index: number): void
  onClear?(): void
}

/** A list that is always open, with its keys: arrows, Home, End, the page keys, Space and typing. */
export function ListView(props: ListViewProps): ReactElement {
  const { frame, lookup, active, multiple, note, register, isSelected, onMove, onPick, onClear } = props
  const { strings } = useSettings()
  const listRef = useRef<HTMLDivElement>(null)
  const disabled = useDisabledByFieldset(listRef) || frame.disabled
  const locked = disabled || frame.locked
  const control: ComponentProps<'div'> & { id: string } = frame.control
  const ref = useMergedRef(control.ref, register, listRef)
  const typed = useRef({ text: '', at: -Infinity })
  const { count } = lookup

  const onKeyDown = (event: KeyboardEvent<HTMLDivElement>): void => {
    control.onKeyDown?.(event)
    const { key, timeStamp } = event
    // Ctrl and Alt together are AltGr, which types letters.
    if (event.defaultPrevented || disabled || event.metaKey || event.ctrlKey !== event.altKey) return
    const before = timeStamp - typed.current.at < TYPING_PAUSE ? typed.current.text : ''
    const moved = movedIndex(key, active, count)
    typed.current = { text: '', at: timeStamp }
    if (moved !== undefined) onMove(moved)
    else if (key === 'Delete' || key === 'Backspace') onClear?.()
    else if (key === ' ' && (multiple || !before)) {
      if (count > 0) onPick(Math.max(active, 0))
    } else if (key.length === 1) {
      typed.current.text = before + key
      const [match] = lookup.search(before + key)
      if (match !== undefined) onMove(match)
    } else return
    event.preventDefault()
  }
  const empty = lookup.list.source.bound.progress?.loading ? strings.listLoading : strings.noItems
  return frame.around(
    <div
      {...frame.box('rb-box rb-list-box')}
      data-readonly={locked || undefined}
      data-disabled={disabled || undefined}
    >
      <OptionList
        aria-labelledby={frame.labelId}
        tabIndex={disabled ? undefined : 0}
        {...control}
        onKeyDown={onKeyDown}
        {...{ ref, count, active, isSelected }}
        className={classNames('rb-list', frame.classes.input)}
        aria-activedescendant={optionId(control.id, active)}
        aria-multiselectable={multiple}
        aria-readonly={locked || undefined}
        aria-disabled={disabled || undefined}
        textAt={(index) => lookup.labelAt(index)}
        onPick={(index) => disabled || onPick(index)}
      />
      <div className="rb-list-note">{note ?? (count === 0 && empty)}</div>
    </div>,
    'span',
  )
}
