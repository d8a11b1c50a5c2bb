'use client'
import {
  type KeyboardEvent,
  type ReactElement,
  type RefObject,
  useId,
  useMemo,
  useRef,
  useState,
} from 'react'
import { useLayoutEffect, useSettings } from '../../react/contract.js'
import { localClockOf } from '../../values/contract.js'
import { Button } from '../parts/button.js'
import { addDays, addMonths, dateOf, type Day, placeInWeek, weeksAround } from './calendar-days.js'

interface CalendarProps {
  selected: Day | undefined
  locale: string
  /** Gets the day that the keys are on. */
  dayRef: RefObject<HTMLTableCellElement | null>
  onPick(day: Day): void
}

function writers(locale: string): Record<'month' | 'weekday' | 'number' | 'whole', (day: Day) => string> {
  const writer = (options: Intl.DateTimeFormatOptions) => {
    const format = new Intl.DateTimeFormat(locale, { ...options, calendar: 'gregory', timeZone: 'UTC' })
    return (day: Day) => format.format(dateOf(day))
  }
  const digits = new Intl.NumberFormat(locale)
  return {
    month: writer({ month: 'long', year: 'numeric' }),
    weekday: writer({ weekday: /^(ar|he|fa|ur)\b/.test(locale) ? 'narrow' : 'short' }),
    number: (day) => digits.format(Number(day.slice(8))),
    whole: writer({ dateStyle: 'full' }),
  }
}

/** A month to pick a day from, with the keys of the WAI-ARIA date picker. */
export function Calendar({ selected, locale, dayRef, onPick }: CalendarProps): ReactElement {
  const { strings } = useSettings()
  const [today] = useState(() => localClockOf(new Date())!.slice(0, 10))
  const [active, setActive] = useState(selected ?? today)
  const write = useMemo(() => writers(locale), [locale])
  const titleId = useId()
  const movedByKey = useRef(false)
  useLayoutEffect(() => {
    if (movedByKey.current) dayRef.current?.focus()
    movedByKey.current = false
  }, [active, dayRef])

  const onKeyDown = (event: KeyboardEvent): void => {
    const forward = getComputedStyle(event.currentTarget).direction === 'rtl' ? -1 : 1
    const place = placeInWeek(active, locale)
    const days = {
      ArrowRight: forward,
      ArrowLeft: -forward,
      ArrowDown: 7,
      ArrowUp: -7,
      Home: -place,
      End: 6 - place,
    }[event.key]
    const months = { PageDown: 1, PageUp: -1 }[event.key]
    if (days !== undefined) setActive(addDays(active, days))
    else if (months) setActive(addMonths(active, months * (event.shiftKey ? 12 : 1)))
    else if (event.key === 'Enter' || event.key === ' ') onPick(active)
    else return
    movedByKey.current = true
    event.preventDefault()
  }
  const weeks = weeksAround(active, locale)
  return (
    <>
      <div className="rb-calendar-head">
        <Button
          variant="quiet"
          icon="previous"
          iconOnly
          repeats
          onClick={() => setActive(addMonths(active, -1))}
        >
          {strings.earlierMonth}
        </Button>
        <span id={titleId} aria-live="polite">
          {write.month(active)}
        </span>
        <Button variant="quiet" icon="next" iconOnly repeats onClick={() => setActive(addMonths(active, 1))}>
          {strings.laterMonth}
        </Button>
      </div>
      <table role="grid" className="rb-calendar-days" aria-labelledby={titleId} onKeyDown={onKeyDown}>
        <thead>
          <tr>
            {weeks[1]!.map((day, i) => (
              <th key={i} scope="col">
                {write.weekday(day!)}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {weeks.map((week, row) => (
            <tr key={row}>
              {week.map((day, i) => (
                <td
                  key={i}
                  role="gridcell"
                  ref={day === active ? dayRef : undefined}
                  tabIndex={day === active ? 0 : -1}
                  aria-label={day && write.whole(day)}
                  aria-selected={day && day === selected ? true : undefined}
                  aria-current={day === today ? 'date' : undefined}
                  data-outside={day?.slice(0, 7) !== active.slice(0, 7) || undefined}
                  onClick={() => day && onPick(day)}
                >
                  {day && write.number(day)}
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
      <Button className="rb-calendar-today" onClick={() => onPick(today)}>
        {strings.today}
      </Button>
    </>
  )
}
