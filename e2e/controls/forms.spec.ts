import { expect, expectNoAxeViolations, openStory, test } from '../support/test.js'

const button = (page, name) => page.getByRole('button', { name, exact: true })

test('an order is added and saved by keyboard alone', async ({ page }) => {
  await openStory(page, 'controls-bindingnavigator--basic')
  await page.keyboard.press('Tab')
  await page.keyboard.press('Tab')
  await page.keyboard.press('ArrowRight')
  await page.keyboard.press('Enter')
  await expect(button(page, 'Last')).toBeFocused()
  await expect(page.getByLabel('Position')).toHaveValue('3')
  await page.keyboard.press('ArrowRight')
  await page.keyboard.press('Enter')
  await expect(page.getByLabel('Ship name')).toBeFocused()
  for (const text of ['Corner Shop', 'zur', '1/2/26']) {
    await page.keyboard.type(text)
    await page.keyboard.press('Tab')
  }
  await page.keyboard.type('12.5')
  await page.keyboard.press('Control+s')
  await expect(page.getByRole('status')).toHaveText('Saved 1 row')
  await expect(page.getByLabel('City')).toHaveValue('Zürich')
  await expect(page.getByLabel('Order date')).toHaveValue('1/2/2026')
  await expect(page.getByLabel('Freight')).toHaveValue('$12.50')
  await expect(page.getByLabel('Freight')).toBeFocused()
  await expectNoAxeViolations(page)
})

test('a failed save says why and keeps the edit, which the page then guards', async ({ page }) => {
  await openStory(page, 'controls-bindingnavigator--save-fails')
  await page.getByLabel('Ship name').click()
  await page.getByLabel('Ship name').fill('Harbour Café')
  await button(page, 'Save').click()
  await expect(page.getByRole('alert')).toHaveText('Not saved. The server cannot be reached.')
  await expect(page.getByLabel('Ship name')).toHaveValue('Harbour Café')
  await expectNoAxeViolations(page)

  const warned = page.waitForEvent('dialog')
  await page.close({ runBeforeUnload: true })
  const warning = await warned
  expect(warning.type()).toBe('beforeunload')
  await warning.accept()
})

test('messages that appear on blur do not make the click miss', async ({ page }) => {
  await page.setViewportSize({ width: 260, height: 900 })
  await openStory(page, 'controls-bindingnavigator--basic')
  await page.getByLabel('Ship name').fill('')
  await page.getByLabel('City').fill('a city whose name is so long that its message takes several lines')
  await page.getByLabel('City').press('F4')
  await page.getByLabel('Insured').click({ delay: 100 })
  await expect(page.getByLabel('Insured')).not.toBeChecked()
  const message = page.locator('.rb-error', { hasText: 'Nothing in the list' })
  await expect
    .poll(() => message.evaluate((box) => box.scrollHeight <= box.clientHeight && box.clientHeight > 40))
    .toBe(true)
})

test('totals follow typing in a dialog, and return on Cancel', async ({ page }) => {
  await openStory(page, 'controls-editdialog--live-totals')
  await page.keyboard.press('Tab')
  await page.keyboard.press('Enter')
  await expect(page.getByLabel('Product')).toBeFocused()
  await expectNoAxeViolations(page, '[role=dialog]')
  await page.keyboard.press('Tab')
  await page.keyboard.press('Tab')
  await page.keyboard.type('10')
  await expect(page.getByLabel('Line total')).toHaveValue('$45.00')
  await expect(page.getByLabel('Order total')).toHaveText('$55.00')
  await button(page, 'Cancel').click()
  await expect(page.getByLabel('Order total')).toHaveText('$19.00')
  await expect(button(page, 'Edit line')).toBeFocused()

  await page.keyboard.press('Enter')
  await page.getByLabel('Quantity').fill('0')
  await page.keyboard.press('Enter')
  await expect(page.getByLabel('Quantity')).toHaveAccessibleDescription('Order at least one')
  await page.getByLabel('Quantity').fill('4')
  await page.keyboard.press('Enter')
  await expect(page.getByRole('dialog')).toBeHidden()
  await expect(page.getByLabel('Order total')).toHaveText('$28.00')
})

test('in a dialog, Esc closes a popup, then reverts the field, then cancels', async ({ page }) => {
  await openStory(page, 'controls-editdialog--basic')
  await button(page, 'Edit order').click()
  const dialog = page.getByRole('dialog', { name: 'Order' })
  await page.getByLabel('City').click()
  await page.getByRole('option', { name: 'Lyon' }).click()
  await page.keyboard.press('ArrowDown')
  await page.keyboard.press('Escape')
  await expect(page.getByRole('listbox')).toBeHidden()
  await expect(page.getByLabel('City')).toHaveValue('Lyon')
  await page.keyboard.press('Tab')
  await page.keyboard.press('Alt+ArrowDown')
  await expect(page.getByRole('gridcell', { selected: true })).toBeFocused()
  await page.keyboard.press('Escape')
  await page.keyboard.type('soon')
  await page.keyboard.press('Escape')
  await expect(page.getByLabel('Order date')).toHaveValue('8/27/2021')
  await page.mouse.click(5, 5)
  await expect(dialog).toBeVisible()
  await page.keyboard.press('Escape')
  await expect(dialog).toBeHidden()
  await button(page, 'Edit order').click()
  await expect(page.getByLabel('City')).toHaveValue('Malmö')
})

test('the summary leads to a field by keyboard', async ({ page }) => {
  await openStory(page, 'controls-errorsummary--basic')
  await page.getByLabel('Ship name').fill('')
  await page.keyboard.press('Tab')
  await page.keyboard.press('Tab')
  await expect(page.getByRole('link', { name: 'Ship name is required' })).toBeFocused()
  await page.keyboard.press('Enter')
  await expect(page.getByLabel('Ship name')).toBeFocused()
})

test("a navigator's buttons are chosen, ordered and replaced", async ({ page }) => {
  await openStory(page, 'controls-bindingnavigator--own-buttons')
  await expect(page.getByRole('toolbar').getByRole('button')).toHaveText([
    'New order',
    'Cancel',
    'Previous',
    'Next',
    'Save',
  ])
  await page.getByRole('button', { name: 'New order' }).click()
  await expect(page.getByRole('textbox').first()).toBeFocused()
  await expect(page.getByRole('textbox').first()).toHaveValue('')
})
