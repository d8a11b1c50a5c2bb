'use client'
import type { ReactElement } from 'react'
import { useStore } from 'zustand'
import { useSettings } from '../../../react/contract.js'
import { Button, keepFocus } from '../../parts/button.js'
import { Icon } from '../../parts/icon.js'
import type { Parts } from '../grid-parts.js'

/** Lies over the rows while long work runs, so that nothing moves when it comes and goes. */
export function WorkNotice({
  model,
}: {
  model: Parts<'work' | 'store' | 'update'>
}): ReactElement | undefined {
  const { strings } = useSettings()
  const work = useStore(model.store, (state) => state.work)
  if (!work) return undefined
  const text = strings[work.notice]
  return (
    <div className="rb-grid-work" onMouseDown={keepFocus}>
      <Icon name="busy" />
      <span role="status">{text}</span>
      <progress aria-label={text} value={work.done} />
      <Button disabled={work.done === undefined} onClick={() => model.update(() => model.work.cancel())}>
        {strings.cancel}
      </Button>
    </div>
  )
}
