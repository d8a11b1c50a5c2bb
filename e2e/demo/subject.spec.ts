import { expect } from '../support/test.js'
import { cellOf, openAt, openScreen, rowOf, test } from './screen.js'

test.describe.configure({ mode: 'default', timeout: 120_000 })

const ordersOf = (page, customer) => cellOf(page, customer, 'Child(CustomerOrders)').getByRole('link')
const parents = (page) => page.getByRole('list', { name: 'Parent rows' })

test('a drill-down stays with a customer that an edit takes out of the search', async ({ page, demo }) => {
  const screen = await openAt(page, demo.url, 'customers')
  await page.getByRole('searchbox').fill('Lyon')
  await ordersOf(page, 'Alder Bistro').click()
  await screen.field('City').fill('Paris')
  await screen.keys('{Tab}')
  await screen.button('Add').click()
  await screen.cells('EmployeeID').nth(-2).click()
  const saving = page.waitForRequest('**/api/save')
  await screen.keys('greta', '{Control+s}')
  const { changes } = (await saving).postDataJSON()
  expect(changes.find(({ op }) => op === 'insert').values.CustomerID).toBe('ALDBI')
  await expect(screen.text('Saved 2 rows')).toBeVisible()
  await expect(parents(page)).toContainText('Alder Bistro')
})

test("a drill-down stays with a customer that another tab's save takes out of the search", async ({
  page,
  demo,
  context,
}) => {
  await openAt(page, demo.url, 'customers')
  await page.getByRole('searchbox').fill('Lyon')
  await ordersOf(page, 'Driftwood Kitchen').click()
  const other = await context.newPage()
  const theirs = await openAt(other, demo.url, 'customers')
  await cellOf(other, 'Driftwood Kitchen', 'City').click()
  await theirs.keys('Nantes', '{Control+s}')
  await expect(parents(page)).toContainText(/Driftwood Kitchen.*Nantes/)
})

test('a new customer has its link at once, and undoing it ends the drill-down with a word', async ({
  page,
  demo,
}) => {
  const screen = await openAt(page, demo.url, 'customers')
  await screen.button('Add').click()
  await screen.keys('Aardvark Tea', '{Tab}', 'AARTE', '{Enter}')
  await ordersOf(page, 'Aardvark Tea').click()
  await expect(parents(page)).toContainText('Aardvark Tea')
  await screen.button('Undo').click()
  await expect(parents(page)).toBeHidden()
  await expect(screen.text(/Aardvark Tea/)).toHaveCount(1)
  await expect(page).toHaveURL(/#\/customers$/)
})

test('a product that is added under a search stays in sight', async ({ page, demo }) => {
  const screen = await openAt(page, demo.url, 'products')
  await page.getByRole('searchbox').fill('tea')
  await screen.button('Add').click()
  await screen.keys('Mango Juice', '{Enter}')
  await cellOf(page, 'Mango Juice', 'UnitPrice').click()
  await screen.keys('4', '{Enter}')
  await expect(cellOf(page, 'Mango Juice', 'UnitPrice')).toHaveText('$4.00')
  await page.getByRole('searchbox').fill('teas')
  await expect(rowOf(page, 'Mango Juice')).toBeHidden()
})

test("the browser's Back goes up a drill-down, whose address can be shared", async ({ page, demo }) => {
  const screen = await openAt(page, demo.url, 'products')
  await screen.go('Customers')
  await ordersOf(page, 'Copper Grocers').click()
  await screen.cells('Child(OrderLines)').nth(1).getByRole('link').click()
  await expect(screen.footer('LineTotal')).toHaveText(/[1-9]/)
  const [address, total] = [page.url(), await screen.footer('LineTotal').textContent()]
  await page.goBack()
  await expect(screen.footer('Freight')).toBeVisible()
  await page.goBack()
  await expect(screen.footer('Sales')).toBeVisible()
  await page.goForward()
  await expect(parents(page)).toContainText('Copper Grocers')

  await page.goto('about:blank')
  await page.goto(address)
  await expect(screen.footer('LineTotal')).toHaveText(total!)
  await page.goto(`${demo.url}#/customers?path=NOONE/CustomerOrders`)
  await expect(screen.text('The row that this address leads to is not in the list')).toBeVisible()
})

test('Delete takes the row that the clerk is in, once, and says what went', async ({ page, demo }) => {
  const screen = await openScreen(page, demo.url, 'MEADE')
  await expect(screen.total).toHaveText(/[1-9]/)
  const [orders, lines] = [await screen.orderIds.count(), await screen.lineCells('Quantity').count()]
  const product = await screen.lineCells('ProductID').first().textContent()
  await screen.lineCells('Quantity').first().click()
  await screen.button('Delete').click()
  await expect(screen.text(new RegExp(`^Deleted Order lines.*${product}`))).toBeVisible()
  await expect(screen.lineCells('Quantity')).toHaveCount(lines - 1)
  await expect(screen.orderIds).toHaveCount(orders)
  await screen.button('Undo delete').click()
  await screen.lines.getByRole('button', { name: 'Delete row' }).first().dblclick()
  await expect(screen.lineCells('Quantity')).toHaveCount(lines - 1)
  await screen.button('Undo delete').click()

  await screen.orderIds.first().click()
  await screen.button('Delete').dblclick()
  await expect(
    screen.text(new RegExp(`^Deleted Orders.*with ${lines - 1} rows of Order lines`)),
  ).toBeVisible()
  await expect(screen.orderIds).toHaveCount(orders - 1)
})
