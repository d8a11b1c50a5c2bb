'use client'
import { type ReactElement, useId, useMemo } from 'react'
import { useSettings } from '../../react/contract.js'
import { createFormatter } from '../../values/contract.js'
import { useUnboundField } from '../lists/use-unbound-field.js'

interface PositionBoxProps {
  position: number
  count: number
  disabled: boolean
  onMove(position: number): void
}

/** "3 of 6", where the 3 can be typed over. */
export function PositionBox({ position, count, disabled, onMove }: PositionBoxProps): ReactElement {
  const { strings, locale } = useSettings()
  const numbers = useMemo(
    () => createFormatter({ type: 'double', format: 'N0', locale, strings }),
    [locale, strings],
  )
  const countId = useId()
  const total = numbers.format(count)
  const { error, revert, inputProps } = useUnboundField(position, numbers.format(position + 1), (text) => {
    const typed = numbers.parse(text) as number | null
    if (typed !== null) onMove(typed - 1)
  })
  return (
    <span className="rb-position">
      <span className="rb-box" data-invalid={error && true} data-readonly={disabled || undefined}>
        <input
          {...inputProps}
          className="rb-input"
          style={{ width: `calc(${Math.max(total.length, 2)}ch + 1.25rem)` }}
          inputMode="numeric"
          autoComplete="off"
          title={error}
          disabled={disabled}
          aria-label={strings.position}
          aria-describedby={countId}
          aria-invalid={error !== undefined || undefined}
          onFocus={(event) => event.target.select()}
          onBlur={() => {
            inputProps.onBlur()
            // Left there, text that is no position would hide the real one.
            revert()
          }}
        />
      </span>
      <span id={countId}>{strings.ofCount(total)}</span>
    </span>
  )
}
