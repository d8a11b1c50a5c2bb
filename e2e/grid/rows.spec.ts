import { readFileSync } from 'node:fs'
import { expect, expectNoAxeViolations, openStory, test } from '../support/test.js'
import { openGrid } from './grid.js'

/** Each row's name, after a dot for each level. */
const outline = (grid) => () =>
  grid
    .column('Name')
    .evaluateAll((cells) =>
      cells.map((cell) => '.'.repeat(cell.parentElement.ariaLevel - 1) + cell.textContent).join(' '),
    )
const WHOLE = 'Ada .Bruno ..Elif ..Farid ..Greta .Carmen ..Hugo .Dev'

test('a tree opens and closes, totals its branches, and keeps the ancestors of a match', async ({ page }) => {
  const grid = await openGrid(page, 'rows--tree')
  await expect.poll(outline(grid)).toBe(WHOLE)
  await expect(grid.cell(3, 'Pay')).toHaveText('Σ $16,000 $7,000')
  await expect(grid.row(5)).toHaveAttribute('aria-posinset', '2')
  await expectNoAxeViolations(page)
  await grid.cell(4, 'Pay').click()
  await grid.keys('"5000"', 'Tab')
  await expect(grid.cell(2, 'Pay')).toHaveText('Σ $37,000 $8,000')
  await grid.keys('ArrowLeft', 'ArrowLeft', 'ArrowLeft')
  await expect.poll(outline(grid)).toBe('Ada .Bruno .Carmen ..Hugo .Dev')
  await expect(grid.row(3)).toBeFocused()

  await page.getByRole('searchbox').fill('greta')
  await expect.poll(outline(grid)).toBe('Ada .Bruno ..Greta')
  await page.getByRole('searchbox').fill('')
  await page.evaluate(`staff.setFilter("Name = 'Hugo'")`)
  await expect.poll(outline(grid)).toBe('Ada .Carmen ..Hugo')
  await page.evaluate(`staff.setFilter('')`)
  await grid.cell(3, 'Name').locator('.rb-grid-expander').click()
  await page.getByRole('button', { name: 'Next' }).click()
  await expect(grid.row(4)).toHaveAttribute('aria-current', 'true')
  await page.getByRole('button', { name: 'Export' }).click()
  const download = page.waitForEvent('download')
  await page.getByRole('menuitem', { name: /csv/ }).click()
  expect(readFileSync(await (await download).path(), 'utf8')).toMatch(/Bruno,.*\r\nElif,/)
})

test('in a tree, right to left, a child is added, rows change parents, and a cycle is refused', async ({
  page,
}) => {
  const grid = await openGrid(page, 'rows--tree')
  await expect.poll(outline(grid)).toBe(WHOLE)
  await page.evaluate(() => (document.querySelector<HTMLElement>('.rb-grid-frame')!.dir = 'rtl'))
  await grid.cell(7, 'Team').click()
  await grid.keys('Insert', '"Imani"', 'Enter')
  await expect.poll(outline(grid)).toContain('.Carmen ..Hugo ..Imani .Dev')
  await grid.cell(9, 'Name').click()
  await grid.keys('Alt+Shift+ArrowLeft')
  await expect.poll(outline(grid)).toContain('.Carmen ..Hugo ...Imani .Dev')
  await grid.keys('Alt+Shift+ArrowRight', 'Alt+Shift+ArrowRight', 'Alt+Shift+ArrowUp')
  await expect.poll(outline(grid)).toContain('..Greta .Imani .Carmen ..Hugo .Dev')
  await grid.keys('Control+z', 'Control+z', 'Control+z', 'Control+z', 'Control+z')
  await expect.poll(outline(grid)).toBe(WHOLE)

  await grid.drag(grid.rowHeader(3), grid.cell(9, 'Team'))
  await expect.poll(outline(grid)).toBe('Ada .Carmen ..Hugo .Dev ..Bruno ...Elif ...Farid ...Greta')
  await grid.drag(grid.rowHeader(5), grid.cell(7, 'Team'))
  await expect(grid.alert).toContainText('A row cannot go under itself')
  await grid.cell(2, 'BossID').click()
  await grid.keys('"hugo"', 'Enter')
  await expect(grid.alert).toContainText('A row cannot go under itself')
  await expect(grid.cell(2, 'BossID')).toHaveAttribute('aria-invalid', 'true')
})

test('a row is moved by drag and by key, as one undo step each', async ({ page }) => {
  const grid = await openGrid(page, 'rows--reordering')
  const names = grid.column('Name')
  await grid.cell(2, 'Name').click()
  await grid.drag(grid.rowHeader(2), grid.rowHeader(5))
  await expect(names).toContainText(['Bruno', 'Carmen', 'Dev', 'Ada', 'Elif'])
  await grid.keys('Alt+Shift+ArrowUp')
  await expect(page.getByRole('status')).toHaveText('Moved Ada before Dev')
  await expect(grid.column('Position')).toHaveText(['1', '2', '3', '4', '5', '6', '7', '8'])
  await grid.keys('Control+z', 'Control+z')
  expect(await page.evaluate('firm.hasChanges()')).toBe(false)
  await grid.cell(10, 'Name').click()
  await grid.keys('"Imani"', 'Enter')
  await expect(grid.cell(10, 'Position')).toHaveText('9')
  await grid.header('Name').click()
  await grid.cell(4, 'Name').click()
  await grid.keys('Alt+Shift+ArrowUp')
  await expect(grid.alert).toHaveText('Not moved. Clear the sort, or sort by Position, to move rows')
})

test('ticks outlast a sort, a filter and a reload, and a command acts on them by its shortcut', async ({
  page,
}) => {
  const grid = await openGrid(page, 'rows--check-boxes')
  const [told, all] = [page.locator('output'), page.getByRole('checkbox', { name: 'Select all' })]
  await grid.row(2).getByRole('checkbox').click()
  await grid
    .row(4)
    .getByRole('checkbox')
    .click({ modifiers: ['Shift'] })
  await grid.keys('ArrowUp', 'Shift+Space')
  await expect(told).toHaveText('Selected: Ada, Carmen')
  await expect(all).toHaveAttribute('aria-checked', 'mixed')
  await grid.header('Pay').click()
  await page.getByRole('searchbox').fill('hugo')
  await all.click()
  await page.getByRole('searchbox').fill('')
  await page.evaluate(() => {
    const rows = [...firm.tables.Staff.rows].map((row) => row.toJSON())
    firm.enforceConstraints = false
    firm.tables.Staff.clear()
    firm.tables.Staff.load(rows)
  })
  await expect(told).toHaveText('Selected: Hugo, Carmen, Ada')
  await expect(grid.row(2)).toHaveAttribute('aria-selected', 'true')
  await grid.cell(2, 'Name').click({ button: 'right' })
  const item = page.getByRole('menuitem', { name: 'Move to Research' })
  await expect(item).toHaveAttribute('aria-keyshortcuts', 'Control+Shift+M')
  await expect(item.locator('svg')).toBeVisible()
  await grid.keys('Escape', 'Control+Shift+M')
  await expect(grid.column('Team').filter({ hasText: 'Research' })).toHaveCount(3)
})

test("a table of one's own shares the source's sort, filter and position", async ({ page }) => {
  await openStory(page, 'grid-rows--your-own-table')
  const names = page.locator('.rb-table td:first-child')
  await page.getByRole('button', { name: 'Pay' }).click()
  await page.getByRole('textbox', { name: 'Team' }).fill('supp')
  await expect(names).toHaveText(['Farid', 'Bruno'])
  await names.last().click()
  expect(await page.evaluate('[staff.sort, staff.count, staff.current.Name]')).toEqual([
    expect.stringMatching(/^\[?Pay/),
    2,
    'Bruno',
  ])
  await page.getByRole('button', { name: 'Previous' }).click()
  await expect(page.locator('[aria-current=true] td').first()).toHaveText('Farid')
  await page.evaluate(`staff.setSort('Name')`)
  await expect(page.getByRole('columnheader').first()).toHaveText('Name ↑')
})
