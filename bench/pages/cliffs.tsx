import { flushSync } from 'react-dom'
import { createRoot } from 'react-dom/client'
import { BindingSource, DataSet, RestAdapter, type Transport } from 'rowbind'
import { DataGrid } from 'rowbind/react'
import 'rowbind/styles.css'
import type { Line } from '../support/lines.js'
import { expectEqual, type Samples } from '../support/sample.js'
import { linesAlone } from '../support/schema.js'
import {
  COLUMN_WIDTH,
  COLUMNS,
  fetchLines,
  HEIGHT,
  painted,
  pause,
  root,
  ROW_HEIGHT,
  timeToPaint,
} from './page.js'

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

function sendClipboard(type: 'copy' | 'paste', clipboardData: DataTransfer): void {
  send(new ClipboardEvent(type, { clipboardData, bubbles: true, cancelable: true }))
}

async function step(action: () => void): Promise<{ value: number }> {
  await pause(200)
  return { value: await timeToPaint(action, () => true) }
}

/** The focus must be in the first row's Product. */
async function gestures(): Promise<Samples> {
  const size = source.count
  const clipboard = new DataTransfer()
  clipboard.setData(
    'text/plain',
    Array.from({ length: PASTED_ROWS }, (_, i) => `Pasted ${i}\tAnn\tMoon\t2\t1.5\n`).join(''),
  )
  const paste = await step(() => sendClipboard('paste', clipboard))
  expectEqual(Lines.select("Region = 'Moon'").length, PASTED_ROWS, 'The pasted count')
  const selectAll = await step(() => press('a', { ctrlKey: true }))
  const copyAll = await step(() => sendClipboard('copy', clipboard))
  expectEqual(clipboard.getData('text/plain').trimEnd().split('\n').length, size, 'The copied count')
  const group = await step(() => show(['Region']))
  expectEqual(root.querySelector('[role=treegrid]') !== null, true, 'Being grouped')
  show()
  await pause(200)
  press('a', { ctrlKey: true })
  const deleteAll = await step(() => press('Delete'))
  expectEqual(source.count, 0, 'The count after deleting')
  return { paste, selectAll, copyAll, group, deleteAll }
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

const page = { fill, gestures, remount, show }
export type CliffsPage = typeof page
Object.assign(window, page)
