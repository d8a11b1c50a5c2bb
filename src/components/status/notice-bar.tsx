'use client'
import type { ReactElement } from 'react'
import { useSettings } from '../../react/contract.js'
import { Button, keepFocus } from '../parts/button.js'
import { SteadyBox } from '../parts/steady-box.js'
import type { Notice } from './notices.js'

/** Shows a notice with what it offers. With none it takes no room. */
export function NoticeBar({
  notice,
  onDismiss,
}: {
  notice: Notice | undefined
  onDismiss: () => void
}): ReactElement {
  const { strings } = useSettings()
  return (
    <SteadyBox className="rb-alert-place" aria-live="polite">
      {notice?.tone === 'done' && <span className="rb-hidden">{notice.text}</span>}
      {notice && notice.tone !== 'done' && (
        <div className="rb-notice">
          <span>{notice.text}</span>
          {notice.action && (
            <Button onMouseDown={keepFocus} onClick={notice.action.run}>
              {notice.action.label}
            </Button>
          )}
          <Button variant="quiet" icon="close" iconOnly onMouseDown={keepFocus} onClick={onDismiss}>
            {strings.dismiss}
          </Button>
        </div>
      )}
    </SteadyBox>
  )
}
