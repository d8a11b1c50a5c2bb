'use client'
import { type KeyboardEvent, type ReactElement, type Ref, useId } from 'react'
import type { ColumnName, Shape } from '../../data/contract.js'
import { withRef } from '../../react/contract.js'
import { classNames } from '../parts/class-names.js'
import type { DomProps } from '../parts/field-types.js'
import { useMergedRef } from '../parts/use-merged-ref.js'
import { withHandlers } from '../parts/with-handlers.js'
import type { ChoiceProps, ListSource, MemberOf } from './list-types.js'
import { type AnyChoiceProps, useChoice } from './use-choice.js'

/** The props of `RadioGroup`. Any others go to its element with the role `radiogroup`. */
export type RadioGroupProps<
  T extends Shape = Shape,
  Name extends ColumnName<T> = ColumnName<T>,
  List extends ListSource = ListSource,
  Member extends MemberOf<List> = MemberOf<List>,
> = ChoiceProps<T, Name, List, Member> &
  DomProps<'div', 'onChange'> & {
    /** Adds a button with this text, which stands for null. */
    nullText?: string
  }

function PlainRadioGroup<
  T extends Shape,
  Name extends ColumnName<T>,
  List extends ListSource,
  Member extends MemberOf<List>,
>(props: RadioGroupProps<T, Name, List, Member>): ReactElement
function PlainRadioGroup(
  props: AnyChoiceProps & { nullText?: string; ref?: Ref<HTMLDivElement> },
): ReactElement {
  const { nullText, ref, ...rest } = props
  const { lookup, field, frame, value, selectedIndex, canClear, choose } = useChoice(rest)
  const mergedRef = useMergedRef(ref, field.register)
  const name = useId()
  // A form is reset after its action, and that must leave the buttons as the value has them.
  const resetTo = (checked: boolean) => (input: HTMLInputElement | null) =>
    void (input && (input.defaultChecked = checked))
  const radio = (
    key: number | string,
    text: string,
    checked: boolean,
    onChange: () => void,
  ): ReactElement => (
    <label key={key} className="rb-choice">
      <input
        type="radio"
        className={classNames('rb-check', frame.classes.input)}
        ref={resetTo(checked)}
        {...{ name, checked, onChange }}
        disabled={frame.disabled}
      />
      <span translate="no">{text}</span>
    </label>
  )
  const onKeyDown = ({ key, defaultPrevented }: KeyboardEvent): void => {
    if ((key === 'Delete' || key === 'Backspace') && canClear && !defaultPrevented) choose(undefined)
  }
  return frame.around(
    <div
      aria-labelledby={frame.labelId}
      {...withHandlers(frame.control, { onKeyDown })}
      {...frame.box('rb-choices')}
      ref={mergedRef}
      role="radiogroup"
      aria-readonly={frame.locked || undefined}
      aria-disabled={frame.disabled || undefined}
    >
      {Array.from({ length: lookup.count }, (_, index) =>
        radio(index, lookup.labelAt(index), index === selectedIndex, () => choose({ from: lookup, index })),
      )}
      {value !== null && selectedIndex < 0 && radio('missing', field.text, true, () => {})}
      {nullText !== undefined &&
        radio('null', nullText, field.hasRow && value === null, () => choose(undefined))}
    </div>,
    'span',
  )
}

/** Chooses one of a few items, with a radio button for each. */
export const RadioGroup = /* @__PURE__ */ withRef(PlainRadioGroup)
