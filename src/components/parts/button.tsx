'use client'
import { type ComponentProps, type ReactElement, useState } from 'react'
import { withRef } from '../../react/contract.js'
import { classNames } from './class-names.js'
import { Icon, type IconName } from './icon.js'
import { absorbSecondClick } from './second-click.js'

export interface ButtonProps extends ComponentProps<'button'> {
  variant?: 'primary' | 'quiet'
  icon?: IconName
  /** Keeps the text for screen readers and the tooltip only. */
  iconOnly?: boolean
  /** For a button that people press again and again, such as Next. Otherwise a double click counts once. */
  repeats?: boolean
}

function PlainButton(props: ButtonProps): ReactElement {
  const {
    variant,
    icon,
    iconOnly,
    repeats,
    className,
    children,
    disabled,
    onClick,
    onFocus,
    onBlur,
    ...rest
  } = props
  // Disabling the focused button, as reaching the last row does, would lose a keyboard user's place.
  const [focused, setFocused] = useState(false)
  return (
    <button
      type="button"
      title={iconOnly && typeof children === 'string' ? children : undefined}
      {...rest}
      className={classNames('rb-button', className)}
      data-variant={variant}
      data-icon-only={iconOnly || undefined}
      disabled={disabled && !focused}
      aria-disabled={disabled || undefined}
      onClick={(event) => {
        if (disabled) return
        if (!repeats) absorbSecondClick(event.currentTarget, event.nativeEvent)
        onClick?.(event)
      }}
      onFocus={(event) => {
        setFocused(true)
        onFocus?.(event)
      }}
      onBlur={(event) => {
        setFocused(false)
        onBlur?.(event)
      }}
    >
      {icon && <Icon name={icon} />}
      <span className={iconOnly ? 'rb-hidden' : 'rb-button-text'}>{children}</span>
    </button>
  )
}

export const Button = /* @__PURE__ */ withRef(PlainButton)

/** For `onMouseDown`: a click that leaves the focus, and any text being typed, where it is. */
export function keepFocus(event: { preventDefault(): void }): void {
  event.preventDefault()
}
