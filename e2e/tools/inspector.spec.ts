import { expect, expectNoAxeViolations, openStory, test } from '../support/test.js'

const rowsOf = (page, index) =>
  page
    .locator('tbody', { has: page.getByRole('rowheader', { name: String(index), exact: true }) })
    .getByRole('row')

test('it shows states, versions and errors as they change, and is worked by keyboard', async ({ page }) => {
  await openStory(page, 'tools-datasetinspector--basic')
  await expect(rowsOf(page, 1)).toHaveText([/modifiedoriginal.*11\.6/, /^current.*No carrier goes there.*14/])
  await expect(rowsOf(page, 2)).toHaveText([/deletedoriginal1003/])
  await expect(rowsOf(page, 3)).toHaveText([/addedCredit is not approved/])
  await expectNoAxeViolations(page)
  await page.getByLabel('Ship name').fill('Pier 9')
  await page.keyboard.press('Tab')
  await expect(rowsOf(page, 0)).toHaveText([/current1001Harbour Deli/, /^proposed1001Pier 9/])
  await page.keyboard.press('Tab')
  await page.keyboard.press('Enter')
  await expect(page.getByRole('table', { name: 'Lines' })).toContainText('Wild rice')
  await expect(page.getByRole('list', { name: 'Relations' })).toHaveText(
    'OrderLines Orders (OrderID) → Lines (OrderID)',
  )
})

test('any of a million rows can be reached', async ({ page }) => {
  await openStory(page, 'tools-datasetinspector--million-rows')
  await page.getByRole('button', { name: 'Last' }).press('Enter')
  await expect(rowsOf(page, 999_999)).toBeVisible()
  await page.getByLabel('Go to index').fill('500003')
  await expect(rowsOf(page, 500_003)).toBeVisible()
  await page.getByLabel('Show').selectOption('Changed rows')
  await expect(page.getByRole('rowheader')).toHaveText(['654321'])
})

test('rowbind/xml reads an XSD and a DiffGram in a browser', async ({ page }) => {
  await openStory(page, 'tools-datasetinspector--from-xml', { theme: 'dark' })
  await expect(rowsOf(page, 0)).toHaveText([/modifiedoriginal1Zoë10$/, 'current1Zoë12.5'])
  await expect(rowsOf(page, 1)).toHaveText([/addedcurrent2Åkenull$/])
  await expectNoAxeViolations(page)
})
