import { expect, expectNoAxeViolations, openStory, test } from '../support/test.js'

// These follow what each recipe's text tells its reader to try. The light theme is covered with every other story.
const open = (page, recipe) => openStory(page, `recipes-${recipe}--recipe`, { theme: 'dark' })
const cells = (page, column) => page.locator(`[role=gridcell][data-column=${column}]`)

async function typeOver(cell, text) {
  await cell.click()
  await cell.page().keyboard.type(text)
  await cell.page().keyboard.press('Enter')
}

test('master-detail: the lines follow the invoice, and the total follows the lines', async ({ page }) => {
  await open(page, 'master-detail')
  await page.getByRole('combobox', { name: 'Invoice' }).press('ArrowDown')
  await page.getByRole('option', { name: 'Linden Market' }).click()
  await typeOver(cells(page, 'Hours').first(), '10')
  await expect(page.getByLabel('Total')).toHaveText('$950.00')
  await typeOver(cells(page, 'Work').last(), 'Flyers')
  await expect(page.getByLabel('Total')).toHaveText('$1,030.00')
})

test('many-to-many: ticks add and delete link rows', async ({ page }) => {
  await open(page, 'many-to-many')
  await page.getByRole('option', { name: 'Eggs' }).click()
  await page.getByRole('option', { name: 'Milk' }).click()
  await expect(cells(page, 'AllergenID')).toHaveText(['Fish', 'Nuts', 'Eggs'])
})

test('plain arrays: an edit reaches the array', async ({ page }) => {
  await open(page, 'plain-arrays')
  await page.getByLabel('In stock').fill('7')
  await page.getByRole('button', { name: 'Show the array' }).click()
  await expect(page.locator('.story pre')).toContainText('"stock": 7,')
})

test('an existing REST API: a save becomes its requests, and its refusal is shown', async ({ page }) => {
  await open(page, 'an-existing-rest-api')
  await expect(cells(page, 'title')).toHaveCount(4)
  await typeOver(cells(page, 'title').last(), 'Emma')
  await page.keyboard.press('Control+s')
  await expect(cells(page, 'id').nth(3)).toHaveText('4')
  await typeOver(cells(page, 'price').first(), '-1')
  await page.keyboard.press('Control+s')
  await expect(page.getByRole('log', { name: 'Requests' })).toContainText(
    /201 POST.*422 PATCH \/api\/books\/1/s,
  )
  await expect(cells(page, 'price').first()).toHaveAttribute('aria-invalid', 'true')
  await expectNoAxeViolations(page)
})

test("zod: a column's rule and a row's rule each hold the row", async ({ page }) => {
  await open(page, 'validation-with-zod')
  const field = (name) => page.getByRole('textbox', { name })
  await field('Guests').fill('5')
  await page.getByRole('button', { name: 'Next' }).click()
  await expect(field('Guests')).toHaveAccessibleDescription(/A room sleeps four/)
  await field('Guests').fill('4')
  await field('Departure').fill('5/1/2026')
  await page.getByRole('button', { name: 'Next' }).click()
  await expect(field('Departure')).toHaveAccessibleDescription(/Leave after you arrive/)
  await expect(field('Email')).toHaveValue('guest@example.com')
})

test('a third-party input: the slider edits the row, is focused for its error, and is cancelled', async ({
  page,
}) => {
  await open(page, 'a-third-party-input')
  const slider = page.getByRole('slider', { name: /Discount/ })
  await slider.press('ArrowRight')
  await expect(cells(page, 'Now').first()).toHaveText('28.00')
  await slider.press('End')
  await page.getByRole('button', { name: 'Next' }).click()
  await expect(slider).toBeFocused()
  await expect(slider).toHaveAccessibleDescription('The greatest discount is 75%')
  await page.getByRole('button', { name: 'Cancel' }).click()
  await expect(slider).toHaveValue('25')
})

test('conflicts: the second desk to save is asked', async ({ page }) => {
  await open(page, 'conflicts')
  const desk = (name) => page.getByRole('region', { name })
  for (const [name, price] of [
    ['Front desk', '10'],
    ['Back office', '11'],
  ]) {
    await desk(name).getByLabel('Price').fill(price)
    await desk(name).getByRole('button', { name: 'Save', exact: true }).click()
    await expect(desk('Front desk')).toContainText('Saved 1 row')
  }
  await page.getByRole('radio', { name: 'Price, Theirs' }).press('Space')
  await page.keyboard.press('Enter')
  await expect(desk('Back office').getByLabel('Price')).toHaveValue('$10.00')
})

test('filter expressions: the examples apply, and a fault is marked where it lies', async ({ page }) => {
  await open(page, 'filter-expressions')
  for (const [name, count] of [
    ['LIKE', 2],
    [' IN ', 3],
    ['IS NULL', 1],
    ['Added', 2],
    ['Avg', 3],
  ] as const) {
    await page
      .locator('.row > button')
      .filter({ hasText: new RegExp(name) })
      .click()
    await expect(cells(page, 'Name')).toHaveCount(count)
    await expect(page.locator('mark')).toBeHidden()
  }
  await page.getByLabel('Filter').fill('Stock > 0 AND Nmae = 1')
  await expect(page.locator('mark')).toHaveText('N')
  await expect(page.getByText('At character 15')).toBeVisible()
  await expect(cells(page, 'Name')).toHaveCount(3)
  await expectNoAxeViolations(page)
})
