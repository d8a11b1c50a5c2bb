import { Grid } from '../grid/grid.js'
import { serveScreens } from './serve-screens.js'
import { test as base, expect } from './test.js'

interface Fixtures {
  /** Shows a component of `e2e/screens`, and gives its grid of jobs, if it has one. */
  open(name: string): Promise<Grid>
}

export const test = base.extend<Fixtures, { screensUrl: string }>({
  screensUrl: [
    // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern
    async ({}, provide) => {
      const { url, close } = await serveScreens()
      await provide(url)
      close()
    },
    { scope: 'worker' },
  ],
  open: ({ page, screensUrl }, provide) =>
    provide(async (name) => {
      await page.goto(screensUrl + name)
      await expect(page.locator('main > *').first()).toBeAttached()
      return Grid.named(page, 'Jobs')
    }),
})
