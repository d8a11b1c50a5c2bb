import { draftHolds } from '../drafts/stored.js'
import { expect, expectNoAxeViolations } from '../support/test.js'
import { cellOf, openAt, openScreen, test } from './screen.js'

test.describe.configure({ mode: 'default', timeout: 120_000 })

const changesOn = (page) => page.getByRole('region', { name: 'Unsaved changes' }).getByRole('listitem')

test('a delete that is refused is put back alone, also after a reload', async ({ page, demo }) => {
  page.on('dialog', (dialog) => dialog.accept())
  const screen = await openAt(page, demo.url, 'products')
  const changes = changesOn(page)
  await cellOf(page, 'Almond Biscotti', 'UnitPrice').click()
  await screen.button('Delete').click()
  for (const product of ['Rye Crispbread', 'Oat Crackers']) {
    await cellOf(page, product, 'ReorderLevel').click()
    await screen.keys('77', '{Enter}')
  }
  await screen.button('Save').click()
  await expect(changes).toHaveCount(3)
  await expect(changes.first()).toContainText(/Almond Biscotti Deleted.*use/)
  await expectNoAxeViolations(page, 'main')

  await expect.poll(() => draftHolds(page, 'Oat Crackers')).toBe(true)
  await page.reload()
  await screen.button('Restore').click()
  await screen.button('3 rows unsaved').click()
  await expect(changes.filter({ hasText: 'Rye Crispbread' })).toContainText(/Reorder at\d+ becomes 77/)
  await changes.getByRole('button', { name: 'Rye Crispbread' }).click()
  await expect(page.locator('[role=row]:focus-within')).toContainText('Rye Crispbread')
  await changes.filter({ hasText: 'Almond' }).getByRole('button', { name: 'Put back' }).click()
  await screen.button('Save').click()
  await expect(screen.text('Saved 2 rows')).toBeVisible()
  await expect(cellOf(page, 'Almond Biscotti', 'UnitPrice')).toBeVisible()
})

test('a half-typed order waits for its own page', async ({ page, demo, context }) => {
  const closed = await context.newPage()
  const before = await openScreen(closed, demo.url, 'COPMA')
  await before.keys('{F8}', '{Tab}', 'arrow', '{Tab}', '12.5', '{Tab}')
  await expect.poll(() => draftHolds(closed, '12.5')).toBe(true)
  await closed.close()

  const screen = await openAt(page, demo.url, 'products')
  await screen.button('Restore').click()
  await expect(page.getByRole('group', { name: /will open again on its own page/ })).toContainText(
    'Shipper: Arrow Freight',
  )
  await expect(screen.text('could not be reopened')).toBeHidden()
  await screen.go('Orders')
  await expect(screen.field('Shipper')).toHaveValue('Arrow Freight')
  await expect(screen.field('Customer')).toHaveValue('Copper Market')
  await expect(screen.text('will open again')).toBeHidden()
})

test('Cancel puts back a committed change to a line', async ({ page, demo }) => {
  const screen = await openScreen(page, demo.url, 'MEADE')
  await screen.lineCells('Quantity').first().click()
  const before = await screen.lineCells('Quantity').first().textContent()
  await screen.keys('555', '{Enter}', '{ArrowUp}')
  await screen.button('Cancel').click()
  await expect(screen.lineCells('Quantity').first()).toHaveText(before!)
  await expect(screen.button('Save')).toBeDisabled()
})

test('a load that fails says so in plain words, and can be tried again', async ({ page, demo }) => {
  const screen = await openAt(page, demo.url, 'products')
  await page.route('**/api/query', (route) => route.fulfill({ status: 500 }))
  await screen.go('Customers')
  await expect(page.getByRole('alert')).toContainText('The server could not handle the request.', {
    timeout: 30_000,
  })
  await expect(screen.text(/HTTP|api/)).toHaveCount(0)
  await page.unrouteAll()
  await screen.button('Try again').click()
  await expect(screen.footer('Sales')).toHaveText(/\$\d/)
  await expect(page.getByRole('alert')).toHaveCount(0)
})

test('orders that could not be loaded come once a save shows that the server is back', async ({
  page,
  demo,
}) => {
  const screen = await openScreen(page, demo.url, 'COPMA')
  await page.route('**/api/**', (route) => route.abort())
  await screen.keys('{F3}', 'Pebble M', '{Enter}')
  await expect(screen.button('Try again')).toBeVisible({ timeout: 30_000 })
  await screen.keys('{F8}', 'greta', '{F9}', 'fig', '{Enter}')
  await page.unrouteAll()
  await screen.keys('{Control+s}')
  await expect(screen.text('Saved 2 rows')).toBeVisible()
  await expect(screen.orderIds.nth(3)).toBeVisible()
  await expect(page.getByRole('alert')).toHaveCount(0)
})
