import { expect, expectNoAxeViolations, test } from '../support/test.js'
import { Grid, openGrid } from './grid.js'

test('typing, F2, Enter and a double click edit; Tab, Enter and Esc move and cancel', async ({ page }) => {
  const grid = await openGrid(page, 'editing--basic')
  await grid.cell(2, 'ShipTo').click()
  await grid.keys('"Delft"', 'Tab')
  await expect(grid.cell(2, 'Ordered')).toBeFocused()
  await expect(grid.rowHeader(2)).toHaveAccessibleName('Row 1, current, being edited')
  await expect(page.getByLabel('Destination')).toHaveValue('Delft')
  await grid.keys('Tab', 'F2')
  await expect(grid.editor).toHaveValue('$9.00')
  await grid.keys('"77"', 'Escape')
  await expect(grid.cell(2, 'Freight')).toHaveText('$9.00')
  await expect(grid.cell(2, 'ShipTo')).toHaveText('Delft')
  await grid.keys('Escape')
  await expect(grid.cell(2, 'ShipTo')).toHaveText('Utrecht')

  await grid.keys('Enter', '"12.5"', 'Enter')
  await expect(grid.cell(3, 'Freight')).toBeFocused()
  await expect(grid.rowHeader(2)).toHaveAccessibleName('Row 1, modified')
  await expect(grid.cell(2, 'Freight')).toHaveAttribute('title', 'Was: $9.00')
  await expect(grid.row(2).locator('[data-changed]')).toHaveText(['$12.50'])

  await grid.cell(4, 'ShipTo').dblclick()
  await grid.keys('End', 'ArrowLeft', '"x"')
  await expect(grid.editor).toHaveValue('Galwaxy')
  await expectNoAxeViolations(page)
  await grid.cell(5, 'Paid').getByRole('checkbox').click()
  await expect(grid.cell(5, 'Paid').getByRole('checkbox')).not.toBeChecked()
  await grid.keys('Space', 'Enter')
  expect(
    await page.evaluate('[...orders].slice(2, 4).map((o) => [o.ShipTo, o.Paid, o.row.rowState])'),
  ).toEqual([
    ['Galwaxy', false, 'modified'],
    ['Köln', true, 'unchanged'],
  ])
})

test('a clerk enters a whole order by keyboard, and can always leave the grid', async ({ page }) => {
  const orders = await openGrid(page, 'master-detail--two-grids')
  const lines = Grid.named(page, 'Order lines')
  await orders.keys('Tab', 'Control+ArrowDown', 'ArrowDown', 'ArrowRight', '"kohl"')
  await expect(page.getByRole('option')).toHaveText(['Köhler Feinkost'])
  await orders.keys('Tab', '"Bonn"', 'Tab', '"3/4/26"', 'Tab', '"8"', 'Tab', 'Space', 'Escape')
  await expect(orders.column('ShipTo')).toHaveCount(4)

  await orders.keys('Home', 'ArrowRight', '"kohl"', 'Tab', '"Bonn"', 'Enter')
  await expect(orders.cell(7, 'CustomerID')).toBeFocused()
  await orders.keys('Escape', 'Tab')
  await expect(lines.cell(2, 'ProductID')).toBeFocused()
  await lines.keys('"creme"', 'Tab')
  await expect(lines.cell(2, 'UnitPrice')).toHaveText('$2.75')
  await lines.keys('Tab', '"4"', 'Tab', '"green"', 'ArrowDown', 'Tab', '"5"', 'Enter')
  await expect(lines.column('ProductID')).toHaveText(['Crème fraîche', 'Green olives'])
  await expect(orders.cell(6, 'Total')).toHaveText('$16.00')
  await expect(orders.rowHeader(6)).toHaveAccessibleName('Row 5, current, added')
  await lines.keys('Tab', 'Tab', 'Tab')
  await expect(lines.element.locator(':focus')).toHaveCount(0)
  expect(await page.evaluate('lines.count')).toBe(2)
})

test('a refused cell, row or delete stays and says why', async ({ page }) => {
  const grid = await openGrid(page, 'master-detail--two-grids')
  const lines = Grid.named(page, 'Order lines')
  await grid.cell(2, 'Freight').click()
  await grid.keys('"abc"', 'Tab')
  await expect(grid.editor).toBeFocused()
  await expect(grid.alert).toContainText('Freight')
  await grid.keys('Escape', 'Home', 'ArrowRight', 'ArrowRight', 'Delete')
  await expect(grid.alert).toHaveText(
    'Nothing was changed. Order 1001 (Utrecht), Ship to: Ship to is required',
  )
  await grid.keys('Backspace', 'Tab')
  await grid.cell(4, 'Total').click()
  await expect(grid.cell(2, 'ShipTo')).toBeFocused()
  await expect(grid.alert).toHaveText('Ship to is required')
  await expect(grid.rowHeader(2)).toHaveAccessibleName(/has errors/)
  await expectNoAxeViolations(page)
  await grid.keys('Escape')

  await lines.cell(4, 'ProductID').click()
  await lines.keys('"arb"', 'Tab', 'ArrowUp')
  await expect(lines.alert).toHaveText('Another row already has this Product')
  await grid.cell(3, 'ShipTo').click()
  await expect(grid.row(2)).toHaveAttribute('aria-current', 'true')

  const customers = await openGrid(page, 'master-detail--drill-down-with-menus')
  await customers.rowHeader(6).click()
  await customers.rowHeader(3).click({ modifiers: ['Control'] })
  await customers.keys('Delete')
  await expect(customers.alert).toHaveText(
    'Not deleted. No. 2 (Épicerie du Port): This row is still used in Orders',
  )
  await expect(customers.column('Name')).toHaveCount(5)
})

test('an edit survives being scrolled out of sight', async ({ page }) => {
  const grid = await openGrid(page, 'editing--long')
  await grid.cell(3, 'ShipTo').click()
  await grid.keys('"Half"')
  await grid.scrollTo(9000)
  await expect(grid.cell(262, 'OrderID')).toBeInViewport()
  await expect(grid.editor).not.toBeInViewport()
  await grid.scrollTo(0)
  await expect(grid.editor).toBeInViewport()
  await grid.scrollTo(9000)
  await expect(grid.editor).not.toBeInViewport()
  await grid.keys('"way"')
  await expect(grid.editor).toBeInViewport()
  await expect(grid.editor).toHaveValue('Halfway')
})

test('after a sort the row shown is the row edited, and it holds its place until it commits', async ({
  page,
}) => {
  const grid = await openGrid(page, 'editing--long')
  await grid.header('ShipTo').click()
  await expect(grid.cell(2, 'OrderID')).toHaveText('1006')
  await grid.cell(2, 'ShipTo').click()
  await grid.keys('"Zwolle"', 'Tab')
  await expect(grid.cell(2, 'ShipTo')).toHaveText('Zwolle')
  await grid.keys('F2', 'Enter')
  await expect(grid.cell(501, 'Ordered')).toBeFocused()
  await expect(grid.cell(501, 'ShipTo')).toBeInViewport({ ratio: 0.9 })
  expect(await page.evaluate("orders.table.select('', '', 'modifiedCurrent').map((o) => o.OrderID)")).toEqual(
    [1006],
  )

  const top = await grid.scrollTop()
  await page.evaluate("orders.current.ShipTo = 'Aachen'")
  await expect(grid.cell(501, 'ShipTo')).toHaveText('Utrecht')
  expect(await grid.scrollTop()).toBe(top)
  await page.getByRole('button', { name: 'Next' }).click()
  await expect(grid.row(3)).toBeInViewport()
})

test('a save or a refresh leaves the editor, its text and its caret', async ({ page }) => {
  const grid = await openGrid(page, 'editing--basic')
  await grid.cell(14, 'ShipTo').click()
  await grid.keys(
    '"Gent"',
    'Enter',
    'ArrowUp',
    'ArrowRight',
    'ArrowRight',
    '"5/6/26"',
    'Tab',
    '"125"',
    'ArrowLeft',
  )
  await page.evaluate(`shop.batch(() => {
    shop.tables.Orders.load([{ OrderID: 1001, CustomerID: 2, ShipTo: 'Elsewhere' }])
    shop.tables.Orders.find(1002).delete()
  })`)
  await expect(grid.cell(2, 'ShipTo')).toHaveText('Elsewhere')
  await grid.keys('"."')
  await expect(grid.editor).toHaveValue('12.5')
  await grid.keys('Enter', 'ArrowUp', '"34"', 'ArrowLeft')
  await page.evaluate('orders.current.row.OrderID = 42; shop.acceptChanges()')
  await expect(grid.cell(13, 'OrderID')).toHaveText('42')
  await grid.keys('"0"')
  await expect(grid.editor).toHaveValue('304')
})

test('Delete removes the selected rows, and the new-row line among them still works', async ({ page }) => {
  const grid = await openGrid(page, 'editing--basic')
  await grid.rowHeader(12).click()
  await grid.rowHeader(14).click({ modifiers: ['Shift'] })
  await grid.keys('Delete')
  await expect(grid.column('OrderID')).toHaveCount(10)
  await grid.keys('Control+Home', 'Shift+Space', 'Shift+ArrowDown', 'Delete')
  await expect(grid.cell(2, 'OrderID')).toHaveText('1003')
  await grid.keys('Control+a', 'Delete')
  await expect(grid.cell(2, 'OrderID')).toBeFocused()
  await grid.keys('ArrowRight', 'ArrowRight', '"Again"', 'Enter')
  await expect(grid.column('ShipTo')).toHaveText(['Again'])
})

test('an input method starts an edit, and its Enter and Esc are its own', async ({ page }) => {
  const grid = await openGrid(page, 'editing--basic')
  const ime = await page.context().newCDPSession(page)
  const compose = (text: string) =>
    ime.send('Input.imeSetComposition', { text, selectionStart: text.length, selectionEnd: text.length })
  await grid.cell(2, 'ShipTo').click()
  await compose('t')
  await compose('とうきょう')
  await ime.send('Input.insertText', { text: '東京' })
  await expect(grid.editor).toHaveValue('東京')
  await compose('と')
  for (const key of ['Enter', 'Escape'])
    await ime.send('Input.dispatchKeyEvent', { type: 'rawKeyDown', key, windowsVirtualKeyCode: 229 })
  await ime.send('Input.insertText', { text: '都' })
  await expect(grid.editor).toHaveValue('東京都')
  await grid.keys('Enter')
  await expect(grid.cell(2, 'ShipTo')).toHaveText('東京都')
})

test('inline columns keep the focus, the widths and the sort', async ({ page }) => {
  const grid = await openGrid(page, 'editing--inline-columns')
  await grid.header('CustomerID').click()
  await grid.keys('Alt+ArrowRight')
  await grid.cell(2, 'ShipTo').click()
  await page.keyboard.type('Slowly', { delay: 60 })
  await expect(grid.editor).toBeFocused()
  await expect(grid.editor).toHaveValue('Slowly')
  await expect(grid.cell(2, 'CustomerID')).toHaveText('Alder & Oak')
  expect(await grid.widthOf('CustomerID')).toBe(190)
})

test('an edit renders its own row and the totals, and nothing else', async ({ page }) => {
  const grid = await openGrid(page, 'editing--counted-renders')
  await grid.cell(4, 'Freight').click()
  await page.evaluate('rendered.length = 0')
  await grid.keys('"100"', 'F2')
  await page.evaluate('shop.tables.Orders.find(1003).endEdit()')
  await expect(grid.total('Freight')).toHaveText('506.75')
  expect(await page.evaluate('[...new Set(rendered)]')).toEqual([1003])
})

test('what the source forbids holds for every route', async ({ page }) => {
  const grid = await openGrid(page, 'editing--nothing-allowed')
  await expect(grid.element).toHaveAttribute('aria-rowcount', '14')
  await grid.cell(2, 'Paid').getByRole('checkbox').click({ force: true })
  await grid.cell(2, 'ShipTo').dblclick()
  await grid.keys('"x"', 'F2', 'Shift+ArrowDown', 'Control+d', 'Delete')
  await grid.paste('x')
  await expect(grid.alert).toHaveText(
    'Nothing was pasted. Order 1001 (Utrecht), Ship to “x”: This row cannot be changed',
  )
  await grid.keys('Shift+Space', 'Delete')
  await expect(grid.alert).toHaveText('Not deleted. Rows cannot be deleted here')
  expect(await page.evaluate('shop.hasChanges() || orders.current.isEdit')).toBe(false)

  await openGrid(page, 'editing--no-new-rows')
  await grid.cell(13, 'ShipTo').click()
  await grid.paste('a\nb')
  await expect(grid.alert).toHaveText(
    /^Nothing was pasted. New row, Ship to “.+”: Rows cannot be added here$/,
  )
  expect(await page.evaluate('shop.hasChanges()')).toBe(false)
})

test('Tab leaves from the last cell, and Shift+Tab from a refused row, whose edit stays', async ({
  page,
}) => {
  const grid = await openGrid(page, 'editing--no-new-rows')
  await grid.cell(13, 'Freight').click()
  await grid.keys('"1"', 'Tab', 'Tab')
  await expect(page.getByLabel('Destination')).toBeFocused()
  await expect(grid.rowHeader(13)).toHaveAccessibleName('Row 12, current, modified')

  await grid.cell(13, 'ShipTo').click()
  await grid.keys('Backspace', 'Enter', 'Shift+Tab', 'F2', 'Shift+Tab')
  await expect(page.getByRole('toolbar').locator(':focus')).toHaveCount(1)
  await expect(grid.alert).toHaveText('Ship to is required')
})

test('Esc takes back a day that was picked from the calendar', async ({ page }) => {
  const grid = await openGrid(page, 'editing--basic')
  await grid.cell(2, 'Ordered').click()
  await grid.keys('F2', 'Alt+ArrowDown')
  await expect(page.getByRole('dialog').locator(':focus')).toHaveText('10')
  await grid.keys('ArrowRight', 'Enter')
  await expect(grid.editor).toHaveValue('1/11/2026')
  await grid.keys('Escape')
  await expect(grid.cell(2, 'Ordered')).toHaveText('1/10/2026')
  await expect(grid.cell(2, 'Ordered')).toBeFocused()
})
