'use client'
import type { ReactElement, ReactNode } from 'react'
import { useSettings } from '../../react/contract.js'
import { Button } from '../parts/button.js'
import { Icon } from '../parts/icon.js'
import { SteadyBox } from '../parts/steady-box.js'

interface AlertProps {
  text: ReactNode
  onDismiss?: () => void
  onRetry?: () => void
}

/** Says why an action failed. With no text it takes no room. */
export function Alert({ text, onDismiss, onRetry }: AlertProps): ReactElement {
  const { strings } = useSettings()
  return (
    <SteadyBox className="rb-alert-place">
      {text !== undefined && (
        <div className="rb-alert">
          <Icon name="error" />
          <div role="alert" className="rb-alert-text">
            {text}
          </div>
          {onRetry && <Button onClick={onRetry}>{strings.gridRetry}</Button>}
          {onDismiss && (
            <Button variant="quiet" icon="close" iconOnly onClick={onDismiss}>
              {strings.dismiss}
            </Button>
          )}
        </div>
      )}
    </SteadyBox>
  )
}
