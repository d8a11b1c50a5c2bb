'use client'
import {
  type ChangeEvent,
  type KeyboardEvent,
  type ReactElement,
  use,
  useEffect,
  useId,
  useMemo,
  useState,
} from 'react'
import type { ColumnName, Shape } from '../../data/contract.js'
import { focusedNear, isComposing, useSettings, useStableCallback } from '../../react/contract.js'
import { RowbindError } from '../../values/contract.js'
import { type EditorProps, useInitialText, useInputProps } from '../inputs/use-text-control.js'
import { Button, keepFocus } from '../parts/button.js'
import type { DomProps } from '../parts/field-types.js'
import { InCellContext } from '../parts/in-cell.js'
import { Popup } from '../parts/popup.js'
import { withHandlers } from '../parts/with-handlers.js'
import type { ChoiceProps, ItemIn, ListSource, MemberOf } from './list-types.js'
import { movedIndex, optionId, OptionList } from './option-list.js'
import { type AnyChoiceProps, type Picked, useChoice } from './use-choice.js'
import { useLookup } from './use-lookup.js'
import { type Search, useServerSearch } from './use-server-search.js'

/** The props of `ComboBox`. Any others go to its `<input>`. */
export type ComboBoxProps<
  T extends Shape = Shape,
  Name extends ColumnName<T> = ColumnName<T>,
  List extends ListSource = ListSource,
  Member extends MemberOf<List> = MemberOf<List>,
> = ChoiceProps<T, Name, List, Member> &
  EditorProps &
  DomProps<'input', 'onChange' | 'maxLength'> & {
    /** Asks a server as the person types. Resolve to the items to offer, or fill `dataSource` and resolve to nothing. */
    onSearch?: NoInfer<Search<ItemIn<List>>>
  }

const NO_ITEMS: readonly unknown[] = []

/** Chooses one item of a list, by picking it or by typing any part of its text. */
export function ComboBox<
  T extends Shape,
  Name extends ColumnName<T>,
  List extends ListSource,
  Member extends MemberOf<List>,
>(props: ComboBoxProps<T, Name, List, Member>): ReactElement
export function ComboBox(props: AnyChoiceProps & EditorProps & { onSearch?: Search }): ReactElement {
  const { onSearch, initialText, ...rest } = props
  const { strings } = useSettings()
  const isInCell = use(InCellContext)
  const listId = useId()
  const [box, setBox] = useState<HTMLElement | null>(null)
  // While it is open. `moved` is the option that the arrow keys have gone to.
  const [popup, setPopup] = useState<{ moved?: number }>()
  const [asked, setAsked] = useState<string>()

  const answer = useServerSearch(onSearch, asked)
  const results = useLookup(answer?.items ?? NO_ITEMS, rest)
  const isAnswered = (text: string): boolean => !onSearch || answer?.text === text
  const { lookup, field, frame, value, canClear, choose } = useChoice(rest, (text): Picked => {
    if (!isAnswered(text)) throw new RowbindError('Format', strings.searching)
    if (answer?.failed) throw new RowbindError('Format', strings.searchFailed)
    return answer?.items && { from: results, index: results.count === 1 ? 0 : results.match(text, strings) }
  })
  const { input, inputRef } = useInputProps(field, frame)

  const isOpen = popup !== undefined && !frame.locked
  const query = field.isTyping ? field.text : ''
  const wanted = onSearch && (isOpen || field.isTyping) ? query : undefined
  if (wanted !== asked) setAsked(wanted)
  const offered = answer?.items ? results : lookup
  const filter = isOpen && offered === lookup ? query.trim() : ''
  const matches = useMemo(() => (filter ? offered.search(filter) : undefined), [offered, filter])
  const count = matches?.length ?? offered.count
  const indexAt = (row: number): number => matches?.[row] ?? row
  const selected = offered.indexOf(value)
  // Enter takes the suggestion, so there is none where the best two items have one name.
  const isTie = count > 1 && offered.textAt(indexAt(0)) === offered.textAt(indexAt(1))
  const suggested = !field.isTyping ? selected : query.trim() && isAnswered(query) && !isTie ? 0 : -1
  const active = isOpen ? Math.min(popup.moved ?? suggested, count - 1) : -1

  // Someone who tabs on before the server has answered still gets their match.
  const takeLateAnswer = useStableCallback(() => field.error && field.writeValue())
  useEffect(() => void (answer && takeLateAnswer()), [answer, takeLateAnswer])
  useInitialText(frame.locked ? undefined : initialText, (text) => {
    field.setText(text)
    setPopup({})
  })

  const close = (): void => setPopup(undefined)
  const pick = (row: number): void => {
    choose({ from: offered, index: indexAt(row) })
    close()
  }
  const onKeyDown = (event: KeyboardEvent<HTMLInputElement>): void => {
    const { key, altKey } = event
    const consume = (action: () => void): void => {
      event.preventDefault()
      event.stopPropagation()
      action()
    }
    if (isComposing(event) || frame.locked) return input.onKeyDown?.(event)
    if (!isOpen) {
      if (key === 'ArrowDown' || key === 'ArrowUp' || key === 'F4') return consume(() => setPopup({}))
      return input.onKeyDown?.(event)
    }
    if (key === 'F4' || (altKey && key === 'ArrowUp') || (key === 'Escape' && !field.isTyping))
      return consume(close)
    // Home and End belong to the text.
    const moved = key === 'Home' || key === 'End' ? undefined : movedIndex(key, active, count)
    if (moved !== undefined) return consume(() => setPopup({ moved }))
    if (key === 'Enter' && active >= 0) return isInCell ? pick(active) : consume(() => pick(active))
    if (key === 'Tab' && popup.moved !== undefined && active >= 0) pick(active)
    if (key === 'Tab' || key === 'Enter' || key === 'Escape') close()
    input.onKeyDown?.(event)
  }
  const focusAnd = (action: () => void): void => {
    inputRef.current!.focus()
    action()
  }
  const openForTyping = ({ target }: ChangeEvent<HTMLInputElement>): void => {
    // A browser's autofill changes inputs that do not have the focus, and so would never close the list.
    if (focusedNear(target) === target) setPopup({})
  }
  const open = (): void => {
    if (isOpen || frame.locked) return
    if (!field.isTyping) inputRef.current!.select()
    setPopup({})
  }
  // A save takes the typed text from under an open list, whose rows would then be other items.
  const [wasTyping, setWasTyping] = useState(field.isTyping)
  if (wasTyping !== field.isTyping) {
    setWasTyping(field.isTyping)
    if (wasTyping) close()
  }

  const isLoading = lookup.list.source.bound.progress?.loading
  const empty = answer?.failed
    ? strings.searchFailed
    : isLoading
      ? strings.listLoading
      : query
        ? strings.noMatches
        : strings.noItems
  const note = !isAnswered(query) ? strings.searching : count === 0 ? empty : undefined
  // In a grid, the keys that leave the cell wait for as long as this is so.
  const isWaiting =
    query.trim() !== '' && (!isAnswered(query) || (isLoading && lookup.search(query).length === 0))
  const button = { variant: 'quiet', iconOnly: true, tabIndex: -1, onMouseDown: keepFocus } as const
  return frame.around(
    <div {...frame.box('rb-box')} ref={setBox}>
      <input
        type="text"
        role="combobox"
        spellCheck={false}
        aria-autocomplete="list"
        aria-busy={isWaiting || undefined}
        aria-expanded={isOpen && count > 0}
        aria-controls={isOpen && count > 0 ? listId : undefined}
        aria-activedescendant={optionId(listId, active)}
        {...withHandlers(input, { onChange: openForTyping, onBlur: close })}
        onClick={(event) => {
          input.onClick?.(event)
          open()
        }}
        onKeyDown={onKeyDown}
      />
      {canClear && field.text !== '' && (
        <Button
          {...button}
          className="rb-clear"
          icon="close"
          onClick={() => focusAnd(() => choose(undefined))}
        >
          {strings.clearSelection}
        </Button>
      )}
      {!frame.locked && (
        <Button {...button} icon="down" onClick={() => focusAnd(isOpen ? close : open)}>
          {strings.showSuggestions}
        </Button>
      )}
      {isOpen && box && (
        <Popup owner={box} gap={4}>
          <div
            className="rb-popup rb-combo-popup"
            onMouseDown={keepFocus}
            onClick={(event) => event.stopPropagation()}
          >
            {count > 0 && (
              <OptionList
                {...{ id: listId, count, active, onPick: pick }}
                className="rb-combo-list"
                tabIndex={-1}
                aria-label={strings.suggestions}
                textAt={(row) => offered.labelAt(indexAt(row))}
                isSelected={(row) => indexAt(row) === selected}
              />
            )}
            <div className="rb-list-note" aria-live="polite">
              {note}
            </div>
          </div>
        </Popup>
      )}
    </div>,
  )
}
