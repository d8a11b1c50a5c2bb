import { expect, expectNoAxeViolations, test } from '../support/test.js'
import { openGrid } from './grid.js'

test('a table style follows the table on show', async ({ page }) => {
  const grid = await openGrid(page, 'styles--table-styles')
  await expect(grid.row(1).locator('[data-column]')).toHaveText([
    'No.',
    'Ship to',
    'Ordered',
    'Freight',
    'Total',
    'Payment',
  ])
  await expect(grid.row(7).getByRole('gridcell')).toHaveText([
    '1006',
    'Aarhus',
    'Mar 15, 2026',
    'Free',
    '$105.30',
    'Mark paid',
  ])
  await expect(grid.row(3)).toHaveCSS('height', '40px')
  await expect(grid.row(3)).toHaveClass(/unpaid/)
  await expect(grid.cell(3, 'Total')).toHaveClass(/large/)
  const background = (row: number) =>
    grid.row(row).evaluate((element) => getComputedStyle(element).backgroundColor)
  expect(await background(5)).not.toBe(await background(4))
  await expectNoAxeViolations(page)

  await grid.cell(3, 'ShipTo').dblclick()
  await expect(grid.editor).toHaveCount(0)
  await grid.keys('End', 'Enter', 'Enter')
  await expect(grid.cell(3, 'Paid')).toHaveText('Paid')
  await expect(grid.cell(3, 'Paid')).toBeFocused()
  await grid.keys('ArrowLeft', 'ArrowLeft', 'F2', 'ArrowUp', 'Enter')
  await expect(grid.cell(3, 'Freight')).toHaveText('$47.25')

  await page.getByLabel('Show products').check()
  await expect(grid.element.getByRole('columnheader')).toHaveText(['Name', 'Price'])
  await grid.header('Price').click()
  await expect(grid.header('Price')).not.toHaveAttribute('aria-sort')
})

test('columns are arranged by pointer and by keyboard, and the layout is restored', async ({ page }) => {
  const grid = await openGrid(page, 'styles--saved-layout')
  const titles = grid.row(1).locator('[data-column]')
  await grid.drag(grid.header('OrderID').locator('.rb-grid-resizer'), 40)
  expect(await grid.widthOf('OrderID')).toBe(130)
  await grid.header('ShipTo').locator('.rb-grid-resizer').dblclick()
  expect(await grid.widthOf('ShipTo')).toBeLessThan(110)
  await grid.drag(grid.header('Ordered'), grid.header('CustomerID'))
  await expect(grid.element.locator('[aria-sort]')).toHaveCount(0)
  await grid.keys('Shift+ArrowRight', 'Alt+ArrowRight', 'Enter', 'ArrowRight', 'Alt+ArrowDown')
  await expect(page.getByRole('menuitem').first()).toBeFocused()
  await grid.keys('"pin"', 'Enter')
  await expect(grid.header('ShipTo')).toBeFocused()
  await grid.choose('Paid', 'Hide column')

  await page.reload()
  await expect(titles).toHaveText(['Ship to', 'Order', 'Customer', 'Ordered', 'Freight', 'Total'])
  await expect(grid.header('Ordered')).toHaveAttribute('aria-sort', 'ascending')
  expect([await grid.widthOf('OrderID'), await grid.widthOf('Ordered')]).toEqual([130, 135])
  await grid.cell(2, 'OrderID').click()
  await grid.keys('End')
  await expect(grid.cell(2, 'ShipTo')).toBeInViewport({ ratio: 1 })

  await grid.choose('Freight', 'Columns')
  await page.getByRole('menuitemcheckbox', { name: 'Paid' }).click()
  await expect(titles).toHaveCount(7)
  await page.getByRole('menuitem', { name: 'Reset layout' }).click()
  await expect(titles).toHaveText(['Order', 'Customer', 'Ship to', 'Ordered', 'Freight', 'Paid', 'Total'])
  await expect(grid.element.locator('[aria-sort]')).toHaveCount(0)
})

test('right to left, the arrows and the resizing are mirrored', async ({ page }) => {
  const grid = await openGrid(page, 'styles--saved-layout', {
    direction: 'rtl',
    theme: 'dark',
    density: 'compact',
  })
  await expect(grid.row(2)).toHaveCSS('height', '28px')
  await grid.drag(grid.header('OrderID').locator('.rb-grid-resizer'), -40)
  expect(await grid.widthOf('OrderID')).toBe(130)
  await grid.cell(2, 'OrderID').click()
  await grid.keys('ArrowLeft')
  await expect(grid.cell(2, 'CustomerID')).toBeFocused()
  await grid.keys('Shift+End', 'End')
  await expect(grid.cell(2, 'Total')).toBeInViewport({ ratio: 0.95 })
  await grid.keys('Shift+Space')
  await expectNoAxeViolations(page)
})

for (const story of ['styles--saved-layout', 'data--many-columns']) {
  test(`cells stay under their headers, and row headers in view, once ${story} is too wide`, async ({
    page,
  }) => {
    const grid = await openGrid(page, story)
    await page.setViewportSize({ width: 500, height: 600 })
    await grid.row(2).getByRole('gridcell').first().click()
    await grid.keys('End')
    await expect(grid.row(2).getByRole('gridcell').last()).toBeInViewport({ ratio: 0.9 })
    await expect(grid.rowHeader(3)).toBeInViewport({ ratio: 0.9 })
    const starts = (row) =>
      grid.row(row).evaluate(({ children }) => [...children].map((cell) => cell.getBoundingClientRect().x))
    expect(await starts(3)).toEqual(await starts(1))
  })
}
