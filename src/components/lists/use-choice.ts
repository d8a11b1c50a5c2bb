'use client'
import { useEffect, useMemo, useRef, useState } from 'react'
import { BindingSourceClass, CurrencyManager, type RowSnapshot, snapshotOf } from '../../binding/contract.js'
import { useAttempt, useField, useFromSource, useSettings, useStableCallback } from '../../react/contract.js'
import { RowbindError, sameValue } from '../../values/contract.js'
import { captionFrom, type Frame, type FramedProps, useFrame } from '../parts/use-frame.js'
import { choicesOf } from './column-choices.js'
import type { Lookup, LookupMembers } from './lookup.js'
import { useLookup } from './use-lookup.js'
import { type TextField, useUnboundField } from './use-unbound-field.js'

export interface AnyChoiceProps extends FramedProps, LookupMembers {
  dataSource?: unknown
  source?: CurrencyManager
  field?: string
  value?: unknown
  movesPosition?: boolean
  filter?(context: { readonly row: RowSnapshot }): string | undefined
  onChange?(value: unknown, item: unknown): void
}

/** An item of a lookup, or with undefined, no item. */
export type Picked = { readonly from: Lookup; readonly index: number } | undefined

export interface Choice {
  readonly lookup: Lookup
  readonly field: TextField
  readonly frame: Frame<FramedProps>
  readonly value: unknown
  /** -1 for null, and for a value that the list lacks. */
  readonly selectedIndex: number
  readonly canClear: boolean
  readonly choose: (pick: Picked) => void
  /** The row that a choice would go to at this moment. */
  readonly aim: () => object | undefined
}

const valueOf = (pick: Picked): unknown => (pick ? pick.from.valueAt(pick.index) : null)

/**
 * One chosen item, wherever it is kept: in a field, in a prop, in the list's position or in the control.
 * `find` gives the item that typed text means, where that is not to be looked for in the list.
 */
export function useChoice(props: AnyChoiceProps, find?: (text: string, lookup: Lookup) => Picked): Choice {
  const {
    dataSource,
    displayMember,
    valueMember,
    columns,
    searchMembers,
    filter,
    source,
    field: name = '',
    value: given,
    movesPosition,
    onChange,
    ...rest
  } = props
  if (movesPosition && !(dataSource instanceof CurrencyManager))
    throw new RowbindError('Argument', 'movesPosition needs a dataSource that is a BindingSource.')
  const { strings } = useSettings()
  const attempt = useAttempt()
  // Hooks cannot be skipped, so an unbound control binds to a list with no rows.
  const owner = useMemo(() => source ?? new BindingSourceClass(null, undefined, {}, {}), [source])
  const listed = dataSource === undefined ? choicesOf(source?.table.core.columns.find(name)) : undefined
  const whole = useLookup(
    listed?.dataSource ?? dataSource,
    listed ?? { displayMember, valueMember, columns, searchMembers },
    source?.table.core,
  )
  const condition = useFromSource(owner, () => owner.current && filter?.({ row: snapshotOf(owner.current) }))
  const lookup = useMemo(() => whole.where(condition), [whole, condition])
  const list = whole.list.source
  const position = useFromSource(list, () =>
    movesPosition && list.tracker.locate() < lookup.count ? list.tracker.locate() : -1,
  )
  const [own, setOwn] = useState<unknown>(null)
  // The texts of items that were picked from a search's results, which the list itself may lack.
  const [found, setFound] = useState<ReadonlyMap<unknown, string>>()

  const textOf = (value: unknown): string =>
    (lookup.indexOf(value) < 0 ? found?.get(value) : undefined) ?? lookup.textOf(value)
  const pickFor = (text: string): Picked =>
    text.trim() === ''
      ? undefined
      : (find?.(text, lookup) ?? { from: lookup, index: lookup.match(text, strings) })
  const announce = useStableCallback((pick: Picked): void => {
    if (pick && pick.from.list !== lookup.list)
      setFound(new Map(found).set(valueOf(pick), pick.from.textAt(pick.index)))
    attempt(() => onChange?.(valueOf(pick), pick?.from.itemAt(pick.index)))
  })

  // A save may be what writes the typed text, and `onChange` must run before that save's commit.
  const writing = useRef<{ pick: Picked }>(undefined)
  const prepare = useStableCallback((pick: Picked): unknown => {
    const value = valueOf(pick)
    const isNew = !owner.table.hasColumn(name) || !sameValue(value, owner.current?.get(name))
    writing.current = isNew ? { pick } : undefined
    return value
  })
  useEffect(
    () =>
      owner.on('bindingComplete', ({ column, error }) => {
        const written = writing.current
        if (column !== name || !written) return
        writing.current = undefined
        // Text may have been read and never written, as it is for a draft.
        const picked = !error && owner.table.core.column(name).convert(valueOf(written.pick))
        if (!error && sameValue(picked, owner.current?.get(name))) announce(written.pick)
      }),
    [owner, name, announce],
  )
  const parse = useStableCallback((text: string) => prepare(pickFor(text)))
  const bound = useField(owner, name, {
    format: textOf,
    parse,
    updateMode: 'onBlur',
    caption: captionFrom(rest),
  })

  const atPosition = position < 0 ? null : lookup.valueAt(position)
  const value = source ? bound.value : movesPosition ? atPosition : given === undefined ? own : given
  const chooseUnbound = (pick: Picked): void => {
    if (movesPosition) {
      const index = pick?.from.list === lookup.list ? pick.index : lookup.indexOf(valueOf(pick))
      if (index < 0 || index === position || !attempt(() => list.moveTo(list.positionOf(index)))) return
    } else if (sameValue(valueOf(pick), value)) return
    setOwn(valueOf(pick))
    announce(pick)
  }
  const unbound = useUnboundField(value, position < 0 ? textOf(value) : lookup.textAt(position), (text) =>
    chooseUnbound(pickFor(text)),
  )

  const field = source ? bound : unbound
  const frame = useFrame<FramedProps>(rest, field)
  return {
    ...{ lookup, field, frame, value },
    selectedIndex: movesPosition ? position : lookup.indexOf(value),
    canClear: !movesPosition && !frame.locked && !(rest.required ?? field.required),
    aim: () => owner.current?.row,
    choose(pick) {
      if (frame.locked) return
      if (source) return void bound.setValue(prepare(pick))
      unbound.revert()
      chooseUnbound(pick)
    },
  }
}
