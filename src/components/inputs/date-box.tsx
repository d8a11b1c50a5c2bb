'use client'
import { type KeyboardEvent, type ReactElement, type SyntheticEvent, useRef, useState } from 'react'
import type { Shape } from '../../data/contract.js'
import { isComposing, useSettings, withRef } from '../../react/contract.js'
import { isCanonicalDate } from '../../values/contract.js'
import { classNames } from '../parts/class-names.js'
import { Button, keepFocus } from '../parts/button.js'
import type { DateColumn } from '../parts/field-types.js'
import { Popup } from '../parts/popup.js'
import type { Day } from './calendar-days.js'
import { Calendar } from './calendar.js'
import { type AnyTextControlProps, type TextControlProps, useTextControl } from './use-text-control.js'

/** The props of `DateBox`. Any others go to its `<input>`. */
export type DateBoxProps<
  T extends Shape = Shape,
  Name extends DateColumn<T> = DateColumn<T>,
> = TextControlProps<T, Name>

/** React passes a portal's events up to whatever holds the control, such as a grid, which must not act on them. */
function contain(event: SyntheticEvent): void {
  event.stopPropagation()
}

function PlainDateBox<T extends Shape, Name extends DateColumn<T>>(props: DateBoxProps<T, Name>): ReactElement
function PlainDateBox(props: AnyTextControlProps): ReactElement {
  const { field, frame, input, inputRef } = useTextControl(props)
  const { strings, locale } = useSettings()
  const [box, setBox] = useState<HTMLElement | null>(null)
  const [isOpen, setOpen] = useState(false)
  const dayRef = useRef<HTMLTableCellElement>(null)
  const buttonRef = useRef<HTMLButtonElement>(null)
  const text = typeof field.value === 'string' ? field.value : ''
  const selected = isCanonicalDate(text.slice(0, 10)) ? text.slice(0, 10) : undefined

  const open = (): void => {
    // The calendar opens on the day that was typed.
    if (props.updateMode !== 'never') field.writeValue()
    setOpen(true)
  }
  const close = (): void => {
    inputRef.current!.focus()
    setOpen(false)
  }
  const pick = (day: Day): void => {
    const needsOffset =
      !selected && props.source.table.core.columns.find(props.field)?.type === 'dateTimeOffset'
    // The time of day stays as it was.
    field.setValue(needsOffset ? new Date(`${day}T00:00:00`) : day + (selected ? text.slice(10) : ''))
    close()
  }
  const onKeyDown = (event: KeyboardEvent<HTMLInputElement>): void => {
    const opens = (event.altKey && event.key === 'ArrowDown') || event.key === 'F4'
    if (!opens || frame.locked || isComposing(event)) return input.onKeyDown?.(event)
    event.preventDefault()
    event.stopPropagation()
    open()
  }
  const onPopupKeyDown = (event: KeyboardEvent): void => {
    const { key, shiftKey, target, currentTarget } = event
    const buttons = [...currentTarget.querySelectorAll('button')]
    const tabsOut =
      key === 'Tab' &&
      (shiftKey ? target === buttons[0] || target === currentTarget : target === buttons.at(-1))
    if (key === 'Escape' || tabsOut) close()
    // Tab goes on from the input, as if the calendar came right after it.
    if (key === 'Escape' || (tabsOut && shiftKey)) event.preventDefault()
    if (!event.ctrlKey && !event.metaKey) contain(event)
  }
  return frame.around(
    <div {...frame.box('rb-box')} ref={setBox}>
      <input
        type="text"
        data-kind="date"
        aria-keyshortcuts="Alt+ArrowDown"
        {...input}
        onKeyDown={onKeyDown}
      />
      {!frame.locked && (
        <Button
          ref={buttonRef}
          variant="quiet"
          icon="calendar"
          iconOnly
          tabIndex={-1}
          aria-haspopup="dialog"
          aria-expanded={isOpen}
          onMouseDown={keepFocus}
          onClick={isOpen ? close : open}
        >
          {strings.openCalendar}
        </Button>
      )}
      {isOpen && !frame.locked && box && (
        <Popup
          owner={box}
          gap={4}
          onShown={() => dayRef.current!.focus({ preventScroll: true })}
          // The button closes it by itself, and would otherwise open it again.
          onPressOutside={(event) => event.composedPath().includes(buttonRef.current!) || setOpen(false)}
        >
          <div
            role="dialog"
            className={classNames('rb-popup rb-calendar', frame.classes.popup)}
            tabIndex={-1}
            aria-label={strings.calendar}
            onKeyDown={onPopupKeyDown}
            onBlur={({ relatedTarget, currentTarget }) =>
              relatedTarget && !currentTarget.contains(relatedTarget) && setOpen(false)
            }
            onClick={contain}
            onDoubleClick={contain}
          >
            <Calendar selected={selected} locale={props.locale ?? locale} dayRef={dayRef} onPick={pick} />
          </div>
        </Popup>
      )}
    </div>,
  )
}

/** Edits a date, or a date and time. It is typed in the locale, or its day is picked from a calendar. */
export const DateBox = /* @__PURE__ */ withRef(PlainDateBox)
