import { readFileSync } from 'node:fs'
import { strFromU8, unzipSync } from 'fflate'
import { expect, expectNoAxeViolations, openStory, test } from '../support/test.js'

const cells = (page, column) => page.locator(`[role=gridcell][data-column=${column}]`)

async function exportAs(page, item) {
  await page.getByRole('button', { name: 'Export' }).press('Enter')
  await expectNoAxeViolations(page, '[role=menu]')
  const download = page.waitForEvent('download')
  await page.getByRole('menuitem', { name: item }).press('Enter')
  const file = await download
  return { name: file.suggestedFilename(), buffer: readFileSync(await file.path()) }
}

async function upload(page, name, content) {
  if (!(await page.getByRole('dialog').isVisible()))
    await page.getByRole('button', { name: 'Import…' }).press('Enter')
  const chooser = page.waitForEvent('filechooser')
  await page.getByRole('button', { name: 'Choose a file' }).press('Enter')
  await (await chooser).setFiles({ name, mimeType: 'application/octet-stream', buffer: Buffer.from(content) })
  return page.getByRole('dialog')
}

test("a CSV export has the grid's columns, captions, lookup text, sort and search", async ({ page }) => {
  await openStory(page, 'tools-exportbutton--basic')
  await page.getByRole('columnheader', { name: 'Freight' }).click({ button: 'right' })
  await page.getByRole('menuitem', { name: /^Pin.*(start|left)/i }).click()
  await page.getByRole('columnheader', { name: 'City' }).click()
  await page.getByRole('searchbox').fill('de')
  await expect(cells(page, 'ShipName')).toHaveText(['Linden Market', 'Harbour Deli', ''])
  const { name, buffer } = await exportAs(page, /csv/)
  expect(name).toBe('Orders.csv')
  expect(buffer.toString()).toBe(
    '\ufeffFreight,Customer,City,Order date\r\n11.6000,Linden Market,Berlin,2021-09-03\r\n32.3850,Harbour Deli,Malmö,2021-08-27\r\n',
  )
  await expect(page.getByText('Exported 2 rows')).toBeVisible()
})

test('an exported workbook imports again', async ({ page }) => {
  await openStory(page, 'tools-importdialog--basic')
  const { name, buffer } = await exportAs(page, /xlsx/)
  expect(strFromU8(unzipSync(buffer)['xl/worksheets/sheet1.xml'])).toContain('<v>32.385</v>')
  const dialog = await upload(page, name, buffer)
  await expect(dialog.getByRole('status')).toHaveText('3 rows ready to import')
  await dialog.getByRole('button', { name: 'Import' }).press('Enter')
  const twice = (texts) => [...texts, ...texts, '']
  await expect(cells(page, 'CityID')).toHaveText(twice(['Malmö', 'Berlin', 'Lyon']))
  await expect(cells(page, 'OrderDate')).toHaveText(twice(['8/27/2021', '9/3/2021', '9/14/2021']))
})

test('columns are matched, doubts asked about, and bad cells listed before anything is imported', async ({
  page,
}) => {
  await openStory(page, 'tools-importdialog--basic', { theme: 'dark' })
  const file = (city) =>
    `Shop;City;Order date;Freight\nNook;Bern;03/04/2021;1,250\nCove;${city};05/06/2021;2\n`
  const dialog = page.getByRole('dialog')
  const choose = async (city) => {
    await upload(page, 'orders.csv', file(city))
    await expect(dialog.getByRole('status')).toHaveText('Choose the file’s column for Customer.')
    await dialog.getByLabel('Import Shop as').selectOption('Customer')
    await dialog.getByRole('radio', { name: 'April 3, 2021' }).press('Space')
    await expect(dialog.getByRole('button', { name: 'Import' })).toBeDisabled()
    await dialog.getByRole('radio', { name: '1.25, with a fraction' }).press('Space')
  }
  await choose('Atlantis')
  await expect(dialog.getByRole('table', { name: 'Problems' }).getByRole('row').last()).toHaveText(
    /^3City.*Atlantis.*not in the list/,
  )
  await expectNoAxeViolations(page, '.rb-dialog')
  await choose('lyon')
  await expect(dialog.getByRole('status')).toHaveText('2 rows ready to import')
  await page.keyboard.press('Enter')
  await expect(cells(page, 'ShipName')).toHaveText([/./, /./, /./, 'Nook', 'Cove', ''])
  await expect(cells(page, 'OrderDate').nth(3)).toHaveText('4/3/2021')
  await expect(cells(page, 'Freight').nth(3)).toHaveText('$1.25')
})

test("a dropped file's rows get the master's key, and those of another master are refused", async ({
  page,
}) => {
  await openStory(page, 'tools-importdialog--detail')
  const dialog = await upload(page, 'lines.csv', 'OrderID,Product\n1001,Figs\n1002,Dates\n')
  await expect(dialog.getByRole('row', { name: /^3 .*It is not Order 1001/ })).toBeVisible()
  const dataTransfer = await page.evaluateHandle(() => {
    const transfer = new DataTransfer()
    transfer.items.add(new File(['Product\tPrice\nFigs\t2.5\n'], 'lines.tsv'))
    return transfer
  })
  await dialog.dispatchEvent('drop', { dataTransfer })
  await dialog.getByRole('button', { name: 'Import' }).click()
  await expect(cells(page, 'Product')).toHaveText(['Smoked tea', 'Wild rice', 'Figs', ''])
})

test('a long import shows progress and can be cancelled', async ({ page }) => {
  await openStory(page, 'tools-importdialog--detail')
  const dialog = await upload(page, 'lines.csv', `Product,Price\n${'Figs,2.5\n'.repeat(1_000_000)}`)
  await expect(dialog.getByRole('progressbar')).toHaveAttribute('value', /^0\.\d/)
  await page.keyboard.press('Escape')
  await expect(cells(page, 'Product')).toHaveText(['Smoked tea', 'Wild rice', ''])
})

test('a list that takes no new rows takes no file', async ({ page }) => {
  await openStory(page, 'tools-importdialog--read-only')
  await page.getByRole('button', { name: 'Import…' }).click()
  await expect(page.getByRole('alert')).toHaveText('Rows cannot be added to this list now.')
  await expect(page.getByRole('button', { name: 'Choose a file' })).toBeDisabled()
  await expectNoAxeViolations(page, '.rb-dialog')
})
