import { Grid } from '../grid/grid.js'
import { test } from '../support/screens.js'
import { expect } from '../support/test.js'

for (const host of ['InDialog', 'InFrame', 'InShadowRoot', 'Zoomed', 'Transformed']) {
  test(`typing, lists, drags, menus, a dialog and a save work ${host}`, async ({ page, open }) => {
    await open(host)
    const scope = host === 'InFrame' ? page.frameLocator('iframe') : page
    const grid = new Grid(scope.getByRole('grid'))
    const cell = (row, column) => scope.locator(`[aria-rowindex="${row}"] > [data-column=${column}]`)
    await expect(cell(2, 'Note')).toHaveCSS('line-height', '35px')
    await cell(3, 'Note').click()
    await grid.keys('"mow"', 'Tab', '"7"', 'Tab', '"por"')
    const [box, list] = [await cell(3, 'Town').boundingBox(), await scope.getByRole('listbox').boundingBox()]
    expect(Math.hypot(list.x - box.x, list.y - box.y - box.height)).toBeLessThan(20)
    await grid.keys('Enter')

    await grid.drag(cell(3, 'Note'), cell(6, 'Fee'))
    await expect(scope.getByRole('gridcell', { selected: true })).toHaveCount(8)
    await cell(4, 'Note').click({ button: 'right' })
    await scope.getByRole('menuitem', { name: 'Fill down' }).click()
    await expect(cell(6, 'Fee')).toHaveText('7.00')

    await scope.getByRole('button', { name: 'Details' }).click()
    await expect(scope.getByRole('textbox', { name: 'Note' })).toBeFocused()
    await grid.keys('Escape')
    await scope.getByRole('button', { name: 'Details' }).click()
    await scope.getByRole('combobox').click()
    await scope.getByRole('option', { name: 'Turku (4)' }).click()
    await scope.getByRole('button', { name: 'OK' }).click()
    await expect(scope.getByRole('button', { name: 'Details' })).toBeFocused()
    await grid.keys('Control+s')
    await expect(scope.getByText('Saved 4 rows')).toBeVisible()
    expect(await page.evaluate('[2, 3].map((id) => Jobs.find(id).itemArray.slice(2, 5))')).toEqual([
      ['mow', '7', 2],
      ['mow', '7', 4],
    ])
  })
}
