import type { Page } from '@playwright/test'
import type { CliffsPage } from '../pages/cliffs.js'
import type { GridPage } from '../pages/grid-steps.js'
import type { ImportJob, ImportPage } from '../pages/import.js'
import type { LayoutsPage } from '../pages/layouts.js'
import type { Source } from '../support/lines.js'
import type { Sample, Samples } from '../support/sample.js'

declare const window: GridPage & CliffsPage & ImportPage & LayoutsPage

const FRAMES = 60
const ROWS_PER_FRAME = 10
const ROW_HEIGHT = 35
const MOUNTS = 1000

const nextFrame = (page: Page): Promise<unknown> =>
  page.evaluate('new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)))')

async function turnWheel(page: Page): Promise<void> {
  for (let frame = 0; frame < FRAMES; frame++) {
    await page.mouse.wheel(0, ROWS_PER_FRAME * ROW_HEIGHT)
    await nextFrame(page)
  }
}

const setScrollTop = (page: Page): Promise<void> =>
  page.evaluate(([frames, rows]) => window.scrollByTop(frames, rows), [FRAMES, ROWS_PER_FRAME] as const)

/** All of the main thread's time from the first step of a scroll until the page is idle again, for each step. */
async function scrollFrame(
  page: Page,
  scroll: (page: Page) => Promise<void>,
  rowsPerFrame: number | 'some' = ROWS_PER_FRAME,
  timeDomain: 'timeTicks' | 'threadTicks' = 'timeTicks',
): Promise<Sample> {
  const session = await page.context().newCDPSession(page)
  await session.send('Performance.enable', { timeDomain })
  const busy = async (): Promise<number> =>
    (await session.send('Performance.getMetrics')).metrics.find(({ name }) => name === 'TaskDuration')!.value
  await page.mouse.move(400, 300)
  const first = await page.evaluate(() => window.lastDrawnRow())
  const start = await busy()
  await scroll(page)
  await page.waitForTimeout(300)
  const value = (((await busy()) - start) * 1000) / FRAMES
  const moved = ((await page.evaluate(() => window.lastDrawnRow())) - first) / FRAMES
  if (rowsPerFrame === 'some' ? moved < 2 : Math.abs(moved - rowsPerFrame) > 1)
    throw new Error(`A frame scrolled ${moved} rows, not ${rowsPerFrame}.`)
  return { value }
}

export async function measureGrid(page: Page, source: Source): Promise<Samples> {
  const steps = await page.evaluate((name) => window.runSteps(name), source)
  const scroll = await scrollFrame(page, turnWheel)
  return { ...steps, scroll, scrollTop: await scrollFrame(page, setScrollTop) }
}

/** In the main thread's processor time. The wheel turns as far in each layout, which is fewer rows where they are taller. */
export async function measureLayout(
  page: Page,
  layout: Parameters<LayoutsPage['showAs']>[0],
): Promise<Sample> {
  await page.evaluate((name) => window.showAs(name), layout)
  await page
    .locator({ plain: '[role=gridcell]', tree: '[data-tree]', wrapped: '[data-wraps]' }[layout])
    .first()
    .waitFor()
  await page.waitForTimeout(500)
  return scrollFrame(page, turnWheel, layout === 'wrapped' ? 'some' : ROWS_PER_FRAME, 'threadTicks')
}

async function growthOverMounts(page: Page): Promise<Sample> {
  const session = await page.context().newCDPSession(page)
  const megabytes = async (): Promise<number> => {
    for (let i = 0; i < 2; i++) await session.send('HeapProfiler.collectGarbage')
    const { usedSize, backingStorageSize, embedderHeapUsedSize } = await session.send('Runtime.getHeapUsage')
    return (usedSize + backingStorageSize + embedderHeapUsedSize) / 1e6
  }
  await page.evaluate(() => window.remount(100))
  const before = await megabytes()
  await page.evaluate((times) => window.remount(times), MOUNTS)
  return { value: (await megabytes()) - before }
}

export async function measureCliffs(page: Page, withMounts: boolean): Promise<Samples> {
  const samples = await page.evaluate(() => window.fill())
  if (withMounts) samples.mountGrowth = await growthOverMounts(page)
  await page.evaluate(() => window.show())
  await page.locator('[role=gridcell][data-column=Product]').first().click()
  Object.assign(samples, await page.evaluate(() => window.pasteAndSelectAll()))
  // Only a real key lets a page write to the clipboard after the key's own event.
  const copying = await page.evaluateHandle(() => ({ done: window.timeNextCopy() }))
  await page.keyboard.press('ControlOrMeta+c')
  Object.assign(samples, await copying.evaluate(({ done }) => done))
  return { ...samples, ...(await page.evaluate(() => window.changeEveryRow())) }
}

export const measureImport = (page: Page, job: ImportJob): Promise<Samples> =>
  page.evaluate((name) => window.importLines(name), job)
