'use client'
import { type ReactElement, useState } from 'react'
import { Button } from '../../../components/contract.js'

export function CodeView({ label, code }: { label: string; code: string }): ReactElement {
  const [copied, setCopied] = useState<{ code: string; text: string }>()
  const copy = async (): Promise<void> => {
    try {
      await navigator.clipboard.writeText(code)
      setCopied({ code, text: 'Copied' })
    } catch {
      setCopied({ code, text: 'Select the text to copy it' })
    }
  }
  return (
    <div className="rb-design-code">
      <pre role="region" aria-label={label} tabIndex={0} dir="ltr" translate="no">
        {code}
      </pre>
      <Button aria-live="polite" onClick={() => void copy()}>
        {copied?.code === code ? copied.text : 'Copy'}
      </Button>
    </div>
  )
}
