import { AxeBuilder } from '@axe-core/playwright'
import { expect, type Page, test } from '@playwright/test'
import { type Entry, readIndex, switchTo, watchFaults } from './storybook.js'

// The index exists only once Storybook is built, so each test takes a share of whatever it lists.
const SHARES = 2

async function storyFaults(page: Page): Promise<string[]> {
  // Some stories load their rows just after they first render. One shows how a grid looks meanwhile, and stays so.
  const onShow = await page.getByRole('grid', { name: 'Loading', exact: true }).count()
  await expect.soft(page.locator('[aria-busy=true]')).toHaveCount(onShow)
  if (await page.locator('.sb-errordisplay').isVisible())
    return [await page.locator('#error-message').innerText()]
  if (!(await page.locator('.story > div > *').count())) return ['It shows nothing']
  // Legacy mode does without a second page for each run, and differs only for frames of other origins.
  const { violations } = await new AxeBuilder({ page })
    .setLegacyMode()
    .options({ resultTypes: ['violations'] })
    .include('#storybook-root')
    .analyze()
  return violations.map(({ id, nodes }) => `axe ${id}: ${nodes.map(({ html }) => html).join(' ')}`)
}

async function docsFaults(page: Page): Promise<string[]> {
  const docs = page.locator('#storybook-docs')
  await expect.soft(docs.locator('.story').first()).toBeVisible()
  await expect.soft(docs.locator('.sb-story:not(:has(.story))')).toHaveCount(0)
  return []
}

async function check(page: Page, type: Entry['type'], share: number) {
  const entries = (await readIndex()).filter((entry) => entry.type === type)
  const mine = entries.filter((_, i) => i % SHARES === share)
  test.skip(Boolean(process.env.STORIES) && mine.length === 0, 'STORIES has left these out')
  expect(mine).not.toEqual([])
  test.setTimeout(30_000 + mine.length * 10_000)
  const newFaults = watchFaults(page)
  await page.goto(`${process.env.STORIES_URL}iframe.html?globals=a11y.manual:!true`)
  await page.evaluate(() => window.__STORYBOOK_PREVIEW__.ready().then(() => {}))
  for (const { id } of mine) {
    await test.step(id, async () => {
      await switchTo(page, id, type)
      const found = await (type === 'story' ? storyFaults(page) : docsFaults(page))
      expect.soft([...found, ...newFaults()], id).toEqual([])
    })
  }
}

for (let share = 0; share < SHARES; share++) {
  const part = `${share + 1} of ${SHARES}`
  test(`every story opens with no error and passes axe, ${part}`, ({ page }) => check(page, 'story', share))
  test(`every docs page opens with no error, ${part}`, ({ page }) => check(page, 'docs', share))
}
