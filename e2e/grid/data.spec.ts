import { expect, expectNoAxeViolations, test } from '../support/test.js'
import { Grid, openGrid } from './grid.js'

test('columns come from the schema, and the keys follow the grid pattern', async ({ page }) => {
  const grid = await openGrid(page, 'data--from-schema')
  await expect(grid.element).toHaveAccessibleName('Orders')
  await expect(grid.cell(2, 'CustomerID')).toHaveText('Windmill Foods')
  await expect(grid.cell(2, 'Paid').getByRole('checkbox')).toBeChecked()
  await expect(grid.cell(2, 'Freight')).toHaveCSS('text-align', 'right')
  await expectNoAxeViolations(page)
  const steps = [
    ['Tab', 2, 'OrderID'],
    ['ArrowUp', 1, 'OrderID'],
    ['End', 1, 'Total'],
    ['Control+Home', 2, 'OrderID'],
    ['Control+End', 13, 'Total'],
    ['ArrowDown', 14, 'Total'],
  ] as const
  for (const [key, row, column] of steps) {
    await grid.keys(key)
    await expect(grid.cell(row, column)).toBeFocused()
  }
  await expect(grid.element.locator('[tabindex="0"]')).toHaveCount(1)
  await grid.keys('Tab')
  await expect(grid.element.locator(':focus')).toHaveCount(0)
})

test("edits reach an array's objects", async ({ page }) => {
  const grid = await openGrid(page, 'data--from-an-array')
  await grid.cell(3, 'inStock').click()
  await grid.keys('"36"', 'Tab', 'Tab', '"Rivet"', 'Enter')
  expect(await page.evaluate('parts.map((p) => [p.part, p.inStock])')).toEqual([
    ['Hex bolt', 420],
    ['Wing nut', 36],
    ['Rivet', undefined],
  ])
})

test('a million rows can be reached, sorted, grouped, selected and pasted into', async ({ page }) => {
  test.slow()
  const grid = await openGrid(page, 'data--million-rows')
  await expect(grid.element).toHaveAttribute('aria-rowcount', '1000004', { timeout: 90_000 })
  await grid.scrollTo(1e9)
  await expect(grid.cell(1_000_002, 'ID')).toHaveText('1000000')
  await expect(grid.cell(1_000_002, 'ID')).toBeInViewport({ ratio: 0.9 })
  await grid.scrollTo(0)
  await grid.cell(3, 'ID').click()
  await page.mouse.wheel(0, 35 * 20)
  await expect(grid.cell(23, 'ID')).toBeInViewport({ ratio: 0.9 })
  await grid.keys('Control+End', 'PageUp', 'Control+End', 'ArrowUp')
  await expect(grid.cell(1_000_001, 'Shipped')).toBeFocused()
  await expect(grid.cell(1_000_002, 'Shipped')).toBeInViewport({ ratio: 0.9 })
  expect(await grid.rows.count()).toBeLessThan(30)

  await grid.keys('Home', 'ArrowRight')
  await grid.paste('Pasted\tMoon\t1/1/26\t2\t0.01\n'.repeat(10_000))
  await expect(grid.element).toHaveAttribute('aria-rowcount', '1010002')
  await grid.keys('Control+a')
  await expect(grid.row(1_000_001)).toHaveAttribute('aria-selected', 'true')
  await grid.header('Price').click()
  await expect(grid.cell(3, 'Price')).toHaveText('$0.00')
  await grid.choose('Region', 'Group by this column')
  await page.getByLabel('Filter Item').fill('pasted')
  await expect(grid.row(3)).toContainText('Region Moon 10,000')
  await expect(grid.cell(3, 'Price')).toHaveText('$100.00')
})

test('only the columns in view are drawn', async ({ page }) => {
  const grid = await openGrid(page, 'data--many-columns')
  await grid.keys('Tab', 'Control+End')
  await expect(grid.cell(201, 'Day 300')).toBeInViewport({ ratio: 0.9 })
  await expect(grid.cell(201, 'Day 300')).toHaveAttribute('aria-colindex', '301')
  expect(await grid.row(201).getByRole('gridcell').count()).toBeLessThan(20)
})

test('empty, loading and failed grids say so', async ({ page }) => {
  await openGrid(page, 'data--states')
  await expect(page.getByText('No orders yet')).toBeVisible()
  await expect(Grid.named(page, 'Loading').element).toHaveAttribute('aria-busy', 'true')
  await expect(page.getByRole('alert')).toHaveText('The rows could not be loaded. The server did not answer.')
  await expectNoAxeViolations(page)
})

test('a second grid on the table shows rows by their state', async ({ page }) => {
  const grid = await openGrid(page, 'data--row-state-filters')
  const other = Grid.named(page, 'By row state')
  await grid.cell(2, 'ShipTo').click()
  await grid.keys('"Delft"', 'Enter', 'Shift+Space', 'Delete')
  await expect(other.column('ShipTo')).toHaveText(['Utrecht'])
  await page.getByLabel('Rows to show').selectOption('modifiedCurrent')
  await expect(other.column('ShipTo')).toHaveText(['Delft'])
  await page.getByLabel('Rows to show').selectOption('deleted')
  await expect(other.column('ShipTo')).toHaveText(['Lyon'])
})
