import { defineConfig } from '@playwright/test'
import packageTests from '../../package-test/playwright.config.js'

export default defineConfig(packageTests, {
  testDir: '.',
  globalSetup: '../../package-test/support/pack.ts',
  outputDir: '../../test-results/next',
  workers: 1,
  expect: { timeout: 60_000 },
})
