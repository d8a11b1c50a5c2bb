'use client'
import type { ReactElement } from 'react'
import type { ColumnName, Shape } from '../../data/contract.js'
import { withRef } from '../../react/contract.js'
import type { DomProps } from '../parts/field-types.js'
import type { ChoiceProps, ListSource, MemberOf } from './list-types.js'
import { ListView } from './list-view.js'
import { type AnyChoiceProps, useChoice } from './use-choice.js'

/** The props of `ListBox`. Any others go to its element with the role `listbox`. */
export type ListBoxProps<
  T extends Shape = Shape,
  Name extends ColumnName<T> = ColumnName<T>,
  List extends ListSource = ListSource,
  Member extends MemberOf<List> = MemberOf<List>,
> = ChoiceProps<T, Name, List, Member> & DomProps<'div', 'onChange'>

function PlainListBox<
  T extends Shape,
  Name extends ColumnName<T>,
  List extends ListSource,
  Member extends MemberOf<List>,
>(props: ListBoxProps<T, Name, List, Member>): ReactElement
function PlainListBox(props: AnyChoiceProps): ReactElement {
  const { lookup, field, frame, value, selectedIndex, canClear, choose } = useChoice(props)
  const pick = (index: number): void => choose({ from: lookup, index })
  return (
    <ListView
      {...{ frame, lookup }}
      active={selectedIndex}
      note={value !== null && selectedIndex < 0 ? field.text : undefined}
      register={field.register}
      isSelected={(index) => index === selectedIndex}
      onMove={pick}
      onPick={pick}
      onClear={canClear ? () => choose(undefined) : undefined}
    />
  )
}

/** Chooses one item of a list that is always on show. */
export const ListBox = /* @__PURE__ */ withRef(PlainListBox)
