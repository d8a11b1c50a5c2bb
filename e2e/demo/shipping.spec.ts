import { expect, expectNoAxeViolations } from '../support/test.js'
import { openAt, openScreen, partsOf, SHIPPED_CUSTOMER, test } from './screen.js'

test('a shipped order is locked until it is reopened, and its history tells of that', async ({
  page,
  demo,
}) => {
  const screen = await openScreen(page, demo.url, SHIPPED_CUSTOMER)
  const quantity = screen.lineCells('Quantity').first()
  await screen.field('Freight').press('9')
  await expect(screen.text('Reopen it to change it')).toBeVisible()
  await expect(quantity).toHaveAttribute('aria-readonly', 'true')
  await expect(screen.button('Delete')).toBeDisabled()
  await expect(screen.lines.getByRole('button', { name: /Delete/ })).toHaveCount(0)

  await screen.button('Reopen').click()
  await expect(quantity).not.toHaveAttribute('aria-readonly')
  await quantity.click()
  await screen.keys('77')
  await screen.button('Ship').click()
  await expect(screen.button('Reopen')).toBeVisible()
  await expect(quantity).toHaveText('77')
  await expect(screen.field('Freight')).not.toBeEditable()

  await screen.button('History').click()
  await expect(page.getByRole('dialog').getByRole('listitem')).toHaveText([
    /Guest Ran Ship/,
    /Order lines: .*Quantity.*77/,
    /Shipped date.*2025/,
  ])
  await expectNoAxeViolations(page, 'dialog')
})

test('late orders come from a query and are shipped from its list, and the server counts units sold', async ({
  page,
  demo,
}) => {
  const screen = await openAt(page, demo.url, 'reports')
  const first = screen.cells('OrderID').first()
  await expect(screen.footer('Total')).toHaveText(/\$\d/)
  await page.getByRole('columnheader', { name: 'Customer' }).click()
  await expect(screen.cells('CustomerID').first()).toHaveText(/^Alder/)
  await page.getByRole('columnheader', { name: 'Customer' }).click()
  await expect(screen.cells('CustomerID').first()).toHaveText(/^Willow/)
  await expect(page.getByRole('row', { name: /Seafood/ })).toHaveText(/\$\d/)
  await expectNoAxeViolations(page, 'html')
  const shipped = await first.textContent()
  await first.click({ button: 'right' })
  await page.getByRole('menuitem', { name: 'Ship' }).click()
  await expect(screen.cells('OrderID').filter({ hasText: shipped! })).toHaveCount(0)

  await screen.go('Products')
  await expect(screen.footer('UnitsSold')).toHaveText(/\d,\d{3}/)
})

test("the auditor's screen is read-only", async ({ page, demo }) => {
  await openScreen(page, demo.url, 'MEADE')
  const screen = partsOf(page)
  await screen.field('User').selectOption('Auditor')
  await expect(screen.field('Freight')).not.toBeEditable()
  await screen.field('Freight').press('9')
  await expect(screen.text('You do not have the right')).toBeVisible()
  await expect(screen.cells('Quantity').first()).toHaveAttribute('aria-readonly', 'true')
  for (const name of ['Add', 'Delete', 'Ship']) await expect(screen.button(name)).toBeDisabled()
  await screen.go('Products')
  await expect(screen.button('Import')).toBeDisabled()
})
