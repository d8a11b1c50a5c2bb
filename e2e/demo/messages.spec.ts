import { Grid } from '../grid/grid.js'
import { expect } from '../support/test.js'
import { cellOf, openAt, openScreen, test } from './screen.js'

test.describe.configure({ mode: 'default', timeout: 120_000 })

const figure = (page, name) => page.locator(`.figures dt:text-is("${name}"):visible + dd`)
const dollars = async (locator) => Math.round(Number((await locator.textContent()).replace(/[$,]/g, '')))

test('a message goes with its cause, and names what the screen shows', async ({ page, demo }) => {
  const screen = await openAt(page, demo.url, 'products')
  const grid = Grid.named(page, 'All products')
  const price = screen.cells('UnitPrice').first()
  await price.click()
  await screen.keys('lots', '{Control+s}')
  await expect(screen.text('Not saved')).toBeVisible()
  await screen.keys('{Escape}')
  await expect(page.getByRole('alert')).toHaveCount(0)

  await grid.paste('1\n2\n3\n4')
  await screen.keys('{Control+z}')
  await expect(screen.text(/^Undone.*4 rows/)).toBeVisible()
  await grid.paste('10\nabc\n30')
  const second = await screen.cells('ProductName').nth(1).textContent()
  await expect(page.getByRole('alert')).toContainText(`${second}, Unit price “abc”`)
  await expect(screen.text('Undone')).toBeHidden()

  await screen.cells('ReorderLevel').first().click()
  await screen.keys('33', '{Control+s}')
  await expect(screen.text('Saved 1 row')).toBeVisible()
  await page.getByRole('searchbox').fill('tea')
  await expect(screen.text('Saved 1 row')).toBeHidden()
})

test('an undo out of sight offers to go there', async ({ page, demo }) => {
  const screen = await openAt(page, demo.url, 'products')
  await cellOf(page, 'Rye Crispbread', 'UnitPrice').click()
  await screen.keys('9', '{Enter}', '{ArrowDown}')
  await screen.go('Customers')
  await expect(screen.field('Company')).toBeVisible()
  await screen.keys('{Control+z}')
  await screen.button('Go there').click()
  await expect(page.locator('[role=row]:focus-within')).toContainText('Rye Crispbread')
})

test('a headline and a total agree while a row is being typed', async ({ page, demo }) => {
  const screen = await openAt(page, demo.url, 'products')
  const agree = async (name, column, type) => {
    await expect(screen.footer(column)).toHaveText(/[1-9]/)
    const before = await dollars(figure(page, name))
    await type()
    await expect.poll(() => dollars(figure(page, name))).not.toBe(before)
    expect(await dollars(figure(page, name))).toBe(await dollars(screen.footer(column)))
  }
  await agree('Stock value', 'StockValue', async () => {
    await screen.cells('UnitsInStock').first().click()
    await screen.keys('900', '{Tab}')
  })
  await screen.go('Orders')
  await expect(screen.footer('LineTotal')).toHaveText(/[1-9]/)
  await screen.button('Last').click()
  const [sales, total] = [figure(page, 'Sales'), screen.footer('LineTotal')]
  await screen.cells('Quantity').first().click()
  const others = (await dollars(sales)) - (await dollars(total))
  await screen.keys('900', '{Tab}')
  await expect(screen.cells('Quantity').first()).toHaveText('900')
  expect(Math.abs((await dollars(sales)) - (await dollars(total)) - others)).toBeLessThanOrEqual(2)
})

test('limits are the tightest, and the page and the server refuse the same', async ({
  page,
  demo,
  request,
}) => {
  const screen = await openScreen(page, demo.url, 'MEADE')
  await screen.lineCells('Quantity').first().click()
  await screen.keys('40000', '{Enter}')
  await expect(page.getByRole('alert')).toContainText('from 1 to 32,767')
  await screen.keys('{Escape}')
  await screen.field('Required date').fill('1/1/2020')
  await screen.keys('{Control+s}')
  await expect(screen.text('Enter a date on or after the order date').first()).toBeVisible()
  await screen.button('Cancel').click()
  await screen.go('Products')
  await screen.cells('UnitsInStock').first().click()
  await screen.keys('-5', '{Enter}')
  await expect(page.getByRole('alert')).toContainText('Enter a number of 0 or more')

  const order = { CustomerID: 'MEADE', EmployeeID: 1, OrderDate: '2025-05-05' }
  await screen.keys('{Escape}', '{Escape}', '6', '{Enter}')
  await page.route('**/api/save', (route) => route.abort())
  const saving = page.waitForRequest('**/api/save')
  await screen.keys('{Control+s}')
  const sent = await saving
  for (const [table, values] of [
    ['Products', { ProductName: 'Owed', UnitsInStock: -5 }],
    ['Orders', { ...order, ShippedDate: '2025-05-04' }],
  ]) {
    const data = { ...sent.postDataJSON(), changes: [{ table, op: 'insert', values }] }
    const headers = {
      ...sent.headers(),
      'idempotency-key': sent.headers()['idempotency-key']!.slice(0, -2) + table.length + '0',
    }
    const reply = await request.post(sent.url(), { data, headers })
    expect(await reply.text()).toMatch(/0 or more|on or after the order date/)
  }
})
