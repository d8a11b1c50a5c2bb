import { buildLines, type Line, type Source } from '../support/lines.js'

export const HEIGHT = 600
export const ROW_HEIGHT = 35
export const COLUMN_WIDTH = 115
// prettier-ignore
export const COLUMNS = [
  'ID', 'OrderID', 'Product', 'Customer', 'Region', 'Quantity', 'Price', 'Weight', 'Shipped', 'Day',
] as const

export const root = document.getElementById('root')!

const size = Number(new URLSearchParams(location.search).get('size'))

export async function fetchLines(): Promise<Line[]> {
  const response = await fetch(`/lines-${size}.json`)
  return (await response.json()) as Line[]
}

export const linesFrom = async (source: Source): Promise<Line[]> =>
  source === 'json' ? fetchLines() : buildLines(size)

/** Resolves once the next frame has been laid out and painted. */
export function painted(): Promise<void> {
  return new Promise((resolve) => {
    const { port1, port2 } = new MessageChannel()
    port1.onmessage = () => resolve()
    requestAnimationFrame(() => port2.postMessage(null))
  })
}

export const pause = (milliseconds: number): Promise<void> =>
  new Promise((resolve) => setTimeout(resolve, milliseconds))

/** The time from `action` to the end of the first frame in which `isDone` holds. */
export async function timeToPaint(action: () => void, isDone: () => boolean): Promise<number> {
  const start = performance.now()
  action()
  for (let done = false; !done;) {
    if (performance.now() - start > 60_000) throw new Error('The page did not show the result in a minute.')
    // This runs in the frame itself, so it sees what that frame paints.
    requestAnimationFrame(() => (done = isDone()))
    await painted()
  }
  return performance.now() - start
}
