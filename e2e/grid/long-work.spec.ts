import type { Page } from '@playwright/test'
import { test } from '../support/screens.js'
import { expect } from '../support/test.js'

/** Stops frames and timers, so that long work stays at its first notice. */
async function stopTime(page: Page) {
  await page.clock.install({ time: 0 })
  await page.clock.pauseAt(60_000)
}

const notice = (page: Page) => page.locator('.rb-grid-work')
const countOf = (page: Page, filter = '') => page.evaluate(`Many.select(${JSON.stringify(filter)}).length`)

/** Stands in for the clipboard, which the tests that run beside this one share. */
const OWN_CLIPBOARD = `navigator.clipboard.write = async ([item]) => {
  const text = await (await item.getType('text/plain')).text()
  await window.delivery
  window.copied = text
}; undefined`

test('a long delete can be cancelled, gives way to a changed list, and comes before the next key', async ({
  page,
  open,
}) => {
  const grid = await open('ManyRows')
  await grid.cell(2, 'Name').click()
  await stopTime(page)
  await grid.keys('Control+a', 'Delete')
  await expect(notice(page)).toContainText('Deleting…')
  await grid.keys('Escape')
  await expect(notice(page)).toBeHidden()
  await grid.keys('Delete')
  await notice(page).getByRole('button', { name: 'Cancel' }).click()
  await expect(notice(page)).toBeHidden()
  await grid.keys('Delete')
  await page.evaluate(`void Many.add({ Name: 'late' })`)
  await page.clock.runFor(200)
  await expect(grid.alert).toContainText('The list changed meanwhile')
  expect(await countOf(page)).toBe(20_001)

  await grid.keys('Control+a', 'Delete', '"Rake"', 'Enter')
  expect(await page.evaluate('Many.select().map((row) => row.Name)')).toEqual(['Rake'])
})

test('a long paste or fill is one step to undo, and a refused one changes nothing', async ({
  page,
  open,
}) => {
  const grid = await open('ManyRows')
  await grid.cell(2, 'Note').click()
  await grid.paste(`${'fine\n'.repeat(5000)}far too long\n`)
  await expect(grid.alert).toContainText('Nothing was pasted')
  expect(await page.evaluate('Many.dataSet.hasChanges()')).toBe(false)
  await grid.paste(`first\n${'fine\n'.repeat(5000)}`)
  await expect.poll(() => countOf(page, "Note = 'fine'")).toBe(5000)
  await grid.keys('Control+d')
  await expect.poll(() => countOf(page, "Note = 'first'")).toBe(5001)
  await expect(notice(page)).toBeHidden()
  await page.evaluate('void steps.undo()')
  expect(await countOf(page, "Note = 'fine'")).toBe(5000)
})

test('a long copy has the text of a copy at once, and a paste that overtakes it gets that text', async ({
  page,
  open,
}) => {
  const grid = await open('ManyRows')
  await page.evaluate(OWN_CLIPBOARD)
  await grid.cell(2, 'Name').click()
  await grid.keys('Control+a', 'Control+c')
  await expect.poll(() => page.evaluate('Boolean(window.copied)')).toBe(true)
  expect((await page.evaluate('copied')) === (await grid.copy())).toBe(true)

  await page.evaluate('void (window.delivery = new Promise((resolve) => (window.deliver = resolve)))')
  await grid.keys('Control+x')
  await grid.paste('what was there before')
  await grid.keys('F9')
  await expect(notice(page)).toContainText('Copying…')
  await page.evaluate('deliver()')
  await expect(notice(page)).toBeHidden()
  expect(await countOf(page, "Name LIKE 'job*'")).toBe(20_000)
})

test('a long cut falls back on the copy event where the browser refuses, and clears only what it has copied', async ({
  page,
  open,
}) => {
  const grid = await open('ManyRows')
  await page.evaluate(`navigator.clipboard.write = () => Promise.reject(new Error('Not allowed'))
    addEventListener('copy', (event) => (window.copied = event.clipboardData.getData('text/plain')))`)
  await grid.cell(2, 'Name').click()
  await grid.keys('Control+a', 'Control+x')
  await expect.poll(() => countOf(page, 'Name IS NULL')).toBe(20_000)
  expect(await page.evaluate(`copied.split('\\n').length`)).toBe(20_000)
})
