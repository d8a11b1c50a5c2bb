import { defineConfig } from '@playwright/test'
import { findHeadlessBrowser } from './e2e/support/find-browser.js'

export default defineConfig({
  testDir: 'e2e',
  globalSetup: './e2e/support/serve-stories.ts',
  fullyParallel: true,
  workers: 2,
  timeout: 60_000,
  expect: { timeout: 10_000 },
  forbidOnly: Boolean(process.env.CI),
  reporter: 'dot',
  use: {
    actionTimeout: 20_000,
    locale: 'en-US',
    viewport: { width: 1280, height: 900 },
    launchOptions: { executablePath: await findHeadlessBrowser(), args: ['--disable-quic'] },
  },
})
