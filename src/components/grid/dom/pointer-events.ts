import type { DOMAttributes, MouseEvent } from 'react'
import { absorbSecondClick } from '../../parts/second-click.js'
import type { Parts } from '../grid-parts.js'
import { openMenu, toggleSort } from '../interaction/keys.js'
import { activate, deleteRows, runCommand, selectedIndexes, setExpanded } from '../interaction/row-actions.js'
import { isInControl, isOwn, placeOf } from './cells.js'
import { dragColumn, dragFillHandle, dragSelection, dragWidth } from './drags.js'
import { fitColumn } from './measure.js'

type Grid = Parts<
  | 'table'
  | 'query'
  | 'focus'
  | 'active'
  | 'editing'
  | 'refusals'
  | 'work'
  | 'host'
  | 'features'
  | 'run'
  | 'update'
>

type Handlers = Pick<
  DOMAttributes<HTMLElement>,
  'onPointerDown' | 'onMouseDown' | 'onClick' | 'onDoubleClick' | 'onContextMenu'
>

/** Where in the grid a mouse event happened. */
interface Hit {
  readonly model: Grid
  readonly grid: HTMLElement
  readonly event: MouseEvent<HTMLElement>
  readonly line: number
  readonly column: number | undefined
  readonly inHeader: boolean
  /** Whether the event is within an element that matches. */
  readonly on: (selector: string) => boolean
}

function pressRow({ model, grid, event, line, column, on }: Hit): void {
  const { active, editing } = model
  const { lines } = model.table
  const toggles = event.ctrlKey || event.metaKey
  const kind = lines.at(line)?.kind
  if (on('.rb-grid-handle')) return dragFillHandle(grid, model, event)
  if (kind === 'group' || on('.rb-grid-expander')) {
    if (active.moveTo(line) && on('.rb-grid-expander'))
      setExpanded(model, active.line, undefined, on('.rb-grid-lead'))
    return
  }
  if ((kind !== 'row' && kind !== 'new') || on('.rb-grid-delete, .rb-grid-tick'))
    return void active.moveTo(line, column)
  // The first press of a double click may have committed a row, and so brought another under the pointer.
  if (event.detail === 2 && active.item && active.line !== line && !event.shiftKey) return
  const ofRows = column === undefined || toggles
  if (event.shiftKey && lines.at(active.line)) active.extendTo(line, column ?? 0, ofRows)
  else if (ofRows) active.selectRow(line, toggles)
  else if (!active.moveTo(line, column)) return
  else if (on('.rb-check')) return void editing.start()
  if (column === undefined && model.table.hasGrips && !event.shiftKey) return
  // A commit may have moved the row from under the pointer.
  if (active.line === line || event.shiftKey) dragSelection(grid, model, event, ofRows)
}

function press(hit: Hit): void {
  const { model, event, line, column, inHeader } = hit
  const { active, editing } = model
  if (inHeader && hit.on('.rb-grid-tick')) return
  if (inHeader && column === undefined) active.selectAll()
  else if (event.button === 2) active.pointAt(line, column)
  else if (inHeader || event.button !== 0) active.moveTo(line, column, !inHeader)
  else pressRow(hit)
  if (!editing.open) editing.stopEntering()
}

function click({ model, grid, event, line, column, inHeader, on }: Hit): void {
  const name = column === undefined ? undefined : model.table.placed[column]!.column.name
  const { checks } = model.features.running
  if (inHeader && on('.rb-grid-tick')) return checks?.toggleAll()
  // The press may have been refused.
  if (model.active.line !== line || on('.rb-grid-resizer')) return
  if (on('.rb-grid-menu-button')) openMenu(model)
  else if (on('.rb-grid-funnel')) model.focus.showMenu({ column: name, listsValues: true })
  else if (on('.rb-grid-tick')) checks?.toggleActive(event.shiftKey)
  else if (inHeader && name !== undefined) toggleSort(model, name, event.shiftKey)
  else if (on('.rb-grid-link, .rb-grid-delete')) {
    absorbSecondClick(grid, event.nativeEvent)
    if (on('.rb-grid-link')) activate(model)
    else deleteRows(model, selectedIndexes)
  }
}

function doubleClick({ model, grid, line, column, inHeader, on }: Hit): void {
  if (inHeader)
    return on('.rb-grid-resizer')
      ? fitColumn(grid, model.table, model.table.placed[column!]!.column.name)
      : undefined
  if (model.active.line !== line || on('.rb-grid-expander, .rb-grid-tick, .rb-check, .rb-grid-link')) return
  if (on('.rb-grid-handle')) return
  if (model.active.spot === 'group') setExpanded(model, line)
  else if (column === undefined) runCommand(model)
  else activate(model)
}

export function pointerHandlers(model: Grid): Handlers {
  const hitBy = (event: MouseEvent<HTMLElement>): Hit | undefined => {
    const { target, currentTarget: grid } = event
    if (
      !isOwn(grid, target) ||
      event.defaultPrevented ||
      isInControl(target) ||
      target.closest('[data-editing]')
    )
      return undefined
    const place = placeOf(target, model.table.placed)
    const on = (selector: string): boolean => isOwn(grid, target.closest(selector))
    return place && { ...place, model, grid, event, on, inHeader: on('[data-state=header]') }
  }
  const handle = (action: (hit: Hit) => void) => (event: MouseEvent<HTMLElement>) => {
    const hit = hitBy(event)
    if (hit) model.update(() => action(hit))
  }
  return {
    // Pointer events, so that a finger can resize too. Rows go by mouse events, which scrolling by touch does not raise.
    onPointerDown(event) {
      const hit = hitBy(event)
      const isOnLead = hit?.on(event.pointerType === 'touch' ? '.rb-grid-grip' : '.rb-grid-lead')
      if (hit && isOnLead && event.button === 0 && !event.shiftKey)
        model.features.running.moves?.drag(hit.grid, event, hit.line)
      if (!hit?.inHeader || hit.column === undefined || event.button !== 0) return
      if (hit.on('.rb-grid-resizer')) dragWidth(hit.grid, model, event, model.table.placed[hit.column]!)
      else dragColumn(hit.grid, model, event, model.table.placed[hit.column]!)
    },
    onMouseDown(event) {
      const hit = hitBy(event)
      if (!hit || event.button === 1) return
      // The focus goes where the model ends up, which after a refusal is not where the pointer is.
      event.preventDefault()
      model.run(() => {
        model.focus.request()
        if (!hit.on('.rb-grid-resizer')) press(hit)
      })
    },
    onClick: handle(click),
    onDoubleClick: handle(doubleClick),
    onContextMenu(event) {
      const hit = hitBy(event)
      if (!hit || model.focus.menu) return void (model.focus.menu && event.preventDefault())
      event.preventDefault()
      const point = { x: event.clientX, y: event.clientY }
      model.update(() => {
        // A pen's hold comes with no press before it.
        if (event.button !== 2 && model.active.line !== hit.line) model.active.moveTo(hit.line, hit.column)
        if (model.active.line === hit.line) openMenu(model, point)
      })
    },
  }
}
