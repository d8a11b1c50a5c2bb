import { fingerOn, PHONE } from '../support/finger.js'
import { expect } from '../support/test.js'
import { cellOf, openAt, openScreen, test } from './screen.js'

test.describe.configure({ mode: 'default', timeout: 120_000 })

/** The headers and dates that are cut. */
const cutTexts = (page) =>
  page
    .locator('.rb-grid-title:visible, [role=gridcell][data-column$=Date]:visible')
    .evaluateAll((all) =>
      all.filter((each) => each.scrollWidth > each.clientWidth).map((each) => each.textContent),
    )

test.describe('on a phone', () => {
  test.use(PHONE)

  test('a double tap is one action', async ({ page, demo }) => {
    const screen = await openScreen(page, demo.url, 'WILKI')
    const finger = await fingerOn(page)
    const count = await screen.orderIds.count()
    await finger.doubleTap(screen.button('Delete'))
    await expect(screen.text(/^Deleted Orders/)).toBeVisible()
    await expect(screen.orderIds).toHaveCount(count - 1)
    await screen.go('Customers')
    await finger.doubleTap(cellOf(page, 'Alder Market', 'Child(CustomerOrders)').getByRole('link'))
    await expect(page).toHaveURL(/ALDMA%2FCustomerOrders$/)
    await expect(screen.cells('OrderID').first()).toBeVisible()
  })

  test("a finger selects and fills beside the product's name, and no bar covers the totals", async ({
    page,
    demo,
  }) => {
    const screen = await openAt(page, demo.url, 'products')
    const finger = await fingerOn(page)
    const prices = screen.cells('UnitPrice')
    await expect(screen.footer('ProductName')).toBeInViewport({ ratio: 0.9 })
    await screen.footer('ProductName').tap({ trial: true })
    await page.getByRole('treegrid').evaluate((grid) => (grid.scrollLeft = 340))
    await prices.first().tap()
    await expect(screen.cells('ProductName').first()).toBeInViewport({ ratio: 0.9 })
    const price = (await prices.first().textContent())!
    await finger.drag(page.locator('.rb-grid-handle:visible'), prices.nth(2))
    await expect(prices.nth(2)).toHaveText(price)
    await prices.nth(4).tap()
    await finger.drag(prices.nth(4), prices.nth(5))
    await expect(page.getByRole('gridcell', { selected: true })).toHaveCount(2)
    await finger.down(prices.nth(5))
    await expect(prices.nth(5)).toBeFocused()
    await finger.up()
    await page.getByRole('menuitem', { name: 'Fill down' }).tap()
    await expect(prices.nth(5)).toHaveText((await prices.nth(4).textContent())!)
    await screen.go('Customers')
    await screen.footer('CompanyName').tap({ trial: true })
  })
})

for (const [width, fontSize, locale] of [
  [1280, '100%', 'en-US'],
  [390, '100%', 'de-DE'],
  [1280, '140%', 'de-DE'],
] as const) {
  test(`no header or date is cut at ${width} px with text at ${fontSize}, in ${locale}`, async ({
    page,
    demo,
  }) => {
    await page.setViewportSize({ width, height: 844 })
    const screen = await openScreen(page, `${demo.url}?locale=${locale}`, 'FENCA')
    const go = (name) => page.locator(`nav a[href^="#/${name}"]`).click()
    await page.evaluate((size) => (document.documentElement.style.fontSize = size), fontSize)
    await expect.poll(() => cutTexts(page)).toEqual([])
    await go('products')
    await page.locator('[role=columnheader][data-column=UnitPrice]:visible').press('Enter')
    await expect.poll(() => cutTexts(page)).toEqual([])
    await go('customers')
    await screen.cells('Child(CustomerOrders)').first().getByRole('link').click()
    await expect(screen.cells('OrderDate').first()).toBeVisible()
    await expect.poll(() => cutTexts(page)).toEqual([])
  })
}
