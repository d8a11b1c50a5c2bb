'use client'
import { useEffect, useState } from 'react'
import { useStableCallback } from '../../../react/contract.js'
import type { Point } from '../model/arrange.js'

const [LEAST, MOST] = [0.05, 2]
const MARGIN = 32

/** Where the diagram's origin is on the canvas, and how large it is drawn. */
export interface View extends Point {
  readonly zoom: number
}

interface Area {
  readonly left: number
  readonly top: number
  readonly right: number
  readonly bottom: number
}

export interface Viewer {
  readonly view: View
  pan(x: number, y: number): void
  /** About a point of the canvas, by default its middle. */
  zoomBy(factor: number, about?: Point): void
  fit(area: Area): void
  /** Brings an area into sight at a size that can be read, unless some of it is in sight already. */
  reveal(area: Area): void
  /** The point of the diagram that is under the pointer. */
  pointAt(event: { clientX: number; clientY: number }): Point
}

/** Pans and zooms a canvas. The wheel pans, and with Ctrl, as in a pinch, it zooms. */
export function useView(canvas: HTMLElement | null): Viewer {
  const [view, setView] = useState<View>({ x: MARGIN, y: MARGIN, zoom: 1 })
  const size = (): [width: number, height: number] => [canvas?.clientWidth ?? 0, canvas?.clientHeight ?? 0]
  const centre = ({ left, top, right, bottom }: Area, zoom: number): void => {
    const [width, height] = size()
    setView({
      zoom,
      x: (width - (left + right) * zoom) / 2,
      y: Math.max(MARGIN, (height - (bottom - top) * zoom) / 2) - top * zoom,
    })
  }
  const pan = useStableCallback((x: number, y: number) =>
    setView((before) => ({ ...before, x: before.x + x, y: before.y + y })),
  )
  const zoomBy = useStableCallback((factor: number, about: Point = { x: size()[0] / 2, y: size()[1] / 2 }) =>
    setView(({ x, y, zoom: before }) => {
      const zoom = Math.max(LEAST, Math.min(before * factor, MOST))
      return {
        zoom,
        x: about.x - ((about.x - x) * zoom) / before,
        y: about.y - ((about.y - y) * zoom) / before,
      }
    }),
  )
  const fit = useStableCallback((area: Area) => {
    const [width, height] = size().map((length) => length - 2 * MARGIN) as [number, number]
    if (width > 0)
      centre(
        area,
        Math.max(LEAST, Math.min(1, width / (area.right - area.left), height / (area.bottom - area.top))),
      )
  })
  const reveal = useStableCallback((area: Area) => {
    const [width, height] = size()
    const { x, y, zoom } = view
    const isInSight =
      area.left * zoom + x >= 0 &&
      area.right * zoom + x <= width &&
      area.bottom * zoom + y > MARGIN &&
      area.top * zoom + y < height - MARGIN
    if (width > 0 && (!isInSight || zoom < 0.4)) centre(area, Math.max(zoom, 0.8))
  })
  const pointAt = useStableCallback(({ clientX, clientY }: { clientX: number; clientY: number }): Point => {
    const { left, top } = canvas!.getBoundingClientRect()
    return { x: (clientX - left - view.x) / view.zoom, y: (clientY - top - view.y) / view.zoom }
  })
  useEffect(() => {
    // React's own listener is passive, and could not keep the page from scrolling.
    const onWheel = (event: WheelEvent): void => {
      event.preventDefault()
      const { left, top } = canvas!.getBoundingClientRect()
      const [across, down] = [event.deltaX, event.deltaY].map(
        (delta) => delta * (event.deltaMode === 0 ? 1 : 24),
      ) as [number, number]
      if (!event.ctrlKey && !event.metaKey) return pan(-across, -down)
      zoomBy(Math.exp(-Math.max(-30, Math.min(down, 30)) / 150), {
        x: event.clientX - left,
        y: event.clientY - top,
      })
    }
    canvas?.addEventListener('wheel', onWheel, { passive: false })
    return () => canvas?.removeEventListener('wheel', onWheel)
  }, [canvas, pan, zoomBy])
  return { view, pan, zoomBy, fit, reveal, pointAt }
}
