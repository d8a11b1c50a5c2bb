import { expect } from '../support/test.js'
import { openScreen, test } from './screen.js'

/** The Latin words of whatever says what to do or names something, and so is not data. */
const wordsOn = (page) =>
  page
    .locator(
      ':is(nav, h1, h3, label, legend, dt, .rb-button, .badge, .rb-status, .rb-error, .rb-grid-title, .rb-grid-caption):visible',
    )
    .evaluateAll(
      (all) =>
        [document.title, ...all.map((each) => `${each.textContent} ${each.title}`)]
          .join(' ')
          .match(/[A-Za-z]{3,}/g) ?? [],
    )

test('in Arabic each screen runs right to left, and has no English but for its data', async ({
  page,
  demo,
}) => {
  const screen = await openScreen(page, `${demo.url}?locale=ar-AE`, 'FENCA')
  const [first, second] = await Promise.all(
    ['OrderID', 'Total'].map((name) => screen.cells(name).first().boundingBox()),
  )
  expect(first!.x).toBeGreaterThan(second!.x)

  await screen.field('أجرة الشحن').fill('-1')
  await screen.keys('{Tab}')
  await expect(screen.text('أدخل مبلغًا لا يقل عن 0').first()).toBeVisible()
  const words = await wordsOn(page)
  await screen.field('أجرة الشحن').press('Escape')

  for (const link of await page.locator('nav a').all()) {
    await link.click()
    await expect(page.getByRole('heading', { level: 1 })).toHaveText(await link.innerText())
    words.push(...(await wordsOn(page)))
  }
  expect(words.filter((word) => word !== 'rowbind')).toEqual([])
})
