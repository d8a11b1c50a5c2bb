'use client'
import { useRef, useState } from 'react'
import { DataRow } from '../../data/contract.js'
import { errorText, useSettings, useStableCallback } from '../../react/contract.js'
import { RowbindError } from '../../values/contract.js'
import { DataRowView } from '../../views/contract.js'
import type { Lookup } from './lookup.js'
import type { Choice, Picked } from './use-choice.js'

/** Makes an item of text that a list lacks. It gives the row or item, or nothing if the person has thought better of it. */
export type Create = (text: string) => unknown

interface Creation {
  readonly isPending: boolean
  /** Throws for text that is being made into an item, or could not be, so that it is not taken for a part of another. */
  check(text: string): void
  /** `latest` gives the control as it is by the time that the item has been made. */
  start(latest: () => Choice): Promise<void>
}

/** Finds what `onCreate` gave, which the control's own list may not show. A row that is not in its table yet joins it. */
function pickOf(created: unknown, lookup: Lookup): Picked {
  const item = created instanceof DataRowView ? created : undefined
  if (item?.isNew) item.endEdit()
  const row = item?.row ?? (created instanceof DataRow ? created : undefined)
  if (row?.rowState === 'detached') row.table.add(row)
  const own = lookup.over(row?.table ?? [created])
  const value = row ? own.valueIn(row) : own.valueAt(0)
  const from = lookup.indexOf(value) < 0 ? own : lookup
  return { from, index: from.indexOf(value) }
}

export function useCreation(create: Create | undefined): Creation {
  const { strings, reportError } = useSettings()
  const [isPending, setPending] = useState(false)
  // A ref, because a dialog that `create` opens takes the focus, and so has the text read, before the next render.
  const held = useRef<{ text: string; message: string }>(undefined)
  const check = useStableCallback((text: string): void => {
    if (held.current?.text === text) throw new RowbindError('Format', held.current.message)
  })
  const start = useStableCallback(async (latest: () => Choice): Promise<void> => {
    const { field, aim } = latest()
    const { text } = field
    const row = aim()
    const isWanted = (): boolean => {
      const now = latest()
      return now.aim() === row && now.field.isTyping && now.field.text === text
    }
    held.current = { text, message: strings.creatingItem(text.trim()) }
    setPending(true)
    try {
      const created = await create!(text.trim())
      held.current = undefined
      const pick = created === undefined || created === null ? undefined : pickOf(created, latest().lookup)
      if (!isWanted()) return
      if (pick) latest().choose(pick)
      else latest().field.setText(text)
    } catch (error) {
      held.current = { text, message: strings.createFailed(errorText(error, strings)) }
      if (isWanted()) latest().field.writeValue()
      reportError(error, isWanted())
    } finally {
      setPending(false)
    }
  })
  return { isPending, check, start }
}
