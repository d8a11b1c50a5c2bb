import type { Page } from '@playwright/test'
import { expect, expectNoAxeViolations, openStory, test } from '../support/test.js'

async function open(page: Page) {
  await openStory(page, 'tools-undo--orders')
  const cells = (name: string) => (column: string) =>
    page
      .getByRole('grid', { name, exact: true })
      .locator(`[role=gridcell][data-column=${column}]`)
      .filter({ hasText: /./ })
  return {
    orders: cells('Orders'),
    lines: cells('Order lines'),
    box: page.getByLabel('Destination'),
    button: (name: string) => page.getByRole('button', { name, exact: true }),
    press: (key: string) => page.keyboard.press(key),
    type: (text: string) => page.keyboard.type(text),
  }
}

test('keys undo and redo in the grids, and go to the row through its master', async ({ page }) => {
  const { orders, lines, box, button, press, type } = await open(page)
  await expect(button('Undo')).toBeDisabled()
  await lines('Quantity').nth(1).click()
  await type('77\n')
  await orders('ShipTo').nth(2).click()
  await button('Delete').click()
  await orders('ShipTo').nth(1).click()
  await press('Control+z')
  await expect(orders('ShipTo')).toHaveText(['Utrecht', 'Lyon', 'Galway', 'Köln'])
  await expect(box).toHaveValue('Galway')
  await expect(orders('ShipTo').nth(2)).toBeFocused()
  await press('Meta+z')
  await expect(box).toHaveValue('Utrecht')
  await expect(lines('Quantity')).toHaveText(['2', '10', '12'])
  await expect(page.getByText(/^Undone in Order lines/)).toBeVisible()
  await expect(button('Undo')).toBeDisabled()
  await expectNoAxeViolations(page)
  await press('Control+Shift+z')
  await expect(lines('Quantity')).toHaveText(['2', '77', '79'])
  await press('Control+y')
  await expect(orders('ShipTo')).toHaveText(['Utrecht', 'Lyon', 'Köln'])
  await button('Undo').click()

  // The focus stays in the grid when its row goes, and a cell that is being typed in keeps its own undo.
  await lines('ProductID').nth(1).click()
  await press('ArrowDown')
  await type('green t\n')
  await expect(lines('Quantity')).toHaveCount(4)
  await press('ArrowUp')
  await press('Control+z')
  await expect(lines('Quantity')).toHaveCount(3)
  await expect(page.locator('[role=gridcell]:focus')).toHaveCount(1)
  await lines('Quantity').first().click()
  await type('5')
  await press('Control+z')
  await expect(page.locator('[role=gridcell] input:focus')).toHaveCount(1)
  await expect(orders('ShipTo')).toHaveCount(4)
})

test('a box keeps its own undo while it is typed in, and refused text is not lost', async ({ page }) => {
  const { orders, box, button, press, type } = await open(page)
  await orders('Freight').first().click()
  await type('55\n')
  await box.click()
  await press('End')
  await type('x')
  await press('Control+z')
  await expect(box).toHaveValue('Lyon')
  await expect(orders('Freight').first()).toHaveText('$55.00')
  await type('nais')
  await button('Undo').click()
  await expect(box).toHaveValue('Lyon')
  await press('Control+y')
  await expect(box).toHaveValue('Lyonnais')

  await box.fill('')
  await button('Undo').click()
  await expect(page.getByText('Not undone. Finish or cancel the current edit first')).toBeVisible()
  await expect(box).toHaveValue('')
  await button('Cancel').click()
  await expect(page.getByText(/^Not undone/)).toBeHidden()
  await page.evaluate(`shop.tables.Orders.load([{ OrderID: 1002, ShipTo: 'Nice' }], 'overwriteChanges')`)
  await press('Control+z')
  await expect(page.getByText(/^Not undone. Someone else has changed/)).toBeVisible()
  await expect(box).toHaveValue('Nice')
  await press('Control+z')
  await expect(orders('Freight').first()).toHaveText('$9.00')
})

test('in a dialog the keys work on its own row, and never move it to another', async ({ page }) => {
  const { orders, button, press, type } = await open(page)
  await orders('Freight').first().click()
  await type('55\n')
  await button('Open').click()
  const dialog = page.getByRole('dialog')
  const shipTo = dialog.getByLabel('Ship to')
  await shipTo.fill('Metz')
  await press('Tab')
  await press('Control+z')
  await expect(shipTo).toHaveValue('Lyon')
  await press('Control+z')
  await expect(dialog.getByText('Not undone. Close this dialog first')).toBeVisible()
  await press('Control+y')
  await expect(shipTo).toHaveValue('Metz')
  await button('OK').click()
  await button('Undo').click()
  await button('Undo').click()
  await expect(orders('Freight').first()).toHaveText('$9.00')
})
