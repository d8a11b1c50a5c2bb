'use client'
import { type ReactElement, useState } from 'react'
import type { BindingSource, CurrencyManager, ListShape } from '../../binding/contract.js'
import type { DataRow, Shape } from '../../data/contract.js'
import { useAttempt, useFromSource, withRef } from '../../react/contract.js'
import { RowbindError } from '../../values/contract.js'
import type { DomProps } from '../parts/field-types.js'
import { type FramedProps, useFrame } from '../parts/use-frame.js'
import type { ItemIn, ListProps, ListSource, MemberOf, ValueIn } from './list-types.js'
import { ListView } from './list-view.js'
import type { LookupMembers } from './lookup.js'
import { useLookup } from './use-lookup.js'

/** The props of `CheckedListBox`. Any others go to its element with the role `listbox`. */
export interface CheckedListBoxProps<
  List extends ListSource = ListSource,
  Member extends MemberOf<List> = MemberOf<List>,
>
  extends ListProps<List, Member>, DomProps<'div', 'onChange'> {
  /** A many-to-many source, made with `{ through, to }`. Its rows are the ticked ones, and ticking edits its links. */
  source?: NoInfer<CurrencyManager<ListShape<List> extends infer T extends Shape ? T : never>>
  /** The ticked values. Without it, or `source`, the control keeps its own. */
  value?: NoInfer<readonly ValueIn<List, Member>[]>
  /** A person has ticked or unticked `item`. `values` are those that are ticked now. */
  onChange?: NoInfer<(values: ValueIn<List, Member>[], item: ItemIn<List>) => void>
}

interface AnyProps extends FramedProps, LookupMembers {
  dataSource: unknown
  source?: CurrencyManager
  value?: readonly unknown[]
  onChange?(values: unknown[], item: unknown): void
}

function PlainCheckedListBox<List extends ListSource, Member extends MemberOf<List>>(
  props: CheckedListBoxProps<List, Member>,
): ReactElement
function PlainCheckedListBox(props: AnyProps): ReactElement {
  const { dataSource, displayMember, valueMember, source: links, value, onChange, ...rest } = props
  const source = links as BindingSource | undefined
  const attempt = useAttempt()
  const lookup = useLookup(dataSource, { displayMember, valueMember })
  const list = lookup.list.source
  // Removing a row from any other kind of source would delete it.
  if (source && (!source.bound.exclude || source.table !== list.table)) {
    throw new RowbindError(
      'Argument',
      "A CheckedListBox's source must be a many-to-many list, made with { through, to }, of the rows in its dataSource.",
    )
  }
  const linked = useFromSource(source ?? list, () => Array.from(source ?? [], ({ row }) => row))
  const state = useFromSource(source ?? list, () => ({
    hasRow: source?.master!.count !== 0,
    readOnly: Boolean(source && (source.master!.isReadOnly || !(source.allowNew || source.allowRemove))),
  }))
  const frame = useFrame<FramedProps>(rest, {
    ...state,
    caption: source?.table.caption ?? '',
    error: undefined,
    required: false,
  })
  const [own, setOwn] = useState<readonly unknown[]>([])
  const [active, setActive] = useState(-1)
  const values = source ? linked.map((row) => lookup.valueIn(row)) : (value ?? own)
  const ticked = new Set(values.map((one) => lookup.indexOf(one)))

  const toggle = (index: number): void => {
    setActive(index)
    if (frame.locked) return
    const row: DataRow = list.at(index)!.row
    const wasTicked = ticked.has(index)
    const next = wasTicked
      ? values.filter((one) => lookup.indexOf(one) !== index)
      : [...values, lookup.valueAt(index)]
    const item = lookup.itemAt(index)
    attempt(() => {
      if (source && !(wasTicked ? source.remove(row) : source.add(row))) return
      setOwn(next)
      onChange?.(next, item)
    })
  }
  return (
    <ListView
      {...{ frame, lookup }}
      multiple
      active={Math.min(active, lookup.count - 1)}
      isSelected={(index) => ticked.has(index)}
      onMove={setActive}
      onPick={toggle}
    />
  )
}

/** Ticks any number of a list's items, and can keep them in a many-to-many link table. */
export const CheckedListBox = /* @__PURE__ */ withRef(PlainCheckedListBox)
