'use client'
import { type KeyboardEvent, memo, type MouseEvent, type ReactElement, useMemo, useRef } from 'react'
import { useStore } from 'zustand'
import { useLayoutEffect, useSettings } from '../../../react/contract.js'
import { watchSizes } from '../dom/measure.js'
import type { GridParts } from '../grid-parts.js'
import type { DetailState } from '../grid-state.js'
import { columnNumber, focusProps, rowProps } from './cell-props.js'
import { DataRow, EmptyLine, type LineProps } from './data-row.js'
import { GridView } from './grid-view.js'
import { GroupRow } from './summary-rows.js'

/** The nested grids under an expanded row. */
const DetailRow = memo(function DetailRow({
  model,
  frame,
  state,
}: LineProps<DetailState> & { model: GridParts }): ReactElement {
  const ref = useRef<HTMLDivElement>(null)
  const { item, line, active, grids } = state
  useLayoutEffect(() => {
    const element = ref.current!
    return watchSizes([element], () => {
      model.table.details.measure(item, element.offsetHeight)
      model.publish()
    })
  }, [model, item])
  // The parent becomes current first. If the row that it takes over from is refused, the nested grid hears nothing.
  const enter = (event: MouseEvent): void => {
    if (active !== undefined || model.run(() => model.active.moveTo(line, undefined, false))) return
    event.preventDefault()
    event.stopPropagation()
  }
  const leave = (event: KeyboardEvent): void => {
    const within = (event.target as Element).closest('.rb-grid')
    const index = [...ref.current!.querySelectorAll(':scope > * > * > * > * > .rb-grid')].indexOf(within!)
    if (index < 0 || event.defaultPrevented) return
    const next = event.key === 'Tab' ? grids[index + (event.shiftKey ? -1 : 1)]?.model : undefined
    if (next) next.update(() => next.focus.request())
    else if (event.key === 'Escape')
      ref.current!.querySelector<HTMLElement>('[role=gridcell]')!.focus({ preventScroll: true })
    else return
    event.preventDefault()
  }
  const cells = columnNumber(frame, frame.columnCount) - 1
  return (
    <div
      {...rowProps(frame, line, state.parked)}
      ref={ref}
      aria-level={state.level + 1}
      data-state="detail"
      onMouseDownCapture={enter}
      onKeyDown={leave}
    >
      <div
        role="gridcell"
        className="rb-grid-detail"
        aria-colindex={1}
        aria-colspan={cells}
        {...focusProps(frame, active !== undefined)}
      >
        {grids.map(({ caption, model: nested }) => (
          <div key={caption}>
            <div className="rb-grid-caption" aria-hidden>
              {caption}
            </div>
            <div className="rb-grid-frame">
              <GridView model={nested} aria-label={caption} />
            </div>
          </div>
        ))}
      </div>
    </div>
  )
})

export const Body = memo(function Body({ model }: { model: GridParts }): ReactElement {
  const frame = useStore(model.store, (state) => state.frame)
  const { lines, shift, height } = useStore(model.store, (state) => state.body)
  const { locale } = useSettings()
  const numbers = useMemo(() => new Intl.NumberFormat(locale), [locale])
  const shared = { model, frame }
  const drawn = useRef<HTMLDivElement>(null)
  const wrapping = frame.wraps ? model.features.running.wrapping : undefined
  useLayoutEffect(() => wrapping?.watch(drawn.current!), [wrapping])
  useLayoutEffect(() => wrapping?.measure(drawn.current!), [wrapping, lines, frame])
  return (
    <div
      role="rowgroup"
      className="rb-grid-body"
      translate="no"
      style={{ height }}
      aria-hidden={lines.length === 0 || undefined}
    >
      <div ref={drawn} data-wraps={frame.wraps || undefined} style={{ transform: `translateY(${shift}px)` }}>
        {lines.map((state) => {
          if (state.kind === 'row') return <DataRow key={state.key} {...shared} {...{ state, numbers }} />
          if (state.kind === 'group') return <GroupRow key={state.key} {...shared} state={state} />
          if (state.kind !== 'detail') return <EmptyLine key={state.key} {...shared} state={state} />
          return <DetailRow key={state.key} {...shared} state={state} />
        })}
      </div>
    </div>
  )
})
