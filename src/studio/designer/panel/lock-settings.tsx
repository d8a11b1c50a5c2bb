'use client'
import type { ReactElement } from 'react'
import type { LockSchema } from '../../../data/contract.js'
import type { DesignerModel, Edit } from '../model/designer-model.js'
import { TextSetting } from './settings.js'

interface LockSettingsProps {
  readonly model: DesignerModel
  readonly lock: string | LockSchema | undefined
  edit(lock: string | LockSchema | undefined): Edit
}

/** The `lockedWhen` of a table or a column. */
export function LockSettings({ model, lock, edit }: LockSettingsProps): ReactElement {
  const whole: LockSchema = typeof lock === 'object' ? lock : { when: lock ?? '' }
  const change = (changes: Partial<LockSchema>): Edit => {
    const next = { ...whole, ...changes }
    return edit(next.when === '' ? undefined : next.message || next.except ? next : next.when)
  }
  return (
    <>
      <TextSetting
        model={model}
        label="Locked when"
        value={whole.when}
        isCode
        placeholder="Never"
        edit={(when) => change({ when })}
      />
      {whole.when !== '' && (
        <TextSetting
          model={model}
          label="Reason for the lock"
          value={whole.message ?? ''}
          edit={(message) => change({ message: message || undefined })}
        />
      )}
    </>
  )
}
