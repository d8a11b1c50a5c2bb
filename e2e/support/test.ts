import { AxeBuilder } from '@axe-core/playwright'
import { test as base, expect, type Page } from '@playwright/test'

export { expect }

/** Playwright's `test`, which also fails on an uncaught exception, or on a console error other than a failed request. */
export const test = base.extend({
  page: async ({ page }, use) => {
    const errors: string[] = []
    page.on('pageerror', (error) => errors.push(String(error)))
    page.on('console', (message) => {
      if (message.type() === 'error' && !message.text().startsWith('Failed to load resource'))
        errors.push(message.text())
    })
    await use(page)
    expect(errors).toEqual([])
  },
})

/** Opens a story by its id, such as `controls-textbox--empty`. `globals` are Storybook's, such as the theme. */
export async function openStory(page: Page, id: string, globals: Record<string, string> = {}) {
  const settings = Object.entries({ 'a11y.manual': '!true', ...globals }).map(
    ([name, value]) => `${name}:${value}`,
  )
  await page.goto(
    `${process.env.STORIES_URL}iframe.html?viewMode=story&id=${id}&globals=${settings.join(';')}`,
  )
  await expect(page.locator('#storybook-root > *').first()).toBeAttached()
}

export async function expectNoAxeViolations(page: Page, within = '#storybook-root') {
  const { violations } = await new AxeBuilder({ page }).include(within).analyze()
  expect(violations.map(({ id, nodes }) => `${id}: ${nodes.map(({ html }) => html).join(' ')}`)).toEqual([])
}
