import { readFileSync } from 'node:fs'
import { DataTable } from 'rowbind'
import { readXlsx, writeXlsx } from 'rowbind/sheets'
import { draftHolds } from '../drafts/stored.js'
import { expect, expectNoAxeViolations } from '../support/test.js'
import { cellOf, openAt, openScreen, partsOf, rowOf, test } from './screen.js'

test.describe.configure({ mode: 'default', timeout: 120_000 })

test('edits on three screens outlast the moves between them, and go in one save', async ({ page, demo }) => {
  const screen = await openScreen(page, demo.url, 'HARDE')
  await screen.button('Next').click()
  await screen.field('Freight').fill('4.56')
  await screen.keys('{Alt+PageDown}')
  await screen.field('Title').fill('Cellar Master')
  await screen.go('Products')
  await expect(page).toHaveTitle(/^Products/)
  await cellOf(page, 'Oat Crackers', 'UnitsInStock').click()
  await screen.keys('777')

  await page.goBack()
  await expect(screen.field('Title')).toHaveValue('Cellar Master')
  await page.goBack()
  await expect(page).toHaveURL(/#\/orders\?customer=HARDE$/)
  await expect(screen.field('Position')).toHaveValue('2')
  await expect(screen.field('Freight')).toHaveValue('$4.56')
  await screen.keys('{Control+z}')
  await expect(screen.text(/^Undone in Products.*Oat Crackers/)).toBeVisible()
  await screen.keys('{Control+Shift+z}', '{Control+s}')
  await expect(screen.text('Saved 3 rows')).toBeVisible()

  await page.reload()
  await expect(screen.orderIds.first()).toBeVisible()
  await screen.keys('{Alt+PageUp}')
  await expect(page).toHaveTitle(/^Reports/)
  await screen.keys('{Alt+PageUp}')
  await expect(cellOf(page, 'Oat Crackers', 'UnitsInStock')).toHaveText('777')
})

test('a screen is not left while it has text that is refused', async ({ page, demo }) => {
  const screen = await openScreen(page, demo.url, 'HARDE')
  await screen.field('Freight').fill('lots')
  await screen.go('Products')
  await expect(screen.field('Freight')).toBeFocused()
  await expect(page).toHaveURL(/#\/orders/)
  await screen.keys('{Escape}')
  await screen.go('Customers')

  await cellOf(page, 'Alder Market', 'Child(CustomerOrders)').getByRole('link').click()
  await screen.cells('Freight').first().click()
  await screen.keys('lots')
  await page.goBack()
  await expect(screen.text(/^Freight: Enter/)).toBeVisible()
  await expect(page).toHaveURL(/#\/customers/)
  await expect(screen.field('Freight')).toHaveValue('lots')
})

test('a customer drills down to editable lines, and the navigator and the sales follow', async ({
  page,
  demo,
}) => {
  const screen = await openAt(page, demo.url, 'customers')
  await page.getByRole('searchbox').fill('harbour kitchen')
  await expect(screen.footer('Sales')).toHaveText('$5,595.09')
  await screen.cells('CompanyName').first().click()
  await screen.keys('{End}', '{Enter}')
  await expect(screen.footer('Total')).toHaveText('$5,595.09')
  await screen.keys('{End}', '{Enter}')
  await screen.button('Add').click()
  await screen.keys('spelt', '{Tab}', '100', '{Tab}', '10', '{Enter}', '{Alt+ArrowLeft}', '{Alt+ArrowLeft}')
  await expect(screen.footer('Sales')).toHaveText('$6,595.09')
  await screen.keys('{Control+s}')
  await expect(screen.text('Saved 1 row')).toBeVisible()

  await screen.button('Delete').click()
  await expect(screen.text(/^Not deleted/)).toBeVisible()
  await page.getByRole('link', { name: 'Enter orders' }).click()
  await expect(screen.field('Customer')).toHaveValue('Harbour Kitchen')
  await expect(screen.cells('ProductID').last()).toHaveText('')
  await expect(rowOf(page, 'Spelt Flour')).toContainText('$1,000.00')
})

test('a drill-down outlasts a visit to another screen, and Add twice leads to the missing cell', async ({
  page,
  demo,
}) => {
  const screen = await openAt(page, demo.url, 'customers')
  await cellOf(page, 'Alder Market', 'Child(CustomerOrders)').getByRole('link').click()
  await screen.cells('Child(OrderLines)').nth(2).getByRole('link').click()
  await expect(screen.footer('LineTotal')).toHaveText(/[1-9]/)
  const total = (await screen.footer('LineTotal').textContent())!
  await screen.go('Products')
  await screen.go('Customers')
  await expect(screen.footer('LineTotal')).toHaveText(total)
  await screen.cells('Quantity').first().click()
  await screen.keys('{Alt+ArrowLeft}')
  await expect(screen.field('Position')).toHaveValue('3')

  await screen.button('Add').click()
  await screen.button('Add').click()
  await expect(screen.text('Employee is required')).toBeVisible()
  await expect(page.locator('[data-column=EmployeeID]:focus')).toHaveCount(1)
  await screen.keys('{ArrowLeft}')
  await screen.button('Save').click()
  await expect(page.locator('[data-column=EmployeeID]:focus')).toHaveCount(1)
  await screen.button('Dismiss').click()
  await screen.cells('EmployeeID').nth(-2).click()
  await screen.keys('greta', '{Tab}')
  await expect(screen.text('Employee is required')).toBeHidden()
})

test('products are grouped with totals, export as they are shown, and import', async ({ page, demo }) => {
  const screen = await openAt(page, demo.url, 'products')
  await page.getByRole('searchbox').fill('seafood tuna')
  await expect(screen.footer('StockValue')).toHaveText('$603.00')
  await screen.button('Export').click()
  const download = page.waitForEvent('download')
  await page.getByRole('menuitem', { name: /csv/ }).click()
  const exported = readFileSync(await (await download).path(), 'utf8')
  expect(exported).toMatch(
    /^\ufeffProduct,Category,Supplier,.*\r\nTuna Belly,Seafood,Pebble Farms,.*,603.00\r\n$/,
  )

  await screen.button('Import').click()
  const choose = (text) =>
    page
      .locator('[type=file]')
      .setInputFiles({ name: 'new.csv', mimeType: 'text/csv', buffer: Buffer.from(text) })
  await choose(exported)
  await expect(screen.text('Nothing to import')).toBeVisible()
  await choose(exported.replace('Tuna Belly', 'Tuna Loin'))
  await expect(screen.text('1 row ready to import')).toBeVisible()
  await page.getByRole('dialog').getByRole('button', { name: 'Import' }).click()
  await expect(page.locator('[data-state=group]:visible')).toHaveText(/Seafood 2.*\$1,206\.00/)
  await screen.keys('{Control+z}')
  await expect(screen.footer('StockValue')).toHaveText('$603.00')
})

test('an exported product list, with prices changed, imports as those changes alone', async ({
  page,
  demo,
}) => {
  const screen = await openAt(page, demo.url, 'products')
  await screen.button('Export').click()
  const download = page.waitForEvent('download')
  await page.getByRole('menuitem', { name: /xlsx/ }).click()
  const sheet = new DataTable('Products')
  await readXlsx(sheet, readFileSync(await (await download).path()))
  for (const i of [0, 5]) sheet.rows.at(i).set('Unit price', '77.25')

  await screen.button('Import').click()
  const file = {
    name: 'prices.xlsx',
    mimeType: 'application/octet-stream',
    buffer: Buffer.from(await writeXlsx(sheet)),
  }
  await page.locator('[type=file]').setInputFiles(file)
  const dialog = page.getByRole('dialog')
  await expect(dialog.getByRole('radiogroup', { name: 'What the import will do' })).toContainText(
    `0 new2 changed${sheet.rows.count - 2} unchanged0 refused`,
  )
  await expect(dialog.getByRole('insertion')).toHaveText(['$77.25', '$77.25'])
  await dialog.getByRole('button', { name: 'Import' }).click()
  const saving = page.waitForRequest(
    (request) => request.method() === 'POST' && /77\.25/.test(request.postData()),
  )
  await screen.keys('{Control+s}')
  const { changes } = (await saving).postDataJSON()
  expect(changes.map(({ values }) => values)).toEqual([{ UnitPrice: '77.25' }, { UnitPrice: '77.25' }])
})

test('a product is updated live, and its conflict can be settled on another screen', async ({
  page,
  demo,
  context,
}) => {
  const other = await context.newPage()
  const theirs = await openAt(other, demo.url, 'products')
  const mine = await openAt(page, demo.url, 'products')
  const type = async (on, product, text) => {
    await on.bringToFront()
    await cellOf(on, product, 'UnitPrice').click()
    await partsOf(on).keys(text, '{Enter}')
  }
  await type(page, 'Rye Crispbread', '1')
  await type(other, 'Rye Crispbread', '2')
  await type(other, 'Sesame Grissini', '3')
  await theirs.keys('{Control+s}')
  await expect(theirs.text('Saved 2 rows')).toBeVisible()
  await other.close()

  await expect(cellOf(page, 'Sesame Grissini', 'UnitPrice')).toHaveText('$3.00')
  await mine.go('Customers')
  await expect(mine.field('Company')).toBeVisible()
  await mine.keys('{Control+s}')
  await page.getByRole('radio', { name: 'Unit price, Mine: $1.00' }).check()
  await page.getByRole('dialog').getByRole('button', { name: 'Save', exact: true }).click()
  await expect(mine.text('Saved 1 row')).toBeVisible()
})

test('the focus returns to the cell that was being typed in when a conflict is put off', async ({
  page,
  demo,
  context,
}) => {
  const other = await context.newPage()
  const theirs = await openAt(other, demo.url, 'products')
  const mine = await openAt(page, demo.url, 'products')
  await cellOf(page, 'Almond Biscotti', 'UnitPrice').click()
  await mine.keys('1')
  await cellOf(other, 'Almond Biscotti', 'UnitPrice').click()
  await theirs.keys('2', '{Control+s}')
  await expect(theirs.text('Saved 1 row')).toBeVisible()
  await other.close()
  await mine.keys('{Control+s}')
  await mine.button('Decide later').click()
  await expect(cellOf(page.getByRole('treegrid'), 'Almond Biscotti', 'UnitPrice')).toBeFocused()
})

for (const reopened of ['products', 'customers']) {
  test(`a price that was being typed comes back from a draft, on the ${reopened} screen`, async ({
    page,
    demo,
    context,
  }) => {
    const closed = await context.newPage()
    await openAt(closed, demo.url, 'products')
    await cellOf(closed, 'Jasmine Tea', 'UnitPrice').click()
    await closed.keyboard.type('44')
    await expect.poll(() => draftHolds(closed, '"text":"44"')).toBe(true)
    await closed.close()

    const screen = await openAt(page, demo.url, reopened)
    await screen.button('Restore').click()
    await expect(screen.text('1 row unsaved')).toBeVisible()
    await screen.go('Products')
    await expect(cellOf(page, 'Jasmine Tea', 'UnitPrice')).toHaveText('$44.00')
  })
}

test('the theme and the locale are remembered, and dollars stay dollars', async ({ page, demo }) => {
  const screen = await openScreen(page, demo.url, 'GRABI')
  const background = () => page.evaluate(() => getComputedStyle(document.body).backgroundColor)
  const light = await background()
  await page.getByRole('radio', { name: 'Dark' }).check()
  await screen.field('Language and formats').selectOption('de-DE')
  await expect(screen.field('Fracht')).toHaveValue(/\d/)
  await screen.field('Fracht').fill('1.234,5')
  await screen.field('Bestellt am').fill('3.1.2025')
  await screen.keys('{Control+s}')
  await expect(screen.text('1 Zeile gespeichert')).toBeVisible()

  await openScreen(page, demo.url, 'GRABI')
  await expect(screen.field('Fracht')).toHaveValue('1.234,50\u00a0$')
  expect(await background()).not.toBe(light)
  await screen.field('Sprache und Formate').selectOption('en-US')
  await expect(screen.field('Freight')).toHaveValue('$1,234.50')
  await expect(screen.cells('OrderDate').first()).toHaveText('1/3/2025')
  await page.getByRole('radio', { name: 'System' }).check()
  expect(await background()).toBe(light)
})

test('the shortcuts open by key and by button, give the focus back, and do what they say', async ({
  page,
  demo,
}) => {
  const screen = await openScreen(page, demo.url, 'DRICA')
  const list = page.getByRole('dialog', { name: 'Keyboard shortcuts' })
  const quantities = screen.lineCells('Quantity')
  await screen.button('Shortcuts').click()
  await expectNoAxeViolations(page, 'dialog')
  await screen.keys('{F8}')
  await screen.button('Close').click()
  await expect(screen.text('unsaved')).toBeHidden()

  await screen.keys('{F9}', '{ArrowRight}', '{ArrowRight}', '{F2}', '{Control+a}', '321', '{F1}')
  await expect(list).toBeVisible()
  await screen.keys('{Escape}')
  await expect(quantities.first().getByRole('textbox')).toBeFocused()
  await screen.keys('{Enter}', '{Control+d}')
  await expect(quantities.nth(1)).toHaveText('321')
  await screen.keys('{Control+Enter}')
  await expect(page.getByRole('dialog', { name: 'Edit line' }).getByLabel('Product')).toBeFocused()
  await screen.keys('{Escape}')
  await expect(quantities.nth(1)).toBeFocused()
  const count = await quantities.count()
  await screen.keys('{Shift+Space}', '{Delete}')
  await expect(quantities).toHaveCount(count - 1)
  await screen.keys('{F3}', '{F4}')
  await expect(page.getByRole('listbox')).toBeVisible()
})

for (const [colorScheme, width] of [
  ['light', 1280],
  ['dark', 360],
] as const) {
  test(`each screen is accessible and fits at ${width} px, ${colorScheme}`, async ({ page, demo }) => {
    await page.emulateMedia({ colorScheme })
    await page.setViewportSize({ width, height: 700 })
    const screen = await openScreen(page, demo.url, 'FENCA')
    for (const name of ['Orders', 'Customers', 'Employees', 'Products']) {
      await screen.go(name)
      await expect(page.locator('.rb-grid-foot:visible').last()).toHaveText(/\$\d/)
      await expectNoAxeViolations(page, 'html')
      expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(width)
    }
  })
}

test('employees are a tree, and a new report is saved under their manager', async ({ page, demo }) => {
  const screen = await openAt(page, demo.url, 'employees')
  await expect(screen.cells('Sales').first()).toContainText(/^Σ \$\d/)
  await screen.cells('Title').filter({ hasText: 'Sales Manager' }).first().click()
  await screen.keys('{Insert}', 'Zeller', '{Tab}', 'Wim', '{Control+s}')
  await expect(screen.text('Saved 1 row')).toBeVisible()
  await page.reload()
  await expect(rowOf(page, 'Zeller')).toHaveAttribute('aria-level', '3')
})
