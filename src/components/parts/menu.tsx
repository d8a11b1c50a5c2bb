'use client'
import {
  Fragment,
  type KeyboardEvent,
  type ReactElement,
  type ReactNode,
  useEffect,
  useRef,
  useState,
} from 'react'
import { focusedNear } from '../../react/contract.js'
import { foldText } from '../lists/text-search.js'
import { Icon } from './icon.js'
import type { Anchor } from './place-popup.js'
import { Popup } from './popup.js'
import { absorbSecondClick } from './second-click.js'

export interface MenuItem {
  readonly label: string
  readonly run?: () => void
  readonly disabled?: boolean
  readonly checked?: boolean
  readonly isDefault?: boolean
  readonly shortcut?: string | undefined
  readonly icon?: ReactNode
  readonly items?: readonly MenuItem[]
}

/** Runs of items, with a line between each and the next. */
export type MenuSections = readonly (readonly MenuItem[])[]

interface MenuProps {
  readonly label: string
  readonly sections: MenuSections
  readonly owner: Element
  readonly anchor?: Anchor
  /** What takes the focus at first. A submenu that the pointer rests on takes none. */
  readonly focus: 'item' | 'menu' | 'none'
  readonly onChoose: (item: MenuItem) => void
  /** `returnFocus` is false where the user has gone elsewhere. */
  readonly onClose: (returnFocus: boolean) => void
  /** Makes it a submenu, and leads back to its item. */
  readonly onBack?: () => void
}

/** Milliseconds that the pointer rests on an item before a submenu opens or closes, so it can cut a corner. */
const HOVER_DELAY = 250
/** Milliseconds after which a letter starts a new search. */
const TYPING_PAUSE = 750

const itemsIn = (menu: Element): HTMLElement[] => [
  ...menu.querySelectorAll<HTMLElement>(':scope > [role^=menuitem]'),
]

/** The next item that starts with the text. One letter, typed again and again, goes round those that start with it. */
function itemStartingWith(items: readonly HTMLElement[], at: number, typed: string): HTMLElement | undefined {
  const letters = new Set(typed)
  const start = foldText(letters.size === 1 ? [...letters].join('') : typed)
  const from = Math.max(0, letters.size === 1 ? at + 1 : at)
  return [...items.slice(from), ...items].find((item) =>
    foldText(item.querySelector('.rb-grid-menu-label')!.textContent).startsWith(start),
  )
}

/** A menu with the keys of the WAI-ARIA pattern. It is open for as long as it is rendered. */
export function Menu(props: MenuProps): ReactElement {
  const { label, sections, owner, anchor, focus, onChoose, onClose, onBack } = props
  const [submenu, setSubmenu] = useState<{ index: number; owner: HTMLElement; focus: 'item' | 'none' }>()
  const typed = useRef({ text: '', time: -Infinity })
  const hover = useRef<ReturnType<typeof setTimeout>>(undefined)
  const stopHover = (): void => clearTimeout(hover.current)
  useEffect(() => stopHover, [])
  const all = sections.flat()
  const hasIcons = all.some(({ icon }) => icon)

  const takeFocus = (popup: HTMLElement): void => {
    const menu = popup.firstElementChild as HTMLElement
    const first = focus === 'item' ? itemsIn(menu).find((item) => !item.hasAttribute('data-disabled')) : null
    if (focus !== 'none') (first ?? menu).focus({ preventScroll: true })
  }
  const activate = (index: number, element: HTMLElement): void => {
    const item = all[index]!
    if (item.disabled) return
    stopHover()
    if (item.items) setSubmenu({ index, owner: element, focus: 'item' })
    else onChoose(item)
  }
  const pointAt = (index: number, element: HTMLElement): void => {
    if (element === focusedNear(element)) return
    element.focus({ preventScroll: true })
    stopHover()
    const opened = all[index]!.items && !all[index]!.disabled
    hover.current = setTimeout(
      () => setSubmenu(opened ? { index, owner: element, focus: 'none' } : undefined),
      HOVER_DELAY,
    )
  }
  const onKeyDown = (event: KeyboardEvent<HTMLElement>): void => {
    const { key, currentTarget: menu, timeStamp: time } = event
    if (event.ctrlKey || event.metaKey) return
    const items = itemsIn(menu)
    const at = items.indexOf(event.target as HTMLElement)
    const isRightToLeft = getComputedStyle(menu).direction === 'rtl'
    const [inward, outward] = isRightToLeft ? ['ArrowLeft', 'ArrowRight'] : ['ArrowRight', 'ArrowLeft']
    const before = time - typed.current.time < TYPING_PAUSE ? typed.current.text : ''
    const isLetter = [...key].length === 1 && (key !== ' ' || before !== '')
    typed.current = { text: isLetter ? before + key : '', time }
    const step = { ArrowDown: (at + 1) % items.length, ArrowUp: Math.max(at, 0) - 1, Home: 0, End: -1 }[key]
    if (isLetter || step !== undefined) {
      stopHover()
      setSubmenu(undefined)
      ;(isLetter ? itemStartingWith(items, at, typed.current.text) : items.at(step!))?.focus()
    } else if (key === 'Enter' || key === ' ' || key === inward) {
      if (at >= 0 && (key !== inward || all[at]!.items)) activate(at, items[at]!)
    } else if (onBack && (key === 'Escape' || key === outward)) onBack()
    else if (key === 'Escape' || key === 'Tab') onClose(true)
    else if (key !== outward) return
    event.preventDefault()
    // Neither the menu that holds this one nor a dialog may act on it too.
    event.stopPropagation()
  }

  const itemOf = (item: MenuItem): ReactElement => {
    const { disabled, checked, shortcut, items } = item
    const index = all.indexOf(item)
    return (
      <div
        key={index}
        role={checked === undefined ? 'menuitem' : 'menuitemcheckbox'}
        className="rb-grid-menu-item"
        tabIndex={-1}
        aria-checked={checked}
        aria-keyshortcuts={shortcut?.replace(/\bCtrl\b/i, 'Control')}
        aria-disabled={disabled || undefined}
        aria-haspopup={items && 'menu'}
        aria-expanded={items && submenu?.index === index}
        data-disabled={disabled || undefined}
        data-default={item.isDefault || undefined}
        onPointerMove={(event) => pointAt(index, event.currentTarget)}
        onClick={({ currentTarget, nativeEvent }) => {
          absorbSecondClick(currentTarget, nativeEvent)
          activate(index, currentTarget)
        }}
      >
        {hasIcons && (
          <span className="rb-grid-menu-icon" aria-hidden>
            {item.icon}
          </span>
        )}
        <span className="rb-grid-menu-label">{item.label}</span>
        {(items || checked) && <Icon name={items ? 'next' : 'check'} />}
        {shortcut && <kbd aria-hidden data-keys={shortcut.replace('Arrow', '')} />}
      </div>
    )
  }
  // A menu's own button closes it, and would otherwise open it again.
  const button = anchor ? undefined : owner
  const onPressOutside = (event: Event): void =>
    void (event.composedPath().includes(button!) || onClose(false))
  const parent = submenu && all[submenu.index]
  return (
    <Popup
      {...{ owner, anchor }}
      {...(onBack ? { side: 'after', gap: 2 } : { gap: anchor ? 0 : 4, onPressOutside })}
      onShown={takeFocus}
    >
      <div
        role="menu"
        className="rb-popup rb-grid-menu"
        tabIndex={-1}
        aria-label={label}
        onKeyDown={onKeyDown}
        onContextMenu={(event) => event.preventDefault()}
        onBlur={({ relatedTarget, currentTarget }) => {
          if (
            !onBack &&
            relatedTarget &&
            relatedTarget !== button &&
            !currentTarget.parentElement!.contains(relatedTarget)
          )
            onClose(false)
        }}
      >
        {sections.map((items, section) => (
          <Fragment key={section}>
            {section > 0 && <div role="separator" className="rb-grid-menu-line" />}
            {items.map(itemOf)}
          </Fragment>
        ))}
      </div>
      {parent?.items && (
        <div onPointerMove={stopHover}>
          <Menu
            key={`${submenu!.index} ${submenu!.focus}`}
            {...{ onChoose, onClose, label: parent.label, sections: [parent.items] }}
            owner={submenu!.owner}
            focus={submenu!.focus}
            onBack={() => {
              submenu!.owner.focus()
              setSubmenu(undefined)
            }}
          />
        </div>
      )}
    </Popup>
  )
}
