import { defineConfig } from '@playwright/test'
import browserTests from '../playwright.config.js'

export default defineConfig(browserTests, {
  testDir: '.',
  globalSetup: './support/pack.ts',
  outputDir: '../test-results/package',
  snapshotPathTemplate: '{testDir}/{arg}{ext}',
  fullyParallel: false,
  // An install from git builds the package first, and an empty cache means downloads.
  timeout: 600_000,
  reporter: 'list',
})
