'use client'
import { Menu } from '@base-ui/react/menu'
import { type FocusEvent, Fragment, type ReactElement, type RefObject, useCallback, useState } from 'react'
import { flushSync } from 'react-dom'
import { useSettings } from '../../../react/settings.js'
import { Icon } from '../../parts/icon.js'
import { usePortalProps } from '../../parts/use-portal-props.js'
import { activeElementOf } from '../dom/cells.js'
import { fitColumn } from '../dom/measure.js'
import type { GridModel, MenuRequest } from '../grid-model.js'
import { headerMenu, type MenuItem, rowMenu } from '../interaction/menu-items.js'

interface GridMenuProps {
  readonly model: GridModel
  readonly request: MenuRequest
  readonly grid: RefObject<HTMLElement | null>
}

function Item({ item, choose }: { item: MenuItem; choose: (item: MenuItem) => void }): ReactElement {
  const portal = usePortalProps()
  const { label, disabled, checked, shortcut, items } = item
  const shared = { label, disabled, className: 'rb-grid-menu-item' }
  if (items) {
    return (
      <Menu.SubmenuRoot>
        <Menu.SubmenuTrigger {...shared}>
          {label}
          <Icon name="next" />
        </Menu.SubmenuTrigger>
        <Menu.Portal>
          <Menu.Positioner {...portal} sideOffset={2}>
            <Menu.Popup className="rb-popup rb-grid-menu">
              {items.map((inner, i) => (
                <Item key={i} item={inner} choose={choose} />
              ))}
            </Menu.Popup>
          </Menu.Positioner>
        </Menu.Portal>
      </Menu.SubmenuRoot>
    )
  }
  if (checked !== undefined) {
    return (
      <Menu.CheckboxItem {...shared} checked={checked} onCheckedChange={() => choose(item)}>
        {label}
        {checked && <Icon name="check" />}
      </Menu.CheckboxItem>
    )
  }
  return (
    <Menu.Item {...shared} data-default={item.isDefault || undefined} onClick={() => choose(item)}>
      {label}
      {shortcut && <kbd aria-hidden data-keys={shortcut} />}
    </Menu.Item>
  )
}

/** A menu that the keyboard has opened starts on its first item. Base UI sees to that only for its own triggers. */
function focusFirstItem({ target, currentTarget: menu, relatedTarget }: FocusEvent): void {
  if (target === menu && !menu.contains(relatedTarget))
    menu.querySelector<HTMLElement>('[role=menuitem]:not([data-disabled])')?.focus({ preventScroll: true })
}

/** The menu of a header or a row, while it is open. */
export function GridMenu({ model, request: { column: name, point }, grid }: GridMenuProps): ReactElement {
  const { strings } = useSettings()
  const portal = usePortalProps()
  const [column] = useState(() => (name === undefined ? undefined : model.column(name)))
  const itemsFor = (fit: () => void): MenuItem[][] =>
    column ? headerMenu(model, column, fit) : rowMenu(model, navigator.clipboard)
  const fit = useCallback(() => fitColumn(grid.current!, model, name!), [grid, model, name])
  const [sections, setSections] = useState(() => itemsFor(fit))
  const anchor = useCallback(
    () =>
      point
        ? { getBoundingClientRect: () => new DOMRect(point.x, point.y) }
        : (activeElementOf(grid.current!) ?? null),
    [point, grid],
  )
  const close = (returnFocus: boolean): void =>
    model.update(() => {
      model.showMenu(undefined)
      if (returnFocus) model.requestFocus()
    })
  const choose = (item: MenuItem): void => {
    // The grid has the focus back before a command runs, so a dialog that it opens will return the focus there.
    if (item.checked === undefined) flushSync(() => close(true))
    model.run(() => item.run?.())
    if (item.checked !== undefined) setSections(itemsFor(fit))
  }
  return (
    <Menu.Root
      open
      modal={false}
      onOpenChange={(open, { reason }) =>
        open || reason === 'item-press' || reason === 'sibling-open' || close(reason !== 'outside-press')
      }
    >
      <Menu.Portal>
        <Menu.Positioner {...portal} anchor={anchor} align="start">
          <Menu.Popup
            className="rb-popup rb-grid-menu"
            aria-label={column?.caption ?? strings.gridRowMenu}
            finalFocus={false}
            onFocus={point ? undefined : focusFirstItem}
          >
            {sections.map((items, section) => (
              <Fragment key={section}>
                {section > 0 && <Menu.Separator className="rb-grid-menu-line" />}
                {items.map((item, i) => (
                  <Item key={i} {...{ item, choose }} />
                ))}
              </Fragment>
            ))}
          </Menu.Popup>
        </Menu.Positioner>
      </Menu.Portal>
    </Menu.Root>
  )
}
