import { fingerOn, PHONE } from '../support/finger.js'
import { test } from '../support/screens.js'
import { expect } from '../support/test.js'

test.use(PHONE)

test('a second tap edits, a swipe scrolls, and the whole navigator fits a phone', async ({ page, open }) => {
  const grid = await open('Workplace')
  await grid.cell(3, 'Note').tap()
  await expect(grid.editor).toBeHidden()
  await grid.cell(3, 'Note').tap()
  await expect(grid.editor).toBeFocused()
  await page.keyboard.insertText('tapped')
  for (const button of await page.getByRole('toolbar').getByRole('button').all())
    await expect(button).toBeInViewport({ ratio: 1 })
  await page.getByRole('button', { name: 'Next' }).tap()
  await page.getByRole('button', { name: 'Save', exact: true }).tap()
  await expect(page.getByText('Saved 1 row')).toBeVisible()
  expect(await page.evaluate('[Jobs.find(2).Note, jobs.position]')).toEqual(['tapped', 2])

  await (await fingerOn(page)).drag(grid.cell(7, 'Name'), grid.cell(2, 'Name'))
  await expect.poll(() => grid.scrollTop()).toBeGreaterThan(50)
  await expect(page.getByRole('gridcell', { selected: true })).toHaveCount(0)
})

test('a finger selects a range, fills by the handle, and opens the menu', async ({ page, open }) => {
  const grid = await open('Plain')
  const finger = await fingerOn(page)
  const selected = page.getByRole('gridcell', { selected: true })
  await grid.cell(2, 'Note').tap()
  await finger.drag(page.locator('.rb-grid-handle'), grid.cell(4, 'Note'))
  await expect(grid.cell(4, 'Note')).toHaveText('note1')

  await grid.cell(5, 'Name').tap()
  await finger.drag(grid.cell(5, 'Name'), grid.cell(7, 'Note'))
  await expect(selected).toHaveCount(6)
  await finger.down(grid.cell(6, 'Name'))
  await expect(grid.cell(6, 'Name')).toBeFocused()
  await finger.up()
  await page.getByRole('menuitem', { name: 'Fill down' }).tap()
  await expect(grid.cell(7, 'Note')).toHaveText('note4')

  await finger.down(grid.cell(2, 'Name'))
  await expect(grid.cell(2, 'Name')).toBeFocused()
  await finger.moveTo(grid.cell(4, 'Name'))
  await finger.up()
  await expect(selected).toHaveCount(3)
  await expect(page.getByRole('menu')).toBeHidden()
  expect(await grid.scrollTop()).toBe(0)
})
