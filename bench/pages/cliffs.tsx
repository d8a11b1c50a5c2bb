import { flushSync } from 'react-dom'
import { createRoot } from 'react-dom/client'
import { BindingSource, DataSet, RestAdapter, type Transport } from 'rowbind'
import { DataGrid } from 'rowbind/react'
import 'rowbind/styles.css'
import type { Line } from '../support/lines.js'
import { expectEqual, type Samples } from '../support/sample.js'
import { linesAlone } from '../support/schema.js'
import { COLUMN_WIDTH, COLUMNS, fetchLines, HEIGHT, painted, pause, root, ROW_HEIGHT } from './page.js'

const PAGE_SIZE = 10_000
const PASTED_ROWS = 10_000

const dataSet = new DataSet(linesAlone)
const { Lines } = dataSet.tables
const source = new BindingSource(Lines)
const reactRoot = createRoot(root)
const columns = COLUMNS.map((mappingName) => ({
  mappingName,
  width: COLUMN_WIDTH,
  total: mappingName === 'Quantity' || mappingName === 'Price' ? ('sum' as const) : undefined,
}))

function show(groupBy?: readonly ['Region']): void {
  const grid = (
    <DataGrid
      dataSource={source}
      aria-label="Lines"
      height={HEIGHT}
      rowHeight={ROW_HEIGHT}
      {...{ columns, groupBy }}
    />
  )
  flushSync(() => reactRoot.render(grid))
}

/** It answers at once, as a cache would, so any pause between its pages is the adapter's own doing. */
function transportOver(lines: readonly Line[]): Transport {
  return {
    async fetch({ after = 0 }) {
      const end = (after as number) + PAGE_SIZE
      return {
        rows: lines.slice(after as number, end),
        total: lines.length,
        next: end < lines.length ? end : undefined,
      }
    },
    save: async () => [],
  }
}

async function fill(): Promise<Samples> {
  const lines = await fetchLines()
  const adapter = new RestAdapter(dataSet, { transport: transportOver(lines) })
  show()
  gc!()
  await painted()
  const shownProgress = new Set<number>()
  let [loaded, longestFrame] = [0, 0]
  const start = performance.now()
  const filling = adapter.fill('Lines', { onProgress: (progress) => (loaded = progress.loaded) })
  for (let last = start; loaded < lines.length; last = performance.now()) {
    await Promise.race([painted(), filling.then(painted)])
    shownProgress.add(loaded)
    longestFrame = Math.max(longestFrame, performance.now() - last)
  }
  const value = performance.now() - start
  expectEqual(Lines.rows.count, lines.length, 'The filled count')
  return { fill: { value }, fillFrame: { value: longestFrame }, fillSteps: { value: shownProgress.size } }
}

const send = (event: Event): void => void document.activeElement!.dispatchEvent(event)

function press(key: string, modifiers: KeyboardEventInit = {}): void {
  send(new KeyboardEvent('keydown', { key, bubbles: true, cancelable: true, ...modifiers }))
}

function pasting(text: string): () => void {
  const clipboardData = new DataTransfer()
  clipboardData.setData('text/plain', text)
  return () => send(new ClipboardEvent('paste', { clipboardData, bubbles: true, cancelable: true }))
}

const isWorking = (): boolean => root.querySelector('.rb-grid-work') !== null

/** From `start` to the first frame, which has the notice of any long work, and to the frame that has the result. */
async function follow(name: string, start: number): Promise<Samples> {
  const frames: number[] = []
  // The work may begin in the first task after this frame, ahead of `painted`.
  let firstFrame = 0
  requestAnimationFrame(() => (firstFrame = performance.now() - start))
  for (let last = start, done = false; !done; last += frames.at(-1)!) {
    requestAnimationFrame(() => (done = !isWorking()))
    await painted()
    frames.push(performance.now() - last)
  }
  return {
    [name]: { value: performance.now() - start },
    [`${name}Notice`]: { value: firstFrame },
    [`${name}Frame`]: { value: Math.max(...frames) },
  }
}

async function step(name: string, action: () => void): Promise<Samples> {
  await pause(200)
  const start = performance.now()
  action()
  return follow(name, start)
}

const linesOf = (count: number, line: (i: number) => string): string =>
  Array.from({ length: count }, (_, i) => `${line(i)}\n`).join('')

/** The focus must be in the first row's Product. */
async function pasteAndSelectAll(): Promise<Samples> {
  const paste = await step('paste', pasting(linesOf(PASTED_ROWS, (i) => `Pasted ${i}\tAnn\tMoon\t2\t1.5`)))
  expectEqual(Lines.select("Region = 'Moon'").length, PASTED_ROWS, 'The pasted count')
  const selectAll = await step('selectAll', () => press('a', { ctrlKey: true }))
  await pause(200)
  return { ...paste, ...selectAll }
}

async function timeNextCopy(): Promise<Samples> {
  const start = await new Promise<number>((resolve) =>
    addEventListener('copy', () => resolve(performance.now()), { capture: true, once: true }),
  )
  const samples = await follow('copyAll', start)
  const text = await navigator.clipboard.readText()
  expectEqual(text.trimEnd().split('\n').length, source.count, 'The copied count')
  return samples
}

/** The delete makes an object for each row, which the paste and the fill then find ready. */
async function changeEveryRow(): Promise<Samples> {
  const size = source.count
  const countOf = (filter: string): unknown => Lines.compute('Count(ID)', filter)
  const group = await step('group', () => show(['Region']))
  expectEqual(root.querySelector('[role=treegrid]') !== null, true, 'Being grouped')
  show()
  await pause(200)
  press('a', { ctrlKey: true })
  const deleteAll = await step('deleteAll', () => press('Delete'))
  expectEqual(source.count, 0, 'The count after deleting')
  Lines.rejectChanges()
  await pause(200)
  press('Home', { ctrlKey: true })
  for (let column = 0; column < COLUMNS.indexOf('Product'); column++) press('ArrowRight')
  const pasteAll = await step('pasteAll', pasting(linesOf(size, (i) => `Pasted ${i % 1000}`)))
  expectEqual(countOf("Product LIKE 'Pasted*'"), size, 'The pasted count')
  const fillDown = await step('fillDown', () => press('d', { ctrlKey: true }))
  expectEqual(countOf("Product = 'Pasted 0'"), size, 'The filled count')
  return { ...group, ...deleteAll, ...pasteAll, ...fillDown }
}

async function remount(times: number): Promise<void> {
  for (let i = 0; i < times; i++) {
    // No totals, which would be taken afresh over every row at each mount.
    flushSync(() =>
      reactRoot.render(<DataGrid key={i} dataSource={source} aria-label="Lines" height={120} />),
    )
    // Weak references hold on until their task ends.
    if (i % 20 === 0) await painted()
  }
  await painted()
}

const page = { fill, pasteAndSelectAll, timeNextCopy, changeEveryRow, remount, show }
export type CliffsPage = typeof page
Object.assign(window, page)
