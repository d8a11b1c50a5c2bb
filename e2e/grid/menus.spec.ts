import { expect, expectNoAxeViolations, test } from '../support/test.js'
import { openGrid } from './grid.js'

for (const [direction, inward, outward] of [
  ['ltr', 'ArrowRight', 'ArrowLeft'],
  ['rtl', 'ArrowLeft', 'ArrowRight'],
]) {
  test(`a menu and its submenu work by keyboard, ${direction}`, async ({ page }) => {
    const grid = await openGrid(page, 'styles--saved-layout', { direction })
    const item = (name) => page.getByRole('menuitem', { name, exact: true })
    const choices = page.getByRole('menuitemcheckbox')
    await grid.cell(2, 'OrderID').click()
    await grid.keys('ArrowUp', 'Alt+ArrowDown', 'ArrowUp')
    await expect(item('Reset layout')).toBeFocused()
    await expect(item('Reset layout')).toBeDisabled()
    await grid.keys('Enter', 'ArrowDown')
    await expect(page.getByRole('menuitem').first()).toBeFocused()
    await grid.keys('"ss"')
    await expect(page.getByRole('menuitem').first()).toBeFocused()
    await grid.keys('End', 'ArrowUp', inward)
    await expect(choices.first()).toBeFocused()
    await expect(item('Columns')).toHaveAttribute('aria-expanded', 'true')
    await expectNoAxeViolations(page, '.rb-anchored')
    const [parent, child] = [await item('Columns').boundingBox(), await choices.first().boundingBox()]
    expect(child.x > parent.x).toBe(direction === 'ltr')

    await grid.keys('End', 'Space')
    await expect(choices.last()).not.toBeChecked()
    await expect(grid.header('Total')).toBeHidden()
    await grid.keys(outward)
    await expect(item('Columns')).toBeFocused()
    await grid.keys('Enter', 'Escape')
    await expect(page.getByRole('menu')).toHaveCount(1)
    await grid.keys('Enter', 'Tab')
    await expect(page.getByRole('menu')).toHaveCount(0)
    await expect(grid.header('OrderID')).toBeFocused()
  })
}

test('a menu follows the pointer, stays in a small window, and closes at a press outside', async ({
  page,
}) => {
  await page.setViewportSize({ width: 420, height: 300 })
  const grid = await openGrid(page, 'styles--saved-layout')
  const menus = page.getByRole('menu')
  await grid.header('CustomerID').click({ button: 'right' })
  await expect(menus).toBeInViewport({ ratio: 1 })
  await page.getByRole('menuitem', { name: 'Columns' }).hover()
  await expect(menus.nth(1)).toBeInViewport({ ratio: 1 })
  await page.getByRole('menuitemcheckbox', { name: 'Customer' }).click()
  await expect(grid.header('CustomerID')).toBeHidden()
  await page.getByRole('menuitem', { name: 'Hide column' }).hover({ position: { x: 100, y: 10 } })
  await expect(menus).toHaveCount(1)
  await page.mouse.click(2, 2)
  await expect(menus).toHaveCount(0)
})
