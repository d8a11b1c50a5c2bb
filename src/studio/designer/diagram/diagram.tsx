'use client'
import {
  type KeyboardEvent,
  type PointerEvent,
  type ReactElement,
  useEffect,
  useMemo,
  useRef,
  useState,
} from 'react'
import { useStore } from 'zustand'
import { Button } from '../../../components/contract.js'
import type { RelationEnd } from '../../../data/contract.js'
import { useLayoutEffect } from '../../../react/contract.js'
import { StudioIcon } from '../../parts/studio-icon.js'
import { BOX, boundsOf, heightOf, type Point } from '../model/arrange.js'
import { linksOf } from '../model/design.js'
import type { DesignerModel, Selection } from '../model/designer-model.js'
import { Drawing } from './drawing.js'
import { useView } from './use-view.js'

/** How far the pointer must go before a press is a drag, and how far an arrow key moves, in pixels. */
const [SLACK, STEP] = [4, 20]
const ZOOM_STEP = 1.25
const ARROWS: Readonly<Record<string, readonly [number, number]>> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
}

interface DiagramProps {
  readonly model: DesignerModel
  readonly search: string
  /** One column has been dragged to another. */
  onConnect(from: RelationEnd, to: RelationEnd): void
}

interface Press {
  readonly on: Selection
  readonly start: Point
  /** Where the pointer was last, on the screen. */
  last: Point
  /** From the corner of the box that is being moved. */
  readonly grip: Point
  isDrag: boolean
}

function partAt(target: EventTarget | null): Selection {
  const indexOf = (name: 'table' | 'column' | 'link'): number | undefined => {
    const text = (target as Element | null)
      ?.closest(`.rb-design-canvas [data-${name}]`)
      ?.getAttribute(`data-${name}`)
    return text ? Number(text) : undefined
  }
  return { table: indexOf('table'), column: indexOf('column'), link: indexOf('link') }
}

/** The canvas. Dragging moves it, a table by its head, or draws a relation from a column. */
export function Diagram({ model, search, onConnect }: DiagramProps): ReactElement {
  const { design, places, selection } = useStore(model.store)
  const [canvas, setCanvas] = useState<HTMLElement | null>(null)
  const { view, pan, zoomBy, fit, reveal, pointAt } = useView(canvas)
  const links = useMemo(() => linksOf(design), [design])
  const press = useRef<Press>(undefined)
  const [thread, setThread] = useState<readonly [Point, Point]>()

  const fitAll = (): void => fit(boundsOf(model.store.getState().design, model.store.getState().places))
  const arrangements = useStore(model.store, (state) => state.arrangements)
  useLayoutEffect(() => {
    const state = model.store.getState()
    if (canvas && state.design.tables.length > 0) fit(boundsOf(state.design, state.places))
  }, [canvas, model, fit, arrangements])
  useEffect(() => {
    const state = model.store.getState()
    const [name, table] = state.design.tables[selection.table ?? -1] ?? []
    const place = name === undefined ? undefined : state.places.get(name)
    if (place)
      reveal({ left: place.x, top: place.y, right: place.x + BOX.width, bottom: place.y + heightOf(table!) })
  }, [model, selection.table, reveal])

  const endOf = ({ table, column }: Selection): RelationEnd => {
    const [name, { columns }] = design.tables[table!]!
    return { table: name, columns: [columns[column!]![0]] }
  }
  const onPointerDown = (event: PointerEvent): void => {
    if (event.button !== 0) return
    const [on, start] = [partAt(event.target), pointAt(event)]
    const corner = on.table === undefined ? start : places.get(design.tables[on.table]![0])!
    press.current = {
      on,
      start,
      last: { x: event.clientX, y: event.clientY },
      grip: { x: start.x - corner.x, y: start.y - corner.y },
      isDrag: false,
    }
  }
  const onPointerMove = (event: PointerEvent): void => {
    const held = press.current
    if (!held || event.buttons === 0) return
    const [across, down] = [event.clientX - held.last.x, event.clientY - held.last.y]
    if (!held.isDrag && Math.hypot(across, down) < SLACK) return
    if (!held.isDrag) canvas!.setPointerCapture(event.pointerId)
    held.isDrag = true
    held.last = { x: event.clientX, y: event.clientY }
    const { x, y } = pointAt(event)
    if (held.on.column !== undefined) setThread([held.start, { x, y }])
    else if (held.on.table === undefined) pan(across, down)
    else
      model.move(design.tables[held.on.table]![0], {
        x: Math.round(x - held.grip.x),
        y: Math.round(y - held.grip.y),
      })
  }
  const release = (): void => {
    press.current = undefined
    setThread(undefined)
    model.endMove()
  }
  const onPointerUp = (event: PointerEvent): void => {
    const { on, isDrag } = press.current ?? {}
    release()
    if (on && !isDrag) return model.select(on)
    if (on?.column === undefined) return
    const to = partAt((canvas!.getRootNode() as Document).elementFromPoint(event.clientX, event.clientY))
    if (to.column !== undefined && (to.table !== on.table || to.column !== on.column))
      onConnect(endOf(on), endOf(to))
  }
  const onKeyDown = (event: KeyboardEvent): void => {
    const { key } = event
    const { table } = partAt(event.target)
    const name = table === undefined ? undefined : design.tables[table]![0]
    if (event.ctrlKey || event.metaKey || event.altKey) return
    if (Object.hasOwn(ARROWS, key)) {
      const [x, y] = ARROWS[key]!.map((sign) => sign * STEP) as [number, number]
      if (name === undefined) pan(-3 * x, -3 * y)
      else model.move(name, { x: places.get(name)!.x + x, y: places.get(name)!.y + y })
    } else if (key === '+' || key === '=' || key === '-') zoomBy(key === '-' ? 1 / ZOOM_STEP : ZOOM_STEP)
    else if (key === '0') fitAll()
    else if (key === 'Escape' && press.current) release()
    else if (table !== undefined && (key === 'Enter' || key === ' ')) model.select({ table })
    else return
    event.preventDefault()
  }
  const tool = (icon: 'minus' | 'fit' | 'arrange', label: string, action: () => void): ReactElement => (
    <button
      type="button"
      className="rb-button"
      data-variant="quiet"
      data-icon-only
      aria-label={label}
      title={label}
      onClick={action}
    >
      <StudioIcon name={icon} />
    </button>
  )
  return (
    <div className="rb-design-diagram" dir="ltr">
      <div
        ref={setCanvas}
        role="application"
        aria-label="Diagram"
        aria-description="The arrow keys move the diagram, or the table that has the focus. Plus and minus zoom, and 0 fits."
        tabIndex={0}
        translate="no"
        className="rb-design-canvas"
        style={{ backgroundPosition: `${view.x}px ${view.y}px` }}
        data-connecting={thread && true}
        {...{ onPointerDown, onPointerMove, onPointerUp, onKeyDown }}
        onPointerCancel={release}
        onBlur={() => press.current || model.endMove()}
      >
        <div style={{ transform: `translate(${view.x}px, ${view.y}px) scale(${view.zoom})` }}>
          <Drawing {...{ design, links, places, selection, search }} />
          {thread && (
            <svg aria-hidden className="rb-design-lines rb-design-thread">
              <path d={`M${thread[0].x} ${thread[0].y}L${thread[1].x} ${thread[1].y}`} />
            </svg>
          )}
        </div>
      </div>
      {design.tables.length === 0 && <p className="rb-studio-empty">Add a table to begin.</p>}
      <div role="group" aria-label="View" className="rb-design-zoom">
        {tool('minus', 'Zoom out', () => zoomBy(1 / ZOOM_STEP))}
        <span>{Math.round(view.zoom * 100)}%</span>
        <Button variant="quiet" icon="add" iconOnly onClick={() => zoomBy(ZOOM_STEP)}>
          Zoom in
        </Button>
        {tool('fit', 'Fit', fitAll)}
        {tool('arrange', 'Arrange', () => model.arrange())}
      </div>
    </div>
  )
}
