import { expect, expectNoAxeViolations, openStory, test } from '../support/test.js'

async function meetConflicts(page, story, globals = {}) {
  await openStory(page, `tools-conflictdialog--${story}`, globals)
  await page.getByRole('button', { name: 'Save', exact: true }).click()
  const dialog = page.getByRole('dialog')
  await expect(dialog).toBeFocused()
  return { dialog, radio: (name) => dialog.getByRole('radio', { name }) }
}

test('a conflict is resolved by keyboard, and closing it loses neither edits nor choices', async ({
  page,
}) => {
  const { dialog, radio } = await meetConflicts(page, 'basic')
  await expect(dialog.getByRole('heading', { name: 'Orders: Order 1001 (Harbour Deli & Bar)' })).toBeVisible()
  await expect(dialog.getByRole('row', { name: /^City/ }).getByRole('cell')).toHaveText([
    'Malmö',
    'Bern',
    'Zürich',
  ])
  await expect(radio('Ship name, Mine')).toBeChecked()
  await expect(radio('Order date, Theirs: 8/29/2021')).toBeChecked()
  await expectNoAxeViolations(page, '.rb-dialog')

  await page.keyboard.press('Control+s')
  await expect(radio('City, Mine')).toBeFocused()
  await page.keyboard.press('ArrowRight')
  await expect(dialog.getByRole('status')).toHaveText('1 choice left to make')
  await page.keyboard.press('Escape')
  await expect(page.getByRole('alert')).toContainText('Someone else has changed this row')
  await expect(page.getByLabel('Freight', { exact: true })).toHaveValue('$40.00')

  await page.keyboard.press('Control+s')
  await expect(radio('City, Theirs')).toBeChecked()
  await expect(dialog).toBeFocused()
  await page.keyboard.press('Control+s')
  await expect(radio('Freight, Mine: $40.00')).toBeFocused()
  await page.keyboard.press('Space')
  await page.keyboard.press('Enter')
  await expect(page.getByText('Saved 1 row')).toBeVisible()
  await expect(page.getByLabel('City', { exact: true })).toHaveValue('Zürich')
  await expect(page.getByLabel('Order date', { exact: true })).toHaveValue('8/29/2021')
  await expect(page.getByLabel('Freight', { exact: true })).toHaveValue('$40.00')
})

test('updates against deletions are resolved both ways, on a phone in the dark', async ({ page }) => {
  await page.setViewportSize({ width: 375, height: 800 })
  const { dialog, radio } = await meetConflicts(page, 'several', { theme: 'dark' })
  await expectNoAxeViolations(page, '.rb-dialog')
  expect(
    await dialog.locator('.rb-dialog-body').evaluate((body) => body.scrollWidth - body.clientWidth),
  ).toBe(0)
  await dialog.getByRole('button', { name: 'Prefer theirs' }).click()
  await expect(radio('Keep it with their changes')).toBeChecked()
  await expect(radio('Put it back with my changes')).toHaveAccessibleDescription(/^Adds this row.* again\./)
  await expect(radio('Leave it deleted')).toHaveAccessibleDescription(
    /^Removes this row.*, with your changes\./,
  )
  await expect(radio('Delete it anyway')).toHaveAccessibleDescription(/^Deletes this row/)
  await radio('Put it back with my changes').check()
  await dialog.getByRole('button', { name: 'Save', exact: true }).click()
  await expect(page.getByText('Saved 2 rows')).toBeVisible()
  await expect(page.getByText('of 3')).toBeVisible()
})

test('Save leads to an open choice on another page', async ({ page }) => {
  const { dialog } = await meetConflicts(page, 'many')
  for (const mine of await dialog.getByRole('radio', { name: 'Name, Mine' }).all()) await mine.press('Space')
  await page.keyboard.press('Enter')
  await expect(dialog.getByText('11–12 of 12')).toBeVisible()
  await expect(dialog.getByRole('radio').first()).toBeFocused()
})
