'use client'
import { type ComponentProps, type MouseEvent, type ReactElement, useId } from 'react'
import type { CurrencyManager } from '../../binding/contract.js'
import type { Shape } from '../../data/contract.js'
import {
  fieldsOf,
  focusFirst,
  rowErrorText,
  useFromSource,
  useSettings,
  useSourceState,
  withRef,
} from '../../react/contract.js'
import { keepFocus } from '../parts/button.js'
import { classNames } from '../parts/class-names.js'
import { Icon } from '../parts/icon.js'
import { SteadyBox } from '../parts/steady-box.js'

/** The props of `ErrorSummary`. Any others go to its box, which is there only while there are errors. */
export interface ErrorSummaryProps<T extends Shape = Shape> extends Omit<ComponentProps<'div'>, 'children'> {
  /** The binding source whose current row's errors are listed. */
  source: CurrencyManager<T>
}

function PlainErrorSummary<T extends Shape>(props: ErrorSummaryProps<T>): ReactElement
function PlainErrorSummary(props: ErrorSummaryProps): ReactElement {
  const { source, className, ...rest } = props
  const { strings } = useSettings()
  const errors = useSourceState(source, (state) => state.errors)
  const titleId = useId()
  // Read as a store, so that fields that mount with the summary are found once they have.
  const fields = useFromSource(source, () => (errors.length > 0 ? fieldsOf(source) : []))
  const entries = errors
    .map((error) => {
      const place = fields.findIndex(({ field }) => field === error.column)
      return { place, field: fields[place], text: rowErrorText(error, source.current!.row, strings) }
    })
    .sort((a, b) => a.place - b.place)
  return (
    <SteadyBox className="rb-alert-place">
      {entries.length > 0 && (
        <div
          role="group"
          aria-labelledby={titleId}
          {...rest}
          className={classNames('rb-alert rb-summary', className)}
        >
          <Icon name="error" />
          <div className="rb-alert-text">
            <strong id={titleId}>{strings.errorSummary(entries.length)}</strong>
            <ul>
              {entries.map(({ field, text }, i) => {
                const follow = (event: MouseEvent): void => {
                  event.preventDefault()
                  focusFirst([field!])
                }
                return (
                  <li key={i}>
                    {field ? (
                      <a href={`#${field.element.id}`} onMouseDown={keepFocus} onClick={follow}>
                        {text}
                      </a>
                    ) : (
                      text
                    )}
                  </li>
                )
              })}
            </ul>
          </div>
        </div>
      )}
    </SteadyBox>
  )
}

/** Lists what is wrong with the current row. Each entry is a link to its field. */
export const ErrorSummary = /* @__PURE__ */ withRef(PlainErrorSummary)
