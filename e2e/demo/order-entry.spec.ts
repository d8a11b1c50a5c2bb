import { join } from 'node:path'
import { draftHolds } from '../drafts/stored.js'
import { startDemo } from '../support/demo-server.js'
import { expect } from '../support/test.js'
import { openScreen, test } from './screen.js'

test.describe.configure({ mode: 'default', timeout: 120_000 })

test('one save adds, edits and deletes orders, and all of it outlives the server', async ({ page, demo }) => {
  let screen = await openScreen(page, demo.url, 'ALDBI')
  const [edited, deleted, ...others] = await screen.orderIds.allTextContents()
  await screen.field('Freight').fill('77.70')
  await screen.button('Next').click()
  await expect(page.getByRole('heading', { name: `Order ${deleted}` })).toBeVisible()
  const deletedLines = (await screen.lineCells('LineTotal').allTextContents()).filter(Boolean).length
  await screen.button('Delete').click()

  await screen.button('Add').click()
  await screen.keys('greta')
  await screen.field('Shipper').fill('blue')
  await screen.lineCells('ProductID').last().click()
  await screen.keys('ginger', '{Tab}', '10', '{Tab}', '3', '{Tab}', '{Tab}')
  await screen.keys('chevre', '{Tab}', '4.99', '{Tab}', '7', '{Tab}', '15')
  const saves: string[] = []
  page.on('request', (request) => request.url().includes('save') && saves.push(request.url()))
  await screen.button('Save').click()
  await expect(page.getByText(`Saved ${5 + deletedLines} rows`)).toBeVisible()
  await expect(page.getByRole('heading', { name: /^Order 13\d\d$/ })).toBeVisible()
  const added = (await screen.orderIds.last().textContent())!
  expect(saves).toHaveLength(1)

  await demo.restart()
  screen = await openScreen(page, demo.url, 'ALDBI')
  await expect(screen.orderIds).toHaveText([edited!, ...others, added])
  await expect(screen.field('Freight')).toHaveValue('$77.70')
  await screen.button('Last').click()
  await expect(screen.field('Shipper')).toHaveValue('Bluebird Couriers')
  await expect(screen.lineCells('ProductID')).toContainText(['Ginger Beer', 'Chèvre Log'])
  await expect(screen.lineCells('LineTotal')).toContainText(['$30.00', '$29.69'])
  await expect(screen.total).toHaveText('$59.69')
})

test('an order can be entered by keyboard alone, and a product brings its price', async ({ page, demo }) => {
  const screen = await openScreen(page, demo.url, 'BRADE')
  const tabTo = async (target: typeof screen.lines) => {
    for (
      let presses = 0;
      presses < 30 && !(await target.evaluate((element) => element.matches(':focus-within')));
      presses++
    ) {
      await screen.keys('{Tab}')
    }
  }
  await tabTo(screen.button('Add'))
  await screen.keys('{Enter}')
  await expect(screen.field('Employee')).toBeFocused()
  await screen.keys('greta', '{Tab}', 'arrow', '{Tab}', '5')
  await expect(screen.field('Ship name')).toHaveValue('Bramble Delicatessen')
  await tabTo(screen.lines)
  await screen.keys('oat', '{Tab}')
  await expect(screen.lineCells('UnitPrice').first()).toHaveText(/^\$\d+\.\d\d$/)
  await screen.keys('{Control+s}')
  await expect(page.getByText('Saved 2 rows')).toBeVisible()
  await expect(screen.field('Employee')).toHaveValue(/^Greta /)
  await expect(screen.total).toHaveText((await screen.lineCells('UnitPrice').first().textContent())!)
})

// ORDERS=10 makes it a morning's work.
test('a clerk enters order after order with the function keys, and never waits', async ({ page, demo }) => {
  const screen = await openScreen(page, demo.url, 'ALDMA')
  const customers = [
    'Kestrel C',
    'Lantern',
    'Meadow',
    'Nettle',
    'Orchard',
    'Pebble',
    'Quince',
    'Rowan',
    'Saffron',
    'Thistle',
  ]
  const count = Number(process.env.ORDERS ?? 2)
  for (const [i, customer] of customers.slice(0, count).entries()) {
    await screen.keys('{F3}', customer, '{Enter}', '{F8}')
    await screen.keys('greta', '{Tab}', 'arrow', '{Tab}', '12.5', '{Tab}', '{Tab}', '1/15/31', '{F9}')
    await screen.keys(
      'tuna',
      '{Tab}',
      '{Tab}',
      '3',
      '{Enter}',
      'ginger',
      '{Tab}',
      '{Tab}',
      `${i + 1}`,
      '{Enter}',
    )
    await screen.keys('fig', '{Tab}', '{Tab}', '12', '{Tab}', '5', '{Control+s}')
  }
  await expect(screen.text(/^Saved \d+ rows/)).toBeVisible()
  await expect(screen.text('unsaved')).toBeHidden()

  await page.reload()
  for (const [i, customer] of customers.slice(0, count).entries()) {
    await screen.field('Customer').fill(customer)
    await screen.keys('{Enter}')
    await expect(screen.orderIds.nth(1)).toBeVisible()
    await screen.button('Last').click()
    await expect(screen.field('Ship name')).toHaveValue(new RegExp(`^${customer}`))
    await expect(screen.field('Employee')).toHaveValue(/^Greta/)
    await expect(screen.field('Required date')).toHaveValue('1/15/2031')
    await expect(screen.lineCells('ProductID')).toHaveText(['Ginger Beer', 'Fig Chutney', 'Tuna Belly', ''])
    await expect(screen.lineCells('Quantity')).toHaveText([`${i + 1}`, '12', '3', ''])
    await expect(screen.lineCells('Discount')).toHaveText(['0%', '5%', '0%', ''])
  }
})

test('F8 starts an order for the customer being typed, and none for a name that is nobody’s', async ({
  page,
  demo,
}) => {
  const screen = await openScreen(page, demo.url, 'ALDMA')
  await screen.keys('{F3}', 'nobody', '{F8}')
  await expect(screen.text('Nothing in the list matches')).toBeVisible()
  await expect(screen.field('Customer')).toBeFocused()
  await screen.keys('{F3}', 'granite m', '{F8}')
  await expect(screen.field('Employee')).toBeFocused()
  await expect(screen.field('Ship name')).toHaveValue('Granite Market')
  await expect(screen.text('1 row unsaved')).toBeVisible()
})

test('an order without an employee holds F8, Add and F9 at that field, until it is undone', async ({
  page,
  demo,
}) => {
  const screen = await openScreen(page, demo.url, 'ALDMA')
  await screen.keys('{F8}')
  for (const press of [
    () => screen.keys('{F8}'),
    () => screen.button('Add').click(),
    () => screen.keys('{F9}'),
  ]) {
    await press()
    await expect(screen.text('Employee is required')).toBeVisible()
    await expect(screen.field('Employee')).toBeFocused()
    await expect(screen.orderIds.filter({ hasText: 'New' })).toHaveCount(1)
  }
  await screen.keys('{Control+z}')
  await expect(screen.orderIds.filter({ hasText: 'New' })).toHaveCount(0)
})

test("Cancel in a new line's dialog keeps what was typed before it, and the focus", async ({
  page,
  demo,
}) => {
  const screen = await openScreen(page, demo.url, 'ALDMA')
  const dialog = page.getByRole('dialog', { name: 'Edit line' })
  await screen.keys('{F8}', 'greta', '{F9}', 'fig', '{Tab}', '{Tab}', '7', '{Tab}', '{Control+Enter}')
  await dialog.getByLabel('Quantity').fill('9')
  await dialog.getByRole('button', { name: 'Cancel' }).click()
  await expect(screen.lineCells('ProductID')).toHaveText(['Fig Chutney', ''])
  await expect(screen.lineCells('Quantity')).toHaveText(['7', ''])
  await expect(screen.lineCells('Discount').first()).toBeFocused()
})

test("a phone shows a line's price and quantity beside its product", async ({ page, demo }) => {
  await page.setViewportSize({ width: 390, height: 1600 })
  const screen = await openScreen(page, demo.url, 'ALDMA')
  await expect(screen.lineCells('Quantity').first()).toBeInViewport({ ratio: 0.9 })
  await expect(screen.lineCells('LineTotal').first()).not.toBeInViewport()
})

test('a failed save says why and keeps every edit, and the next one sends them', async ({ page, demo }) => {
  const screen = await openScreen(page, demo.url, 'COPMA')
  await page.route('**/api/**', (route) =>
    route.fulfill({ status: 403, contentType: 'text/html', body: '<h1>No</h1>' }),
  )
  await screen.field('City').fill('Salem')
  await screen.button('Save').click()
  await expect(page.getByRole('alert').filter({ hasText: 'The server does not allow this' })).toBeVisible()
  await expect(screen.field('City')).toHaveValue('Salem')
  await page.unrouteAll()
  await screen.button('Save').click()
  await expect(page.getByText('Saved 1 row')).toBeVisible()
})

test('an order survives a page that is closed in the middle of a line', async ({ page, demo, context }) => {
  const closed = await context.newPage()
  const before = await openScreen(closed, demo.url, 'COPMA')
  await before.button('Add').click()
  await before.keys('greta')
  await before.field('City').fill('Draftville')
  await before.lineCells('ProductID').last().click()
  await before.keys('ginger', '{Tab}', '10', '{Tab}', '3', '{Tab}', '{Tab}')
  await before.keys('chevre', '{Tab}', '4.99', '{Tab}', '1')
  // The first line's editor also began with 1, so wait for the second line before looking for that.
  await expect.poll(() => draftHolds(closed, '4.99')).toBe(true)
  await expect.poll(() => draftHolds(closed, '"column":"Quantity","text":"1"')).toBe(true)
  await closed.close()

  const screen = await openScreen(page, demo.url, 'BRADE')
  await screen.button('Restore').click()
  await expect(screen.field('City')).toHaveValue('Draftville')
  await expect(screen.lines.getByLabel('Quantity')).toBeFocused()
  await screen.keys('0', '{Control+s}')
  await expect(page.getByText('Saved 3 rows')).toBeVisible()
  await expect(page).toHaveURL(/COPMA/)
  await expect(screen.total).toHaveText('$79.90')
  await expect.poll(() => draftHolds(page, 'Draftville')).toBe(false)
})

test('offline, a save waits and says so, and goes on reconnection', async ({ page, demo, context }) => {
  const screen = await openScreen(page, demo.url, 'COPMA')
  await context.setOffline(true)
  let failures = 0
  page.on('requestfailed', (request) => void (request.url().includes('save') && failures++))
  await screen.field('City').fill('Tunnel')
  await screen.button('Save').click()
  await expect(screen.text('You are offline')).toBeVisible()
  await expect.poll(() => failures).toBeGreaterThanOrEqual(4)
  await screen.field('Freight').fill('8')
  await screen.button('Save').click()
  await context.setOffline(false)
  await expect(page.getByText('Saved 2 rows')).toBeVisible()
  await expect(screen.text('You are offline')).toBeHidden()
  await page.reload()
  await expect(screen.field('City')).toHaveValue('Tunnel')
  await expect(screen.field('Freight')).toHaveValue('$8.00')
})

test("totals follow the quantity as it is typed in a line's dialog, and return on Cancel", async ({
  page,
  demo,
}) => {
  const screen = await openScreen(page, demo.url, 'DRIKI')
  const lineTotal = screen.lineCells('LineTotal').first()
  const [lineBefore, orderBefore] = [(await lineTotal.textContent())!, (await screen.total.textContent())!]
  const amount = (text: string | null) => Math.round(Number(text!.replace(/[$,]/g, '')) * 100)
  await screen.button('Edit line').click()
  const dialog = page.getByRole('dialog', { name: 'Edit line' })
  await dialog.getByLabel('Quantity').fill('1000')
  await expect(dialog.getByLabel('Line total')).not.toHaveText(lineBefore)
  const [line, order] = [
    await dialog.getByLabel('Line total').textContent(),
    await dialog.getByLabel('Order total').textContent(),
  ]
  expect(amount(order) - amount(orderBefore)).toBe(amount(line) - amount(lineBefore))
  await expect(screen.total).toHaveText(order!)

  await dialog.getByRole('button', { name: 'Cancel' }).click()
  await expect(lineTotal).toHaveText(lineBefore)
  await expect(screen.total).toHaveText(orderBefore)
  await expect(screen.button('Save')).toBeDisabled()
})

test('picking a customer shows its orders and keeps the edits of the one before', async ({ page, demo }) => {
  const screen = await openScreen(page, demo.url, 'EMBGR')
  await screen.field('Freight').fill('1.23')
  await screen.field('Customer').fill('willow d')
  await screen.keys('{Enter}')
  await expect(screen.field('Ship name')).toHaveValue('Willow Delicatessen')
  await expect(page).toHaveURL(/customer=WILDE/)
  await screen.field('Customer').fill('ember gr')
  await screen.keys('{Enter}')
  await expect(screen.field('Freight')).toHaveValue('$1.23')

  await screen.button('Cancel').click()
  await openScreen(page, demo.url, 'NOBODY')
  await expect(page.getByText('There is no customer “NOBODY”')).toBeVisible()
})

test('two tabs change one order, and the second resolves the conflict field by field', async ({
  page,
  demo,
  context,
}) => {
  const mine = await openScreen(page, demo.url, 'WILDE')
  await mine.field('Freight').fill('22.20')
  const other = await context.newPage()
  const theirs = await openScreen(other, demo.url, 'WILDE')
  await theirs.field('Freight').fill('11.10')
  await theirs.field('City').fill('Salem')
  await theirs.field('Region').fill('North')
  await theirs.button('Save').click()
  await expect(other.getByText('Saved 1 row')).toBeVisible()

  await page.bringToFront()
  await mine.field('City').fill('Dover')
  await mine.field('Postal code').fill('0420')
  await mine.keys('{Control+s}')
  const dialog = page.getByRole('dialog', { name: 'Review 1 row before saving' })
  await expect(dialog.getByRole('radio', { name: 'Region, Theirs: North' })).toBeChecked()
  await dialog.getByRole('radio', { name: 'Freight, Mine: $22.20' }).check()
  await dialog.getByRole('radio', { name: 'City, Theirs: Salem' }).check()
  await dialog.getByRole('button', { name: 'Save', exact: true }).click()
  await expect(page.getByText('Saved 1 row')).toBeVisible()
  await expect(page.getByRole('alert')).toHaveCount(0)

  const stored = await openScreen(other, demo.url, 'WILDE')
  for (const [label, value] of Object.entries({
    Freight: '$22.20',
    City: 'Salem',
    Region: 'North',
    'Postal code': '0420',
  })) {
    await expect(mine.field(label)).toHaveValue(value)
    await expect(stored.field(label)).toHaveValue(value)
  }
})

test("one tab's save shows in another that is typing, and a row edited in both is marked", async ({
  page,
  demo,
  context,
}) => {
  const mine = await openScreen(page, demo.url, 'FENCA')
  await mine.button('Next').click()
  const ids = await mine.orderIds.allTextContents()
  await mine.field('City').fill('Dovr')
  await mine.keys('{ArrowLeft}')

  const other = await context.newPage()
  const theirs = await openScreen(other, demo.url, 'FENCA')
  await theirs.field('Order date').fill('3/4/2021')
  await theirs.button('Next').click()
  await theirs.field('Region').fill('Far North')
  await theirs.button('Save').click()
  await expect(other.getByText('Saved 2 rows')).toBeVisible()

  await page.bringToFront()
  const mark = 'Someone else has changed this row'
  await expect(mine.orders.locator('[role=gridcell][data-column=OrderDate]').first()).toHaveText(/4.*2021/)
  await expect(page.getByText(mark)).toBeVisible()
  await expect(mine.orders.getByRole('img', { name: mark })).toHaveCount(1)
  await expect(page.getByRole('heading', { name: `Order ${ids[1]}` })).toBeVisible()
  await expect(mine.field('Region')).not.toHaveValue('Far North')
  await mine.keys('e')
  await expect(mine.field('City')).toHaveValue('Dover')

  await mine.button('Cancel').click()
  await expect(mine.field('Region')).toHaveValue('Far North')
  await expect(page.getByText(mark)).toHaveCount(0)
})

test('what stops the demo from starting is said in one line', async ({ demo }) => {
  const DATA_DIR = demo.dataDir
  const { port } = new URL(demo.url)
  await expect(startDemo({ PORT: port })).rejects.toThrow(/^exit 1: Port \d+ is already in use\. .*\n$/)
  if (!process.env.DATABASE_URL)
    await expect(startDemo({ DATA_DIR })).rejects.toThrow(/^exit 1: .*in use.*\n$/)
  await expect(startDemo({ DATA_DIR }, '--import', join(DATA_DIR, 'missing'))).rejects.toThrow(
    /^exit 1: There is no folder .*\n$/,
  )
  // The demo's own port answers, but not as PostgreSQL does.
  const DATABASE_URL = `postgres://clerk:secret@127.0.0.1:${port}/shop`
  await expect(startDemo({ DATABASE_URL })).rejects.toThrow(/^exit 1: (?!.*secret).*127\.0\.0\.1.*\n$/)
})

test('undo brings back an order whose deletion was saved, with its lines', async ({ page, demo }) => {
  let screen = await openScreen(page, demo.url, 'JUNMA')
  await expect(screen.total).toHaveText(/[1-9]/)
  const [total, count] = [(await screen.total.textContent())!, await screen.orderIds.count()]
  await screen.button('Delete').click()
  await screen.button('Save').click()
  await expect(page.getByText(/^Saved \d+ rows/)).toBeVisible()
  await screen.keys('{Control+z}')
  await expect(screen.total).toHaveText(total)
  await screen.button('Save').click()
  await expect(page.getByRole('heading', { name: /^Order 13\d\d$/ })).toBeVisible()

  screen = await openScreen(page, demo.url, 'JUNMA')
  await expect(screen.orderIds).toHaveCount(count)
  await screen.button('Last').click()
  await expect(screen.total).toHaveText(total)
})
