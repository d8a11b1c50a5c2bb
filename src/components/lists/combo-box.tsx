'use client'
import {
  type ChangeEvent,
  type KeyboardEvent,
  type ReactElement,
  useContext,
  useEffect,
  useId,
  useMemo,
  useState,
} from 'react'
import type { ColumnName, Shape } from '../../data/contract.js'
import {
  focusedNear,
  isComposing,
  useLayoutEffect,
  useSettings,
  useStableCallback,
  withRef,
} from '../../react/contract.js'
import { RowbindError } from '../../values/contract.js'
import { type EditorProps, useInitialText, useInputProps } from '../inputs/use-text-control.js'
import { classNames } from '../parts/class-names.js'
import { Button, keepFocus } from '../parts/button.js'
import type { DomProps } from '../parts/field-types.js'
import { Icon } from '../parts/icon.js'
import { InCellContext } from '../parts/in-cell.js'
import { Popup } from '../parts/popup.js'
import { withHandlers } from '../parts/with-handlers.js'
import type { ChoiceProps, ItemIn, ListSource, LookupColumn, MemberOf } from './list-types.js'
import { useListColumns } from './lookup-columns.js'
import { offerOf } from './offer.js'
import { movedIndex, optionId, OptionList } from './option-list.js'
import { type AnyChoiceProps, type Picked, useChoice } from './use-choice.js'
import { type Create, useCreation } from './use-creation.js'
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
    /** Shows these columns of the list side by side, under their captions. */
    columns?: NoInfer<readonly (MemberOf<List> | LookupColumn<MemberOf<List>>)[]>
    /** The columns to search besides the text, such as a barcode. The default is the text columns among `columns`. */
    searchMembers?: NoInfer<readonly MemberOf<List>[]>
    /** Offers to add text that no item has. Resolve to the new row or item, which is then chosen, or to nothing. */
    onCreate?: (text: string) => unknown
  }

const NO_ITEMS: readonly unknown[] = []

function PlainComboBox<
  T extends Shape,
  Name extends ColumnName<T>,
  List extends ListSource,
  Member extends MemberOf<List>,
>(props: ComboBoxProps<T, Name, List, Member>): ReactElement
function PlainComboBox(
  props: AnyChoiceProps & EditorProps & { onSearch?: Search; onCreate?: Create },
): ReactElement {
  const { onSearch, onCreate, initialText, ...rest } = props
  const { strings } = useSettings()
  const isInCell = useContext(InCellContext)
  const listId = useId()
  const [box, setBox] = useState<HTMLElement | null>(null)
  // While it is open. `moved` is the option that the arrow keys have gone to.
  const [popup, setPopup] = useState<{ moved?: number }>()
  const [asked, setAsked] = useState<string>()

  const answer = useServerSearch(onSearch, asked, popup === undefined)
  const results = useLookup(answer?.items ?? NO_ITEMS, rest)
  const isAnswered = (text: string): boolean => !onSearch || answer?.text === text
  const creation = useCreation(onCreate)
  const choice = useChoice(rest, (text, own): Picked => {
    creation.check(text)
    const scanned = onSearch ? own.indexOfCode(text) : -1
    if (scanned >= 0) return { from: own, index: scanned }
    if (!isAnswered(text)) throw new RowbindError('Format', strings.searching)
    if (answer?.failed) throw new RowbindError('Format', strings.searchFailed)
    return answer?.items && { from: results, index: results.count === 1 ? 0 : results.match(text, strings) }
  })
  const { lookup, field, frame, value, canClear, choose } = choice
  const latestChoice = useStableCallback(() => choice)
  const { input, inputRef } = useInputProps(field, frame)

  const isOpen = popup !== undefined && !frame.locked
  const query = field.isTyping ? field.text : ''
  const wanted = onSearch && (isOpen || field.isTyping) ? query : undefined
  if (wanted !== asked) setAsked(wanted)
  // A code that the list has needs no server, so a scanner's Enter takes it at once.
  const isScanned = useMemo(
    () => onSearch !== undefined && lookup.indexOfCode(query) >= 0,
    [onSearch, lookup, query],
  )
  const isSettled = isScanned || isAnswered(query)
  const offered = answer?.items && !isScanned ? results : lookup
  const typed = isOpen ? query.trim() : ''
  const offer = useMemo(() => offerOf(offered, typed, offered !== lookup), [offered, lookup, typed])
  const { indexAt } = offer
  const selected = offered.indexOf(value)
  const isLoading = (lookup.list.whole ?? lookup.list).source.bound.progress?.loading
  const mayCreate =
    onCreate &&
    typed !== '' &&
    isSettled &&
    !offer.hasEqual &&
    !isLoading &&
    !answer?.failed &&
    !creation.isPending
  const count = offer.count + (mayCreate ? 1 : 0)
  const suggested = !field.isTyping
    ? selected
    : !isSettled
      ? -1
      : mayCreate && count === 1
        ? 0
        : offer.suggested
  const active = isOpen ? Math.min(popup.moved ?? suggested, count - 1) : -1
  const columns = useListColumns(offered, isOpen)

  // Someone who tabs on before the server has answered still gets their match.
  const takeLateAnswer = useStableCallback(() => field.error && field.writeValue())
  useEffect(() => void (answer && takeLateAnswer()), [answer, takeLateAnswer])
  useInitialText(frame.locked ? undefined : initialText, (text) => {
    field.setText(text)
    setPopup({})
  })

  const close = (): void => setPopup(undefined)
  const pick = (row: number): void => {
    if (row === offer.count) void creation.start(latestChoice)
    else choose({ from: offered, index: indexAt(row) })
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
    const takes = active >= 0 && (key === 'Enter' || (key === 'Tab' && popup.moved !== undefined))
    if (takes && (active === offer.count || (key === 'Enter' && !isInCell)))
      return consume(() => pick(active))
    if (takes) pick(active)
    if (takes && key === 'Enter') return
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

  // The next scan replaces the text of this one.
  const selectPicked = useStableCallback(() => {
    const element = inputRef.current
    if (rest.searchMembers && !isInCell && element && focusedNear(element) === element) element.select()
  })
  useLayoutEffect(() => void (field.isTyping || selectPicked()), [field.isTyping, selectPicked])

  const empty = answer?.failed
    ? strings.searchFailed
    : isLoading
      ? strings.listLoading
      : query
        ? strings.noMatches
        : strings.noItems
  const note = !isSettled ? strings.searching : count === 0 ? empty : undefined
  // In a grid, the keys that leave the cell wait for as long as this is so.
  const isWaiting =
    query.trim() !== '' &&
    (!isSettled || creation.isPending || (isLoading && lookup.search(query).length === 0))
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
            style={columns?.style}
            data-columns={columns && true}
            className={classNames('rb-popup rb-combo-popup', frame.classes.popup)}
            onMouseDown={keepFocus}
            onClick={(event) => event.stopPropagation()}
          >
            {offer.count > 0 && columns?.header}
            {count > 0 && (
              <OptionList
                {...{ id: listId, count, active, onPick: pick }}
                className="rb-combo-list"
                tabIndex={-1}
                aria-label={strings.suggestions}
                textAt={(row) =>
                  row === offer.count ? (
                    <span className="rb-list-create">
                      <Icon name="add" />
                      {strings.createItem(typed)}
                    </span>
                  ) : (
                    (columns?.cellsAt(indexAt(row)) ?? offered.labelAt(indexAt(row)))
                  )
                }
                isSelected={(row) => row < offer.count && indexAt(row) === selected}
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

/** Chooses one item of a list, by picking it or by typing any part of its text. */
export const ComboBox = /* @__PURE__ */ withRef(PlainComboBox)
