import { expect, test } from '../support/test.js'
import { openGrid } from './grid.js'

test('a range goes through the real clipboard', async ({ page, context }) => {
  await context.grantPermissions(['clipboard-read', 'clipboard-write'])
  const grid = await openGrid(page, 'editing--basic')
  await grid.drag(grid.cell(2, 'CustomerID'), grid.cell(3, 'Freight'))
  await expect(grid.element.getByRole('gridcell', { selected: true })).toHaveCount(8)
  await grid.keys('Control+c')
  expect(await page.evaluate('navigator.clipboard.readText()')).toMatch(
    /^Windmill Foods\tUtrecht\t1\/10\/2026\t\$9.00\r?\nÉpicerie/,
  )
  await grid.cell(8, 'CustomerID').click()
  await grid.keys('Control+v')
  await expect(grid.cell(9, 'Freight')).toHaveText('$46.25')
  await grid.cell(9, 'Freight').click({ button: 'right' })
  await page.getByRole('menuitem', { name: 'Copy' }).click()
  await grid.cell(13, 'CustomerID').click({ button: 'right' })
  await page.getByRole('menuitem', { name: 'Paste' }).click()
  await expect(grid.cell(14, 'ShipTo')).toHaveText('Lyon')
})

test('a paste is read in the locale, matches lookups, and adds rows past the end', async ({ page }) => {
  const grid = await openGrid(page, 'editing--ranges')
  await grid.cell(13, 'CustomerID').click()
  await grid.paste(
    'bodega norte\tVigo\t24.12.2026\t1.234,5\tTRUE\t99\r\nEPICERIE DU PORT\t"Two\nlines"\t\t\t\t\r\n',
  )
  expect(await page.evaluate('[...orders].slice(11).map((o) => o.row.itemArray.slice(1, 6))')).toEqual([
    [5, 'Vigo', '2026-12-24', '1234.5', true],
    [2, 'Two\nlines', null, null, false],
  ])
  await grid.cell(14, 'ShipTo').click()
  expect(await grid.copy()).toBe('Two\nlines')
  await grid.keys('F2', 'Control+End', '"!"', 'Enter')
  expect(await page.evaluate('orders.at(12).ShipTo')).toBe('Two\nlines!')

  await grid.cell(2, 'Freight').click()
  await grid.paste('1\r\n2\r\n3\r\n')
  expect(await page.evaluate('[...orders].slice(0, 4).map((o) => o.Freight)')).toEqual([
    '1',
    '2',
    '3',
    '10.75',
  ])
})

test('a paste is all or nothing, and its refusal names the cell', async ({ page }) => {
  const grid = await openGrid(page, 'editing--basic')
  await grid.cell(12, 'CustomerID').click()
  await grid.paste('Alder & Oak\tA\nAlder & Oak\tB\nAlder & Oak\tC\nAlder\tD')
  await expect(grid.alert).toHaveText(
    'Nothing was pasted. New row, Customer: Nothing in the list matches “Alder”',
  )
  await grid.paste('Alder & Oak\tA\nAlder & Oak\t')
  await expect(grid.alert).toHaveText(/^Nothing was pasted. Order 1012 .*, Ship to: Ship to is required$/)
  await grid.paste('1\t2\t3\t4\t5\t6\t7')
  await expect(grid.alert).toHaveText(
    'Nothing was pasted. The clipboard has 7 columns, and there is room for 6',
  )
  expect(await page.evaluate('[shop.hasChanges(), orders.count, orders.position]')).toEqual([false, 12, 10])
})

test('text that looks like a formula is copied as text, and comes back unchanged', async ({ page }) => {
  const grid = await openGrid(page, 'editing--basic')
  await page.evaluate(
    `orders.at(0).ShipTo = '=SUM(A1)'; orders.at(1).ShipTo = "'+1"; orders.at(0).Freight = -5`,
  )
  await grid.cell(2, 'ShipTo').click()
  await grid.keys('Shift+ArrowDown', 'Shift+ArrowRight', 'Shift+ArrowRight')
  const copied = await grid.copy()
  expect(copied).toMatch(/^'=SUM\(A1\)\t1\/10\/2026\t(-\$5.00|\(\$5.00\))\r\n''\+1\t/)
  await grid.cell(6, 'ShipTo').click()
  await grid.paste(copied)
  await expect(grid.cell(6, 'ShipTo')).toHaveText('=SUM(A1)')
  await expect(grid.cell(7, 'ShipTo')).toHaveText("'+1")
})

test('cut, fill down and the fill handle', async ({ page }) => {
  const grid = await openGrid(page, 'editing--basic')
  const freights = () => page.evaluate('[...orders].slice(0, 6).map((o) => o.Freight)')
  await grid.cell(2, 'Freight').click()
  await grid.cell(3, 'Freight').click({ modifiers: ['Shift'] })
  await grid.drag(grid.element.locator('.rb-grid-handle'), grid.cell(6, 'Freight'))
  expect(await freights()).toEqual(['9', '46.25', '9', '46.25', '9', null])
  await grid.cell(3, 'Freight').click()
  await grid.keys('Shift+ArrowDown', 'Shift+ArrowDown', 'Shift+ArrowDown', 'Control+d')
  expect(await freights()).toEqual(['9', '46.25', '46.25', '46.25', '46.25', null])
  await grid.keys('Shift+ArrowUp', 'Shift+ArrowUp')
  expect(await grid.copy('cut')).toBe('$46.25\r\n$46.25')
  expect(await freights()).toEqual(['9', null, null, '46.25', '46.25', null])
  await grid.paste('7')
  expect(await freights()).toEqual(['9', '7', '7', '46.25', '46.25', null])
})
