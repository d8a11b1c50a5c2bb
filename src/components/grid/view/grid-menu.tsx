'use client'
import { lazy, type ReactElement, type RefObject, Suspense, useState } from 'react'
import { flushSync } from 'react-dom'
import { useStore } from 'zustand'
import { useLayoutEffect, useSettings } from '../../../react/contract.js'
import { Menu, type MenuItem, type MenuSections } from '../../parts/menu.js'
import type { Anchor } from '../../parts/place-popup.js'
import { activeElementOf } from '../dom/cells.js'
import { clipboardOf } from '../dom/clipboard-events.js'
import { fitColumn } from '../dom/measure.js'
import type { ValueFilterProps } from '../features/value-filter.js'
import { Refusal } from '../interaction/refusals.js'
import type { MenuRequest } from '../grid-focus.js'
import type { Parts } from '../grid-parts.js'
import { headerMenu, rowMenu } from '../interaction/menu-items.js'

type Grid = Parts<
  | 'table'
  | 'query'
  | 'focus'
  | 'active'
  | 'editing'
  | 'refusals'
  | 'work'
  | 'features'
  | 'store'
  | 'run'
  | 'update'
>

const ValueFilter = /* @__PURE__ */ lazy(() =>
  import('../features/value-filter.js').then(
    ({ ValueFilter }) => ({ default: ValueFilter }),
    () => ({ default: NotFetched }),
  ),
)

/** Stands in for code that could not be fetched, which must not take the page down. */
function NotFetched({ model, onClose }: ValueFilterProps): ReactElement {
  useLayoutEffect(() => {
    onClose(true)
    model.run(() => model.refusals.show(new Refusal(model.table.strings.gridNotFetched)))
  })
  return <></>
}

interface OpenMenuProps {
  readonly model: Grid
  readonly request: MenuRequest
  readonly grid: HTMLElement
}

function OpenMenu({
  model,
  request: { column: name, point, listsValues },
  grid,
}: OpenMenuProps): ReactElement {
  const { strings } = useSettings()
  const [column] = useState(() => (name === undefined ? undefined : model.table.column(name)))
  const readItems = (): MenuSections =>
    column
      ? headerMenu(model, column, () => fitColumn(grid, model.table, column.name))
      : rowMenu(model, clipboardOf(grid, model))
  const [sections, setSections] = useState(readItems)
  const [anchor] = useState((): Anchor => {
    if (point) return { getBoundingClientRect: () => new DOMRect(point.x, point.y) }
    const cell = activeElementOf(grid)
    let place = grid.getBoundingClientRect()
    return {
      // One of the menu's own items may hide the cell's column.
      getBoundingClientRect: () => (cell?.isConnected ? (place = cell.getBoundingClientRect()) : place),
    }
  })
  const close = (returnFocus: boolean): void =>
    model.update(() => {
      model.focus.showMenu(undefined)
      if (returnFocus) model.focus.request()
    })
  const choose = (item: MenuItem): void => {
    // The grid has the focus back before a command runs, so a dialog that it opens will return the focus there.
    if (item.checked === undefined) flushSync(() => close(true))
    model.run(() => item.run?.())
    if (item.checked !== undefined) setSections(readItems())
  }
  if (column && listsValues)
    return (
      <Suspense>
        <ValueFilter {...{ model, column, anchor, grid }} onClose={close} />
      </Suspense>
    )
  return (
    <Menu
      {...{ sections, anchor }}
      owner={grid}
      label={column?.caption ?? strings.gridRowMenu}
      focus={point ? 'menu' : 'item'}
      onChoose={choose}
      onClose={close}
    />
  )
}

/** The menu of a header or a row, while one is open. */
export function GridMenu({
  model,
  gridRef,
}: {
  model: Grid
  gridRef: RefObject<HTMLElement | null>
}): ReactElement | undefined {
  const request = useStore(model.store, (state) => state.menu)
  const [grid, setGrid] = useState<HTMLElement | null>(null)
  useLayoutEffect(() => setGrid(gridRef.current), [gridRef])
  return request && grid ? <OpenMenu {...{ model, request, grid }} /> : undefined
}
