import { expect, expectNoAxeViolations, test } from '../support/test.js'
import { openGrid } from './grid.js'

test('an unbound column edits its row and is passed over, and two columns share a field', async ({
  page,
}) => {
  const grid = await openGrid(page, 'columns--unbound')
  await grid.cell(2, 'raise').click({ position: { x: 80, y: 5 } })
  await grid.keys('Enter', 'Enter')
  await expect(grid.cell(2, 'Pay')).toHaveText('$8,100')
  await grid.cell(3, 'city').click()
  await grid.keys('"porto"', 'Tab')
  await expect(grid.cell(3, 'CityID')).toHaveText('3')
  await expect(grid.cell(3, 'Pay')).toBeFocused()
  await grid.keys('Shift+Space')
  expect(await grid.copy()).toBe('Bruno\t3\tPorto\t$7,000')
  await grid.header('city').click()
  await expect(grid.cell(2, 'city')).toHaveText('Lisbon')
  await expect(grid.header('CityID')).not.toHaveAttribute('aria-sort')
  await grid.header('CityID').click()
  await expect(grid.cell(2, 'city')).toHaveText('Lyon')
  await expect(grid.header('CityID')).toHaveAttribute('aria-sort', 'ascending')
})

test('a list and a lock follow the row, for typing, pasting, filling and a form', async ({ page }) => {
  const grid = await openGrid(page, 'columns--by-row')
  await grid.cell(2, 'CityID').click()
  await grid.keys('F2', 'F4')
  await expect(page.getByRole('option')).toHaveText(['Lyon', 'Nantes'])
  await grid.keys('Escape', 'Escape')
  await grid.paste('Porto')
  await expect(grid.alert).toContainText('Nothing in the list matches “Porto”')
  await grid.cell(4, 'CityID').click()
  await grid.keys('Control+d')
  await expect(grid.alert).toContainText('Carmen, City: Nothing in the list matches “Nantes”')
  await grid.cell(2, 'Land').click()
  await grid.paste('Portugal\tLisbon')
  await expect(grid.cell(2, 'CityID')).toHaveText('Lisbon')

  await grid.cell(5, 'CityID').click()
  await grid.keys('"porto"', 'Tab')
  await expect(grid.cell(5, 'Left')).toBeFocused()
  await grid.keys('ArrowLeft', '"1"')
  await expect(grid.editor).toBeHidden()
  await expect(page.getByRole('textbox', { name: 'Pay' })).not.toBeEditable()
  await page.getByRole('textbox', { name: 'Country' }).fill('France')
  await page.getByRole('combobox', { name: 'City' }).click()
  await expect(page.getByRole('option')).toHaveText(['Lyon', 'Nantes'])
  await expect(page.getByRole('combobox', { name: 'City' })).toHaveValue('Porto')
})

test('header groups span their columns, take the focus, and part when a column moves', async ({ page }) => {
  const grid = await openGrid(page, 'columns--header-groups')
  const groups = grid.row(1).getByRole('columnheader')
  await expect(groups).toHaveText(['Home', 'Contract'])
  await expect(groups.first()).toHaveAttribute('aria-colspan', '2')
  await expect(grid.cell(2, 'Pay')).toHaveClass(/staff-header/)
  await grid.cell(3, 'Land').click()
  await grid.keys('ArrowUp', 'ArrowUp', 'ArrowRight')
  await expect(groups.last()).toBeFocused()
  await grid.keys('ArrowDown', 'Shift+ArrowLeft')
  await expect(groups).toHaveText(['Home', 'Contract', 'Home', 'Contract'])
  await grid.keys('Enter')
  await expect(grid.cell(3, 'Name')).toHaveText('Hugo')
})

test('a column lists its values with counts, under the other filters', async ({ page }) => {
  const grid = await openGrid(page, 'columns--values-filter')
  const list = page.getByRole('dialog')
  await grid.header('Team').locator('.rb-grid-funnel').click()
  await expect(list.locator('label')).toHaveText(['Select all', 'Sales 20', 'Support 10', '(blank) 10'])
  await expectNoAxeViolations(page, '[role=dialog]')
  await grid.keys('ArrowDown', 'ArrowDown', 'Space', 'Escape')
  await expect(grid.header('Team')).toBeFocused()
  expect(await page.evaluate('staff.count')).toBe(20)
  await grid.choose('CityID', 'Filter by values')
  await expect(list.locator('label')).toHaveText(['Select all', 'Lisbon 10', 'Nantes 10'])
  await grid.keys('"nan"', 'Enter')
  await expect(grid.element).toHaveAttribute('aria-rowcount', '12')
  await grid.choose('CityID', 'Filter by values')
  await list.getByRole('button', { name: 'Clear filter' }).click()
  await expect(grid.element).toHaveAttribute('aria-rowcount', '22')
})

test('wrapped rows differ in height, and none jumps while they are scrolled or edited', async ({ page }) => {
  const grid = await openGrid(page, 'columns--wrapped')
  const heightOf = async (row) => (await grid.row(row).boundingBox())!.height
  await expect.poll(async () => (await heightOf(4)) / (await heightOf(2))).toBeGreaterThan(1.5)
  const before = await heightOf(4)
  await grid.cell(4, 'Notes').dblclick()
  expect(Math.abs((await heightOf(4)) - before)).toBeLessThan(2)
  await grid.keys('"short"', 'Enter')
  expect(await heightOf(4)).toBe(await heightOf(2))

  await grid.scrollTo(90_000)
  const jumps = await grid.element.evaluate(async (element) => {
    const frame = () => new Promise((done) => requestAnimationFrame(() => setTimeout(done)))
    const rows = () => [...element.querySelectorAll('.rb-grid-body [role=row]:not([data-parked])')]
    const tops = () => new Map(rows().map((row) => [row.ariaRowIndex, row.getBoundingClientRect().top]))
    const found: number[] = []
    for (const step of [...Array(12).fill(-130), 0, ...Array(20).fill(170)]) {
      await frame()
      const from = tops()
      element.scrollTop += step
      await (step === 0 ? new Promise((done) => setTimeout(done, 400)) : frame())
      for (const [row, top] of tops()) if (from.has(row)) found.push(Math.abs(from.get(row)! - top - step))
    }
    return found
  })
  expect(jumps.length).toBeGreaterThan(100)
  expect(Math.max(...jumps)).toBeLessThan(1.5)
  await grid.keys('Control+End')
  await expect(grid.cell(5001, 'Pay')).toBeInViewport({ ratio: 0.95 })
  await grid.scrollTo(0)
  await expect(grid.cell(2, 'Name')).toBeInViewport({ ratio: 0.95 })
})
