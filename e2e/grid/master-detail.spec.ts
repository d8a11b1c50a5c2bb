import { expect, expectNoAxeViolations, test } from '../support/test.js'
import { Grid, openGrid } from './grid.js'

test('rows expand to editable grids, to any depth', async ({ page }) => {
  const customers = await openGrid(page, 'master-detail--nested-grids')
  const [orders, lines] = [Grid.named(page, 'Orders'), Grid.named(page, 'Order lines')]
  await customers.keys('Tab', 'ArrowDown', 'ArrowLeft', 'ArrowRight')
  await expect(customers.row(3)).toHaveAttribute('aria-expanded', 'true')
  await customers.keys('ArrowDown', 'Enter')
  await expect(orders.cell(2, 'OrderID')).toBeFocused()
  await orders.keys('ArrowLeft', 'ArrowRight', 'ArrowDown', 'Enter', 'End', 'ArrowLeft', '"10"', 'Enter')
  await expect(orders.cell(2, 'Total')).toHaveText('$173.90')
  await expectNoAxeViolations(page)
  await lines.keys('Escape', 'Escape')
  await expect(customers.row(4).getByRole('gridcell').first()).toBeFocused()

  await lines.cell(4, 'ProductID').click()
  await lines.keys('"green t"', 'Tab', 'Tab', '"0"')
  await customers.cell(2, 'Name').click()
  await expect(page.getByText('Quantity: Order at least one').first()).toBeVisible()
  await lines.cell(4, 'Quantity').dblclick()
  await lines.keys('"2"')
  await customers.row(3).locator('.rb-grid-expander').click()
  await expect(orders.element).toHaveCount(0)
  expect(await page.evaluate('shop.tables.Lines.find(1002, 5).LineTotal')).toBe('12')
})

test('drill-down shows children in place, and Back restores the position and the scroll', async ({
  page,
}) => {
  const grid = await openGrid(page, 'master-detail--drill-down-with-menus')
  await grid.row(3).getByRole('link', { name: 'Orders' }).click()
  await expect(grid.element).toHaveAccessibleName('Orders')
  await expect(grid.cell(2, 'OrderID')).toBeFocused()
  await grid.keys('PageDown', 'PageDown', 'PageDown', 'End')
  const [top, row] = [
    await grid.scrollTop(),
    Number(await page.locator('[aria-current]').getAttribute('aria-rowindex')),
  ]
  expect(top).toBeGreaterThan(500)
  await grid.keys('Enter')
  await expect(grid.column('ProductID')).toHaveCount(2)
  await expect(page.getByRole('listitem')).toHaveText([/Épicerie du Port/, /Ship to/])
  await expectNoAxeViolations(page)
  await page.getByRole('button', { name: 'Parent rows' }).click()
  await expect(page.getByRole('listitem')).toHaveCount(0)

  await page.getByRole('button', { name: 'Back' }).click()
  await expect(grid.cell(row, 'Child(OrderLines)')).toBeFocused()
  expect(await grid.scrollTop()).toBe(top)
  await grid.keys('Alt+ArrowLeft')
  await expect(grid.cell(3, 'Child(CustomerOrders)')).toBeFocused()
})

test("a row's menu makes it current and has its table's commands", async ({ page }) => {
  const grid = await openGrid(page, 'master-detail--drill-down-with-menus')
  await grid.cell(4, 'Name').click({ button: 'right' })
  await expect(grid.row(4)).toHaveAttribute('aria-current', 'true')
  await expectNoAxeViolations(page, '[role=menu]')
  await page.getByRole('menuitem', { name: 'Check credit' }).click()
  await expect(grid.alert).toHaveText('The credit agency did not answer')
  await grid.cell(2, 'CustomerID').dblclick()
  await expect(page.getByRole('status')).toHaveText('Opened Windmill Foods')

  await grid.keys('End', 'Enter', 'ArrowDown', 'Shift+ArrowDown', 'Shift+F10')
  await expect(page.getByRole('menu')).toBeVisible()
  await grid.keys('Escape')
  await expect(grid.cell(3, 'OrderID')).toBeFocused()
  await grid.keys('Shift+F10')
  await expect(page.getByRole('menuitem', { name: 'Mark as paid' })).toBeFocused()
  await grid.keys('Enter')
  await expect(grid.element.locator('[data-changed]')).toHaveCount(2)
  await expect(grid.cell(3, 'OrderID')).toBeFocused()
})

test('the keyboard keeps a nested cell in view of the grid around it', async ({ page }) => {
  await page.setViewportSize({ width: 900, height: 360 })
  const customers = await openGrid(page, 'master-detail--nested-grids')
  await customers.keys(
    'Tab',
    'ArrowDown',
    'ArrowDown',
    'ArrowLeft',
    'ArrowRight',
    'ArrowDown',
    'Enter',
    'Control+End',
  )
  await expect(Grid.named(page, 'Orders').cell(4, 'Total')).toBeInViewport({ ratio: 0.9 })
})
